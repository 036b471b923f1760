// The twin of SpectralEnvelope.shape and BandGains.equalise, driven by envelope.kernel.ts. Ends are in bytes.
import { FORMANT_WEIGHT, INVERSE_SHIFT, LOG_SHIFT, RESONANCES, RESONANCE_LENGTH, TILT } from "./envelope.layout";

const RESONANCE_BYTES: usize = 4 * RESONANCE_LENGTH;

// These constants are addresses, because V8 would rebuild vector literals each time round a loop.
const ONE: usize = memory.data<f32>([1]);
const HIGHEST_HZ: usize = memory.data<f32>([4e5]);
const LN_2: usize = memory.data<f32>([0.69314718]);
const LOG2_E: usize = memory.data<f32>([1.44269504]);
const SQRT_HALF: usize = memory.data<f32>([0.70710678]);
const ROUNDER: usize = memory.data<f32>([12582912]);
const LEAST_POWER: usize = memory.data<f32>([1e-36]);
const LOG_TILT_FLOOR: usize = memory.data<f32>([2.99573227]);
const LOG_TILT_PIVOT: usize = memory.data<f32>([6.90775528]);
const MAX_NEPERS: usize = memory.data<f32>([6.90775528]);
const MIN_NEPERS: usize = memory.data<f32>([-34.5387764]);
/** 2 artanh(x) / x in powers of x², and 2^x in powers of x. */
const LOG_TERMS: usize = memory.data<f32>([2.00000083, 0.666441109, 0.415169131]);
const EXP_TERMS: usize = memory.data<f32>([1, 0.693121995, 0.240237185, 0.0559168938, 0.00960039552]);

class Envelope {
  @inline static quadratic(x: v128, square: v128, terms: usize): v128 {
    return f32x4.add(
      f32x4.mul(x, f32x4.add(f32x4.mul(x, square), v128.load32_splat(terms, 4))),
      v128.load32_splat(terms),
    );
  }

  @inline static log(x: v128): v128 {
    const exponent = i32x4.shr_s(i32x4.sub(x, v128.load32_splat(SQRT_HALF)), 23);
    const mantissa = i32x4.sub(x, i32x4.shl(exponent, 23));
    const ratio = f32x4.div(f32x4.sub(mantissa, v128.load32_splat(ONE)), f32x4.add(mantissa, v128.load32_splat(ONE)));
    const series = Envelope.quadratic(f32x4.mul(ratio, ratio), v128.load32_splat(LOG_TERMS, 8), LOG_TERMS);
    return f32x4.add(f32x4.mul(f32x4.convert_i32x4_s(exponent), v128.load32_splat(LN_2)), f32x4.mul(ratio, series));
  }

  @inline static exp(x: v128): v128 {
    const octaves = f32x4.mul(x, v128.load32_splat(LOG2_E));
    const rounded = f32x4.add(octaves, v128.load32_splat(ROUNDER));
    const rest = f32x4.sub(octaves, f32x4.sub(rounded, v128.load32_splat(ROUNDER)));
    const upper = Envelope.quadratic(rest, v128.load32_splat(EXP_TERMS, 16), EXP_TERMS + 8);
    return i32x4.add(Envelope.quadratic(rest, upper, EXP_TERMS), i32x4.shl(rounded, 23));
  }
}

