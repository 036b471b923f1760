import { expect } from "chai";
import fc from "fast-check";
import { PLAYER_ENGINE, Renderer, analyze, playerConfig } from "../../../src/index.js";
import { TWO_PI } from "../../../src/math/scalars.js";
import { bandDb, errorDb, firstSound, levelDb, peak, powerDb, powerSpectrum } from "../../support/meters.js";
import { harmonicTracks, rippleDb, startedPlayer, startedTexture, whiteNoise } from "../../support/recorded.js";
import { mean } from "../../support/texture-statistics.js";
import { VERSION_1_MODEL } from "../formats/version-1.js";

const RATE = 44100;
const play = (model, seconds, options) => startedPlayer(model, options).render(seconds).left;
const between = (samples, from, to) => samples.subarray(Math.round(from * RATE), Math.round(to * RATE));
const wave = (seconds, value) => Float32Array.from({ length: seconds * RATE }, (_, i) => value(i / RATE));
const levelAt = (samples, hz, reach = 40) => bandDb(powerSpectrum(samples), RATE, hz - reach, hz + reach);

/** From 400 Hz, rising by 600 Hz a second. */
const SWEEP = {
  duration: 1,
  tracks: [{ times: [0, 1], frequencies: [400, 1000], amplitudes: [0.5, 0.5], phases: [1, 1] }],
};
const sweepAt = (time) => 0.5 * Math.cos(1 + TWO_PI * (400 * time + 300 * time * time));
const steady = (hz, extra = {}) => ({
  duration: 1,
  tracks: [{ times: [0, 1], frequencies: [hz, hz], amplitudes: [0.5, 0.5], ...extra }],
});
const CLICK = wave(0.01, (time) => 0.5 * Math.exp(-600 * time) * Math.cos(TWO_PI * 3000 * time));
const CLICKS = {
  duration: 1,
  tracks: [],
  transients: [0.2, 0.6].map((time) => ({ time, sampleRate: RATE, samples: CLICK })),
};
const FLAT = { duration: 100, tracks: [], noise: { edges: [0, 3500], interval: 1, levels: [0.1] } };

describe("the player's partials", () => {
  it("are the model's waveform, from any offset and after a late start", () => {
    expect(errorDb(between(play(SWEEP, 1), 0.01, 0.99), between(wave(1, sweepAt), 0.01, 0.99))).to.be.below(-55);
    const wanted = between(
      wave(0.3, (time) => sweepAt(time + 0.35)),
      0.01,
      0.3,
    );
    expect(errorDb(between(play(SWEEP, 0.3, { offset: 0.35 }), 0.01, 0.3), wanted)).to.be.below(-55);
    const late = startedPlayer(SWEEP, { offset: 0.25 });
    late.runner.frame = 0.1 * RATE;
    expect(errorDb(between(late.render(0.3).left, 0.01, 0.3), wanted)).to.be.below(-55);
  });

  it("take their pitch from detune alone, and their place from the rate alone", () => {
    for (const [playbackRate, detune] of [
      [0.25, 0],
      [0, 700],
      [-0.5, -1200],
      [2, 300],
    ]) {
      const output = play(SWEEP, 0.2, { offset: 0.5, signals: { playbackRate, detune } });
      const phase = (time) => TWO_PI * 2 ** (detune / 1200) * (700 * time + 300 * playbackRate * time * time);
      const match = (shape) =>
        2 *
        mean(
          between(
            output.map((sample, i) => sample * shape(phase(i / RATE))),
            0.01,
            0.2,
          ),
        );
      expect(Math.hypot(match(Math.cos), match(Math.sin))).to.be.closeTo(0.5, 0.002);
    }
  });

  it("do not click at abrupt ends, loop seams or seeks", () => {
    const splatterDb = (samples) => bandDb(powerSpectrum(samples, 1024), RATE, 4000, 20000) - levelDb(samples);
    expect(splatterDb(play(steady(333, { times: [0.101, 0.207] }), 0.4))).to.be.below(-70);
    const looped = play(steady(333), 1, { settings: { loop: true, loopStart: 0.1, loopEnd: 0.2234 } });
    expect(levelAt(between(looped, 0.1, 1), 333, 25)).to.be.closeTo(powerDb(0.125), 0.02);
    const sought = startedPlayer(steady(333)).send({ type: "start", offset: 0.5013, fadeSeconds: 0 }, 0.1);
    expect(splatterDb(sought.render(0.3).left)).to.be.below(-65);
  });

  it("ignore phases that contradict the frequencies", () => {
    const [track] = harmonicTracks(333, 1, 1, () => 0.5, 0);
    const output = play({ duration: 1, tracks: [{ ...track, phases: track.times.map(() => 0) }] }, 1);
    expect(levelAt(output, 333, 22)).to.be.closeTo(powerDb(0.125), 0.1);
  });

  it("give their noisy share to the noise level", () => {
    const model = steady(2000, { noisiness: [0.25, 0.25] });
    const level = (signals) => levelDb(play(model, 4, { offset: 0.5, signals: { playbackRate: 0, ...signals } }));
    expect(level({ noise: 0 })).to.be.closeTo(powerDb(0.75 * 0.125), 0.05);
    expect(level({ tonal: 0 })).to.be.closeTo(powerDb(0.25 * 0.125), 1);
  });

  it("stay on their envelope under preserveFormants", () => {
    const envelope = (hz) => 0.01 * 10 ** Math.exp(-(((hz - 1500) / 500) ** 2));
    const strays = harmonicTracks(150, 1, 1, () => 1e-4, 0).map((track) => ({
      ...track,
      frequencies: track.times.map(() => 1420),
    }));
    const model = { duration: 1, tracks: [...harmonicTracks(150, 40, 1, envelope, 0), ...strays] };
    for (const detune of [700, -500]) {
      const worst = (preserveFormants) => {
        const output = play(model, 0.5, { settings: { preserveFormants }, signals: { detune } });
        const partials = Array.from({ length: 16 }, (_, i) => 150 * (i + 2) * 2 ** (detune / 1200));
        return peak(partials.map((hz) => levelAt(output, hz) - powerDb(envelope(hz) ** 2 / 2)));
      };
      expect(worst(true)).to.be.below(0.6);
      expect(worst(false)).to.be.above(10);
    }
  });
});

