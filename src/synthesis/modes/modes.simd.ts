// The twin of modes.kernel.ts. Damped sinusoids that have one pole add up to one such sinusoid, so of all the strikes on
// an object at one pitch, it rings only the sum. Each keeps its own amplitude and phase, and can be damped by itself.
import {
  AMPLITUDE,
  BURST,
  BUS_WORDS,
  EQ,
  FADED,
  FADE_FRAMES,
  FLAGS,
  FLOOR,
  GAIN_IM,
  GAIN_RE,
  GROUP_GAIN,
  GROUP_WORDS,
  HELD,
  HZ,
  LEADS,
  LEVEL,
  LOSS,
  MASKED,
  NEXT_LEADER,
  NOISE_AT,
  NOISE_SHARE,
  NOISE_STEP,
  OWN_NOISE_SHARE,
  PHASE,
  POLE4_IM,
  POLE4_NORM,
  POLE4_RE,
  POLE_IM,
  POLE_RE,
  RAMPS,
  RATE,
  RATE_SCALE,
  RELEASE_RATE,
  RESIDUAL,
  RESIDUAL_SPEED,
  RIGHT_OUTPUT,
  RISE,
  SAMPLE_PERIOD,
  SIDE,
  SLOT_BITS,
  STARTED,
  STEP,
  TONE_SHARE,
  TUNED,
  TURNS_PER_HZ,
} from "./modes.layout";

const GROUP_BYTES: usize = 4 * GROUP_WORDS;
const SIDE_BUS: usize = 4 * BUS_WORDS;
const RAMP_BUSES: usize = 2 * SIDE_BUS;
const SLOTS: usize = 4 * SIDE_BUS;

class Lanes {
  /** `a * b + c * d` */
  @inline static sum(a: v128, b: v128, c: v128, d: v128): v128 {
    return f32x4.add(f32x4.mul(a, b), f32x4.mul(c, d));
  }

  /** `a * b - c * d` */
  @inline static difference(a: v128, b: v128, c: v128, d: v128): v128 {
    return f32x4.sub(f32x4.mul(a, b), f32x4.mul(c, d));
  }

  @inline static addProduct(address: usize, aRe: v128, aIm: v128, bRe: v128, bIm: v128): void {
    Lanes.add(address, Lanes.difference(aRe, bRe, aIm, bIm));
    Lanes.add(address + 16, Lanes.sum(aRe, bIm, aIm, bRe));
  }

  /** One step of Horner's rule. */
  @inline static term(constant: f32, x: v128, rest: v128): v128 {
    return f32x4.add(f32x4.splat(constant), f32x4.mul(x, rest));
  }

  /** The sine of a phase of 2^32 to the turn, within 2e-7. */
  @inline static sine(phase: v128): v128 {
    const isFar = i32x4.shr_s(v128.xor(phase, i32x4.shl(phase, 1)), 31);
    const folded = v128.bitselect(i32x4.sub(i32x4.splat(i32.MIN_VALUE), phase), phase, isFar);
    const x = f32x4.mul(f32x4.convert_i32x4_s(folded), f32x4.splat(1.4629180792671596e-9));
    const square = f32x4.mul(x, x);
    let rest = Lanes.term(-1.98066152e-4, square, f32x4.splat(2.60005477e-6));
    rest = Lanes.term(-0.166666567, square, Lanes.term(8.33301729e-3, square, rest));
    return f32x4.add(x, f32x4.mul(f32x4.mul(x, square), rest));
  }

  /** `1 - exp(-x * 2^doublings)` for x up to 0.25. Unlike the exponential itself, it keeps a slow decay's digits. */
  @inline static loss(x: v128, doublings: i32): v128 {
    const rest = Lanes.term(0.16666667, x, Lanes.term(-0.041666667, x, f32x4.splat(0.008)));
    let loss = f32x4.mul(x, Lanes.term(1, x, Lanes.term(-0.5, x, rest)));
    for (let i = 0; i < doublings; i++) loss = f32x4.mul(loss, f32x4.sub(f32x4.splat(2), loss));
    return loss;
  }

  @inline static add(address: usize, value: v128): void {
    v128.store(address, f32x4.add(v128.load(address), value));
  }

  /** Adds four samples to a bus. */
  @inline static addFour(bus: usize, a: v128, b: v128, c: v128, d: v128): void {
    v128.store(bus, f32x4.add(v128.load(bus), a));
    v128.store(bus, f32x4.add(v128.load(bus, 16), b), 16);
    v128.store(bus, f32x4.add(v128.load(bus, 32), c), 32);
    v128.store(bus, f32x4.add(v128.load(bus, 48), d), 48);
  }

  @inline static evens(a: v128, b: v128): v128 {
    return v128.shuffle<f32>(a, b, 0, 2, 4, 6);
  }

