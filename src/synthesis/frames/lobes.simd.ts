// The twin of lobes.kernel.ts. Sizes here are in bytes.
import { FFT_SIZE } from "./frame-size";
import {
  BINS_PER_HZ,
  CHIRP_ROWS,
  FIT_POINTS,
  GAIN,
  LOBE_BINS,
  LOBE_OFFSETS,
  NEW_NOISE_WEIGHT,
  OLD_NOISE_WEIGHT,
  PLANE_LENGTH,
  ROWS_PER_CHIRP,
  SPECTRUM_LENGTH,
  SPECTRUM_MARGIN,
} from "./lobes.layout";

const PLANE: usize = 4 * PLANE_LENGTH;
const ROW: usize = 2 * PLANE;
const IMAGINARY: usize = 4 * SPECTRUM_LENGTH;
const COPY: usize = 2 * IMAGINARY;
const SCRATCH: usize = 4 * COPY;
/** A record of four partials: vectors of their addresses in the sums and in the table, then of the next three fields. */
const RECORD: usize = 80;
const REAL_PART: usize = 32;
const IMAGINARY_PART: usize = 48;
const UPPER_SHARE: usize = 64;
const BATCH: usize = 64 * RECORD;
const MARGIN: usize = 4 * SPECTRUM_MARGIN;
const NYQUIST: usize = 4 * (FFT_SIZE / 2);

// V8 rebuilds a vector literal each time round a loop, which costs more than a load. So these are addresses.
const ONE: usize = memory.data<f32>([1]);
const SILENT_BIN: usize = memory.data<f32>([253.44]);
const FADE_PER_BIN: usize = memory.data<f32>([0.078125]);
const FAINTEST: usize = memory.data<f32>([1e-12]);
const OFFSETS: usize = memory.data<f32>([f32(LOBE_OFFSETS)]);
const TWO_TO_23: usize = memory.data<f32>([8388608]);
const MAX_ROWS: usize = memory.data<f32>([f32(CHIRP_ROWS)]);
const MIN_ROWS: usize = memory.data<f32>([f32(-CHIRP_ROWS)]);
const TWO: usize = memory.data<f32>([2]);
/** Adding this leaves the nearest whole number in the low bits. */
const ROUNDER: usize = memory.data<f32>([12582912]);
const GOLDEN: usize = memory.data<u32>([0x9e3779b9]);
const MIX_1: usize = memory.data<u32>([0x85ebca6b]);
const MIX_2: usize = memory.data<u32>([0xc2b2ae35]);
const OFFSET_MASK: usize = memory.data<u32>([LOBE_OFFSETS - 1]);
const COPY_MASK: usize = memory.data<u32>([3]);
const COPY_BYTES: usize = memory.data<u32>([u32(COPY)]);
const POSITION_MASK: usize = memory.data<u32>([(FFT_SIZE / 2) * LOBE_OFFSETS - 1]);
const ONE_BIN: usize = memory.data<u32>([LOBE_OFFSETS]);
const LANES: usize = memory.data<u32>([0, 1, 2, 3], 16);
/** sin(πx) / x and cos(πx) in powers of x², good to 1e-7 for x within ±0.5. */
const SINE: usize = memory.data<f32>([3.14159258, -5.16770687, 2.55003119, -0.598044194, 0.0772183862]);
const COSINE: usize = memory.data<f32>([0.999999953, -4.93479283, 4.05841135, -1.33187657, 0.219689611]);

class Lobes {
  @inline static horner(x: v128, terms: usize): v128 {
    let sum = f32x4.add(f32x4.mul(x, v128.load32_splat(terms, 16)), v128.load32_splat(terms, 12));
    sum = f32x4.add(f32x4.mul(x, sum), v128.load32_splat(terms, 8));
    sum = f32x4.add(f32x4.mul(x, sum), v128.load32_splat(terms, 4));
    return f32x4.add(f32x4.mul(x, sum), v128.load32_splat(terms));
  }

