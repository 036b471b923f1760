import { checkInteger, checkList, checkObject, describe, isList, warnOfUnknown } from "../../math/checks.js";

/** An `AudioBuffer` or a `ToneAudioBuffer`. */
interface BufferLike {
  readonly numberOfChannels: number;
  readonly sampleRate: number;
  getChannelData(channel: number): Float32Array;
}

export type WavSource =
  | BufferLike
  | { left: ArrayLike<number>; right: ArrayLike<number> }
  | { channels: readonly ArrayLike<number>[]; sampleRate: number }
  | readonly ArrayLike<number>[]
  | Float32Array;

export interface WavOptions {
  /** 16 or 24, which clip at full scale, or 32 for floats. Default 16. */
  bits?: 16 | 24 | 32;
  /** Of the samples, which are not resampled. By default the audio's own, or else 44,100. */
  sampleRate?: number;
}

const MAX_DATA_BYTES: number = 2 ** 31;

function checkWavChannels(audio: WavSource): ArrayLike<number>[] {
  const given = Object(audio);
  let list: unknown = ArrayBuffer.isView(audio) ? [audio] : (given.channels ?? audio);
  if ("left" in given) list = [given.left, given.right];
  if ("getChannelData" in given)
    list = Array.from({ length: given.numberOfChannels }, (_, i) => given.getChannelData(i));
  const channels = checkList("audio", list, 1, 32, (name, channel) => {
    if (isList(channel)) return channel as ArrayLike<number>;
    throw new TypeError(`${name} must be a list of samples, got ${describe(channel)}`);
  });
  const odd = channels.find(({ length }) => length !== channels[0].length);
  if (odd)
    throw new RangeError(`The channels must be equally long, got ${channels[0].length} and ${odd.length} samples`);
  return channels;
}

/**
 * Audio as the bytes of a WAV file.
 * @example
 * const audio = await Tone.Offline(() => void new Tone.Noise().toDestination().start(0), 2);
 * const file = new Blob([encodeWav(audio)], { type: "audio/wav" });
 * console.log(file.size, "bytes");
 */
export function encodeWav(audio: WavSource, options: WavOptions = {}): Uint8Array<ArrayBuffer> {
  warnOfUnknown("encodeWav", checkObject("options", options), ["bits", "sampleRate"]);
  const channels = checkWavChannels(audio);
  const { bits = 16, sampleRate = Object(audio).sampleRate ?? 44100 } = options;
  if (![16, 24, 32].includes(bits)) throw new RangeError(`bits must be 16, 24 or 32, got ${describe(bits)}`);
  checkInteger("sampleRate", sampleRate, 3000, 768000);
  const [width, frames, isFloat] = [bits / 8, channels[0].length, bits === 32];
  const stride = width * channels.length;
  const size = stride * frames;
  if (size > MAX_DATA_BYTES) throw new RangeError(`audio must make a file of at most 2 GB, got ${size} bytes`);

  const start = isFloat ? 58 : 44;
  const bytes = new Uint8Array(start + size + (size % 2));
  const view = new DataView(bytes.buffer);
  let at = 0;
  const text = (name: string): void => [...name].forEach((character) => (bytes[at++] = character.charCodeAt(0)));
  const numbers = (each: number, ...values: number[]): void => {
    for (const value of values) for (let byte = 0; byte < each; byte++) bytes[at++] = value >> (8 * byte);
  };
  text("RIFF");
  numbers(4, bytes.length - 8);
  text("WAVEfmt ");
  numbers(4, isFloat ? 18 : 16);
  numbers(2, isFloat ? 3 : 1, channels.length);
  numbers(4, sampleRate, sampleRate * stride);
  numbers(2, stride, bits);
  // Any format but whole numbers must state an empty extension, and its length in frames.
  if (isFloat) {
    text("\0\0fact");
    numbers(4, 4, frames);
  }
  text("data");
  numbers(4, size);

  const scale = 2 ** (bits - 1);
  channels.forEach((samples, channel) => {
    for (let i = 0, to = start + channel * width; i < frames; i++, to += stride) {
      const sample = samples[i];
      if (!Number.isFinite(sample))
        throw new RangeError(`Sample ${i} of channel ${channel} must be a finite number, got ${describe(sample)}`);
      if (isFloat) view.setFloat32(to, sample, true);
      else {
        const code = Math.max(-scale, Math.min(scale - 1, Math.round(sample * scale)));
        for (let byte = 0; byte < width; byte++) bytes[to + byte] = code >> (8 * byte);
      }
    }
  });
  return bytes;
}
