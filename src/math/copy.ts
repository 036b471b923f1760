import type { Task } from "./task.js";

const SAMPLES_PER_PAUSE: number = 2 ** 18;
const BYTES_PER_PAUSE: number = 2 ** 20;

export function* copyChannels(channels: readonly Float32Array[]): Task<Float32Array[]> {
  const copies = channels.map(({ length }) => new Float32Array(length));
  for (const [channel, samples] of channels.entries()) {
    for (let start = 0; start < samples.length; start += SAMPLES_PER_PAUSE, yield 0)
      copies[channel].set(samples.subarray(start, start + SAMPLES_PER_PAUSE), start);
  }
  return copies;
}

/** A copy of the parts, end to end. */
export function* joinBytes(parts: readonly Uint8Array[]): Task<Uint8Array<ArrayBuffer>> {
  const bytes = new Uint8Array(parts.reduce((size, { length }) => size + length, 0));
  let at = 0;
  for (const part of parts) {
    for (let start = 0; start < part.length; start += BYTES_PER_PAUSE, yield 0)
      bytes.set(part.subarray(start, start + BYTES_PER_PAUSE), at + start);
    at += part.length;
  }
  return bytes;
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