  @inline static scramble(bits: v128): v128 {
    bits = i32x4.mul(v128.xor(bits, i32x4.shr_u(bits, 16)), v128.load32_splat(MIX_1));
    bits = i32x4.mul(v128.xor(bits, i32x4.shr_u(bits, 13)), v128.load32_splat(MIX_2));
    return v128.xor(bits, i32x4.shr_u(bits, 16));
  }

  @inline static blendNoise(older: v128, newer: v128, settings: usize): v128 {
    return f32x4.add(
      f32x4.mul(f32x4.convert_i32x4_s(older), v128.load32_splat(settings, 4 * OLD_NOISE_WEIGHT)),
      f32x4.mul(f32x4.convert_i32x4_s(newer), v128.load32_splat(settings, 4 * NEW_NOISE_WEIGHT)),
    );
  }

  @inline static accumulate(at: usize, lowRe: v128, highRe: v128, lowIm: v128, highIm: v128): void {
    v128.store(at, f32x4.add(v128.load(at), lowRe));
    v128.store(at, f32x4.add(v128.load(at, 16), highRe), 16);
    v128.store(at, f32x4.add(v128.load(at, IMAGINARY), lowIm), IMAGINARY);
    v128.store(at, f32x4.add(v128.load(at, IMAGINARY + 16), highIm), IMAGINARY + 16);
  }

  @inline static addSteady(lane: usize): void {
    const lobe = load<usize>(lane, 16);
    const re = v128.load32_splat(lane, REAL_PART);
    const im = v128.load32_splat(lane, IMAGINARY_PART);
    const low = v128.load(lobe);
    const high = v128.load(lobe, 16);
    Lobes.accumulate(
      load<usize>(lane),
      f32x4.mul(re, low),
      f32x4.mul(re, high),
      f32x4.mul(im, low),
      f32x4.mul(im, high),
    );
  }

  @inline static lerp(from: v128, to: v128, share: v128): v128 {
    return f32x4.add(from, f32x4.mul(share, f32x4.sub(to, from)));
  }

  @inline static addChirped(lane: usize): void {
    const lobe = load<usize>(lane, 16);
    const re = v128.load32_splat(lane, REAL_PART);
    const im = v128.load32_splat(lane, IMAGINARY_PART);
    const share = v128.load32_splat(lane, UPPER_SHARE);
    const lowRe = Lobes.lerp(v128.load(lobe), v128.load(lobe, ROW), share);
    const highRe = Lobes.lerp(v128.load(lobe, 16), v128.load(lobe, ROW + 16), share);
    const lowIm = Lobes.lerp(v128.load(lobe, PLANE), v128.load(lobe, ROW + PLANE), share);
    const highIm = Lobes.lerp(v128.load(lobe, PLANE + 16), v128.load(lobe, ROW + PLANE + 16), share);
    Lobes.accumulate(
      load<usize>(lane),
      f32x4.sub(f32x4.mul(re, lowRe), f32x4.mul(im, lowIm)),
      f32x4.sub(f32x4.mul(re, highRe), f32x4.mul(im, highIm)),
      f32x4.add(f32x4.mul(re, lowIm), f32x4.mul(im, lowRe)),
      f32x4.add(f32x4.mul(re, highIm), f32x4.mul(im, highRe)),
    );
  }

  /** Copy `c` of the sums holds its bins `c` places early, so that every lobe starts on a whole vector. */
  @inline static sumOfCopies(at: usize): v128 {
    return f32x4.add(
      f32x4.add(v128.load(at), v128.load(at, COPY - 4)),
      f32x4.add(v128.load(at, 2 * COPY - 8), v128.load(at, 3 * COPY - 12)),
    );
  }

  @inline static addReversed(at: usize, bins: v128): void {
    v128.store(at, f32x4.add(v128.load(at), v128.shuffle<f32>(bins, bins, 3, 2, 1, 0)));
  }
}

