// The reasons for which Tone may differ from the reference: it hangs, throws or errs, or lacks the call.
import { MARGIN } from "./sound-departures.js";
import { INSTANT } from "./sound-list.js";
import { BLOCK_SECONDS } from "./tones.js";

export interface Fault {
  name: string;
  /** Tone's classes that have it. Without these, all. */
  of?: string[];
  /** Whether it needs `sync()`. */
  whenSynced?: boolean;
  /** Without these, it spoils every aspect. */
  spoils?: string[];
  /** Told from the score and the reference's result, never from what Tone played. */
  applies(score, expected, twin): boolean;
}

/** A seek takes effect on the next tick. */
const LONGEST_TICK = 0.005;
const MONOPHONIC = ["Synth", "NoiseSynth"];
const SOURCES = ["Noise", "Player"];

const callsTo = (score, ...paths) => score.calls.filter(({ path }) => paths.includes(path));
const uses = (score, ...paths) => callsTo(score, ...paths).length > 0;
const hasDurations = (score) => callsTo(score, "node.start", "node.restart").some(({ args }) => args[2] !== undefined);
const changesTempo = (score) => score.calls.some(({ path, seconds }) => path.startsWith("transport.bpm") && seconds);
const changesTail = (score) => score.mode !== "synced" && score.calls.some(({ setting }) => setting?.effect.tail);
const somePair = (list, test) => list.some((first, i) => list.slice(i + 1).some((second) => test(first, second)));
const isHalted = ({ end, due, run, takenOver }) => end === run.to && end < due && end < takenOver;

