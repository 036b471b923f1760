// A hash of the parts of a model that are heard. A recording stands for a model only while this is unchanged.
import type { Task } from "../math/task.js";
import type { Recording, SoundModel } from "./sound-model.js";

const NUMBERS_PER_PAUSE: number = 2 ** 17;

/** Numbers are hashed in single precision, and -0 as 0, so that a model keeps its fingerprint through JSON. */
function mix(hash: number, values: ArrayLike<number>, start: number, float: Float32Array, bits: Int32Array): number {
  for (let i = start, end = Math.min(values.length, start + NUMBERS_PER_PAUSE); i < end; i++) {
    float[0] = values[i] + 0;
    const product = Math.imul(hash ^ bits[0], 0x9e3779b1);
    hash = ((product ^ (product >>> 15)) + 1) | 0;
  }
  return hash;
}

export function* fingerprintOf({ tracks, noise, transients = [], image }: SoundModel): Task<number> {
  const lists: (ArrayLike<number> | undefined)[] = [];
  for (const { times, frequencies, amplitudes, phases, noisiness } of tracks)
    lists.push(times, frequencies, amplitudes, phases, noisiness);
  if (noise) lists.push(noise.edges, [noise.interval], noise.levels, noise.makeUp);
  for (const { time, sampleRate, samples, lowCutHz = 0 } of transients)
    lists.push([time, sampleRate, lowCutHz], samples);
  if (image) lists.push(image.edges, image.balance, image.correlation);
  const float = new Float32Array(1);
  const bits = new Int32Array(float.buffer);
  let [hash, work] = [0, 0];
  for (const values of lists) {
    for (let start = 0; values && start < values.length; start += NUMBERS_PER_PAUSE) {
      hash = mix(hash, values, start, float, bits);
      if ((work += values.length) < NUMBERS_PER_PAUSE) continue;
      work = 0;
      yield 0;
    }
  }
  return hash >>> 0;
}

/** A checked model's recording, unless the model has been edited since it was analysed. */
export function* currentRecording(model: SoundModel): Task<Recording | undefined> {
  const { recording } = model;
  return recording && recording.fingerprint === (yield* fingerprintOf(model)) ? recording : undefined;
}