export function tabulateLobes(basis: usize, weights: usize, row: usize, mirrorRow: usize): void {
  for (let i: usize = 0; i < PLANE; i += 16) {
    let re = f32x4.splat(0);
    let im = re;
    for (let point: usize = 0; point < usize(FIT_POINTS); point++) {
      const shares = v128.load(basis + point * PLANE + i);
      re = f32x4.add(re, f32x4.mul(shares, v128.load32_splat(weights + 8 * point)));
      im = f32x4.add(im, f32x4.mul(shares, v128.load32_splat(weights + 8 * point, 4)));
    }
    v128.store(mirrorRow + i, re);
    v128.store(mirrorRow + i, f32x4.neg(im), PLANE);
    v128.store(row + i, re);
    v128.store(row + i, im, PLANE);
  }
}

export function addLobes(
  frequencies: usize,
  amplitudes: usize,
  phases: usize,
  chirps: usize,
  noisiness: usize,
  count: i32,
  row: usize,
  sums: usize,
  settings: usize,
  noiseKeys: usize,
): void {
  const scratch = sums + SCRATCH;
  // Neighbouring partials often share bins, and each would wait for the last one's store. So four quarters are interleaved.
  const quarter = ((count + 15) >> 4) << 2;
  for (let turn = 0; turn < quarter;) {
    let end = scratch;
    for (; turn < quarter && end < scratch + BATCH; turn += 1) {
      const first = (turn & 3) * quarter + (turn & ~3);
      if (first >= count) continue;
      const i = (<usize>first) << 2;
      const index = i32x4.add(i32x4.splat(first), v128.load(LANES));
      let bin = f32x4.mul(v128.load(frequencies + i), v128.load32_splat(settings, 4 * BINS_PER_HZ));
      // As unsigned bits, negative numbers and NaN are larger than any bin.
      const inRange = v128.and(i32x4.lt_u(bin, v128.load32_splat(SILENT_BIN)), i32x4.lt_s(index, i32x4.splat(count)));
      let amplitude = f32x4.mul(v128.load(amplitudes + i), v128.load32_splat(settings, 4 * GAIN));
      const sounds = v128.and(inRange, f32x4.gt(f32x4.abs(amplitude), v128.load32_splat(FAINTEST)));
      if (!v128.any_true(sounds)) continue;
      bin = v128.and(bin, sounds);
      const fade = f32x4.pmin(
        f32x4.mul(f32x4.sub(v128.load32_splat(SILENT_BIN), bin), v128.load32_splat(FADE_PER_BIN)),
        v128.load32_splat(ONE),
      );
      amplitude = f32x4.mul(v128.and(amplitude, sounds), fade);

      // The phase, as a whole number of half turns, which flips the sign, and what is left over.
      const halfTurns = f32x4.mul(v128.load(phases + i), v128.load32_splat(TWO));
      const rounded = f32x4.add(halfTurns, v128.load32_splat(ROUNDER));
      const angle = f32x4.sub(halfTurns, f32x4.sub(rounded, v128.load32_splat(ROUNDER)));
      const squared = f32x4.mul(angle, angle);
      amplitude = v128.xor(amplitude, i32x4.shl(rounded, 31));
      let re = f32x4.mul(amplitude, Lobes.horner(squared, COSINE));
      let im = f32x4.mul(f32x4.mul(amplitude, angle), Lobes.horner(squared, SINE));
      if (noisiness) {
        const spread = i32x4.mul(index, v128.load32_splat(GOLDEN));
        const older = Lobes.scramble(i32x4.add(spread, v128.load32_splat(noiseKeys)));
        const newer = Lobes.scramble(i32x4.add(spread, v128.load32_splat(noiseKeys, 4)));
        const share = v128.load(noisiness + i);
        const depth = f32x4.sqrt(share);
        const pure = f32x4.sqrt(f32x4.sub(v128.load32_splat(ONE), share));
        const along = f32x4.add(pure, f32x4.mul(depth, Lobes.blendNoise(older, newer, settings)));
        const across = f32x4.mul(depth, Lobes.blendNoise(i32x4.shl(older, 16), i32x4.shl(newer, 16), settings));
        const turned = f32x4.sub(f32x4.mul(re, along), f32x4.mul(im, across));
        im = f32x4.add(f32x4.mul(re, across), f32x4.mul(im, along));
        re = turned;
      }
      v128.store(end, v128.and(re, sounds), REAL_PART);
      v128.store(end, v128.and(im, sounds), IMAGINARY_PART);

      const position = v128.and(
        f32x4.add(f32x4.mul(bin, v128.load32_splat(OFFSETS)), v128.load32_splat(TWO_TO_23)),
        v128.load32_splat(POSITION_MASK),
      );
      const start = i32x4.shr_u(i32x4.add(position, v128.load32_splat(ONE_BIN)), ctz(LOBE_OFFSETS));
      const copy = i16x8.mul(v128.and(start, v128.load32_splat(COPY_MASK)), v128.load32_splat(COPY_BYTES));
      v128.store(end, i32x4.add(i32x4.add(i32x4.splat(<i32>sums), copy), i32x4.shl(i32x4.shr_u(start, 2), 4)));
      let lobe = i32x4.add(
        i32x4.splat(<i32>row),
        i32x4.shl(v128.and(position, v128.load32_splat(OFFSET_MASK)), ctz(4 * LOBE_BINS)),
      );
      if (chirps) {
        const rate = f32x4.mul(v128.load(chirps + i), v128.load32_splat(settings, 4 * ROWS_PER_CHIRP));
        // In this order, NaN becomes a limit.
        const rows = f32x4.pmax(v128.load32_splat(MIN_ROWS), f32x4.pmin(v128.load32_splat(MAX_ROWS), rate));
        const lower = f32x4.floor(rows);
        v128.store(end, f32x4.sub(rows, lower), UPPER_SHARE);
        const whole = i32x4.sub(f32x4.add(lower, v128.load32_splat(ROUNDER)), v128.load32_splat(ROUNDER));
        lobe = i32x4.add(lobe, i32x4.shl(whole, ctz(i32(ROW))));
      }
      v128.store(end, lobe, 16);
      end += RECORD;
    }

    if (chirps) {
      for (let record = scratch; record < end; record += RECORD) {
        Lobes.addChirped(record);
        Lobes.addChirped(record + 4);
        Lobes.addChirped(record + 8);
        Lobes.addChirped(record + 12);
      }
    } else {
      for (let record = scratch; record < end; record += RECORD) {
        Lobes.addSteady(record);
        Lobes.addSteady(record + 4);
        Lobes.addSteady(record + 8);
        Lobes.addSteady(record + 12);
      }
    }
  }
}

export function gatherLobes(sums: usize, real: usize, imag: usize): void {
  for (let i: usize = 0; i <= NYQUIST; i += 16) {
    v128.store(real + i, Lobes.sumOfCopies(sums + MARGIN + i));
    v128.store(imag + i, Lobes.sumOfCopies(sums + MARGIN + IMAGINARY + i));
  }
  Lobes.addReversed(real + 4, Lobes.sumOfCopies(sums));
  Lobes.addReversed(imag + 4, f32x4.neg(Lobes.sumOfCopies(sums + IMAGINARY)));
  Lobes.addReversed(real + (NYQUIST - MARGIN), Lobes.sumOfCopies(sums + (MARGIN + NYQUIST + 4)));
  Lobes.addReversed(imag + (NYQUIST - MARGIN), f32x4.neg(Lobes.sumOfCopies(sums + (MARGIN + NYQUIST + 4) + IMAGINARY)));
  memory.fill(sums, 0, SCRATCH);
}