export function envelopeLevels(
  frequencies: usize,
  logHz: usize,
  nepers: usize,
  end: usize,
  terms: usize,
  formantCount: usize,
  peakCount: usize,
): void {
  const peaks = terms + 4 * RESONANCES + formantCount * RESONANCE_BYTES;
  const termsEnd = peaks + peakCount * RESONANCE_BYTES;
  for (let i: usize = 0; i < end; i += 16) {
    const frequency = f32x4.pmin(
      v128.load32_splat(HIGHEST_HZ),
      f32x4.pmax(v128.load32_splat(ONE), v128.load(frequencies + i)),
    );
    const log = Envelope.log(frequency);
    v128.store(logHz + i, f32x4.sub(log, v128.load32_splat(terms, 4 * LOG_SHIFT)));
    const octaves = f32x4.sub(f32x4.pmax(log, v128.load32_splat(LOG_TILT_FLOOR)), v128.load32_splat(LOG_TILT_PIVOT));
    let level = f32x4.mul(octaves, v128.load32_splat(terms, 4 * TILT));
    const hz = f32x4.mul(frequency, v128.load32_splat(terms, 4 * INVERSE_SHIFT));
    const squared = f32x4.mul(hz, hz);
    if (formantCount) {
      let power = v128.load32_splat(LEAST_POWER);
      for (let at = terms + 4 * RESONANCES; at < peaks; at += RESONANCE_BYTES) {
        const distance = f32x4.sub(v128.load32_splat(at), squared);
        const divisor = f32x4.add(f32x4.mul(distance, distance), f32x4.mul(squared, v128.load32_splat(at, 4)));
        power = f32x4.add(power, f32x4.div(v128.load32_splat(at, 8), divisor));
      }
      level = f32x4.add(level, f32x4.mul(Envelope.log(power), v128.load32_splat(terms, 4 * FORMANT_WEIGHT)));
    }
    for (let at = peaks; at < termsEnd; at += RESONANCE_BYTES) {
      const distance = f32x4.sub(v128.load32_splat(at), squared);
      const width = f32x4.mul(squared, v128.load32_splat(at, 4));
      const divisor = f32x4.add(f32x4.mul(distance, distance), width);
      level = f32x4.add(level, f32x4.div(f32x4.mul(width, v128.load32_splat(at, 8)), divisor));
    }
    v128.store(nepers + i, level);
  }
}

export function applyNepers(nepers: usize, amplitudes: usize, end: usize): void {
  for (let i: usize = 0; i < end; i += 16) {
    const level = f32x4.pmin(
      v128.load32_splat(MAX_NEPERS),
      f32x4.pmax(v128.load32_splat(MIN_NEPERS), v128.load(nepers + i)),
    );
    v128.store(amplitudes + i, f32x4.mul(v128.load(amplitudes + i), Envelope.exp(level)));
  }
}

/**
 * Interpolates breakpoints linearly at each place, and adds the result to the value there, or multiplies by it. The points
 * are pairs of place and height, in order, and the first and last lie at the ends of the range of floats.
 */
export function followPoints(
  places: usize,
  values: usize,
  end: usize,
  points: usize,
  last: usize,
  multiply: bool,
): void {
  let point = points;
  let low: f32 = 0;
  let high: f32 = 0;
  let height: f32 = 0;
  let slope: f32 = 0;
  for (let i: usize = 0; i < end; i += 16) {
    const four = v128.load(places + i);
    if (i32x4.all_true(v128.and(f32x4.ge(four, f32x4.splat(low)), f32x4.lt(four, f32x4.splat(high))))) {
      const line = f32x4.add(f32x4.splat(height), f32x4.mul(f32x4.splat(slope), f32x4.sub(four, f32x4.splat(low))));
      const old = v128.load(values + i);
      v128.store(values + i, multiply ? f32x4.mul(old, line) : f32x4.add(old, line));
      continue;
    }
    for (let lane = i; lane < i + 16; lane += 4) {
      const place = load<f32>(places + lane);
      if (!(place >= low && place < high)) {
        // An exponential search from the last segment, then a binary search, is quick whether or not the places rise.
        const lastPoint = points + (last << 3);
        if (!(place >= load<f32>(point))) point = points;
        let step: usize = 8;
        for (; point + step < lastPoint && place >= load<f32>(point + step); step <<= 1) point += step;
        for (step >>= 1; step >= 8; step >>= 1)
          point = select<usize>(point + step, point, point + step < lastPoint && place >= load<f32>(point + step));
        low = load<f32>(point);
        high = load<f32>(point, 8);
        height = load<f32>(point, 4);
        slope = (load<f32>(point, 12) - height) / (high - low);
      }
      const line = height + slope * (place - low);
      const old = load<f32>(values + lane);
      store<f32>(values + lane, multiply ? old * line : old + line);
    }
  }
}
