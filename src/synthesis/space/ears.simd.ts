// The twin of ears.kernel.ts. One vector holds a bin of both ears.

export function filterEars(
  real: usize,
  imag: usize,
  gains: usize,
  steps: usize,
  stepsLeft: i32,
  pair: usize,
  bins: u32,
): void {
  const remaining = f32x4.splat(<f32>stepsLeft);
  const signs = f32x4(-1, 1, -1, 1);
  for (let bin: usize = 0; bin < 4 * bins; bin += 4) {
    const at = bin << 2;
    const gain = f32x4.sub(v128.load(gains + at), f32x4.mul(remaining, v128.load(steps + at)));
    const turned = f32x4.mul(signs, v128.shuffle<f32>(gain, gain, 1, 0, 3, 2));
    const product = f32x4.add(
      f32x4.mul(v128.load32_splat(real + bin), gain),
      f32x4.mul(v128.load32_splat(imag + bin), turned),
    );
    v128.store(pair + at, f32x4.add(v128.load(pair + at), product));
  }
}

export function splitEar(pair: usize, real: usize, imag: usize, bins: u32): void {
  const last: usize = 4 * (bins - 1);
  for (let bin: usize = 0; bin < last; bin += 16) {
    const at = pair + (bin << 2);
    const low = v128.load64_lane(at + 16, v128.load64_zero(at), 1);
    const high = v128.load64_lane(at + 48, v128.load64_zero(at + 32), 1);
    v128.store(real + bin, v128.shuffle<f32>(low, high, 0, 2, 4, 6));
    v128.store(imag + bin, v128.shuffle<f32>(low, high, 1, 3, 5, 7));
  }
  store<f32>(real + last, load<f32>(pair + (last << 2)));
  store<f32>(imag + last, load<f32>(pair + (last << 2), 4));
}

export function overlapEar(output: usize, frame: usize, size: u32, hop: u32): void {
  for (let at: usize = 0; at < 4 * size; at += 16)
    v128.store(output + at, f32x4.add(v128.load(output + at + 4 * hop), v128.load(frame + at)));
}
