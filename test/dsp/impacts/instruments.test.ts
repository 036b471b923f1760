import { readFileSync, readdirSync } from "node:fs";
import { expect } from "chai";
import fc from "fast-check";
import { ModalModel } from "../../../src/impacts/objects/modal-model.js";
import { createBodies } from "../../../src/impacts/objects/bodies.js";
import { MATERIAL_NAMES } from "../../../src/impacts/protocol.js";
import { CONTACT_ENGINE, RESONATOR_ENGINE, Renderer, impactShatter, impactStrike } from "../../../src/index.js";
import { noteHz } from "../../../src/math/notes.js";
import { INSTRUMENT_RANGES, centsFrom, pitchesOf } from "../../support/instruments.js";
import { bandDb, errorDb, levelDb, peak, powerSpectrum } from "../../support/meters.js";
import { SHARED, describeWithShared } from "../../support/recordings.js";
import { strikeErrorDb } from "../../support/strike-error.js";
import { describeWithTools, readWithFfmpeg } from "../../support/tools.js";
import { NO_BURST, RATE, centroidHz, create, db, measureMode, probe, struck } from "./support.js";

const PRESETS = Object.keys(INSTRUMENT_RANGES);
const spread = (values) => Math.max(...values) - Math.min(...values);
const amplitude = (samples, hz, time = 0.15, seconds = 0.25) => probe(samples, hz, time, seconds).amplitude;

