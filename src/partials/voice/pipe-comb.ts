import type { Controls } from "../../engine/signals.js";
import { TWO_PI } from "../../math/scalars.js";
import { NOISE_BINS, type NoiseBins } from "../../synthesis/frames/noise-bins.js";
import type { PitchPath } from "./pitch-trajectory.js";
import type { PartialsSignal } from "../protocol.js";

/** The share of a low wave that returns from the open end, at full `noiseResonance`. */
const FULL_ECHO: number = 0.8;
/** High waves escape: the echo falls by a factor of e over this many Hz. */
const ECHO_HZ: number = 6000;

/** Colours a note's noise as an open pipe colours the breath that is blown across it. */
export class Pipe {
  private readonly gains: Float32Array = new Float32Array(NOISE_BINS);
  /** What `gains` were made for. */
  private spacingHz: number = NaN;
  private amount: number = NaN;

  colour(noise: NoiseBins, pitch: PitchPath, signals: Controls<PartialsSignal>): void {
    const { gains } = this;
    const overblow = signals.overblow.value;
    // An overblown note is a harmonic of a longer pipe, whose other resonances still ring in the breath.
    const harmonic = overblow > 0 ? Math.max(1, Math.ceil(pitch.baseHz / overblow)) : 1;
    const spacingHz = (pitch.baseHz * Math.exp((signals.detune.value * Math.LN2) / 1200)) / harmonic;
    if (spacingHz !== this.spacingHz || signals.noiseResonance.value !== this.amount) {
      this.spacingHz = spacingHz;
      this.amount = signals.noiseResonance.value;
      this.tune(noise.frequencies.data);
    }
    const levels = noise.levels.data;
    for (let bin = 0; bin < NOISE_BINS; bin++) levels[bin] *= gains[bin];
  }

  private tune(frequencies: Float32Array): void {
    const { gains, spacingHz } = this;
    const binHz = frequencies[1] - frequencies[0];
    // Resonances closer than two bins would alias, so they fade out below three.
    let echo = FULL_ECHO * this.amount * Math.min(1, spacingHz / binHz - 2);
    if (!(echo > 0)) return void gains.fill(1);
    const loss = Math.exp(-binHz / ECHO_HZ);
    for (let bin = 0; bin < NOISE_BINS; bin++, echo *= loss) {
      // Below half the first resonance lies the comb's peak at 0 Hz, which a pipe does not radiate.
      const turns = Math.max(0.5, frequencies[bin] / spacingHz);
      gains[bin] = Math.sqrt((1 - echo * echo) / (1 + echo * echo - 2 * echo * Math.cos(TWO_PI * turns)));
    }
  }
}
