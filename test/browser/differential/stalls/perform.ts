// Plays a score on a live context, during a stall, and records what is heard afterwards.
import { encodeModel, encodeWav } from "tone-spectral";
import { delayLoading, sleep } from "../../live.js";
import { between, withContext } from "../../render.js";
import { makeCall, makeCallOnTone } from "../perform.js";
import { Reference } from "../reference.js";
import { createNode } from "../twins.js";
import { PAUSE_SECONDS } from "./scores.js";

/** Longer than any release in these scores. */
const SETTLING_SECONDS = 0.05;
const HELD_SECONDS = 0.1;

export const ourPlayer = (twin) => ({
  create: (url) => createNode(twin, url),
  file: () => encodeModel(twin.file.model),
  make: makeCall,
  loaded: (node) => node.ready,
});

export const tonesPlayer = (twin) => ({
  create: twin.createTone,
  file() {
    const buffer = twin.file.buffer?.();
    return buffer ? encodeWav([buffer.getChannelData(0)], { sampleRate: buffer.sampleRate }) : "";
  },
  make: (objects, call) => makeCallOnTone(twin, objects, call, undefined),
  async loaded(node) {
    while (node.loaded === false) await sleep(0.01);
  },
});

/** Runs `body` with `delayFile(bytes, gate)`, which gives an address that answers once `gate` resolves. */
export async function withDelayedFiles(body) {
  const gates = new Map();
  const original = globalThis.fetch;
  globalThis.fetch = async (url, options) => {
    await gates.get(url);
    return original(url, options);
  };
  try {
    return await body((bytes, gate) => {
      const url = URL.createObjectURL(new Blob([bytes]));
      gates.set(url, gate);
      return url;
    });
  } finally {
    globalThis.fetch = original;
    for (const url of gates.keys()) URL.revokeObjectURL(url);
  }
}

/** Makes a node that cannot sound until `lift` is called. */
async function stalledNode(stall, player, context, delayFile) {
  const { promise: gate, resolve: open } = Promise.withResolvers();
  if (stall === "worklet") delayLoading(context, gate);
  const url = stall === "file" ? delayFile(player.file(), gate) : undefined;
  let node;
  // Another take shares the page, so Tone's context is only borrowed for the constructor.
  await navigator.locks.request("context", () => withContext(context, () => void (node = player.create(url))));
  if (stall === "suspended") {
    await player.loaded(node);
    await context.rawContext.suspend();
  }
  async function lift() {
    open();
    await player.loaded(node);
    // The processor answers once it has all the calls, however busy the machine is.
    await node.status?.();
    await context.resume();
  }
  return { node, lift };
}

/** Gives a function that tells the longest time between two ticks of Tone's clock so far. */
function watchTicks(context) {
  let [last, longest] = [context.currentTime, 0];
  context.on("tick", () => {
    longest = Math.max(longest, context.currentTime - last);
    last = context.currentTime;
  });
  return () => longest;
}

/**
 * Gives the samples from the end of the stall (`after`), those once every short note is over (`held`), the `state` then,
 * and any `error`. The reference takes each call at the same time as the node, since a live clock cannot be foretold.
 */
export async function playStalled(twin, score, player, { context, tape, recordUntil }, delayFile) {
  const { node, lift } = await stalledNode(score.stall, player, context, delayFile);
  node.connect(tape);
  const longestTick = watchTicks(context);
  const reference = new Reference(twin, context);
  // A recording must not run out while a busy machine loads it.
  if (twin.recording) {
    node.loop = true;
    reference.apply({ playback: { loop: true } });
  }
  let error;
  for (const [index, moment] of score.moments.entries()) {
    if (index > 0 && score.stall === "suspended") await sleep(PAUSE_SECONDS);
    else if (index > 0) await recordUntil(context.now() + PAUSE_SECONDS);
    reference.moment = moment;
    for (const call of moment.calls) {
      makeCall({ node: reference }, call, undefined);
      try {
        player.make({ node }, call);
      } catch (thrown) {
        error ??= thrown;
      }
    }
  }
  if (score.stall !== "suspended") await recordUntil(context.now() + SETTLING_SECONDS);
  const liftedAt = context.currentTime;
  await lift();
  const readyAt = score.stall === "suspended" ? liftedAt : context.currentTime;

  const expected = reference.result();
  const shortEnds = expected.sounds.map(({ end }) => end).filter((end) => end < readyAt + 10);
  await recordUntil(Math.max(readyAt + SETTLING_SECONDS, ...shortEnds));
  // PolySynth releases its notes from a tick, which may be late.
  await new Promise((resolve) => context.once("tick", resolve));
  const heldFrom = context.now() + SETTLING_SECONDS;
  const samples = await recordUntil(heldFrom + HELD_SECONDS);
  const { sampleRate } = context;
  return {
    after: between(samples, liftedAt, heldFrom + HELD_SECONDS, sampleRate),
    held: between(samples, heldFrom, heldFrom + HELD_SECONDS, sampleRate),
    state: node.state,
    error,
    sampleRate,
    expected: { ...expected, liftedAt, readyAt, heldFrom, longestTick: longestTick() },
  };
}
