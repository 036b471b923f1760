import type { Task } from "./task.js";

const SAMPLES_PER_PAUSE: number = 2 ** 18;

export function* copyChannels(channels: readonly Float32Array[]): Task<Float32Array[]> {
  const copies = channels.map(({ length }) => new Float32Array(length));
  for (const [channel, samples] of channels.entries()) {
    for (let start = 0; start < samples.length; start += SAMPLES_PER_PAUSE, yield 0)
      copies[channel].set(samples.subarray(start, start + SAMPLES_PER_PAUSE), start);
  }
  return copies;
}
