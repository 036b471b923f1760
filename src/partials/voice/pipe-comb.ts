// The magnitude response of a feedback comb filter, which gives breath noise the resonances of an open pipe.
import type { Controls } from "../../engine/signals.js";
import { TWO_PI } from "../../math/scalars.js";
import { NOISE_BINS, type NoiseBins } from "../../synthesis/frames/noise-bins.js";
import type { PartialsSignal } from "../protocol.js";
import type { PitchTrajectory } from "./pitch-trajectory.js";

/** The reflection coefficient of the open end at low frequencies, at full `noiseResonance`. */
const MAX_REFLECTION: number = 0.8;
/** The reflection falls by a factor of e over this many Hz. */
const REFLECTION_DECAY_HZ: number = 6000;

export class PipeComb {
  private readonly gains: Float32Array = new Float32Array(NOISE_BINS);
  /** The values that `gains` were computed for. */
  private spacingHz: number = NaN;
  private amount: number = NaN;

  colour(noise: NoiseBins, pitch: PitchTrajectory, signals: Controls<PartialsSignal>): void {
    const { gains } = this;
    const overblow = signals.overblow.value;
    // An overblown note is a harmonic of a longer pipe, whose other resonances still filter the noise.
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
    let reflection = MAX_REFLECTION * this.amount * Math.min(1, spacingHz / binHz - 2);
    if (!(reflection > 0)) return void gains.fill(1);
    const loss = Math.exp(-binHz / REFLECTION_DECAY_HZ);
    for (let bin = 0; bin < NOISE_BINS; bin++, reflection *= loss) {
      // Below half the first resonance lies the comb's peak at 0 Hz, which a pipe does not radiate.
      const turns = Math.max(0.5, frequencies[bin] / spacingHz);
      gains[bin] = Math.sqrt(
        (1 - reflection * reflection) / (1 + reflection * reflection - 2 * reflection * Math.cos(TWO_PI * turns)),
      );
    }
  }
}
