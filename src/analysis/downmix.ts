// A power-preserving downmix to mono in the STFT domain. Channels are phase-aligned bin by bin, because a plain sum
// would cancel whatever spaced microphones caught in opposite phases. Overlap-add gives the result.
import { checkNumber } from "../math/checks.js";
import { clamp, nearestPowerOfTwo } from "../math/scalars.js";
import type { Task } from "../math/task.js";
import { hann, sampleWindow, sine } from "../math/windows.js";
import type { StereoImage } from "../model/sound-model.js";
import type { Transform } from "../synthesis/frames/transform.js";
import { StereoImageMeter } from "./stereo-image-meter.js";
import { StftFrame } from "./stft/stft-frame.js";

/** This allows for samples on a 16-bit integer scale. */
const MAX_SAMPLE: number = 65536;
const STEP_SAMPLES: number = 2 ** 17;
const FRAME_SECONDS: number = 0.09;
/** The channels are brought into phase afresh for each run of this many frames, which is about 2 s. */
const SECTION_FRAMES: number = 48;
/** Bins with less coherence than this are hardly rotated, since rotating them would only smear attacks. */
const MIN_COHERENCE: number = 0.35;
/** The ends are faded for the stereo image, or an abrupt cut would leak its own balance into quiet bands. */
const FADE_SECONDS: number = 0.005;

export interface Downmix {
  samples: Float32Array;
  /** This is given only for two channels that differ. */
  image?: StereoImage;
}

function scanPart(samples: Float32Array, first: Float32Array, channel: number, start: number): [number, number] {
  const end = Math.min(samples.length, start + STEP_SAMPLES);
  let energy = 0;
  let difference = 0;
  for (let i = start; i < end; i++) {
    if (!(Math.abs(samples[i]) <= MAX_SAMPLE))
      checkNumber(`Sample ${i} of channel ${channel}`, samples[i], -MAX_SAMPLE, MAX_SAMPLE);
    energy += samples[i] * samples[i];
    difference += (samples[i] - first[i]) ** 2;
  }
  return [energy, difference];
}

/** Checks a channel's samples. Gives its energy, and that of its difference from `first`. */
function* scanChannel(samples: Float32Array, first: Float32Array, channel: number): Task<[number, number]> {
  let energy = 0;
  let difference = 0;
  for (let start = 0; start < samples.length; start += STEP_SAMPLES) {
    const [own, apart] = scanPart(samples, first, channel, start);
    energy += own;
    difference += apart;
    yield 0;
  }
  return [energy, difference];
}

/** One frame's bins: the real parts, then the imaginary. */
type Bins = Float32Array;

/** Adds `a` times the conjugate of `b`. */
function addProducts(a: Bins, b: Bins, sums: Float64Array): void {
  const bins = sums.length >> 1;
  for (let re = 0, im = bins; re < bins; re++, im++) {
    sums[re] += a[re] * b[re] + a[im] * b[im];
    if (a !== b) sums[im] += a[im] * b[re] - a[re] * b[im];
  }
}

function sumProducts(a: Bins[], b: Bins[]): Float64Array {
  const sums = new Float64Array(a[0].length);
  for (let frame = 0; frame < a.length; frame++) addProducts(a[frame], b[frame], sums);
  return sums;
}

/** Adds each frame of `other` to `sum`, with each bin rotated into phase with the reference. */
function addAligned(sum: Bins[], other: Bins[], products: Float64Array, powers: Float64Array[]): void {
  const bins = products.length >> 1;
  const rotations = new Float64Array(2 * bins);
  for (let re = 0, im = bins; re < bins; re++, im++) {
    // Bins in which the reference is nearly silent are left unrotated.
    const along =
      products[re] + MIN_COHERENCE * Math.sqrt(powers[0][re] * powers[1][re]) + 0.02 * powers[1][re] + 1e-30;
    const size = Math.sqrt(along * along + products[im] ** 2);
    rotations[re] = along / size;
    rotations[im] = products[im] / size;
  }
  for (let frame = 0; frame < sum.length; frame++) {
    const x = other[frame];
    const total = sum[frame];
    for (let re = 0, im = bins; re < bins; re++, im++) {
      total[re] += x[re] * rotations[re] - x[im] * rotations[im];
      total[im] += x[re] * rotations[im] + x[im] * rotations[re];
    }
  }
}

