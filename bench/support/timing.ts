import { GCProfiler, getHeapSpaceStatistics } from "node:v8";

export const RATE = 44100;
export const BLOCK = 128;
/** The time that one block lasts when played. */
export const BLOCK_MICROS = (1e6 * BLOCK) / RATE;

/** A function that renders the next block of a `Renderer`. */
export function blockOf(renderer) {
  const [left, right] = [new Float32Array(BLOCK), new Float32Array(BLOCK)];
  return () => renderer.fill(left, right);
}

/** The same for an effect, with stereo noise at each input. It goes round `feed`, which allocates. */
export function fedBlockOf({ runner, inputs, fed }) {
  const block = () => Float32Array.from({ length: BLOCK }, () => Math.random() - 0.5);
  const [left, right] = [block(), block()];
  fed.forEach((_, input) => runner.audio.connect(input, [block(), block()]));
  return () => runner.render(left.fill(0), right.fill(0), BLOCK, inputs);
}

function microsPerCall(run, millis) {
  const start = performance.now();
  let calls = 0;
  for (let batch = 1; performance.now() - start < millis; calls += batch, batch = Math.min(64, 2 * batch)) {
    for (let i = 0; i < batch; i++) run();
  }
  return (1000 * (performance.now() - start)) / calls;
}

/** Microseconds per call of each function: the best of several turns, taken in rotation so that all meet the same machine. */
export function race(runners, { turns = 7, millis = 100 } = {}) {
  const best = {};
  for (let turn = 0; turn < turns; turn++) {
    for (const [name, run] of Object.entries(runners))
      best[name] = Math.min(best[name] ?? Infinity, microsPerCall(run, millis));
  }
  return best;
}

/** Bytes of JavaScript heap per call, once the compiler has warmed up. One allocation takes at least 12. */
export function bytesPerCall(run, calls = 20000) {
  const young = () => getHeapSpaceStatistics().find((space) => space.space_name === "new_space").space_used_size;
  const youngAt = ({ heapSpaceStatistics }) =>
    heapSpaceStatistics.find((space) => space.spaceName === "new_space").spaceUsedSize;
  for (let i = 0; i < 2 * calls; i++) run();
  const profiler = new GCProfiler();
  profiler.start();
  const before = young();
  for (let i = 0; i < calls; i++) run();
  const grown = young() - before;
  const collected = profiler.stop().statistics.reduce((sum, gc) => sum + youngAt(gc.beforeGC) - youngAt(gc.afterGC), 0);
  return (grown + collected) / calls;
}
