// Compares a take with the reference.
import { SCORE_SECONDS } from "./scores.js";
import { MARGIN, soundDeparture } from "./sound-departures.js";
import { BLOCK_SECONDS } from "./tones.js";

/** A callback may wait for the tick that announces its cause, and then for its timer. */
const CALLBACK_DELAY = 3 * BLOCK_SECONDS;
/** Shorter than any tick. */
const NO_LENGTH = 0.001;

/** Holds a property to the number of sounds that are under way, which each is until `endOf(sound)`. */
function countDeparture(readings, sounds, endOf, isRight) {
  for (const { time, value } of readings) {
    const within = (margin) => sounds.filter((sound) => sound.begin + margin < time && time < endOf(sound) - margin);
    const least = within(MARGIN).filter(({ isOptional }) => !isOptional).length;
    if (!isRight(value, least, within(-MARGIN).length)) return `${value} at ${time.toFixed(3)} s`;
  }
}

/** Pairs each call with one of the windows `{ from, to, isOptional }`. */
function callbackDeparture(times, windows) {
  const open = windows.map(({ from, to, isOptional }) => ({
    from: from - NO_LENGTH,
    to: to + CALLBACK_DELAY,
    isOptional: isOptional || to + CALLBACK_DELAY > SCORE_SECONDS,
  }));
  open.sort((a, b) => a.to - b.to);
  // Filling the windows that close first, from the earliest calls, pairs as many as can be paired.
  const unpaired = (candidates) => {
    const calls = [...times];
    const empty = candidates.filter(({ from, to }) => {
      const index = calls.findIndex((time) => from <= time && time <= to);
      return index < 0 || !calls.splice(index, 1);
    });
    return { calls, empty };
  };
  const [missed] = unpaired(open.filter(({ isOptional }) => !isOptional)).empty;
  const [stray] = unpaired(open).calls;
  const all = `(called at ${times.map((time) => time.toFixed(3)).join(", ")})`;
  if (missed) return `no call from ${missed.from.toFixed(3)} to ${missed.to.toFixed(3)} s ${all}`;
  if (stray !== undefined) return `a call too many at ${stray.toFixed(3)} s ${all}`;
}

function stopWindows(sounds) {
  const longestTail = Math.max(...sounds.map(({ tail }) => tail));
  return sounds
    .filter(({ endsInSeek }) => !endsInSeek)
    .map(({ begin, end, tail, shortestTail = tail, takenOver, heldUntil, isOptional }) => ({
      // A fade that the next start cuts short may be reported at the cut, or when it would have ended.
      from: Math.min(end + shortestTail, takenOver),
      to: takenOver <= end ? takenOver + longestTail : end + tail,
      isOptional: isOptional || heldUntil - begin < NO_LENGTH,
    }));
}

function silenceWindows(sounds) {
  return sounds
    .filter(({ end, tail, takenOver, begin }, index) => {
      const mayBeSilent = end - begin < NO_LENGTH || sounds[index + 1]?.isOptional;
      return mayBeSilent || end + tail < takenOver + MARGIN;
    })
    .map(({ begin, end, tail, takenOver, isOptional }) => ({
      from: end - begin < NO_LENGTH ? end : end + tail,
      to: end + tail,
      isOptional: isOptional || end + tail > takenOver - MARGIN,
    }));
}

const COMPARISONS = {
  sound: (samples, expected, twin, { transposes }) => soundDeparture(samples, twin, { ...expected, transposes }),
  state: (readings, { sounds, runs }) =>
    countDeparture(
      // Started beyond the end of its loop, the Transport is in two places at that instant.
      readings.filter(({ time }) => !runs.some(({ from }) => from === time)),
      sounds,
      ({ heldUntil }) => heldUntil,
      (state, least, most) => (state === "started" ? most > 0 : state === "stopped" && least === 0),
    ),
  activeVoices: (readings, { sounds }) =>
    countDeparture(
      readings,
      sounds,
      ({ end, tail }) => end + tail,
      (count, least, most) => least <= count && count <= most,
    ),
  onstop: (times, { sounds }) => callbackDeparture(times, stopWindows(sounds)),
  onsilence: (times, { sounds }) => callbackDeparture(times, silenceWindows(sounds)),
};

const aspectsOf = (twin) => ["sound", ...twin.reports];

/** What is wrong with a take, by aspect. A take that threw is wrong in all. */
export function departures(take, expected, twin) {
  const departureIn = (aspect) =>
    take.error ? `threw ${take.error}` : COMPARISONS[aspect](take[aspect], expected, twin, take);
  return Object.fromEntries(aspectsOf(twin).map((aspect) => [aspect, departureIn(aspect)]));
}
