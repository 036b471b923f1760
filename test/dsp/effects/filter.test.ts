import { expect } from "chai";
import fc from "fast-check";
import { FILTER_ENGINE, Renderer, VOCODER_ENGINE, layoutCentres } from "../../../src/index.js";
import { Random } from "../../../src/math/random.js";
import {
  bandDb,
  correlation,
  errorDb,
  kurtosis,
  levelDb,
  octaveBands,
  peak,
  powerSpectrum,
  repetition,
} from "../../support/meters.js";
import { describeWithShared, readRecording } from "../../support/recordings.js";
import { db, measureMode, probe } from "../impacts/support.js";
import { RATE, between, buzz, noise, sine, sound, through } from "./support.js";

const create = (options = {}) => new Renderer(FILTER_ENGINE, options);

/** The gain in dB at any frequency, from the response to an impulse. */
function responseOf(options) {
  const renderer = create(options);
  const { left } = renderer.feed(Float32Array.of(1)).render(2 * renderer.latency);
  return (hz) => {
    const sum = (part) =>
      left.reduce((total, sample, i) => total + sample * part((2 * Math.PI * hz * i) / renderer.sampleRate), 0);
    return db(Math.hypot(sum(Math.cos), sum(Math.sin)));
  };
}

describe("the spectral filter", () => {
  it("returns its input, at most 50 ms late, at any rate and any wet", () => {
    for (const sampleRate of [8000, 11025, 22050, 32000, 44100, 48000, 96000, 192000]) {
      const input = { left: noise(0.2, 1, sampleRate), right: noise(0.2, 2, sampleRate) };
      // A gain a hair from 1 takes the transforms, which exactly 1 goes round.
      for (const [gains, wet] of [
        [1, 1],
        [1 + 2e-7, 1],
        [1 + 2e-7, 0.3],
        [0, 0],
      ]) {
        const renderer = create({ sampleRate, gains, signals: { wet } });
        const output = through(renderer, input);
        expect(renderer.latency).to.be.at.most(0.05);
        for (const side of ["left", "right"])
          expect(errorDb(output[side], input[side]), `${sampleRate} Hz`).to.be.below(-110);
      }
    }
  });

  it("has each band's gain at its centre within 0.5 dB, however they jump about", () => {
    for (const [layout, sampleRate] of [
      ["erb", 44100],
      ["erb", 48000],
      ["uniform", 44100],
      [[100, 110, 120, 1000], 16000],
    ]) {
      const random = new Random(1);
      const gains = Array.from(layoutCentres(layout), () => 4 ** random.between(-1, 1) / 2);
      const gainAt = responseOf({ layout, sampleRate, gains });
      layoutCentres(layout).forEach((hz, band) => expect(gainAt(hz), `${hz} Hz`).to.be.closeTo(db(gains[band]), 0.5));
    }
  });

  it("follows the spectrum within 0.5 dB", () => {
    const tilted = responseOf({ signals: { "spectrum.tilt": -6 } });
    for (const hz of [60, 100, 440, 5000, 18000]) expect(tilted(hz)).to.be.closeTo(-6 * Math.log2(hz / 1000), 0.5);
    const peak = { "spectrum.peak0.frequency": 800, "spectrum.peak0.bandwidth": 100, "spectrum.peak0.gain": 18 };
    const peaked = responseOf({ signals: peak });
    for (const hz of [200, 700, 750, 800, 830, 2000])
      expect(peaked(hz)).to.be.closeTo(18 / (1 + ((hz * hz - 800 ** 2) / (100 * hz)) ** 2), 0.5);
  });

  it("is 60 dB down in the middle of any octave of bands at 0, from 180 Hz up, and 50 dB below that", () => {
    for (const low of [63, 100, 125, 140, 160, 180, 200, 225, 250, 300, 500, 1000, 4000, 10000])
      expect(
        responseOf({ gains: (hz) => (hz >= low && hz <= 2 * low ? 0 : 1) })(low * Math.SQRT2),
        `${low} Hz`,
      ).to.be.below(low < 180 ? -50 : -60);
  });

  it("makes no click and no echo while its gains jump", () => {
    const jumping = () => {
      const renderer = create();
      const random = new Random(2);
      for (let time = 0; time < 1; time += 0.017) renderer.setGains(() => random.uniform(), time);
      return renderer;
    };
    const power = powerSpectrum(
      between(
        through(
          jumping(),
          sound(1, (time) => sine(1000, time)),
        ).left,
        0.1,
        0.9,
      ),
    );
    expect(bandDb(power, RATE, 2000, 20000) - bandDb(power, RATE, 900, 1100)).to.be.below(-70);
    const { left } = through(
      jumping(),
      sound(1, (time) => Number(time === 0.5)),
    );
    expect(Math.max(peak(between(left, 0, 0.462)), peak(between(left, 0.538, 1)))).to.be.below(1e-6);
  });
});

