import * as Tone from "tone";

export const RATE = 44100;

/** Renders through `Tone.Offline`. */
export async function render(seconds, build, sampleRate = RATE) {
  const buffer = await Tone.Offline(async (context) => void (await build(context)), seconds, 2, sampleRate);
  return { left: buffer.getChannelData(0), right: buffer.getChannelData(1) };
}

/** The samples between two times. */
export const between = (samples, from, to, sampleRate = RATE) =>
  samples.subarray(Math.round(from * sampleRate), Math.round(to * sampleRate));

/** Runs `body` with an offline context that is never rendered, for tests of the main thread alone. */
export async function unrendered(body) {
  const original = Tone.getContext();
  const context = new Tone.OfflineContext(2, 0.1, RATE);
  Tone.setContext(context);
  try {
    return await body(context);
  } finally {
    Tone.setContext(original);
  }
}
