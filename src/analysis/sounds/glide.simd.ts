// The twin of glide.kernel.ts.

class Glide {
  /** V8 builds a constant vector afresh each time round a loop, but keeps one that seems to depend on an argument. */
  @inline static hold(value: f32, argument: f32): v128 {
    return f32x4.splat(value + 0 * argument);
  }

  /** Of turns, within 7e-5. It is the sine of what is left to a quarter turn. */
  @inline static cosine(turns: v128, any: f32): v128 {
    const x = f32x4.sub(Glide.hold(0.25, any), f32x4.abs(f32x4.sub(turns, f32x4.nearest(turns))));
    const square = f32x4.mul(x, x);
    const rest = f32x4.add(Glide.hold(-41.095243, any), f32x4.mul(square, Glide.hold(73.585515, any)));
    return f32x4.mul(x, f32x4.add(Glide.hold(6.28128, any), f32x4.mul(square, rest)));
  }

  @inline static total(x: v128): f32 {
    return f32x4.extract_lane(x, 0) + f32x4.extract_lane(x, 1) + f32x4.extract_lane(x, 2) + f32x4.extract_lane(x, 3);
  }
}

export function addGlide(at: usize, length: i32, phase: f32, step: f32, bend: f32, from: f32, to: f32): void {
  const phases = f32x4.splat(phase);
  const steps = f32x4.splat(step);
  const bends = f32x4.splat(bend);
  const amplitudes = f32x4.splat(from);
  const slopes = f32x4.splat((to - from) / <f32>length);
  const lengths = f32x4.splat(<f32>length);
  let n = f32x4(0, 1, 2, 3);
  for (const end = at + ((<usize>length) << 2); at < end; at += 16) {
    const turns = f32x4.add(phases, f32x4.mul(n, f32x4.add(steps, f32x4.mul(n, bends))));
    const amplitude = v128.and(f32x4.add(amplitudes, f32x4.mul(n, slopes)), f32x4.lt(n, lengths));
    v128.store(at, f32x4.add(v128.load(at), f32x4.mul(amplitude, Glide.cosine(turns, phase))));
    n = f32x4.add(n, Glide.hold(4, phase));
  }
}

export function demodulateGlide(at: usize, length: i32, phase: f32, step: f32, bend: f32, sums: usize): void {
  const phases = f32x4.splat(phase);
  const steps = f32x4.splat(step);
  const bends = f32x4.splat(bend);
  const lengths = f32x4.splat(<f32>length);
  let n = f32x4(0, 1, 2, 3);
  let sumRe = f32x4.splat(0);
  let sumIm = sumRe;
  let rampRe = sumRe;
  let rampIm = sumRe;
  for (const end = at + ((<usize>length) << 2); at < end; at += 16) {
    const turns = f32x4.add(phases, f32x4.mul(n, f32x4.add(steps, f32x4.mul(n, bends))));
    const samples = v128.and(v128.load(at), f32x4.lt(n, lengths));
    const re = f32x4.mul(samples, Glide.cosine(turns, phase));
    const im = f32x4.mul(samples, Glide.cosine(f32x4.add(turns, Glide.hold(0.25, phase)), phase));
    sumRe = f32x4.add(sumRe, re);
    sumIm = f32x4.add(sumIm, im);
    rampRe = f32x4.add(rampRe, f32x4.mul(n, re));
    rampIm = f32x4.add(rampIm, f32x4.mul(n, im));
    n = f32x4.add(n, Glide.hold(4, phase));
  }
  store<f32>(sums, Glide.total(sumRe));
  store<f32>(sums, Glide.total(sumIm), 4);
  store<f32>(sums, Glide.total(rampRe) / <f32>length, 8);
  store<f32>(sums, Glide.total(rampIm) / <f32>length, 12);
}