  @inline static odds(a: v128, b: v128): v128 {
    return v128.shuffle<f32>(a, b, 1, 3, 5, 7);
  }

  @inline static pairSums(a: v128, b: v128): v128 {
    return f32x4.add(Lanes.evens(a, b), Lanes.odds(a, b));
  }

  /** Reads and clears four samples of a bus, each the sum of its lanes. */
  @inline static drain(bus: usize): v128 {
    const low = Lanes.pairSums(v128.load(bus), v128.load(bus, 16));
    const high = Lanes.pairSums(v128.load(bus, 32), v128.load(bus, 48));
    const zero = f32x4.splat(0);
    v128.store(bus, zero);
    v128.store(bus, zero, 16);
    v128.store(bus, zero, 32);
    v128.store(bus, zero, 48);
    return Lanes.pairSums(low, high);
  }
}

/** Stores a pole. The cosine comes from the half angle, which is exact enough for the lowest modes. */
function storePole(address: usize, step: v128, loss: v128): void {
  const radius = f32x4.sub(f32x4.splat(1), loss);
  const half = Lanes.sine(i32x4.shr_s(step, 1));
  v128.store(address, f32x4.mul(radius, Lanes.term(1, f32x4.mul(half, half), f32x4.splat(-2))));
  v128.store(address, f32x4.mul(radius, Lanes.sine(step)), 16);
}

function tune(group: usize, settings: usize, isBurst: bool, samples: i32): void {
  const period = v128.load32_splat(settings, 4 * SAMPLE_PERIOD);
  const turnsPerHz = isBurst ? period : v128.load32_splat(settings, 4 * TURNS_PER_HZ);
  const isHeld = (load<i32>(group, 4 * FLAGS) & HELD) != 0;
  const damping = f32x4.splat(isHeld ? 0 : isBurst ? 1 : load<f32>(settings, 4 * RATE_SCALE));
  const turns = f32x4.mul(v128.load(group, 4 * HZ), turnsPerHz);
  const step = i32x4.trunc_sat_f32x4_s(f32x4.mul(turns, f32x4.splat(4294967296)));
  const rate = f32x4.add(f32x4.mul(v128.load(group, 4 * RATE), damping), v128.load32_splat(group, 4 * RELEASE_RATE));
  const nepers = f32x4.pmin(f32x4.mul(rate, period), f32x4.splat(0.25));
  v128.store(group, step, 4 * STEP);
  v128.store(group, Lanes.loss(f32x4.mul(nepers, f32x4.splat(<f32>samples / 64)), 6), 4 * LOSS);
  const loss4 = Lanes.loss(nepers, 2);
  const radius4 = f32x4.sub(f32x4.splat(1), loss4);
  storePole(group + 4 * POLE_RE, step, Lanes.loss(nepers, 0));
  storePole(group + 4 * POLE4_RE, i32x4.shl(step, 2), loss4);
  v128.store(group, f32x4.mul(radius4, radius4), 4 * POLE4_NORM);
}

/** Stores the complex gain of each mode at its present place in the noise. */
function blur(group: usize, noise: usize, tone: f32, share: f32, groupGain: f32): void {
  const at = v128.load(group, 4 * NOISE_AT);
  const offsets = i32x4.shl(i32x4.shr_u(at, 21), 3);
  // Each load holds one mode's two neighbouring points.
  const a = v128.load(noise + i32x4.extract_lane(offsets, 0));
  const b = v128.load(noise + i32x4.extract_lane(offsets, 1));
  const c = v128.load(noise + i32x4.extract_lane(offsets, 2));
  const d = v128.load(noise + i32x4.extract_lane(offsets, 3));
  const fraction = f32x4.mul(f32x4.convert_i32x4_s(v128.and(at, i32x4.splat(0x1fffff))), f32x4.splat(1.0 / 0x200000));
  const late = f32x4.mul(fraction, f32x4.splat(share));
  const early = f32x4.sub(f32x4.splat(share), late);
  const reLow = Lanes.evens(a, b);
  const reHigh = Lanes.evens(c, d);
  const imLow = Lanes.odds(a, b);
  const imHigh = Lanes.odds(c, d);
  const re = Lanes.sum(Lanes.evens(reLow, reHigh), early, Lanes.odds(reLow, reHigh), late);
  const im = Lanes.sum(Lanes.evens(imLow, imHigh), early, Lanes.odds(imLow, imHigh), late);
  const gain = f32x4.mul(v128.load(group, 4 * EQ), f32x4.splat(groupGain));
  v128.store(group, f32x4.mul(gain, f32x4.add(re, f32x4.splat(tone))), 4 * GAIN_RE);
  v128.store(group, f32x4.mul(gain, im), 4 * GAIN_IM);
}

