// A recording whose pitch tells where in it a player is.
import * as Tone from "tone";
import { ALL_PITCHES, SAMPLE_RATE } from "./tones.js";

const STEP_SECONDS = 0.2;
const STEPS = 60;
const AMPLITUDE = 0.5;
const CROSSFADE = 0.002;

export const staircase = {
  seconds: STEPS * STEP_SECONDS,
  pitchAt: (position) => ALL_PITCHES[Math.max(0, Math.floor(position / STEP_SECONDS)) % ALL_PITCHES.length],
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

const samples = Float32Array.from({ length: staircase.seconds * SAMPLE_RATE }, (_, i) => {
  const position = i / SAMPLE_RATE;
  return AMPLITUDE * Math.sin(2 * Math.PI * staircase.pitchAt(position) * position);
});

export const staircaseBuffer = () => Tone.ToneAudioBuffer.fromArray(samples);
