// Notes against oscillators in double precision.
import { expect } from "chai";
import fc from "fast-check";
import {
  PARTIALS_ENGINE,
  Renderer,
  partialsAttack,
  partialsConfig,
  partialsEdit,
  partialsRelease,
} from "../../../src/index.js";
import { Random } from "../../../src/math/random.js";
import { blackmanHarris } from "../../../src/math/windows.js";
import { bandDb, errorDb, firstSound, levelDb, peak, powerDb, powerSpectrum } from "../../support/meters.js";

const RATE = 44100;
const LATENCY = 192;
const GATE = { attack: 0, release: 0 };

const create = (timbre, options = {}) => new Renderer(PARTIALS_ENGINE, { config: partialsConfig(timbre), ...options });
const sample = (length, at) => Float64Array.from({ length }, (_, n) => at(n));
const sine = (turns) => Math.sin(2 * Math.PI * turns);
const figure = (label, value) => (process.env.FIGURES && console.log(`      ${label}: ${value.toFixed(1)}`), value);

/** A note that has been held from sample 0. */
const hold = (renderer, frequency, seconds) =>
  renderer.send(partialsAttack({ frequency, envelope: GATE })).render(seconds).left;

/** The complex amplitude of a sine at `hz`, whose phase is counted from sample 0. */
function measure(samples, hz, start = 0, end = samples.length, rate = RATE) {
  let [re, im, weight] = [0, 0, 0];
  for (let n = start; n < end; n++) {
    const window = blackmanHarris((n - start) / (end - start));
    re += window * samples[n] * sine((hz * n) / rate);
    im += window * samples[n] * sine((hz * n) / rate + 0.25);
    weight += window / 2;
  }
  return { amplitude: Math.hypot(re, im) / weight, phase: Math.atan2(im, re) };
}

/** The share of the power that lies above `hz`, where a click would put some. */
const splatterDb = (samples, hz) =>
  bandDb(powerSpectrum(samples, 1024, blackmanHarris), RATE, hz, 20000) - levelDb(samples);

