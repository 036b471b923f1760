import {
  BANDS,
  BANDS_PER_OCTAVE,
  LEVELLER,
  MAX_EXTRAS,
  MAX_HARMONICS,
  NOISE,
  PARTIALS,
  PITCH,
  type PackedSample,
} from "../sample-packing/packed-sample.js";
import type { SampleHead } from "./sample-reader.js";

/** Above the highest harmonic that was recorded, what is left of the envelope. It gives the highest keys a fundamental. */
const FLOOR: number = 1e-4;

/** One sample at one instant, moved to a note. */
export class Moment {
  /** What `read` is to make of it. */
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

  read(head: SampleHead): void {
    const { extraAmplitudes, extraHz, noise, row } = this;
    const sample = head.sample as PackedSample;
    head.read(row);
    const gain = head.isSustained ? row[LEVELLER] : (row[LEVELLER] = 1);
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
      amplitudes[k] = row[LEVELLER] * row[PARTIALS + 2 * k];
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
      const place = Math.min(harmonics + 1, (k + 1) * ratio);
      const below = place | 0;
      const low = below < 1 || below > harmonics ? 0 : row[PARTIALS + 2 * below - 2];
      const high = below < harmonics ? row[PARTIALS + 2 * below] : 0;
      // Nothing is known of the envelope below the recording's own pitch, and it is let fall by 3 dB an octave.
      let amplitude = below < 1 ? high * Math.sqrt(place) : low + (high - low) * (place - below);
      if (k === 0) amplitude = Math.max(amplitude, FLOOR * Math.sqrt(wanted));
      amplitudes[k] = amplitude;
      power += amplitude * amplitude;
      const guide = Math.max(1, Math.min(k + 1, harmonics, (place + 0.5) | 0));
      const usual = row[PITCH] * stretches[guide - 1];
      // A harmonic's own wavering is not to be magnified with its level or its number.
      const own = (guide / (k + 1)) * Math.min(1, row[PARTIALS + 2 * guide - 2] / (amplitude + 1e-20));
      unitsHz[k] = ratio * pitchHz * (usual + own * (row[PARTIALS + 2 * guide - 1] - usual));
    }
    const gain = row[LEVELLER] * Math.sqrt(wanted / power);
    for (let k = 0; k < count; k++) amplitudes[k] *= gain;
  }
}
