// The twin of band-noise.kernel.ts. Each vector holds the four hops of a control block.
import {
  CARRIER_TURN,
  DRAWS,
  FIRST_POSITION,
  FRAME_SAMPLES,
  HOPS,
  SUBBAND_HOP,
  JUMP_SUBBANDS,
  KEY,
  LOWER_BAND,
  LOWER_SHARE,
  MAX_DRAWS_AHEAD,
  POSITION_BITS,
  POSITION_STEP,
  POSITION_UNIT,
  PULSE_PHASES,
  PULSE_TAPS,
  RIGHT_BINS,
  RING_FRAMES,
  ROUTE_INTS,
  SINE_STEPS,
  SUBBAND,
  UPPER_BAND,
  UPPER_SHARE,
  WEIGHT_FLOATS,
  WINDOW_SAMPLES,
} from "./band-noise.layout";

const ROUTE_BYTES: usize = 4 * ROUTE_INTS;
const WEIGHT_BYTES: usize = 4 * WEIGHT_FLOATS;
/** From a component's real parts to its imaginary ones. */
const IMAGINARY_DRAWS: usize = 2 * DRAWS;
const DRAW_BYTES: usize = 2 * IMAGINARY_DRAWS;
const BIN_BYTES: usize = 4 * 2 * HOPS;
const FRAME_BYTES: usize = 4 * FRAME_SAMPLES;
const PULSE_MASK: u32 = 2 * PULSE_TAPS * (PULSE_PHASES - 1);
/** From a sine to its cosine, a quarter of a turn on. */
const COSINE: usize = 4 * (SINE_STEPS / 4);

class Noise {
  /** Lane i of the result is the sum of the integer lanes of argument i. */
  @inline static sums(a: v128, b: v128, c: v128, d: v128): v128 {
    const ab = i32x4.add(v128.shuffle<f32>(a, b, 0, 4, 1, 5), v128.shuffle<f32>(a, b, 2, 6, 3, 7));
    const cd = i32x4.add(v128.shuffle<f32>(c, d, 0, 4, 1, 5), v128.shuffle<f32>(c, d, 2, 6, 3, 7));
    return f32x4.convert_i32x4_s(
      i32x4.add(v128.shuffle<f32>(ab, cd, 0, 1, 4, 5), v128.shuffle<f32>(ab, cd, 2, 3, 6, 7)),
    );
  }

  @inline static real(aRe: v128, aIm: v128, bRe: v128, bIm: v128): v128 {
    return f32x4.sub(f32x4.mul(aRe, bRe), f32x4.mul(aIm, bIm));
  }

  @inline static imaginary(aRe: v128, aIm: v128, bRe: v128, bIm: v128): v128 {
    return f32x4.add(f32x4.mul(aRe, bIm), f32x4.mul(aIm, bRe));
  }

  /** Adding 1.5 * 2^23 rounds to an integer, and leaves it in the low bits. */
  @inline static toGaussian(bits: v128): v128 {
    const x = f32x4.convert_i32x4_s(i32x4.shr_s(bits, 16));
    const tail = f32x4.div(f32x4.splat(0.05 * 268435456), f32x4.sub(f32x4.splat(1.03 * 1073741824), f32x4.mul(x, x)));
    const scaled = f32x4.mul(x, f32x4.add(f32x4.splat(0.25), tail));
    return i32x4.sub(f32x4.add(scaled, f32x4.splat(12582912)), f32x4.splat(12582912));
  }

  /** A component's gains, from those of the bands on either side of it. */
  @inline static gainOf(gains: usize, lowerBand: usize, upperBand: usize, weights: usize): v128 {
    const gain = v128.load(gains + (lowerBand << 4));
    if (lowerBand == upperBand) return gain;
    const upperGain = v128.load(gains + (upperBand << 4));
    const lower = f32x4.mul(f32x4.mul(gain, gain), v128.load32_splat(weights, 4 * LOWER_SHARE));
    return f32x4.sqrt(
      f32x4.add(lower, f32x4.mul(f32x4.mul(upperGain, upperGain), v128.load32_splat(weights, 4 * UPPER_SHARE))),
    );
  }

  @inline static addTo(bin: usize, re: v128, im: v128): void {
    v128.store(bin, f32x4.add(v128.load(bin), re));
    v128.store(bin, f32x4.add(v128.load(bin, 16), im), 16);
  }

