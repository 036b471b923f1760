// The windowed sinc with which transients and recordings are resampled.
import type { Arena } from "../../wasm/arena.js";

/** The resampler is a Lanczos kernel with this many zero crossings on either side. */
export const CROSSINGS: number = 4;
export const TABLE_STEPS: number = 256;

function buildKernel(): Float32Array {
  const kernel = new Float32Array(2 * CROSSINGS * TABLE_STEPS + 2);
  const middle = CROSSINGS * TABLE_STEPS;
  for (let i = 1; i < middle; i++) {
    const angle = (Math.PI * i) / TABLE_STEPS;
    kernel[middle + i] = kernel[middle - i] = (CROSSINGS * Math.sin(angle) * Math.sin(angle / CROSSINGS)) / angle ** 2;
  }
  kernel[middle] = 1;
  return kernel;
}

export function resamplingKernel(memory: Arena): Float32Array {
  return memory.shared("resampler", buildKernel);
}
