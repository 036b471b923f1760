import { expect } from "chai";
import fc from "fast-check";
import {
  bandDb,
  correlation,
  errorDb,
  levelDb,
  meanSquare,
  peak,
  powerDb,
  powerSpectrum,
} from "../../../support/meters.js";
import { crossings, meanHz, rendererOf, soundingSpans } from "../../../support/recipes.js";
import { START, oneOff } from "../../../support/textures.js";

const RATE = 44100;
const steady = (tone, seconds = 0.5, options = {}, layer = {}) =>
  rendererOf({ steady: { tones: [{ level: -20, ...tone }], ...layer } }, options)
    .send(START)
    .render(seconds);
const around = (power, hz) => bandDb(power, RATE, hz - 50, hz + 50);

describe("a recipe's tones", () => {
  it("are sinusoids of the given pitch, level and pan", () => {
    const { left, right } = steady({ hz: 440, pan: -0.5 }, 0.2, { signals: { width: 1 } });
    const exact = (gain) =>
      left.map((_, n) => gain * 0.1 * Math.SQRT2 * Math.sin((2 * Math.PI * 440 * (n + 1)) / RATE));
    expect(errorDb(left.subarray(100), exact(Math.sqrt(1.5)).subarray(100))).to.be.below(-85);
    expect(errorDb(right.subarray(100), exact(Math.sqrt(0.5)).subarray(100))).to.be.below(-85);
  });

  it("follow a syllable of 6 ms that glides at 120 kHz a second, from any sample and at any rate", () => {
    const octaves = Math.log2(1 + (120000 * 0.006) / 4000);
    // prettier-ignore
    const tone = { hz: 4000, level: -20, glide: [[0, 0], [1, octaves]], envelope: [[0, 0], [0.5, 1], [1, 0]] };
    const check = (frame, sampleRate) => {
      const length = Math.round(0.006 * sampleRate);
      const { left } = rendererOf({ oneOff: { seconds: 0.006, tones: [tone] } }, { sampleRate })
        .send(oneOff(), frame / sampleRate)
        .render(0.03);
      let phase = 0;
      const exact = left.map((_, n) => {
        const progress = (n + 1 - frame) / length;
        if (progress <= 0 || progress >= 1) return 0;
        phase += (2 * Math.PI * 4000 * 2 ** (octaves * progress)) / sampleRate;
        const height = 1 - Math.abs(2 * progress - 1);
        return 0.1 * Math.SQRT2 * height * height * (3 - 2 * height) * Math.sin(phase);
      });
      expect(errorDb(left, exact)).to.be.below(-35);
      expect(soundingSpans(left)[0].start).to.equal(frame);
    };
    fc.assert(fc.property(fc.nat(300), fc.constantFrom(22050, 44100, 48000, 96000), check), { seed: 1, numRuns: 16 });
  });

  it("start at their moment, and last their own time or to the gesture's end", () => {
    const tones = [
      { hz: 1000, level: -20, at: 0.02, seconds: 0.01 },
      { hz: 2000, level: -20, at: 0.06 },
    ];
    const { left } = rendererOf({ oneOff: { seconds: 0.1, tones } })
      .send(oneOff(), 37 / RATE)
      .render(0.2);
    const edges = soundingSpans(left).flatMap(({ start, end }) => [start - 37, end - 37]);
    expect(edges).to.have.length(4);
    [882, 1323, 2646, 4410].forEach((edge, i) => expect(edges[i]).to.be.within(edge - (i % 2), edge));
  });

  it("have harmonics at their levels, and leave out those that would alias", () => {
    const { left } = steady({ hz: 6000, harmonics: [-6, 3, 0, 0] });
    const power = powerSpectrum(left);
    expect(around(power, 12000) - around(power, 6000)).to.be.closeTo(-6, 0.1);
    expect(around(power, 18000) - around(power, 6000)).to.be.closeTo(3, 0.1);
    for (const alias of [RATE - 24000, RATE - 30000]) expect(around(power, alias)).to.be.below(-100);
    expect(levelDb(steady({ hz: 500, harmonics: [-6, 3, 0, 0] }).left)).to.be.closeTo(-20, 0.1);
  });

  it("have each harmonic shaped by the air, the bands and the spectrum", () => {
    const loss = (options, layer) => {
      const power = powerSpectrum(steady({ hz: 1000, harmonics: [-120, -120, 0] }, 0.3, options, layer).left);
      return around(power, 1000) - around(power, 4000);
    };
    expect(loss({}, { air: { metres: 1000 } })).to.be.closeTo(23 - 5, 0.5);
    expect(loss({ gains: (hz) => (hz < 2000 ? 1 : 0.25) })).to.be.closeTo(12, 0.2);
    expect(loss({ signals: { "spectrum.tilt": -3 } })).to.be.closeTo(6, 0.2);
  });

  it("pulse at their rate and duty, and slide through each pulse", () => {
    const { left } = steady({ hz: 4000, pulses: { perSecond: 30, duty: 0.4, rise: 0.25, octaves: -0.2 } }, 0.49);
    const spans = soundingSpans(left);
    expect(spans).to.have.length(15);
    spans.forEach(({ start, end }, i) => {
      expect(start).to.be.closeTo(1470 * i, 1);
      expect(end - start).to.be.closeTo(588, 2);
    });
    const { start, end } = spans[3];
    expect(peak(left, start + 135, start + 159)).to.be.closeTo(0.1 * Math.SQRT2, 0.003);
    const [early, late] = [
      { start, end: start + 294 },
      { start: start + 294, end },
    ].map((half) => meanHz(left, half));
    expect(Math.log2(late / early)).to.be.closeTo(-0.1, 0.01);
  });

  it("have the harmonics of their pulse rate, if there is silence between pulses", () => {
    const power = powerSpectrum(steady({ hz: 1130, pulses: { perSecond: 250 } }).left);
    expect(around(power, 1250) - around(power, 1130)).to.be.above(30);
  });

  it("swing as far as their vibrato and flutter say", () => {
    const swing = (fields) => {
      const times = crossings(steady({ hz: 2000, ...fields }, 1).left, 200);
      const octaves = times.slice(1).map((time, i) => Math.log2(RATE / (time - times[i]) / 2000));
      return [-Math.min(...octaves), Math.max(...octaves)];
    };
    for (const side of swing({ vibrato: { hz: 40, octaves: 0.2 } })) expect(side).to.be.closeTo(0.2, 0.005);
    for (const side of swing({ flutter: { hz: 80, octaves: 0.1 } })) expect(side).to.be.within(0.085, 0.101);
    expect(peak(steady({ hz: 2000, flutter: { hz: 80, db: 6 } }, 1).left) / (0.1 * Math.SQRT2)).to.be.within(1.8, 2);
  });

  it("become a band of noise of the given width, at the same level", () => {
    const { left } = steady({ hz: 6000, noise: { share: 1, hz: 3000 } }, 3);
    const power = powerSpectrum(left, 1024);
    const density = (hz) => bandDb(power, RATE, hz - 100, hz + 100);
    expect(levelDb(left)).to.be.closeTo(-20, 0.3);
    for (const edge of [4500, 7500]) expect(density(edge) - density(6000)).to.be.closeTo(-10, 1);
    expect(density(1400) - density(6000)).to.be.below(-35);
  });

  it("follow a signal without a click", () => {
    const signals = { speed: { default: 1, min: 0, max: 4 } };
    const tones = [{ hz: { value: 200, times: ["speed"] }, level: { db: -20, times: ["speed"] } }];
    const { left } = rendererOf({ signals, steady: { tones } }).send(START).setSignal("speed", 2, 0.1).render(0.6);
    expect(meanHz(left, { start: 0.4 * RATE, end: 0.6 * RATE })).to.be.closeTo(400, 0.05);
    expect(bandDb(powerSpectrum(left.subarray(3000, 12000)), RATE, 2000, 20000)).to.be.below(-95);
  });

  it("have a reverb whose tail follows a fade by the bands, down and up again", () => {
    const recipe = { reverb: { db: 0, seconds: 2 }, oneOff: { seconds: 0.05, tones: [{ hz: 900, level: -20 }] } };
    const plain = rendererOf(recipe).send(oneOff()).render(0.5).left;
    const faded = rendererOf(recipe, { gains: 0.1 })
      .send(oneOff())
      .setGains(0, 0.1)
      .setGains(0.5, 0.3)
      .render(0.5).left;
    expect(peak(faded, 0.12 * RATE, 0.29 * RATE)).to.equal(0);
    expect(levelDb(faded, 0.4 * RATE) - levelDb(plain, 0.4 * RATE)).to.be.closeTo(-6, 0.2);
  });

  it("reverberate at the given level and decay, as wide as the texture, and then end", () => {
    const tones = [{ hz: 5000, level: -20, noise: { share: 1, hz: 6000 } }];
    const take = (width) =>
      rendererOf({ reverb: { db: -6, seconds: 1 }, oneOff: { seconds: 0.015, tones } }, { signals: { width } })
        .send(oneOff())
        .render(2);
    const { left, right } = take(1);
    const energy = (from, to) =>
      powerDb((to - from) * meanSquare(left, Math.round(from * RATE), Math.round(to * RATE)));
    expect(energy(0.02, 2) - energy(0, 0.02)).to.be.closeTo(-6, 1);
    expect(energy(0.2, 0.4) - energy(0.7, 0.9)).to.be.closeTo(30, 2);
    expect(Math.abs(correlation(left.subarray(900), right.subarray(900)))).to.be.below(0.15);
    expect(peak(left, 1.7 * RATE)).to.equal(0);
    const mono = take(0);
    expect(errorDb(mono.left, mono.right)).to.equal(-Infinity);
  });
});
