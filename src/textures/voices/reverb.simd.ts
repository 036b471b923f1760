// The twin of reverb.kernel.ts. A vector holds four samples, which no delay is shorter than.
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block";
import { RIGHT_SIDE } from "../../synthesis/modes/gliding.layout";
import { DIFFUSERS, DIFFUSION, MID, OFFSET, SIDE } from "./reverb.layout";

class Taps {
  @inline static address(buffer: usize, mask: usize, head: usize, taps: usize, tap: usize): usize {
    return buffer + (((head + load<usize>(taps + (tap << 2))) & mask) << 2);
  }
}

export function renderReverb(
  buffer: usize,
  mask: usize,
  head: usize,
  taps: usize,
  gains: usize,
  input: usize,
  output: usize,
): void {
  const diffusion = v128.load32_splat(gains, 4 * DIFFUSION);
  for (const end = input + 4 * CONTROL_BLOCK_SAMPLES; input < end; input += 16, output += 16, head += 4) {
    const atB = Taps.address(buffer, mask, head, taps, 4);
    const atC = Taps.address(buffer, mask, head, taps, 5);
    const atD = Taps.address(buffer, mask, head, taps, 6);
    let a = v128.load(Taps.address(buffer, mask, head, taps, 3));
    let b = v128.load(atB);
    let c = v128.load(atC);
    let d = v128.load(atD);
    let sample = f32x4.add(v128.load(input), v128.load32_splat(gains, 4 * OFFSET));
    for (let k = DIFFUSERS - 1; k >= 0; k--) {
      const delayed = v128.load(Taps.address(buffer, mask, head, taps, k));
      sample = f32x4.add(sample, f32x4.mul(diffusion, delayed));
      v128.store(Taps.address(buffer, mask, head, taps, k + 1), sample);
      sample = f32x4.sub(delayed, f32x4.mul(diffusion, sample));
    }
    const mid = f32x4.mul(v128.load32_splat(gains, 4 * MID), f32x4.add(a, c));
    const side = f32x4.mul(v128.load32_splat(gains, 4 * SIDE), f32x4.add(b, d));
    v128.store(output, f32x4.add(v128.load(output), f32x4.add(mid, side)));
    v128.store(output, f32x4.add(v128.load(output, 4 * RIGHT_SIDE), f32x4.sub(mid, side)), 4 * RIGHT_SIDE);
    a = f32x4.mul(a, v128.load32_splat(gains, 0));
    b = f32x4.mul(b, v128.load32_splat(gains, 4));
    c = f32x4.mul(c, v128.load32_splat(gains, 8));
    d = f32x4.mul(d, v128.load32_splat(gains, 12));
    v128.store(atB, f32x4.add(f32x4.add(f32x4.add(a, b), f32x4.add(c, d)), sample));
    v128.store(atC, f32x4.add(f32x4.add(f32x4.sub(a, b), f32x4.sub(c, d)), sample));
    v128.store(atD, f32x4.sub(f32x4.sub(f32x4.add(a, b), f32x4.add(c, d)), sample));
    v128.store(
      Taps.address(buffer, mask, head, taps, 7),
      f32x4.add(f32x4.sub(f32x4.sub(a, b), f32x4.sub(c, d)), sample),
    );
  }
}
