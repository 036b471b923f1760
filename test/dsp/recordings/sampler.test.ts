import { expect } from "chai";
import { Renderer, SAMPLER_ENGINE, analyze, samplerConfig } from "../../../src/index.js";
import { Random } from "../../../src/math/random.js";
import { errorDb, firstSound, levelDb, peak, powerSpectrum, repetition } from "../../support/meters.js";
import { harmonicTracks, spectrumErrorDb } from "../../support/recorded.js";
import { describeWithShared, readRecording } from "../../support/recordings.js";

const RATE = 48000;
const cents = (hz, reference) => 1200 * Math.log2(hz / reference);
const part = (samples, from, to) => samples.subarray(Math.round(from * RATE), Math.round(to * RATE));

function play(models, frequency, seconds, { signals, time = 0, ...settings } = {}) {
  const config = samplerConfig([models].flat(), settings);
  const renderer = new Renderer(SAMPLER_ENGINE, { config, signals, sampleRate: RATE, seed: 3 });
  return renderer.send({ type: "attack", frequency }, time).render(seconds).left;
}

/** The power-weighted mean frequency, and the amplitude, of what lies within `reach` Hz of `hz`. */
function lineAt(samples, hz, reach) {
  const size = 16384;
  const power = powerSpectrum(samples, size);
  let [sum, moment] = [0, 0];
  for (let bin = Math.ceil(((hz - reach) * size) / RATE); bin <= ((hz + reach) * size) / RATE; bin++) {
    sum += power[bin];
    moment += (power[bin] * bin * RATE) / size;
  }
  const all = power.reduce((total, value) => total + value);
  return { hz: moment / sum, db: 10 * Math.log10((2 * sum) / all) + levelDb(samples) };
}

/** The mean frequency of the harmonic near `hz`, from the turns that it makes. A vibrato's loud side does not pull it. */
function meanHz(samples, hz, spacing) {
  const size = Math.round((4 * RATE) / spacing);
  const hop = size >> 3;
  let [turns, before, start] = [0, NaN, 0];
  for (; start + size <= samples.length; start += hop) {
    let [re, im] = [0, 0];
    for (let i = 0; i < size; i++) {
      const weighted = samples[start + i] * (1 - Math.cos((2 * Math.PI * i) / size));
      re += weighted * Math.cos((2 * Math.PI * hz * (start + i)) / RATE);
      im -= weighted * Math.sin((2 * Math.PI * hz * (start + i)) / RATE);
    }
    const phase = Math.atan2(im, re) / (2 * Math.PI);
    if (start > 0) turns += phase - before - Math.round(phase - before);
    before = phase;
  }
  return hz + (turns * RATE) / (start - hop);
}

const formant = (centre) => (hz) => 0.002 + 0.1 * Math.exp(-(((hz - centre) / 500) ** 2));
const note = (hz, envelope, count = 30, vibrato = 0) => ({
  duration: 2,
  pitch: hz,
  tracks: harmonicTracks(hz, count, 2, envelope, vibrato),
});
const decaying = (dbPerSecond, seconds) => ({
  duration: seconds,
  pitch: 220,
  tracks: harmonicTracks(220, 5, seconds).map((track) => ({
    ...track,
    amplitudes: track.amplitudes.map((amplitude, i) => amplitude * 10 ** ((-dbPerSecond * track.times[i]) / 20)),
  })),
});

