import { expect } from "chai";
import * as Tone from "tone";
import { SpectralFilter, Vocoder } from "tone-spectral";
import { bandDb, errorDb, levelDb, peak, powerSpectrum } from "../support/meters.js";
import { live } from "./live.js";
import { RATE, between, render, unrendered } from "./render.js";
import { subjects } from "./subjects/index.js";
import { feed, noise } from "./subjects/input.js";

const levelAt = (samples, hz, rate = RATE) => bandDb(powerSpectrum(samples, 4096), rate, hz - 30, hz + 30);

for (const { name, create } of subjects.filter(({ isEffect }) => isEffect)) {
  describe(`${name} as an effect`, () => {
    it("gives back each side when dry, `latency` later", async () => {
      const input = [noise(4410, 0.3, 1), noise(4410, 0.3, 2)];
      let delay;
      const { left, right } = await render(0.2, () => {
        delay = Math.round(feed(create({ wet: 0 }).toDestination(), input).latency * RATE);
      });
      [left, right].forEach((side, i) => expect(errorDb(side.subarray(delay), input[i])).to.be.below(-120));
    });

    it("outlives NaN at its input", async () => {
      const broken = noise(0.2 * RATE)
        .fill(NaN, 2000, 4000)
        .fill(Infinity, 5000, 5010);
      const { left } = await render(0.3, () => void feed(create().toDestination(), [broken]));
      expect(peak(left)).to.be.below(1);
      expect(peak(between(left, 0.18, 0.2))).to.be.above(0.01);
    });

    it("follows a live input that comes and goes", function () {
      return live(this, async ({ context, tape, recordUntil }) => {
        const effect = create().connect(tape);
        const source = new Tone.Noise({ volume: -10 }).start();
        await effect.ready;
        for (const isConnected of [true, false, true]) {
          if (isConnected) source.connect(effect);
          else source.disconnect();
          const from = context.currentTime + 0.4;
          const level = peak(between(await recordUntil(from + 0.1), from, from + 0.1, context.sampleRate));
          expect(isConnected ? level > 0.005 : level < 1e-4, `${level}`).to.equal(true);
        }
      });
    });
  });
}

