// A hash of the parts of a model that are heard. A recording stands for a model only while this is unchanged.
import type { Task } from "../math/task.js";
import type { Recording, SoundModel } from "./sound-model.js";

const NUMBERS_PER_PAUSE: number = 2 ** 17;

/** Numbers are hashed in single precision, and -0 as 0, so that a model keeps its fingerprint through JSON. */
export function* fingerprintOf({ tracks, noise, transients = [], image }: SoundModel): Task<number> {
  const float = new Float32Array(1);
  const bits = new Int32Array(float.buffer);
  const hash = new Int32Array(1);
  const mix = (values: ArrayLike<number>, start: number): void => {
    for (let i = start; i < Math.min(values.length, start + NUMBERS_PER_PAUSE); i++) {
      float[0] = values[i] + 0;
      const product = Math.imul(hash[0] ^ bits[0], 0x9e3779b1);
      hash[0] = (product ^ (product >>> 15)) + 1;
    }
  };
  function* add(...lists: (ArrayLike<number> | undefined)[]): Task<void> {
    for (const values of lists) {
      if (!values) continue;
      mix(values, 0);
      for (let start = NUMBERS_PER_PAUSE; start < values.length; start += NUMBERS_PER_PAUSE, yield 0)
        mix(values, start);
    }
    yield 0;
  }
  for (const { times, frequencies, amplitudes, phases, noisiness } of tracks)
    yield* add(times, frequencies, amplitudes, phases, noisiness);
  if (noise) yield* add(noise.edges, [noise.interval], noise.levels, noise.makeUp);
  for (const { time, sampleRate, samples, lowCutHz = 0 } of transients)
    yield* add([time, sampleRate, lowCutHz], samples);
  if (image) yield* add(image.edges, image.balance, image.correlation);
  return hash[0] >>> 0;
}

/** A checked model's recording, unless the model has been edited since it was analysed. */
export function* currentRecording(model: SoundModel): Task<Recording | undefined> {
  const { recording } = model;
  return recording && recording.fingerprint === (yield* fingerprintOf(model)) ? recording : undefined;
}