  /** A subband below 0 Hz or above Nyquist is the mirror image of one between them. */
  @inline static addFolded(bins: usize, subband: i32, re: v128, im: v128): void {
    const folded = subband < 0 ? -subband : min(subband, FRAME_SAMPLES - subband);
    Noise.addTo(bins + usize(folded) * BIN_BYTES, re, folded == subband ? im : f32x4.neg(im));
  }

  /** The bit-reversed offset of element `index` of 32, for a decimation-in-time FFT. */
  @inline static reversed(index: usize): usize {
    return (((index & 1) << 4) | ((index & 2) << 2) | (index & 4) | ((index & 8) >> 2) | (index >> 4)) * BIN_BYTES;
  }
}

function draw(draws: usize, first: i32, key: i32): void {
  const keys = i32x4.splat(key);
  let index = i32x4.add(i32x4.splat(first + key), i32x4(0, 1, 2, 3));
  for (let at = draws; at < draws + IMAGINARY_DRAWS; at += 8) {
    let bits = i32x4.mul(index, i32x4.splat(0x9e3779b1));
    bits = i32x4.mul(v128.xor(v128.xor(bits, keys), i32x4.shr_u(bits, 16)), i32x4.splat(0x85ebca6b));
    bits = i32x4.mul(v128.xor(bits, i32x4.shr_u(bits, 13)), i32x4.splat(0xc2b2ae35));
    bits = v128.xor(bits, i32x4.shr_u(bits, 16));
    const both = i16x8.narrow_i32x4_s(Noise.toGaussian(bits), Noise.toGaussian(i32x4.shl(bits, 16)));
    v128.store64_lane(at, both, 0);
    v128.store64_lane(at, both, 1, IMAGINARY_DRAWS);
    index = i32x4.add(index, i32x4.splat(4));
  }
}

function addJump(bins: usize, subband: i32, jump: usize, re: v128, im: v128): void {
  const jumpRe = v128.load(jump);
  const jumpIm = v128.load(jump, 16);
  for (let side = 1; side >= -1; side -= 2) {
    const sideIm = side > 0 ? jumpIm : f32x4.neg(jumpIm);
    Noise.addFolded(
      bins,
      subband + JUMP_SUBBANDS * side,
      Noise.real(re, im, jumpRe, sideIm),
      Noise.imaginary(re, im, jumpRe, sideIm),
    );
  }
}

