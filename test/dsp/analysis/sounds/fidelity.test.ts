import { readFileSync, readdirSync } from "node:fs";
import { expect } from "chai";
import { analyze, decodeModel, encodeModel } from "../../../../src/index.js";
import { Random } from "../../../../src/math/random.js";
import { bandDb, errorDb, levelDb, octaveBands, powerSpectrum } from "../../../support/meters.js";
import { startedPlayer, startedTexture, whiteNoise } from "../../../support/recorded.js";
import { SHARED, describeWithShared, readRecording } from "../../../support/recordings.js";
import { patter, swellDb } from "../../../support/swells.js";
import { highPass, mean } from "../../../support/texture-statistics.js";
import { describeWithTools, readWithFfmpeg } from "../../../support/tools.js";
import { RATE, cycle, harmonics, sound } from "../signals.js";

const saved = (samples) => decodeModel(encodeModel(analyze(samples, RATE)));
const texture = (samples, seconds) => startedTexture(saved(samples)).render(seconds).left;
const slowed = (model) => startedPlayer(model, { signals: { playbackRate: 1 / 8 } }).render(8 * model.duration).left;
const partials = (samples) =>
  startedPlayer(saved(samples), { signals: { noise: 0 } }).render(samples.length / RATE).left;

/** In each third octave that is within 45 dB of the strongest. */
function expectSpectrum(played, samples, lowHz) {
  const bands = octaveBands(lowHz, 16000);
  const [ours, theirs] = [played, samples].map((signal) =>
    ((power) => bands.map(({ low, high }) => bandDb(power, RATE, low, high)))(powerSpectrum(signal, 16384)),
  );
  bands.forEach(({ centre }, band) => {
    if (theirs[band] > Math.max(...theirs) - 45) expect(ours[band], `${centre} Hz`).to.be.closeTo(theirs[band], 3);
  });
}

function resonate(samples, hz, radius) {
  let [y1, y2] = [0, 0];
  const twiceCos = 2 * radius * Math.cos((2 * Math.PI * hz) / RATE);
  return samples.map((sample) => ([y1, y2] = [sample + twiceCos * y1 - radius ** 2 * y2, y1])[0]);
}

/** Drops too close together and too faint to be picked out one by one. */
function fineRain(seconds) {
  const random = new Random(3);
  const powers = new Float32Array(seconds * RATE).fill(1);
  for (let time = 0; time < seconds; time += random.exponential() / 80)
    for (let i = 0, at = Math.round(time * RATE); i < 1500 && at < powers.length; i++)
      powers[at++] += Math.exp(-i / 300);
  return whiteNoise(powers.length, 1, 0.05).map((sample, i) => sample * Math.sqrt(powers[i]));
}

describe("a texture's changes of level", () => {
  it("keep over half of a fine patter, and add none to plain noise", () => {
    const samples = fineRain(5);
    expect(patter(samples, RATE)).to.be.above(0.3);
    expect(patter(texture(samples, 20), RATE) / patter(samples, RATE)).to.be.within(0.5, 1.25);
    expect(patter(texture(whiteNoise(5 * RATE), 20), RATE)).to.be.closeTo(0, 0.05);
  });

  for (const depth of [0, 0.05, 0.15, 0.5]) {
    it(`keep swells of depth ${depth} within 1 dB`, () => {
      const gain = (time) => 1 + depth * (cycle(0.4 * time) + 0.7 * cycle(1.3 * time));
      const samples = whiteNoise(5 * RATE).map((sample, i) => sample * gain(i / RATE));
      expect(swellDb(texture(samples, 30), RATE)).to.be.closeTo(swellDb(samples, RATE), 1);
    });
  }
});

describe("a sound at 1/8 speed", () => {
  it("keeps the low end of a whisper's plosives, and its pauses", () => {
    const noise = whiteNoise(3 * RATE);
    const formants = [900, 1500, 2600].map((hz) => resonate(noise, hz, 0.98));
    const bursts = noise.map((sample, i) => sample * Math.exp(-((i + 900) % (RATE / 2)) / 200));
    const samples = resonate(bursts, 400, 0.99).map((plosive, i) => {
      const vowel = formants.reduce((sum, formant) => sum + formant[i] - (formant[i - 1] ?? 0), 0);
      return 0.05 * plosive + 0.1 * vowel * Math.max(0, cycle((2 * i) / RATE));
    });
    const played = slowed(saved(samples));
    expectSpectrum(played, samples, 90);
    expect(levelDb(played, 8 * 0.8 * RATE, 8 * 0.92 * RATE)).to.be.below(levelDb(played) - 30);
  });

  it("keeps a low cut of 72 dB an octave", () => {
    const cut = [0, 1, 2].reduce((samples) => highPass(samples, RATE, 250), resonate(fineRain(4), 0, 0.6));
    const samples = Float32Array.from(cut);
    expectSpectrum(slowed(saved(samples)), samples, 49);
  });
});

describe("a note over a rumble below hearing", () => {
  it("gains no tones from it", () => {
    const note = sound(1.5, (time) => harmonics(220 * time, 8) * Math.min(1, 50 * time) * Math.exp(-time));
    const samples = note.map((sample, i) => sample + 0.03 * cycle((5 * i) / RATE));
    const middle = (signal) => signal.subarray(0.2 * RATE, 1.3 * RATE);
    expect(errorDb(middle(partials(samples)), middle(note))).to.be.below(-45);
  });
});

describeWithShared("the fidelity of real recordings", () => {
  // The rest of its error is a rumble near 5 Hz, which a model leaves out.
  it("brings a piano back within 25 dB above 20 Hz", () => {
    const { samples } = readRecording("piano_A3_stereo");
    expect(errorDb(highPass(partials(samples), RATE, 20), highPass(samples, RATE, 20))).to.be.below(-25);
  });

  describeWithTools("as textures", () => {
    const read = (name) => readWithFfmpeg(readFileSync(`${SHARED}/recordings/kinds/${name}`), `-ac 1 -ar ${RATE} `);

    it("keeps the patter of fine rain", () => {
      const samples = read("rain/17367_A.flac");
      expect(patter(texture(samples, 40), RATE) / patter(samples, RATE)).to.be.within(0.8, 1.25);
    });

    for (const kind of ["fire", "rain", "wave"]) {
      it(`keeps the swells of ${kind} within 1 dB on average`, () => {
        const names = readdirSync(`${SHARED}/recordings/kinds/${kind}`).filter((_, index) => index % 5 === 0);
        const errors = names.map((name) => {
          const samples = read(`${kind}/${name}`);
          return Math.abs(swellDb(texture(samples, 30), RATE) - swellDb(samples, RATE));
        });
        expect(mean(errors)).to.be.below(1);
      });
    }
  });
});
