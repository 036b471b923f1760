// Options that users have saved must open for ever. The fixtures are what `get()` gave in the version that they name,
// with each option at other than its default in at least one case. Never write them again.
import { expect } from "chai";
import * as Tone from "tone";
import * as nodes from "tone-spectral";
import { allowanceFor } from "../support/revoicings.js";
import { savedSound } from "../support/saved-sound.js";
import { soundChanges } from "../support/sound-summary.js";
import first from "./fixtures/options-0.1.0.json";
import second from "./fixtures/options-0.2.0.json";
import { unrendered } from "./render.js";

const SAVED = { "0.1.0": first, "0.2.0": second };
const GROUPS = ["spectrum", "noiseSpectrum", "envelope"];

/** Later versions may have further options, in groups too. */
function expectOpened(actual, expected, path = "") {
  for (const [name, value] of Object.entries(expected)) {
    if (GROUPS.includes(name)) expectOpened(actual[name], value, `${path}${name}.`);
    else if (name === "volume") expect(actual.volume, path + name).to.be.closeTo(value, 1e-4);
    else expect(actual[name], path + name).to.eql(value);
  }
}

const savedAgain = (node) => JSON.parse(JSON.stringify(node.get()));

function checkSavedBy(version) {
  const { warn } = console;
  let warnings;
  beforeEach(() => {
    warnings = [];
    console.warn = (...parts) => warnings.push(parts.join(" "));
  });
  afterEach(() => void (console.warn = warn));

  // The cases of a class share a context, because Chromium keeps a thread for each.
  for (const node of new Set(SAVED[version].map((saved) => saved.node))) {
    const cases = SAVED[version].filter((saved) => saved.node === node);

    it(`open in a new ${node}`, () =>
      unrendered(() => {
        for (const { with: what, options } of cases)
          expectOpened(savedAgain(new nodes[node](structuredClone(options))), options, `${what}: `);
        expect(warnings).to.eql([]);
      }));

    it(`open through ${node}.set`, () =>
      unrendered(() => {
        for (const { with: what, options } of cases) {
          // These are fixed when a node is made.
          const { seed, layout, recipe } = structuredClone(options);
          const opened = new nodes[node]({ seed, ...(layout && { layout }), ...(recipe && { recipe }) });
          expectOpened(savedAgain(opened.set(structuredClone(options))), options, `${what}: `);
        }
        expect(warnings).to.eql([]);
      }));
  }

  for (const { node, with: what, options, sound } of SAVED[version].filter((saved) => saved.sound)) {
    it(`sound as they did in a ${node}: ${what} @long`, async () => {
      const allowed = allowanceFor(version, `${node} ${JSON.stringify(options)}`);
      expect(soundChanges(await savedSound(Tone, nodes[node], options), sound, allowed).join("; ")).to.equal("");
      expect(warnings).to.eql([]);
    });
  }
}

for (const version of Object.keys(SAVED)) describe(`options saved by ${version}`, () => checkSavedBy(version));
