// The controls that make a note unsteady, against their analytic answers.
import { expect } from "chai";
import { PARTIALS_ENGINE, Renderer, partialsAttack, partialsConfig, partialsEdit } from "../../../src/index.js";
import { blackmanHarris } from "../../../src/math/windows.js";
import { bandDb, errorDb, levelDb, powerDb, powerSpectrum } from "../../support/meters.js";

const RATE = 44100;
const attack = (frequency) => partialsAttack({ frequency, envelope: { attack: 0 } });
const create = (config, signals) => new Renderer(PARTIALS_ENGINE, { config: partialsConfig(config), signals, seed: 1 });
const hold = (config, signals, hz, seconds) => create(config, signals).send(attack(hz)).render(seconds).left;
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const rms = (values) => Math.sqrt(mean(values.map((value) => value * value)));

/** The amplitude of a sine at `hz`, over `length` samples about `centre`. */
function amplitudeAt(samples, hz, centre, length = 400) {
  let [re, im, weight] = [0, 0, 0];
  for (let i = 0; i < length; i++) {
    const window = blackmanHarris(i / length);
    const value = window * samples[Math.round(centre - length / 2) + i];
    re += value * Math.cos((2 * Math.PI * hz * i) / RATE);
    im += value * Math.sin((2 * Math.PI * hz * i) / RATE);
    weight += window / 2;
  }
  return Math.hypot(re, im) / weight;
}

/** The time of each cycle of a sine, and its distance from `hz`. */
function cycles(samples, hz) {
  const crossings = [];
  for (let n = 1; n < samples.length; n++)
    if (samples[n - 1] < 0 && samples[n] >= 0) crossings.push(n - samples[n] / (samples[n] - samples[n - 1]));
  return crossings.slice(1).map((end, i) => ({
    time: (end + crossings[i]) / 2 / RATE,
    cents: 1200 * Math.log2(RATE / (end - crossings[i]) / hz),
  }));
}

describe("a partials note's unison voices", () => {
  for (const monophonic of [true, false]) {
    it(`share its power, evenly across unisonDetune, through a retuning (monophonic: ${monophonic})`, () => {
      const { left } = create({ partials: [1], unison: 3, monophonic }, { unisonDetune: 200 })
        .send(attack(1000))
        .send(partialsEdit({ partials: [1], ratios: [2] }, 0.1), 0.5)
        .render(1);
      for (const cents of [-100, 0, 100]) {
        const hz = 1000 * 2 ** (cents / 1200);
        expect(amplitudeAt(left, hz, 0.25 * RATE, 12000)).to.be.closeTo(0.5 / Math.sqrt(3), 1e-3);
        expect(amplitudeAt(left, 2 * hz, 0.8 * RATE, 12000)).to.be.closeTo(0.5 / Math.sqrt(3), 1e-3);
      }
      // A voice whose phase broke in the glide would splatter.
      expect(bandDb(powerSpectrum(left.subarray(20000), 1024, blackmanHarris), RATE, 4000, 20000)).to.be.below(-75);
    });
  }

  it("stay as many as they began, and share one noise", () => {
    const change = { type: "settings", settings: { unison: 1 } };
    const start = () => create({ partials: [1], unison: 4 }, { unisonDetune: 30 }).send(attack(500));
    expect(start().send(change, 0.1).render(0.2).left).to.eql(start().render(0.2).left);
    const noise = (unison) => hold({ partials: [0], unison }, { noise: 1 }, 500, 0.1);
    expect(noise(4)).to.eql(noise(1));
  });

  it("wander by `jitter` cents RMS about the note", () => {
    const cents = cycles(hold({ partials: [1] }, { jitter: 20 }, 300, 60), 300).map((cycle) => cycle.cents);
    expect(rms(cents)).to.be.closeTo(20, 1.5);
    expect(mean(cents)).to.be.closeTo(0, 4);
  });

  it("scoop up to a note from silence, and not to one that is slurred", () => {
    const renderer = create({ partials: [1], monophonic: true }, { scoop: 200 });
    const path = cycles(renderer.send(attack(500)).send(attack(500), 0.4).render(0.6).left, 500);
    expect(path.length).to.be.above(290);
    for (const { time, cents } of path.slice(2)) expect(cents).to.be.closeTo(-200 * Math.exp(-time / 0.05), 1.5);
  });

  it("shimmer each partial apart, the lowest least, at the same mean power", () => {
    const ratios = [1, 4, 6];
    const played = hold({ partials: [0.2, 0.2, 0.2], ratios }, { shimmer: 0.8 }, 1000, 40);
    const swells = ratios.map((ratio) => {
      const track = Array.from({ length: 1700 }, (_, i) => amplitudeAt(played, 1000 * ratio, 1000 * (i + 1)));
      const centre = mean(track);
      const swell = track.map((value) => value / centre - 1);
      expect(rms(track)).to.be.closeTo(0.1, 0.005);
      expect(rms(swell) / (0.8 * Math.min(1, ratio / 4))).to.be.closeTo(Math.sqrt(26 / 105), 0.04);
      return swell;
    });
    expect(mean(swells[1].map((value, i) => value * swells[2][i])) / rms(swells[1]) ** 2).to.be.closeTo(0, 0.15);
  });

  it("swell by `tremolo` as the vibrato rises", () => {
    const note = { partials: [1], ratios: [4] };
    const played = hold(note, { tremolo: 0.5 }, 250, 1);
    const path = cycles(hold(note, { vibrato: 50 }, 250, 1), 1000).slice(20, -20);
    for (const { time, cents } of path)
      expect(amplitudeAt(played, 1000, time * RATE)).to.be.closeTo(0.5 * (1 + (0.5 * cents) / 50), 0.005);
  });

  it("gather noise at a pipe's resonances, which are those of a longer pipe when overblown", () => {
    const noise = (signals) => hold({ partials: [0] }, { noise: 1, ...signals }, 4000, 4);
    const plain = noise({});
    for (const [overblow, spacing] of [
      [0, 4000],
      [2500, 2000],
    ]) {
      const played = noise({ noiseResonance: 0.7, overblow });
      const [power, flat] = [played, plain].map((samples) => powerSpectrum(samples));
      for (const hz of [2000, 3000, 4000, 6000]) {
        const echo = 0.8 * 0.7 * Math.exp(-hz / 6000);
        const gain = (1 - echo ** 2) / (1 + echo ** 2 - 2 * echo * Math.cos((2 * Math.PI * hz) / spacing));
        const [heard, before] = [power, flat].map((spectrum) => bandDb(spectrum, RATE, hz - 40, hz + 40));
        expect(heard - before, `${hz} Hz`).to.be.closeTo(powerDb(gain), 0.6);
      }
      expect(levelDb(played)).to.be.closeTo(levelDb(plain), 0.6);
    }
    const undone = create({ partials: [0] }, { noise: 1, noiseResonance: 1 }).setSignal("noiseResonance", 0, 0.1);
    expect(errorDb(undone.send(attack(4000)).render(4).left.subarray(RATE), plain.subarray(RATE))).to.be.below(-100);
  });

  it("are counted in whole numbers from 1 to 8", () => {
    for (const unison of [0, 2.5, 9])
      expect(() => partialsConfig({ unison })).to.throw(new RegExp(`unison.*1 to 8.*${unison}`));
  });
});