describe("the player's noise", () => {
  const original = whiteNoise(4 * RATE);
  let model;
  before(() => (model = analyze(original, RATE)));

  for (const [playbackRate, density] of [
    [1, 1],
    [1 / 8, 1],
    [1 / 100, 1],
    [0, 1],
    [0, 0.3],
    [1 / 8, 0.02],
    [1, 0],
  ]) {
    it(`keeps white noise level, smooth and free of tones at rate ${playbackRate} and density ${density}`, () => {
      const output = play(model, 16, { offset: 1.5, settings: { loop: true }, signals: { playbackRate, density } });
      expect(levelDb(output)).to.be.closeTo(levelDb(original), 0.3);
      for (const period of [128, 256, 512]) expect(rippleDb(output, period)).to.be.below(0.2);
      const power = powerSpectrum(output, density > 0.1 ? 4096 : 512).subarray(2);
      expect(powerDb(peak(power) / mean(power))).to.be.below(density === 1 ? 2 : 3);
    });
  }

  it("has fewer sinusoids at a lower density", () => {
    const emptyShare = (density) => {
      const power = powerSpectrum(between(play(model, 0.2, { signals: { density } }), 0.1, 0.2), 1024).subarray(
        120,
        500,
      );
      return mean(power.map((value) => Number(value < mean(power) / 100)));
    };
    expect(emptyShare(1)).to.be.below(0.02);
    expect(emptyShare(0)).to.be.above(0.4);
  });

  it("has the same spectrum at every sample rate, and is transposed by detune", () => {
    for (const sampleRate of [8000, 22050, 48000, 192000]) {
      const power = powerSpectrum(play(FLAT, 10, { sampleRate }), 2 ** Math.round(Math.log2(sampleRate / 10)));
      for (const [low, high] of [
        [50, 300],
        [300, 900],
        [900, 2200],
        [2200, 3300],
      ])
        expect(bandDb(power, sampleRate, low, high)).to.be.closeTo(powerDb((0.01 * (high - low)) / 3500), 0.35);
    }
    expect(levelAt(play(FLAT, 2, { signals: { detune: 1200 } }), 5250, 1750)).to.be.closeTo(-23, 0.3);
  });
});

