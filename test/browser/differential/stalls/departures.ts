// The rules for what sounds after a stall, and the comparison of a take with them.
import { meanSquare, peak } from "../../../support/meters.js";
import { EDGE_LEAK, FAINTEST_NOISE, LEVEL_TOLERANCE } from "../sound-departures.js";
import { ALL_PITCHES, FRAME_SECONDS, SILENT, amplitudeAt } from "../tones.js";

/** A note that is this long fills a frame, wherever it begins. */
const AUDIBLE_SECONDS = 0.05;
/** A strike waits at least this long for a load. */
const PATIENCE_SECONDS = 2;

function fateWhenSuspended(sound, isLatest, twin, { sounds, heldFrom }) {
  if (sound.takenOver - sound.begin < AUDIBLE_SECONDS) return "silent";
  // One that ends as it begins may still play its release.
  if (sound.heldUntil - sound.begin < AUDIBLE_SECONDS) return "either";
  if (!twin.isPolyphonic || sound.moment.isPiece) return "heard";
  if (!isLatest) return sound.end > heldFrom && !twin.isStruck ? "heard" : "dropped";
  const last = sounds.findLast(({ pitch }) => pitch === sound.pitch);
  return sound === last ? "heard" : "dropped";
}

function fateWhenLoading(sound, isLatest, twin, { sounds, liftedAt, readyAt }) {
  if (sound.begin > readyAt + AUDIBLE_SECONDS)
    return sound.heldUntil > sound.begin + AUDIBLE_SECONDS ? "heard" : "either";
  if (twin.isStruck) {
    if (!isLatest && !sound.moment.isPiece) return "dropped";
    const isOutlasted = sounds.some(({ moment, begin }) => moment.isPiece && begin < readyAt + AUDIBLE_SECONDS);
    return isOutlasted || readyAt > sound.begin + PATIENCE_SECONDS ? "either" : "heard";
  }
  if (sound.heldUntil > readyAt + 2 * AUDIBLE_SECONDS) return "heard";
  return sound.heldUntil + sound.tail < liftedAt ? "silent" : "either";
}

/**
 * Gives each sound a `fate`. It is "heard"; or "silent", as it would have been anyway; or "dropped", so that it does not
 * pile up; or "either", as when that depends on how long the load took.
 */
export function withFates(twin, { stall, moments }, expected) {
  const latest = moments.findLast(({ isPiece }) => !isPiece);
  const fateOf = stall === "suspended" ? fateWhenSuspended : fateWhenLoading;
  const sounds = expected.sounds.map((sound) => ({
    ...sound,
    fate: fateOf(sound, sound.moment === latest, twin, expected),
  }));
  return { ...expected, sounds };
}

function loudestAt(samples, hz, sampleRate) {
  const length = Math.round(FRAME_SECONDS * sampleRate);
  let loudest = 0;
  for (let from = 0; from + length <= samples.length; from += length)
    loudest = Math.max(loudest, amplitudeAt(samples.subarray(from, from + length), hz, sampleRate));
  return loudest;
}

function soundDeparture(samples, sampleRate, sounds, twin) {
  const certain = sounds.filter(({ fate }) => fate === "heard");
  const possible = sounds.filter(({ fate }) => fate === "heard" || fate === "either");
  if (possible.length === 0) return peak(samples) < SILENT ? undefined : `a peak of ${peak(samples)} in a silence`;
  if (!twin.amplitude || twin.recording) {
    if (certain.length > 0 && Math.sqrt(meanSquare(samples)) < FAINTEST_NOISE) return "silence where it should sound";
    return peak(samples) > twin.amplitude * LEVEL_TOLERANCE ? `a peak of ${peak(samples)}, from one start` : undefined;
  }
  for (const hz of ALL_PITCHES) {
    const isHere = ({ pitch }) => pitch === hz;
    const least = certain.some(isHere) ? 1 / LEVEL_TOLERANCE : 0;
    const most = possible.some(isHere) ? LEVEL_TOLERANCE : 2 * EDGE_LEAK;
    const heard = loudestAt(samples, hz, sampleRate) / twin.amplitude;
    if (!(least <= heard && heard <= most))
      return `${hz} Hz reaches ${heard.toFixed(3)} of full level, not ${least.toFixed(3)} to ${most}`;
  }
}

/** What is wrong with a take, by aspect. */
export function stalledDepartures({ after, held, state, error, sampleRate }, { sounds, heldFrom }, twin) {
  if (error) return { sound: `threw ${error}` };
  const lasting = sounds.filter(({ heldUntil }) => heldUntil > heldFrom);
  const whenHeld = soundDeparture(held, sampleRate, lasting, twin);
  const isStateRight = twin.plays === "notes" || state === (lasting.length > 0 ? "started" : "stopped");
  return {
    sound: soundDeparture(after, sampleRate, sounds, twin) ?? (whenHeld && `at the end, ${whenHeld}`),
    state: isStateRight ? undefined : state,
  };
}
