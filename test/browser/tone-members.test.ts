// What happens to code that was written for Tone's own nodes.
import { expect } from "chai";
import * as Tone from "tone";
import * as nodes from "tone-spectral";
import { levelDb } from "../support/meters.js";
import { RATE, between, render, unrendered } from "./render.js";

const { CustomTexture, FireTexture, NoiseBandSynth, PartialsSynth, SpectralPlayer } = nodes;
const CLASSES = Object.entries(nodes).filter(([, value]) => value.prototype instanceof Tone.ToneAudioNode);
const COUNTERPARTS = {
  Player: ["SpectralPlayer"],
  Sampler: ["SpectralSampler"],
  Noise: ["NoiseBandSynth", ...CLASSES.map(([name]) => name).filter((name) => name.endsWith("Texture"))],
  Synth: ["PartialsSynth"],
};
const model = { duration: 1, tracks: [{ times: [0, 1], frequencies: [500, 500], amplitudes: [0.1, 0.1] }] };

function warningsOf(body) {
  const [{ warn }, warnings] = [console, []];
  console.warn = (message) => warnings.push(message);
  try {
    body();
  } finally {
    console.warn = warn;
  }
  return warnings;
}

/** The descriptor of each member of the object and of its prototypes, up to but without `end`. */
function membersOf(object, end = Object.prototype) {
  if (object === end) return {};
  return { ...membersOf(Object.getPrototypeOf(object), end), ...Object.getOwnPropertyDescriptors(object) };
}

/** Assigns as a plain script does, in which an assignment that fails is ignored. */
const assignSloppily = new Function("object", "name", "value", "object[name] = value;");

describe("the members of Tone's nodes", () => {
  for (const [toneName, names] of Object.entries(COUNTERPARTS)) {
    for (const name of names) {
      const saysWhatToUse = (key) => new RegExp(`^${name} has no (option )?"?${key}"?\\. Use \\w`);

      it(`are on ${name}, or it says what to use for those of Tone.${toneName}`, () =>
        unrendered(() => {
          const theirs = new Tone[toneName]();
          const keys = Object.keys(membersOf(theirs)).filter((key) => !key.startsWith("_"));
          expect(keys).to.include.members(["volume", "connect", "sync"]);
          for (const key of keys) {
            const node = new nodes[name]();
            let ours;
            const warnings = warningsOf(() => (ours = node[key]));
            if (warnings.length > 0) {
              expect(warnings.join(), key).to.match(saysWhatToUse(key));
              const assigned = warningsOf(() => assignSloppily(new nodes[name](), key, 1));
              expect(assigned, key).to.eql(warnings);
            } else {
              expect(key in node, key).to.equal(true);
              // Callbacks are undefined until they are set.
              if (theirs[key] === undefined || key.startsWith("on")) continue;
              // A number on Tone's node may be a signal on ours.
              const isSignal = typeof theirs[key] === "number" && ours instanceof Tone.Param;
              if (!isSignal) expect(typeof ours, key).to.equal(typeof theirs[key]);
            }
            node.dispose();
          }
        }));

      it(`are options of ${name}, or it says what to use for those of Tone.${toneName}`, () =>
        unrendered(() => {
          for (const [key, value] of Object.entries(Tone[toneName].getDefaults())) {
            const given = { [key]: value };
            const warnings = warningsOf(() => new nodes[name](given).set(given).dispose());
            if (key in nodes[name].getDefaults()) expect(warnings, key).to.eql([]);
            else expect(warnings.join("\n"), key).to.match(saysWhatToUse(key)).and.not.include("\n");
          }
        }));
    }
  }

  it("are answered once for all the voices of a Tone.PolySynth", () =>
    unrendered(() => {
      const options = { oscillator: { type: "square" } };
      const warnings = warningsOf(() =>
        new Tone.PolySynth(PartialsSynth, options).triggerAttack(["C4", "E4"], 0).get(),
      );
      expect(warnings).to.have.length(1);
      expect(warnings[0]).to.match(/no option "oscillator". Use preset/);
    }));
});

describe("an unknown option", () => {
  it("is given no name that is far from it", () =>
    unrendered(() => {
      for (const [name, Class] of CLASSES) {
        const warnings = warningsOf(
          () => new Class({ autostart: true, reverse: true, curve: "linear", loop: true, constructor: 1 }),
        );
        expect(warnings.join(), name)
          .to.include('"constructor".')
          .and.not.match(/nearest|function|undefined/);
      }
    }));
});

