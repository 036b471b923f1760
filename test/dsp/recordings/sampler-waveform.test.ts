import { expect } from "chai";
import { Renderer, SAMPLER_ENGINE, analyze, samplerConfig } from "../../../src/index.js";
import { Random } from "../../../src/math/random.js";
import { correlation, errorDb, firstSound, levelDb, peak } from "../../support/meters.js";
import { RATE, harmonicNote, heldNote, struckNote } from "../../support/played-notes.js";
import { whiteNoise } from "../../support/recorded.js";
import { probe } from "../impacts/support.js";

const part = (samples, from, to) => samples.subarray(Math.round(from * RATE), Math.round(to * RATE));
const amplitudeAt = (samples, hz, time, seconds) => probe(samples, hz, time, seconds, RATE).amplitude;

function configOf(channels, frequency, { isAnalysed = false, ...settings } = {}) {
  const model = isAnalysed ? analyze(channels, RATE) : undefined;
  return samplerConfig([{ audio: { channels, sampleRate: RATE }, model, frequency }], settings);
}

const started = (config, frequency, { time = 0, ...options } = {}) =>
  new Renderer(SAMPLER_ENGINE, { config, sampleRate: RATE, seed: 1, ...options }).send(
    { type: "attack", frequency },
    time,
  );

describe("the sampler's waveforms", () => {
  it("are played as recorded, in stereo, from any sample on", () => {
    const channels = [struckNote(220), struckNote(220, 0.6, 0.1, { turn: 0.1 })];
    const config = configOf(channels, 220);
    for (const start of [0, 1, 64, 127, 1000]) {
      const { left, right } = started(config, 220, { time: start / RATE }).render(0.3);
      expect(peak(left, 0, start)).to.equal(0);
      [left, right].forEach((samples, side) =>
        expect(errorDb(samples.subarray(start, start + 9000), channels[side].subarray(0, 9000))).to.be.below(-100),
      );
    }
  });

  it("are taken for struck if they are knocks, or strings that were cut short, but not if they settle", () => {
    const isStruck = (seconds, level) =>
      configOf([harmonicNote(220, seconds, 8, (number, time) => (0.1 / number) * level(number, time))], 220).zones[0]
        .waveform.isStruck;
    expect(isStruck(0.12, (_, time) => Math.exp(-50 * time))).to.equal(true);
    const plucked = (number, time) => Math.min(1, time / 0.03) * Math.exp(-time * (number > 1 ? 3 : 0.2));
    expect(isStruck(1.2, plucked)).to.equal(true);
    expect(isStruck(1.2, (number, time) => plucked(number, Math.min(time, 0.3)))).to.equal(false);
    expect(isStruck(0.12, () => 1)).to.equal(false);
  });

  it("are transposed and converted exactly, by both kernels @long", () => {
    const config = configOf([struckNote(1000)], 1000);
    for (const simd of [true, false]) {
      for (const [ratio, sampleRate] of [
        [0.5, RATE],
        [1.5, RATE],
        [1, 48000],
        [3.3, 96000],
      ]) {
        const { left } = started(config, 1000 * ratio, { sampleRate, simd }).render(0.1);
        const exact = struckNote(1000, 0.6, 0.2, { rate: sampleRate / ratio }).subarray(100, left.length);
        expect(errorDb(left.subarray(100), exact), `${ratio}`).to.be.below(-65);
      }
    }
  });

  it("lose what would alias", () => {
    const samples = harmonicNote(5000, 0.6, 4, (number, time) => 0.2 * Math.exp(-6 * time));
    const { left } = started(configOf([samples], 5000), 10000).render(0.1);
    // The fourth harmonic would fold from 40 kHz down to 4.1.
    expect(amplitudeAt(left, 4100, 0.05, 0.05) / amplitudeAt(left, 10000, 0.05, 0.05)).to.be.below(1e-3);
  });

  it("begin within 3 ms of a note that follows silence or the hiss of a room", () => {
    for (const hiss of [0, 0.008]) {
      const samples = whiteNoise(RATE, 1, hiss);
      struckNote(220).forEach((sample, i) => (samples[i + 0.4 * RATE] += sample));
      const { left } = started(configOf([samples], 220), 220).render(0.1);
      expect(left.findIndex((sample) => sample > 0.1)).to.be.within(20, 0.003 * RATE);
    }
  });

  it("are tuned to their key, unless they are nearly in tune or have no pitch", () => {
    const rootOf = (samples) => configOf([samples], 220).zones[0].rootHz;
    expect(rootOf(struckNote(226))).to.be.closeTo(226, 0.1);
    expect(rootOf(struckNote(2 * 214))).to.be.closeTo(214, 0.1);
    expect(rootOf(struckNote(221))).to.equal(220);
    expect(rootOf(whiteNoise(RATE / 2).map((sample, i) => sample * Math.exp(-i / 2000)))).to.equal(220);
  });

  it("follow the bands and the spectrum with no delay, and as they change", () => {
    const config = configOf([struckNote(500)], 500);
    const plain = started(config, 500).render(0.5).left;
    const renderer = started(config, 500, { time: 70 / RATE, signals: { "spectrum.tilt": -6 } });
    const { left } = renderer.setGains((hz) => (hz > 1250 ? 0 : 1), 0.25).render(0.5);
    const gainDb = (hz, time) => 20 * Math.log10(amplitudeAt(left, hz, time, 0.1) / amplitudeAt(plain, hz, time, 0.1));
    expect(left.findIndex((sample) => Math.abs(sample) > 0.01)).to.be.within(70, 90);
    [6, 0, -6].forEach((db, octave) => expect(gainDb(500 * 2 ** octave, 0.1)).to.be.closeTo(db, 0.3));
    expect(gainDb(500, 0.35)).to.be.closeTo(6, 0.3);
    expect(gainDb(2000, 0.35)).to.be.below(-60);
  });

  it("give up their voices when they have run out", () => {
    const [held, short] = [struckNote(220, 2), struckNote(3000, 0.02)].map((samples, i) => ({
      audio: { channels: [samples], sampleRate: RATE },
      frequency: [220, 3000][i],
    }));
    const renderer = started(samplerConfig([held, short], { maxPolyphony: 2 }), 220);
    for (let id = 1; id < 9; id++) renderer.send({ type: "attack", id, frequency: 3000 }, 0.04 * id);
    const exact = amplitudeAt(held.audio.channels[0], 220, 0.4, 0.1);
    expect(amplitudeAt(renderer.render(0.5).left, 220, 0.4, 0.1)).to.be.closeTo(exact, 1e-4);
  });

  it("refuse a sample that is no number", () => {
    expect(() => configOf([Float32Array.of(0, NaN, 0)], 220)).to.throw(/Sample 1 of channel 0.*NaN/);
  });
});

