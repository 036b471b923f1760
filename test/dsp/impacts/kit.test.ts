import { expect } from "chai";
import { drumKit } from "../../../src/impacts/presets/drum-kit.js";
import { impactRelease, impactStrike } from "../../../src/index.js";
import { bandDb, errorDb, kurtosis, levelDb, meanSquare, peak, powerDb } from "../../support/meters.js";
import { RATE, create, oneMode, struck, wholeSpectrum } from "./support.js";

const SHAKERS = ["shaker", "maraca", "tambourine"];
const shareDb = (samples, lowHz, highHz) => {
  const power = wholeSpectrum(samples);
  return bandDb(power, RATE, lowHz, highHz) - bandDb(power, RATE, 0, RATE / 2);
};

/** The K-weighted level of ITU-R BS.1770, with its two filters at 44.1 kHz. */
function loudnessDb(samples) {
  for (const [b0, b1, b2, a1, a2] of [
    [1.530841, -2.65098, 1.169079, -1.663655, 0.712595],
    [1, -2, 1, -1.98917, 0.989199],
  ]) {
    let [first, second] = [0, 0];
    samples = Float64Array.from(samples, (sample: number) => {
      const output = b0 * sample + first;
      first = b1 * sample - a1 * output + second;
      second = b2 * sample - a2 * output;
      return output;
    });
  }
  return levelDb(samples);
}

/** The time that holds 5 to 95% of the energy. */
function lengthSeconds(samples) {
  let sum = 0;
  const energy = Float64Array.from(samples, (sample: number) => (sum += sample * sample));
  const [start, end] = [0.05, 0.95].map((share) => energy.findIndex((value) => value > share * sum));
  return (end - start) / RATE;
}

describe("the kit", () => {
  it("is led by the kick and the snare", () => {
    const loudness = (preset) => loudnessDb(struck({ preset }, {}, 0.4));
    const [kick, snare] = ["kick", "snare"].map(loudness);
    expect(kick).to.be.within(-30, -25).and.closeTo(snare, 2.5);
    for (const preset of Object.keys(drumKit()).filter((name) => !["kick", "snare"].includes(name))) {
      const least = { tom: -1, crash: 1 }[preset] ?? 4;
      expect(Math.min(kick, snare) - loudness(preset), preset).to.be.within(least, 12);
    }
  });

  it("keeps a plain beat under full scale, and each piece when it is panned hard @long", () => {
    const chords = [
      ["kick", "snare", "hat"],
      ["kick", "snare", "crash"],
      ["kick", "snare", "clap", "openHat"],
    ];
    const pieces = Object.keys(drumKit()).flatMap((preset) =>
      [0, 0.5, 1].map((hardness) => [{ preset, hardness, pan: -1 }]),
    );
    for (const strikes of [...chords.map((chord) => chord.map((preset) => ({ preset }))), ...pieces]) {
      const renderer = create();
      for (let take = 0; take < 10; take++) {
        for (const settings of strikes) renderer.send(impactStrike(settings), 0.08 * take);
        renderer.send(impactRelease(0), 0.08 * take + 0.06);
      }
      expect(peak(renderer.render(0.8).left), JSON.stringify(strikes)).to.be.within(0.05, 1);
    }
  });

  it("keeps the snare's wires in a ghost note", () => {
    const [hard, soft] = [1, 0.25].map((velocity) => shareDb(struck({ preset: "snare", velocity }), 2000, 20000));
    expect(soft)
      .to.be.closeTo(-12, 1.5)
      .and.within(hard - 3, hard);
  });

  it("has a ride whose first 30 ms stand 9 to 15 dB over its wash", () => {
    for (const velocity of [0.5, 1]) {
      const samples = struck({ preset: "ride", velocity });
      expect(levelDb(samples, 0, 0.03 * RATE) - levelDb(samples, 0.1 * RATE, 0.3 * RATE)).to.be.within(9, 15);
    }
  });

  it("has a dry clap, most of which lies in the octaves from 500 Hz to 2 kHz", () => {
    const samples = struck({ preset: "clap" });
    expect(lengthSeconds(samples)).to.be.within(0.015, 0.028);
    expect(shareDb(samples, 354, 2828)).to.be.above(-1);
  });

  it("sounds the same with either kernel and in any blocks", () => {
    for (const preset of ["tom", "maraca"]) {
      const play = (simd) => create({ simd }).send(impactStrike({ preset, noise: 1 }), 101 / RATE);
      const whole = play(true).render(0.04).left;
      expect(errorDb(play(false).render(0.04).left, whole), preset).to.be.below(-70);
      const pieces = play(true);
      const joined = Array.from({ length: 18 }, () => [...pieces.render(98 / RATE).left]).flat();
      expect(errorDb(Float32Array.from(joined), whole), preset).to.be.below(-100);
    }
  });
});

