import { describe } from "../math/checks.js";

export const MAX_AUDIO_SECONDS: number = 600;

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
