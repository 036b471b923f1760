// The frame core against oscillators in double precision.
import { expect } from "chai";
import { Random } from "../../../src/math/random.js";
import { HOP_SAMPLES } from "../../../src/synthesis/frames/frame-size.js";
import { wasmBytes } from "../../../src/wasm/bytes.js";
import { Heap } from "../../../src/wasm/heap.js";
import { chirpRippleDb, synthesise } from "../../support/frames.js";
import { bandDb, errorDb, kurtosis, levelDb, peak, powerDb, powerSpectrum } from "../../support/meters.js";

const RATE = 44100;
const HOP = HOP_SAMPLES / RATE;
const heaps = { SIMD: new Heap(wasmBytes()), TypeScript: new Heap(null) };

/** A track is its phase in turns, frequency and chirp rate, as functions of time. */
const sweep = (hz, rate = 0, turns = 0) => ({
  phase: (t) => turns + hz * t + (rate * t * t) / 2,
  hz: (t) => hz + rate * t,
  chirp: () => rate,
});
const vibrato = (hz, depth, speed, w = 2 * Math.PI * speed) => ({
  phase: (t) => hz * (t + (depth * (1 - Math.cos(w * t))) / w),
  hz: (t) => hz * (1 + depth * Math.sin(w * t)),
  chirp: (t) => hz * depth * w * Math.cos(w * t),
});

function play(heap, tracks, hops, { chirps = true, running = false, amplitude = () => 1 } = {}) {
  return synthesise(heap, hops, tracks.length, ({ frames, set }, frame) => {
    const t = frame * HOP;
    set.isChirped = chirps;
    tracks.forEach((track, i) => {
      set.frequencies.data[i] = track.hz(t);
      set.chirps.data[i] = track.chirp(t);
      set.amplitudes.data[i] = amplitude(t);
      if (!running) set.phases.data[i] = track.phase(t) % 1;
      else if (frame === 0)
        set.phases.data[i] = track.phase(0) - (track.hz(0) * HOP) / 2 + (track.chirp(0) * HOP * HOP) / 12;
    });
    if (running) frames.addRunning(set);
    else frames.add(set);
  });
}

function accuracyDb(heap, tracks, hops, options = {}) {
  const exact = Float64Array.from({ length: hops * HOP_SAMPLES }, (_, n) =>
    tracks.reduce(
      (sum, { phase }) => sum + (options.amplitude?.(n / RATE) ?? 1) * Math.cos(2 * Math.PI * phase(n / RATE)),
      0,
    ),
  );
  const accuracy = -errorDb(play(heap, tracks, hops, options), exact);
  if (process.env.FIGURES) console.log(accuracy.toFixed(1), JSON.stringify(options));
  return accuracy;
}

