// The SIMD twin of ../band-noise.ts, which describes the records. Each vector holds the four hops of a tick.

const ROUTE_BYTES: usize = 32;
const WEIGHT_BYTES: usize = 48;
const DRAW_BYTES: usize = 128;
const BIN_BYTES: usize = 32;
const FRAME_BYTES: usize = 256;

class Noise {
  /** Lane i of the result is the sum of the lanes of argument i. */
  @inline static sums(a: v128, b: v128, c: v128, d: v128): v128 {
    const ab = f32x4.add(v128.shuffle<f32>(a, b, 0, 4, 1, 5), v128.shuffle<f32>(a, b, 2, 6, 3, 7));
    const cd = f32x4.add(v128.shuffle<f32>(c, d, 0, 4, 1, 5), v128.shuffle<f32>(c, d, 2, 6, 3, 7));
    return f32x4.add(v128.shuffle<f32>(ab, cd, 0, 1, 4, 5), v128.shuffle<f32>(ab, cd, 2, 3, 6, 7));
  }

  @inline static dot(draws: usize, pulse: usize): v128 {
    const first = f32x4.mul(v128.load(draws), v128.load(pulse));
    return f32x4.add(first, f32x4.mul(v128.load(draws, 16), v128.load(pulse, 16)));
  }

  @inline static real(aRe: v128, aIm: v128, bRe: v128, bIm: v128): v128 {
    return f32x4.sub(f32x4.mul(aRe, bRe), f32x4.mul(aIm, bIm));
  }

  @inline static imaginary(aRe: v128, aIm: v128, bRe: v128, bIm: v128): v128 {
    return f32x4.add(f32x4.mul(aRe, bIm), f32x4.mul(aIm, bRe));
  }

  @inline static bell(bits: v128): v128 {
    const x = f32x4.mul(f32x4.convert_i32x4_s(bits), f32x4.splat(1.0 / 2147483648.0));
    const tail = f32x4.div(f32x4.splat(0.05), f32x4.sub(f32x4.splat(1.03), f32x4.mul(x, x)));
    return f32x4.add(x, f32x4.mul(x, tail));
  }

  @inline static draw(draws: usize, first: i32, key: i32): void {
    const keys = i32x4.splat(key);
    let index = i32x4.add(i32x4.splat(first + key), i32x4(0, 1, 2, 3));
    for (let at = draws; at < draws + 64; at += 16) {
      let bits = i32x4.mul(index, i32x4.splat(0x9e3779b1));
      bits = i32x4.mul(v128.xor(v128.xor(bits, keys), i32x4.shr_u(bits, 16)), i32x4.splat(0x85ebca6b));
      bits = i32x4.mul(v128.xor(bits, i32x4.shr_u(bits, 13)), i32x4.splat(0xc2b2ae35));
      bits = v128.xor(bits, i32x4.shr_u(bits, 16));
      v128.store(at, Noise.bell(bits));
      v128.store(at, Noise.bell(i32x4.shl(bits, 16)), 64);
      index = i32x4.add(index, i32x4.splat(4));
    }
  }

  /** Where element `index` of 32 goes before a transform that decimates in time. */
  @inline static reversed(index: usize): usize {
    return (((index & 1) << 4) | ((index & 2) << 2) | (index & 4) | ((index & 8) >> 2) | (index >> 4)) * BIN_BYTES;
  }
}

