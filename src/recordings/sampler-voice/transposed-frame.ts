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
  type SampleTimbre,
} from "../sample-packing/packed-sample.js";
import type { SampleReader } from "./sample-reader.js";

/** The envelope's floor above the highest recorded harmonic. It gives the highest keys a fundamental. */
const FLOOR: number = 1e-4;
/** A note that is played higher keeps at least this share of its fundamental, or it could be heard as its octave. */
const LEAST_FUNDAMENTAL: number = 0.25;

export class TransposedFrame {
  /** The inputs of `read`. */
  ratio: number = NaN;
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
  /** The spectral envelope at each of the recording's harmonics. */
  private readonly envelope: Float32Array = new Float32Array(MAX_HARMONICS + 2);
  private readonly row: Float32Array = new Float32Array(PARTIALS + 2 * (MAX_HARMONICS + MAX_EXTRAS));

  read(reader: SampleReader): void {
    const { extraAmplitudes, extraHz, noise, row } = this;
    const sample = reader.sample as PackedSample;
    reader.read(row);
    const gain = reader.isSustained ? row[LEVELLING_GAIN] : (row[LEVELLING_GAIN] = 1);
    const ratio = (this.ratio *= reader.bend);
    this.pitchHz = ratio * sample.pitchHz * row[PITCH];
    if (this.preservesFormants && sample.harmonics > 0 && sample.isHollow !== true) this.followEnvelope(sample);
    else this.transpose(sample);
    this.extras = sample.extras;
    for (let i = 0, at = PARTIALS + 2 * sample.harmonics; i < sample.extras; i++, at += 2) {
      extraAmplitudes[i] = gain * row[at];
      extraHz[i] = ratio * row[at + 1];
    }
    if (this.preservesFormants && sample.steadyTo > 0 && sample.timbre !== undefined)
      this.fitExtras(sample, sample.timbre);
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

  /** A stray partial that moves to where the body is weak would stand out over the harmonics, as a whistle. */
  private fitExtras({ pitchHz }: PackedSample, { outline }: SampleTimbre): void {
    const { extraAmplitudes, extraHz, ratio } = this;
    const last = outline.length - 1;
    for (let i = 0; i < this.extras && last >= 0; i++) {
      const to = Math.max(0, Math.min(last, extraHz[i] / pitchHz - 1));
      const from = Math.max(0, Math.min(last, extraHz[i] / ratio / pitchHz - 1));
      const there = outline[to | 0] + (outline[Math.ceil(to) | 0] - outline[to | 0]) * (to % 1);
      const before = outline[from | 0] + (outline[Math.ceil(from) | 0] - outline[from | 0]) * (from % 1);
      extraAmplitudes[i] *= Math.min(1, there / before);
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
  private followEnvelope(sample: PackedSample): void {
    const { amplitudes, ratio, row } = this;
    const { harmonics, timbre } = sample;
    const count = (this.count = Math.max(1, Math.min(MAX_HARMONICS, (harmonics + 0.99) / ratio) | 0));
    let wanted = 0;
    for (let k = 0; k < harmonics; k++) wanted += row[PARTIALS + 2 * k] * row[PARTIALS + 2 * k];
    if (timbre === undefined) this.readHarmonics(harmonics);
    else this.readTimbre(timbre);
    amplitudes[0] = Math.max(amplitudes[0], FLOOR * Math.sqrt(wanted));
    let power = 1e-30;
    for (let k = 0; k < count; k++) power += amplitudes[k] * amplitudes[k];
    const least = ratio > 1 ? LEAST_FUNDAMENTAL * row[PARTIALS] * Math.sqrt(power / (wanted + 1e-30)) : 0;
    if (amplitudes[0] < least) {
      power += least * least - amplitudes[0] * amplitudes[0];
      amplitudes[0] = least;
    }
    this.tune(sample);
    const gain = row[LEVELLING_GAIN] * Math.sqrt(wanted / power);
    for (let k = 0; k < count; k++) amplitudes[k] *= gain;
  }

  private readHarmonics(harmonics: number): void {
    const { amplitudes, ratio, row } = this;
    for (let k = 0; k < this.count; k++) {
      const index = Math.min(harmonics + 1, (k + 1) * ratio);
      const below = index | 0;
      const low = below < 1 || below > harmonics ? 0 : row[PARTIALS + 2 * below - 2];
      const high = below < harmonics ? row[PARTIALS + 2 * below] : 0;
      // The envelope is unknown below the recording's fundamental, and is taken to fall by 3 dB an octave.
      amplitudes[k] = below < 1 ? high * Math.sqrt(index) : low + (high - low) * (index - below);
    }
  }

  /**
   * One note cannot tell the body's share of a harmonic's level from the source's, so this is the mean of two estimates:
   * the envelope at the new frequency, with the harmonic's hole; and the harmonic itself, moved along the body's outline.
   */
  private readTimbre({ holes, outline }: SampleTimbre): void {
    const { amplitudes, envelope, ratio, row } = this;
    const harmonics = holes.length;
    // The fourth root is interpolated. It follows a steep slope as decibels would, and allows a silent harmonic.
    for (let k = 0; k < harmonics; k++)
      envelope[k] = Math.sqrt(Math.sqrt(Math.max(0, row[PARTIALS + 2 * k]) / holes[k]));
    envelope[harmonics] = envelope[harmonics + 1] = 0;
    for (let k = 0; k < this.count; k++) {
      const index = Math.max(0, Math.min(harmonics, (k + 1) * ratio - 1));
      const below = index | 0;
      const root = envelope[below] + (envelope[below + 1] - envelope[below]) * (index - below);
      amplitudes[k] = root * root * root * root;
      if (k >= harmonics) continue;
      const low = outline[Math.min(harmonics - 1, below)];
      const body = low + (outline[Math.min(harmonics - 1, below + 1)] - low) * (index - below);
      amplitudes[k] = 0.5 * (amplitudes[k] * holes[k] + (row[PARTIALS + 2 * k] * body) / outline[k]);
    }
  }

  private tune({ harmonics, pitchHz, stretches }: PackedSample): void {
    const { amplitudes, ratio, row, unitsHz } = this;
    for (let k = 0; k < this.count; k++) {
      const nearest = Math.max(1, Math.min(k + 1, harmonics, (k + 1) * ratio + 0.5) | 0);
      const usual = row[PITCH] * stretches[nearest - 1];
      // A harmonic's own frequency deviation must not grow with its level or its number.
      const own = (nearest / (k + 1)) * Math.min(1, row[PARTIALS + 2 * nearest - 2] / (amplitudes[k] + 1e-20));
      unitsHz[k] = ratio * pitchHz * (usual + own * (row[PARTIALS + 2 * nearest - 1] - usual));
    }
  }
}
