// Runs long work, and shows its progress on standard error.
import { setImmediate } from "node:timers/promises";
import type { Task } from "../src/math/task.js";

/** A signal such as Ctrl-C is handled only in a pause. */
const PAUSE_MS: number = 50;
/** A terminal has one line that is rewritten. A log gets a new line, and so gets few. */
const TERMINAL_MS: number = 250;
const LOG_MS: number = 5000;
const CLEAR_LINE: string = "\r\x1b[K";

export async function withProgress<Result>(label: string, task: Task<Result>, isQuiet: boolean): Promise<Result> {
  const { stderr } = process;
  const isTerminal = stderr.isTTY && process.env.TERM !== "dumb";
  let paused = performance.now();
  let shown = paused;
  let percent = 0;
  try {
    for (;;) {
      const step = task.next();
      if (step.done) return step.value;
      percent = Math.max(percent, Math.floor(100 * step.value));
      if (performance.now() - paused < PAUSE_MS) continue;
      await setImmediate();
      paused = performance.now();
      if (isQuiet || paused - shown < (isTerminal ? TERMINAL_MS : LOG_MS)) continue;
      shown = paused;
      const line = `${String(percent).padStart(3)}% ${label}`;
      // A line that wraps could not be rewritten.
      stderr.write(isTerminal ? CLEAR_LINE + line.slice(0, (stderr.columns || 80) - 1) : `${line}\n`);
    }
  } finally {
    if (isTerminal && !isQuiet) stderr.write(CLEAR_LINE);
  }
}
