import type { EngineSetup } from "../../engine/engine.js";
import type { VocoderSignal } from "../protocol.js";
import type { Tape } from "../input/input-history.js";
import { LOW_BANDS, VocoderFrames } from "./vocoder-stft.js";

/** A mean square per hertz that comes to -140 dBFS over the whole range. */
const SILENT_DENSITY: number = 5e-19;
/** Under a Hann window, DC fills this many bins. They are left out, or it would come out as a rumble. */
const OFFSET_BINS: number = 2;

type Smoother = (from: Float64Array, to: Float64Array) => void;

/** Follows the levels of a vocoder's input. All are mean squares per hertz, for each side and band, moved by `formant`. */
export class SpeechLevels {
  /** As narrow as the bands at low frequencies. */
  readonly fine: readonly Float64Array[];
  /** Too broad to hold the harmonics of a voice, which would comb a carrier that has its own. */
  readonly coarse: readonly Float64Array[];
  isSilent: boolean = true;
  /** Both sides have the same levels. */
  isMono: boolean = true;

  private readonly followed: readonly Float64Array[];
  private readonly row: Float64Array;
  private readonly smoothFinely: Smoother;
  private readonly smoothCoarsely: Smoother;
  /** For each band, the place among the bands from which it takes its level. */
  private readonly places: Float64Array;
  /** For the low bands. */
  private readonly longFrames: VocoderFrames;
  private readonly longRow: Float64Array;
  private formant: number = NaN;

  constructor(
    private readonly setup: EngineSetup<VocoderSignal>,
    private readonly frames: VocoderFrames,
    private readonly tape: Tape,
  ) {
    const { scale } = frames;
    const rows = (): Float64Array[] => [scale.createRow(), scale.createRow()];
    [this.fine, this.coarse, this.followed, [this.row, this.places]] = [rows(), rows(), rows(), rows()];
    this.longFrames = new VocoderFrames(setup, 2 * frames.size);
    this.longRow = scale.createRow();
    this.smoothFinely = scale.smoother(0.03, 0);
    this.smoothCoarsely = scale.smoother(0, 130);
  }

  /** Takes in the next frame. */
  next(): void {
    const { frames, tape, followed, row } = this;
    const isQuiet = tape.quietFor >= this.longFrames.size;
    if (isQuiet && this.isSilent) return;
    const { attack, release, formant } = this.setup.signals;
    if (formant.value !== this.formant) this.shift();
    // The times are those of the amplitude.
    const seconds = (2 * frames.hop) / this.setup.sampleRate;
    const rise = 1 - Math.exp(-seconds / attack.value);
    const fall = 1 - Math.exp(-seconds / release.value);
    const isInputMono = tape.monoFor >= this.longFrames.size;
    this.isSilent = this.isMono = true;
    for (let side = 0; side < 2; side++) {
      if (isQuiet) row.fill(0);
      else if (side === 0 || !isInputMono) {
        frames.analyse(tape, side, row);
        this.smoothFinely(row, row);
        this.longFrames.analyse(tape, side, this.longRow, OFFSET_BINS);
        for (let band = 0; band < LOW_BANDS; band++) row[band] = this.longRow[band];
      }
      const levels = followed[side];
      for (let band = 0; band < frames.scale.count; band++) {
        const level = levels[band] + (row[band] - levels[band]) * (row[band] > levels[band] ? rise : fall);
        levels[band] = level > SILENT_DENSITY ? level : 0;
        if (levels[band] > 0) this.isSilent = false;
        if (side === 1 && Math.abs(level - followed[0][band]) > 1e-6 * level + SILENT_DENSITY) this.isMono = false;
      }
    }
    for (let side = 0; side < 2; side++) this.publish(side);
  }

  private publish(side: number): void {
    const { places } = this;
    const levels = this.followed[side];
    const fine = this.fine[side];
    if (side === 1 && this.isMono) {
      fine.set(this.fine[0]);
      this.coarse[1].set(this.coarse[0]);
      return;
    }
    for (let band = 0; band < this.frames.scale.count; band++) {
      const below = places[band] | 0;
      fine[band] = places[band] < 0 ? 0 : levels[below] + (levels[below + 1] - levels[below]) * (places[band] - below);
      fine[band] *= places[this.frames.scale.count];
    }
    this.smoothCoarsely(fine, this.coarse[side]);
  }

  private shift(): void {
    const { centresHz, count } = this.frames.scale;
    this.formant = this.setup.signals.formant.value;
    // The last place holds the change in density, which keeps the whole as loud.
    const ratio = (this.places[count] = Math.exp((-this.formant * Math.LN2) / 1200));
    for (let band = 0, below = 0; band < count; band++) {
      const hz = centresHz[band] * ratio;
      while (below < count - 1 && centresHz[below + 1] <= hz) below++;
      if (below < count - 1)
        this.places[band] = below + (hz - centresHz[below]) / (centresHz[below + 1] - centresHz[below]);
      else this.places[band] = hz > centresHz[below] ? -1 : below;
    }
  }
}
