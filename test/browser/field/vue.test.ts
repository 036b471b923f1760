// Vue wraps whatever it holds in proxies, which cannot be posted to a worklet.
import { expect } from "chai";
import * as Tone from "tone";
import {
  ImpactSynth,
  NoiseBandSynth,
  PartialsSynth,
  PolyPartialsSynth,
  RecordedTexture,
  SpectralPlayer,
} from "tone-spectral";
import { isReactive, reactive, ref } from "vue";
import { errorDb, peak } from "../../support/meters.js";
import { live, strayRejections } from "../live.js";
import { between, render } from "../render.js";
import { AUDIBLE, describeEachNode } from "./take.js";

const HOLDERS = { ref: (value) => ref(value).value, reactive: (value) => reactive({ value }).value };

function state(data) {
  const proxy = reactive(structuredClone(data));
  expect(isReactive(proxy)).to.equal(true);
  return proxy;
}

/** Renders `scene` twice, with `wrap` and with nothing in its place, and expects one sound. */
async function expectNoDifference(wrap, scene) {
  const plain = await render(0.3, () => scene((value) => value));
  let wrapped;
  expect(await strayRejections(async () => (wrapped = await render(0.3, () => scene(wrap))))).to.eql([]);
  expect(peak(plain.left)).to.be.above(AUDIBLE);
  expect(errorDb(wrapped.left, plain.left)).to.be.below(-120);
}

const POINTS = {
  points: [
    [200, 0],
    [5000, -12],
  ],
};
const FORMANTS = { formants: [{ frequency: 600, bandwidth: 400, gain: 6 }] };
const SPECTRUM = { shapes: [POINTS, FORMANTS], morph: 0.25, peaks: [{ frequency: 900, bandwidth: 300, gain: 6 }] };

describeEachNode("Vue", ({ create, play, signals, options }) => {
  for (const [name, hold] of Object.entries(HOLDERS)) {
    it(`plays from a ${name} after it is ready, signals included`, () =>
      expectNoDifference(hold, async (held) => {
        const node = held(create({ seed: 1 }));
        await node.toDestination().ready;
        play(node, 0.02, 0.2);
        for (const [signal, value] of Object.entries(signals)) node[signal].linearRampTo(value, 0.05, 0.05);
        node.volume.setValueAtTime(-3, 0.1);
        node.bandAt(500).setValueAtTime(2, 0.1);
        node.spectrum.peak(0).gain.setValueAtTime(6, 0.1);
        node.spectrum.setShape("pink", 0.15, 0.02);
        new Tone.Signal(-2).connect(node.spectrum.tilt);
      }));
  }

  it("is built from reactive options", () =>
    expectNoDifference(state, async (data) => {
      const node = create(data({ ...options, ...signals, seed: 1, spectrum: SPECTRUM })).toDestination();
      await node.ready;
      play(node, 0.02, 0.2);
    }));

  it("takes reactive options, shapes and gains after it is ready @long", () =>
    expectNoDifference(state, async (data) => {
      const node = create({ seed: 1 }).toDestination();
      await node.ready;
      const gains = node.frequencies.map((_, band) => 1 + (band % 2));
      node.set(data({ ...options, ...signals, spectrum: SPECTRUM, gains }));
      play(node, 0.02, 0.2);
      node.spectrum.shapes = data([FORMANTS, POINTS]);
      node.spectrum.setShape(data(POINTS), 0.1, 0.02);
      node.setGains(data(gains.reverse()), 0.05).setGainCurves(data([gains, 1]), 0.1, 0.1);
      node.spectrum.tilt.setValueCurveAtTime(data([0, -2, 1]), 0.05, 0.1);
    }));
});

describe("Vue", () => {
  const modes = [440, 1210].map((frequency) => ({ frequency, decay: 0.5, gain: 0.5 }));
  const model = {
    duration: 1,
    tracks: [{ times: [0, 1], frequencies: [500, 600], amplitudes: [0.1, 0.1] }],
    noise: { edges: [100, 1000, 10000], interval: 1, levels: Float32Array.of(0.03, 0.03) },
    transients: [{ time: 0.05, sampleRate: 48000, samples: Float32Array.of(0.2, -0.2, 0.1) }],
  };
  const timbre = { partials: [1, 0.5, 0.25], ratios: [1, 2.1, 3.3], phases: [0, 0.5, 1] };
  const cases = [
    ["a layout", NoiseBandSynth, { layout: [200, 800, 3000] }, (node) => node.start(0)],
    ["modes", ImpactSynth, { modes }, (node, data) => node.triggerAttack(data(["C5", "G5"]), 0)],
    [
      "strikes",
      ImpactSynth,
      { note: "A5" },
      (node, data) => node.strike(data({ time: 0, pan: -0.5 })).bounce(data({ time: 0.1 })),
    ],
    ["partials", PartialsSynth, timbre, (node, data) => node.triggerAttack("A3", 0).setPartials(data([1, 0, 1]), 0.1)],
    [
      "chords",
      PolyPartialsSynth,
      timbre,
      (node, data) => node.triggerAttackRelease(data(["A3", "E4"]), data([0.1, 0.2]), 0),
    ],
    ["a model to play", SpectralPlayer, { model }, (node) => node.start(0)],
    ["a model for a texture", RecordedTexture, { model }, (node) => node.start(0)],
  ];

  for (const [what, Node, options, play] of cases) {
    for (const isLate of [false, true]) {
      it(`takes ${what} from reactive state, ${isLate ? "once ready" : "when built"}`, () =>
        expectNoDifference(state, async (data) => {
          const node = new Node(data({ seed: 1, ...(isLate ? {} : options) })).toDestination();
          await node.ready;
          // A layout is fixed when the node is built.
          if (isLate && !options.layout) Object.assign(node, data(options));
          play(node, data);
        }));
    }
  }

  it("plays live from a ref, and follows a signal that is first touched in mid-note", function () {
    return live(this, async ({ context, tape, recordUntil }) => {
      const synth = ref(new NoiseBandSynth({ layout: [500, 2000] }));
      await synth.value.connect(tape).ready;
      const start = context.now() + 0.2;
      synth.value.start(start);
      await recordUntil(start + 0.2);
      const end = context.now() + 0.5;
      synth.value.frequencies.forEach((_, band) => synth.value.band(band).setValueAtTime(0, end));
      const samples = await recordUntil(end + 0.3);
      synth.value.dispose();
      expect(peak(between(samples, start, end, context.sampleRate))).to.be.above(AUDIBLE);
      expect(peak(between(samples, end + 0.2, end + 0.3, context.sampleRate))).to.equal(0);
    });
  });
});
