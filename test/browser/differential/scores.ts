// Makes up a score for a twin, from a seed.
import { planPlayback } from "./playback-calls.js";
import { seededRandom } from "./random.js";
import { NOTE_PITCHES } from "./tones.js";
import { type Setting, hasMethod, titleOf } from "./twins.js";

export const SCORE_SECONDS = 3.2;
/** Stands for the argument of a Transport callback. */
export const CALLBACK_TIME = Symbol("time");

export interface Call {
  /** It is made from a timer at `seconds`, or from a Transport callback at `tick`. With neither, up front. */
  seconds?: number;
  tick?: number;
  /** Such as "node.start" or "transport.bpm.value". */
  path: string;
  /** Without these, `value` is assigned. */
  args?: unknown[];
  value?: unknown;
  setting?: Setting;
}

/** In turn by seed, so that even a few scores have each. */
const MODES = ["synced", "callbacks", "up front", "synced", "callbacks", "synced", "by hand"];

/** The chance that a score has each: a tidy one, which Tone can often play rightly, and a messy one. */
const FEATURES = {
  overlaps: [0.15, 0.6],
  abutting: [0.15, 0.6],
  zeroLengths: [0, 0.35],
  offGrid: [0.3, 0.3],
  durations: [0.1, 0.6],
  bareNotes: [0.25, 0.5],
  disorder: [0, 0.5],
  restarts: [0.1, 0.5],
  settings: [0.3, 0.7],
  swing: [0.15, 0.45],
  tempoChanges: [0.15, 0.5],
  loop: [0.3, 0.5],
  halts: [0.6, 0.85],
  nodeCancel: [0, 0.35],
  transportCancel: [0, 0.35],
};
/** The same, for what only some nodes have. These are drawn apart, so that they leave the other nodes' scores alone. */
const OWN_FEATURES = {
  sharedPitches: [0, 0.6],
  releaseAll: [0.4, 0.5],
  earlyReleases: [0.3, 0.7],
  seeks: [0.4, 0.5],
  rate: [0.4, 0.5],
  rateChanges: [0.25, 0.4],
  looping: [0.4, 0.5],
  loopChanges: [0, 0.3],
};
const TIDINESS = [false, true, false, true, false];

const SIXTEENTH = 48;
const BEAT = 4 * SIXTEENTH;
const PHRASE_TICKS = 6 * BEAT;
/** Off the grid of the clock's windows. */
const FIRST_SECOND = 0.0513;

const rounded = (seconds) => Number(seconds.toFixed(6));

/** Where each note or start lies, in ticks. */
function rhythm({ random, has }) {
  const spans = [];
  for (let tick = random.pick([0, 0, SIXTEENTH, BEAT]); tick < PHRASE_TICKS;) {
    const step = SIXTEENTH * random.pick([1, 1, 2, 2, 3, 4, 8]) + (has.offGrid ? random.integer(-9, 9) : 0);
    const lengths = [Math.round(step / 2), step - 16];
    if (has.abutting) lengths.push(step, step);
    if (has.overlaps) lengths.push(step + 1, step + SIXTEENTH, 3 * step);
    if (has.zeroLengths) lengths.push(0);
    spans.push({ tick, length: random.pick(lengths) });
    const isSimultaneous = has.overlaps && random.chance(0.1);
    if (!isSimultaneous) tick += step;
  }
  return spans;
}

/** A pitch or a chord. Tone's polyphonic nodes confuse notes that overlap on one pitch, so most scores avoid those. */
function choosePitches({ random, has, twin, heldUntil }, { tick, length }) {
  const first = random.pick(NOTE_PITCHES);
  const choices = [first, ...NOTE_PITCHES.filter((hz) => hz !== first)];
  const free = choices.filter((hz) => !(heldUntil.get(hz) >= tick));
  const usable = twin.isPolyphonic && !has.sharedPitches && free.length > 0 ? free : choices;
  const pitches = usable.slice(0, twin.isPolyphonic && random.chance(0.3) ? 2 : 1);
  for (const hz of pitches) heldUntil.set(hz, tick + length);
  return pitches.length > 1 ? pitches : pitches[0];
}

/** The calls for one note, each with its tick and a function from its time to its arguments. */
function noteCalls(draft, { tick, length }) {
  const { random, ownRandom, has, twin, mode, durationOf } = draft;
  const chord = choosePitches(draft, { tick, length });
  const notes = twin.amplitude ? [chord] : [];
  // Two levels tell which of two notes on one pitch has ended. A softer strike is also duller, so strikes have one.
  const velocity = twin.isStruck ? 1 : random.pick([1, 0.4]);
  const isBare = has.bareNotes && random.chance(0.5);
  // A key that is quantised to a later time, and may be let go before then.
  const delay = mode === "by hand" && has.earlyReleases && ownRandom.chance(0.4) ? ownRandom.between(0.05, 0.2) : 0;
  // Tone.Sampler's releaseAll reaches only notes without a duration.
  if (!isBare && !delay && !(has.releaseAll && ownRandom.chance(0.7))) {
    return [{ tick, method: "triggerAttackRelease", args: (time) => [...notes, durationOf(length), time, velocity] }];
  }
  const released = twin.isPolyphonic && !twin.isStruck ? notes : [];
  return [
    { tick, delay, method: "triggerAttack", args: (time) => [...notes, time, velocity] },
    { tick: tick + length, method: "triggerRelease", args: (time) => [...released, time] },
  ];
}

