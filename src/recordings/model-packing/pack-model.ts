// Flattens a sines, transients and noise model into typed arrays. Tracks get lanes by greedy interval partitioning.
import { EventQueue, type Queued } from "../../engine/event-queue.js";
import { TWO_PI } from "../../math/scalars.js";
import type { Task } from "../../math/task.js";
import { modelCheck } from "../../model/check-model.js";
import type { SoundModel, SoundModelLike, Transient } from "../../model/sound-model.js";
import type { Track } from "../../model/track.js";
import { applyLowCut } from "./low-cut.js";
import { packImage } from "./pack-image.js";
import {
  AMPLITUDE,
  HZ,
  NOISINESS,
  NO_TRACK,
  PHASE,
  PHASE_MISS,
  POINT_LENGTH,
  type PackedModel,
} from "./packed-model.js";

const MAX_TRACKS_AT_ONCE: number = 16384;
/** A track that begins or ends above silence is given this long to get there. */
const END_FADE_SECONDS: number = 0.005;

function wrapTurns(turns: number): number {
  return turns - Math.round(turns);
}

/** Turns from a breakpoint to the next, by the frequencies alone. */
function turnsAfter({ times, frequencies }: Track, point: number): number {
  return ((frequencies[point] + frequencies[point + 1]) / 2) * (times[point + 1] - times[point]);
}

/** Some files fill their phase column with zeros. Following those would bend every segment out of tune. */
function* phasesAgreeWithFrequencies(tracks: Track[]): Task<boolean> {
  let [agreement, total] = [0, 0];
  for (const track of tracks) {
    const { amplitudes, phases } = track;
    for (let point = 0; phases && point + 1 < phases.length; point++) {
      const weight = amplitudes[point] * amplitudes[point + 1];
      agreement += weight * Math.cos(phases[point + 1] - phases[point] - TWO_PI * turnsAfter(track, point));
      total += weight;
    }
    yield 0;
  }
  return agreement >= total / 2;
}

const fadeAt = ({ amplitudes }: Track, point: number): number => (amplitudes[point] > 0 ? END_FADE_SECONDS : 0);
const startOf = (track: Track): number => track.times[0] - fadeAt(track, 0);
const endOf = (track: Track): number => track.times[track.times.length - 1] + fadeAt(track, track.times.length - 1);

function* assignLanes(tracks: Track[]): Task<Track[][]> {
  const lanes: Track[][] = [];
  const busy = new EventQueue<Queued & { lane: Track[] }>();
  const ordered: { track: Track; start: number }[] = [];
  for (const track of tracks) {
    if (track.times.length > 0) ordered.push({ track, start: startOf(track) });
    yield 0;
  }
  for (const { track, start } of ordered.sort((a, b) => a.start - b.start)) {
    const earliest = busy.peek();
    const lane = earliest && earliest.frame <= start ? earliest.lane : [];
    if (lane.length > 0) busy.remove();
    else if (lanes.push(lane) > MAX_TRACKS_AT_ONCE)
      throw new RangeError(`model may have ${MAX_TRACKS_AT_ONCE} tracks at once, but has more at ${track.times[0]} s`);
    lane.push(track);
    busy.add({ frame: endOf(track), order: 0, lane });
    yield 0;
  }
  return lanes;
}

function* packTracks(tracks: Track[]): Task<Pick<PackedModel, "laneStarts" | "times" | "trackIds" | "points">> {
  const lanes = yield* assignLanes(tracks);
  const followsPhases = yield* phasesAgreeWithFrequencies(tracks);
  const count = tracks.reduce((sum, { times }) => sum + (times.length && times.length + 2), 0);
  const laneStarts = new Int32Array(lanes.length + 1);
  const [times, trackIds] = [new Float64Array(count + 1), new Int32Array(count)];
  const points = new Float32Array(POINT_LENGTH * count);
  let next = 0;
  const add = (track: Track, point: number, id: number, time: number, turns: number): number => {
    const at = POINT_LENGTH * next;
    times[next] = time;
    trackIds[next++] = id;
    points[at + HZ] = track.frequencies[point];
    points[at + PHASE] = wrapTurns(turns);
    points[at + NOISINESS] = track.noisiness?.[point] ?? 0;
    return at;
  };
  for (const [index, lane] of lanes.entries()) {
    for (const track of lane) {
      const { amplitudes, frequencies, phases } = track;
      const [id, last] = [next, amplitudes.length - 1];
      // Without a phase, a track starts as a sine does.
      let turns = phases ? phases[0] / TWO_PI : -0.25;
      add(track, 0, id, startOf(track), turns - frequencies[0] * fadeAt(track, 0));
      for (let point = 0; point <= last; point++) {
        const at = add(track, point, id, track.times[point], turns);
        points[at + AMPLITUDE] = amplitudes[point];
        if (point === last) break;
        turns += turnsAfter(track, point);
        const miss = phases && followsPhases ? wrapTurns(phases[point + 1] / TWO_PI - turns) : 0;
        points[at + PHASE_MISS] = miss;
        turns = wrapTurns(turns + miss);
      }
      add(track, last, NO_TRACK, endOf(track), turns + frequencies[last] * fadeAt(track, last));
      yield next / count;
    }
    laneStarts[index + 1] = next;
  }
  return { laneStarts, times, trackIds, points };
}

function* packTransients(
  given: Transient[],
): Task<Pick<PackedModel, keyof PackedModel & `${string}ransient${string}`>> {
  const transients: Transient[] = [];
  for (const transient of given) {
    if (transient.samples.length > 0) transients.push({ ...transient, samples: applyLowCut(transient) });
    yield 1;
  }
  transients.sort((a, b) => a.time - b.time);
  const transientStarts = new Int32Array(transients.length + 1);
  let longestTransientSeconds = 0;
  for (const [index, { samples, sampleRate }] of transients.entries()) {
    transientStarts[index + 1] = transientStarts[index] + samples.length;
    longestTransientSeconds = Math.max(longestTransientSeconds, samples.length / sampleRate);
  }
  const transientSamples = new Float32Array(transientStarts[transients.length]);
  for (const [index, { samples }] of transients.entries()) transientSamples.set(samples, transientStarts[index]);
  return {
    transientTimes: Float64Array.from(transients, ({ time }) => time),
    transientRates: Float64Array.from(transients, ({ sampleRate }) => sampleRate),
    transientStarts,
    transientSamples,
    longestTransientSeconds,
  };
}

/** Copies the partials, noise and transients of a checked model into the form that the engines play. */
export function* partsPacking({ duration, tracks, noise, transients = [], image }: SoundModel): Task<PackedModel> {
  return {
    duration,
    ...(yield* packTracks(tracks)),
    noiseEdges: new Float32Array(noise?.edges ?? []),
    noiseInterval: noise?.interval ?? 1,
    noiseLevels: new Float32Array(noise?.levels ?? []),
    noiseMakeUp: noise?.makeUp?.slice() ?? new Float32Array(noise?.edges.length ?? 0),
    ...(yield* packTransients(transients)),
    ...(image && { image: packImage(image) }),
  };
}

/** Checks a model and packs it, without its recording. */
export function* modelPacking(model: SoundModelLike): Task<PackedModel> {
  return yield* partsPacking(yield* modelCheck(model));
}

/** The buffers of all the typed arrays in an object, to hand over with it. */
export function buffersOf(packed: object): ArrayBuffer[] {
  if (ArrayBuffer.isView(packed)) return [packed.buffer as ArrayBuffer];
  return Object.values(packed).flatMap((value) => (value instanceof Object ? buffersOf(value) : []));
}
