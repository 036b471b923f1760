import { checkNumber, describe } from "../math/checks.js";
import type { Task } from "./task.js";

export const MAX_AUDIO_SECONDS: number = 600;

/** Leaves room for samples counted in 16-bit steps. */
const MAX_SAMPLE: number = 65536;
const STEP_SAMPLES: number = 2 ** 17;

/** One channel, or a list of channels. */
export type Samples = Float32Array | readonly Float32Array[];

export function checkAudioSeconds(seconds: number): void {
  // Lossy encoders pad a recording by a few hundredths of a second.
  if (seconds <= MAX_AUDIO_SECONDS + 0.1) return;
  throw new RangeError(`The audio must last at most 10 minutes (${MAX_AUDIO_SECONDS} s), got ${seconds.toFixed(1)} s`);
}

export function checkChannels(samples: unknown, sampleRate: number): Float32Array[] {
  const isChannel = (value: unknown): boolean => Object.prototype.toString.call(value) === "[object Float32Array]";
  const channels: Float32Array[] = Array.isArray(samples) ? samples : [samples];
  if (channels.length === 0 || !channels.every(isChannel))
    throw new TypeError(`samples must be a Float32Array, or a list of one for each channel, got ${describe(samples)}`);
  const odd = channels.find(({ length }) => length !== channels[0].length);
  if (odd)
    throw new RangeError(`The channels must be equally long, got ${channels[0].length} and ${odd.length} samples`);
  checkAudioSeconds(channels[0].length / sampleRate);
  return channels;
}

/** Calls back for short stretches of each channel in turn. */
function* inSteps(channels: Float32Array[], use: (channel: number, start: number, end: number) => void): Task<void> {
  for (const [channel, { length }] of channels.entries()) {
    for (let start = 0; start < length; start += STEP_SAMPLES) {
      use(channel, start, Math.min(length, start + STEP_SAMPLES));
      yield 0;
    }
  }
}

function* products(channels: Float32Array[], other?: Float32Array): Task<number[]> {
  const sums = channels.map(() => 0);
  yield* inSteps(channels, (channel, start, end) => {
    const a = channels[channel];
    const b = other ?? a;
    let sum = 0;
    for (let i = start; i < end; i++) sum += a[i] * b[i];
    sums[channel] += sum;
  });
  return sums;
}

/**
 * One new channel with the mean power of those given. A channel that opposes the loudest is turned over first, or a
 * recording in antiphase would cancel.
 */
export function* mixChannels(channels: Float32Array[]): Task<Float32Array> {
  yield* inSteps(channels, (channel, start, end) => {
    const samples = channels[channel];
    for (let i = start; i < end; i++) {
      if (!(Math.abs(samples[i]) <= MAX_SAMPLE))
        checkNumber(`Sample ${i} of channel ${channel}`, samples[i], -MAX_SAMPLE, MAX_SAMPLE);
    }
  });
  const mix = new Float32Array(channels[0].length);
  if (channels.length === 1) {
    yield* inSteps(channels, (_, start, end) => mix.set(channels[0].subarray(start, end), start));
    return mix;
  }

  const energies = yield* products(channels);
  const loudest = energies.reduce((best, energy, channel) => (energy > energies[best] ? channel : best), 0);
  const shared = yield* products(channels, channels[loudest]);
  yield* inSteps(channels, (channel, start, end) => {
    const samples = channels[channel];
    // Unrelated channels come out slightly either side of 0, and are left as they are.
    const sign = shared[channel] < -0.1 * Math.sqrt(energies[channel] * energies[loudest]) ? -1 : 1;
    for (let i = start; i < end; i++) mix[i] += sign * samples[i];
  });
  const [mixed] = yield* products([mix]);
  const gain = mixed > 0 ? Math.sqrt(energies.reduce((a, b) => a + b) / channels.length / mixed) : 0;
  yield* inSteps([mix], (_, start, end) => {
    for (let i = start; i < end; i++) mix[i] *= gain;
  });
  return mix;
}
