import { checkFunction, checkObject } from "./checks.js";

export interface ProgressOptions {
  /** Called with the share of the work that is done, rising to 1. */
  onprogress?: (fraction: number) => void;
}

export function checkProgress(options: ProgressOptions): ProgressOptions["onprogress"] {
  checkObject("options", options);
  return options.onprogress == null ? undefined : checkFunction("onprogress", options.onprogress);
}

/** Long work in short steps. It yields its progress, from 0 to 1, every few milliseconds, to keep a page responsive. */
export type Task<Result> = Generator<number, Result, void>;

/** Runs a task to its end without pausing. */
export function finish<Result>(task: Task<Result>, onprogress?: (fraction: number) => void): Result {
  for (;;) {
    const step = task.next();
    onprogress?.(step.done ? 1 : step.value);
    if (step.done) return step.value;
  }
}

/** Runs a task as the part of a longer one that lies between two fractions of its progress. */
export function* stage<Result>(task: Task<Result>, from: number, to: number): Task<Result> {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
    yield from + (to - from) * step.value;
  }
}