export function addComponents(
  bins: usize,
  count: i32,
  routes: usize,
  weights: usize,
  levels: usize,
  gains: usize,
  jumps: usize,
  shared: usize,
  own: usize,
  draws: usize,
  firstDraws: usize,
  pulses: usize,
  sines: usize,
  channelKey: i32,
  secondDraws: usize,
  secondKey: i32,
  block: i32,
  silentGain: f32,
): bool {
  const hop = i64(block) * 4;
  const silence = f32x4.splat(silentGain);
  const end = routes + usize(count) * ROUTE_BYTES;
  const toSecond = secondDraws - draws;
  let sounding = false;
  for (
    ;
    routes < end;
    routes += ROUTE_BYTES, weights += WEIGHT_BYTES, levels += 4, draws += DRAW_BYTES, firstDraws += 4
  ) {
    const lowerBand = usize(load<u32>(routes, 4 * LOWER_BAND));
    const upperBand = usize(load<u32>(routes, 4 * UPPER_BAND));
    const gain = Noise.gainOf(gains, lowerBand, upperBand, weights);
    const ownGain = own != 0 ? Noise.gainOf(own, lowerBand, upperBand, weights) : gain;
    if (!i32x4.bitmask(f32x4.gt(f32x4.pmax(gain, ownGain), silence))) continue;
    sounding = true;

    const step = load<u32>(routes, 4 * POSITION_STEP);
    const position = hop * i64(step) + i64(load<u32>(routes, 4 * FIRST_POSITION));
    const whole = i32(position >> POSITION_BITS);
    let ahead = u32(whole - load<i32>(firstDraws));
    if (ahead > u32(MAX_DRAWS_AHEAD)) {
      draw(draws, whole, load<i32>(routes, 4 * KEY) ^ channelKey);
      if (own != 0) draw(draws + toSecond, whole, load<i32>(routes, 4 * KEY) ^ secondKey);
      store<i32>(firstDraws, whole);
      ahead = 0;
    }
    const at0 = (ahead << POSITION_BITS) | (u32(position) & (POSITION_UNIT - 1));
    const at1 = at0 + step;
    const at2 = at1 + step;
    const at3 = at2 + step;
    const from0 = draws + ((at0 >> POSITION_BITS) << 1);
    const from1 = draws + ((at1 >> POSITION_BITS) << 1);
    const from2 = draws + ((at2 >> POSITION_BITS) << 1);
    const from3 = draws + ((at3 >> POSITION_BITS) << 1);
    const pulse0 = v128.load(pulses + ((at0 >> 7) & PULSE_MASK));
    const pulse1 = v128.load(pulses + ((at1 >> 7) & PULSE_MASK));
    const pulse2 = v128.load(pulses + ((at2 >> 7) & PULSE_MASK));
    const pulse3 = v128.load(pulses + ((at3 >> 7) & PULSE_MASK));
    const noiseRe = Noise.sums(
      i32x4.dot_i16x8_s(v128.load(from0), pulse0),
      i32x4.dot_i16x8_s(v128.load(from1), pulse1),
      i32x4.dot_i16x8_s(v128.load(from2), pulse2),
      i32x4.dot_i16x8_s(v128.load(from3), pulse3),
    );
    const noiseIm = Noise.sums(
      i32x4.dot_i16x8_s(v128.load(from0, IMAGINARY_DRAWS), pulse0),
      i32x4.dot_i16x8_s(v128.load(from1, IMAGINARY_DRAWS), pulse1),
      i32x4.dot_i16x8_s(v128.load(from2, IMAGINARY_DRAWS), pulse2),
      i32x4.dot_i16x8_s(v128.load(from3, IMAGINARY_DRAWS), pulse3),
    );

    const sine = sines + ((u32(block * load<i32>(routes, 4 * CARRIER_TURN)) >> 22) << 2);
    const level = v128.load32_splat(levels);
    const cos = f32x4.mul(level, v128.load32_splat(sine, COSINE));
    const sin = f32x4.mul(level, v128.load32_splat(sine));
    const carrierRe = Noise.real(cos, sin, v128.load(weights), v128.load(weights, 16));
    const carrierIm = Noise.imaginary(cos, sin, v128.load(weights), v128.load(weights, 16));
    const re = Noise.real(noiseRe, noiseIm, carrierRe, carrierIm);
    const im = Noise.imaginary(noiseRe, noiseIm, carrierRe, carrierIm);
    const subband = load<i32>(routes, 4 * SUBBAND);
    const bin = bins + usize(subband) * BIN_BYTES;
    Noise.addTo(bin, f32x4.mul(re, gain), f32x4.mul(im, gain));
    if (own != 0) {
      const secondRe = Noise.sums(
        i32x4.dot_i16x8_s(v128.load(from0 + toSecond), pulse0),
        i32x4.dot_i16x8_s(v128.load(from1 + toSecond), pulse1),
        i32x4.dot_i16x8_s(v128.load(from2 + toSecond), pulse2),
        i32x4.dot_i16x8_s(v128.load(from3 + toSecond), pulse3),
      );
      const secondIm = Noise.sums(
        i32x4.dot_i16x8_s(v128.load(from0 + toSecond, IMAGINARY_DRAWS), pulse0),
        i32x4.dot_i16x8_s(v128.load(from1 + toSecond, IMAGINARY_DRAWS), pulse1),
        i32x4.dot_i16x8_s(v128.load(from2 + toSecond, IMAGINARY_DRAWS), pulse2),
        i32x4.dot_i16x8_s(v128.load(from3 + toSecond, IMAGINARY_DRAWS), pulse3),
      );
      const sharedGain = Noise.gainOf(shared, lowerBand, upperBand, weights);
      const mixedRe = f32x4.add(f32x4.mul(noiseRe, sharedGain), f32x4.mul(secondRe, ownGain));
      const mixedIm = f32x4.add(f32x4.mul(noiseIm, sharedGain), f32x4.mul(secondIm, ownGain));
      Noise.addTo(
        bin + 4 * RIGHT_BINS,
        Noise.real(mixedRe, mixedIm, carrierRe, carrierIm),
        Noise.imaginary(mixedRe, mixedIm, carrierRe, carrierIm),
      );
    } else if (jumps != 0 && lowerBand == upperBand) addJump(bins, subband, jumps + (lowerBand << 5), re, im);
  }
  return sounding;
}

