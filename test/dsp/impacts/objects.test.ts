import { expect } from "chai";
import { bounces } from "../../../src/impacts/sequences/bounce.js";
import { drumKit } from "../../../src/impacts/presets/drum-kit.js";
import { impactPresets } from "../../../src/impacts/presets/index.js";
import { BODY_NAMES, MATERIAL_NAMES } from "../../../src/impacts/protocol.js";
import { impactStrike } from "../../../src/index.js";
import { Fourier } from "../../../src/math/fourier.js";
import { hann, sampleWindow } from "../../../src/math/windows.js";
import { bandDb, errorDb, levelDb, octaveBands, peak, powerSpectrum } from "../../support/meters.js";
import { describeWithShared, readRecording } from "../../support/recordings.js";
import {
  NO_BURST,
  RATE,
  centroidHz,
  create,
  db,
  measureMode,
  presetParts,
  probe,
  struck,
  wholeSpectrum,
} from "./support.js";

describe("bodies", () => {
  const ring = (body, position = 0.3, material = "glass", seconds = 0.8) =>
    struck({ material, body, frequency: 200, position, hardness: 1 }, NO_BURST, seconds);
  const strength = (samples, ratio) => probe(samples, 200 * ratio, 0.3, 0.6).amplitude;

  const known = {
    bar: [1, 2.7565, 5.4039, 8.933, 13.3443],
    membrane: [1, 1.5933, 2.1355, 2.2954, 2.6531, 2.9173],
    bell: [1, 2, 2.4, 3, 4],
    bowl: [1, 2.32, 4.25, 6.63, 9.38],
    plate: [1],
    string: [1, 2, 3, 4],
  };
  for (const [material, body] of ["glass", "metal"].flatMap((material) => BODY_NAMES.map((body) => [material, body]))) {
    it(`give a ${material} ${body} its known modes, the lowest on the note`, () => {
      const samples = ring(body, 0.3, material);
      for (const ratio of known[body]) {
        expect(strength(samples, ratio), `ratio ${ratio}`).to.be.above(100 * strength(samples, 0.7));
        const tolerance = ratio === 1 || body === "bar" || body === "membrane" ? 1 : 3;
        expect(measureMode(samples, 200 * ratio, 0.3, 0.4, 0.6).cents, `ratio ${ratio}`).to.be.closeTo(0, tolerance);
      }
    });
  }

  it("have close pairs that beat without reaching silence, even when struck on their node", () => {
    // At 0.3, the bowl's mode at 6.63 times the pitch has a node. Its pair beats 1.5 times a second.
    const samples = ring("bowl", 0.3, "metal", 1);
    const levels = Array.from({ length: 67 }, (_, i) => db(probe(samples, 1326, 0.1 + i / 100, 0.2).amplitude));
    expect(Math.max(...levels) - Math.min(...levels)).to.be.within(3, 15);
  });

  it("have nodes where theory puts them", () => {
    const balance = (body, position, ratio, other) => {
      const samples = ring(body, position);
      return db(strength(samples, ratio) / strength(samples, other));
    };
    expect(balance("bar", 0.5, 2.7565, 1)).to.be.below(-20);
    expect(balance("bar", 0.224, 1, 2.7565)).to.be.below(-20);
    expect(balance("bar", 0, 2.7565, 1)).to.be.closeTo(0, 2);
    expect(balance("membrane", 0.5, 1.5933, 1)).to.be.below(-20);
    expect(balance("membrane", 0.25, 1.5933, 1)).to.be.above(0);
  });

  it("all change with position, as custom modes do", () => {
    const modes = [1, 2, 3].map((n) => ({ frequency: 300 * n, gain: 0.3, decay: 1 }));
    for (const object of [...BODY_NAMES.map((body) => ({ body })), { modes }]) {
      const [a, b] = [0.15, 0.4].map((position) => struck({ ...object, position }, NO_BURST, 0.1));
      expect(errorDb(a, b)).to.be.above(-10);
    }
  });
});

describe("materials", () => {
  /** Peaks that stand 10 dB over their surroundings, within 50 dB of the tallest. */
  function peaksOf(samples, size = 8192) {
    const power = powerSpectrum(samples, size);
    const tallest = Math.max(...power);
    return [...power.keys()]
      .filter(
        (bin) =>
          bin > 12 && power[bin] > 1e-5 * tallest && power[bin] === Math.max(...power.subarray(bin - 3, bin + 4)),
      )
      .filter((bin) => power[bin] > 10 * power.slice(bin - 12, bin + 13).sort()[12])
      .map((bin) => (bin * RATE) / size);
  }

  it("give metal dozens of peaks, and a church bell some above 6 kHz", () => {
    expect(peaksOf(struck({ material: "metal" }, {}, 0.4))).to.have.length.above(35);
    expect(peaksOf(struck({ preset: "churchBell" }, {}, 0.4)).filter((hz) => hz > 6000)).to.have.length.above(3);
  });

  it("spend half of a stone's energy in 3 ms", () => {
    const samples = struck({ material: "stone" }, {}, 0.3);
    const energy = (end) => samples.subarray(0, end).reduce((sum, sample) => sum + sample * sample, 0);
    expect(energy(0.003 * RATE) / energy(samples.length)).to.be.above(0.5);
  });

  it("leave no third octave of wood, from its note to 4 kHz, 20 dB under the strongest", () => {
    const power = wholeSpectrum(struck({ material: "wood" }, NO_BURST, 0.3));
    const levels = octaveBands(500, 4000).map(({ low, high }) => bandDb(power, RATE, low, high));
    expect(Math.max(...levels) - Math.min(...levels)).to.be.below(20);
  });
});

