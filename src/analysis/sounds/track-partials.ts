import type { Track } from "../../model/track.js";
import { Harmonics } from "../peaks/harmonics.js";
import { WindowChooser } from "../peaks/window-chooser.js";
import { type Task, stage } from "../../math/task.js";
import { type FoundTrack, HOPS_PER_WINDOW, PeakLinker } from "./peak-linker.js";
import { Tolerances, TrackWaveform } from "./track-waveform.js";

/** The window is chosen afresh about this often. */
const SECTION_SECONDS: number = 2;

/** Tracks with less than this share of the power of the sound around them gain nothing audible from a second look. */
const REFINED_SHARE: number = 1e-4;

/** The share of the power that all the tracks together may miss. */
const ERROR_SHARE: number = 1e-3;

const COPY_SAMPLES: number = 2 ** 17;

/** The partials of a sound, with phases, and the sound without them. */
export function* trackPartials(
  samples: Float32Array,
  sampleRate: number,
): Task<{ tracks: Track[]; residual: Float32Array }> {
  const tolerances = new Tolerances(samples.length);
  const found = yield* stage(findTracks(samples, sampleRate, tolerances), 0, 0.5);
  const tracks = found.sort((a, b) => b.share - a.share).map(({ track }) => track);
  const strong = tracks.filter((_, index) => found[index].share > REFINED_SHARE);
  const waveform = new TrackWaveform(sampleRate);
  const residual = new Float32Array(samples.length);
  // An offset is kept out of the way, or the lowest tracks would take it in as a tremolo.
  const offset = (yield* stage(addOffset(samples, residual, 0), 0.5, 0.5)) / Math.max(1, samples.length);
  yield* stage(addOffset(samples, residual, -offset), 0.5, 0.5);
  yield* stage(waveform.subtract(tracks, residual), 0.5, 0.7);
  yield* stage(waveform.refine(strong, residual, tolerances), 0.7, 1);
  yield* stage(addOffset(residual, residual, offset), 1, 1);
  return { tracks: tracks.sort((a, b) => a.times[0] - b.times[0] || a.frequencies[0] - b.frequencies[0]), residual };
}

function* findTracks(samples: Float32Array, sampleRate: number, tolerances: Tolerances): Task<FoundTrack[]> {
  const { length } = samples;
  const chooser = new WindowChooser(samples, sampleRate);
  const linker = new PeakLinker(length, sampleRate);
  const harmonics = new Harmonics();
  const sections = Math.max(1, Math.round(length / sampleRate / SECTION_SECONDS));
  let centre = 0;
  for (let section = 1; section <= sections; section++) {
    const end = Math.round((section / sections) * length);
    const progress = centre / (length + 1);
    const finder = yield* stage(chooser.choose(centre, end), progress, progress);
    while (centre < end) {
      const peaks = harmonics.complete(finder.find(samples, centre), finder);
      linker.add(centre, peaks, finder);
      const loud = peaks.reduce((count, peak) => count + (peak.isHarmonic ? 1 : 0), 4);
      tolerances.set(
        centre,
        finder.length,
        Math.max(harmonics.hiss, Math.sqrt((2 * ERROR_SHARE * finder.power) / loud)),
      );
      // With a point in each period, harmonics can carry the jitter of a low voice.
      const period = Math.max(finder.length / 6, (0.8 * sampleRate) / harmonics.pitchHz);
      centre += Math.round(Math.min(finder.length / HOPS_PER_WINDOW, period));
      yield Math.min(centre, end) / (length + 1);
    }
  }
  return linker.finish();
}

function* addOffset(source: Float32Array, target: Float32Array, offset: number): Task<number> {
  let sum = 0;
  for (let start = 0; start < source.length; start += COPY_SAMPLES) {
    const end = Math.min(source.length, start + COPY_SAMPLES);
    for (let i = start; i < end; i++) sum += target[i] = source[i] + offset;
    yield start / source.length;
  }
  return sum;
}