export const TONE_FAULTS: Fault[] = [
  { name: "there is no cancel", applies: (score) => uses(score, "node.cancel") },
  {
    name: "there are no strikes",
    applies: (score, _, twin) =>
      twin.isStruck && (uses(score, "node.triggerAttack") || score.calls.some(({ setting }) => setting?.effect.isSoft)),
  },
  {
    name: "a note of no length throws",
    of: ["PolySynth"],
    applies: (score) => callsTo(score, "node.triggerAttackRelease").some(({ args }) => parseFloat(args[1]) === 0),
  },
  {
    name: "a note's end releases the oldest note on its pitch",
    of: ["PolySynth"],
    applies: (_, { sounds }) =>
      somePair(
        sounds,
        (a, b) =>
          a.pitch === b.pitch && (b.due < a.end - INSTANT || (a.end < a.due && b.begin < a.due && a.due < b.end)),
      ),
  },
  {
    name: "a note's end releases every note on its pitch, and a release only those given since the last",
    of: ["Sampler"],
    applies: (_, { sounds, calls }) =>
      somePair(sounds, (a, b) => a.pitch === b.pitch && b.begin < a.end + INSTANT && a.due !== b.due) ||
      somePair(calls, (a, b) => a.pitch === b.pitch && b.time < (a.due < Infinity ? a.due : a.time) + INSTANT),
  },
  {
    name: "a note takes its settings when it sounds, not when it is given",
    of: ["PolySynth"],
    applies: changesTail,
  },
  {
    name: "of two events a microsecond apart, one is lost or played twice",
    of: ["PolySynth"],
    applies: (_, { calls }) =>
      somePair(
        calls.flatMap(({ time, due }) => [time, due]),
        (a, b) => Math.abs(Math.abs(a - b) - INSTANT) < INSTANT / 2,
      ),
  },
  {
    name: "two onsets in one block throw",
    of: [...MONOPHONIC, ...SOURCES],
    applies: (_, { sounds }) => somePair(sounds, (a, b) => b.begin - a.begin < BLOCK_SECONDS),
  },
  {
    name: "calls out of order throw, or undo each other",
    of: [...MONOPHONIC, ...SOURCES],
    applies: (_, { calls }) => somePair(calls, (a, b) => b.time < a.time - INSTANT),
  },
  {
    name: "a note's end cuts off the note that took over",
    of: MONOPHONIC,
    whenSynced: true,
    applies: (_, { sounds }) => sounds.some(({ due, takenOver }) => due < Infinity && due > takenOver - INSTANT),
  },
  {
    name: "the end of a note that a jump skipped cuts off another",
    of: [...MONOPHONIC, "PolySynth"],
    whenSynced: true,
    applies: (_, { sounds, passes }) =>
      passes.some(
        ({ isEnd, time }) =>
          isEnd &&
          !sounds.some(({ due }) => due === time) &&
          sounds.some(({ begin, end }) => begin < time + INSTANT && time < end),
      ),
  },
  {
    name: "what is delivered or swung past a halt hangs",
    whenSynced: true,
    applies: (_, { passes, runs }, twin) =>
      passes.some(
        ({ event, isEnd, time, unswungTime }) =>
          (twin.plays === "starts" || (event.kind === "attack" && !isEnd)) &&
          runs.some(({ to, halt }) =>
            halt === "loopEnd"
              ? unswungTime < to - INSTANT && time > to - INSTANT
              : unswungTime < to + INSTANT && time > to - BLOCK_SECONDS - LONGEST_TICK,
          ),
      ),
  },
  {
    name: "a stop is not announced when a start follows at the same time",
    whenSynced: true,
    applies: (_, { runs }) => runs.some(({ halt }) => halt === "unannounced stop"),
  },
  {
    name: "a halt ends no note",
    of: ["NoiseSynth"],
    whenSynced: true,
    applies: (_, { sounds }) => sounds.some(isHalted),
  },
  {
    name: "transport.cancel() leaves a note hanging, and a cleared start to be picked up",
    whenSynced: true,
    applies: (score) => uses(score, "transport.cancel"),
  },
  { name: "a duration is ignored", of: ["Noise"], applies: hasDurations },
  {
    name: "restart and seek take a position for a time of the context",
    of: SOURCES,
    whenSynced: true,
    applies: (score) => uses(score, "node.restart", "node.seek"),
  },
  {
    name: "a start while playing adds a second sound",
    of: SOURCES,
    whenSynced: true,
    applies: (_, { sounds }) => sounds.some(({ isRestarted }) => isRestarted),
  },
  {
    name: "a source keeps its plan in seconds, at the old tempo",
    of: SOURCES,
    whenSynced: true,
    applies: changesTempo,
  },
  {
    name: "state ignores swing",
    of: SOURCES,
    whenSynced: true,
    spoils: ["state"],
    applies: (score) => uses(score, "transport.swing"),
  },
  {
    name: "what lies on the tick that the Transport resumes from is missed, or played twice",
    whenSynced: true,
    applies: (_, { sounds }) =>
      sounds.some(({ tick, run, isPickedUp }) => Math.abs(tick - run.tick) < 1 && (tick > 0 || isPickedUp)),
  },
  {
    name: "calls out of order throw, and a stop drops no later start",
    of: SOURCES,
    whenSynced: true,
    applies: (score) =>
      somePair(callsTo(score, "node.start", "node.stop"), (a, b) => parseInt(b.args[0]) < parseInt(a.args[0])),
  },
  {
    name: "the end of the recording goes unnoticed within a duration, or when synced",
    of: ["Player"],
    spoils: ["state", "onstop"],
    applies: (_, { sounds, playback }) =>
      sounds.some((sound) => sound.end - sound.begin > playback.secondsLeft(sound) - INSTANT),
  },
  {
    name: "what lies on the end of the loop may be rounded into it",
    whenSynced: true,
    applies: (score) =>
      callsTo(score, "transport.setLoopPoints").some(({ args: [, loopEnd] }) =>
        score.calls.some(({ path, args }) => /Attack|start/.test(path) && args.includes(loopEnd)),
      ),
  },
  {
    name: "a fadeOut or a release that is set after the start is ignored",
    of: ["Player", "Sampler"],
    applies: changesTail,
  },
  {
    name: "a fade-out goes on beside the next start",
    of: ["Noise"],
    spoils: ["sound"],
    applies: (score, { sounds }) =>
      changesTail(score) && sounds.some(({ end, tail, takenOver }) => tail > MARGIN && takenOver < end + tail),
  },
  {
    name: "a stop moves the ends of earlier starts",
    of: ["Player"],
    applies: (_, { calls, sounds }) =>
      somePair(sounds, (a, b) => b.end < a.end + a.tail) ||
      calls.some(
        ({ kind, time, now }) =>
          kind === "stop" &&
          sounds.some(({ heldUntil, tail }) => heldUntil < time && heldUntil + tail > now - BLOCK_SECONDS),
      ),
  },
  {
    name: "a note that is released before it is due hangs",
    of: ["PolySynth"],
    applies: (_, { sounds }) => sounds.some(({ isReleasedEarly }) => isReleasedEarly),
  },
  {
    name: "releaseAll takes the notes that there are at the call, not those that are held at its time",
    of: ["PolySynth", "Sampler"],
    applies: (_, { calls, sounds }) =>
      calls.some(({ isOfAll, time, now }) => isOfAll && time > now && sounds.some(({ end }) => end > now)),
  },
  {
    name: "releaseAll passes over a note that has a duration, or a release to come",
    of: ["Sampler"],
    applies: (_, { sounds }) => sounds.some(({ due, releases }) => due < Infinity && releases[0]?.isOfAll),
  },
  {
    name: "a seek calls onstop",
    of: ["Player"],
    spoils: ["onstop"],
    applies: (_, { sounds }) => sounds.some(({ endsInSeek }) => endsInSeek),
  },
];

/** The faults that a score can bring out. */
export function faultsOf(twin, score, expected, faults = TONE_FAULTS) {
  return faults.filter(
    ({ of, whenSynced, applies }) =>
      (of?.includes(twin.tone) ?? true) && (!whenSynced || score.mode === "synced") && applies(score, expected, twin),
  );
}