describe("the sampler", () => {
  it("plays a sinusoid at its level and phase, from any sample on", () => {
    const track = { times: [0, 2], frequencies: [500, 500], amplitudes: [0.5, 0.5], phases: [0, 0] };
    for (const start of [0, 1, 63, 64, 127, 1000]) {
      const samples = play({ duration: 2, pitch: 500, tracks: [track] }, 750, 0.1, { time: start / RATE });
      const exact = samples.map((_, i) => (i < start ? 0 : 0.5 * Math.cos((2 * Math.PI * 750 * (i - start)) / RATE)));
      expect(firstSound(samples)).to.equal(start);
      expect(errorDb(samples, exact), `from ${start}`).to.be.below(-60);
    }
  });

  it("keeps a formant in place, or moves it if told to", () => {
    for (const hz of [50, 100, 300, 400]) {
      const samples = play(note(200, formant(1200)), hz, 1);
      const shape = (k) => lineAt(samples, k * hz, 20).db - 20 * Math.log10(formant(1200)(k * hz));
      const errors = [800, 1200, 1600, 4000].map((near) => shape(Math.round(near / hz)));
      expect(Math.max(...errors) - Math.min(...errors), `${hz} Hz`).to.be.below(1);
    }
    const moved = play(note(200, formant(1200)), 400, 1, { preserveFormants: false });
    expect(lineAt(moved, 2400, 20).db).to.be.closeTo(20 * Math.log10(0.102), 0.2);
  });

  it("takes tracks that overlap on one harmonic for that harmonic, and keeps them in the formant", () => {
    const whole = note(200, formant(1200));
    const cut = (track, from, to) =>
      Object.fromEntries(Object.entries(track).map(([name, list]) => [name, list.slice(from, to)]));
    const broken = { ...whole, tracks: whole.tracks.flatMap((track) => [cut(track, 0, 82), cut(track, 80)]) };
    const [samples, wanted] = [broken, whole].map((model) => part(play(model, 300, 0.7), 0.1, 0.7));
    for (const hz of [1200, 1800]) expect(lineAt(samples, hz, 20).db).to.be.closeTo(lineAt(wanted, hz, 20).db, 1);
  });

  it("lets a note decay as it did, at any pitch, however slowly", () => {
    for (const [dbPerSecond, seconds, hz] of [
      [20, 3, 880],
      [6, 2, 55],
      [2, 8, 220],
    ]) {
      const samples = play(decaying(dbPerSecond, seconds), hz, seconds + 0.2);
      const fall = levelDb(part(samples, 0.1, 0.4)) - levelDb(part(samples, seconds - 0.4, seconds - 0.1));
      expect(fall).to.be.closeTo(dbPerSecond * (seconds - 0.5), 0.5);
      expect(peak(part(samples, seconds + 0.02, seconds + 0.2))).to.equal(0);
    }
  });

  it("passes over the silence before a note, and keeps its knock", () => {
    const knock = Float32Array.from({ length: 960 }, (_, i) => 0.8 * Math.exp(-i / 150) * Math.sin(0.3 * i));
    const model = { duration: 1, tracks: [], transients: [{ time: 0.5, sampleRate: RATE, samples: knock }] };
    const samples = play(model, 440, 0.1);
    const from = firstSound(samples) - 1;
    expect(from).to.be.below(0.003 * RATE);
    expect(errorDb(samples.subarray(from, from + 960), knock)).to.be.below(-60);
  });

  it("chooses the nearest recording, and of two as near the higher", () => {
    const models = [note(220, () => 0.1, 1), note(220 * 2 ** (4 / 12), () => 0.4, 1)];
    const amplitudes = [-12, 1, 2, 3, 20].map((semitones) =>
      peak(play(models, 220 * 2 ** (semitones / 12), 0.2, { preserveFormants: false })),
    );
    expect(amplitudes.map((amplitude) => Number(amplitude.toFixed(2)))).to.eql([0.1, 0.1, 0.4, 0.4, 0.4]);
  });

  it("morphs from one sound to the other through one series of harmonics", () => {
    const [from, to] = [note(200, formant(600)), note(310, formant(2400))];
    const at = (morph) => play(from, 300, 1, { morphTarget: to, signals: { morph } });
    const ends = [play(from, 300, 1), play(to, 300, 1)];
    expect(errorDb(at(0), ends[0])).to.be.below(-100);
    expect(
      spectrumErrorDb(
        part(at(1), 0, 1).map((sample, i) => sample + 1e-4 * Math.sin(i * i)),
        ends[1].map((sample, i) => sample + 1e-4 * Math.sin(i * i)),
        RATE,
      ),
    ).to.be.below(1);
    for (const hz of [600, 900, 2100, 2400]) {
      const [middle, ...sides] = [at(0.5), ...ends].map((samples) => lineAt(samples, hz, 100));
      expect(cents(middle.hz, hz)).to.be.closeTo(0, 0.5);
      const levels = sides.map(({ db }) => db);
      expect(middle.db).to.be.within(Math.min(...levels) + 3, Math.max(...levels) - 3);
    }
  });

  it("stays finite and ends in silence, whatever is played on whatever model", () => {
    for (let seed = 0; seed < 30; seed++) {
      const random = new Random(seed);
      const pick = (...choices) => choices[Math.floor(random.uniform() * choices.length)];
      const model = () =>
        pick(
          note(pick(20, 440, 9000), undefined, pick(0, 1, 40), pick(0, 0.2)),
          { ...decaying(30, 1), pitch: undefined },
          { duration: pick(0, 0.001, 0.3), tracks: [], noise: { edges: [0, 30000], interval: 1, levels: [0.1] } },
        );
      const settings = { maxPolyphony: pick(1, 3, 32), preserveFormants: pick(true, false), morphTarget: model() };
      const config = samplerConfig([model(), model()], settings);
      const renderer = new Renderer(SAMPLER_ENGINE, { config, seed, sampleRate: pick(8000, 44100, 96000) });
      for (let id = 1; id < 12; id++) {
        const time = random.between(0, 0.3);
        renderer.send({ type: "attack", id, frequency: pick(1, 55, 440, 24000), attack: pick(0, 0.05) }, time);
        renderer.send({ type: "release", id, release: pick(0, 0.05) }, time + pick(0, 0.001, 0.1));
        renderer.setSignal(
          ...pick(["morph", pick(0, 0.5, 1)], ["playbackRate", pick(0, 1, 100)], ["detune", pick(-4800, 4800)]),
          time,
        );
      }
      expect(
        renderer.render(0.5).left.every((sample) => Math.abs(sample) < 20),
        `seed ${seed}`,
      ).to.equal(true);
      expect(peak(renderer.render(0.05).left), `seed ${seed}`).to.equal(0);
    }
  });
});

