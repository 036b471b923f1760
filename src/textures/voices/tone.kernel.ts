// Renders one tone: a phase accumulator, pulses, and harmonics by the Chebyshev recurrence. Pulses with silence between
// them each start from phase 0, as a struck resonance does, so that they have a pitch.
import { TWO_PI } from "../../math/scalars.js";
import { RIGHT_SIDE } from "../../synthesis/modes/gliding.layout.js";
import type { Arena } from "../../wasm/arena.js";
import type { Floats } from "../../wasm/heap.js";
import * as Work from "./tone.layout.js";

/** Adds `length` samples to `output` and to `send`, from `first` on. The runs hold that many samples. */
export type RenderTone = (
  work: Floats,
  output: Floats,
  send: Floats,
  first: number,
  length: number,
  harmonics: number,
  hasNoise: boolean,
) => void;

function expandRuns(work: Float32Array, length: number): void {
  for (let at = 0, run = Work.RUNS; at < length; run += Work.RUN_FIELDS) {
    for (let i = 1; i <= work[run + Work.RUN_SAMPLES]; i++, at++) {
      work[Work.STEPS + at] = work[run + Work.RUN_STEP] + i * work[run + Work.RUN_STEP_SLOPE];
      work[Work.AMPLITUDES + at] = work[run + Work.RUN_AMPLITUDE] + i * work[run + Work.RUN_AMPLITUDE_SLOPE];
    }
  }
}

function advancePhases(work: Float32Array, length: number): void {
  const pulseStep = work[Work.PULSE_STEP];
  const rise = work[Work.RISE];
  const depth = work[Work.DEPTH];
  let phase = work[Work.PHASE];
  for (let i = 0; i < length; i++) {
    let step = work[Work.STEPS + i];
    if (pulseStep > 0) {
      const pulsePhase = (work[Work.PULSE_PHASE] + (i + 1) * pulseStep) % 1;
      const progress = Math.min(1, pulsePhase / work[Work.DUTY]);
      const height = Math.min(progress / rise, (1 - progress) / (1 - rise));
      work[Work.AMPLITUDES + i] *= 1 - depth + depth * height * height * (3 - 2 * height);
      step *= 1 + work[Work.SWEEP] * (progress - 0.5);
      if (depth === 1 && pulsePhase < pulseStep) phase = step * (pulsePhase / pulseStep - 1);
    }
    work[Work.PHASES + i] = phase = (phase + step) % 1;
  }
  work[Work.PHASE] = phase;
  work[Work.PULSE_PHASE] = (work[Work.PULSE_PHASE] + length * pulseStep) % 1;
}

const reference: RenderTone = (
  { data: work },
  { data: output },
  { data: send },
  first,
  length,
  harmonics,
  hasNoise,
) => {
  expandRuns(work, length);
  advancePhases(work, length);
  for (let i = 0; i < length; i++) {
    const share = (i + 1) / length;
    const twiceCosine = 2 * Math.cos(TWO_PI * work[Work.PHASES + i]);
    let sine = Math.sin(TWO_PI * work[Work.PHASES + i]);
    let sample = 0;
    for (let at = Work.HARMONICS, lower = 0; at < Work.HARMONICS + 2 * harmonics; at += 2) {
      sample += sine * (work[at] + (work[at + 1] - work[at]) * share);
      const higher = twiceCosine * sine - lower;
      lower = sine;
      sine = higher;
    }
    sample *= work[Work.AMPLITUDES + i] * (hasNoise ? work[Work.NOISE + i] : 1);
    output[first + i] += sample * (work[Work.LEFT] + (work[Work.LEFT + 1] - work[Work.LEFT]) * share);
    output[RIGHT_SIDE + first + i] += sample * (work[Work.RIGHT] + (work[Work.RIGHT + 1] - work[Work.RIGHT]) * share);
    send[first + i] += sample * work[Work.SEND];
  }
};

function simd({ renderTone }: { renderTone(...addressesAndCounts: number[]): void }): RenderTone {
  return (work, output, send, first, length, harmonics, hasNoise) =>
    renderTone(work.address, output.address + 4 * first, send.address + 4 * first, length, harmonics, hasNoise ? 1 : 0);
}

export function toneKernel(memory: Arena): RenderTone {
  return memory.kernels(reference, simd);
}
