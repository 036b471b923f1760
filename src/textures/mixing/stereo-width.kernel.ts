import { RIGHT_SIDE, BLOCK_SAMPLES } from "../../synthesis/modes/gliding.layout.js";
import type { Arena } from "../../wasm/arena.js";
import type { Floats } from "../../wasm/heap.js";

/**
 * Writes a tick of two channels to the rings' output, with their middle and their side scaled. `gains` holds those two
 * gains, and then what each rises by before every sample.
 */
export type BlendSides = (left: Floats, right: Floats, gains: Floats, output: Floats) => void;

function reference(
  { data: left }: Floats,
  { data: right }: Floats,
  { data: gains }: Floats,
  { data: output }: Floats,
): void {
  for (let i = 0; i < BLOCK_SAMPLES; i++) {
    const mid = (left[i] + right[i]) * (gains[0] + (i + 1) * gains[2]);
    const side = (left[i] - right[i]) * (gains[1] + (i + 1) * gains[3]);
    output[i] = mid + side;
    output[RIGHT_SIDE + i] = mid - side;
  }
}

function simd({ blendTextureSides }: { blendTextureSides(...addresses: number[]): void }): BlendSides {
  return (left, right, gains, output) => blendTextureSides(left.address, right.address, gains.address, output.address);
}

export function sideBlender(memory: Arena): BlendSides {
  return memory.kernels(reference, simd);
}
