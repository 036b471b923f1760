// Polyphase FIR resampling of two channels, with linear interpolation between the filter's phases.
import type { Arena } from "../../wasm/arena.js";
import type { Doubles, Floats } from "../../wasm/heap.js";
import { GAIN, GAIN_STEP, POSITION, STEP } from "./resample.layout.js";

export interface PolyphaseFilter {
  /** `phases + 1` rows of `taps` coefficients. Row `p` gives the signal `p / phases` of a sample after tap `taps / 2 - 1`. */
  table: Floats;
  /** A multiple of 4. */
  taps: number;
  phases: number;
}

export interface ResampleWorkspace {
  settings: Doubles;
  inputs: readonly Floats[];
  outputs: readonly Floats[];
}

/** Adds to the outputs from `start` up to `end`. The right output reads the input `rightInput`, which is 0 for mono. */
export type Resample = (
  workspace: ResampleWorkspace,
  filter: PolyphaseFilter,
  rightInput: number,
  start: number,
  end: number,
) => void;

const reference: Resample = ({ settings: { data: settings }, inputs, outputs }, filter, rightInput, start, end) => {
  const { taps, phases } = filter;
  const table = filter.table.data;
  const leftIn = inputs[0].data;
  const rightIn = inputs[rightInput].data;
  const leftOut = outputs[0].data;
  const rightOut = outputs[1].data;
  for (let i = 0; i < end - start; i++) {
    const position = settings[POSITION] + i * settings[STEP];
    const first = position | 0;
    const phase = (position - first) * phases;
    const row = (phase | 0) * taps;
    const share = phase - (phase | 0);
    let left = 0;
    let right = 0;
    for (let tap = 0; tap < taps; tap++) {
      const weight = table[row + tap] + share * (table[row + taps + tap] - table[row + tap]);
      left += weight * leftIn[first + tap];
      right += weight * rightIn[first + tap];
    }
    const gain = settings[GAIN] + i * settings[GAIN_STEP];
    leftOut[start + i] += gain * left;
    rightOut[start + i] += gain * right;
  }
};

function simd({ addResampled }: { addResampled(...args: number[]): void }): Resample {
  return ({ settings, inputs, outputs }, { table, taps, phases }, rightInput, start, end) =>
    addResampled(
      settings.address,
      table.address,
      taps,
      phases,
      inputs[0].address,
      inputs[rightInput].address,
      outputs[0].address + 4 * start,
      outputs[1].address + 4 * start,
      end - start,
    );
}

export function resampleKernel(memory: Arena): Resample {
  return memory.kernels(reference, simd);
}
