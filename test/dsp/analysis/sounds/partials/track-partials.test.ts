import { expect } from "chai";
import fc from "fast-check";
import { trackPartials } from "../../../../../src/analysis/sounds/partials/track-partials.js";
import { finish } from "../../../../../src/math/task.js";
import { analyze } from "../../../../../src/index.js";
import { checkModel } from "../../../../../src/model/check-model.js";
import { errorDb, levelDb } from "../../../../support/meters.js";
import { startedPlayer } from "../../../../support/recorded.js";
import { describeWithShared, listRecordings, readRecording } from "../../../../support/recordings.js";
import { RATE, cycle, harmonics, sound, withNoise } from "../../signals.js";

const track = (samples, sampleRate = RATE) => finish(trackPartials(samples, sampleRate));
const middle = (values) => values[values.length >> 1];
const loudest = ({ tracks }) => Math.max(0, ...tracks.map(({ amplitudes }) => middle(amplitudes)));

describe("partial tracking", () => {
  for (const sampleRate of [8000, 44100, 192000]) {
    it(`measures frequency, amplitude and phase at ${sampleRate} Hz`, () => {
      const { tracks } = track(
        sound(0.5, (time) => 0.5 * Math.cos(2 * Math.PI * 443.3 * time + 1), sampleRate),
        sampleRate,
      );
      expect(tracks).to.have.length(1);
      const [{ times, frequencies, amplitudes, phases }] = tracks;
      expect(middle(frequencies)).to.be.closeTo(443.3, 0.25);
      expect(middle(amplitudes)).to.be.closeTo(0.5, 0.005);
      expect(Math.cos(middle(phases) - 2 * Math.PI * 443.3 * middle(times) - 1)).to.be.above(0.9999);
    });
  }

  for (const pitch of [41.2, 110, 880]) {
    it(`finds a window that parts the harmonics of ${pitch} Hz`, () => {
      const { tracks } = track(sound(1.5, (time) => harmonics(pitch * time, 10)));
      const lasting = tracks.filter(({ times }) => times.at(-1) - times[0] > 1.2);
      const numbers = lasting.map(({ frequencies }) => Math.round((10 * middle(frequencies)) / pitch) / 10);
      expect(numbers).to.have.members([1, 2, 3, 4, 5, 6, 7, 8, 9, 10]);
    });
  }

  it("follows deep vibrato", () => {
    const samples = sound(1, (time) => harmonics(330 * time + 0.45 * cycle(6 * time), 12));
    expect(levelDb(track(samples).residual) - levelDb(samples)).to.be.below(-27);
  });

  it("leaves the noise under a note in the residual", () => {
    const { tracks, residual } = track(
      withNoise(
        sound(2, (time) => harmonics(220 * time, 20)),
        0.02,
      ),
    );
    expect(tracks).to.have.length(20);
    expect(levelDb(residual)).to.be.closeTo(20 * Math.log10(0.02), 1);
  });

  it("makes no burst at the end, wherever that falls between two frames", () => {
    const note = withNoise(
      sound(0.3, (time) => harmonics(110 * time, 60, () => 0.01)),
      0.003,
    );
    for (let length = note.length - 400; length < note.length; length += 7) {
      const { tracks } = track(note.subarray(0, length));
      expect(Math.max(...tracks.flatMap(({ amplitudes }) => [...amplitudes])), `${length} samples`).to.be.below(0.1);
    }
  });

  it("finds none in white noise", () => {
    expect(track(withNoise(new Float32Array(5 * RATE), 0.1)).tracks).to.be.empty;
  });
});

describe("analyze on plain samples", () => {
  const tone = sound(0.4, (time) => 0.25 * cycle(500 * time));

  it("keeps the level of any channels, in antiphase too, and does not change them", () => {
    const [opposite, silent] = [tone.map((sample) => -sample), new Float32Array(tone.length)];
    expect(loudest(analyze([tone, opposite], RATE))).to.be.closeTo(0.25, 0.005);
    expect(loudest(analyze([tone, tone, opposite, tone, opposite, tone], RATE))).to.be.closeTo(0.25, 0.005);
    expect(loudest(analyze([silent, tone], RATE))).to.be.closeTo(0.25 * Math.SQRT1_2, 0.005);
    expect(opposite).to.deep.equal(tone.map((sample) => -sample));
  });

  it("gives silence for silence and for an offset, and odd harmonics for clipping", () => {
    for (const level of [0, 0.5]) {
      const model = analyze(new Float32Array(RATE / 2).fill(level), RATE);
      expect(model.tracks).to.be.empty;
      expect(levelDb(startedPlayer(model).render(0.5).left, 4410, 17640)).to.be.below(-60);
    }
    const { tracks } = analyze(
      sound(0.5, (time) => Math.max(-1, Math.min(1, 5 * cycle(300 * time)))),
      RATE,
    );
    const strong = tracks.filter(({ amplitudes }) => middle(amplitudes) > 0.09);
    expect(strong.map(({ frequencies }) => Math.round(middle(frequencies) / 10))).to.have.members([30, 90, 150, 210]);
  });

  it("gives a valid model for any length, rate and level", () => {
    const lengths = fc.oneof(fc.nat(8), fc.nat(9000));
    const rates = fc.constantFrom(3000, 8000, 22050, 48000, 192000);
    const property = fc.property(
      lengths,
      rates,
      fc.constantFrom(1e-20, 1, 30000),
      fc.nat(100),
      (length, rate, level, pitch) => {
        const model = analyze(
          Float32Array.from({ length }, (_, i) => level * harmonics((pitch * i) / 200, 5)),
          rate,
        );
        expect(checkModel(model).duration).to.equal(length / rate);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 80 });
  });

  it("reports progress that rises to 1", () => {
    const reports = [];
    analyze(tone, RATE, { onprogress: (fraction) => reports.push(fraction) });
    expect(reports).to.deep.equal([...reports].sort((a, b) => a - b));
    expect(new Set(reports).size).to.be.above(20);
    expect(reports.at(-1)).to.equal(1);
  });

  it("refuses what it cannot analyse", () => {
    expect(() => analyze(new Float32Array(601 * 8000), 8000)).to.throw(RangeError, /10 minutes.*601/);
    expect(() => analyze(Float32Array.of(0, NaN), RATE)).to.throw(/Sample 1 of channel 0 .* NaN/);
    expect(() => analyze([tone, tone.subarray(1)], RATE)).to.throw(/equally long/);
    expect(() => analyze([0, 1], RATE)).to.throw(TypeError, /Float32Array/);
    expect(() => analyze(tone)).to.throw(/sampleRate/);
    expect(() => analyze(tone, RATE, { onprogress: 1 })).to.throw(/onprogress/);
  });
});

describeWithShared("partials of real recordings", () => {
  it("bring each note back within 20 dB through the player, with noise at 0", () => {
    for (const name of listRecordings("notes")) {
      const { samples, sampleRate } = readRecording(name);
      const model = analyze(samples, sampleRate);
      const { left } = startedPlayer(model, { sampleRate, signals: { noise: 0 } }).render(model.duration + 0.01);
      expect(errorDb(left, samples), name).to.be.below(-20);
    }
  });

  it("are next to none in fire, rain, water and wind", () => {
    for (const name of listRecordings("textures").filter((each) => !each.includes("speech"))) {
      const { samples, sampleRate } = readRecording(name);
      const seconds = track(samples, sampleRate).tracks.reduce((sum, { times }) => sum + times.at(-1) - times[0], 0);
      expect(seconds / (samples.length / sampleRate), name).to.be.below(0.5);
    }
  });
});
