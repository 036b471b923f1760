// Drives the inverse-FFT core frame by frame.
import { HOP_SAMPLES } from "../../src/synthesis/frames/frame-size.js";
import { NoiseBins } from "../../src/synthesis/frames/noise-bins.js";
import { PartialFrames } from "../../src/synthesis/frames/partial-frames.js";
import { PartialSet } from "../../src/synthesis/frames/partial-set.js";
import { Arena } from "../../src/wasm/arena.js";
import { powerDb } from "./meters.js";

const RATE = 44100;

/** Sample 0 is the centre of frame 0. */
export function synthesise(heap, hops, capacity, addFrame) {
  const memory = new Arena(heap);
  const parts = {
    frames: new PartialFrames(memory, RATE),
    set: new PartialSet(memory, capacity),
    noise: new NoiseBins(memory, RATE),
  };
  const output = memory.floats(2 * HOP_SAMPLES);
  const samples = new Float32Array(hops * HOP_SAMPLES);
  parts.set.count = capacity;
  for (let frame = 0; frame <= hops; frame++) {
    addFrame(parts, frame);
    parts.frames.finish(output);
    if (frame > 0) samples.set(output.data.subarray(0, HOP_SAMPLES), (frame - 1) * HOP_SAMPLES);
  }
  return samples;
}

/** The swing in level of Goodwin and Rodet's example, which should have none. */
export function chirpRippleDb(heap, chirps) {
  const hz = [2000, 2000, 2300, 2350, 2750, 2750, 2750];
  // Two renders a quarter turn apart give the envelope.
  const [cos, sin] = [0, 0.25].map((turns) =>
    synthesise(heap, 5, 1, ({ frames, set }, frame) => {
      if (frame === 0) set.phases.data[0] = turns;
      set.isChirped = chirps;
      set.amplitudes.data[0] = 1;
      set.frequencies.data[0] = hz[frame];
      set.chirps.data[0] = ((hz[frame + 1] - hz[Math.max(0, frame - 1)]) * RATE) / (2 * HOP_SAMPLES);
      frames.addRunning(set);
    }),
  );
  const levels = cos.map((value, n) => powerDb(value ** 2 + sin[n] ** 2));
  return Math.max(...levels) - Math.min(...levels);
}
