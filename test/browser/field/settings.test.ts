// Settings and signals at awkward moments, and options that are mistyped or out of range.
import { expect } from "chai";
import * as Tone from "tone";
import {
  FireTexture,
  ImpactSynth,
  NoiseBandSynth,
  PartialsSynth,
  PolyPartialsSynth,
  SpectralPlayer,
} from "tone-spectral";
import { errorDb, peak } from "../../support/meters.js";
import { warningsOf } from "../live.js";
import { RATE, between, render, unrendered } from "../render.js";
import { playInto } from "../wild-source.js";
import { edgesOf, expectTimes } from "./spans.js";
import { describeEachNode } from "./take.js";

const warningsFrom = (body) => warningsOf(() => unrendered(body));

describeEachNode("settings", ({ name, create, play, signals, options, isEffect }) => {
  it("plays with what was set in the same Transport callback", async function () {
    // Like Tone's effects, ours are not told of the notes that pass through them.
    if (isEffect) this.skip();
    const settings = {
      ...options,
      ...signals,
      volume: -6,
      gains: (hz) => (hz < 900 ? 1 : 0.1),
      spectrum: { shapes: ["pink"], tilt: 1 },
    };
    /** The change is made well before the note, or in the note's own callback. */
    const take = (change, when) =>
      render(0.4, ({ transport }) => {
        // `spread` paces a stream of random numbers, so it must not change at two different times.
        const node = create({ seed: 1, spread: signals.spread }).toDestination();
        transport.schedule(() => change(node), when);
        transport.schedule((time) => play(node, time, 0.2), 0.125);
        transport.start(0);
      });
    const assign = (node) => Object.entries({ ...signals, volume: -6 }).forEach(([key, to]) => (node[key].value = to));
    for (const change of [(node) => node.set(settings), assign])
      expect(errorDb((await take(change, 0.125)).left, (await take(change, 0.0625)).left)).to.be.below(-60);
  });

  it("warns once of an unknown option, names the nearest, and takes the rest", async () => {
    const warnings = await warningsFrom(() => {
      const node = create({ volum: -3, mute: true, spectrum: { tlit: 1 } });
      for (let frame = 0; frame < 3; frame++) node.set({ gain: 0, gains: 0.5 });
      node.spectrum.set({ shape: ["a"] });
      expect(node.get()).to.include({ mute: true, gains: 0.5 }).and.not.have.any.keys("volum", "gain");
      create(node.get()).set(node.get());
    });
    expect(warnings).to.have.length(4);
    [`^${name}.*"volum".*"volume"`, '"tlit".*"tilt"', '"gain".*"gains"', '"shape".*"shapes"'].forEach(
      (pattern, index) => expect(warnings[index]).to.match(new RegExp(pattern)),
    );
  });
});

describe("options", () => {
  it("warn once for all the voices of a Tone.PolySynth, and for a strike's own", async () => {
    const warnings = await warningsFrom(() => {
      new Tone.PolySynth(PartialsSynth, { vibratto: 1 }).triggerAttack(["C4", "E4"], 0).set({ nose: 1 });
      const impact = new ImpactSynth();
      impact.strike({ hardnes: 1 }).strike({ hardnes: 1 }).bounce({ intervall: 1, restitution: 0.5 });
    });
    expect(warnings.map((warning) => /nearest is "(.*)"/.exec(warning)[1])).to.eql([
      "vibrato",
      "noise",
      "hardness",
      "interval",
    ]);
  });

  it("include those that a subclass adds, as in Tone", async () => {
    class Hearth extends FireTexture {
      logs = 3;
      static getDefaults() {
        return { ...super.getDefaults(), logs: 3 };
      }
    }
    expect(await warningsFrom(() => expect(new Hearth({ logs: 3 }).set({ logs: 5 }).get().logs).to.equal(5))).to.eql(
      [],
    );
  });

  it("of a note or a strike are held to their ranges", async () => {
    const take = async (high, low) => {
      const { left, right } = await render(1, () => {
        const make = (Node) => new Node({ seed: 1 }).toDestination();
        make(ImpactSynth).strike({ time: 0, velocity: high, hardness: high, position: 0.3, pan: -high });
        make(ImpactSynth).strike({ time: 0.2, hardness: low, position: high, pan: high }).triggerAttack("C5", 0.3, low);
        make(NoiseBandSynth).triggerAttackRelease(0.05, 0.4, high);
        make(PartialsSynth).triggerAttackRelease("C4", 0.05, 0.5, high);
        make(PolyPartialsSynth).triggerAttackRelease("C4", 0.05, 0.6, high);
        make(FireTexture).pop(0.7, high);
      });
      return [...left, ...right];
    };
    expect(errorDb(await take(127, -Infinity), await take(1, 0))).to.be.below(-120);
  });
});

describe("signals", () => {
  it("ignore a connected NaN, and take it for silence on a band", async () => {
    const nan = new Float32Array(0.1 * RATE).fill(NaN);
    const take = (disturb) =>
      render(0.3, () => {
        const synth = new PartialsSynth({ partials: [1] }).toDestination().triggerAttack(500, 0);
        const bands = new NoiseBandSynth({ gains: 0 }).toDestination().start(0);
        for (const signal of disturb ? [synth.frequency, bands.band(20)] : []) playInto(signal, nan, 0.1);
      });
    expect(errorDb((await take(true)).left, (await take(false)).left)).to.be.below(-80);
  });

  it("follow the tempo through syncSignal, though they cannot be 0", async () => {
    const take = async (spread, prepare) => {
      const { left } = await render(0.3, ({ transport }) => {
        const synth = new PartialsSynth({ seed: 1, bandwidth: 1, spread }).toDestination().triggerAttack(500, 0.05);
        prepare?.(synth, transport);
      });
      return left;
    };
    const doubled = await take(20, (synth, transport) => {
      transport.syncSignal(synth.spread);
      transport.bpm.value = 240;
    });
    expect(errorDb(doubled, await take(40))).to.be.below(-60);
  });
});

describe("SpectralPlayer's end", () => {
  const model = { duration: 1, tracks: [{ times: [0, 1], frequencies: [900, 900], amplitudes: [0.2, 0.2] }] };
  const take = async (seconds, prepare) => {
    const stops = [];
    const { left } = await render(seconds, (context) =>
      prepare(new SpectralPlayer(model, { onstop: () => stops.push(context.now()) }).toDestination().start(0)),
    );
    return { left, stops };
  };

  it("comes when a long curve has taken it there", async () => {
    const curve = new Array(1500).fill(0.25);
    const { left, stops } = await take(4.5, (player) => player.playbackRate.setValueCurveAtTime(curve, 0, 4.5));
    expectTimes(edgesOf(left), [0, 4], 0.015);
    expectTimes(stops, [4]);
  });

  it("comes when a connected signal has taken it there, and is final", async () => {
    const { left, stops } = await take(3, (player) => {
      const added = new Tone.Signal(-0.5).setValueAtTime(-3, 2.3);
      added.connect(new Tone.Gain().connect(player.playbackRate));
    });
    expectTimes(edgesOf(left), [0, 2], 0.015);
    expect(peak(between(left, 2.1, 3))).to.equal(0);
    expect(stops).to.have.length(1);
  });
});