for (const [kind, heap] of Object.entries(heaps)) {
  describe(`partial frames in ${kind}`, () => {
    it("plays steady partials to 100 dB, down to 0 Hz where the lobe folds", () => {
      const random = new Random(1);
      const many = Array.from({ length: 301 }, () => sweep(random.between(0, 20000), 0, random.uniform()));
      for (const chirps of [false, true]) expect(accuracyDb(heap, many, 12, { chirps })).to.be.above(100);
      for (const hz of [0, 1, 20, 43, 100, 250, 20700])
        expect(accuracyDb(heap, [sweep(hz, 0, 0.1)], 40), `${hz} Hz`).to.be.above(95);
    });

    it("moves amplitudes in straight lines", () => {
      expect(accuracyDb(heap, [sweep(1000)], 20, { amplitude: (t) => 1 - 30 * t })).to.be.above(60);
    });

    it("follows a sweep and a vibrato 20 dB better with chirps than without", () => {
      for (const track of [sweep(500, 20000), sweep(19000, -20000), vibrato(8000, 0.06, 7)]) {
        for (const running of [false, true]) {
          const chirped = accuracyDb(heap, [track], 280, { running });
          expect(chirped).to.be.above(50);
          expect(chirped - accuracyDb(heap, [track], 280, { running, chirps: false })).to.be.above(20);
        }
      }
    });

    it("degrades gradually beyond the table's rates", () => {
      expect(accuracyDb(heap, [sweep(500, 150000)], 40)).to.be.above(30);
      expect(accuracyDb(heap, [sweep(500, 180000)], 30)).to.be.above(12);
      for (const rate of [1e6, -1e9, Infinity])
        expect(peak(play(heap, [{ ...sweep(5000), chirp: () => rate }], 8))).to.be.within(0.5, 1.1);
    });

    it("halves the amplitude ripple of Goodwin and Rodet's example", () => {
      expect(chirpRippleDb(heap, true)).to.be.below(chirpRippleDb(heap, false) / 2);
    });

    it("fades partials out before Nyquist, and passes over impossible ones", () => {
      const level = (hz) => peak(play(heap, [{ ...sweep(hz), phase: (t) => (hz * t || 0) % 1 || 0 }], 8));
      expect(level(0.4825 * RATE)).to.be.closeTo(0.5, 0.01);
      for (const hz of [0.495 * RATE + 1, 30000, 1e30, -100, NaN]) expect(level(hz), `${hz} Hz`).to.equal(0);
    });

    it("adds white noise whose power is constant across the overlap", () => {
      const samples = synthesise(heap, 6000, 1, ({ frames, noise }, frame) => {
        noise.frame = frame;
        frames.addNoise(noise);
      });
      const power = new Float64Array(16);
      samples.forEach((sample, n) => (power[(n % HOP_SAMPLES) >> 3] += sample ** 2));
      const ripple = powerDb(Math.max(...power) / Math.min(...power));
      if (process.env.FIGURES) console.log(ripple);
      expect(ripple).to.be.below(0.25);
      expect(kurtosis(samples)).to.be.closeTo(3, 0.05);
      const spectrum = powerSpectrum(samples, 2048);
      for (let hz = 1000; hz < 1400; hz += 20)
        expect(bandDb(spectrum, RATE, hz, hz + 20), `${hz} Hz`).to.be.closeTo(powerDb(40 / RATE), 0.7);
      expect(bandDb(spectrum, RATE, 0, 20000)).to.be.closeTo(powerDb(40000 / RATE), 0.1);
    });

    it("spreads each partial by its own noisiness, and keeps its power", () => {
      const samples = synthesise(heap, 6000, 3, ({ frames, set }, frame) => {
        set.frequencies.data.set([2000, 6000, 10000]);
        set.amplitudes.data.fill(1);
        set.noisiness.data.set([0, 0.5, 1]);
        set.isNoisy = true;
        set.noisePosition = frame / 4;
        frames.addRunning(set);
      });
      [2000, 6000, 10000].forEach((hz, i) => {
        let [re, im] = [0, 0];
        samples.forEach((sample, n) => {
          re += sample * Math.cos((2 * Math.PI * hz * n) / RATE);
          im += sample * Math.sin((2 * Math.PI * hz * n) / RATE);
        });
        expect(((2 * Math.hypot(re, im)) / samples.length) ** 2, "the pure share").to.be.closeTo(1 - i / 2, 0.05);
        expect(bandDb(powerSpectrum(samples), RATE, hz - 150, hz + 150)).to.be.closeTo(-3.01, 0.3);
      });
      expect(levelDb(samples)).to.be.closeTo(powerDb(1.5), 0.2);
    });
  });
}

describe("partial frames", () => {
  it("are the same from both kinds of kernel", () => {
    const [simd, plain] = Object.values(heaps).map((heap) => {
      const random = new Random(2);
      return synthesise(heap, 40, 700, ({ frames, set, noise }, frame) => {
        for (let i = 0; i < 700; i++) {
          set.frequencies.data[i] = random.between(-100, 23000);
          set.amplitudes.data[i] = random.gaussian();
          set.phases.data[i] = random.between(-3, 3);
          set.chirps.data[i] = random.between(-2e5, 2e5);
          set.noisiness.data[i] = random.uniform();
        }
        Object.assign(set, { count: 17 * frame, isChirped: frame % 2 > 0, isNoisy: frame % 3 > 0, gain: 0.5 });
        Object.assign(set, { seed: frame, noisePosition: frame / 5 });
        frames.add(set);
        frames.addNoise(Object.assign(noise, { frame }));
      });
    });
    expect(errorDb(simd, plain)).to.be.below(-110);
  });
});
