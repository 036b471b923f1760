// Rendering block by block as a worklet does, for tests and benchmarks.
import { whiteNoise } from "./recorded.js";

export const BLOCK = 128;

/** A function that renders the next block of a `Renderer`. */
export function blockOf(renderer) {
  const [left, right] = [new Float32Array(BLOCK), new Float32Array(BLOCK)];
  return () => renderer.fill(left, right);
}

/** The same for an effect, with stereo noise at each input. It goes round `feed`, which allocates. */
export function fedBlockOf({ runner, inputs, fed }) {
  const block = (seed) => whiteNoise(BLOCK, seed, 0.3);
  const [left, right] = [new Float32Array(BLOCK), new Float32Array(BLOCK)];
  fed.forEach((_, input) => runner.audio.connect(input, [block(2 * input), block(2 * input + 1)]));
  return () => runner.render(left.fill(0), right.fill(0), BLOCK, inputs);
}