function setBins(transform: Transform, mixed: Bins, gains: Float64Array): void {
  const { bins } = transform;
  const real = transform.real.data;
  const imag = transform.imag.data;
  for (let bin = 0; bin < bins; bin++) {
    real[bin] = mixed[bin] * gains[bin];
    imag[bin] = mixed[bins + bin] * gains[bin];
  }
}

export function* downmix(channels: Float32Array[], sampleRate: number): Task<Downmix> {
  const scans: [number, number][] = [];
  for (const [channel, samples] of channels.entries()) scans.push(yield* scanChannel(samples, channels[0], channel));
  const { length } = channels[0];
  const samples = new Float32Array(length);
  if (scans.every(([energy, difference]) => difference <= 1e-5 * energy)) {
    for (let start = 0; start < length; start += 8 * STEP_SAMPLES, yield 0)
      samples.set(channels[0].subarray(start, start + 8 * STEP_SAMPLES), start);
    return { samples };
  }

  const loudest = scans.reduce((best, [energy], channel) => (energy > scans[best][0] ? channel : best), 0);
  const size = nearestPowerOfTwo(FRAME_SECONDS * sampleRate);
  const [hop, bins, spectrum] = [size / 2, size / 2 + 1, StftFrame.of(size)];
  const { transform } = spectrum;
  const window = new Float32Array(sampleWindow(sine, size, 0.5));
  const frames = Math.ceil(length / hop) + 1;
  const sections = Math.max(1, Math.round(frames / SECTION_FRAMES));
  const meter = new StereoImageMeter(size, sampleRate);
  const fade = Math.min(FADE_SECONDS * sampleRate, length / 4);
  const isAtEnd = (start: number): boolean => start < fade || start + size > length - fade;
  const faded = (start: number): Float32Array =>
    window.map((height, i) => height * hann(clamp(Math.min(start + i, length - start - i) / fade, 0, 1) / 2));
  function* spectraOf(channel: number, starts: number[], isFaded: boolean = false): Task<Bins[]> {
    const all = new Float32Array(2 * bins * starts.length);
    const spectra = starts.map((_, index) => all.subarray(2 * bins * index, 2 * bins * (index + 1)));
    for (const [index, start] of starts.entries()) {
      spectrum.measure(channels[channel], start, isFaded && isAtEnd(start) ? faded(start) : window);
      spectra[index].set(transform.real.data.subarray(0, bins));
      spectra[index].set(transform.imag.data.subarray(0, bins), bins);
      yield Math.max(0, starts[0] / length);
    }
    return spectra;
  }
  for (let section = 0; section < sections; section++) {
    const [first, end] = [section, section + 1].map((edge) => Math.round((edge * frames) / sections));
    const starts = Array.from({ length: end - first }, (_, i) => (first + i - 1) * hop);
    const reference = yield* spectraOf(loudest, starts);
    const own = sumProducts(reference, reference);
    const [sum, wanted] = [channels.length === 2 ? reference : reference.map((frame) => frame.slice()), own.slice()];
    for (let channel = 0; channel < channels.length; channel++) {
      if (channel === loudest) continue;
      const other = yield* spectraOf(channel, starts);
      const [powers, products] = [sumProducts(other, other), sumProducts(reference, other)];
      addAligned(sum, other, products, [own, powers]);
      powers.forEach((power, at) => (wanted[at] += power));
      if (channels.length === 2 && !starts.some(isAtEnd))
        meter.add(loudest === 0 ? own : powers, loudest === 0 ? powers : own, products);
    }
    if (channels.length === 2 && starts.some(isAtEnd)) {
      const [left, right] = [yield* spectraOf(0, starts, true), yield* spectraOf(1, starts, true)];
      meter.add(sumProducts(left, left), sumProducts(right, right), sumProducts(left, right));
    }
    const gains = sumProducts(sum, sum).map((power, bin) =>
      power > 0 ? Math.sqrt(wanted[bin] / channels.length / power) / size : 0,
    );
    for (const [index, start] of starts.entries()) {
      setBins(transform, sum[index], gains);
      spectrum.overlapAdd(samples, start, window);
      yield Math.max(0, start / length);
    }
  }
  return channels.length === 2 ? { samples, image: meter.toImage() } : { samples };
}
