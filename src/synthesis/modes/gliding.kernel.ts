import type { Arena } from "../../wasm/arena.js";
import type { Floats } from "../../wasm/heap.js";
import {
  COSINE,
  FIRST_SAMPLE,
  IMAGINARY,
  LEFT,
  LEFT_STEP,
  REAL,
  RIGHT,
  RIGHT_SIDE,
  RIGHT_STEP,
  RING_FIELDS,
  BLOCK_SAMPLES,
  SINE,
} from "./gliding.layout.js";

/** Adds `count` free poles to the output, each from its own first sample to the end of the tick. */
export type RingOut = (rings: Floats, count: number, output: Floats) => void;

function reference({ data: rings }: Floats, count: number, { data: output }: Floats): void {
  for (let at = 0; at < count * RING_FIELDS; at += RING_FIELDS) {
    let real = rings[at + REAL];
    let imaginary = rings[at + IMAGINARY];
    let left = rings[at + LEFT];
    let right = rings[at + RIGHT];
    for (let i = rings[at + FIRST_SAMPLE] | 0; i < BLOCK_SAMPLES; i++) {
      const turned = real * rings[at + COSINE] - imaginary * rings[at + SINE];
      imaginary = real * rings[at + SINE] + imaginary * rings[at + COSINE];
      real = turned;
      output[i] += imaginary * (left += rings[at + LEFT_STEP]);
      output[RIGHT_SIDE + i] += imaginary * (right += rings[at + RIGHT_STEP]);
    }
    rings[at + REAL] = real;
    rings[at + IMAGINARY] = imaginary;
  }
}

function simd({ ringOut }: { ringOut(rings: number, count: number, output: number): void }): RingOut {
  return (rings, count, output) => ringOut(rings.address, count, output.address);
}

export function ringKernel(memory: Arena): RingOut {
  return memory.kernels(reference, simd);
}
