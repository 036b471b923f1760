// The SIMD twin of stereo-width.kernel.ts.
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block";
import { RIGHT_SIDE } from "../../synthesis/modes/gliding.layout";

export function applyTextureWidth(left: usize, right: usize, gains: usize, output: usize): void {
  const counts = f32x4(1, 2, 3, 4);
  const midStep = v128.load32_splat(gains, 8);
  const sideStep = v128.load32_splat(gains, 12);
  const midStride = f32x4.mul(midStep, f32x4.splat(4));
  const sideStride = f32x4.mul(sideStep, f32x4.splat(4));
  let midGain = f32x4.add(v128.load32_splat(gains), f32x4.mul(midStep, counts));
  let sideGain = f32x4.add(v128.load32_splat(gains, 4), f32x4.mul(sideStep, counts));
  for (let at: usize = 0; at < usize(4 * CONTROL_BLOCK_SAMPLES); at += 16) {
    const mid = f32x4.mul(f32x4.add(v128.load(left + at), v128.load(right + at)), midGain);
    const side = f32x4.mul(f32x4.sub(v128.load(left + at), v128.load(right + at)), sideGain);
    v128.store(output + at, f32x4.add(mid, side));
    v128.store(output + at, f32x4.sub(mid, side), 4 * RIGHT_SIDE);
    midGain = f32x4.add(midGain, midStride);
    sideGain = f32x4.add(sideGain, sideStride);
  }
  // The resonators write past the end of the control block, and would accumulate there if it were not cleared.
  v128.store(output, f32x4.splat(0), 4 * CONTROL_BLOCK_SAMPLES);
  v128.store(output, f32x4.splat(0), 4 * (RIGHT_SIDE + CONTROL_BLOCK_SAMPLES));
}