export function addStrands(
  bins: usize,
  count: i32,
  routes: usize,
  weights: usize,
  levels: usize,
  gains: usize,
  draws: usize,
  firstDraws: usize,
  pulses: usize,
  sines: usize,
  channelKey: i32,
  tick: i32,
): bool {
  const hop = i64(tick) * 4;
  let sounding = false;
  for (let strand: usize = 0; strand < usize(count); strand++) {
    const route = routes + strand * ROUTE_BYTES;
    const lowerBand = load<u32>(route);
    const upperBand = load<u32>(route, 4);
    let gain = v128.load(gains + (lowerBand << 4));
    const upperGain = v128.load(gains + (upperBand << 4));
    if (!v128.any_true(f32x4.gt(f32x4.add(gain, upperGain), f32x4.splat(1e-9)))) continue;
    sounding = true;
    const weight = weights + strand * WEIGHT_BYTES;
    if (lowerBand != upperBand) {
      const lower = f32x4.mul(f32x4.mul(gain, gain), v128.load32_splat(weight, 32));
      gain = f32x4.sqrt(f32x4.add(lower, f32x4.mul(f32x4.mul(upperGain, upperGain), v128.load32_splat(weight, 36))));
    }
    gain = f32x4.mul(gain, v128.load32_splat(levels + (strand << 2)));

    const step = load<u32>(route, 8);
    const position = hop * i64(step) + i64(load<u32>(route, 12));
    const whole = i32(position >> 20);
    const own = draws + strand * DRAW_BYTES;
    let ahead = u32(whole - load<i32>(firstDraws + (strand << 2)));
    if (ahead > 6) {
      Noise.draw(own, whole, load<i32>(route, 24) ^ channelKey);
      store<i32>(firstDraws + (strand << 2), whole);
      ahead = 0;
    }
    let at = (ahead << 20) | (u32(position) & 0xfffff);
    let from = own + ((at >> 20) << 2);
    let pulse = pulses + ((at >> 7) & 0x1fe0);
    const re0 = Noise.dot(from, pulse);
    const im0 = Noise.dot(from + 64, pulse);
    at += step;
    from = own + ((at >> 20) << 2);
    pulse = pulses + ((at >> 7) & 0x1fe0);
    const re1 = Noise.dot(from, pulse);
    const im1 = Noise.dot(from + 64, pulse);
    at += step;
    from = own + ((at >> 20) << 2);
    pulse = pulses + ((at >> 7) & 0x1fe0);
    const re2 = Noise.dot(from, pulse);
    const im2 = Noise.dot(from + 64, pulse);
    at += step;
    from = own + ((at >> 20) << 2);
    pulse = pulses + ((at >> 7) & 0x1fe0);
    const re = f32x4.mul(gain, Noise.sums(re0, re1, re2, Noise.dot(from, pulse)));
    const im = f32x4.mul(gain, Noise.sums(im0, im1, im2, Noise.dot(from + 64, pulse)));

    const sine = sines + ((u32(tick * load<i32>(route, 16)) >> 22) << 2);
    const cos = v128.load32_splat(sine, 1024);
    const sin = v128.load32_splat(sine);
    const carrierRe = Noise.real(cos, sin, v128.load(weight), v128.load(weight, 16));
    const carrierIm = Noise.imaginary(cos, sin, v128.load(weight), v128.load(weight, 16));
    const bin = bins + usize(load<u32>(route, 20)) * BIN_BYTES;
    v128.store(bin, f32x4.add(v128.load(bin), Noise.real(re, im, carrierRe, carrierIm)));
    v128.store(bin, f32x4.add(v128.load(bin, 16), Noise.imaginary(re, im, carrierRe, carrierIm)), 16);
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
    const cos = v128.load32_splat(sines + (k << 6), 1024);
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
      const cos = v128.load32_splat(sine, 1024);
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

export function joinSubbands(output: usize, frames: usize, bins: usize, window: usize, sines: usize, tick: i32): void {
  const work = bins + 33 * BIN_BYTES;
  invertBins(work, bins, sines);
  const newest = frames + usize(tick & 3) * 4 * FRAME_BYTES;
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
    v128.store(newest + at, v128.shuffle<f32>(abLow, cdLow, 2, 3, 6, 7), 256);
    v128.store(newest + at, v128.shuffle<f32>(abHigh, cdHigh, 0, 1, 4, 5), 512);
    v128.store(newest + at, v128.shuffle<f32>(abHigh, cdHigh, 2, 3, 6, 7), 768);
  }
  for (let hop = 0; hop < 4; hop++) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let age = 0; age < 8; age++) {
      const from = frames + usize((4 * tick + hop - age) & 15) * FRAME_BYTES + usize((age & 3) << 6);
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
