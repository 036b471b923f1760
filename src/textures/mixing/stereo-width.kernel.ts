// Stereo width by mid/side processing, with linear ramps on both gains.
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import { RIGHT_SIDE } from "../../synthesis/modes/gliding.layout.js";
import type { Arena } from "../../wasm/arena.js";
import type { Floats } from "../../wasm/heap.js";

/**
 * Writes one control block to the resonators' output. `gains` holds the mid and side gains, then their steps per
 * sample.
 */
export type ApplyWidth = (left: Floats, right: Floats, gains: Floats, output: Floats) => void;

function reference(
  { data: left }: Floats,
  { data: right }: Floats,
  { data: gains }: Floats,
  { data: output }: Floats,
): void {
  for (let i = 0; i < CONTROL_BLOCK_SAMPLES; i++) {
    const mid = (left[i] + right[i]) * (gains[0] + (i + 1) * gains[2]);
    const side = (left[i] - right[i]) * (gains[1] + (i + 1) * gains[3]);
    output[i] = mid + side;
    output[RIGHT_SIDE + i] = mid - side;
  }
}

function simd({ applyTextureWidth }: { applyTextureWidth(...addresses: number[]): void }): ApplyWidth {
  return (left, right, gains, output) => applyTextureWidth(left.address, right.address, gains.address, output.address);
}

export function widthKernel(memory: Arena): ApplyWidth {
  return memory.kernels(reference, simd);
}
