// Automation is played by the engine. Its oracle is the browser's, on a Tone.Signal connected to the same param.
import { expect } from "chai";
import * as Tone from "tone";
import { NoiseBandSynth, SpectralPlayer } from "tone-spectral";
import { Random } from "../../src/math/random.js";
import { errorDb } from "../support/meters.js";
import { render } from "./render.js";

function automate(param, seed) {
  const random = new Random(seed);
  const gain = () => (random.uniform() < 0.2 ? 0 : random.between(0.05, 2));
  const span = () => random.between(0.002, 0.08);
  const calls = [
    (time) => param.setValueAtTime(gain(), time),
    (time) => param.linearRampToValueAtTime(gain(), time),
    (time) => param.setValueAtTime(0.5, time).exponentialRampToValueAtTime(0.01 + gain(), time + 0.015),
    (time) => param.setTargetAtTime(gain(), time, span() / 4).setValueAtTime(gain(), time + 0.015),
    (time) => param.rampTo(gain(), span(), time),
    (time) => param.exponentialRampTo(gain(), span(), time),
    (time) => param.targetRampTo(gain(), 0.015, time),
    (time) => param.setValueCurveAtTime([gain(), gain(), gain()], time, span()),
    (time) => param.cancelAndHoldAtTime(time),
    (time) => param.cancelScheduledValues(time),
  ];
  for (let time = span(); time < 0.9; time += 0.02 + span()) calls[Math.floor(random.uniform() * calls.length)](time);
}

const take = (seed, paramOf) =>
  render(1, () => {
    const synth = new NoiseBandSynth({ seed: 1, layout: [500, 2000, 8000], gains: [0, 1, 0] }).toDestination();
    automate(paramOf(synth.start(0).band(1)), seed);
  });

describe("a named signal's automation", () => {
  const model = { duration: 2, tracks: [{ times: [0, 2], frequencies: [500, 500], amplitudes: [0.3, 0.3] }] };
  const play = (seed, paramOf) =>
    render(1, () => automate(paramOf(new SpectralPlayer(model).toDestination().start(0).tonal), seed));
  for (let seed = 20; seed < 26; seed++) {
    it(`sounds as the browser's does, seed ${seed}`, async () => {
      const ours = await play(seed, (param) => param);
      const browsers = await play(seed, (param) => new Tone.Signal(1, "gain").connect(param));
      expect(errorDb(ours.left, browsers.left)).to.be.below(-60);
    });
  }
});

describe("a band's automation", () => {
  for (let seed = 0; seed < 12; seed++) {
    it(`sounds as the browser's does, seed ${seed}`, async () => {
      const ours = await take(seed, (band) => band);
      const browsers = await take(seed, (band) => new Tone.Signal(1, "gain").connect(band));
      expect(errorDb(ours.left, browsers.left)).to.be.below(-45);
    });
  }

  it("is added to a native node that is connected to the band", async () => {
    const play = (set) =>
      render(0.3, () => set(new NoiseBandSynth({ seed: 1, gains: 0 }).toDestination().start(0).band(60)));
    const summed = await play((band) => {
      const constant = band.context.createConstantSource();
      constant.offset.value = 0.25;
      constant.connect(band.input);
      constant.start(0);
      band.linearRampToValueAtTime(1, 0.3);
    });
    const plain = await play((band) => band.setValueAtTime(0.25, 0).linearRampToValueAtTime(1.25, 0.3));
    expect(errorDb(summed.left, plain.left)).to.be.below(-80);
  });
});
