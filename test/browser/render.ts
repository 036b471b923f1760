import { OfflineAudioContext as StandardizedContext } from "standardized-audio-context";
import * as Tone from "tone";
import { readyForTone } from "../support/native-context.js";

/** Set by run.js. */
declare const CONTEXT_KIND: "tone" | "native" | "standardized";

export const RATE = 44100;

/** A context of the kind under test: Tone's own, a native one, or one made directly with standardized-audio-context. */
export function offlineContext(seconds, sampleRate = RATE, kind = CONTEXT_KIND) {
  if (kind === "tone") return new Tone.OfflineContext(2, seconds, sampleRate);
  const length = Math.round(seconds * sampleRate);
  const raw =
    kind === "native"
      ? readyForTone(new OfflineAudioContext(2, length, sampleRate))
      : new StandardizedContext(2, length, sampleRate);
  return new Tone.OfflineContext(raw);
}

/** Runs `body` with `context` as Tone's own. */
export async function withContext(context, body) {
  const original = Tone.getContext();
  Tone.setContext(context);
  try {
    return await body(context);
  } finally {
    Tone.setContext(original);
  }
}

const channels = (buffer) => ({ left: buffer.getChannelData(0), right: buffer.getChannelData(1) });

export async function renderOn(context, build) {
  await withContext(context, build);
  return channels(await context.render());
}

/** Renders offline: through `Tone.Offline`, unless another kind of context is under test. */
export async function render(seconds, build, sampleRate = RATE) {
  if (CONTEXT_KIND !== "tone") return renderOn(offlineContext(seconds, sampleRate), build);
  return channels(await Tone.Offline(async (context) => void (await build(context)), seconds, 2, sampleRate));
}

/** The samples between two times. */
export const between = (samples, from, to, sampleRate = RATE) =>
  samples.subarray(Math.round(from * sampleRate), Math.round(to * sampleRate));

/** Runs `body` before anything is rendered, for tests of the main thread alone. The render afterwards frees its nodes. */
export async function unrendered(body) {
  const context = offlineContext(0.001);
  try {
    return await withContext(context, body);
  } finally {
    await context.render();
  }
}