describe("strikes", () => {
  const presets = Object.entries(impactPresets()).map(([name, preset]) => ({ name, ...presetParts(preset) }));
  const materials = MATERIAL_NAMES.map((material) => ({ name: material, settings: { material }, signals: {} }));

  it("are brighter when harder or faster", () => {
    for (const { name, settings, signals } of [...materials, ...presets]) {
      const take = (changes) => struck({ ...settings, ...changes }, { signals }, 0.1);
      const [soft, usual, hard] = [0.1, 0.5, 0.9].map((hardness) => centroidHz(take({ hardness })));
      expect(usual / soft, name).to.be.above(1.1);
      expect(hard / usual, name).to.be.above(1.03);
      const [slow, fast] = [0.2, 1].map((velocity) => take({ velocity }));
      expect(centroidHz(fast) / centroidHz(slow), name).to.be.above(1.05);
      expect(levelDb(fast) - levelDb(slow), name).to.be.within(8, 20);
    }
  });

  it("differ slightly when repeated", () => {
    const renderer = create();
    const strike = impactStrike({ material: "glass" });
    const [first, second] = [0, 1].map(() => renderer.send(strike).render(4).left);
    expect(errorDb(second, first)).to.be.within(-25, 0);
    expect(levelDb(second)).to.be.closeTo(levelDb(first), 2);
  });

  it("are about equally loud over their first 100 ms, but for the clicks of stone, whose peaks set the limit", () => {
    // The kit has a balance of its own.
    for (const { name, settings, signals } of [...materials, ...presets.filter(({ name }) => !(name in drumKit()))]) {
      const renderer = create({ signals, maxPolyphony: 1 });
      const takes = Array.from({ length: 10 }, () => renderer.send(impactStrike(settings)).render(0.1).left);
      const level = takes.reduce((sum, take) => sum + levelDb(take), 0) / takes.length;
      expect(level, name).to.be.within(settings.material === "stone" ? -34 : -30, -22.5);
    }
  });

  it("do not clip, in any material, body, pitch or hardness, even when panned hard", () => {
    const renderer = create();
    const objects = MATERIAL_NAMES.flatMap((material) => BODY_NAMES.map((body) => ({ material, body })));
    let largest = 0;
    for (const object of [...objects, ...presets.map(({ settings }) => settings)]) {
      for (const frequency of [55, 440, 3520]) {
        for (const hardness of [0, 0.5, 1]) {
          renderer.send(impactStrike({ ...object, frequency, hardness, pan: -1 }));
          renderer.send({ type: "release", seconds: 0, target: "all" }, renderer.time + 0.05);
          largest = Math.max(largest, peak(renderer.render(0.07).left));
        }
      }
    }
    expect(largest).to.be.within(0.5, 1);
  });

  it("of a bounce come sooner and softer, and end", () => {
    const contacts = bounces(0.4, 0.5);
    expect(contacts.map(({ speed }) => speed)).to.eql([1, 0.5, 0.25, 0.125, 0.0625, 0.03125]);
    contacts.forEach(({ delay }, n) => expect(delay).to.be.closeTo(0.8 * (1 - 0.5 ** n), 1e-12));
    expect(bounces(0.4, 0)).to.have.length(1);
    expect(bounces(10, 0.99)).to.have.length(256);
  });
});

describeWithShared("materials beside recordings", () => {
  /** An octave's time to fall 60 dB, from the fall of its remaining energy between -5 and -20 dB. */
  function octaveDecay({ samples, sampleRate }, hz) {
    const [fourier, window, hop] = [new Fourier(512), sampleWindow(hann, 512), 64];
    const spectrum = fourier.createSpectrum();
    const remaining = [0];
    for (let start = samples.length; start > -512; start -= hop) {
      fourier.forwardReal(spectrum, samples, start, window);
      const power = Float64Array.from({ length: 257 }, (_, bin) => spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2);
      remaining.push(remaining.at(-1) + 10 ** (bandDb(power, sampleRate, hz / Math.SQRT2, hz * Math.SQRT2) / 10));
    }
    const reaches = (fall) => remaining.findIndex((energy) => energy > remaining.at(-1) * 10 ** (-fall / 10));
    return (4 * (reaches(5) - reaches(20)) * hop) / sampleRate;
  }

  // The wooden pole is left out: its tail is the room's.
  const recordings = {
    glass: ["glass_hit_b", "glass_wine_glass"],
    metal: ["metal_bell", "metal_brass_bowl", "metal_cowbell"],
    ceramic: ["ceramic_tile"],
    wood: ["wood_box"],
    stone: ["stone_a"],
  };
  for (const [material, names] of Object.entries(recordings)) {
    it(`let ${material} decay within a factor of 2 of its recordings, from 1 to 4 kHz`, () => {
      const ours = { samples: struck({ material }, {}, material === "metal" ? 3 : 1.5), sampleRate: RATE };
      for (const hz of [1000, 2000, 4000]) {
        // The wine glass has no mode below 1.6 kHz.
        const theirs = names
          .filter((name) => hz > 1000 || name !== "glass_wine_glass")
          .map((name) => readRecording(`impacts/${name}`));
        const logMean =
          theirs.reduce((sum, recording) => sum + Math.log(octaveDecay(recording, hz)), 0) / theirs.length;
        expect(octaveDecay(ours, hz) / Math.exp(logMean), `${hz} Hz`).to.be.within(0.5, 2);
      }
    });
  }
});
