import { expect } from "chai";
import { samplerConfig } from "../../../src/index.js";
import {
  SUSTAINED,
  listNotes,
  mean,
  ownPitchErrors,
  playNote,
  readNote,
  transposedErrors,
} from "../../support/recorded-instruments.js";
import { bandDb, levelDb, peak, powerSpectrum } from "../../support/meters.js";
import { describeWithShared } from "../../support/recordings.js";
import { describeWithTools } from "../../support/tools.js";

const levelAt = (samples, hz) => bandDb(powerSpectrum(samples, 8192), 44100, 0.95 * hz, 1.05 * hz);
/** A note as the sampler has it from audio, and from a saved model. */
const bothConfigs = ({ config, model }) => [config, samplerConfig([model])];

describeWithShared("the sampler on recorded instruments", () =>
  describeWithTools("beside plain resampling", () => {
    it("finds each note's pitch, and plays it as it was recorded", function () {
      for (const name of listNotes()) {
        const { errorDb, lateMs, cents } = ownPitchErrors(readNote(name));
        expect(errorDb, name).to.be.below(2.5);
        expect(lateMs, name).to.be.below(2);
        // This piano's top note is tuned nearly a semitone sharp: its strongest partial is at 4,410 Hz.
        expect(cents, name).to.be.closeTo(name === "piano_C8" ? 90 : 0, 70);
      }
    });

    it("is never much further from the real note, and is nearer on sustained instruments", function () {
      const gains = {};
      for (const instrument of [...SUSTAINED, "marimba", "xylophone", "bass"]) {
        const { ours, plain } = transposedErrors(instrument);
        expect((gains[instrument] = plain - ours), instrument).to.be.above(-1);
      }
      expect(mean(SUSTAINED.map((instrument) => gains[instrument]))).to.be.above(2);
    });

    it("keeps a bar's fundamental at every step of a chromatic run", () => {
      for (const note of ["marimba_C4", "xylophone_C4"].map(readNote)) {
        for (const config of bothConfigs(note)) {
          for (let semitones = -12; semitones <= 12; semitones++) {
            const hz = note.hz * 2 ** (semitones / 12);
            const samples = playNote(config, hz, 0.4);
            const others = [2, 3, 4].map((number) => levelAt(samples, number * hz));
            expect(levelAt(samples, hz), `${note.name} ${semitones}`).to.be.above(Math.max(...others));
          }
        }
      }
    });

    it("keeps a clarinet's second harmonic under its first", () => {
      for (const config of bothConfigs(readNote("clarinet_D4"))) {
        const samples = playNote(config, 587.33);
        expect(levelAt(samples, 2 * 587.33)).to.be.below(levelAt(samples, 587.33) - 10);
      }
    });

    it("lets a guitar whose fall has two slopes die away", () => {
      const note = readNote("guitar_G3");
      for (const config of bothConfigs(note)) {
        const samples = playNote(config, note.hz, 9);
        expect(levelDb(samples, 0, 44100) - levelDb(samples, 6 * 44100, 7 * 44100)).to.be.above(10);
        expect(peak(samples, 8 * 44100)).to.equal(0);
      }
    });

    it("tells struck notes from sustained ones", () => {
      for (const { name, instrument, config } of listNotes().map(readNote)) {
        const [{ waveform, model }] = config.zones;
        const isSustained = SUSTAINED.includes(instrument);
        expect([!waveform.isStruck, model.steadyTo > 0], name).to.eql([isSustained, isSustained]);
      }
    });
  }),
);
