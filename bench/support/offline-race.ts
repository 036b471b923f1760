// For pages that `inBrowser` runs.
import * as Tone from "tone";
import { readyForTone } from "../../test/support/native-context.js";

const RATE = 44100;

/** A suite may give the page a clock of processor time, which other work on the machine does not move. */
const millis = () => globalThis.processorMillis?.() ?? performance.now();

async function microsPerBlock(build, seconds) {
  const raw = readyForTone(new OfflineAudioContext(2, Math.round(seconds * RATE), RATE));
  let elapsed = NaN;
  // Wrapped before the nodes wrap it, so that only rendering is timed: not loading, and not Tone's clock.
  const startRendering = raw.startRendering.bind(raw);
  raw.startRendering = async () => {
    const start = await millis();
    const buffer = await startRendering();
    elapsed = (await millis()) - start;
    return buffer;
  };
  const original = Tone.getContext();
  const context = new Tone.OfflineContext(raw);
  Tone.setContext(context);
  try {
    await build(context, seconds);
    const samples = (await context.render(false)).getChannelData(0);
    return {
      micros: (1000 * elapsed) / (samples.length / 128),
      sounds: samples.some((sample) => Math.abs(sample) > 1e-6),
    };
  } finally {
    Tone.setContext(original);
  }
}

/**
 * Microseconds per 128-frame block for each graph, rendered offline on a native context: the best of several turns, taken
 * in rotation. An entry is `{ build(context, seconds), seconds, silent }`; unless it is `silent`, it must make a sound.
 */
export async function offlineRace(graphs, turns = 3) {
  const best = {};
  for (let turn = 0; turn < turns; turn++) {
    for (const [name, { build, seconds = 30, silent = false }] of Object.entries(graphs)) {
      const { micros, sounds } = await microsPerBlock(build, seconds);
      if (sounds === silent) throw new Error(`${name} was ${sounds ? "not " : ""}silent`);
      best[name] = Math.min(best[name] ?? Infinity, micros);
    }
  }
  return best;
}
