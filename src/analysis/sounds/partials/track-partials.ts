// Sinusoidal analysis: STFT peak picking, partial tracking, and subtraction of the tracks to leave a residual.
import type { Track } from "../../../model/track.js";
import { HarmonicTracker } from "../../peaks/harmonic-tracker.js";
import { WindowChooser } from "../../peaks/window-chooser.js";
import { sortInSteps } from "../../../math/sort.js";
import { type Task, stage } from "../../../math/task.js";
import { type FoundTrack, HOPS_PER_WINDOW, LENIENT, PeakLinker, STRICT, type Thresholds } from "./peak-linker.js";
import { Infrasound } from "./infrasound.js";
import { partialsEnergy } from "./partials-energy.js";
import { type Character, energyOf } from "../recording/judge-sound.js";
import { Tolerances, TrackRefiner } from "./track-refiner.js";

/** The window is chosen afresh about this often. */
const SECTION_SECONDS: number = 2;

/** Tracks with less than this share of the power of the sound around them gain nothing audible from refinement. */
const REFINED_SHARE: number = 1e-4;

/** The share of the power that all the tracks together may miss. */
const ERROR_SHARE: number = 1e-3;

/** A sound with notes is tracked again, with lower thresholds, if more than this share of its energy was missed. */
const MAX_MISSED_SHARE: number = 0.2;

const COPY_SAMPLES: number = 2 ** 20;
const FRAMES_PER_PAUSE: number = 8;

export function* trackPartials(
  samples: Float32Array,
  sampleRate: number,
  character?: Character,
): Task<{ tracks: Track[]; residual: Float32Array }> {
  const tolerances = new Tolerances(samples.length);
  let found = yield* stage(findTracks(samples, sampleRate, tolerances, STRICT), 0, 0.4);
  if (
    character?.hasNotes &&
    (yield* stage(missedEnergy(samples, sampleRate, found), 0.4, 0.4)) > MAX_MISSED_SHARE * character.energy
  )
    found = yield* stage(findTracks(samples, sampleRate, tolerances, LENIENT), 0.4, 0.5);
  const ranking = sortInSteps(found, ({ share }) => -share);
  const ranked = yield* stage(ranking, 0.5, 0.5);
  const tracks = ranked.map(({ track }) => track);
  const strong = tracks.filter((_, index) => ranked[index].share > REFINED_SHARE);
  const refiner = new TrackRefiner(samples.length, sampleRate);
  const { residual } = refiner;
  for (let start = 0; start < samples.length; start += COPY_SAMPLES, yield 0.5)
    residual.set(samples.subarray(start, start + COPY_SAMPLES), start);
  yield* stage(refiner.subtract(tracks), 0.5, 0.7);
  // Infrasound is removed meanwhile, or the lowest tracks would absorb it as a tremolo, with audible sidebands.
  const infrasound = new Infrasound(residual, sampleRate);
  yield* stage(infrasound.measure(), 0.7, 0.7);
  yield* stage(infrasound.add(-1), 0.7, 0.7);
  yield* stage(refiner.refine(strong, tolerances), 0.7, 1);
  yield* stage(infrasound.add(1), 1, 1);
  const sorting = sortInSteps(
    tracks,
    ({ times }) => times[0],
    ({ frequencies }) => frequencies[0],
  );
  return { tracks: yield* stage(sorting, 1, 1), residual };
}

/** The first third of the sound is left out, so that the thump of a struck note does not count. */
function* missedEnergy(samples: Float32Array, sampleRate: number, found: FoundTrack[]): Task<number> {
  const first = Math.round(samples.length / 3);
  let energy = 0;
  for (let start = first; start < samples.length; start += COPY_SAMPLES, yield 0)
    energy += energyOf(samples, start, start + COPY_SAMPLES) / sampleRate;
  const tracks = found.map(({ track }) => track);
  return energy - (yield* partialsEnergy(tracks, 0, first / sampleRate));
}

function* findTracks(
  samples: Float32Array,
  sampleRate: number,
  tolerances: Tolerances,
  thresholds: Thresholds,
): Task<FoundTrack[]> {
  const { length } = samples;
  const chooser = new WindowChooser(samples, sampleRate);
  const linker = new PeakLinker(length, sampleRate, thresholds);
  const harmonics = new HarmonicTracker();
  const sections = Math.max(1, Math.round(length / sampleRate / SECTION_SECONDS));
  let centre = 0;
  for (let section = 1; section <= sections; section++) {
    const end = Math.round((section / sections) * length);
    const progress = centre / (length + 1);
    const finder = yield* stage(chooser.choose(centre, end), progress, progress);
    for (let frame = 0; centre < end; frame++) {
      const peaks = harmonics.complete(finder.find(samples, centre), finder);
      linker.add(centre, peaks, finder);
      const loud = peaks.reduce((count, peak) => count + (peak.isHarmonic ? 1 : 0), 4);
      const inaudible = Math.sqrt((2 * ERROR_SHARE * finder.power) / loud);
      tolerances.set(centre, finder.length, Math.max(harmonics.noiseFloor, inaudible));
      // With a point in each period, harmonics can carry the jitter of a low voice.
      const period = Math.max(finder.length / 6, (0.8 * sampleRate) / harmonics.pitchHz);
      centre += Math.round(Math.min(finder.length / HOPS_PER_WINDOW, period));
      if (frame % FRAMES_PER_PAUSE === 0) yield Math.min(centre, end) / (length + 1);
    }
  }
  return linker.finish();
}