function startCalls({ random, ownRandom, has, twin, durationOf }, { tick, length }) {
  // After a change of tempo there is no one right place to pick up a recording, and so none at which it runs out.
  const runsOut = twin.recording && has.durations && !has.tempoChanges && random.chance(0.3);
  const offset = runsOut ? rounded(twin.recording.seconds - random.between(0.05, 0.3)) : random.between(0, 2);
  const method = has.restarts && random.chance(0.35) ? "restart" : "start";
  if (has.durations && random.chance(0.5)) {
    return [{ tick, method, args: (time) => [time, offset, durationOf(length)] }];
  }
  const hasOffset = twin.recording && !(has.looping && ownRandom.chance(0.3));
  const calls = [{ tick, method, args: (time) => (hasOffset ? [time, offset] : [time]) }];
  if (has.seeks && ownRandom.chance(0.5)) {
    // One that comes after the stop must do nothing.
    const [share, target] = [ownRandom.pick([0.3, 0.5, 0.7, 1.1]), ownRandom.between(0, 2)];
    calls.push({ tick: tick + Math.round(share * length), method: "seek", args: (time) => [target, time] });
  }
  if (has.restarts && random.chance(0.5)) return calls;
  return [...calls, { tick: tick + length, method: "stop", args: (time) => [time] }];
}

function settingCall({ random }, setting) {
  const [[name, value]] = Object.entries(setting.options);
  if (setting.isSignal && random.chance(0.5)) return { path: `node.${name}.value`, value, setting };
  return { path: "node.set", args: [setting.options], setting };
}

function phrase(draft) {
  const { random, ownRandom, has, twin, mode, secondsOf, settings } = draft;
  const heldUntil = new Map();
  const groups = rhythm(draft).map((span) =>
    (twin.plays === "notes" ? noteCalls : startCalls)({ ...draft, heldUntil }, span),
  );
  const isGivenAhead = mode === "up front" || mode === "synced";
  const events = groups.flat();
  if (has.releaseAll && mode !== "synced") {
    for (const { tick } of [ownRandom.pick(events), ownRandom.pick(events)])
      events.push({ tick: tick + ownRandom.pick([0, 7, 19]), method: "releaseAll", args: (time) => [time] });
  }
  // Tone refuses a synced source's calls out of order, and so gives them no meaning to follow.
  const isOrdered = !isGivenAhead || (mode === "synced" && twin.plays === "starts");
  if (isOrdered || !has.disorder) events.sort((a, b) => a.tick - b.tick);
  else for (let moves = 0; moves < 3; moves++) events.push(...events.splice(random.integer(0, events.length - 1), 1));
  if (has.disorder && isGivenAhead && twin.plays === "starts") {
    events.push({ tick: random.integer(3 * BEAT, PHRASE_TICKS), method: "stop", args: (time) => [time] });
  }
  return events.flatMap(({ tick, delay, method, args }) => {
    const seconds = rounded(FIRST_SECOND + secondsOf(tick));
    const [when, time] = {
      synced: [{}, `${tick}i`],
      callbacks: [{ tick }, CALLBACK_TIME],
      "up front": [{}, seconds],
      "by hand": [{ seconds }, delay ? rounded(seconds + delay) : undefined],
    }[mode];
    const calls = [{ ...when, path: `node.${method}`, args: args(time) }];
    // A signal has one value at a time, so it cannot differ between calls that are all made up front.
    const usable = settings.filter(({ isSignal }) => !(isSignal && isGivenAhead));
    if (mode !== "synced" && usable.length > 0 && random.chance(0.3)) {
      calls.unshift({ ...when, ...settingCall(draft, random.pick(usable)) });
    }
    return calls;
  });
}

function transportSetup({ random, has }) {
  const calls = [];
  if (has.swing) {
    calls.push({ path: "transport.swing", value: random.between(0.2, 0.8) });
    calls.push({ path: "transport.swingSubdivision", value: random.pick(["8n", "16n"]) });
  }
  if (has.loop) {
    const from = SIXTEENTH * random.pick([0, 0, 2, 4, 5]);
    const to = from + SIXTEENTH * random.pick([4, 7, 8, 12]);
    calls.push({ path: "transport.setLoopPoints", args: [`${from}i`, `${to}i`] });
    calls.push({ path: "transport.loop", value: true });
  }
  for (const from of has.tempoChanges ? [0.2, 1.4] : []) {
    const [bpm, seconds] = [random.integer(70, 240), random.between(from, from + 0.5)];
    calls.push(
      random.pick([
        { seconds, path: "transport.bpm.value", value: bpm },
        { seconds, path: "transport.bpm.rampTo", args: [bpm, random.between(0.1, 0.6)] },
      ]),
    );
  }
  return calls;
}