describe("freezing", () => {
  const frozen = (input, seconds, options = {}, at = 0.5) =>
    through(create(options).setSignal("freeze", 1, at), input, seconds);
  const thirds = (samples, low = 200, perOctave = 3) => {
    const power = powerSpectrum(samples);
    return octaveBands(low, 12000, perOctave).map(({ low, high }) => bandDb(power, RATE, low, high));
  };

  it("holds partials in tune and level for a minute, with no ripple, in any phase between the sides", () => {
    const partials = [
      [55.3, 0.2],
      [110, 0.1],
      [443.7, 0.2],
      [497, 0.05],
      [9001, 0.01],
    ];
    const hiss = noise(0.6);
    const side = (turns) =>
      sound(0.6, (time) => partials.reduce((sum, [hz, gain]) => sum + gain * sine(hz, time, turns), 0));
    const input = { left: side(0).map((sample, i) => sample + hiss[i] / 30), right: side(0.25) };
    const { left, right } = frozen(input, 60);
    for (const [hz, gain] of partials) {
      expect(measureMode(left, hz, 30, 31, 0.5).cents, `${hz} Hz`).to.be.closeTo(0, 1);
      for (const time of [1, 1.011, 1.023, 1.035, 59])
        expect(db(probe(left, hz, time, 0.15).amplitude / gain), `${hz} Hz`).to.be.closeTo(0, 0.3);
      const lead = probe(right, hz, 2, 0.5).phase - probe(left, hz, 2, 0.5).phase;
      expect(Math.sin(lead)).to.be.above(0.9);
    }
  });

  it("carries a tone on through the fade, in phase", () => {
    for (const sampleRate of [8000, 44100, 192000]) {
      const input = sound(1, (time) => 0.5 * sine(441.3, time), sampleRate);
      expect(errorDb(frozen(input, 1, { sampleRate }).left, input), `${sampleRate} Hz`).to.be.below(-35);
    }
  });

  it("holds noise as fresh noise of the same colour, level and width, with no loop", () => {
    const [a, b] = [noise(0.6, 1), noise(0.6, 2)];
    const input = { left: a, right: a.map((sample, i) => 0.3 * sample + 0.4 * b[i]) };
    const { left, right } = frozen(input, 60);
    for (let second = 1; second < 60; second++)
      expect(levelDb(between(left, second, second + 1))).to.be.closeTo(-20, 0.5);
    const held = between(left, 1, 21);
    expect(levelDb(between(right, 1, 21))).to.be.closeTo(-26, 0.5);
    expect(correlation(held, between(right, 1, 21))).to.be.closeTo(0.6, 0.05);
    expect(kurtosis(held)).to.be.closeTo(3, 0.1);
    expect(repetition(held, 0, RATE / 2)).to.be.below(0.06);
    const heard = thirds(between(a, 0.31, 0.5), 500);
    thirds(held, 500).forEach((level, band) => expect(level).to.be.closeTo(heard[band], 2));
    const power = held.map((sample) => sample * sample);
    for (const hz of [RATE / 2048, RATE / 1024]) expect(probe(power, hz, 10, 19).amplitude / 0.01).to.be.below(0.02);
  });

  it("finds no whistle in noise", () => {
    for (const seed of [1, 2, 3, 4]) {
      const power = powerSpectrum(between(frozen(noise(0.6, seed), 9).left, 1, 9), 16384).subarray(100, 8000);
      expect(Math.max(...power) / power.slice().sort()[4000], `seed ${seed}`).to.be.below(6);
    }
  });

  it("keeps its level half-way, lets go, takes a new moment each time, and is still shaped by the bands", () => {
    const input = sound(3, (time) => 0.3 * sine(time < 1 ? 400 : 1200, time));
    const renderer = create().setSignal("freeze", 0.5, 0.5).setSignal("freeze", 1, 0.9);
    renderer.setSignal("freeze", 0, 1.5).setSignal("freeze", 1, 1.503).setGains(0.5, 3.5).setSignal("freeze", 0, 4);
    const { left } = through(renderer, input, 4.5);
    const both = (time) => [400, 1200].map((hz) => +probe(left, hz, time).amplitude.toFixed(2));
    expect([0.7, 1.3, 3.3, 3.8].map(both)).to.eql([
      [0.3, 0],
      [0.3, 0],
      [0, 0.3],
      [0, 0.15],
    ]);
    expect(peak(between(left, 4.2, 4.5))).to.equal(0);
  });

  it("holds silence as silence, and keeps every harmonic of a low chord", () => {
    expect(
      peak(
        frozen(
          sound(1, (time) => (time > 0.6 ? 0.5 : 0)),
          1,
        ).left,
      ),
    ).to.equal(0);
    const chord = buzz([110, 165], 0.6);
    const { left } = frozen(chord, 3);
    for (const hz of [110, 165, 220, 495, 1210, 4070])
      expect(db(probe(left, hz, 2, 1.5).amplitude / probe(chord, hz, 0.3, 0.5).amplitude), `${hz} Hz`).to.be.closeTo(
        0,
        1,
      );
  });

  it("holds a voice with a wide vibrato as harmonics, near its mean pitch @long", () => {
    for (const [sampleRate, hz, at] of [
      [44100, 140, 0.5],
      [48000, 330, 0.55],
      [16000, 220, 0.6],
    ]) {
      // It swings by 70 cents either way, six times a second.
      const turns = (time) => hz * (time + (0.04 * sine(6, time)) / (12 * Math.PI));
      const numbers = Array.from({ length: 12 }, (_, i) => i + 1);
      const voiceAt = (time) =>
        numbers.reduce((sum, number) => sum + 0.03 * sine(number, turns(time), number ** 2 / 7), 0);
      const held = between(frozen(sound(1, voiceAt, sampleRate), 2, { sampleRate }, at).left, 1, 2, sampleRate);
      const power = powerSpectrum(held, 8192);
      const binHz = sampleRate / 8192;
      const top = power.subarray(0, (12.5 * hz) / binHz);
      const last = top.lastIndexOf(peak(top, Math.round((11.5 * hz) / binHz)));
      const pitch = (last * binHz) / 12;
      expect(1200 * Math.log2(pitch / hz), `${hz} Hz`).to.be.closeTo(0, 45);
      for (const number of numbers) {
        const around = (middle) => bandDb(power, sampleRate, (middle - 0.15) * pitch, (middle + 0.15) * pitch);
        expect(around(number) - around(number - 0.5), `harmonic ${number} of ${hz} Hz`).to.be.above(10);
      }
    }
  });

  describeWithShared("recordings", () => {
    it("keep the harmonics of voiced speech", () => {
      const { samples } = readRecording("textures/speech_female_voiced_and_unvoiced");
      // The first difference weighs the upper harmonics, which a single sine would lack.
      const periodicity = (signal) => {
        const treble = signal.map((sample, i) => sample - (signal[i - 1] ?? sample));
        const at = (_, i) => correlation(treble.subarray(0, -90 - i), treble.subarray(90 + i));
        return Math.max(...Array.from({ length: 300 }, at));
      };
      const times = Array.from({ length: 36 }, (_, i) => 0.3 + i / 10);
      const voiced = times.filter((time) => periodicity(between(samples, time - 0.045, time)) > 0.75);
      expect(voiced).to.have.length.above(6);
      for (const time of voiced) {
        const held = between(frozen(samples, time + 0.4, {}, time).left, time + 0.3, time + 0.4);
        expect(periodicity(held), `${time} s`).to.be.above(0.6);
      }
    });

    it("keep their level, and their spectrum", () => {
      for (const name of [
        "notes/flute_A4",
        "notes/violin_B3_no_vibrato",
        "notes/voice_soprano_E4_vibrato",
        "textures/rain_heavy",
      ]) {
        const { samples } = readRecording(name);
        const moment = between(samples, 0.64, 0.78);
        const held = between(frozen(samples, 10, {}, 0.8).left, 2, 10);
        expect(levelDb(held), name).to.be.closeTo(levelDb(moment), 1);
        // Vibrato carries a harmonic across the edges of third octaves, and a frozen one stays on one side.
        const perOctave = name.includes("soprano") ? 1 : 3;
        const heard = thirds(moment, 200, perOctave);
        thirds(held, 200, perOctave).forEach((level, band) => {
          if (heard[band] > Math.max(...heard) - 20) expect(level, `${name} ${band}`).to.be.closeTo(heard[band], 3);
        });
      }
    });
  });
});

