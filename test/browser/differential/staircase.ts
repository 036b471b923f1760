// A recording whose pitch tells where in it a player is.
import { SAMPLE_RATE } from "./tones.js";

/** Tone doubles these at twice the rate, and Firefox's resampler weakens what then lies above 4 kHz. */
const PITCHES = [500, 750, 1000, 1250, 1500, 1750];
const STEP_SECONDS = 0.2;
const STEPS = 60;
const AMPLITUDE = 0.5;
const CROSSFADE = 0.002;

export const staircase = {
  seconds: STEPS * STEP_SECONDS,
  pitches: PITCHES,
  pitchAt: (position) => PITCHES[Math.max(0, Math.floor(position / STEP_SECONDS)) % PITCHES.length],
};

export const staircaseModel = {
  duration: staircase.seconds,
  tracks: Array.from({ length: STEPS }, (_, step) => {
    const [from, to] = [step * STEP_SECONDS, (step + 1) * STEP_SECONDS];
    return {
      times: [from, from + CROSSFADE, to - CROSSFADE, to],
      frequencies: Array(4).fill(staircase.pitchAt((from + to) / 2)),
      amplitudes: [0, AMPLITUDE, AMPLITUDE, 0],
    };
  }),
};

/** Browsers interpolate between a buffer's samples, which at the context's own rate would weaken the top steps. */
const BUFFER_RATE = 3 * SAMPLE_RATE;
let buffer;

export function staircaseBuffer() {
  if (buffer) return buffer;
  buffer = new AudioBuffer({ length: staircase.seconds * BUFFER_RATE, sampleRate: BUFFER_RATE });
  const sampleAt = (position) => AMPLITUDE * Math.sin(2 * Math.PI * staircase.pitchAt(position) * position);
  buffer.copyToChannel(
    Float32Array.from({ length: buffer.length }, (_, i) => sampleAt(i / BUFFER_RATE)),
    0,
  );
  return buffer;
}