/** Someone at the Transport's buttons. */
function transportMoves(draft) {
  const { random, has, mode } = draft;
  const somewhere = () => random.pick([SIXTEENTH * random.integer(0, 16), random.integer(0, 4 * BEAT)]);
  const calls = [{ path: "transport.start", args: random.chance(0.8) ? [0] : [FIRST_SECOND, `${somewhere()}i`] }];
  let seconds = random.between(0.2, 1);
  for (; has.halts && seconds < 2.4; seconds = rounded(seconds + random.between(0.15, 1))) {
    const move = random.pick(["stop", "pause", "seek"]);
    if (move === "seek") {
      calls.push({ seconds, path: "transport.ticks", value: somewhere() });
      continue;
    }
    // A time within one of the clock's windows is announced before that window's earlier ticks.
    const args = random.chance(0.3) ? [] : [`+${random.between(0.001, 0.02)}`];
    calls.push({ seconds, path: `transport.${move}`, args });
    if (random.chance(0.2)) {
      calls.push({ seconds, path: "transport.start", args });
      continue;
    }
    if (move === "stop" && mode === "synced" && has.transportCancel && random.chance(0.5)) {
      const next = [{ path: "transport.cancel", args: [] }, ...phrase(draft)];
      calls.push(...next.map((call) => ({ ...call, seconds: rounded(seconds + 0.04) })));
    }
    seconds = rounded(seconds + random.between(0.06, 0.3));
    const from = random.chance(0.3) ? [undefined, `${somewhere()}i`] : [];
    calls.push({ seconds, path: "transport.start", args: from });
  }
  if (has.transportCancel) {
    const args = random.chance(0.6) ? [] : [`${somewhere()}i`];
    calls.push({ seconds: random.between(0.2, 2), path: "transport.cancel", args });
  }
  return [...calls, { seconds: random.between(2.8, 2.9), path: "transport.stop", args: ["+0.003"] }];
}

function nodeCancel({ random, mode }) {
  const seconds = random.between(0.2, 2);
  const from = mode === "synced" ? `${random.integer(0, PHRASE_TICKS)}i` : rounded(seconds + random.between(0.01, 0.6));
  return { seconds, path: "node.cancel", args: mode !== "synced" && random.chance(0.5) ? [] : [from] };
}

/** On a synced node, `releaseAll` still takes a time of the context. */
function syncedReleaseAll({ ownRandom }) {
  const seconds = ownRandom.between(0.1, 2.5);
  const args = ownRandom.chance(0.5) ? [] : [rounded(seconds + ownRandom.between(0.01, 0.1))];
  return { seconds, path: "node.releaseAll", args };
}

export function generateScore(twin, seed) {
  const random = seededRandom(`${titleOf(twin)} ${seed}`);
  const mode = MODES[seed % MODES.length];
  const usesTransport = mode === "synced" || mode === "callbacks";
  const isTidy = TIDINESS[seed % TIDINESS.length];
  const ownRandom = seededRandom(`${seed} of ${titleOf(twin)}`);
  const draw = (features, { chance }) =>
    Object.entries(features).map(([name, [tidy, messy]]) => [name, chance(isTidy ? tidy : messy)]);
  const has = Object.fromEntries([...draw(FEATURES, random), ...draw(OWN_FEATURES, ownRandom)]);
  has.releaseAll &&= hasMethod(twin, "releaseAll");
  for (const name of ["seeks", "rate", "rateChanges", "looping", "loopChanges"]) has[name] &&= Boolean(twin.recording);
  const playback = planPlayback(ownRandom, has);
  const bpm = random.pick([120, 121, 97, random.integer(90, 180)]);
  const secondsOf = (ticks) => (ticks / BEAT) * (60 / bpm);
  const durationOf = (ticks) =>
    usesTransport ? `${Math.round(playback.rate * ticks)}i` : rounded(playback.rate * secondsOf(ticks));
  // A player's fade comes before the end of a duration but after a stop, and the reference knows only the latter.
  const settings = has.settings && !(twin.recording && has.durations) ? twin.settings : [];
  const draft = { random, ownRandom, has, twin, mode, secondsOf, durationOf, settings };

  const calls: Call[] = playback.calls;
  if (usesTransport) calls.push({ path: "transport.bpm.value", value: bpm }, ...transportSetup(draft));
  if (mode === "synced" && settings.length > 0) calls.push(settingCall(draft, random.pick(settings)));
  if (mode === "synced") calls.push({ path: "node.sync", args: [] });
  calls.push(...phrase(draft));
  if (usesTransport) calls.push(...transportMoves(draft));
  if (has.nodeCancel && mode !== "by hand") calls.push(nodeCancel(draft));
  if (has.releaseAll && mode === "synced") calls.push(syncedReleaseAll(draft), syncedReleaseAll(draft));
  return { mode, calls, usesPart: mode === "callbacks" && random.chance(0.5) };
}
