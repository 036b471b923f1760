// Seeded pseudo-random numbers: an integer hash, a linear congruential generator, and Doty-Humphrey's sfc32.
import { TWO_PI } from "./scalars.js";

/** 2^32 over the golden ratio. Its multiples spread successive indices evenly over 32 bits, ready for `scramble`. */
export const GOLDEN_STEP: number = 0x9e3779b9 | 0;

/** The next state of a 32-bit linear congruential generator. It is small enough that V8 inlines it in a sample loop. */
export function nextLcg(state: number): number {
  return (Math.imul(state, 1664525) + 1013904223) | 0;
}

/** Scrambles 32 bits so that each input bit reaches every output bit (the MurmurHash3 finaliser). */
export function scramble(bits: number): number {
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

/** A 32-bit seed for one of the independent streams under `seed`, which may be any finite number. */
export function deriveSeed(seed: number, stream: number): number {
  const whole = Math.floor(seed);
  const folded = scramble(whole | 0) ^ scramble(~((whole / 2 ** 32) | 0)) ^ ((seed - whole) * 2 ** 32);
  return scramble(scramble(folded) + Math.imul(stream + 1, GOLDEN_STEP));
}

/** The sfc32 generator, whose period is about 2^127. */
export class Random {
  // A typed array, because 32-bit integers in object fields would be boxed.
  private readonly state: Int32Array = new Int32Array(4);
  private readonly values: Float64Array = new Float64Array(8);

  constructor(seed: number, stream: number = 0) {
    for (let i = 0; i < 4; i++) this.state[i] = deriveSeed(deriveSeed(seed, stream), i);
  }

  /** Uniform in [0, 1). */
  uniform(): number {
    return this.uniforms(1)[0];
  }

  /**
   * The first `count` values, up to 8, are new and uniform in [0, 1). They last until the next draw.
   * For work done in every block, where a number that is returned from a call may be boxed.
   */
  uniforms(count: number): Float64Array {
    const { state, values } = this;
    for (let i = 0; i < count; i++) {
      const result = (state[0] + state[1] + state[3]++) | 0;
      state[0] = state[1] ^ (state[1] >>> 9);
      state[1] = state[2] + (state[2] << 3);
      state[2] = ((state[2] << 21) | (state[2] >>> 11)) + result;
      values[i] = (result >>> 0) / 2 ** 32;
    }
    return values;
  }

  between(min: number, max: number): number {
    return min + (max - min) * this.uniform();
  }

  /** Mean 0, variance 1. */
  gaussian(): number {
    return Math.sqrt(2 * this.exponential()) * Math.cos(TWO_PI * this.uniform());
  }

  /** Mean 1: the interval between the events of a Poisson process. */
  exponential(): number {
    return -Math.log(1 - this.uniform());
  }
}