/**
 * Adds the imaginary part of `start * pole^n` to a bus, for each leader that has `flag`. Four two-pole recursions each
 * make every fourth sample: they do not wait for one another, and their rounding errors have fewer steps to grow in.
 */
function ring(group: usize, flag: i32, start: usize, buses: usize, samples: i32): void {
  const end = buses + (samples << 4);
  for (; group != 0; group = load<usize>(group, 4 * NEXT_LEADER)) {
    if (!(load<i32>(group, 4 * FLAGS) & flag)) continue;
    let bus = buses;
    let re = v128.load(group + start);
    const poleRe = v128.load(group, 4 * POLE_RE);
    const poleIm = v128.load(group, 4 * POLE_IM);
    const pole4Re = v128.load(group, 4 * POLE4_RE);
    const pole4Im = v128.load(group, 4 * POLE4_IM);
    let a = v128.load(group + start, 16);
    let e = Lanes.sum(re, pole4Im, a, pole4Re);
    let b = Lanes.sum(re, poleIm, a, poleRe);
    re = Lanes.difference(re, poleRe, a, poleIm);
    let f = Lanes.sum(re, pole4Im, b, pole4Re);
    let c = Lanes.sum(re, poleIm, b, poleRe);
    re = Lanes.difference(re, poleRe, b, poleIm);
    let g = Lanes.sum(re, pole4Im, c, pole4Re);
    let d = Lanes.sum(re, poleIm, c, poleRe);
    re = Lanes.difference(re, poleRe, c, poleIm);
    let h = Lanes.sum(re, pole4Im, d, pole4Re);

    const twice = f32x4.add(pole4Re, pole4Re);
    const norm = v128.load(group, 4 * POLE4_NORM);
    const isPanned = load<f32>(group, 4 * SIDE) != 0;
    while (true) {
      Lanes.addFour(bus, a, b, c, d);
      Lanes.addFour(bus + 64, e, f, g, h);
      if (isPanned) {
        const side = v128.load32_splat(group, 4 * SIDE);
        Lanes.addFour(bus + SIDE_BUS, f32x4.mul(a, side), f32x4.mul(b, side), f32x4.mul(c, side), f32x4.mul(d, side));
        Lanes.addFour(
          bus + SIDE_BUS + 64,
          f32x4.mul(e, side),
          f32x4.mul(f, side),
          f32x4.mul(g, side),
          f32x4.mul(h, side),
        );
      }
      bus += 128;
      if (bus >= end) break;
      a = Lanes.difference(twice, e, norm, a);
      b = Lanes.difference(twice, f, norm, b);
      c = Lanes.difference(twice, g, norm, c);
      d = Lanes.difference(twice, h, norm, d);
      e = Lanes.difference(twice, a, norm, e);
      f = Lanes.difference(twice, b, norm, f);
      g = Lanes.difference(twice, c, norm, g);
      h = Lanes.difference(twice, d, norm, h);
    }
  }
}

/** Empties a level bus and its ramp bus into both outputs. `rightSign` is 1 for mid and -1 for side. */
function mix(bus: usize, output: usize, samples: i32, ramps: bool, rightSign: f32): void {
  const slope = f32x4.splat(1 / <f32>samples);
  let index = f32x4(0, 1, 2, 3);
  for (const end = bus + (((samples + 7) & ~7) << 4); bus < end; bus += 64, output += 16) {
    let value = Lanes.drain(bus);
    if (ramps) value = f32x4.add(value, f32x4.mul(Lanes.drain(bus + RAMP_BUSES), f32x4.mul(index, slope)));
    Lanes.add(output, value);
    Lanes.add(output + 4 * RIGHT_OUTPUT, f32x4.mul(value, f32x4.splat(rightSign)));
    index = f32x4.add(index, f32x4.splat(4));
  }
}

