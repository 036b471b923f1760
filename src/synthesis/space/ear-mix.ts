// The 2x2 mix in each band that gives two independent signals the power at each ear, and the coherence between the ears,
// of a source of many independent pieces. Its cost does not depend on the source's size.
import type { Head } from "./head.js";

/** A view holds the gain and the share of binaural rendering, and then `Head`'s lateral, front and metres for each piece. */
export const GAIN: number = 0;
export const BINAURAL: number = 1;
export const FIRST_PIECE: number = 2;
export const PIECE_FIELDS: number = 3;

/** A mix has, for each input and each bin, the real and imaginary gains to the left ear and then to the right. */
export const BIN_GAINS: number = 4;

/** Pieces lie together if their directions are within about a degree, and their distances within this share. */
const TOGETHER: number = 0.02;

export class EarMix {
  /** What `design` found, for each input. */
  readonly gains: Float32Array[];
  /** For each bin: the power at each ear, and the real and imaginary parts of the cross-spectrum. */
  private readonly sums: Float64Array;

  constructor(private readonly head: Head) {
    this.gains = [0, 1].map(() => new Float32Array(BIN_GAINS * head.bins));
    this.sums = new Float64Array(BIN_GAINS * head.bins);
  }

  /** Returns whether the second input is needed, which it is unless all pieces lie together. */
  design(view: Float64Array): boolean {
    const { head } = this;
    let isWide = false;
    for (let at = FIRST_PIECE + PIECE_FIELDS; at < view.length; at++) {
      const first = view[FIRST_PIECE + ((at - FIRST_PIECE) % PIECE_FIELDS)];
      isWide ||= Math.abs(view[at] - first) > TOGETHER * Math.max(1, first);
    }
    const middle = FIRST_PIECE + PIECE_FIELDS * (((view.length - FIRST_PIECE) / PIECE_FIELDS) >> 1);
    head.binaural = view[BINAURAL];
    if (isWide) this.sums.fill(0);
    let lateral = 0;
    for (let at = isWide ? FIRST_PIECE : middle; at < (isWide ? view.length : middle + 1); at += PIECE_FIELDS) {
      lateral += head.lateral = view[at];
      head.front = view[at + 1];
      head.metres = view[at + 2];
      head.respond();
      if (isWide) this.addPiece();
    }
    if (isWide) {
      head.lateral = (lateral * PIECE_FIELDS) / (view.length - FIRST_PIECE);
      head.front = 0;
      head.respond();
      this.factorise(view);
    } else this.copyHead(view);
    return isWide;
  }

  private copyHead(view: Float64Array): void {
    const gains = this.gains[0];
    const { left, right, cosines, sines, bins } = this.head;
    const gain = view[GAIN];
    for (let bin = 0, at = 0; bin < bins; bin++, at += BIN_GAINS) {
      gains[at] = gain * left[bin] * cosines[bin];
      gains[at + 1] = gain * left[bin] * sines[bin];
      gains[at + 2] = gain * right[bin] * cosines[bin];
      gains[at + 3] = -gain * right[bin] * sines[bin];
    }
    this.gains[1].fill(0);
  }

  private addPiece(): void {
    const { sums } = this;
    const { left, right, cosines, sines, bins } = this.head;
    for (let bin = 0, at = 0; bin < bins; bin++, at += BIN_GAINS) {
      const both = left[bin] * right[bin];
      sums[at] += left[bin] * left[bin];
      sums[at + 1] += right[bin] * right[bin];
      sums[at + 2] += both * (cosines[bin] * cosines[bin] - sines[bin] * sines[bin]);
      sums[at + 3] += both * 2 * cosines[bin] * sines[bin];
    }
  }

  /**
   * The head holds the mean direction, whose delay is applied as it is. For the coherence γ that remains, the left ear gets
   * `p m + q s` of the inputs and the right `p* m - q* s`, with `p = a exp(iψ)` and `q = b exp(-iψ)`. Then `sin 2ψ = Im γ`
   * and `(a² - b²) cos 2ψ = Re γ`. Unlike the phase of γ, these are smooth in frequency, so the filters stay short.
   */
  private factorise(view: Float64Array): void {
    const { sums } = this;
    const gains = this.gains[0];
    const second = this.gains[1];
    const { cosines, sines, bins } = this.head;
    const scale = view[GAIN] * Math.sqrt(PIECE_FIELDS / (view.length - FIRST_PIECE));
    // At a head, b rises from 0 Hz in proportion to frequency. That is a short filter only if it turns the phase by 90°.
    const inPhase = Math.cos((view[BINAURAL] * Math.PI) / 2);
    const quadrature = Math.sin((view[BINAURAL] * Math.PI) / 2);
    for (let bin = 0, at = 0; bin < bins; bin++, at += BIN_GAINS) {
      const left = Math.sqrt(sums[at]);
      const right = Math.sqrt(sums[at + 1]);
      const cosine = cosines[bin];
      const sine = sines[bin];
      const meanRe = (cosine * cosine - sine * sine) / (left * right + 1e-30);
      const meanIm = (2 * cosine * sine) / (left * right + 1e-30);
      const coherenceRe = sums[at + 2] * meanRe + sums[at + 3] * meanIm;
      const coherenceIm = sums[at + 3] * meanRe - sums[at + 2] * meanIm;
      const cosineOfTwice = Math.sqrt(Math.max(1e-12, 1 - coherenceIm * coherenceIm));
      const balance = Math.max(-1, Math.min(1, coherenceRe / cosineOfTwice));
      const turnRe = Math.sqrt((1 + cosineOfTwice) / 2);
      const turnIm = coherenceIm / (2 * turnRe);
      const a = scale * Math.sqrt((1 + balance) / 2);
      const b = scale * Math.sqrt((1 - balance) / 2);
      const pRe = a * (cosine * turnRe - sine * turnIm);
      const pIm = a * (sine * turnRe + cosine * turnIm);
      const qRe = b * (cosine * turnRe + sine * turnIm);
      const qIm = b * (sine * turnRe - cosine * turnIm);
      gains[at] = left * pRe;
      gains[at + 1] = left * pIm;
      gains[at + 2] = right * pRe;
      gains[at + 3] = -right * pIm;
      second[at] = left * (qRe * inPhase - qIm * quadrature);
      second[at + 1] = left * (qIm * inPhase + qRe * quadrature);
      second[at + 2] = -right * (qRe * inPhase + qIm * quadrature);
      second[at + 3] = right * (qIm * inPhase - qRe * quadrature);
    }
  }
}
