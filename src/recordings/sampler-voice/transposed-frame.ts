// Pitch shifting of one harmonic plus noise frame. Formants are preserved by resampling the spectral envelope.
import {
  BANDS,
  BANDS_PER_OCTAVE,
  LEVELLING_GAIN,
  MAX_EXTRAS,
  MAX_HARMONICS,
  NOISE,
  PARTIALS,
  PITCH,
  type PackedSample,
} from "../sample-packing/packed-sample.js";
import type { SampleReader } from "./sample-reader.js";

/** The envelope's floor above the highest recorded harmonic. It gives the highest keys a fundamental. */
const FLOOR: number = 1e-4;

export class TransposedFrame {
  /** The inputs of `read`. */
  noteHz: number = NaN;
  preservesFormants: boolean = true;

  count: number = 0;
  /** Each harmonic's amplitude, and its frequency over its number. Past `count` they are 0 and `pitchHz`. */
  readonly amplitudes: Float32Array = new Float32Array(MAX_HARMONICS);
  readonly unitsHz: Float32Array = new Float32Array(MAX_HARMONICS);
  pitchHz: number = NaN;
  extras: number = 0;
  readonly extraAmplitudes: Float32Array = new Float32Array(MAX_EXTRAS);
  readonly extraHz: Float32Array = new Float32Array(MAX_EXTRAS);
  readonly noise: Float32Array = new Float32Array(BANDS);
  private readonly row: Float32Array = new Float32Array(PARTIALS + 2 * (MAX_HARMONICS + MAX_EXTRAS));
  private ratio: number = NaN;

  read(reader: SampleReader): void {
    const { extraAmplitudes, extraHz, noise, row } = this;
    const sample = reader.sample as PackedSample;
    reader.read(row);
    const gain = reader.isSustained ? row[LEVELLING_GAIN] : (row[LEVELLING_GAIN] = 1);
    const ratio = (this.ratio = this.noteHz / sample.rootHz);
    this.pitchHz = ratio * sample.pitchHz * row[PITCH];
    if (this.preservesFormants && sample.harmonics > 0) this.followEnvelope(sample);
    else this.transpose(sample);
    this.extras = sample.extras;
    for (let i = 0, at = PARTIALS + 2 * sample.harmonics; i < sample.extras; i++, at += 2) {
      extraAmplitudes[i] = gain * row[at];
      extraHz[i] = ratio * row[at + 1];
    }
    const shift = this.preservesFormants ? 0 : BANDS_PER_OCTAVE * Math.log2(ratio);
    const whole = Math.floor(shift);
    for (let band = 0; band < BANDS; band++) noise[band] = 0;
    for (let band = 0; band < BANDS; band++) {
      const power = gain * gain * row[NOISE + band];
      const to = (band + whole) | 0;
      if (to < BANDS) noise[Math.max(0, to)] += power * (1 - shift + whole);
      if (to + 1 < BANDS) noise[Math.max(0, to + 1)] += power * (shift - whole);
    }
  }

  private transpose({ harmonics, pitchHz }: PackedSample): void {
    const { amplitudes, ratio, row, unitsHz } = this;
    for (let k = 0; k < harmonics; k++) {
      amplitudes[k] = row[LEVELLING_GAIN] * row[PARTIALS + 2 * k];
      unitsHz[k] = ratio * pitchHz * row[PARTIALS + 2 * k + 1];
    }
    this.count = harmonics;
  }

  /** Each harmonic takes the level that the recording had at its new frequency, and all together keep their power. */
  private followEnvelope({ harmonics, pitchHz, stretches }: PackedSample): void {
    const { amplitudes, ratio, row, unitsHz } = this;
    const count = (this.count = Math.max(1, Math.min(MAX_HARMONICS, (harmonics + 0.99) / ratio) | 0));
    let wanted = 0;
    for (let k = 0; k < harmonics; k++) wanted += row[PARTIALS + 2 * k] * row[PARTIALS + 2 * k];
    let power = 1e-30;
    for (let k = 0; k < count; k++) {
      const index = Math.min(harmonics + 1, (k + 1) * ratio);
      const below = index | 0;
      const low = below < 1 || below > harmonics ? 0 : row[PARTIALS + 2 * below - 2];
      const high = below < harmonics ? row[PARTIALS + 2 * below] : 0;
      // The envelope is unknown below the recording's fundamental, and is taken to fall by 3 dB an octave.
      let amplitude = below < 1 ? high * Math.sqrt(index) : low + (high - low) * (index - below);
      if (k === 0) amplitude = Math.max(amplitude, FLOOR * Math.sqrt(wanted));
      amplitudes[k] = amplitude;
      power += amplitude * amplitude;
      const nearest = Math.max(1, Math.min(k + 1, harmonics, (index + 0.5) | 0));
      const usual = row[PITCH] * stretches[nearest - 1];
      // A harmonic's own frequency deviation must not grow with its level or its number.
      const own = (nearest / (k + 1)) * Math.min(1, row[PARTIALS + 2 * nearest - 2] / (amplitude + 1e-20));
      unitsHz[k] = ratio * pitchHz * (usual + own * (row[PARTIALS + 2 * nearest - 1] - usual));
    }
    const gain = row[LEVELLING_GAIN] * Math.sqrt(wanted / power);
    for (let k = 0; k < count; k++) amplitudes[k] *= gain;
  }
}
