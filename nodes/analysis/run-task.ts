import { describe } from "../../src/math/checks.js";
import { type ProgressOptions, type Task, checkProgress } from "../../src/math/task.js";
import { configuration } from "../host/processor/configure.js";

/** About half a frame of the screen. */
const SLICE_MS: number = 8;

export interface AbortOptions {
  /** Stops the work, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

export type TaskControl = ProgressOptions & AbortOptions & { allowsBlobs?: boolean };

/** It throws if the signal has aborted already. */
export function checkTaskControl(options: TaskControl): TaskControl {
  const onprogress = checkProgress(options);
  const signal = options.signal ?? undefined;
  if (signal !== undefined && typeof signal.aborted !== "boolean")
    throw new TypeError(`signal must be an AbortSignal, got ${describe(signal)}`);
  throwIfAborted(signal);
  // A page that serves the worklet itself has said that it allows no blobs.
  return { signal, onprogress, allowsBlobs: configuration.workletUrl === null };
}

export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw signal.reason ?? new DOMException("The analysis was aborted", "AbortError");
}

/** Settles as `promise` does, or sooner if `signal` aborts. */
export async function unlessAborted<Result>(
  promise: Promise<Result>,
  signal: AbortSignal | undefined,
): Promise<Result> {
  let wake = (): void => {};
  try {
    await new Promise<void>((resolve) => {
      promise.then((wake = () => resolve()), wake);
      if (signal?.aborted) wake();
      signal?.addEventListener("abort", wake);
    });
  } finally {
    signal?.removeEventListener("abort", wake);
  }
  throwIfAborted(signal);
  return promise;
}

/** Yields to the event loop. A timer would do so too, but a background tab gets only one of those a second. */
export function pause(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

let lastTurn: Promise<void> | undefined;
let sliceEnd: number = 0;

async function renewSlice(): Promise<void> {
  if (performance.now() < sliceEnd) return;
  await pause();
  sliceEnd = performance.now() + SLICE_MS;
}

/**
 * Resolves when there is time for work on the page. All callers share each slice: with one each, a timer would wait
 * behind a slice for every file that is loading.
 */
export function takeTurn(): Promise<void> {
  return (lastTurn = lastTurn?.then(renewSlice) ?? renewSlice());
}

/** Runs a task in slices, between which the page draws and handles input. */
export async function runTask<Result>(task: Task<Result>, { signal, onprogress }: TaskControl): Promise<Result> {
  for (let reached = 0; ;) {
    await takeTurn();
    throwIfAborted(signal);
    let step = task.next();
    while (!step.done && performance.now() < sliceEnd) step = task.next();
    reached = step.done ? 1 : Math.max(reached, Math.min(0.999, step.value));
    onprogress?.(reached);
    if (step.done) return step.value;
  }
}
