// The twin of peak-interpolation.kernel.ts.
import { AMPLITUDE, ANGLE, GROUP_FLOATS, OFFSET, PROMINENCE } from "./peak-interpolation.layout";

class Peaks {
  /** One step of Horner's rule. */
  @inline static term(constant: f32, x: v128, rest: v128): v128 {
    return f32x4.add(f32x4.splat(constant), f32x4.mul(x, rest));
  }

  /** The natural logarithm of a ratio of up to 1e30, with an error under 1e-6. */
  @inline static log(over: v128, under: v128): v128 {
    const ratio = f32x4.pmin(f32x4.div(over, under), f32x4.splat(1e30));
    const octaves = i32x4.shr_s(i32x4.sub(ratio, f32x4.splat(0.70710678)), 23);
    const mantissa = i32x4.sub(ratio, i32x4.shl(octaves, 23));
    const x = f32x4.div(f32x4.sub(mantissa, f32x4.splat(1)), f32x4.add(mantissa, f32x4.splat(1)));
    const square = f32x4.mul(x, x);
    const series = Peaks.term(2.00000083, square, Peaks.term(0.666441109, square, f32x4.splat(0.415169131)));
    return f32x4.add(f32x4.mul(f32x4.convert_i32x4_s(octaves), f32x4.splat(0.69314718)), f32x4.mul(x, series));
  }

  /** As `quickAngle`. */
  @inline static angle(im: v128, re: v128): v128 {
    const up = f32x4.abs(im);
    const along = f32x4.abs(re);
    const x = f32x4.div(f32x4.sub(up, along), f32x4.add(f32x4.add(up, along), f32x4.splat(1e-30)));
    const square = f32x4.mul(x, x);
    let series = Peaks.term(0.180141, square, Peaks.term(-0.085133, square, f32x4.splat(0.0208351)));
    series = Peaks.term(0.999866, square, Peaks.term(-0.3302995, square, series));
    const quarter = Peaks.term(0.78539816, x, series);
    const half = v128.bitselect(f32x4.sub(f32x4.splat(3.14159265), quarter), quarter, i32x4.shr_s(re, 31));
    return v128.xor(half, v128.xor(im, up));
  }

  @inline static gather(values: usize, a: i32, b: i32, c: i32, d: i32): v128 {
    return f32x4(load<f32>(values + a), load<f32>(values + b), load<f32>(values + c), load<f32>(values + d));
  }

  /** A vector whose minimum is that of the 4 to 8 bins between two byte offsets. */
  @inline static lows(powers: usize, first: i32, last: i32, top: i32): v128 {
    return f32x4.pmin(
      v128.load(powers + max(0, min(first, top - 12))),
      v128.load(powers + max(0, min(last, top) - 12)),
    );
  }

  /** The minimum of the bins from `first` to `last` bytes after each of four offsets. */
  @inline static valleys(powers: usize, a: i32, b: i32, c: i32, d: i32, first: i32, last: i32, top: i32): v128 {
    const ab = Peaks.lesser(Peaks.lows(powers, a + first, a + last, top), Peaks.lows(powers, b + first, b + last, top));
    const cd = Peaks.lesser(Peaks.lows(powers, c + first, c + last, top), Peaks.lows(powers, d + first, d + last, top));
    return Peaks.lesser(ab, cd);
  }

  /** The lesser of each pair of neighbouring lanes. */
  @inline static lesser(a: v128, b: v128): v128 {
    return f32x4.pmin(v128.shuffle<f32>(a, b, 0, 2, 4, 6), v128.shuffle<f32>(a, b, 1, 3, 5, 7));
  }
}

export function interpolatePeaks(
  powers: usize,
  real: usize,
  imag: usize,
  lastBin: i32,
  maxima: usize,
  count: i32,
  reach: i32,
  peaks: usize,
): void {
  for (let index = 0; index < count; index += 4, peaks += 4 * GROUP_FLOATS) {
    // These are byte offsets. The last maximum is repeated to fill the last group.
    const a = 4 * load<i32>(maxima + 4 * index);
    const b = 4 * load<i32>(maxima + 4 * min(index + 1, count - 1));
    const c = 4 * load<i32>(maxima + 4 * min(index + 2, count - 1));
    const d = 4 * load<i32>(maxima + 4 * min(index + 3, count - 1));
    const highest = Peaks.gather(powers, a, b, c, d);
    const rise = Peaks.log(highest, Peaks.gather(powers - 4, a, b, c, d));
    const fall = Peaks.log(highest, Peaks.gather(powers + 4, a, b, c, d));
    const halfSlope = f32x4.mul(f32x4.sub(rise, fall), f32x4.splat(0.5));
    const offset = f32x4.div(halfSlope, f32x4.add(f32x4.add(rise, fall), f32x4.splat(1e-12)));
    const logGain = f32x4.pmin(f32x4.mul(f32x4.mul(halfSlope, offset), f32x4.splat(0.5)), f32x4.splat(0.6));
    const rest = Peaks.term(0.16666667, logGain, Peaks.term(0.0415, logGain, f32x4.splat(0.0095)));
    const power = f32x4.mul(highest, Peaks.term(1, logGain, Peaks.term(1, logGain, Peaks.term(0.5, logGain, rest))));
    const below = Peaks.valleys(powers, a, b, c, d, -4 * reach, -4, 4 * lastBin);
    const above = Peaks.valleys(powers, a, b, c, d, 4, 4 * reach, 4 * lastBin);
    const nepers = Peaks.log(f32x4.add(power, power), f32x4.add(below, above));
    v128.store(peaks, offset, 4 * OFFSET);
    v128.store(peaks, f32x4.sqrt(power), 4 * AMPLITUDE);
    v128.store(peaks, f32x4.mul(nepers, f32x4.splat(4.3429448)), 4 * PROMINENCE);
    v128.store(peaks, Peaks.angle(Peaks.gather(imag, a, b, c, d), Peaks.gather(real, a, b, c, d)), 4 * ANGLE);
  }
}
