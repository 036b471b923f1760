// Makes up the calls that a page makes while its node cannot sound, from a seed.
import { seededRandom } from "../random.js";
import { hasMethod, titleOf } from "../twins.js";

/** The context is suspended, or the node's worklet or its file is on its way. */
export type Stall = "suspended" | "worklet" | "file";

/** At least this long passes between two moments, so that a short note is over by the next. */
export const PAUSE_SECONDS = 0.15;
const [SHORT_SECONDS, LONG_SECONDS] = [0.1, 600];

/** Each kind of note has its own pitches, so that what is heard tells which kind was kept. */
const PASSING_PITCHES = [1000, 1250];
const HELD_PITCHES = [1500, 1750, 3500];
const PIECE_PITCHES = [2000, 2500, 3000];

const call = (method, ...args) => ({ path: `node.${method}`, args });
const noteCall = (twin, method, pitch, ...args) => call(method, ...(twin.amplitude ? [pitch] : []), ...args);

function noteMoment({ random, twin, stall, held }, isLatest) {
  const calls = [];
  if (!twin.isStruck && held.size > 0 && random.chance(0.5)) {
    const pitch = random.pick([...held]);
    const isOfAll = hasMethod(twin, "releaseAll") && random.chance(0.4);
    calls.push(isOfAll ? call("releaseAll") : call("triggerRelease", ...(twin.isPolyphonic ? [pitch, undefined] : [])));
  }
  const free = HELD_PITCHES.filter((hz) => !held.has(hz));
  const holds = !twin.isStruck && random.chance(0.6);
  if (holds) {
    const pitch = random.pick(free);
    held.add(pitch);
    calls.push(
      random.chance(0.7)
        ? noteCall(twin, "triggerAttack", pitch)
        : noteCall(twin, "triggerAttackRelease", pitch, LONG_SECONDS),
    );
  }
  if (holds && !(twin.isPolyphonic && random.chance(0.6))) return calls;
  const pitch = random.pick(PASSING_PITCHES);
  const passing =
    twin.isStruck && random.chance(0.6)
      ? call("triggerAttack", pitch)
      : noteCall(twin, "triggerAttackRelease", pitch, SHORT_SECONDS);
  const repeats = isLatest && stall === "suspended" && random.chance(0.4) ? 3 : 1;
  return [...calls, ...Array(repeats).fill(passing)];
}

function startMoment({ random, twin }, isLatest, index) {
  const start = call("start", undefined, random.between(0, 2));
  if (index === 0) return [start];
  const choices = [[call("stop")], [call("stop"), start], [start], [call("restart")]];
  if (twin.recording) choices.push([call("seek", random.between(0, 2))]);
  return random.pick(choices);
}

/** On a clock that runs, a piece must begin later, or it would be over before the load is. */
function piece({ twin, stall }) {
  const from = stall === "suspended" ? 0 : 0.4;
  return PIECE_PITCHES.map((hz, step) =>
    noteCall(twin, "triggerAttackRelease", hz, SHORT_SECONDS, `+${(from + 0.3 * step).toFixed(1)}`),
  );
}

/** Each moment is `{ calls, isPiece? }`, and its calls are made in one go. */
export function generateStalledScore(twin, stall: Stall, seed) {
  const random = seededRandom(`${titleOf(twin)} ${stall} ${seed}`);
  const draft = { random, twin, stall, held: new Set() };
  // The first seed has a single moment, since Tone can play that on a suspended context.
  const count = seed === 0 ? 1 : random.integer(2, 3);
  const momentAt = twin.plays === "notes" ? noteMoment : startMoment;
  const moments = Array.from({ length: count }, (_, index) => ({ calls: momentAt(draft, index === count - 1, index) }));
  if (twin.plays === "notes" && random.chance(0.5))
    moments.splice(stall === "suspended" ? 0 : count, 0, { calls: piece(draft), isPiece: true });
  return { stall, moments, calls: moments.flatMap(({ calls }) => calls) };
}
