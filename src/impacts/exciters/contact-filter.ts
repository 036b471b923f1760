// Shapes the spectrum of a contact force: a state-variable band-pass filter with trapezoidal integrators, which can be
// modulated freely, and then a one-pole low-pass at `lowpassRatio` times its centre.

/** As a fraction of the sample rate. */
const MAX_CENTRE: number = 0.4;
const INVERSE_Q: number = 1.4;

/** The power that the filter passes at `ratio` times its centre. */
export function filterPower(ratio: number, lowpassRatio: number): number {
  return 1 / (1 + ((ratio - 1 / ratio) / INVERSE_Q) ** 2) / (1 + (ratio / lowpassRatio) ** 2);
}

export class ContactFilter {
  /** The centre frequency, as a fraction of the sample rate. */
  centre: number = NaN;
  lowpassRatio: number = NaN;

  private tunedCentre: number = NaN;
  private warped: number = NaN;
  private lowpassCoefficient: number = NaN;
  private readonly state: Float64Array = new Float64Array(3);

  /** Call after changing `lowpassRatio`. */
  retune(): void {
    this.tunedCentre = NaN;
  }

  /** Filters in place. */
  apply(samples: Float32Array, from: number, to: number): void {
    if (this.centre !== this.tunedCentre) {
      this.tunedCentre = this.centre;
      this.warped = Math.tan(Math.PI * Math.min(MAX_CENTRE, this.centre));
      this.lowpassCoefficient = 1 - Math.exp(-2 * Math.PI * this.centre * this.lowpassRatio);
    }
    const { warped, lowpassCoefficient, state } = this;
    const scale = 1 / (1 + warped * (warped + INVERSE_Q));
    let band = state[0];
    let low = state[1];
    let smoothed = state[2];
    for (let i = from; i < to; i++) {
      const passed = scale * (band + warped * (samples[i] - low));
      band = 2 * passed - band;
      low += 2 * warped * passed;
      samples[i] = smoothed += lowpassCoefficient * (INVERSE_Q * passed - smoothed);
    }
    state[0] = band;
    state[1] = low;
    state[2] = smoothed;
  }
}
