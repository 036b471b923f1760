import * as Tone from "tone";
import { Random } from "../../../src/math/random.js";

/** Plays arrays into a node from `time`, through a source that no seed or rate of Tone's can change. */
export function feed(node, channels, time = 0) {
  const { context } = node;
  const buffer = context.createBuffer(channels.length, channels[0].length, context.sampleRate);
  channels.forEach((samples, channel) => buffer.getChannelData(channel).set(samples));
  const source = context.createBufferSource();
  source.buffer = buffer;
  Tone.connect(source, node);
  // On a sample, or the browser would interpolate.
  source.start(Math.ceil(time * context.sampleRate - 1e-4) / context.sampleRate);
  return node;
}

export function noise(length, level = 0.3, seed = 1) {
  const random = new Random(seed);
  return Float32Array.from({ length }, () => random.between(-level, level));
}

/** An effect is played by a burst of noise at its input, of the same density at any rate. */
export function playNoise(node, time, duration) {
  const { sampleRate } = node.context;
  if (!(time >= 0 && duration * sampleRate >= 1)) return;
  feed(node, [noise(Math.round(duration * sampleRate), 0.3 * Math.sqrt(sampleRate / 44100))], time);
}
