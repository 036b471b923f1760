/** Of the sample rate. */
const HIGHEST_TURNS: number = 0.4;
/** The inverse of Q. */
const WIDTH: number = 1.4;

/** The power that the filter passes at `ratio` times its centre. */
export function filterPower(ratio: number, topRatio: number): number {
  return 1 / (1 + ((ratio - 1 / ratio) / WIDTH) ** 2) / (1 + (ratio / topRatio) ** 2);
}

/** The colour of a contact's force: a broad band, which falls faster above `topRatio` times its centre. It may move freely. */
export class ContactFilter {
  /** As a share of the sample rate. */
  centre: number = NaN;
  topRatio: number = NaN;

  private tuned: number = NaN;
  private slope: number = NaN;
  private topShare: number = NaN;
  private readonly state: Float64Array = new Float64Array(3);

  /** Call after changing `topRatio`. */
  retune(): void {
    this.tuned = NaN;
  }

  /** In place. A state-variable filter with trapezoidal integrators. */
  apply(samples: Float32Array, from: number, to: number): void {
    if (this.centre !== this.tuned) {
      this.tuned = this.centre;
      this.slope = Math.tan(Math.PI * Math.min(HIGHEST_TURNS, this.centre));
      this.topShare = 1 - Math.exp(-2 * Math.PI * this.centre * this.topRatio);
    }
    const { slope, topShare, state } = this;
    const scale = 1 / (1 + slope * (slope + WIDTH));
    let band = state[0];
    let low = state[1];
    let top = state[2];
    for (let i = from; i < to; i++) {
      const passed = scale * (band + slope * (samples[i] - low));
      band = 2 * passed - band;
      low += 2 * slope * passed;
      samples[i] = top += topShare * (WIDTH * passed - top);
    }
    state[0] = band;
    state[1] = low;
    state[2] = top;
  }
}
