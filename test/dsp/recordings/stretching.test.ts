// The player on models that hold their recording.
import { readFileSync, readdirSync } from "node:fs";
import { expect } from "chai";
import fc from "fast-check";
import { judgeSound } from "../../../src/analysis/sounds/recording/judge-sound.js";
import { analyze, decodeModel, encodeModel, playerConfig } from "../../../src/index.js";
import { TWO_PI } from "../../../src/math/scalars.js";
import { finish } from "../../../src/math/task.js";
import { FIRST_HIT, band, chords, drums, kickAt } from "../../support/band.js";
import { bandDb, correlation, errorDb, levelDb, peak, powerDb, powerSpectrum } from "../../support/meters.js";
import { startedPlayer, syntheticFire, whiteNoise } from "../../support/recorded.js";
import { MUSIC, SHARED, TEXTURES, describeWithShared, readMusic, readRecording } from "../../support/recordings.js";
import { mono, onsetRisesDb, peakChangeDb, spectrogramErrorDb } from "../../support/stretch-error.js";
import { mean } from "../../support/texture-statistics.js";
import { describeWithTools, readWithFfmpeg } from "../../support/tools.js";

const RATE = 44100;
const once = (make, made) => () => (made ??= make());
const kept = (samples) => analyze(samples, RATE, { recording: true });
const play = (model, seconds, options) => startedPlayer(model, options).render(seconds).left;
const between = (samples, from, to) => samples.subarray(Math.round(from * RATE), Math.round(to * RATE));
const wave = (seconds, value) => Float32Array.from({ length: seconds * RATE }, (_, i) => value(i / RATE));
const levelAt = (samples, hz, reach = 40) => bandDb(powerSpectrum(samples), RATE, hz - reach, hz + reach);
const splatterDb = (samples) => bandDb(powerSpectrum(samples, 1024), RATE, 4000, 20000) - levelDb(samples);

const BAND = once(() => band(1));
const bandModel = once(() => analyze(BAND(), RATE));
const DRUMS = once(() => drums(2));
const drumsModel = once(() => analyze(DRUMS(), RATE));
const TONES = [333, 1210];
const tonesAt = (time) => 0.2 * (Math.sin(TWO_PI * TONES[0] * time) + Math.sin(TWO_PI * TONES[1] * time));
const tonesModel = once(() => kept(wave(1, tonesAt)));
const TONE_DB = powerDb(0.02);

describe("which sounds keep their recording", () => {
  const keeps = (samples, options) => analyze(samples, RATE, options).recording !== undefined;

  it("music and drums do, and noise, fire and a held note do not @long", () => {
    expect([bandModel(), drumsModel()].map(({ recording }) => recording.channels.length)).to.eql([2, 1]);
    expect(keeps(chords(2))).to.equal(true);
    const note = (decay) => wave(1, (time) => 0.3 * Math.sin(TWO_PI * 220 * time) * Math.exp(-decay * time));
    expect([whiteNoise(RATE), syntheticFire(3, RATE), note(0), note(5)].map((samples) => keeps(samples))).to.eql([
      false,
      false,
      false,
      true,
    ]);
  });

  it("is up to the option, and none does with a part left out @long", () => {
    const hits = DRUMS().subarray(0, RATE / 2);
    const options = [{}, { recording: false }, { noise: false }];
    expect(options.map((given) => keeps(hits, given))).to.eql([true, false, false]);
    expect(keeps(whiteNoise(5000), { recording: true })).to.equal(true);
    expect(() => keeps(hits, { recording: "yes" })).to.throw(/recording.*"yes"/);
  });

  it("finds each hit within 1 ms, and shares no samples with its input", () => {
    const { onsets, channels } = drumsModel().recording;
    expect(onsets).to.have.length(8);
    onsets.forEach((time, hit) => expect(time).to.be.closeTo(FIRST_HIT + hit / 4, 0.001));
    expect(channels[0].buffer).not.to.equal(DRUMS().buffer);
  });
});