describeWithShared("the sampler on recorded notes", () => {
  const models = new Map();
  const modelOf = (name) => {
    const { samples, sampleRate } = readRecording(name);
    if (!models.has(name)) models.set(name, analyze(samples, sampleRate));
    return models.get(name);
  };

  for (const name of ["flute_A4", "violin_B3_no_vibrato", "voice_male_aa_A2", "voice_soprano_E4_vibrato"]) {
    it(`plays ${name} in tune over four octaves, at one length and level`, function () {
      const model = modelOf(`notes/${name}`);
      const own = play(model, model.pitch, model.duration + 0.1, { sustain: false });
      for (const semitones of [-24, -7, 0, 11, 24]) {
        const hz = 440 * 2 ** ((Math.round(cents(model.pitch, 440) / 100) + semitones) / 12);
        const number = Math.max(1, Math.round(model.pitch / hz));
        const held = part(play(model, hz, 12, { signals: { noise: 0 } }), 0.5, 12);
        expect(cents(meanHz(held, number * hz, hz), number * hz), `${semitones}`).to.be.closeTo(0, 5);
        const once = play(model, hz, model.duration + 0.1, { sustain: false });
        for (let time = 0; time + 0.2 < model.duration; time += 0.2) {
          const [level, wanted] = [once, own].map((samples) => Math.max(-70, levelDb(part(samples, time, time + 0.2))));
          expect(level, `${semitones} at ${time} s`).to.be.closeTo(wanted, 2);
        }
      }
    });

    it(`holds ${name} for a minute, with its own colour and no period`, function () {
      const model = modelOf(`notes/${name}`);
      const samples = play(model, model.pitch, 60);
      const levels = Array.from({ length: 118 }, (_, i) => levelDb(part(samples, 1 + i / 2, 1.5 + i / 2)));
      expect(Math.max(...levels) - Math.min(...levels)).to.be.below(3);
      // A loop would bring the same swells round again.
      const swells = Float32Array.from({ length: 2800 }, (_, i) => levelDb(part(samples, 4 + i / 50, 4.04 + i / 50)));
      const mean = swells.subarray(0, 2790).reduce((sum, db) => sum + db) / 2790;
      expect(
        repetition(
          swells.subarray(0, 2790).map((db) => db - mean),
          0,
          400,
        ),
      ).to.be.below(0.75);
      // A seam would be a burst of treble.
      const treble = samples.map((sample, i) => sample - 2 * (samples[i - 1] ?? 0) + (samples[i - 2] ?? 0));
      expect(peak(part(treble, 5, 60))).to.be.below(2 * peak(part(treble, 0, model.duration)));
    });
  }

  it("lets a recorded piano die away", function () {
    const model = modelOf("piano_A3_stereo");
    const samples = play(model, 330, model.duration + 1);
    expect(levelDb(part(samples, 0, 0.2)) - levelDb(part(samples, 1.5, 1.7))).to.be.above(10);
    expect(peak(part(samples, model.duration + 0.1, model.duration + 1))).to.equal(0);
  });
});