for (const monophonic of [true, false]) {
  describe(`partials engine, ${monophonic ? "monophonic" : "polyphonic"}`, () => {
    it("plays steady partials to 100 dB", () => {
      const random = new Random(3);
      const list = (min, max) => Array.from({ length: 41 }, () => random.between(min, max));
      const [partials, ratios, phases] = [list(-0.02, 0.02), list(0.1, 90), list(-7, 7)];
      const exact = sample(RATE, (n) =>
        ratios.reduce(
          (sum, ratio, i) => sum + 0.5 * partials[i] * sine((220 * ratio * n) / RATE + phases[i] / (2 * Math.PI)),
          0,
        ),
      );
      const played = hold(create({ partials, ratios, phases, monophonic }), 220, 1);
      expect(figure("steady", -errorDb(played, exact))).to.be.above(100);
    });

    it("follows a sweep and a vibrato of its frequency, 20 dB better with chirps than without", () => {
      // Each starts after the note, so that the signal's latency meets no change.
      const paths = {
        sweep: (t) => 500 + 20000 * Math.max(0, t - 0.01),
        vibrato: (t) => 8000 * (1 + 0.06 * sine(7 * Math.max(0, t - 0.01))),
      };
      for (const [name, path] of Object.entries(paths)) {
        const length = 0.9 * RATE;
        let turns = 0;
        const exact = sample(length, (n) => {
          const value = 0.5 * sine(turns);
          turns += path((n + 0.5 - LATENCY) / RATE) / RATE;
          return value;
        });
        const drive = Float32Array.from({ length }, (_, n) => path(n / RATE));
        const [chirped, constant] = [true, false].map((chirps) => {
          const played = hold(create({ partials: [1], chirps, monophonic }).drive("frequency", drive), undefined, 0.9);
          // Where the path turns its corner within a control block, a constant phase is lost.
          const quadrature = hold(
            create({ partials: [1], phases: [Math.PI / 2], chirps, monophonic }).drive("frequency", drive),
            undefined,
            0.9,
          );
          const lost = Math.atan2(
            ...[quadrature, played].map((part) => part.reduce((sum, value, n) => sum + value * exact[n], 0)),
          );
          const aligned = played.map((value, n) => value * Math.cos(lost) + quadrature[n] * Math.sin(lost));
          return figure(`${name}, chirps ${chirps}`, -errorDb(aligned.subarray(1000), exact.subarray(1000)));
        });
        expect(chirped, name).to.be.above(50);
        expect(chirped - constant, name).to.be.above(20);
      }
    });

    it("starts and ends a note on its sample, wherever that falls in a frame", () => {
      for (const start of [0, 1, 63, 64, 65, 127, 128, 300]) {
        const end = 1000 + 3 * start;
        const { left, right } = create({ partials: [0.5, 0.25], phases: [1, 2], monophonic })
          .send(partialsAttack({ frequency: 700, velocity: 0.5, envelope: GATE }), start / RATE)
          .send(partialsRelease({ envelope: GATE }), end / RATE)
          .render(0.06);
        const exact = sample(left.length, (n) => {
          const angle = (2 * Math.PI * 700 * (n - start)) / RATE;
          return n < start || n >= end ? 0 : 0.125 * Math.sin(angle + 1) + 0.0625 * Math.sin(2 * angle + 2);
        });
        expect(firstSound(left)).to.equal(start);
        expect(errorDb(left, exact), `from ${start}`).to.be.below(-95);
        expect(peak(left, end + 256)).to.equal(0);
        expect(right).to.eql(left);
      }
    });

    it("makes no click when partials are edited, added, dropped, retuned or rephased in mid-note", () => {
      const edits = [
        { partials: [0, 1] },
        { partials: [0.2, 0.2, 0.3, 0.3] },
        { partials: [0.5] },
        { partials: [0.5, 0.5], ratios: [1.5, 3.7] },
        { partials: [0.5, 0.5], phases: [3, -3] },
        { partialCount: 200, partials: Array.from({ length: 200 }, (_, i) => (i < 3 ? 0.3 : 0)) },
      ];
      for (const edit of edits) {
        const renderer = create({ partials: [0.5, 0.5], monophonic }).send(partialsEdit(edit), 0.1003);
        const played = hold(renderer, 220, 0.4);
        expect(figure("splatter", splatterDb(played.subarray(3000, 8000), 2000)), JSON.stringify(edit)).to.be.below(
          -70,
        );
        (edit.ratios ?? [1, 2, 3]).forEach((ratio, i) =>
          expect(measure(played, 220 * ratio, 8000).amplitude).to.be.closeTo(0.5 * (edit.partials[i] ?? 0), 1e-4),
        );
      }
    });
  });
}

