import type { ShapeData } from "./spectrum/shapes.js";

/** What a runner can be told to do. Commands are trusted: hosts check their arguments first. */
export type Command<Event> =
  /** For the engine itself. */
  | { type: "event"; event: Event }
  /** A value for a signal that has no audio input. Those of an envelope are named like `spectrum.peak0.gain`. */
  | { type: "signal"; name: string; value: number }
  /** Band gains: one curve is a ramp from the present gains, and several are played through, evenly spaced. */
  | { type: "gains"; curves: Float32Array[]; durationSamples: number }
  | { type: "shapes"; spectrum: string; shapes: ShapeData[]; rampSamples: number };

export interface TimedCommand<Event> {
  frame: number;
  /** The first frame of the note that this is part of. Cancelling from there or earlier drops it; -1 is never dropped. */
  onsetFrame: number;
  /** Lets a host take back commands of one kind, such as starts and stops. */
  group?: string;
  order: number;
  command: Command<Event>;
}

/** Drops the notes that begin at or after `frame`; or, with a `group`, that group's commands due at or after it. */
export interface Cancellation {
  frame: number;
  group?: string;
}

export function isCancelled(timed: TimedCommand<unknown>, { frame, group }: Cancellation): boolean {
  return group === undefined ? timed.onsetFrame >= frame : timed.group === group && timed.frame >= frame;
}

/** The first sample at or after `seconds`, as Web Audio counts it, forgiving rounding error. */
export function frameAt(seconds: number, sampleRate: number): number {
  return Math.max(0, Math.ceil(seconds * sampleRate - 1e-4));
}
