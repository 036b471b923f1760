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

function* copyInto(buffers: ArrayBuffer[], value: unknown): Task<unknown> {
  if (ArrayBuffer.isView(value)) {
    const [copy] = yield* copyChannels([value as Float32Array]);
    buffers.push(copy.buffer as ArrayBuffer);
    return copy;
  }
  if (typeof value !== "object" || value === null) return value;
  const copy = Array.isArray(value) ? [] : {};
  for (const [name, member] of Object.entries(value)) Reflect.set(copy, name, yield* copyInto(buffers, member));
  return copy;
}

/** A deep copy of plain data whose typed arrays hold floats, with their buffers, which can be moved to another thread. */
export function* copyInSteps<Data>(data: Data): Task<{ copy: Data; buffers: ArrayBuffer[] }> {
  const buffers: ArrayBuffer[] = [];
  return { copy: (yield* copyInto(buffers, data)) as Data, buffers };
}