describe("the sampler's hand-over from waveform to model @long", () => {
  const channels = [heldNote(200), heldNote(200, 1, (number) => 0.1 / number, { turn: 0.13 })];
  let config;
  before(() => (config = configOf(channels, 200, { isAnalysed: true })));

  /** How far each harmonic of either channel strays from its own median, in dB. */
  function strayDb(output, hz, from, to) {
    const strays = [output.left, output.right].flatMap((samples) =>
      [1, 2, 3].map((number) => {
        const times = Array.from({ length: (to - from) / 0.005 }, (_, i) => from + 0.005 * i);
        const levels = times.map((time) => 20 * Math.log10(amplitudeAt(samples, number * hz, time, 4 / hz)));
        return Math.max(...levels) - Math.min(...levels);
      }),
    );
    return Math.max(...strays);
  }

  it("holds a note past its end, with no dip, and in stereo", () => {
    const output = started(config, config.zones[0].rootHz).render(4);
    expect(
      errorDb(
        part(output.left, 0.01, 0.5),
        channels[0].subarray(441 + Math.round(config.zones[0].waveform.lead * RATE)).subarray(0, 0.49 * RATE),
      ),
    ).to.be.below(-100);
    expect(strayDb(output, 200, 0.5, 1.5)).to.be.below(0.5);
    const [left, right] = [output.left, output.right].map((samples) => part(samples, 3, 4));
    expect(levelDb(left) - levelDb(right)).to.be.closeTo(6, 0.5);
    expect(correlation(left, right)).to.be.closeTo(correlation(...channels), 0.1);
  });

  it("is in phase at any pitch, at any time, and under a filter", () => {
    const plain = { ...config, settings: { ...config.settings, preserveFormants: false } };
    for (const signals of [{}, { "spectrum.peak0.frequency": 480, "spectrum.peak0.gain": 24 }]) {
      expect(strayDb(started(plain, 300, { signals }).render(0.3), 300, 0.03, 0.2)).to.be.below(1);
      const slowed = started(plain, 200, { signals }).setSignal("playbackRate", 0.5, 0.3).render(0.6);
      expect(strayDb(slowed, 200, 0.2, 0.5)).to.be.below(1);
    }
  });

  it("keeps a struck note's attack when it is slowed, and follows tonal", () => {
    const samples = struckNote(220, 1);
    const struck = configOf([samples], 220, { isAnalysed: true });
    const { left } = started(struck, 220, { signals: { playbackRate: 0.25 } }).render(1.2);
    expect(errorDb(part(left, 0, 0.025), part(samples, 0, 0.025))).to.be.below(-100);
    expect(levelDb(part(left, 0.1, 0.2)) - levelDb(part(left, 1.1, 1.2))).to.be.closeTo((6 * 8.686) / 4, 0.5);
    const breath = started(struck, 220, { signals: { tonal: 0 } }).render(0.4).left;
    expect(levelDb(part(breath, 0.1, 0.4))).to.be.below(levelDb(part(samples, 0.1, 0.4)) - 30);
  });

  it("is from the recording that a model keeps, until the model is edited", () => {
    const samples = struckNote(220);
    const model = analyze(samples, RATE, { recording: true });
    const errorOf = (given) =>
      errorDb(started(samplerConfig([given]), model.pitch).render(0.3).left, part(samples, 0, 0.3));
    expect(errorOf(model)).to.be.below(-100);
    expect(errorOf({ ...model, tracks: model.tracks.slice(1) })).to.be.above(-30);
  });

  it("softens a stray partial that moves to where the body is weak", () => {
    const stray = harmonicNote(550, 1, 1, () => 0.01);
    const note = heldNote(220, 1, (number) => 0.3 / number ** 3).map((sample, i) => sample + stray[i]);
    const strayAt = (preserveFormants) => {
      const { left } = started(configOf([note], 220, { isAnalysed: true, preserveFormants }), 440).render(0.6);
      return amplitudeAt(left, 1100, 0.4, 0.2);
    };
    expect(strayAt(false)).to.be.closeTo(0.01, 0.001);
    // The harmonics fall by 18 dB an octave, and most of that is taken for the body's.
    expect(strayAt(true)).to.be.within(0.001, 0.004);
  });

  it("comes when the model does", () => {
    const [zone] = config.zones;
    const renderer = started({ ...config, zones: [{ ...zone, model: null }] }, 200);
    const { left } = renderer.send({ type: "zoneModel", id: zone.id, model: zone.model }, 0.4).render(2);
    expect(amplitudeAt(left, 200, 1.8, 0.1)).to.be.closeTo(0.2, 0.01);
  });

  it("stays finite and ends in silence, whatever is played on whatever audio", () => {
    const sounds = [channels, [new Float32Array(3)], [new Float32Array(0)], [whiteNoise(9000)], [struckNote(50)]];
    const zones = sounds.map((sound) => configOf(sound, 200, { isAnalysed: sound[0].length > 0 }).zones);
    for (let seed = 0; seed < 30; seed++) {
      const random = new Random(seed);
      const pick = (...choices) => choices[Math.floor(random.uniform() * choices.length)];
      const own = { ...config, zones: pick(...zones), morphTarget: pick(null, config.zones[0].model) };
      const renderer = new Renderer(SAMPLER_ENGINE, { config: own, seed, sampleRate: pick(8000, 44100, 96000) });
      for (let id = 1; id < 12; id++) {
        const time = random.between(0, 0.3);
        const curve = pick("mixed", "linear", "exponential");
        renderer.send({ type: "attack", id, frequency: pick(1, 55, 200, 24000), attack: pick(0, 0.05), curve }, time);
        renderer.send({ type: "release", id, release: pick(0, 0.05) }, time + pick(0, 0.001, 0.1));
        const signals = [
          ["morph", 1],
          ["playbackRate", 100],
          ["detune", 4800],
          ["noise", 2],
          ["spectrum.tilt", -1],
        ];
        const [name, value] = pick(...signals);
        renderer.setSignal(name, pick(0, value), time);
      }
      const { left, right } = renderer.render(0.6);
      expect(
        [left, right].every((samples) => samples.every((sample) => Math.abs(sample) < 20)),
        `seed ${seed}`,
      ).to.equal(true);
      expect(firstSound(renderer.render(0.05).left), `seed ${seed}`).to.equal(-1);
    }
  });
});
