// Onset detection by spectral flux: the mean rise of band levels over their highest in the moments before.
import { quickLog } from "../../../math/quick.js";
import { nearestPowerOfTwo } from "../../../math/scalars.js";
import type { Task } from "../../../math/task.js";
import { BandMeter } from "../../stft/band-meter.js";

const WINDOW_SECONDS: number = 0.0116;
const HOPS_PER_WINDOW: number = 4;
/** A level is compared with the highest of this many frames, which span a period of the lowest notes. */
const MEMORY_FRAMES: number = 9;
/** The last frames before it overlap it too much to be compared. */
const GAP_FRAMES: number = 2;
/** Bands with less than this share of a frame's power do not count. */
const FAINTEST_SHARE: number = 1e-4;
/** 90 dB below full scale. */
const POWER_FLOOR: number = 1e-9;
const MIN_RISE_DB: number = 2.5;
const MIN_SPACING_SECONDS: number = 0.05;
const FRAMES_PER_PAUSE: number = 256;

/** The mean rise in dB at a frame. `powers` is a ring of frames. */
function riseDb(powers: Float32Array, bands: number, frame: number): number {
  const frames = powers.length / bands;
  const now = (frame % frames) * bands;
  let floor = POWER_FLOOR;
  for (let band = 0; band < bands; band++) floor += FAINTEST_SHARE * powers[now + band];
  let sum = 0;
  for (let band = 0; band < bands; band++) {
    let highest = 0;
    for (let slot = 1; slot <= MEMORY_FRAMES; slot++)
      highest = Math.max(highest, powers[((frame + slot) % frames) * bands + band]);
    if (powers[now + band] > highest) sum += quickLog((powers[now + band] + floor) / (highest + floor));
  }
  return (10 * Math.LOG10E * sum) / bands;
}

/** The energy of the first difference, which weighs the treble, where attacks are sharpest. */
export function trebleEnergy(samples: Float32Array, start: number, length: number): number {
  let energy = POWER_FLOOR;
  for (let i = Math.max(1, start); i < Math.min(samples.length, start + length); i++)
    energy += (samples[i] - samples[i - 1]) ** 2;
  return energy;
}

/** The sample within a hop before `centre` and two after it at which the treble rises most from one hop to the next. */
function steepestNear(samples: Float32Array, centre: number, hop: number): number {
  let [steepest, highest] = [centre, 0];
  for (let at = centre - hop; at <= centre + 2 * hop; at += hop / 8) {
    const rise = trebleEnergy(samples, at, hop) / trebleEnergy(samples, at - hop, hop);
    if (rise > highest) [steepest, highest] = [at, rise];
  }
  return steepest;
}

/** The times of the attacks, in seconds. */
export function* findOnsets(samples: Float32Array, sampleRate: number): Task<Float64Array> {
  const size = Math.max(32, nearestPowerOfTwo(WINDOW_SECONDS * sampleRate));
  const hop = size / HOPS_PER_WINDOW;
  const edgeBins = [0];
  for (let bin = 2; bin < Math.min(0.45, 16000 / sampleRate) * size; bin = Math.max(bin + 2, Math.round(1.4 * bin)))
    edgeBins.push(bin + 0.5);
  const bands = edgeBins.length - 1;
  const meter = new BandMeter(size, edgeBins);
  const powers = new Float32Array(bands * (MEMORY_FRAMES + GAP_FRAMES + 1));
  const onsets: number[] = [];
  let strongest = 0;
  for (let frame = 0; frame * hop + size / 2 < samples.length; frame++) {
    meter.measure(samples, frame * hop - size / 2, powers, (frame * bands) % powers.length);
    const rise = riseDb(powers, bands, frame);
    const time = (frame * hop) / sampleRate;
    const isNear = time - onsets[onsets.length - 1] < MIN_SPACING_SECONDS;
    if (rise > (isNear ? strongest : MIN_RISE_DB)) {
      onsets[onsets.length - Number(isNear)] = steepestNear(samples, frame * hop, hop) / sampleRate;
      strongest = rise;
    }
    if (frame % FRAMES_PER_PAUSE === 0) yield (frame * hop) / samples.length;
  }
  // The recording's own beginning is always kept sharp.
  return Float64Array.from(onsets.filter((time) => time > WINDOW_SECONDS));
}
