import { TWO_PI } from "./scalars.js";

/**
 * The forward transform of real samples, of a power-of-two size from 16 up. Even and odd samples go through one complex
 * transform of half the size, in place and in radix 4.
 */
export class RealTransform {
  private readonly work: Float64Array;
  /** For each butterfly of the first pass, its first sample. */
  private readonly order: Int32Array;
  /** For each later pass and each place in its groups, three turns. */
  private readonly twiddles: Float64Array;
  private readonly unfolding: Float64Array;
  /** Numbers in a group after the first pass, which is in radix 8 where the size needs it. */
  private readonly firstSpan: number;

  constructor(private readonly size: number) {
    const bits = Math.log2(size) - 1;
    this.firstSpan = bits % 2 === 0 ? 8 : 16;
    this.work = new Float64Array(size);
    this.order = new Int32Array(size / 8);
    for (let i = 1; i < size / 8; i++) this.order[i] = (this.order[i >> 1] >> 2 << 1) | (i & 1 ? size / 8 : 0);
    this.twiddles = new Float64Array(size);
    for (let span = this.firstSpan, at = 0; span < size; span *= 4) {
      for (let place = 0; place < span; place += 2) {
        for (let power = 1; power <= 3; power++) {
          this.twiddles[at++] = Math.cos((TWO_PI * power * place) / (4 * span));
          this.twiddles[at++] = -Math.sin((TWO_PI * power * place) / (4 * span));
        }
      }
    }
    this.unfolding = new Float64Array(size / 2 + 2);
    for (let at = 0; at <= size / 2; at += 2) {
      this.unfolding[at] = 0.5 * Math.cos((Math.PI * at) / size);
      this.unfolding[at + 1] = -0.5 * Math.sin((Math.PI * at) / size);
    }
  }

  /** Writes bins 0 to `size / 2`, interleaved. */
  run(spectrum: Float64Array, samples: Float64Array): void {
    this.gather(samples);
    if (this.firstSpan === 16) this.joinPairs();
    for (let span = this.firstSpan, at = 0; span < this.size; at += 3 * span, span *= 4) this.join(span, at);
    this.unfold(spectrum);
  }

  private gather(samples: Float64Array): void {
    const { order, work } = this;
    const quarter = this.size >> 2;
    for (let i = 0, to = 0; i < order.length; i++, to = (to + 8) | 0) {
      const a = order[i];
      const b = (a + quarter) | 0;
      const c = (b + quarter) | 0;
      const d = (c + quarter) | 0;
      const sumRe = samples[a] + samples[c];
      const sumIm = samples[a + 1] + samples[c + 1];
      const lessRe = samples[a] - samples[c];
      const lessIm = samples[a + 1] - samples[c + 1];
      const oddRe = samples[b] + samples[d];
      const oddIm = samples[b + 1] + samples[d + 1];
      const turnRe = samples[b + 1] - samples[d + 1];
      const turnIm = samples[d] - samples[b];
      work[to] = sumRe + oddRe;
      work[to + 1] = sumIm + oddIm;
      work[to + 2] = lessRe + turnRe;
      work[to + 3] = lessIm + turnIm;
      work[to + 4] = sumRe - oddRe;
      work[to + 5] = sumIm - oddIm;
      work[to + 6] = lessRe - turnRe;
      work[to + 7] = lessIm - turnIm;
    }
  }

  private joinPairs(): void {
    const { work } = this;
    for (let place = 0; place < 8; place += 2) {
      const cos = place === 0 ? 1 : (4 - place) * 0.5 * Math.SQRT1_2;
      const sin = place === 0 ? 0 : place === 4 ? -1 : -Math.SQRT1_2;
      for (let a = place; a < work.length; a = (a + 16) | 0) {
        const re = work[a + 8] * cos - work[a + 9] * sin;
        const im = work[a + 8] * sin + work[a + 9] * cos;
        const ownRe = work[a];
        const ownIm = work[a + 1];
        work[a] = ownRe + re;
        work[a + 1] = ownIm + im;
        work[a + 8] = ownRe - re;
        work[a + 9] = ownIm - im;
      }
    }
  }

  /** Joins each four groups of `span` numbers into one. */
  private join(span: number, first: number): void {
    const { twiddles, work } = this;
    const { length } = work;
    for (let group = 0; group < length; group += 4 * span) {
    for (let a = group, at = first; a < group + span; a = (a + 2) | 0, at = (at + 6) | 0) {
      const cos1 = twiddles[at];
      const sin1 = twiddles[at + 1];
      const cos2 = twiddles[at + 2];
      const sin2 = twiddles[at + 3];
      const cos3 = twiddles[at + 4];
      const sin3 = twiddles[at + 5];
        const b = (a + span) | 0;
        const c = (b + span) | 0;
        const d = (c + span) | 0;
        const aRe = work[a];
        const aIm = work[(a + 1) | 0];
        let re = work[b];
        let im = work[(b + 1) | 0];
        const bRe = re * cos2 - im * sin2;
        const bIm = re * sin2 + im * cos2;
        re = work[c];
        im = work[(c + 1) | 0];
        const cRe = re * cos1 - im * sin1;
        const cIm = re * sin1 + im * cos1;
        re = work[d];
        im = work[(d + 1) | 0];
        const dRe = re * cos3 - im * sin3;
        const dIm = re * sin3 + im * cos3;
        work[a] = aRe + bRe + (cRe + dRe);
        work[(a + 1) | 0] = aIm + bIm + (cIm + dIm);
        work[b] = aRe - bRe + (cIm - dIm);
        work[(b + 1) | 0] = aIm - bIm - (cRe - dRe);
        work[c] = aRe + bRe - (cRe + dRe);
        work[(c + 1) | 0] = aIm + bIm - (cIm + dIm);
        work[d] = aRe - bRe - (cIm - dIm);
        work[(d + 1) | 0] = aIm - bIm + (cRe - dRe);
      }
    }
  }

  /** Parts the spectra of the even and the odd samples, and joins them. */
  private unfold(spectrum: Float64Array): void {
    const { size, unfolding, work } = this;
    spectrum[0] = work[0] + work[1];
    spectrum[size] = work[0] - work[1];
    spectrum[1] = spectrum[size + 1] = 0;
    for (let low = 2, high = size - 2; low <= high; low += 2, high -= 2) {
      const evenRe = 0.5 * (work[low] + work[high]);
      const evenIm = 0.5 * (work[low + 1] - work[high + 1]);
      const oddRe = work[low + 1] + work[high + 1];
      const oddIm = work[high] - work[low];
      const re = oddRe * unfolding[low] - oddIm * unfolding[low + 1];
      const im = oddRe * unfolding[low + 1] + oddIm * unfolding[low];
      spectrum[low] = evenRe + re;
      spectrum[low + 1] = evenIm + im;
      spectrum[high] = evenRe - re;
      spectrum[high + 1] = im - evenIm;
    }
  }
}
