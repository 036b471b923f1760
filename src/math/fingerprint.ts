// A 64-bit multiplicative hash of plain data, by which equal files, recordings and models are recognised.
import type { Task } from "./task.js";

const WORDS_PER_STEP: number = 2 ** 18;

function mix(state: Int32Array, words: ArrayLike<number>): void {
  let [low, high] = state;
  for (let i = 0; i < words.length; i++) {
    low = Math.imul(low ^ words[i], 0x9e3779b1);
    low ^= low >>> 15;
    high = (Math.imul(high, 0x85ebca6b) + low) | 0;
  }
  state.set([low, high]);
}

function* add(state: Int32Array, value: unknown): Task<void> {
  if (ArrayBuffer.isView(value)) {
    const { buffer, byteOffset, byteLength } = value;
    const whole = byteOffset % 4 === 0 ? byteLength >> 2 : 0;
    const words = whole > 0 ? [new Int32Array(buffer, byteOffset, whole)] : [];
    mix(state, [byteLength]);
    for (const part of [...words, new Uint8Array(buffer, byteOffset + 4 * whole, byteLength - 4 * whole)])
      for (let at = 0; at < part.length; at += WORDS_PER_STEP, yield 0)
        mix(state, part.subarray(at, at + WORDS_PER_STEP));
  } else if (typeof value === "number") yield* add(state, Float64Array.of(value));
  else if (Array.isArray(value) && value.every((item) => typeof item === "number"))
    yield* add(state, Float64Array.from(value));
  else if (typeof value === "object" && value !== null) {
    for (const [name, member] of Object.entries(value)) {
      yield* add(state, name);
      yield* add(state, member);
    }
  } else
    mix(
      state,
      Array.from(String(value), (character) => character.charCodeAt(0)),
    );
}

export function* fingerprint(value: unknown): Task<string> {
  const state = Int32Array.of(1, 2);
  yield* add(state, value);
  return state.join();
}