describe("a drum's pitch", () => {
  for (const [kind, sag, velocity, sampleRate] of [
    ["kick", 0.5, 1, 44100],
    ["tom", 0.22, 1, 8000],
    ["tom", 0.22, 0.5, 96000],
  ]) {
    it(`sags with the square of its amplitude in a ${kind} at velocity ${velocity} and ${sampleRate} Hz`, () => {
      const strike = { ...impactStrike({ ...oneMode(400, 1), velocity, noise: 0 }), kind };
      const { left } = create({ sampleRate }).send(strike).render(0.8);
      const crossings = [...left.keys()]
        .filter((i) => left[i] < 0 && left[i + 1] >= 0)
        .map((i) => (i + left[i] / (left[i] - left[i + 1])) / sampleRate);
      for (const cycle of [0, 20, 60, 290]) {
        const [from, to] = [crossings[cycle], crossings[cycle + 4]];
        const sharpness = sag * velocity ** 2 * 1000 ** -(from + to);
        expect(4 / (to - from) / 400 - 1, `cycle ${cycle}`).to.be.closeTo(sharpness, 0.03 * sharpness + 2e-4);
      }
    });
  }
});

describe("a shake", () => {
  it("peaks after 30 ms, at any rate and damping @long", () => {
    for (const preset of SHAKERS) {
      for (const [sampleRate, damping] of [
        [22050, 0],
        [96000, 0],
        [44100, 0.4],
      ]) {
        const takes = Array.from({ length: 8 }, (_, seed) => struck({ preset, damping }, { sampleRate, seed }, 0.08));
        const at = (millis) => Math.round((millis * sampleRate) / 1000);
        const levels = Array.from({ length: 70 }, (_, millis) =>
          powerDb(takes.reduce((sum, take) => sum + meanSquare(take, at(millis), at(millis + 8)), 0)),
        );
        const name = `${preset} ${sampleRate}`;
        expect(levels.indexOf(Math.max(...levels)) + 4, name).to.be.closeTo(30, 6);
        expect(levels[0], name).to.be.below(Math.max(...levels) - 20);
      }
    }
  });

  it("has the length and the colour of its instrument", () => {
    const [shaker, maraca, tambourine] = SHAKERS.map((preset) => struck({ preset }));
    expect(lengthSeconds(shaker)).to.be.within(0.035, 0.07);
    expect(shareDb(shaker, 5600, 22050)).to.be.above(-0.5);
    expect(lengthSeconds(maraca)).to.be.within(0.06, 0.12);
    expect(shareDb(maraca, 1400, 5600)).to.be.above(-2);
    expect(lengthSeconds(tambourine)).to.be.within(0.035, 0.07);
    expect(shareDb(tambourine, 11000, 22050)).to.be.above(-2);
  });

  it("is grainier than steady noise of its spectrum", () => {
    const { modes, residual } = drumKit().maraca;
    const steady = { modes, residual: residual.map((band) => ({ ...band, decay: 1000 })), noise: 0 };
    const grain = (kind) =>
      kurtosis(
        create()
          .send({ ...impactStrike(steady), kind })
          .render(0.6)
          .left.subarray(0.1 * RATE),
      );
    expect(grain("maraca")).to.be.above(grain(undefined) + 0.8);
  });
});