/** A real transform of 64 points, as a complex one of 32 whose parts are the even and the odd samples. */
function invertBins(work: usize, bins: usize, sines: usize): void {
  const zero = f32x4.splat(0);
  const last = bins + 32 * BIN_BYTES;
  v128.store(bins, f32x4.add(v128.load(bins), v128.load(bins)));
  v128.store(last, f32x4.add(v128.load(last), v128.load(last)));
  v128.store(bins, zero, 16);
  v128.store(last, zero, 16);
  for (let k: usize = 0; k <= 16; k++) {
    const low = bins + k * BIN_BYTES;
    const high = last - k * BIN_BYTES;
    const evenRe = f32x4.add(v128.load(low), v128.load(high));
    const evenIm = f32x4.sub(v128.load(low, 16), v128.load(high, 16));
    const re = f32x4.sub(v128.load(low), v128.load(high));
    const im = f32x4.add(v128.load(low, 16), v128.load(high, 16));
    const cos = v128.load32_splat(sines + (k << 6), COSINE);
    const sin = v128.load32_splat(sines + (k << 6));
    const oddRe = Noise.real(re, im, cos, sin);
    const oddIm = Noise.imaginary(re, im, cos, sin);
    const mirror = work + Noise.reversed((32 - k) & 31);
    v128.store(mirror, f32x4.add(evenRe, oddIm));
    v128.store(mirror, f32x4.sub(oddRe, evenIm), 16);
    const to = work + Noise.reversed(k);
    v128.store(to, f32x4.sub(evenRe, oddIm));
    v128.store(to, f32x4.add(evenIm, oddRe), 16);
    v128.store(low, zero);
    v128.store(low, zero, 16);
    v128.store(high, zero);
    v128.store(high, zero, 16);
  }
  const end = work + 32 * BIN_BYTES;
  for (let half = BIN_BYTES, turn: usize = 2048; half < 32 * BIN_BYTES; half <<= 1, turn >>= 1) {
    for (let first = work, sine = sines; first < work + half; first += BIN_BYTES, sine += turn) {
      const cos = v128.load32_splat(sine, COSINE);
      const sin = v128.load32_splat(sine);
      for (let a = first; a < end; a += half << 1) {
        const b = a + half;
        const re = Noise.real(v128.load(b), v128.load(b, 16), cos, sin);
        const im = Noise.imaginary(v128.load(b), v128.load(b, 16), cos, sin);
        const aRe = v128.load(a);
        const aIm = v128.load(a, 16);
        v128.store(a, f32x4.add(aRe, re));
        v128.store(a, f32x4.add(aIm, im), 16);
        v128.store(b, f32x4.sub(aRe, re));
        v128.store(b, f32x4.sub(aIm, im), 16);
      }
    }
  }
}

export function joinSubbands(output: usize, frames: usize, bins: usize, window: usize, sines: usize, block: i32): void {
  const work = bins + 33 * BIN_BYTES;
  invertBins(work, bins, sines);
  const newest = frames + usize(block & 3) * 4 * FRAME_BYTES;
  for (let at: usize = 0; at < FRAME_BYTES; at += 16) {
    const from = work + (at << 2);
    const a = v128.load(from);
    const b = v128.load(from, 16);
    const c = v128.load(from, 32);
    const d = v128.load(from, 48);
    const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
    const abHigh = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
    const cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
    const cdHigh = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
    v128.store(newest + at, v128.shuffle<f32>(abLow, cdLow, 0, 1, 4, 5));
    v128.store(newest + at, v128.shuffle<f32>(abLow, cdLow, 2, 3, 6, 7), FRAME_BYTES);
    v128.store(newest + at, v128.shuffle<f32>(abHigh, cdHigh, 0, 1, 4, 5), 2 * FRAME_BYTES);
    v128.store(newest + at, v128.shuffle<f32>(abHigh, cdHigh, 2, 3, 6, 7), 3 * FRAME_BYTES);
  }
  for (let hop = 0; hop < 4; hop++) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let age = 0; age < WINDOW_SAMPLES / SUBBAND_HOP; age++) {
      const from = frames + usize((4 * block + hop - age) & (RING_FRAMES - 1)) * FRAME_BYTES + usize((age & 3) << 6);
      const taps = window + usize(age << 6);
      a = f32x4.add(a, f32x4.mul(v128.load(from), v128.load(taps)));
      b = f32x4.add(b, f32x4.mul(v128.load(from, 16), v128.load(taps, 16)));
      c = f32x4.add(c, f32x4.mul(v128.load(from, 32), v128.load(taps, 32)));
      d = f32x4.add(d, f32x4.mul(v128.load(from, 48), v128.load(taps, 48)));
    }
    const to = output + usize(hop << 6);
    v128.store(to, a);
    v128.store(to, b, 16);
    v128.store(to, c, 32);
    v128.store(to, d, 48);
  }
}
