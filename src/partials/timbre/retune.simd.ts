// The SIMD twin of retune.kernel.ts. Each `end` is the length in bytes of a list of 32-bit floats.

export function glideFloats(values: usize, targets: usize, end: usize, share: usize, areTurns: bool): void {
  const left = f32x4.splat(<f32>load<f64>(share));
  for (let i: usize = 0; i < end; i += 16) {
    const target = v128.load(targets + i);
    let gap = f32x4.sub(v128.load(values + i), target);
    if (areTurns) gap = f32x4.sub(gap, f32x4.nearest(gap));
    v128.store(values + i, f32x4.add(target, f32x4.mul(left, gap)));
  }
}

export function glideDoubles(values: usize, targets: usize, end: usize, share: usize): bool {
  const left = v128.load64_splat(share);
  let moved = i32x4.splat(0);
  for (let i: usize = 0; i < end << 1; i += 16) {
    const target = v128.load(targets + i);
    const gap = f64x2.sub(v128.load(values + i), target);
    moved = v128.or(moved, gap);
    v128.store(values + i, f64x2.add(target, f64x2.mul(left, gap)));
  }
  return v128.any_true(moved);
}

export function stretchRatios(plain: usize, ratios: usize, steps: usize, least: usize, end: usize, share: usize): void {
  const stiffness = v128.load64_splat(share);
  const rest = f64x2.sub(f64x2.splat(1), stiffness);
  let lowest = f32x4.splat(Infinity);
  for (let i = <isize>end - 8; i >= 0; i -= 8) {
    const at = (<usize>i) << 1;
    const harmonic = v128.load(plain + at);
    const ratio = f64x2.mul(harmonic, f64x2.sqrt(f64x2.add(rest, f64x2.mul(stiffness, f64x2.mul(harmonic, harmonic)))));
    v128.store(steps + at, f64x2.sub(ratio, v128.load(ratios + at)));
    v128.store(ratios + at, ratio);
    const pair = f32x4.demote_f64x2_zero(ratio);
    const suffix = f32x4.pmin(lowest, f32x4.pmin(pair, v128.shuffle<f32>(pair, pair, 1, 1, 1, 1)));
    v128.store64_lane(least + <usize>i, suffix, 0);
    lowest = v128.shuffle<f32>(suffix, suffix, 0, 0, 0, 0);
  }
}

export function driftPhases(drifts: usize, steps: usize, end: usize, noteTurns: usize): void {
  const turns = v128.load64_splat(noteTurns);
  for (let i: usize = 0; i < end; i += 8) {
    const old = f64x2.promote_low_f32x4(v128.load64_zero(drifts + i));
    const drift = f64x2.sub(old, f64x2.mul(v128.load(steps + (i << 1)), turns));
    v128.store64_lane(drifts + i, f32x4.demote_f64x2_zero(f64x2.sub(drift, f64x2.nearest(drift))), 0);
  }
}
