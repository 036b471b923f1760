// The twin of chirp.kernel.ts. Phases are integers of 2^32 to the turn, which wrap by themselves and add without error.
// Each loop steps first, from one stride before the start: Node's V8 moves into a loop what only its last lines use.

/** Cosines come out this many times too large, 2^40, or the last term of their series would be too small for a float. */
const COSINE_SCALE: f32 = 1099511627776;

class Chirp {
  /** V8 builds a constant vector afresh each time round a loop, but keeps one that seems to depend on an argument. */
  @inline static hoisted(value: f32, argument: f32): v128 {
    return f32x4.splat(value + 0 * argument);
  }

  /** The float 2 has the bits of 2^30. */
  @inline static quarterTurn(any: f32): v128 {
    return Chirp.hoisted(2, any);
  }

  @inline static toFixedPoint(turns: v128): v128 {
    const wrapped = f32x4.sub(turns, f32x4.nearest(turns));
    return i32x4.trunc_sat_f32x4_s(f32x4.nearest(f32x4.mul(wrapped, f32x4.splat(4294967296))));
  }

  @inline static firstPhases(phase: f32, step: f32, chirpRate: f32): v128 {
    const n = f32x4(-4, -3, -2, -1);
    const steps = f32x4.add(f32x4.splat(step), f32x4.mul(n, f32x4.splat(chirpRate)));
    return Chirp.toFixedPoint(f32x4.add(f32x4.splat(phase), f32x4.mul(n, steps)));
  }

  /** The strides of four samples that led to the first phases. */
  @inline static firstStrides(step: f32, chirpRate: f32): v128 {
    const strideSteps = Chirp.toFixedPoint(f32x4.mul(f32x4.splat(chirpRate), f32x4(-48, -40, -32, -24)));
    return i32x4.add(Chirp.toFixedPoint(f32x4.splat(4 * step)), strideSteps);
  }

  /** The error is under 7e-5. It is a polynomial for the sine of a quarter turn less the phase. */
  @inline static cosine(phases: v128, quarter: v128, any: f32): v128 {
    const x = f32x4.convert_i32x4_s(i32x4.sub(quarter, i32x4.abs(phases)));
    const square = f32x4.mul(x, x);
    const rest = f32x4.add(Chirp.hoisted(-5.7031106e-16, any), f32x4.mul(square, Chirp.hoisted(5.5359589e-35, any)));
    return f32x4.mul(x, f32x4.add(Chirp.hoisted(1608.00768, any), f32x4.mul(square, rest)));
  }

  /** Selects the lanes of the last vector that belong to the chirp. */
  @inline static lastLanes(length: i32): v128 {
    return i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(length & 3));
  }

  @inline static total(x: v128): f32 {
    return f32x4.extract_lane(x, 0) + f32x4.extract_lane(x, 1) + f32x4.extract_lane(x, 2) + f32x4.extract_lane(x, 3);
  }
}

export function addChirp(at: usize, length: i32, phase: f32, step: f32, chirpRate: f32, from: f32, to: f32): void {
  const quarter = Chirp.quarterTurn(phase);
  const strideSteps = Chirp.toFixedPoint(f32x4.splat(32 * chirpRate));
  const slope = (to - from) / <f32>length / COSINE_SCALE;
  const rises = f32x4.splat(4 * slope);
  let phases = Chirp.firstPhases(phase, step, chirpRate);
  let strides = Chirp.firstStrides(step, chirpRate);
  let amplitudes = f32x4.add(f32x4.splat(from / COSINE_SCALE), f32x4.mul(f32x4.splat(slope), f32x4(-4, -3, -2, -1)));
  for (const end = at + ((<usize>(length & ~3)) << 2); at < end; at += 16) {
    strides = i32x4.add(strides, strideSteps);
    phases = i32x4.add(phases, strides);
    amplitudes = f32x4.add(amplitudes, rises);
    v128.store(at, f32x4.add(v128.load(at), f32x4.mul(amplitudes, Chirp.cosine(phases, quarter, phase))));
  }
  phases = i32x4.add(phases, i32x4.add(strides, strideSteps));
  amplitudes = v128.and(f32x4.add(amplitudes, rises), Chirp.lastLanes(length));
  v128.store(at, f32x4.add(v128.load(at), f32x4.mul(amplitudes, Chirp.cosine(phases, quarter, phase))));
}

export function demodulateChirp(at: usize, length: i32, phase: f32, step: f32, chirpRate: f32, sums: usize): void {
  const quarter = Chirp.quarterTurn(phase);
  const strideSteps = Chirp.toFixedPoint(f32x4.splat(32 * chirpRate));
  let phases = Chirp.firstPhases(phase, step, chirpRate);
  let strides = Chirp.firstStrides(step, chirpRate);
  let sumRe = f32x4.splat(0);
  let sumIm = sumRe;
  // A sum of running sums weighs the samples by a falling ramp.
  let fallRe = sumRe;
  let fallIm = sumRe;
  for (const end = at + ((<usize>(length & ~3)) << 2); at < end; at += 16) {
    strides = i32x4.add(strides, strideSteps);
    phases = i32x4.add(phases, strides);
    const samples = v128.load(at);
    sumRe = f32x4.add(sumRe, f32x4.mul(samples, Chirp.cosine(phases, quarter, phase)));
    sumIm = f32x4.add(sumIm, f32x4.mul(samples, Chirp.cosine(i32x4.add(phases, quarter), quarter, phase)));
    fallRe = f32x4.add(fallRe, sumRe);
    fallIm = f32x4.add(fallIm, sumIm);
  }
  phases = i32x4.add(phases, i32x4.add(strides, strideSteps));
  const samples = v128.and(v128.load(at), Chirp.lastLanes(length));
  sumRe = f32x4.add(sumRe, f32x4.mul(samples, Chirp.cosine(phases, quarter, phase)));
  sumIm = f32x4.add(sumIm, f32x4.mul(samples, Chirp.cosine(i32x4.add(phases, quarter), quarter, phase)));
  const last = f32x4.add(f32x4.splat(<f32>(length & ~3)), f32x4(0, 1, 2, 3));
  const scale: f32 = 1 / (COSINE_SCALE * <f32>length);
  store<f32>(sums, Chirp.total(sumRe) / COSINE_SCALE);
  store<f32>(sums, Chirp.total(sumIm) / COSINE_SCALE, 4);
  store<f32>(sums, scale * Chirp.total(f32x4.sub(f32x4.mul(last, sumRe), f32x4.mul(fallRe, f32x4.splat(4)))), 8);
  store<f32>(sums, scale * Chirp.total(f32x4.sub(f32x4.mul(last, sumIm), f32x4.mul(fallIm, f32x4.splat(4)))), 12);
}
