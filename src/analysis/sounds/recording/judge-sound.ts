// Tells music and speech from noise. Each section is tested for steady tones, for separate hits and for a beat.
import { nearestPowerOfTwo } from "../../../math/scalars.js";
import { type Task, stage } from "../../../math/task.js";
import { hann, sampleWindow } from "../../../math/windows.js";
import { StftFrame } from "../../stft/stft-frame.js";
import { findOnsets, trebleEnergy } from "./find-onsets.js";

export interface Character {
  /** The integral of the sound's power over time. */
  energy: number;
  /** In seconds. */
  onsets: Float64Array;
  hasTones: boolean;
  /** Its tones change or are struck, unlike a hum or the resonances of a pipe. */
  hasNotes: boolean;
  hasHits: boolean;
  hasBeat: boolean;
}

const SECTION_SECONDS: number = 6;
/** The sound has what sections with this share of its amplitude have. */
const MIN_SHARE: number = 0.25;

const FRAME_SECONDS: number = 0.093;
const LOWEST_TONE_HZ: number = 100;
const HIGHEST_TONE_HZ: number = 4000;
/** A spectrum's fine structure is its difference from the mean of this many bins on either side. */
const SMOOTHING_BINS: number = 4;
/** As a share of the amplitude. Anything fainter may be the rounding error of a constant offset. */
const FAINTEST_STRUCTURE: number = 2e-3;
/** Fire, rain, waves, wind and thunder reach 0.2, and an orchestra in a hall reaches 0.35. */
const MIN_PERSISTENCE: number = 0.25;
/** Of notes, less than this share of it is left a third of a section later. */
const MAX_LASTING_SHARE: number = 0.6;

/** A hit's body follows its onset, in seconds. A crackle or a drop is over before it begins. */
const BODY_START: number = 0.015;
const BODY_END: number = 0.15;
/** The body begins with at least this many times the power of the moments before the onset. */
const HIT_RISE: number = 3;
const RISE_SECONDS: number = 0.035;
/** Unlike a syllable, it then grows by no more than this. */
const MAX_SWELL: number = 1.5;
const MIN_BODY_SHARE: number = 0.35;

const BEAT_STEP_SECONDS: number = 0.01;
/** In steps. */
const SHORTEST_BEAT: number = 20;
const LONGEST_BEAT: number = 250;
/** A correlation must pass this, and what noise reaches by chance, in standard deviations. */
const MIN_BEAT_CORRELATION: number = 0.2;
const CHANCE_DEVIATIONS: number = 4;
/** In nepers of power. Rises of a smaller RMS are no beat. */
const FAINTEST_RISE: number = 0.1;

export function energyOf(samples: Float32Array, start: number = 0, end: number = samples.length): number {
  let sum = 0;
  for (let i = Math.max(0, start) | 0; i < end && i < samples.length; i++) sum += samples[i] * samples[i];
  return sum;
}

/** Writes the fine structure of a spectrum, weighted by the root of its level. */
function measureFineStructure(powers: Float32Array, first: number, structure: Float32Array): void {
  const magnitudes = powers.slice(first - SMOOTHING_BINS, first + structure.length + SMOOTHING_BINS);
  for (let i = 0; i < magnitudes.length; i++) magnitudes[i] = Math.sqrt(magnitudes[i]);
  for (let i = 0; i < structure.length; i++) {
    let mean = 1e-20;
    for (let other = 0; other <= 2 * SMOOTHING_BINS; other++) mean += magnitudes[i + other] / (2 * SMOOTHING_BINS + 1);
    structure[i] = (magnitudes[i + SMOOTHING_BINS] - mean) / Math.sqrt(mean);
  }
}

/** The correlation of a series with itself, `lag` items later. */
function correlation(values: Float32Array, lag: number, floor: number = 0): number {
  let [product, power] = [0, floor + 1e-30];
  for (let i = lag; i < values.length; i++) {
    product += 2 * values[i] * values[i - lag];
    power += values[i] ** 2 + values[i - lag] ** 2;
  }
  return product / power;
}

