// The parameters for modal synthesis of one strike: its modes, or the bands of its residual or its noise burst.
export class ModeList {
  count: number = 0;
  readonly hz: Float64Array;
  /** Decay rates in nepers per second. T60 is `LN_1000 / rate`. */
  readonly rates: Float64Array;
  /** A negative amplitude inverts the phase. */
  readonly amplitudes: Float64Array;
  /** In turns, after the start of a sine. */
  readonly phases: Float64Array;
  /** The half bandwidth of a mode when it is noise. */
  readonly widthsHz: Float64Array;

  constructor(capacity: number) {
    this.hz = new Float64Array(capacity);
    this.rates = new Float64Array(capacity);
    this.amplitudes = new Float64Array(capacity);
    this.phases = new Float64Array(capacity);
    this.widthsHz = new Float64Array(capacity);
  }

  scale(factor: number): void {
    for (let i = 0; i < this.count; i++) this.amplitudes[i] *= factor;
  }

  strongest(): number {
    let strongest = 0;
    for (let i = 0; i < this.count; i++) strongest = Math.max(strongest, Math.abs(this.amplitudes[i]));
    return strongest;
  }

  /** The amplitude of one sinusoid with the power that modes `first` and up have at the start. */
  magnitude(first: number = 0): number {
    let sum = 0;
    for (let i = first; i < this.count; i++) sum += this.amplitudes[i] ** 2;
    return Math.sqrt(sum);
  }

  powerTimesLogHz(): number {
    let sum = 0;
    for (let i = 0; i < this.count; i++) sum += this.amplitudes[i] ** 2 * Math.log(this.hz[i]);
    return sum;
  }

  /** The peak that the modes below `end` would reach if all were in phase. */
  sum(end: number = this.count): number {
    let sum = 0;
    for (let i = 0; i < Math.min(end, this.count); i++) sum += Math.abs(this.amplitudes[i]);
    return sum;
  }

  /** The mean square over the first `seconds`. */
  power(seconds: number): number {
    let sum = 0;
    for (let i = 0; i < this.count; i++) {
      const nepers = 2 * this.rates[i] * seconds;
      sum += (this.amplitudes[i] ** 2 * (1 - Math.exp(-nepers))) / (2 * nepers);
    }
    return sum;
  }
}
