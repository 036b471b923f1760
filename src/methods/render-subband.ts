import { STEP_SAMPLES } from "../bands/band-gains.js";
import { BandNoise, NOISE_DELAY_SAMPLES } from "../bands/band-noise.js";
import { TICK_SAMPLES } from "../engine/engine.js";
import { Arena } from "../kernels/arena.js";
import { Heap } from "../kernels/heap.js";
import { wasmBytes } from "../kernels/wasm.js";
import type { GainMatrix } from "./gain-matrix.js";

const STEPS: number = TICK_SAMPLES / STEP_SAMPLES;

/** The live engine of the nodes. Here the gains are known in advance, so its delay is taken out. */
export function renderSubband(output: Float32Array, matrix: GainMatrix, seed: number): void {
  const memory = new Arena(new Heap(wasmBytes()));
  const noise = new BandNoise(memory, matrix.sampleRate, seed, matrix.centresHz);
  const steps = memory.floats(STEPS * matrix.centresHz.length);
  const bands = matrix.soundingBands();
  const mono = { value: 0 };
  // A stretch at a time, as the steps of a long sound in many bands would take gigabytes.
  const stretchTicks = 512;
  for (let start = 0; start < output.length + NOISE_DELAY_SAMPLES;) {
    const blocks = { start, length: STEP_SAMPLES, count: STEPS * stretchTicks };
    const means = bands.map((band) => matrix.perBlock(band, blocks));
    for (let tick = 0; tick < stretchTicks; tick++, start += TICK_SAMPLES) {
      const at = start - NOISE_DELAY_SAMPLES;
      if (at >= output.length) return;
      const gains = steps.data;
      for (let i = 0; i < bands.length; i++) {
        for (let step = 0; step < STEPS; step++) gains[STEPS * bands[i] + step] = means[i][STEPS * tick + step];
      }
      if (noise.render(steps, mono)) {
        output.set(noise.left.data.subarray(Math.max(0, -at), output.length - at), Math.max(0, at));
      }
    }
  }
}
