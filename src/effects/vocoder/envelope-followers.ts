// An attack-release envelope follower for each band of the vocoder's modulator, with a formant shift.
import type { EngineSetup } from "../../engine/engine.js";
import type { Smoother } from "./band-mapping.js";
import type { VocoderSignal } from "../protocol.js";
import type { InputHistory } from "../input/input-history.js";
import { LOW_BANDS, VocoderStft } from "./vocoder-stft.js";

/** A mean square per hertz that comes to -140 dBFS over the whole range. */
const SILENT_DENSITY: number = 5e-19;
/** Under a Hann window, DC fills this many bins. They are left out, or an offset would come out as a rumble. */
const DC_BINS: number = 2;

/** All levels are mean squares per hertz, for each channel and band. */
export class EnvelopeFollowers {
  /** At low frequencies, these have the full resolution of the bands. */
  readonly fine: readonly Float64Array[];
  /** These are too smooth to resolve a voice's harmonics, which would comb-filter a carrier that has its own. */
  readonly coarse: readonly Float64Array[];
  isSilent: boolean = true;
  isMono: boolean = true;

  private readonly followed: readonly Float64Array[];
  private readonly row: Float64Array;
  private readonly smoothFinely: Smoother;
  private readonly smoothCoarsely: Smoother;
  /** For each band, the fractional band from which the formant shift takes its level. */
  private readonly sourceBands: Float64Array;
  /** The low bands need a longer frame to resolve them. */
  private readonly longStft: VocoderStft;
  private readonly longRow: Float64Array;
  private formant: number = NaN;

  constructor(
    private readonly setup: EngineSetup<VocoderSignal>,
    private readonly stft: VocoderStft,
    private readonly history: InputHistory,
  ) {
    const { mapping } = stft;
    const rows = (): Float64Array[] => [mapping.createRow(), mapping.createRow()];
    [this.fine, this.coarse, this.followed, [this.row, this.sourceBands]] = [rows(), rows(), rows(), rows()];
    this.longStft = new VocoderStft(setup, 2 * stft.size);
    this.longRow = mapping.createRow();
    this.smoothFinely = mapping.smoother(0.03, 0);
    this.smoothCoarsely = mapping.smoother(0, 130);
  }

  next(): void {
    const { stft, history, followed, row } = this;
    const isQuiet = history.silentSamples >= this.longStft.size;
    if (isQuiet && this.isSilent) return;
    const { attack, release, formant } = this.setup.signals;
    if (formant.value !== this.formant) this.shiftFormants();
    // The time constants are those of the amplitude, and the levels are powers.
    const seconds = (2 * stft.hop) / this.setup.sampleRate;
    const rise = 1 - Math.exp(-seconds / attack.value);
    const fall = 1 - Math.exp(-seconds / release.value);
    const isInputMono = history.monoSamples >= this.longStft.size;
    this.isSilent = this.isMono = true;
    for (let channel = 0; channel < 2; channel++) {
      if (isQuiet) row.fill(0);
      else if (channel === 0 || !isInputMono) {
        stft.analyse(history, channel, row);
        this.smoothFinely(row, row);
        this.longStft.analyse(history, channel, this.longRow, DC_BINS);
        for (let band = 0; band < LOW_BANDS; band++) row[band] = this.longRow[band];
      }
      const levels = followed[channel];
      for (let band = 0; band < stft.mapping.count; band++) {
        const level = levels[band] + (row[band] - levels[band]) * (row[band] > levels[band] ? rise : fall);
        levels[band] = level > SILENT_DENSITY ? level : 0;
        if (levels[band] > 0) this.isSilent = false;
        if (channel === 1 && Math.abs(level - followed[0][band]) > 1e-6 * level + SILENT_DENSITY) this.isMono = false;
      }
    }
    for (let channel = 0; channel < 2; channel++) this.writeLevels(channel);
  }

  private writeLevels(channel: number): void {
    const { sourceBands } = this;
    const levels = this.followed[channel];
    const fine = this.fine[channel];
    if (channel === 1 && this.isMono) {
      fine.set(this.fine[0]);
      this.coarse[1].set(this.coarse[0]);
      return;
    }
    for (let band = 0; band < this.stft.mapping.count; band++) {
      const below = sourceBands[band] | 0;
      fine[band] =
        sourceBands[band] < 0 ? 0 : levels[below] + (levels[below + 1] - levels[below]) * (sourceBands[band] - below);
      fine[band] *= sourceBands[this.stft.mapping.count];
    }
    this.smoothCoarsely(fine, this.coarse[channel]);
  }

  private shiftFormants(): void {
    const { centresHz, count } = this.stft.mapping;
    this.formant = this.setup.signals.formant.value;
    // The last entry holds the change in density, which keeps the total power constant.
    const ratio = (this.sourceBands[count] = Math.exp((-this.formant * Math.LN2) / 1200));
    for (let band = 0, below = 0; band < count; band++) {
      const hz = centresHz[band] * ratio;
      while (below < count - 1 && centresHz[below + 1] <= hz) below++;
      if (below < count - 1)
        this.sourceBands[band] = below + (hz - centresHz[below]) / (centresHz[below + 1] - centresHz[below]);
      else this.sourceBands[band] = hz > centresHz[below] ? -1 : below;
    }
  }
}