for (const [name, Class] of CLASSES) {
  describe(`assigning to ${name}`, () => {
    it("sets each signal, in a plain script too", () =>
      unrendered(() => {
        const node = new Class();
        const signals = Object.keys(node.get());
        const found = [];
        warningsOf(() => found.push(...signals.filter((key) => node[key]?.setValueAtTime)));
        expect(found).to.include("volume");
        for (const key of found) {
          const signal = node[key];
          const value = signal.value > 0.5 ? 1.25 * signal.value : signal.value + 0.125;
          const wanted = value > signal.maxValue ? 0.75 * signal.value : value;
          assignSloppily(node, key, wanted);
          expect(node[key], key).to.equal(signal);
          expect(signal.value, key).to.be.closeTo(wanted, 1e-3);
          expect(() => assignSloppily(node, key, {}), key).to.throw(key);
        }
        assignSloppily(node.spectrum, "tilt", -3);
        assignSloppily(node, "spectrum", { shift: 100 });
        expect(node.spectrum.get()).to.include({ tilt: -3, shift: 100 });
      }));

    it("is never ignored", () =>
      unrendered(() => {
        const node = new Class();
        for (const [key, member] of Object.entries(membersOf(node, Tone.ToneAudioNode.prototype)))
          if (!key.startsWith("_")) expect(Boolean(member.set ?? member.writable), key).to.equal(true);
        for (const key of ["state", "progress", "loaded", "activeVoices", "carrier", "frequencies"].filter(
          (key) => key in node,
        ))
          expect(() => assignSloppily(node, key, 7)).to.throw(`${name}'s ${key} is read-only`);
        expect(warningsOf(() => (node.seed = 7))).to.eql([`${name}'s seed is read-only.`]);
      }));

    it("leaves it quiet under inspection", () =>
      unrendered(() => {
        const node = new Class();
        const warnings = warningsOf(() => {
          Object.assign(node, node.get());
          for (const key in node) void node[key];
          JSON.stringify(node, (key, value) => (key === "" || typeof value !== "object" ? value : undefined));
        });
        expect(warnings.filter((warning) => !warning.includes("Use signal"))).to.eql([]);
        warningsOf(() => Object.keys(membersOf(node)).forEach((key) => node[key]));
      }));
  });
}

describe("assigning", () => {
  it("audio to a player's buffer loads it", async () => {
    const sine = Float32Array.from({ length: RATE / 2 }, (_, i) => 0.5 * Math.sin((2 * Math.PI * 1000 * i) / RATE));
    const { left } = await render(0.4, async () => {
      const player = new SpectralPlayer(model).toDestination();
      const buffer = (player.buffer = Tone.ToneAudioBuffer.fromArray(sine));
      expect(player.buffer).to.equal(buffer);
      await Tone.loaded();
      player.start(0);
    });
    expect(levelDb(between(left, 0.1, 0.3))).to.be.closeTo(levelDb(sine), 0.5);
  });

  it("to a peak's signal sets it", () =>
    unrendered(() => {
      const { spectrum } = new NoiseBandSynth();
      spectrum.peak(0).gain = 3;
      expect(spectrum.get().peaks[0].gain).to.equal(3);
      expect(() => (spectrum.peak(0).gain = 100)).to.throw(/peak0.gain.*60.*100/);
    }));

  it("to an envelope sets it, or shares another node's", () =>
    unrendered(() => {
      for (const node of [new NoiseBandSynth(), new PartialsSynth()]) {
        node.envelope = { attack: 0.25 };
        expect(node.get().envelope.attack).to.equal(0.25);
      }
      const [first, second] = [new NoiseBandSynth(), new NoiseBandSynth()];
      second.envelope = first.envelope;
      expect(second.envelope).to.equal(first.envelope);
    }));

  it("to a recipe's signal says how to reach it", () =>
    unrendered(() => {
      const texture = new CustomTexture({ recipe: FireTexture.recipe });
      expect(warningsOf(() => (texture.hiss = 2)).join()).to.include('Use signal("hiss")');
    }));

  it("keeps the user's own data, with one warning", () =>
    unrendered(() => {
      const fire = new FireTexture();
      const warnings = warningsOf(() => {
        Object.assign(fire, { type: "first", name: "hearth", ready: true }).type = "ambience";
        expect(fire).to.include({ type: "ambience", name: "hearth", ready: true });
      });
      expect(warnings).to.have.length(1);
    }));

  it("leaves the members of a subclass alone", () =>
    unrendered(() => {
      class Deck extends SpectralPlayer {
        constructor() {
          super(model);
          this.buffer = Tone.ToneAudioBuffer.fromArray(new Float32Array(100));
          this.autostart = "later";
        }
        get title() {
          return "deck";
        }
        reverse() {
          return "turned";
        }
      }
      const warnings = warningsOf(() => {
        const deck = new Deck();
        assignSloppily(deck, "title", "other");
        expect([deck.buffer.length, deck.loaded, deck.autostart, deck.reverse()]).to.eql([
          100,
          true,
          "later",
          "turned",
        ]);
      });
      expect(warnings).to.eql([]);
    }));
});
