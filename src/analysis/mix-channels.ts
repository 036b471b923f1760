import { checkNumber } from "../math/checks.js";
import { Fourier } from "../math/fourier.js";
import { nearestPowerOfTwo } from "../math/scalars.js";
import type { Task } from "../math/task.js";
import { sampleWindow, sine } from "../math/windows.js";
import type { StereoImage } from "../model/sound-model.js";
import { ImageMeter } from "./image-meter.js";

/** Leaves room for samples counted in 16-bit steps. */
const MAX_SAMPLE: number = 65536;
const STEP_SAMPLES: number = 2 ** 17;
const FRAME_SECONDS: number = 0.09;
/** The channels are brought into phase afresh for each run of this many frames, which is about 2 s. */
const SECTION_FRAMES: number = 48;
/** Channels that agree less than this at a frequency are hardly turned, which would only smear their attacks. */
const DOUBT: number = 0.35;

export interface Mix {
  /** A new channel. */
  samples: Float32Array;
  /** Of two channels that differ. */
  image?: StereoImage;
}

/** Checks a channel's samples. Gives its energy, and that of its difference from `first`. */
function* survey(samples: Float32Array, first: Float32Array, channel: number): Task<[number, number]> {
  let energy = 0;
  let difference = 0;
  for (let start = 0; start < samples.length; start += STEP_SAMPLES) {
    for (let i = start; i < Math.min(samples.length, start + STEP_SAMPLES); i++) {
      if (!(Math.abs(samples[i]) <= MAX_SAMPLE))
        checkNumber(`Sample ${i} of channel ${channel}`, samples[i], -MAX_SAMPLE, MAX_SAMPLE);
      energy += samples[i] * samples[i];
      difference += (samples[i] - first[i]) ** 2;
    }
    yield 0;
  }
  return [energy, difference];
}

function sumProducts(a: Float64Array[], b: Float64Array[], bins: number): Float64Array {
  const sums = new Float64Array(2 * bins);
  for (let frame = 0; frame < a.length; frame++) {
    const [x, y] = [a[frame], b[frame]];
    for (let at = 0; at < sums.length; at += 2) {
      sums[at] += x[at] * y[at] + x[at + 1] * y[at + 1];
      sums[at + 1] += x[at + 1] * y[at] - x[at] * y[at + 1];
    }
  }
  return sums;
}

/** Adds each frame of `other` to `sum`, turned at each frequency to agree with the reference. */
function addTurned(sum: Float64Array[], other: Float64Array[], products: Float64Array, powers: Float64Array[]): void {
  for (let at = 0; at < products.length; at += 2) {
    // Where the reference has next to nothing, there is nothing to agree with.
    const re = products[at] + DOUBT * Math.sqrt(powers[0][at] * powers[1][at]) + 0.02 * powers[1][at] + 1e-30;
    const size = Math.sqrt(re * re + products[at + 1] ** 2);
    const cos = re / size;
    const sin = products[at + 1] / size;
    for (let frame = 0; frame < sum.length; frame++) {
      const bins = other[frame];
      sum[frame][at] += bins[at] * cos - bins[at + 1] * sin;
      sum[frame][at + 1] += bins[at] * sin + bins[at + 1] * cos;
    }
  }
}

/**
 * One channel with the mean power of those given, at every frequency. A plain sum would cancel whatever spaced
 * microphones caught in opposite phases.
 */
export function* mixChannels(channels: Float32Array[], sampleRate: number): Task<Mix> {
  const surveys: [number, number][] = [];
  for (const [channel, samples] of channels.entries()) surveys.push(yield* survey(samples, channels[0], channel));
  const { length } = channels[0];
  const samples = new Float32Array(length);
  if (surveys.every(([energy, difference]) => difference <= 1e-5 * energy)) {
    for (let start = 0; start < length; start += 8 * STEP_SAMPLES, yield 0)
      samples.set(channels[0].subarray(start, start + 8 * STEP_SAMPLES), start);
    return { samples };
  }

  const loudest = surveys.reduce((best, [energy], channel) => (energy > surveys[best][0] ? channel : best), 0);
  const size = nearestPowerOfTwo(FRAME_SECONDS * sampleRate);
  const [hop, bins, fourier] = [size / 2, size / 2 + 1, new Fourier(size)];
  const [window, frame] = [sampleWindow(sine, size, 0.5), new Float64Array(size)];
  const frames = Math.ceil(length / hop) + 1;
  const sections = Math.max(1, Math.round(frames / SECTION_FRAMES));
  const meter = new ImageMeter(size, sampleRate);
  function* spectraOf(channel: number, starts: number[]): Task<Float64Array[]> {
    const spectra: Float64Array[] = [];
    for (const start of starts) {
      const spectrum = fourier.createSpectrum();
      fourier.forwardReal(spectrum, channels[channel], start, window);
      spectra.push(spectrum);
      yield Math.max(0, start / length);
    }
    return spectra;
  }
  for (let section = 0; section < sections; section++) {
    const [first, end] = [section, section + 1].map((edge) => Math.round((edge * frames) / sections));
    const starts = Array.from({ length: end - first }, (_, i) => (first + i - 1) * hop);
    const reference = yield* spectraOf(loudest, starts);
    const own = sumProducts(reference, reference, bins);
    const [sum, wanted] = [reference.map((spectrum) => spectrum.slice()), own.slice()];
    for (let channel = 0; channel < channels.length; channel++) {
      if (channel === loudest) continue;
      const other = yield* spectraOf(channel, starts);
      const [powers, products] = [sumProducts(other, other, bins), sumProducts(reference, other, bins)];
      addTurned(sum, other, products, [own, powers]);
      powers.forEach((power, at) => (wanted[at] += power));
      if (channels.length === 2) meter.add(loudest === 0 ? own : powers, loudest === 0 ? powers : own, products);
    }
    const gains = sumProducts(sum, sum, bins).map((power, at) => Math.sqrt(wanted[at] / channels.length / power) || 0);
    for (const [index, spectrum] of sum.entries()) {
      for (let at = 0; at < 2 * bins; at++) spectrum[at] *= gains[at & ~1];
      fourier.inverseReal(frame, spectrum);
      const start = starts[index];
      for (let i = Math.max(0, -start); i < size && start + i < length; i++) samples[start + i] += window[i] * frame[i];
      yield Math.max(0, start / length);
    }
  }
  return channels.length === 2 ? { samples, image: meter.toImage() } : { samples };
}
