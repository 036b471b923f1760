// Options that users have saved must open for ever. The fixtures are what `get()` gave in the version that they name,
// with each option at other than its default in at least one case. Never write them again.
import { expect } from "chai";
import * as nodes from "tone-spectral";
import saved from "./fixtures/options-0.1.0.json";
import { unrendered } from "./render.js";

const GROUPS = ["spectrum", "noiseSpectrum", "envelope"];

/** Later versions may have further options, in groups too. */
function expectOpened(actual, expected, path = "") {
  for (const [name, value] of Object.entries(expected)) {
    if (GROUPS.includes(name)) expectOpened(actual[name], value, `${name}.`);
    else if (name === "volume") expect(actual.volume, name).to.be.closeTo(value, 1e-4);
    else expect(actual[name], path + name).to.eql(value);
  }
}

const savedAgain = (node) => JSON.parse(JSON.stringify(node.get()));

describe("options saved by 0.1.0", () => {
  const { warn } = console;
  let warnings;
  beforeEach(() => {
    warnings = [];
    console.warn = (...parts) => warnings.push(parts.join(" "));
  });
  afterEach(() => void (console.warn = warn));

  for (const { node, with: what, options } of saved) {
    it(`open in a new ${node}: ${what}`, () =>
      unrendered(() => {
        expectOpened(savedAgain(new nodes[node](structuredClone(options))), options);
        expect(warnings).to.eql([]);
      }));

    it(`open through ${node}.set: ${what}`, () =>
      unrendered(() => {
        // These two are fixed when a node is made.
        const { seed, layout } = options;
        const opened = new nodes[node]({ seed, ...(layout && { layout }) }).set(structuredClone(options));
        expectOpened(savedAgain(opened), options);
        expect(warnings).to.eql([]);
      }));
  }
});