describe("a string", () => {
  const pluck = (settings, seconds = 0.3) =>
    struck({ material: "metal", body: "string", frequency: 220, hardness: 1, ...settings }, NO_BURST, seconds);
  /** The stiff string's law, with the B of a string at 220 Hz. */
  const harmonicHz = (n, B = 2.535e-5) => 220 * n * Math.sqrt((1 + B * n * n) / (1 + B));

  it("has harmonics that stiffness sharpens, up to 20 kHz", () => {
    const samples = pluck({ position: 0.13 });
    for (const n of [11, 20, 42, 81]) {
      expect(measureMode(samples, harmonicHz(n), 0.1, 0.2, 0.1).cents, `${n}`).to.be.closeTo(0, 0.1);
      expect(amplitude(samples, harmonicHz(n)), `${n}`).to.be.above(30 * amplitude(samples, harmonicHz(n + 0.5)));
    }
    expect(harmonicHz(81)).to.be.above(19000);
  });

  it("gives harmonic n an amplitude of sin(nπp) / n when plucked at p", () => {
    for (const position of [0.13, 0.3]) {
      const samples = pluck({ position });
      const law = (n) => Math.abs(Math.sin(n * Math.PI * position)) / n;
      const errors = [1, 2, 4, 5].map((n) => db(amplitude(samples, harmonicHz(n), 0.03, 0.05) / law(n)));
      expect(spread(errors), `${position}`).to.be.below(2.5);
    }
    const middle = pluck({ position: 0.5 });
    expect(db(amplitude(middle, 440) / amplitude(middle, 660))).to.be.below(-20);
  });

  it("has harmonics that beat as they die", () => {
    const samples = pluck({ position: 0.13 }, 4);
    const levels = (n) =>
      Array.from({ length: 38 }, (_, i) => db(amplitude(samples, harmonicHz(n), 0.1 + i / 10, 0.1)));
    const fourth = levels(4);
    expect(Math.max(...fourth.map((level, i) => level - Math.min(...fourth.slice(0, i + 1))))).to.be.above(3);
    // One beat lasts 1 to 2 s, so each of these spans holds a crest.
    const crests = [0, 19].map((from) => Math.max(...fourth.slice(from, from + 19)));
    expect(crests[0] - crests[1]).to.be.within(10, 35);
  });

  it("rings longest in metal, and for a shorter time at higher pitches", () => {
    const fall = (settings) => {
      const samples = pluck(settings, 0.5);
      return levelDb(samples, 0, 0.1 * RATE) - levelDb(samples, 0.4 * RATE);
    };
    const falls = ["metal", "wood", "rubber"].map((material) => fall({ material }));
    expect(falls[1]).to.be.above(2 * falls[0]);
    expect(falls[2]).to.be.above(falls[1]);
    expect(fall({ frequency: 1760 })).to.be.above(2 * falls[0]);
  });

  it("has finite, decaying modes and a safe peak at any pitch, size and position @long", () => {
    const model = new ModalModel(createBodies());
    const logarithmic = (min, max) =>
      fc.integer({ min: 0, max: 1000 }).map((step) => Math.min(max, min * (max / min) ** (step / 1000)));
    const share = fc.integer({ min: 0, max: 20 }).map((step) => step / 20);
    const objects = [
      ...PRESETS.map((preset) => ({ preset })),
      ...MATERIAL_NAMES.map((material) => ({ material, body: "string" })),
    ];
    const settings = {
      frequency: logarithmic(1, 96000),
      size: logarithmic(0.01, 100),
      position: share,
      hardness: share,
    };
    const property = fc.property(fc.constantFrom(...objects), fc.record(settings), (object, played) => {
      const strike = impactStrike({ ...object, ...played });
      model.fill(strike, played.position);
      expect(Math.min(...model.modes.rates.subarray(0, model.modes.count))).to.be.above(0);
      expect(peak(create().send(strike).render(0.02).left)).to.be.below(0.7);
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });
});

describe("instruments", () => {
  const note = (preset, frequency, seconds, settings = {}) =>
    struck({ preset, frequency, ...settings }, { seed: Math.round(frequency) }, seconds);

  function expectBrighterWhenHarder(preset, hz) {
    const [slow, usual, hard] = [{ velocity: 0.3 }, {}, { hardness: 1 }].map((settings) =>
      centroidHz(note(preset, hz, 0.1, settings)),
    );
    expect(usual / slow, `${hz} Hz`).to.be.above(1.01);
    expect(hard, `${hz} Hz`).to.be.above(usual);
  }

  for (const preset of PRESETS) {
    it(`keep ${preset} within 2 cents and 4 dB over its range, and brighter when played harder @long`, () => {
      const levels = pitchesOf(preset).map((hz, index) => {
        const samples = note(preset, hz, 0.6);
        expect(centsFrom(samples, hz, RATE), `${hz} Hz`).to.be.closeTo(0, 2);
        if (index % 4 === 0) expectBrighterWhenHarder(preset, hz);
        return [0.1, 0.4].map((seconds) => levelDb(samples, 0, Math.round(seconds * RATE)));
      });
      for (const span of [0, 1]) expect(spread(levels.map((level) => level[span]))).to.be.below(4);
      for (const [level] of levels) expect(level).to.be.within(-30, -26);
    });
  }

  it("play a chord of ten notes at velocity 1 under full scale, in every key @long", () => {
    for (const preset of PRESETS) {
      const pitches = pitchesOf(preset);
      for (let root = 0; root + 24 < pitches.length; root++) {
        const renderer = create({ seed: root });
        for (const step of [0, 4, 7, 10, 12, 14, 16, 19, 22, 24])
          renderer.send(impactStrike({ preset, frequency: pitches[root + step] }));
        expect(peak(renderer.render(0.2).left), `${preset} ${root}`).to.be.below(1);
      }
    }
  });

  it("have the overtones of their kind", () => {
    const known = {
      kalimba: [6.267, 17.55],
      musicBox: [6.267, 17.55],
      handpan: [2, 3],
      vibraphone: [4, 10],
      xylophone: [3, 6],
      glockenspiel: [2.757, 5.404],
    };
    for (const [preset, ratios] of Object.entries(known)) {
      const samples = note(preset, 300, 0.1, { noise: 0, hardness: 0.7 });
      for (const ratio of ratios)
        expect(db(amplitude(samples, 300 * ratio, 0.03, 0.05) / amplitude(samples, 300, 0.03, 0.05))).to.be.above(-30);
    }
  });

  it("keep their soundbox where it is as the note moves, and move it with size", () => {
    for (const [preset, boxHz] of [
      ["guitar", 100],
      ["guitar", 200],
      ["handpan", 85],
    ]) {
      for (const [frequency, size] of [
        [523, 1],
        [740, 1],
        [740, 1.25],
      ]) {
        const samples = note(preset, frequency, 0.4, { size, noise: 0 });
        expect(measureMode(samples, boxHz / size, 0.12, 0.2, 0.2).cents, preset).to.be.closeTo(0, 10);
        expect(amplitude(samples, boxHz / size, 0.1, 0.2), preset).to.be.above(1e-4);
      }
    }
  });

  it("strengthen the harmonics that meet a resonance of the soundbox", () => {
    const secondOverFirst = (hz) => {
      const samples = note("guitar", hz, 0.6);
      return db(amplitude(samples, 2 * hz, 0.4, 0.3) / amplitude(samples, hz, 0.4, 0.3));
    };
    // The soundbox has resonances at 100 and 250 Hz, and radiates little below the first.
    expect(secondOverFirst(125) - secondOverFirst(150)).to.be.above(2);
    expect(secondOverFirst(62.5) - secondOverFirst(100)).to.be.above(6);
  });

  it("damp the last note of a pitch when it is played again, and no other", () => {
    const fall = (first, second) => {
      const take = (velocity) =>
        create()
          .send(impactStrike({ frequency: 440, ...first }))
          .send(impactStrike({ frequency: 440, ...second, velocity }), 0.05)
          .render(0.3).left;
      return levelDb(take(0), 0.24 * RATE) - levelDb(take(0.001), 0.24 * RATE);
    };
    for (const object of [...PRESETS.map((preset) => ({ preset })), { material: "metal", body: "string" }]) {
      expect(fall(object, object), object.preset).to.be.above(40);
      expect(fall(object, { ...object, frequency: 466 }), object.preset).to.be.closeTo(0, 0.1);
    }
    expect(fall({ preset: "guitar" }, { preset: "harp" })).to.be.closeTo(0, 0.1);
    expect(fall({ material: "metal" }, { material: "metal", body: "string" })).to.be.closeTo(0, 0.1);
  });

  it("differ a little from one note to the next", () => {
    for (const preset of PRESETS) {
      const renderer = create();
      const [first, second] = [0, 1].map(() => renderer.send(impactStrike({ preset })).render(0.3).left);
      const late = (samples) => samples.subarray(0.05 * RATE);
      expect(errorDb(late(second), late(first)), preset).to.be.within(-40, -8);
    }
  });

  it("break into pieces that are not instruments", () => {
    const pieces = impactShatter({ preset: "guitar" }).filter(({ event }) => event.body === "plate");
    expect(pieces).to.have.length.above(30);
    const { event } = pieces[0];
    const play = (strike) => create().send(strike).render(0.05).left;
    expect(errorDb(play(event), play({ ...event, kind: undefined }))).to.equal(-Infinity);
  });

  it("sing at their note when rubbed, as a bowed string or bar does @long", () => {
    for (const preset of ["guitar", "harp", "vibraphone"]) {
      const config = { action: "rub", frequency: 330 };
      const { left } = new Renderer(CONTACT_ENGINE, { preset, config }).send({ type: "start" }).render(2.5);
      const steady = left.subarray(1.5 * RATE);
      expect(centsFrom(steady, 330, RATE), preset).to.be.closeTo(0, 5);
      // Both come from one spectrum, because the swells differ in level.
      const power = powerSpectrum(steady, 8192);
      expect(bandDb(power, RATE, 310, 350) - bandDb(power, RATE, 20, 20000), preset).to.be.above(-3);
    }
  });
});

describe("sympathetic strings", () => {
  /** The level that is left 0.3 s after a soft note of 0.3 s. */
  function ringAfter(hz, options) {
    const length = 0.3 * RATE;
    const tone = (_, i) => 0.01 * Math.sin((Math.PI * i) / length) * Math.sin((2 * Math.PI * hz * i) / RATE);
    const { left } = new Renderer(RESONATOR_ENGINE, options).feed(Float32Array.from({ length }, tone)).render(0.7);
    return levelDb(left, 0.6 * RATE);
  }
  const overSemitoneAbove = (note, options) =>
    ringAfter(noteHz(note), options) - ringAfter(noteHz(note) * 2 ** (1 / 12), options);

  const answered = {
    guitar: "E2 A2 D3 G3 B3 E4 A3 G4",
    nylonGuitar: "E2 D3 G3 B3",
    pluckedBass: "A2 D2 G2 E2",
    harp: "C3 D3 F3 G3 A3 F4 A4 C5",
  };
  for (const [preset, notes] of Object.entries(answered)) {
    it(`of a ${preset} ring on after the notes of its open strings and their harmonics @long`, () => {
      for (const note of notes.split(" ")) expect(overSemitoneAbove(note, { preset }), note).to.be.above(10);
    });
  }

  it("move with the note, which is the lowest of them", () => {
    expect(overSemitoneAbove("C3", { preset: "guitar", config: { frequency: noteHz("D2") } })).to.be.above(20);
    expect(overSemitoneAbove("C#3", { preset: "guitar" })).to.be.below(-20);
  });
});

describeWithShared("instruments beside recordings", () => {
  describeWithTools("by the error in third octaves", () => {
    const presets = {
      guitar: "guitar",
      nylon: "nylonGuitar",
      harp: "harp",
      bass: "pluckedBass",
      xylophone: "xylophone",
    };
    // The files of tines are not named by pitch. These are their strongest peaks, in Hz.
    const tines = {
      kalimba: { "Kalimba-2": 430, "Kalimba-3": 271, kalimba1: 263, kalimba2: 251, kalimba3: 298 },
      musicBox: { "music-box-tone-1": 1970, "music-box-tone-2": 1477 },
    };

    it("lie within 11 dB at the median", () => {
      const notes = readdirSync(`${SHARED}/recordings/instruments`).flatMap((file) => {
        const [kind, name] = file.split(/[_.]/);
        return presets[kind] ? [[`instruments/${file}`, presets[kind], noteHz(name.replace("s", "#"))]] : [];
      });
      for (const [preset, pitches] of Object.entries(tines))
        for (const [name, hz] of Object.entries(pitches)) notes.push([`kinds/tine/berklee_${name}.flac`, preset, hz]);
      const errors = notes.map(([file, preset, frequency]) => {
        const recorded = readWithFfmpeg(readFileSync(`${SHARED}/recordings/${file}`), `-ac 1 -ar ${RATE} `);
        return strikeErrorDb(recorded, struck({ preset, frequency }, {}, 2.1), RATE);
      });
      // In both recordings of a music box, an earlier note is still ringing and the mechanism clatters.
      notes.forEach(([file, preset], i) => expect(errors[i], file).to.be.below(preset === "musicBox" ? 19 : 14));
      expect(errors).to.have.length(34);
      expect(errors.sort((a, b) => a - b)[17]).to.be.below(11);
    });
  });
});
