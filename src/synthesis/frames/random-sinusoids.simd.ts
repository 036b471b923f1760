// The twin of random-sinusoids.kernel.ts. Sizes here are in bytes.
import { LOBE_BINS, NOISE_LOBE_OFFSETS, LOBE_REACH, PHASES, PHASES_AT } from "./random-sinusoids.layout";

const REACH: usize = 4 * LOBE_REACH;
const LOBE: usize = 4 * LOBE_BINS;

/** Mirrors what lies outside bins 0 to Nyquist, and moves bin 0 from `REACH` to the start. */
function foldSpectrum(bins: usize, nyquist: usize, sign: f32): void {
  const zero = bins + REACH;
  for (let k: usize = 4; k <= 16; k += 4) {
    if (k <= REACH) store<f32>(zero + k, load<f32>(zero + k) + sign * load<f32>(zero - k));
    store<f32>(zero + nyquist - k, load<f32>(zero + nyquist - k) + sign * load<f32>(zero + nyquist + k));
  }
  memory.copy(bins, zero, nyquist + 4);
}

export function drawSinusoids(
  first: u32,
  count: u32,
  amplitudes: usize,
  sinusoids: u32,
  key: u32,
  table: usize,
  real: usize,
  imag: usize,
  size: u32,
): void {
  const nyquist: usize = 2 * size;
  memory.fill(real, 0, nyquist + LOBE);
  memory.fill(imag, 0, nyquist + LOBE);
  const slot = (count * (256 * NOISE_LOBE_OFFSETS)) / sinusoids;
  // Neighbouring lobes overlap, and a load must wait for a store that it straddles. So each pass takes every twelfth.
  for (let pass: u32 = 0; pass < 12; pass++) {
    for (let i = pass; i < sinusoids; i += 12) {
      let bits = key + i * 0x9e3779b9;
      bits = (bits ^ (bits >> 16)) * 0x85ebca6b;
      bits = (bits ^ (bits >> 13)) * 0xc2b2ae35;
      bits ^= bits >> 16;
      const position = (i * slot + u32((u64(bits >> 16) * slot) >> 16)) >> 8;
      const bin = (position / NOISE_LOBE_OFFSETS) << 2;
      const lobe = table + usize(position & (NOISE_LOBE_OFFSETS - 1)) * LOBE;
      const phase = table + ((bits & (PHASES - 1)) << 3);
      const amplitude = v128.load32_splat(amplitudes + bin);
      const re = f32x4.mul(amplitude, v128.load32_splat(phase, 4 * PHASES_AT));
      const im = f32x4.mul(amplitude, v128.load32_splat(phase, 4 * PHASES_AT + 4));
      const lower = v128.load(lobe);
      const upper = v128.load(lobe, 16);
      const reals = real + 4 * first + bin;
      const imags = imag + 4 * first + bin;
      v128.store(reals, f32x4.add(v128.load(reals), f32x4.mul(re, lower)));
      v128.store(reals, f32x4.add(v128.load(reals, 16), f32x4.mul(re, upper)), 16);
      v128.store(imags, f32x4.add(v128.load(imags), f32x4.mul(im, lower)));
      v128.store(imags, f32x4.add(v128.load(imags, 16), f32x4.mul(im, upper)), 16);
    }
  }
  foldSpectrum(real, nyquist, 1);
  foldSpectrum(imag, nyquist, -1);
}
