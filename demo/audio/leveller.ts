/** The RMS level that a recipe may reach over 0.3 s. The loudest built-in presets reach -20 dBFS. */
export const LOUDEST_DB: number = -18;
/** Each stage's time constant and RMS limit in dBFS. The quick one holds an onset until the slow one has caught up. */
const STAGES: [seconds: number, limitDb: number][] = [
  [0.01, LOUDEST_DB + 8],
  [0.3, LOUDEST_DB],
];

/** An RMS limiter. A peak limiter would let a steady tone through at some 20 dB above the loudest rain. */
export class Leveller {
  private readonly powers: Float64Array = new Float64Array(STAGES.length);
  private readonly limits: Float64Array = Float64Array.from(STAGES, ([, db]) => 10 ** (db / 10));
  private readonly rates: Float64Array;

  constructor(sampleRate: number) {
    this.rates = Float64Array.from(STAGES, ([seconds]) => 1 / (seconds * sampleRate));
  }

  /** Whether the sound is too loud for longer than a moment. */
  get isLimiting(): boolean {
    return this.powers[1] > this.limits[1];
  }

  /** Works in place. */
  process(left: Float32Array, right: Float32Array): void {
    const { powers, limits, rates } = this;
    for (let i = 0; i < left.length; i++) {
      // The floor keeps the averages from decaying into denormal numbers.
      const power = 1e-20 + (left[i] * left[i] + right[i] * right[i]) / 2;
      let powerGain = 1;
      for (let stage = 0; stage < powers.length; stage++) {
        powers[stage] += rates[stage] * (powerGain * power - powers[stage]);
        if (powers[stage] > limits[stage]) powerGain *= limits[stage] / powers[stage];
      }
      left[i] *= Math.sqrt(powerGain);
      right[i] *= Math.sqrt(powerGain);
    }
  }
}