describe("a recording at its own speed", () => {
  it("is its two channels, from any offset, in reverse and in a loop", () => {
    const { left, right } = startedPlayer(bandModel()).render(0.99);
    for (const [channel, samples] of [left, right].entries())
      expect(errorDb(samples, between(BAND()[channel], 0, 0.99))).to.be.below(-90);
    const [original] = BAND();
    const later = play(bandModel(), 0.3, { offset: 0.4 });
    expect(errorDb(between(later, 0.01, 0.3), between(original, 0.41, 0.7))).to.be.below(-90);
    const reversed = play(bandModel(), 0.5, { settings: { reverse: true } });
    expect(errorDb(between(reversed, 0.01, 0.5), between(original.toReversed(), 0.01, 0.5))).to.be.below(-90);
    const looped = play(bandModel(), 1, { settings: { loop: true, loopStart: 0.1, loopEnd: 0.4 } });
    for (const lap of [0.4, 0.7])
      expect(errorDb(between(looped, lap + 0.003, lap + 0.3), between(original, 0.103, 0.4))).to.be.below(-90);
  });

  it("is resampled to the context's rate", () => {
    const played = play(tonesModel(), 0.5, { sampleRate: 48000 });
    const wanted = played.map((_, i) => tonesAt(i / 48000));
    expect(errorDb(played.subarray(100), wanted.subarray(100))).to.be.below(-45);
  });

  it("returns to its waveform after another speed @long", () => {
    const model = kept(wave(6, tonesAt));
    const renderer = startedPlayer(model, { signals: { playbackRate: 0.7 } }).setSignal("playbackRate", 1, 0.3);
    const end = between(renderer.render(5.5).left, 5, 5.5);
    const shifts = Array.from({ length: 4000 }, (_, i) => 4.9 + (i - 2000) / RATE);
    const errorAt = (shift) =>
      errorDb(
        end.subarray(0, 600),
        wave(600.5 / RATE, (time) => tonesAt(shift + time)),
      );
    expect(Math.min(...shifts.map(errorAt))).to.be.below(-40);
  });
});

describe("a stretched recording", () => {
  it("takes its pitch from detune alone, at the same level", () => {
    for (const [playbackRate, detune] of [
      [0.5, 0],
      [0, 700],
      [0.02, -1200],
      [-0.5, 1900],
      [1.5, -300],
    ]) {
      const output = play(tonesModel(), 0.4, { offset: 0.3, signals: { playbackRate, detune } });
      for (const hz of TONES) expect(levelAt(output, hz * 2 ** (detune / 1200), 25)).to.be.closeTo(TONE_DB, 0.3);
      expect(levelDb(output)).to.be.closeTo(TONE_DB + powerDb(2), 0.3);
    }
  });

  it("keeps the time, the rise and the peak of each hit, and the sweep of a kick @long", () => {
    for (const playbackRate of [0.25, 0.5, 0.8, 1.5]) {
      const output = play(drumsModel(), 2 / playbackRate, { signals: { playbackRate } });
      const rises = onsetRisesDb(DRUMS(), output, playbackRate);
      expect(rises.played, `${playbackRate}`).to.be.above(rises.original - 4);
      expect(peakChangeDb(DRUMS(), output), `${playbackRate}`).to.be.closeTo(0, 1.5);
      const due = Math.round(((FIRST_HIT + 0.5) * RATE) / playbackRate);
      const kick = wave(0.02, kickAt);
      const likeness = (_, i) => correlation(output.subarray(due + i - 88, due + i - 88 + kick.length), kick);
      expect(Math.max(...Array.from({ length: 177 }, likeness)), `${playbackRate}`).to.be.above(0.95);
    }
  });

  it("keeps the harmony of crowded chords, and each channel's own sound @long", () => {
    const channels = [chords(2), chords(2, [147, 185, 220], 3)];
    const { left, right } = startedPlayer(analyze(channels, RATE), { signals: { playbackRate: 0.5 } }).render(4);
    for (const [channel, samples] of [left, right].entries())
      expect(spectrogramErrorDb(channels[channel], samples, 0.5, 0)).to.be.below(-10);
  });

  it("keeps the level of its noise at any speed, and does not hold it as tones @long", () => {
    const { recording, ...parts } = kept(whiteNoise(2 * RATE));
    for (const isNoisy of [false, true]) {
      const model = { ...parts, recording: { ...recording, isNoisy } };
      for (const playbackRate of [0.5, 0.2, 0.05, 0]) {
        const output = play(model, 2, { offset: 0.5, signals: { playbackRate } });
        expect(levelDb(output), `${playbackRate}`).to.be.closeTo(-20, 1);
        // Held as steady tones, frames that lie a second apart would have the same fine spectrum.
        const [early, late] = [0.5, 1.5].map((time) =>
          powerSpectrum(between(output, time, time + 0.38), 16384).map((power) => Math.log(power)),
        );
        const centred = (values) =>
          values.map(
            (
              (middle) => (value) =>
                value - middle
            )(mean(values)),
          );
        expect(correlation(centred(early), centred(late)), `${playbackRate}`).to.be.below(isNoisy ? 0.15 : 0.6);
      }
    }
  });

  it("does not click at loop seams, seeks, changes of model or changes of level", () => {
    const settings = { loop: true, loopStart: 0.1, loopEnd: 0.2234 };
    const other = playerConfig({ ...tonesModel(), recording: undefined }).model;
    for (const playbackRate of [1, 0.6, -0.6]) {
      const start = (options) => startedPlayer(tonesModel(), { offset: 0.2, signals: { playbackRate }, ...options });
      const renderers = {
        loop: start({ settings }),
        seek: start({ offset: 0.5 }).send({ type: "start", offset: 0.5013, fadeSeconds: 0 }, 0.1),
        model: start({ offset: 0.5 })
          .send({ type: "model", model: other }, 0.1)
          .send({ type: "model", model: playerConfig(tonesModel()).model }, 0.2),
        level: start({ offset: 0.5 }).setSignal("noise", 0, 0.1).setSignal("noise", 1, 0.2),
      };
      for (const [name, renderer] of Object.entries(renderers))
        expect(splatterDb(between(renderer.render(0.4).left, 0.02, 0.4)), `${name} at ${playbackRate}`).to.be.below(
          -50,
        );
    }
  });

  it("gives the same finite samples for any blocks, at extreme signals @long", () => {
    const extreme = (min, max) => fc.oneof(fc.constantFrom(min, max, 0), fc.double({ min, max, noNaN: true }));
    const level = fc.oneof(fc.constant(1), extreme(0, 2));
    const signals = fc.record({
      playbackRate: fc.oneof(extreme(-100, 100), extreme(-2, 2)),
      detune: extreme(-4800, 4800),
      tonal: level,
      noise: level,
      transients: level,
    });
    const [flag, time] = [fc.boolean(), extreme(0, 1)];
    const options = fc.record({
      sampleRate: fc.constantFrom(8000, 44100, 48000, 192000),
      offset: time,
      signals,
      settings: fc.record({ loop: flag, reverse: flag, preserveFormants: flag, loopStart: time, loopEnd: time }),
    });
    const property = fc.property(options, signals, fc.constantFrom(37, 128, 192), (given, later, block) => {
      const create = () =>
        Object.entries(later).reduce(
          (renderer, [signal, value]) => renderer.setSignal(signal, value, 0.05),
          startedPlayer(bandModel(), given),
        );
      const whole = create().render(0.15).right;
      const [renderer, pieces] = [create(), new Float32Array(whole.length)];
      for (let at = 0; at < whole.length; at += block)
        renderer.fill(pieces.slice(at, at + block), pieces.subarray(at, at + block));
      expect(whole.every((sample) => Math.abs(sample) < 4)).to.equal(true);
      expect(peak(pieces.map((sample, i) => sample - whole[i]))).to.equal(0);
    });
    fc.assert(property, { seed: 1, numRuns: 50 });
  });
});