describe("the effects", () => {
  const cases = [
    [FILTER_ENGINE, { freeze: [0, 1, 0.5], wet: [0, 1] }],
    [VOCODER_ENGINE, { noise: [0, 4], attack: [0, 10], release: [0, 0.01], formant: [-2400, 2400], wet: [0, 1] }],
  ];
  for (const [engine, signals] of cases) {
    const start = (options) => {
      const renderer = new Renderer(engine, { signals: { "spectrum.tilt": -1 }, ...options });
      return engine === VOCODER_ENGINE ? renderer.feed(buzz([200], 0.5), 1) : renderer.setSignal("freeze", 0.5, 0.25);
    };
    const input = { left: noise(0.5, 1), right: noise(0.5, 2) };

    it(`${engine.info.name}: is the same without SIMD, and in any blocks`, () => {
      const whole = start({}).feed(input).render(0.5).right;
      expect(errorDb(start({ simd: false }).feed(input).render(0.5).right, whole)).to.be.below(-60);
      const pieces = start({}).feed(input);
      expect(Float32Array.from(Array.from({ length: 225 }, () => [...pieces.render(98 / RATE).right]).flat())).to.eql(
        whole,
      );
    });

    it(`${engine.info.name}: stays finite through any input and signals, falls silent, and then is as new`, () => {
      const stretch = fc.tuple(fc.constantFrom(0, 1e-30, 1, 3e38, NaN, Infinity), fc.integer({ min: 1, max: 3000 }));
      const change = fc.constantFrom(
        ...Object.entries(signals).flatMap(([name, values]) => values.map((value) => [name, value])),
      );
      const steps = fc.array(fc.tuple(stretch, change), { maxLength: 12 });
      fc.assert(
        fc.property(steps, fc.constantFrom(8000, 44100), (list, sampleRate) => {
          const renderer = new Renderer(engine, { sampleRate });
          for (const [[gain, length], [name, value]] of list) {
            const wild = input.left.slice(0, length).map((sample) => sample * gain);
            for (let port = 0; port < engine.info.audioInputs; port++)
              renderer.feed([wild, input.right.subarray(0, length >> 1)], port);
            expect(peak(renderer.setSignal(name, value).render(length / sampleRate).left)).to.be.below(1e5);
          }
          for (const [name, spec] of Object.entries(engine.info.signals)) renderer.setSignal(name, spec.default);
          renderer.render(0.6);
          expect(peak(renderer.render(0.05).left)).to.equal(0);
          const hiss = noise(0.3, 3, sampleRate);
          expect(levelDb(through(renderer, hiss).left)).to.be.closeTo(-20, 1.5);
        }),
        { seed: 15, numRuns: 60 },
      );
    });
  }
});