describe("SpectralFilter", () => {
  it("freezes a synth's note in a chain, and lets go of it", async () => {
    const { left } = await render(2, () => {
      const filter = new SpectralFilter();
      new Tone.Synth({ envelope: { sustain: 1, release: 0.01 } })
        .chain(filter, Tone.getDestination())
        .triggerAttackRelease("A4", 0.5, 0);
      filter.freeze.setValueAtTime(1, 0.4).setValueAtTime(0, 1.5);
    });
    expect(levelAt(between(left, 1, 1.4), 440)).to.be.closeTo(levelAt(between(left, 0.2, 0.4), 440), 0.2);
    expect(peak(between(left, 1.7, 2))).to.equal(0);
  });

  /** A filter whose input moves from 400 Hz to 1,200 Hz at 0.5 s. */
  function filterOfTwoNotes(output) {
    const filter = new SpectralFilter().connect(output);
    const source = new Tone.Oscillator({ frequency: 400, volume: -10 }).connect(filter).start(0);
    source.frequency.setValueAtTime(1200, 0.5);
    return filter;
  }
  const expectHighNote = (samples, rate = RATE) =>
    expect(levelAt(samples, 1200, rate) - levelAt(samples, 400, rate)).to.be.above(40);

  const retakes = {
    "set()": (filter) => filter.set({ freeze: 0 }).set({ freeze: 1 }),
    value: (filter) => [0, 1].forEach((value) => (filter.freeze.value = value)),
    "set() and then value": (filter) => (filter.set({ freeze: 0 }).freeze.value = 1),
    "value, three times": (filter) => [0, 0.5, 1].forEach((value) => (filter.freeze.value = value)),
    "setValueAtTime at one time": (filter) => {
      const now = filter.now();
      filter.freeze.setValueAtTime(0, now).setValueAtTime(1, now);
    },
    "setValueAtTime within a millisecond": (filter) => {
      // Between two of the engine's readings, which are 64 samples apart.
      const { sampleRate } = filter.context;
      const time = (64 * Math.ceil((filter.now() * sampleRate) / 64) + 4) / sampleRate;
      filter.freeze.setValueAtTime(0, time).setValueAtTime(1, time + 0.001);
    },
    "capture()": (filter) => filter.capture(),
  };
  for (const [name, retake] of Object.entries(retakes)) {
    it(`takes a new moment by ${name}, offline`, async () => {
      const { left } = await render(1.5, () => {
        const filter = filterOfTwoNotes(Tone.getDestination());
        filter.context.setTimeout(() => filter.set({ freeze: 1 }), 0.3);
        filter.context.setTimeout(() => retake(filter), 0.9);
      });
      expect(levelAt(between(left, 0.7, 0.9), 400) - levelAt(between(left, 0.7, 0.9), 1200)).to.be.above(40);
      expectHighNote(between(left, 1.2, 1.5));
    });

    it(`takes a new moment by ${name}, live @long`, function () {
      return live(this, async ({ context, tape, recordUntil }) => {
        const filter = new SpectralFilter().connect(tape);
        const source = new Tone.Oscillator({ frequency: 400, volume: -10 }).connect(filter).start();
        await filter.ready;
        /** What is heard once a change made now has settled. */
        const settled = async () => {
          const from = context.now() + 0.3;
          return between(await recordUntil(from + 0.15), from, from + 0.15, context.sampleRate);
        };
        await settled();
        filter.set({ freeze: 1 });
        await settled();
        source.frequency.value = 1200;
        expect(levelAt(await settled(), 1200, context.sampleRate)).to.be.below(-50);
        retake(filter);
        expectHighNote(await settled(), context.sampleRate);
      });
    });
  }

  it("keeps its moment when a 0 is cancelled, or a signal is connected", async () => {
    const { left } = await render(1.5, () => {
      const filter = filterOfTwoNotes(Tone.getDestination());
      filter.freeze.setValueAtTime(1, 0.3).setValueAtTime(0, 0.9).cancelScheduledValues(0.9);
      const driven = filterOfTwoNotes(Tone.getDestination());
      new Tone.Signal(0).connect(driven.freeze).setValueAtTime(1, 0.3);
      driven.freeze.setValueAtTime(0, 0.9);
    });
    expect(levelAt(between(left, 1.2, 1.5), 1200)).to.be.below(-60);
  });

  it("is frozen by `capture` if it was not, and otherwise keeps its `freeze`", async () => {
    const { left } = await render(1.5, () => {
      const filter = filterOfTwoNotes(Tone.getDestination()).capture(0.3);
      expect([0.2, 0.3].map((time) => filter.freeze.getValueAtTime(time))).to.eql([0, 1]);
      filter.freeze.setValueAtTime(0, 1);
      const half = new SpectralFilter({ freeze: 0.5 }).capture(0.3);
      expect(half.freeze.getValueAtTime(0.4)).to.equal(0.5);
      expect(() => half.capture(NaN)).to.throw(/time/);
    });
    expect(levelAt(between(left, 0.7, 1), 400) - levelAt(between(left, 0.7, 1), 1200)).to.be.above(40);
    expectHighNote(between(left, 1.2, 1.5));
  });

  it("takes a layout for good, and is later for narrower bands", () =>
    unrendered(() => {
      const filter = new SpectralFilter({ layout: [100, 110, 1000], gains: [1, 0, 1] });
      expect(filter.latency).to.be.within(0.16, 0.22);
      expect(new SpectralFilter(filter.get()).frequencies).to.eql([100, 110, 1000]);
      expect(() => (filter.layout = "erb")).to.throw(/fixed once a SpectralFilter/);
    }));
});

describe("Vocoder", () => {
  it("makes what is connected to `carrier` speak, and is silent around the speech", async () => {
    const { left } = await render(1, () => {
      const vocoder = feed(new Vocoder({ seed: 1 }).toDestination(), [noise(0.4 * RATE)], 0.2);
      new Tone.Oscillator(300, "sawtooth").connect(vocoder.carrier).start(0);
    });
    const spoken = between(left, 0.3, 0.6);
    expect(levelDb(spoken)).to.be.closeTo(levelDb(noise(4410)), 2);
    for (const hz of [300, 2100]) expect(levelAt(spoken, hz)).to.be.above(levelAt(spoken, hz + 150) + 15);
    expect(peak(between(left, 0, 0.2)) + peak(between(left, 0.95, 1))).to.equal(0);
  });

  it("takes note values for its times, and disposes of both inputs", () =>
    unrendered(() => {
      const vocoder = new Vocoder({ release: "8n" });
      expect(vocoder.get().release).to.equal(0.25);
      expect([vocoder.dispose().input.disposed, vocoder.carrier.disposed]).to.eql([true, true]);
    }));
});
