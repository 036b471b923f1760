import { BLOCK } from "../../test/support/blocks.js";

export { BLOCK, blockOf, fedBlockOf } from "../../test/support/blocks.js";

export const RATE = 44100;
/** The time that one block lasts when played. */
export const BLOCK_MICROS = (1e6 * BLOCK) / RATE;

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
