// The twin of power.kernel.ts.

class Power {
  @inline static total(x: v128): f32 {
    return f32x4.extract_lane(x, 0) + f32x4.extract_lane(x, 1) + f32x4.extract_lane(x, 2) + f32x4.extract_lane(x, 3);
  }
}

export function applyWindow(frame: usize, window: usize, count: i32, removeMean: i32): void {
  const end = (<usize>count) << 2;
  let sum = f32x4.splat(0);
  let weight = f32x4.splat(1e-30);
  for (let at: usize = 0; removeMean != 0 && at < end; at += 16) {
    sum = f32x4.add(sum, f32x4.mul(v128.load(window + at), v128.load(frame + at)));
    weight = f32x4.add(weight, v128.load(window + at));
  }
  const mean = f32x4.splat(Power.total(sum) / Power.total(weight));
  for (let at: usize = 0; at < end; at += 16)
    v128.store(frame + at, f32x4.mul(v128.load(window + at), f32x4.sub(v128.load(frame + at), mean)));
}

export function measurePowers(real: usize, imag: usize, powers: usize, count: i32): void {
  const end = (<usize>count) << 2;
  const floor = f32x4.splat(1e-30);
  let sum = f32x4.splat(0);
  let largest = sum;
  for (let at: usize = 0; at < end; at += 16) {
    const re = v128.load(real + at);
    const im = v128.load(imag + at);
    const power = f32x4.add(f32x4.add(f32x4.mul(re, re), f32x4.mul(im, im)), floor);
    v128.store(powers + at, power);
    sum = f32x4.add(sum, power);
    largest = f32x4.pmax(largest, power);
  }
  largest = f32x4.pmax(largest, v128.shuffle<f32>(largest, largest, 2, 3, 0, 1));
  store<f32>(powers + end, Power.total(sum));
  store<f32>(powers + end, max(f32x4.extract_lane(largest, 0), f32x4.extract_lane(largest, 1)), 4);
}

export function listMaxima(powers: usize, first: i32, end: i32, least: f32, maxima: usize): i32 {
  let next = maxima;
  for (let i = first; i < end; i += 4) {
    const at = powers + ((<usize>i) << 2);
    const own = v128.load(at);
    const rises = f32x4.gt(own, f32x4.pmax(v128.load(at - 4), f32x4.splat(least)));
    const lanes = i32x4.bitmask(v128.and(rises, f32x4.ge(own, v128.load(at + 4)))) & ((1 << min(4, end - i)) - 1);
    // Four bins hold at most two maxima. Both are always written, as a branch would be mispredicted on noise.
    store<i32>(next, i + ctz(lanes));
    store<i32>(next, i + 31 - clz(lanes), 4);
    next += (<usize>popcnt(lanes)) << 2;
  }
  return <i32>((next - maxima) >> 2);
}
