// The twin of driven.kernel.ts.
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block";
import {
  TARGET_IM,
  TARGET_RE,
  BUS,
  GAIN_IM,
  GAIN_RE,
  GROUP_FLOATS,
  IMAGINARY,
  INPUT,
  OUTPUT,
  POLE_IM,
  POLE_RE,
  POWER,
  REAL,
  STEP_IM,
  STEP_RE,
  TRIM,
  WEIGHT,
} from "./driven.layout";

class Driven {
  /** `a * b + c * d` */
  @inline static sum(a: v128, b: v128, c: v128, d: v128): v128 {
    return f32x4.add(f32x4.mul(a, b), f32x4.mul(c, d));
  }

  /** The real part of the state times the pole, plus the input. */
  @inline static nextReal(re: v128, im: v128, cosine: v128, sine: v128, input: v128): v128 {
    return f32x4.sub(f32x4.add(f32x4.mul(re, cosine), input), f32x4.mul(im, sine));
  }

  @inline static pairSums(a: v128, b: v128): v128 {
    return f32x4.add(v128.shuffle<f32>(a, b, 0, 2, 4, 6), v128.shuffle<f32>(a, b, 1, 3, 5, 7));
  }

  /** `part` lies as far from `GAIN_RE` as it does from `STEP_RE` and `TARGET_RE`. */
  @inline static setRamp(part: usize, margin: v128): void {
    const target = v128.load(part, 4 * TARGET_RE);
    const gain = v128.load(part, 4 * GAIN_RE);
    const rise = f32x4.sub(target, gain);
    const isMoving = f32x4.gt(f32x4.abs(rise), margin);
    v128.store(part, v128.and(f32x4.mul(rise, f32x4.splat(1 / <f32>CONTROL_BLOCK_SAMPLES)), isMoving), 4 * STEP_RE);
    v128.store(part, v128.bitselect(gain, target, isMoving), 4 * GAIN_RE);
  }
}

export function startModeBlock(groups: usize, count: usize, io: usize): void {
  let total = f32x4.splat(0);
  for (let group = groups; group < groups + count * (4 * GROUP_FLOATS); group += 4 * GROUP_FLOATS) {
    for (let at = group; at <= group + 16; at += 16) {
      const re = v128.load(at, 4 * REAL);
      const im = v128.load(at, 4 * IMAGINARY);
      const isHeard = f32x4.gt(f32x4.add(f32x4.abs(re), f32x4.abs(im)), f32x4.splat(1e-12));
      const trim = v128.and(v128.load(at, 4 * TRIM), isHeard);
      v128.store(at, f32x4.mul(re, trim), 4 * REAL);
      v128.store(at, f32x4.mul(im, trim), 4 * IMAGINARY);
      const weight = v128.and(v128.load(at, 4 * WEIGHT), isHeard);
      const x = f32x4.mul(re, weight);
      const y = f32x4.mul(im, weight);
      total = f32x4.add(total, Driven.sum(x, x, y, y));
      const size = f32x4.add(f32x4.abs(v128.load(at, 4 * TARGET_RE)), f32x4.abs(v128.load(at, 4 * TARGET_IM)));
      const margin = f32x4.add(f32x4.mul(size, f32x4.splat(1e-4)), f32x4.splat(1e-15));
      Driven.setRamp(at, margin);
      Driven.setRamp(at + 4 * (GAIN_IM - GAIN_RE), margin);
    }
  }
  total = Driven.pairSums(total, total);
  store<f32>(io, f32x4.extract_lane(Driven.pairSums(total, total), 0), 4 * POWER);
}

/** Most groups have constant real gains, which take a third less work. */
function isPlain(group: usize): bool {
  let bits = v128.load(group, 4 * GAIN_IM);
  for (let at = group + 16; at < group + 4 * (TARGET_RE - GAIN_IM); at += 16)
    bits = v128.or(bits, v128.load(at, 4 * GAIN_IM));
  return !v128.any_true(f32x4.abs(bits));
}

