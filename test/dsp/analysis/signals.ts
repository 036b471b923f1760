// Sounds whose parts are known exactly.
import { Random } from "../../../src/math/random.js";

export const RATE = 44100;

export const sound = (seconds, at, sampleRate = RATE) =>
  Float32Array.from({ length: Math.round(seconds * sampleRate) }, (_, i) => at(i / sampleRate));

export const cycle = (turns) => Math.sin(2 * Math.PI * turns);

export function withNoise(samples, rms, seed = 1) {
  const random = new Random(seed);
  return samples.map((sample) => sample + rms * random.gaussian());
}

export function harmonics(turns, count, amplitudeOf = (number) => 0.2 / number) {
  let sum = 0;
  for (let number = 1; number <= count; number++) sum += amplitudeOf(number) * cycle(number * turns);
  return sum;
}

/** Modes are [Hz, amplitude, seconds to fall 60 dB, turns of phase]. */
export const ringing = (modes, time) =>
  time < 0
    ? 0
    : modes.reduce(
        (sum, [hz, gain, decay, phase = 0]) => sum + gain * 1000 ** (-time / decay) * cycle(hz * time + phase),
        0,
      );
