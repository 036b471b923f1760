// Transposition: the frequency, phase and chirp rate of each partial, from its ratio and the note's fundamental.
import type { PartialSet } from "../../synthesis/frames/partial-set.js";
import type { Arena } from "../../wasm/arena.js";
import type { Doubles, Floats } from "../../wasm/heap.js";
import { CHIRP_PER_STEP, FUNDAMENTAL_HZ, HZ_PER_SECOND, TURNS } from "./transpose.layout.js";

/** Partials relative to a note. */
export interface RelativePartials {
  readonly ratios: Doubles;
  /** What each ratio gained in the last hop. */
  readonly ratioSteps: Doubles;
  readonly amplitudes: Floats;
  /** Turns. */
  readonly phases: Floats;
}

/** Fills `set.count` partials of a set from a note's pitch. `drifts` are further phases, in turns. */
export type Transpose = (source: RelativePartials, drifts: Floats, pitch: Doubles, set: PartialSet) => void;

const reference: Transpose = (source, drifts, { data: pitch }, set) => {
  for (let i = 0; i < set.count; i++) {
    const ratio = source.ratios.data[i];
    const turns = ratio * pitch[TURNS];
    set.frequencies.data[i] = Math.fround(ratio) * Math.fround(pitch[FUNDAMENTAL_HZ]);
    set.amplitudes.data[i] = source.amplitudes.data[i];
    set.phases.data[i] = turns - Math.floor(turns) + source.phases.data[i] + drifts.data[i];
    set.chirps.data[i] = ratio * pitch[HZ_PER_SECOND] + source.ratioSteps.data[i] * pitch[CHIRP_PER_STEP];
  }
};

function simd({ transposePartials }: { transposePartials(...args: number[]): void }): Transpose {
  return (source, drifts, pitch, set) =>
    transposePartials(
      source.ratios.address,
      source.ratioSteps.address,
      source.amplitudes.address,
      source.phases.address,
      drifts.address,
      pitch.address,
      set.frequencies.address,
      set.amplitudes.address,
      set.phases.address,
      set.chirps.address,
      set.count,
    );
}

export function transposeKernel(memory: Arena): Transpose {
  return memory.kernels(reference, simd);
}
