// One control block of the reverb's all-pass diffusers and feedback delay network.
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import { RIGHT_SIDE } from "../../synthesis/modes/gliding.layout.js";
import type { Arena } from "../../wasm/arena.js";
import type { Floats, Ints } from "../../wasm/heap.js";
import { DIFFUSERS, DIFFUSION, MID, OFFSET, SIDE } from "./reverb.layout.js";

/** All the delays lie end to end in one circular buffer. Delay `k` is written at `taps[k + 1]` and read at `taps[k]`. */
export interface DelayNetwork {
  buffer: Floats;
  /** One less than the buffer's length, which is a power of two. */
  mask: number;
  /** Taps are counted from here. The caller advances it. */
  head: number;
  taps: Ints;
  gains: Floats;
}

export type RenderReverb = (network: DelayNetwork, input: Floats, output: Floats) => void;

const reference: RenderReverb = (network, { data: input }, { data: output }) => {
  const { mask } = network;
  const buffer = network.buffer.data;
  const taps = network.taps.data;
  const gains = network.gains.data;
  for (let i = 0, head = network.head; i < CONTROL_BLOCK_SAMPLES; i++, head++) {
    let a = buffer[(head + taps[3]) & mask];
    let b = buffer[(head + taps[4]) & mask];
    let c = buffer[(head + taps[5]) & mask];
    let d = buffer[(head + taps[6]) & mask];
    let sample = input[i] + gains[OFFSET];
    // Each delay is written where the next has just been read.
    for (let k = DIFFUSERS - 1; k >= 0; k--) {
      const delayed = buffer[(head + taps[k]) & mask];
      sample += gains[DIFFUSION] * delayed;
      buffer[(head + taps[k + 1]) & mask] = sample;
      sample = delayed - gains[DIFFUSION] * sample;
    }
    output[i] += gains[MID] * (a + c) + gains[SIDE] * (b + d);
    output[RIGHT_SIDE + i] += gains[MID] * (a + c) - gains[SIDE] * (b + d);
    a *= gains[0];
    b *= gains[1];
    c *= gains[2];
    d *= gains[3];
    // With one input inverted, paths of equal length do not add up in the mid, which would make it louder than the side.
    buffer[(head + taps[4]) & mask] = a + b + (c + d) + sample;
    buffer[(head + taps[5]) & mask] = a - b + (c - d) + sample;
    buffer[(head + taps[6]) & mask] = a + b - (c + d) - sample;
    buffer[(head + taps[7]) & mask] = a - b - (c - d) + sample;
  }
};

function simd({ renderReverb }: { renderReverb(...addressesAndCounts: number[]): void }): RenderReverb {
  return ({ buffer, mask, head, taps, gains }, input, output) =>
    renderReverb(buffer.address, mask, head, taps.address, gains.address, input.address, output.address);
}

export function reverbKernel(memory: Arena): RenderReverb {
  return memory.kernels(reference, simd);
}