describe("partials engine", () => {
  it("plays 64 voices, each with its own envelope", () => {
    const renderer = create({ partials: [1] });
    const notes = Array.from({ length: 64 }, (_, i) => ({
      frequency: 100 * 1.07 ** i,
      start: 37 * i,
      end: 9000 + 53 * i,
      velocity: 0.2 + i / 80,
      envelope: { attack: (100 + 60 * i) / RATE, release: (8000 - 120 * i) / RATE, releaseCurve: "linear" },
    }));
    for (const { start, end, ...note } of notes)
      renderer.send(partialsAttack(note), start / RATE).send(partialsRelease(note), end / RATE);
    const exact = sample(0.4 * RATE, (n) =>
      notes.reduce((sum, { frequency, start, end, velocity, envelope }) => {
        const rise = Math.min(1, Math.max(0, (n + 1 - start) / (envelope.attack * RATE)));
        const fall = Math.min(1, Math.max(0, 1 - (n + 1 - end) / (envelope.release * RATE)));
        return sum + 0.5 * velocity * rise * fall * sine((frequency * (n - start)) / RATE);
      }, 0),
    );
    expect(figure("64 voices", -errorDb(renderer.render(0.4).left, exact))).to.be.above(75);
  });

  it("lets the oldest released note give way, or else the oldest, without a click", () => {
    const renderer = create({ partials: [1], maxPolyphony: 3 });
    const envelope = { attack: 0.02, release: 100 };
    [300, 500, 700].forEach((frequency) => renderer.send(partialsAttack({ frequency, envelope })));
    renderer.send(partialsRelease({ frequency: 505, envelope }), 0.05);
    renderer
      .send(partialsAttack({ frequency: 900, envelope }), 0.1)
      .send(partialsAttack({ frequency: 1100, envelope }), 0.3);
    const { left } = renderer.render(0.5);
    const sounding = (from) =>
      [300, 500, 700, 900, 1100].filter((hz) => measure(left, hz, from * RATE, (from + 0.1) * RATE).amplitude > 0.01);
    expect(sounding(0.2)).to.eql([300, 700, 900]);
    expect(sounding(0.4)).to.eql([700, 900, 1100]);
    expect(splatterDb(left.subarray(2000), 4000)).to.be.below(-70);
  });

  it("changes a monophonic note on its sample with an unbroken phase, or glides", () => {
    for (const portamento of [0, 0.1]) {
      const renderer = create({ partials: [1], monophonic: true }).send(
        partialsAttack({ frequency: 400, envelope: GATE }),
      );
      const { left } = renderer
        .send(partialsAttack({ frequency: 800, envelope: GATE, portamento }), 1000 / RATE)
        .render(0.2);
      let turns = 0;
      const exact = sample(left.length, (n) => {
        const value = 0.5 * sine(turns);
        turns += (400 * 2 ** (n < 1000 ? 0 : Math.min(1, (n + 0.5 - 1000) / (portamento * RATE)))) / RATE;
        return value;
      });
      expect(errorDb(left, exact)).to.be.below(portamento > 0 ? -50 : -95);
    }
  });

  it("keeps a narrow formant where it is under transposition and vibrato", () => {
    const shapes = [{ formants: [{ frequency: 3000, bandwidth: 20, gain: 0 }] }];
    const gainAt = (hz) => (3000 * 20) / Math.hypot(3000 ** 2 - hz ** 2, hz * 20);
    for (const note of [100, 151, 299]) {
      const played = hold(create({ partials: Array(40).fill(0.025) }, { shapes }), note, 0.2);
      for (const harmonic of [-1, 0, 1].map((offset) => Math.round(3000 / note) + offset))
        expect(measure(played, harmonic * note).amplitude / (0.0125 * gainAt(harmonic * note))).to.be.closeTo(1, 1e-3);
    }
    const path = (n) => 3000 + 30 * sine((2 * n) / RATE);
    const drive = Float32Array.from({ length: RATE / 2 }, (_, n) => path(n));
    const played = hold(create({ partials: [1] }, { shapes }).drive("frequency", drive), undefined, 0.5);
    for (let n = 1000; n < 20000; n += 1000)
      expect(peak(played, n - 15, n + 15)).to.be.closeTo(0.5 * gainAt(path(n - LATENCY)), 0.015);
  });

  it("plays keyframes from the start of each note", () => {
    const keyframes = [0.1, 0.3].map((time, i) => ({ time, shape: { points: [[1000, -20 * i]] } }));
    const renderer = create({ partials: [1], keyframes }).send(
      partialsAttack({ frequency: 5000, envelope: GATE }),
      0.1,
    );
    const played = hold(renderer, 2000, 0.6);
    const levelAt = (hz, time) => 2 * powerDb(2 * measure(played, hz, time * RATE - 147, time * RATE + 147).amplitude);
    for (const [time, first, second] of [
      [0.2, -10, 0],
      [0.3, -20, -10],
      [0.5, -20, -20],
    ]) {
      expect(levelAt(2000, time)).to.be.closeTo(first, 0.2);
      expect(levelAt(5000, time)).to.be.closeTo(second, 0.2);
    }
  });

  it("places partials by inharmonicity, deviation and phase envelope", () => {
    const timbre = {
      partials: Array(5).fill(0.2),
      deviation: [
        [2, 0],
        [4, 100],
      ],
      phaseEnvelope: [
        [1, 0],
        [5, 2],
      ],
    };
    const played = hold(create(timbre, { signals: { inharmonicity: 0.01 } }), 500, 0.5);
    [0, 0, 50, 100, 100].forEach((cents, i) => {
      const n = (i + 1) * 2 ** (cents / 1200);
      const { amplitude, phase } = measure(played, 500 * n * Math.sqrt((1 + 0.01 * n * n) / 1.01));
      expect(amplitude).to.be.closeTo(0.1, 1e-4);
      expect(phase).to.be.closeTo(i / 2, 1e-3);
    });
  });

  it("keeps its phase while inharmonicity moves", () => {
    const stiffness = Float32Array.from(
      { length: RATE / 2 },
      (_, n) => 0.005 - 0.005 * Math.cos((8 * Math.PI * n) / RATE),
    );
    const played = hold(create({ partials: [1], ratios: [10] }).drive("inharmonicity", stiffness), 200, 0.5);
    for (let n = 500; n < 21000; n += 500) expect(peak(played, n, n + 40)).to.be.closeTo(0.5, 0.01);
    expect(splatterDb(played, 4000)).to.be.below(-70);
  });

  it("brings partials back from above Nyquist in phase, and never aliases", () => {
    const renderer = create({ partials: [0.5, 0.5], ratios: [1, 3] }, { signals: { frequency: 10000 } });
    const played = hold(renderer.setSignal("frequency", 1000, 0.1), undefined, 0.3);
    expect(levelDb(played, 0, 4410)).to.be.closeTo(powerDb(0.25 ** 2 / 2), 0.01);
    const [first, third] = [1000, 3000].map((hz) => measure(played, hz, 6000).phase);
    expect(Math.cos(third - 3 * first)).to.be.closeTo(1, 1e-6);
  });

  it("gives noise its own spectrum, the note's envelope, and one density at every rate", () => {
    for (const sampleRate of [16000, 44100, 96000]) {
      const renderer = create({ partials: [0] }, { sampleRate, signals: { noise: 1 }, shapes: ["brown"] });
      renderer.setShapes(
        [
          {
            points: [
              [2000, 0],
              [3000, -12],
            ],
          },
        ],
        0,
        0,
        "noiseSpectrum",
      );
      const { left } = renderer
        .send(partialsAttack(), 0.01)
        .send(partialsRelease({ envelope: GATE }), 2)
        .render(2.1);
      expect(firstSound(left)).to.equal(sampleRate / 100);
      expect(peak(left, 2 * sampleRate)).to.be.below(1e-5);
      const power = powerSpectrum(left.subarray(0, 2 * sampleRate));
      expect(bandDb(power, sampleRate, 500, 1500)).to.be.closeTo(-31, 0.4);
      expect(bandDb(power, sampleRate, 4000, 5000)).to.be.closeTo(-43, 0.4);
    }
  });

  it("spreads a partial as wide as `spread` says", () => {
    for (const spread of [20, 80]) {
      const played = hold(create({ partials: [1] }, { signals: { bandwidth: 1, spread } }), 3000, 20);
      const power = powerSpectrum(played, 16384);
      const density = (hz) => bandDb(power, RATE, hz - spread / 8, hz + spread / 8);
      expect((density(3000 - spread / 2) + density(3000 + spread / 2)) / 2 - density(3000)).to.be.closeTo(-3, 1);
      expect(levelDb(played)).to.be.closeTo(powerDb(0.125), 0.5);
    }
  });

  it("holds every note at one power with evenLoudness", () => {
    for (const note of [55, 330, 1760])
      expect(levelDb(hold(create({ evenLoudness: true }, { shapes: ["i"] }), note, 0.4))).to.be.closeTo(-20, 0.1);
  });

  it("does not clip, whatever the partials", () => {
    const flat = Array(16384).fill(5);
    for (const phases of [flat.map(() => Math.PI / 2), "random"])
      expect(peak(hold(create({ partials: flat, phases }), 1.2, 0.3))).to.be.within(0.2, 0.5001);
  });

  it("is in tune after ten hours of one note", () => {
    const renderer = create({ partials: [1], ratios: [22.7], monophonic: true }).send(
      partialsAttack({ frequency: 440, envelope: GATE }),
    );
    renderer.render(0.01);
    const { earlier, later } = renderer.runner.engine.voices[0].unison[0].pitch;
    for (const frame of [earlier, later]) frame.turns += 440 * 36000;
    const exact = sample(RATE, (n) => 0.5 * sine((440 * 22.7 * (n + 441)) / RATE));
    expect(errorDb(renderer.render(1).left, exact)).to.be.below(-80);
  });

  it("refuses bad partials by name", () => {
    expect(() => partialsConfig({ partials: [1, NaN] })).to.throw(/partials\[1\].*NaN/);
    expect(() => partialsConfig({ partials: [1, 1], ratios: [1, 2, 3] })).to.throw(/ratios.*3.*partials.*2/);
    expect(() => partialsConfig({ partialCount: 3, phases: [0] })).to.throw(/phases.*1.*partialCount.*3/);
    expect(() => partialsConfig({ partialCount: 16385 })).to.throw(/partialCount.*16384.*16385/);
    expect(() => partialsConfig({ partials: new Float32Array(1e7) })).to.throw(/partials.*16384.*10000000/);
    expect(() => partialsConfig({ ratios: [-1] })).to.throw(/ratios\[0\].*-1/);
    expect(() => partialsConfig({ deviation: [[1, NaN]] })).to.throw(/deviation\[0\]\[1\].*NaN/);
    expect(() => partialsConfig({ keyframes: [{ time: -1, shape: "a" }] })).to.throw(/keyframes\[0\].time.*-1/);
    expect(() => partialsAttack({ velocity: 2 })).to.throw(/velocity.*0 to 1.*2/);
  });

  describe("under any sequence of calls", () => {
    const number = (min, max) =>
      fc.oneof(
        fc.constantFrom(min, max),
        fc.integer({ min: 0, max: 1000 }).map((i) => min + (max - min) * (i / 1000) ** 3),
      );
    const envelope = fc.record({
      attack: number(0, 0.02),
      decay: number(0, 0.02),
      sustain: number(0, 1),
      release: number(0, 0.02),
    });
    const timbre = fc
      .array(number(0, 300), { minLength: 1, maxLength: 150 })
      .map((ratios) => ({ ratios, phases: "random" }));
    const send = (event) => (renderer, time) => renderer.send(event, time);
    const call = fc.oneof(
      fc
        .record({ frequency: fc.option(number(0, 96000), { nil: undefined }), envelope, portamento: number(0, 0.05) })
        .map(partialsAttack)
        .map(send),
      fc.record({ envelope }).map(partialsRelease).map(send),
      timbre.map((options) => send(partialsEdit(options))),
      ...Object.entries(PARTIALS_ENGINE.info.signals).map(([name, { min, max }]) =>
        number(min, name === "noise" ? 1 : max).map(
          (value) => (renderer, time) => renderer.setSignal(name, value, time),
        ),
      ),
    );
    const session = fc.record({
      sampleRate: fc.constantFrom(8000, 22050, 44100, 192000),
      monophonic: fc.boolean(),
      unison: fc.constantFrom(1, 1, 3),
      timbre,
      calls: fc.array(fc.tuple(call, fc.integer({ min: 0, max: 3000 })), { minLength: 8, maxLength: 30 }),
    });

    function perform({ sampleRate, monophonic, unison, timbre, calls }, block, simd = true) {
      const renderer = create({ ...timbre, monophonic, unison, maxPolyphony: 3 }, { sampleRate, simd }).send(
        partialsAttack(),
      );
      for (const [make, frame] of calls) make(renderer, frame / sampleRate);
      renderer.send(partialsRelease({ envelope: GATE }), 3001 / sampleRate);
      const [left, right] = [0, 1].map(() => new Float32Array(7500));
      for (let at = 0; at < left.length; at += block)
        renderer.fill(left.subarray(at, at + block), right.subarray(at, at + block));
      return left;
    }

    it("stays bounded, ends, and sounds the same in blocks of any size and from both kinds of kernel", () => {
      fc.assert(
        fc.property(session, fc.constantFrom(64, 192, 256, 37), (played, block) => {
          const samples = perform(played, 128);
          expect(peak(samples)).to.be.below(6);
          expect(peak(samples, 7300)).to.equal(0);
          expect(perform(played, block).every((value, n) => value === samples[n])).to.equal(true);
          expect(peak(perform(played, 128, false).map((value, n) => value - samples[n]))).to.be.below(1e-3);
        }),
        { seed: 4, numRuns: Number(process.env.RUNS ?? 60) },
      );
    });
  });
});