/** How alike the fine structure is in frames that follow each other and do not overlap, and in frames far apart. */
function* tonePersistence(samples: Float32Array, sampleRate: number): Task<{ near: number; far: number }> {
  const size = nearestPowerOfTwo(FRAME_SECONDS * sampleRate);
  const window = new Float32Array(sampleWindow(hann, size));
  const first = Math.max(SMOOTHING_BINS, Math.round((LOWEST_TONE_HZ * size) / sampleRate));
  const bins = Math.floor(size * Math.min(0.45, HIGHEST_TONE_HZ / sampleRate)) - first;
  const structures = new Float32Array(bins * Math.floor(samples.length / size));
  let floor = 0;
  for (let frame = 0; frame * bins < structures.length; frame++, yield 0) {
    const spectrum = StftFrame.of(size);
    spectrum.measure(samples, frame * size, window);
    floor += FAINTEST_STRUCTURE * Math.sqrt(spectrum.totalPower);
    measureFineStructure(spectrum.powers.data, first, structures.subarray(frame * bins, (frame + 1) * bins));
  }
  const far = bins * Math.floor(structures.length / bins / 3);
  return { near: correlation(structures, bins, floor), far: correlation(structures, far, floor) };
}

/** The energy in the bodies of the hits among some onsets. */
function bodyEnergy(samples: Float32Array, sampleRate: number, onsets: Float64Array): number {
  const between = (from: number, to: number): number => energyOf(samples, from * sampleRate, to * sampleRate);
  let [energy, counted] = [0, 0];
  for (const time of onsets) {
    const [start, before] = [time + BODY_START, time - BODY_START / 3];
    const [early, late] = [start, start + RISE_SECONDS].map((from) => between(from, from + RISE_SECONDS));
    if (early <= HIT_RISE * between(before - RISE_SECONDS, before) || late > MAX_SWELL * early) continue;
    energy += between(Math.max(counted, start), time + BODY_END);
    counted = time + BODY_END;
  }
  return energy;
}

function risesRepeat(samples: Float32Array, sampleRate: number): boolean {
  const step = Math.round(BEAT_STEP_SECONDS * sampleRate);
  const levels = new Float32Array(Math.floor(samples.length / step)).map((_, i) =>
    Math.log(trebleEnergy(samples, i * step, step)),
  );
  // Against the higher of two steps, the ripple of a low note is no rise.
  const rises = levels.map((level, i) => (i < 3 ? 0 : Math.max(0, level - Math.max(levels[i - 2], levels[i - 3]))));
  const mean = rises.reduce((sum, rise) => sum + rise, 0) / rises.length;
  const centred = rises.map((rise) => rise - mean);
  for (let lag = SHORTEST_BEAT; lag <= Math.min(LONGEST_BEAT, rises.length / 2); lag++)
    if (
      correlation(centred, lag, rises.length * FAINTEST_RISE ** 2) >
      MIN_BEAT_CORRELATION + CHANCE_DEVIATIONS / Math.sqrt(rises.length - lag)
    )
      return true;
  return false;
}

export function* judgeSound(samples: Float32Array, sampleRate: number): Task<Character> {
  const onsets = yield* stage(findOnsets(samples, sampleRate), 0, 0.5);
  const sections = Math.max(1, Math.round(samples.length / sampleRate / SECTION_SECONDS));
  let [tones, notes, hits, beat, needed, energy] = [0, 0, 0, 0, 0, 0];
  for (let index = 0; index < sections; index++) {
    const [start, end] = [index, index + 1].map((edge) => Math.round((edge * samples.length) / sections));
    const section = samples.subarray(start, end);
    const own = energyOf(section);
    const weight = Math.sqrt(own);
    const progress = 0.5 + (0.5 * index) / sections;
    needed += MIN_SHARE * weight;
    energy += own / sampleRate;
    const within = onsets.filter((time) => time * sampleRate >= start && time * sampleRate < end);
    if (bodyEnergy(samples, sampleRate, within) > MIN_BODY_SHARE * own) hits += weight;
    yield progress;
    if (risesRepeat(section, sampleRate)) beat += weight;
    const { near, far } = yield* stage(tonePersistence(section, sampleRate), progress, progress);
    if (near > MIN_PERSISTENCE) tones += weight;
    if (near > MIN_PERSISTENCE && far < MAX_LASTING_SHARE * near) notes += weight;
  }
  const [hasTones, hasHits, hasBeat] = [tones, hits, beat].map((weight) => weight > needed);
  return { energy, onsets, hasTones, hasHits, hasBeat, hasNotes: notes > needed || (hasTones && (hasHits || hasBeat)) };
}