function driveGroup(group: usize, io: usize, from: usize, to: usize): void {
  let reA = v128.load(group, 4 * REAL);
  let imA = v128.load(group, 4 * IMAGINARY);
  let reB = v128.load(group + 16, 4 * REAL);
  let imB = v128.load(group + 16, 4 * IMAGINARY);
  let gainA = v128.load(group, 4 * GAIN_RE);
  let gainB = v128.load(group + 16, 4 * GAIN_RE);
  const cosineA = v128.load(group, 4 * POLE_RE);
  const sineA = v128.load(group, 4 * POLE_IM);
  const cosineB = v128.load(group + 16, 4 * POLE_RE);
  const sineB = v128.load(group + 16, 4 * POLE_IM);
  const end = io + (to << 2);
  let bus = io + (from << 4);
  if (isPlain(group)) {
    for (let at = io + (from << 2); at < end; at += 4, bus += 16) {
      const input = v128.load32_splat(at, 4 * INPUT);
      const nextA = Driven.nextReal(reA, imA, cosineA, sineA, input);
      const nextB = Driven.nextReal(reB, imB, cosineB, sineB, input);
      imA = Driven.sum(reA, sineA, imA, cosineA);
      imB = Driven.sum(reB, sineB, imB, cosineB);
      reA = nextA;
      reB = nextB;
      v128.store(bus, f32x4.add(v128.load(bus, 4 * BUS), Driven.sum(imA, gainA, imB, gainB)), 4 * BUS);
    }
  } else {
    let crossA = v128.load(group, 4 * GAIN_IM);
    let crossB = v128.load(group + 16, 4 * GAIN_IM);
    for (let at = io + (from << 2); at < end; at += 4, bus += 16) {
      const input = v128.load32_splat(at, 4 * INPUT);
      const nextA = Driven.nextReal(reA, imA, cosineA, sineA, input);
      const nextB = Driven.nextReal(reB, imB, cosineB, sineB, input);
      imA = Driven.sum(reA, sineA, imA, cosineA);
      imB = Driven.sum(reB, sineB, imB, cosineB);
      reA = nextA;
      reB = nextB;
      gainA = f32x4.add(gainA, v128.load(group, 4 * STEP_RE));
      gainB = f32x4.add(gainB, v128.load(group, 4 * STEP_RE + 16));
      crossA = f32x4.add(crossA, v128.load(group, 4 * STEP_IM));
      crossB = f32x4.add(crossB, v128.load(group, 4 * STEP_IM + 16));
      const output = f32x4.add(Driven.sum(imA, gainA, imB, gainB), Driven.sum(reA, crossA, reB, crossB));
      v128.store(bus, f32x4.add(v128.load(bus, 4 * BUS), output), 4 * BUS);
    }
    v128.store(group, gainA, 4 * GAIN_RE);
    v128.store(group + 16, gainB, 4 * GAIN_RE);
    v128.store(group, crossA, 4 * GAIN_IM);
    v128.store(group + 16, crossB, 4 * GAIN_IM);
  }
  v128.store(group, reA, 4 * REAL);
  v128.store(group, imA, 4 * IMAGINARY);
  v128.store(group + 16, reB, 4 * REAL);
  v128.store(group + 16, imB, 4 * IMAGINARY);
}

/** It also zeroes the output up to three samples to either side. */
export function driveModes(groups: usize, count: usize, io: usize, from: usize, to: usize): void {
  for (let group = groups; group < groups + count * (4 * GROUP_FLOATS); group += 4 * GROUP_FLOATS)
    driveGroup(group, io, from, to);
  const zero = f32x4.splat(0);
  for (let sample = from & ~3; sample < to; sample += 4) {
    const bus = io + 4 * BUS + (sample << 4);
    const low = Driven.pairSums(v128.load(bus), v128.load(bus, 16));
    const high = Driven.pairSums(v128.load(bus, 32), v128.load(bus, 48));
    v128.store(io + (sample << 2), Driven.pairSums(low, high), 4 * OUTPUT);
    v128.store(bus, zero);
    v128.store(bus, zero, 16);
    v128.store(bus, zero, 32);
    v128.store(bus, zero, 48);
  }
}