export function ringModes(
  groups: usize,
  groupsEnd: usize,
  settings: usize,
  noise: usize,
  buses: usize,
  output: usize,
  samples: i32,
  isWholeFrame: bool,
  retune: bool,
): void {
  const count = i32x4.splat(samples);
  const zero = f32x4.splat(0);
  let leaders: usize = 0;
  let ramps = false;
  let isPanned = false;
  // All groups are prepared before any is rendered, so that the processor can overlap their long chains of arithmetic.
  for (let group = groups, index = 0; group < groupsEnd; group += GROUP_BYTES, index++) {
    const flags = load<i32>(group, 4 * FLAGS) & ~(RAMPS | LEADS);
    store<i32>(group, flags | STARTED | (isWholeFrame ? TUNED : 0), 4 * FLAGS);
    const amplitude = v128.load(group, 4 * AMPLITUDE);
    if (!v128.any_true(amplitude)) continue;
    if (retune || !(flags & TUNED)) tune(group, settings, (flags & BURST) != 0, samples);
    const phase = v128.load(group, 4 * PHASE);
    const step = v128.load(group, 4 * STEP);
    const loss = v128.load(group, 4 * LOSS);
    const eq = v128.load(group, 4 * EQ);
    const next = f32x4.sub(amplitude, f32x4.mul(amplitude, loss));
    const isAudible = f32x4.gt(f32x4.pmax(next, f32x4.mul(next, eq)), v128.load32_splat(group, 4 * FLOOR));
    v128.store(group, v128.and(next, isAudible), 4 * AMPLITUDE);
    v128.store(group, i32x4.add(phase, i32x4.mul(step, count)), 4 * PHASE);

    let faded = load<i32>(group, 4 * FADED);
    let groupGain = load<f32>(group, 4 * GROUP_GAIN);
    if (faded | (flags & MASKED)) {
      faded += flags & MASKED ? 1 : -1;
      if (faded > FADE_FRAMES) continue;
      store<i32>(group, faded, 4 * FADED);
      groupGain *= 1 - <f32>faded / <f32>FADE_FRAMES;
    }

    const own = load<f32>(group, 4 * OWN_NOISE_SHARE);
    const tone: f32 = own > 0 ? sqrt<f32>(1 - own * own) : load<f32>(settings, 4 * TONE_SHARE);
    const share: f32 = own > 0 ? own : load<f32>(settings, 4 * NOISE_SHARE);
    if (!(flags & STARTED)) blur(group, noise, tone, share, groupGain);
    const gainRe = v128.load(group, 4 * GAIN_RE);
    const gainIm = v128.load(group, 4 * GAIN_IM);
    if (share == 0) {
      v128.store(group, f32x4.mul(v128.load(group, 4 * EQ), f32x4.splat(groupGain)), 4 * GAIN_RE);
      v128.store(group, zero, 4 * GAIN_IM);
    } else {
      const speed = flags & RESIDUAL ? <i32>load<f32>(settings, 4 * RESIDUAL_SPEED) : 256;
      const moved = i32x4.mul(i32x4.shr_s(v128.load(group, 4 * NOISE_STEP), 8), i32x4.splat(speed * samples));
      v128.store(group, i32x4.add(v128.load(group, 4 * NOISE_AT), moved), 4 * NOISE_AT);
      blur(group, noise, tone, share, groupGain);
    }

    // A slot may be left from an earlier frame, so the group that it names is checked in full.
    const side = load<u32>(group, 4 * SIDE);
    const key = load<u32>(group, 4 * STEP) + load<u32>(group, 4 * STEP + 12) + load<u32>(group, 4 * LOSS) + side;
    const slot = buses + (((key * 0x9e3779b1) >>> (32 - SLOT_BITS)) << 1);
    let leader = groups + GROUP_BYTES * load<u16>(slot, SLOTS);
    if (
      leader >= group ||
      !(load<i32>(leader, 4 * FLAGS) & LEADS) ||
      load<u32>(leader, 4 * SIDE) != side ||
      v128.any_true(v128.or(v128.xor(step, v128.load(leader, 4 * STEP)), v128.xor(loss, v128.load(leader, 4 * LOSS))))
    ) {
      leader = group;
      store<u16>(slot, index, SLOTS);
      store<i32>(group, load<i32>(group, 4 * FLAGS) | LEADS, 4 * FLAGS);
      store<usize>(group, leaders, 4 * NEXT_LEADER);
      leaders = group;
      v128.store(group, zero, 4 * LEVEL);
      v128.store(group, zero, 4 * LEVEL + 16);
      v128.store(group, zero, 4 * RISE);
      v128.store(group, zero, 4 * RISE + 16);
      if (load<f32>(group, 4 * SIDE) != 0) isPanned = true;
    }

    const re = f32x4.mul(amplitude, Lanes.sine(i32x4.add(phase, i32x4.splat(0x40000000))));
    const im = f32x4.mul(amplitude, Lanes.sine(phase));
    Lanes.addProduct(leader + 4 * LEVEL, re, im, gainRe, gainIm);
    const riseRe = f32x4.sub(v128.load(group, 4 * GAIN_RE), gainRe);
    const riseIm = f32x4.sub(v128.load(group, 4 * GAIN_IM), gainIm);
    if (v128.any_true(v128.or(riseRe, riseIm))) {
      ramps = true;
      store<i32>(leader, load<i32>(leader, 4 * FLAGS) | RAMPS, 4 * FLAGS);
      Lanes.addProduct(leader + 4 * RISE, re, im, riseRe, riseIm);
    }
  }

  ring(leaders, LEADS, 4 * LEVEL, buses, samples);
  if (ramps) ring(leaders, RAMPS, 4 * RISE, buses + RAMP_BUSES, samples);
  mix(buses, output, samples, ramps, 1);
  if (isPanned) mix(buses + SIDE_BUS, output, samples, ramps, -1);
}
