// The twin of glide.kernel.ts. Phases are integers of 2^32 to the turn, which wrap by themselves and add without error.
// Each loop steps first, from one stride before the start: Node's V8 moves into a loop what only its last lines use.

/** Cosines come out this many times too large, 2^40, or the last term of their series would be too small for a float. */
const EXCESS: f32 = 1099511627776;

class Glide {
  /** V8 builds a constant vector afresh each time round a loop, but keeps one that seems to depend on an argument. */
  @inline static hold(value: f32, argument: f32): v128 {
    return f32x4.splat(value + 0 * argument);
  }

  /** The float 2 has the bits of 2^30. */
  @inline static quarterTurn(any: f32): v128 {
    return Glide.hold(2, any);
  }

  @inline static whole(turns: v128): v128 {
    const wrapped = f32x4.sub(turns, f32x4.nearest(turns));
    return i32x4.trunc_sat_f32x4_s(f32x4.nearest(f32x4.mul(wrapped, f32x4.splat(4294967296))));
  }

  @inline static firstPhases(phase: f32, step: f32, bend: f32): v128 {
    const n = f32x4(-4, -3, -2, -1);
    const steps = f32x4.add(f32x4.splat(step), f32x4.mul(n, f32x4.splat(bend)));
    return Glide.whole(f32x4.add(f32x4.splat(phase), f32x4.mul(n, steps)));
  }

  /** The strides of four samples that led to the first phases. */
  @inline static firstStrides(step: f32, bend: f32): v128 {
    const bends = Glide.whole(f32x4.mul(f32x4.splat(bend), f32x4(-48, -40, -32, -24)));
    return i32x4.add(Glide.whole(f32x4.splat(4 * step)), bends);
  }

  /** Within 7e-5. It is the sine of what is left to a quarter turn. */
  @inline static cosine(phases: v128, quarter: v128, any: f32): v128 {
    const x = f32x4.convert_i32x4_s(i32x4.sub(quarter, i32x4.abs(phases)));
    const square = f32x4.mul(x, x);
    const rest = f32x4.add(Glide.hold(-5.7031106e-16, any), f32x4.mul(square, Glide.hold(5.5359589e-35, any)));
    return f32x4.mul(x, f32x4.add(Glide.hold(1608.00768, any), f32x4.mul(square, rest)));
  }

  /** Selects the lanes of the last vector that belong to the glide. */
  @inline static lastLanes(length: i32): v128 {
    return i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(length & 3));
  }

  @inline static total(x: v128): f32 {
    return f32x4.extract_lane(x, 0) + f32x4.extract_lane(x, 1) + f32x4.extract_lane(x, 2) + f32x4.extract_lane(x, 3);
  }
}

export function addGlide(at: usize, length: i32, phase: f32, step: f32, bend: f32, from: f32, to: f32): void {
  const quarter = Glide.quarterTurn(phase);
  const bends = Glide.whole(f32x4.splat(32 * bend));
  const slope = (to - from) / <f32>length / EXCESS;
  const rises = f32x4.splat(4 * slope);
  let phases = Glide.firstPhases(phase, step, bend);
  let strides = Glide.firstStrides(step, bend);
  let amplitudes = f32x4.add(f32x4.splat(from / EXCESS), f32x4.mul(f32x4.splat(slope), f32x4(-4, -3, -2, -1)));
  for (const end = at + ((<usize>(length & ~3)) << 2); at < end; at += 16) {
    strides = i32x4.add(strides, bends);
    phases = i32x4.add(phases, strides);
    amplitudes = f32x4.add(amplitudes, rises);
    v128.store(at, f32x4.add(v128.load(at), f32x4.mul(amplitudes, Glide.cosine(phases, quarter, phase))));
  }
  phases = i32x4.add(phases, i32x4.add(strides, bends));
  amplitudes = v128.and(f32x4.add(amplitudes, rises), Glide.lastLanes(length));
  v128.store(at, f32x4.add(v128.load(at), f32x4.mul(amplitudes, Glide.cosine(phases, quarter, phase))));
}

export function demodulateGlide(at: usize, length: i32, phase: f32, step: f32, bend: f32, sums: usize): void {
  const quarter = Glide.quarterTurn(phase);
  const bends = Glide.whole(f32x4.splat(32 * bend));
  let phases = Glide.firstPhases(phase, step, bend);
  let strides = Glide.firstStrides(step, bend);
  let sumRe = f32x4.splat(0);
  let sumIm = sumRe;
  // A sum of running sums weighs the samples by a falling ramp.
  let fallRe = sumRe;
  let fallIm = sumRe;
  for (const end = at + ((<usize>(length & ~3)) << 2); at < end; at += 16) {
    strides = i32x4.add(strides, bends);
    phases = i32x4.add(phases, strides);
    const samples = v128.load(at);
    sumRe = f32x4.add(sumRe, f32x4.mul(samples, Glide.cosine(phases, quarter, phase)));
    sumIm = f32x4.add(sumIm, f32x4.mul(samples, Glide.cosine(i32x4.add(phases, quarter), quarter, phase)));
    fallRe = f32x4.add(fallRe, sumRe);
    fallIm = f32x4.add(fallIm, sumIm);
  }
  phases = i32x4.add(phases, i32x4.add(strides, bends));
  const samples = v128.and(v128.load(at), Glide.lastLanes(length));
  sumRe = f32x4.add(sumRe, f32x4.mul(samples, Glide.cosine(phases, quarter, phase)));
  sumIm = f32x4.add(sumIm, f32x4.mul(samples, Glide.cosine(i32x4.add(phases, quarter), quarter, phase)));
  const last = f32x4.add(f32x4.splat(<f32>(length & ~3)), f32x4(0, 1, 2, 3));
  const scale: f32 = 1 / (EXCESS * <f32>length);
  store<f32>(sums, Glide.total(sumRe) / EXCESS);
  store<f32>(sums, Glide.total(sumIm) / EXCESS, 4);
  store<f32>(sums, scale * Glide.total(f32x4.sub(f32x4.mul(last, sumRe), f32x4.mul(fallRe, f32x4.splat(4)))), 8);
  store<f32>(sums, scale * Glide.total(f32x4.sub(f32x4.mul(last, sumIm), f32x4.mul(fallIm, f32x4.splat(4)))), 12);
}
