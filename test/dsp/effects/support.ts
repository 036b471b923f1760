import { Random } from "../../../src/math/random.js";

export const RATE = 44100;

export const sound = (seconds, at, sampleRate = RATE) =>
  Float32Array.from({ length: Math.round(seconds * sampleRate) }, (_, i) => at(i / sampleRate));

export function noise(seconds, seed = 1, sampleRate = RATE) {
  const random = new Random(seed);
  return sound(seconds, () => 0.1 * random.gaussian(), sampleRate);
}

export const sine = (hz, time, turns = 0) => Math.sin(2 * Math.PI * (hz * time + turns));

/** A sawtooth with no aliasing, whose harmonics can be given another slope or a colour. */
export function buzz(pitches, seconds, gainAt = (hz, number) => 0.1 / number) {
  const samples = new Float32Array(seconds * RATE);
  for (const pitch of pitches) {
    for (let number = 1; number * pitch < 16000; number++) {
      const [gain, angle] = [gainAt(number * pitch, number), (2 * Math.PI * number * pitch) / RATE];
      for (let i = 0; i < samples.length; i++) samples[i] += gain * Math.sin(angle * i + number * number);
    }
  }
  return samples;
}

export const between = (samples, from, to, sampleRate = RATE) =>
  samples.subarray(Math.round(from * sampleRate), Math.round(to * sampleRate));

/** What a renderer makes of its input, less its latency. */
export function through(renderer, input, seconds = (input.left ?? input).length / renderer.sampleRate) {
  const delay = Math.round(renderer.latency * renderer.sampleRate);
  const { left, right } = renderer.feed(input).render(seconds + renderer.latency);
  return { left: left.subarray(delay), right: right.subarray(delay) };
}