describe("the player's transients", () => {
  it("keep their waveform at any speed, and are mirrored in reverse", () => {
    for (const playbackRate of [1, 1 / 8, 4]) {
      const output = play(CLICKS, 1 / playbackRate, { signals: { playbackRate } });
      for (const time of [0.2, 0.6]) expect(errorDb(between(output, time / playbackRate, 9), CLICK)).to.be.below(-100);
      expect(levelDb(output) + powerDb(output.length / CLICK.length)).to.be.closeTo(levelDb(CLICK) + powerDb(2), 0.01);
    }
    const backwards = play(CLICKS, 1 + 1 / RATE, { offset: 1, signals: { playbackRate: -1 } });
    expect(errorDb(backwards.reverse(), play(CLICKS, 1))).to.be.below(-100);
  });

  it("sound once in each lap of a loop, and never while frozen", () => {
    const output = play(CLICKS, 0.5, { offset: 0.2, settings: { loop: true, loopStart: 0.2, loopEnd: 0.3 } });
    for (let lap = 0; lap < 5; lap++) expect(errorDb(between(output, lap / 10, 1), CLICK)).to.be.below(-100);
    expect(peak(play(CLICKS, 0.2, { offset: 0.2, signals: { playbackRate: 0 } }))).to.equal(0);
  });

  it("are resampled without aliasing, and shaped in place by bands and spectrum", () => {
    const plain = play(CLICKS, 0.4);
    expect(levelDb(play(CLICKS, 0.4, { sampleRate: 96000 }))).to.be.closeTo(levelDb(plain), 0.3);
    expect(levelDb(play(CLICKS, 0.4, { sampleRate: 8000, signals: { detune: 1200 } }))).to.be.below(
      levelDb(plain) - 15,
    );
    const shaped = play(CLICKS, 0.4, { gains: 0.5, shapes: [{ points: [[1000, -20]] }] });
    expect(
      errorDb(
        shaped.map((sample) => 20 * sample),
        plain,
      ),
    ).to.be.below(-90);
  });
});

describe("the player", () => {
  it("starts on its sample, and fades out as the model ends", () => {
    const config = playerConfig({ ...FLAT, duration: 1 }, { fadeOut: 0.5 });
    const { left } = new Renderer(PLAYER_ENGINE, { config })
      .send({ type: "start", offset: 0, fadeSeconds: 0 }, 0.1)
      .render(1.3);
    expect(firstSound(left)).to.be.within(4410, 4411);
    expect(levelDb(between(left, 0.6, 1.1)) - levelDb(between(left, 0.1, 0.6))).to.be.closeTo(powerDb(1 / 3), 0.7);
    expect(peak(between(left, 1.104, 1.3))).to.equal(0);
  });

  for (const [name, start] of Object.entries({ player: startedPlayer, texture: startedTexture })) {
    it(`gives the ${name} the same finite samples for any blocks and either kernels, at extreme signals`, () => {
      const extreme = (min, max) => fc.oneof(fc.constantFrom(min, max, 0), fc.double({ min, max, noNaN: true }));
      const signals = fc.record(
        name === "player"
          ? {
              playbackRate: fc.oneof(extreme(-100, 100), extreme(-2, 2)),
              detune: extreme(-4800, 4800),
              density: extreme(0, 1),
            }
          : { intensity: extreme(0, 1), width: extreme(0, 1), eventRate: extreme(0, 16) },
      );
      const rates = fc.constantFrom(8000, 16000, 22050, 44100, 96000, 192000);
      const blocks = fc.constantFrom(37, 64, 128, 192, 256);
      const property = fc.property(
        signals,
        signals,
        rates,
        blocks,
        fc.boolean(),
        (first, second, sampleRate, block, loop) => {
          const create = (simd) => {
            const settings = { loop, preserveFormants: block > 100 };
            const renderer = start(VERSION_1_MODEL, {
              sampleRate,
              simd,
              signals: first,
              ...(name === "player" && { settings, offset: 0.09 }),
              gains: 0.9,
            });
            for (const [signal, value] of Object.entries(second)) renderer.setSignal(signal, value, 0.03);
            return renderer;
          };
          const whole = create(true).render(0.12).right;
          const [renderer, pieces] = [create(true), new Float32Array(whole.length)];
          for (let at = 0; at < whole.length; at += block)
            renderer.fill(pieces.slice(at, at + block), pieces.subarray(at, at + block));
          expect(peak(whole)).to.be.finite;
          expect(peak(pieces.map((sample, i) => sample - whole[i]))).to.equal(0);
          expect(
            peak(
              create(false)
                .render(0.12)
                .right.map((sample, i) => sample - whole[i]),
            ),
          ).to.be.at.most(1e-4 * peak(whole));
        },
      );
      fc.assert(property, { seed: 1, numRuns: 25 });
    });
  }
});