describe("the controls of a recording", () => {
  const CLICK_AT = RATE / 2;
  const mixture = once(() => {
    const samples = whiteNoise(RATE, 2, 0.01).map((sample, i) => sample + tonesAt(i / RATE));
    samples[CLICK_AT] += 0.9;
    return kept(samples);
  });

  it("scale its partials, its noise and its transients, each alone @long", () => {
    const parts = (signals) => {
      const output = play(mixture(), 1, { signals });
      const before = between(output, 0.1, 0.45);
      const click = output[CLICK_AT] - (output[CLICK_AT - 1] + output[CLICK_AT + 1]) / 2;
      return { tonal: levelAt(before, TONES[1]), noise: levelAt(before, 9000, 5000), transients: 2 * powerDb(click) };
    };
    const plain = parts({});
    for (const name of Object.keys(plain)) {
      for (const gain of [0.1, 0.5, 2]) {
        if (name === "transients" && gain < 0.5) continue;
        for (const [part, db] of Object.entries(parts({ [name]: gain }))) {
          const change = part === name ? 2 * powerDb(gain) : 0;
          expect(db - plain[part], `${part}, with ${name} at ${gain}`).to.be.closeTo(change, 1.5);
        }
      }
    }
  });

  it("leave it to the other parts at a density, a noise or a tonal of 0, and far above its pitch", () => {
    const bare = { ...mixture(), recording: undefined };
    for (const signals of [{ density: 0 }, { noise: 0 }, { tonal: 0 }, { detune: 3000 }])
      expect(errorDb(play(mixture(), 0.6, { signals }), play(bare, 0.6, { signals }))).to.be.below(-90);
  });

  it("shape it by the bands and the spectrum, after detune", () => {
    const points = [
      [1500, 0],
      [2000, -30],
    ];
    const output = play(tonesModel(), 0.4, { gains: 0.5, shapes: [{ points }], signals: { detune: 1200 } });
    expect(levelAt(output, 2 * TONES[0])).to.be.closeTo(TONE_DB - 6, 0.3);
    expect(levelAt(output, 2 * TONES[1])).to.be.closeTo(TONE_DB - 36, 0.3);
  });

  it("keep its formants @long", () => {
    const envelope = (hz) => 0.01 * 10 ** Math.exp(-(((hz - 1500) / 500) ** 2));
    const harmonics = Array.from({ length: 30 }, (_, i) => 150 * (i + 1));
    const model = kept(
      wave(0.6, (time) =>
        harmonics.reduce((sum, hz) => sum + envelope(hz) * Math.sin(TWO_PI * hz * time + hz ** 2), 0),
      ),
    );
    for (const detune of [700, -500]) {
      const worst = (preserveFormants) => {
        const output = play(model, 0.3, { offset: 0.15, settings: { preserveFormants }, signals: { detune } });
        const partials = harmonics.slice(1, 17).map((hz) => hz * 2 ** (detune / 1200));
        return peak(partials.map((hz) => levelAt(output, hz) - powerDb(envelope(hz) ** 2 / 2)));
      };
      expect(worst(true)).to.be.below(1.5);
      expect(worst(false)).to.be.above(10);
    }
  });
});

