// Renders freely decaying complex poles, with stereo gains that ramp linearly.
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import type { Arena } from "../../wasm/arena.js";
import type { Floats } from "../../wasm/heap.js";
import * as Pole from "./gliding.layout.js";

/** Adds `count` poles to the output, each from its own first sample to the end of the control block. */
export type RenderPoles = (poles: Floats, count: number, output: Floats) => void;

function reference({ data: poles }: Floats, count: number, { data: output }: Floats): void {
  for (let at = 0; at < count * Pole.POLE_FIELDS; at += Pole.POLE_FIELDS) {
    let real = poles[at + Pole.REAL];
    let imaginary = poles[at + Pole.IMAGINARY];
    let left = poles[at + Pole.LEFT];
    let right = poles[at + Pole.RIGHT];
    for (let i = poles[at + Pole.FIRST_SAMPLE] | 0; i < CONTROL_BLOCK_SAMPLES; i++) {
      const turned = real * poles[at + Pole.COSINE] - imaginary * poles[at + Pole.SINE];
      imaginary = real * poles[at + Pole.SINE] + imaginary * poles[at + Pole.COSINE];
      real = turned;
      output[i] += imaginary * (left += poles[at + Pole.LEFT_STEP]);
      output[Pole.RIGHT_SIDE + i] += imaginary * (right += poles[at + Pole.RIGHT_STEP]);
    }
    poles[at + Pole.REAL] = real;
    poles[at + Pole.IMAGINARY] = imaginary;
  }
}

function simd({ renderPoles }: { renderPoles(poles: number, count: number, output: number): void }): RenderPoles {
  return (poles, count, output) => renderPoles(poles.address, count, output.address);
}

export function poleKernel(memory: Arena): RenderPoles {
  return memory.kernels(reference, simd);
}
