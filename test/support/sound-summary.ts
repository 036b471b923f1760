// The few figures by which a sound is held to what an earlier release made. It runs in Node and in browsers.
import { meanSquare, powerDb } from "./meters.js";

const STEP_SECONDS = 0.02;
/** A sound has begun, and has not yet ended, while it is within this many dB of its loudest. */
const RANGE_DB = 40;

export const rounded = (value, places = 2) => Number(value.toFixed(places));

/** `brightnessHz` is the frequency of a sine whose slope is as steep for its level. Silence gives null. */
export function summarise(channels, sampleRate) {
  const step = Math.round(STEP_SECONDS * sampleRate);
  const powers = Array.from({ length: Math.floor(channels[0].length / step) }, (_, i) =>
    channels.reduce((sum, samples) => sum + meanSquare(samples, i * step, (i + 1) * step) / channels.length, 0),
  );
  const loudest = Math.max(...powers);
  if (Number.isNaN(loudest)) throw new Error("The sound holds NaN.");
  if (loudest < 1e-12) return null;
  const isSounding = (power) => powerDb(power / loudest) > -RANGE_DB;
  let [energy, slope] = [0, 0];
  for (const samples of channels) {
    for (let i = 1; i < samples.length; i++) {
      energy += samples[i] ** 2;
      slope += (samples[i] - samples[i - 1]) ** 2;
    }
  }
  return {
    start: rounded(STEP_SECONDS * powers.findIndex(isSounding)),
    end: rounded(STEP_SECONDS * (powers.findLastIndex(isSounding) + 1)),
    levelDb: rounded(powerDb(energy / channels.length / channels[0].length), 1),
    brightnessHz: Math.round((sampleRate / Math.PI) * Math.asin(Math.sqrt(slope / energy) / 2)),
  };
}

/** `start` and `end` are in seconds. */
const USUAL = { start: 0.05, end: 0.25, levelDb: 2, octaves: 0.5 };

/** How a summary differs from an earlier one by more than is allowed, in words. */
export function soundChanges(now, then, allowed = {}) {
  if (!now || !then) return now === then ? [] : [now ? "it is no longer silent" : "it is now silent"];
  const limits = { ...USUAL, ...allowed };
  const changes = {
    start: now.start - then.start,
    end: now.end - then.end,
    levelDb: now.levelDb - then.levelDb,
    octaves: Math.log2(now.brightnessHz / then.brightnessHz),
  };
  return Object.entries(changes)
    .filter(([name, change]) => Math.abs(change) > limits[name])
    .map(([name, change]) => `${name} has moved by ${rounded(change)}, and may by ${limits[name]}`);
}