describe("an edited model", () => {
  const edits = {
    "a track's frequency": ({ tracks }) => (tracks[0].frequencies[3] *= 1.01),
    "a track's amplitude": ({ tracks }) => (tracks.at(-1).amplitudes[3] += 0.01),
    "a track removed": ({ tracks }) => tracks.pop(),
    "a noise level": ({ noise }) => (noise.levels[100] += 0.01),
    "no noise": (model) => delete model.noise,
    "a transient's time": ({ transients }) => (transients[0].time += 0.01),
    "no image": (model) => delete model.image,
  };

  it("is played and saved without its recording @long", () => {
    for (const [name, edit] of Object.entries(edits)) {
      const model = structuredClone(bandModel());
      edit(model);
      expect(errorDb(play(model, 0.1), play({ ...model, recording: undefined }, 0.1)), name).to.equal(-Infinity);
    }
    expect(decodeModel(encodeModel({ ...bandModel(), tracks: [] }))).not.to.have.property("recording");
  });

  it("is not one that has been through JSON or a file, or that is only cut short", () => {
    const copies = [JSON.parse(JSON.stringify(tonesModel())), decodeModel(encodeModel(tonesModel()))];
    for (const model of [...copies, { ...tonesModel(), duration: 0.5 }])
      expect(playerConfig(model).model).to.have.property("recording");
  });
});

describeWithShared("real music", () => {
  /** At half speed, from `npm run bench -- stretching`: Signalsmith Stretch's mean error, and its rises at onsets. */
  const SIGNALSMITH = { errorDb: -12, risesDb: { congas: 18, jazz: 11.7, mridangam: 19.6 } };

  describeWithTools("from saved models", () => {
    it("is kept at its own speed, and stretched at least as well as by Signalsmith Stretch", () => {
      const errors = MUSIC.map((name) => {
        const channels = readMusic(name);
        const model = decodeModel(encodeModel(analyze(channels, RATE)));
        const [original, same, slow] = [1, 1, 0.5].map((playbackRate, index) =>
          mono(
            index
              ? Object.values(startedPlayer(model, { signals: { playbackRate } }).render(model.duration / playbackRate))
              : channels,
          ),
        );
        expect(spectrogramErrorDb(original, same, 1, 0), name).to.be.below(-30);
        expect(peakChangeDb(original, same), name).to.be.closeTo(0, 0.5);
        if (name in SIGNALSMITH.risesDb)
          expect(onsetRisesDb(original, slow, 0.5).played, name).to.be.above(SIGNALSMITH.risesDb[name]);
        return spectrogramErrorDb(original, slow, 0.5, 0);
      });
      expect(mean(errors)).to.be.below(SIGNALSMITH.errorDb - 1);
    });

    it("has under a fifth of an orchestra's power in its noise", () => {
      const [samples] = readMusic("orchestra");
      const noise = play(analyze(samples, RATE), samples.length / RATE, { signals: { tonal: 0, transients: 0 } });
      expect(levelDb(noise) - levelDb(samples)).to.be.below(powerDb(0.2));
    });
  });

  describeWithTools("among noises", () => {
    it("is not found in any fire or rain, so none gains partials", () => {
      for (const kind of ["fire", "rain"]) {
        for (const file of readdirSync(`${SHARED}/recordings/kinds/${kind}`)) {
          const bytes = readFileSync(`${SHARED}/recordings/kinds/${kind}/${file}`);
          const { hasTones, hasHits, hasBeat } = finish(judgeSound(readWithFfmpeg(bytes, `-ac 1 -ar ${RATE} `), RATE));
          expect([hasTones, hasHits, hasBeat], file).to.eql([false, false, false]);
        }
      }
    });
  });

  it("is told from fire, rain, water and wind, and speech gets short frames", () => {
    const recordingOf = (name) => analyze(...Object.values(readRecording(name))).recording;
    expect(TEXTURES.filter(recordingOf)).to.eql([]);
    expect(recordingOf("textures/speech_female_voiced_and_unvoiced").frameSeconds).to.be.below(0.05);
  });
});
