import type { PlaceChange } from "./places/placement.js";
import type { ShapeData } from "./spectrum/shapes.js";

/** What a runner can be told to do. Commands are trusted: hosts check their arguments first. */
export type Command<Event> =
  /** For the engine itself. */
  | { type: "event"; event: Event }
  /** A value for a signal that has no audio input. Those of an envelope are named like `spectrum.peak0.gain`. */
  | { type: "signal"; name: string; value: number }
  /** Band gains: one curve is a ramp from the present gains, and several are played through, evenly spaced. */
  | { type: "gains"; curves: Float32Array[]; durationSamples: number }
  | { type: "shapes"; spectrum: string; shapes: ShapeData[]; rampSamples: number }
  | ({ type: "place" } & PlaceChange);

export interface TimedCommand<Event> {
  frame: number;
  /** What it belongs to, by which it can be taken back: a note's id, or a signal's name. */
  tag?: number | string;
  /** In a monophonic engine, an attack takes the voice, and a release is ignored if a later note has taken it. */
  monoVoice?: "take" | "release";
  order: number;
  command: Command<Event>;
}

/** Drops the commands that have one of `tags` and are due at or after `frame`. */
export interface Cancellation {
  tags: Set<number | string | undefined>;
  frame: number;
}

export function cancels({ tags, frame }: Cancellation, timed: TimedCommand<unknown>): boolean {
  return timed.frame >= frame && tags.has(timed.tag);
}

/** A strike that arrives later than this is dropped, as it would be out of step with what caused it. */
export const MAX_LATE_SECONDS: number = 0.25;

/** The first sample at or after `seconds`, as Web Audio counts it, forgiving rounding error. */
export function frameAt(seconds: number, sampleRate: number): number {
  return Math.max(0, Math.ceil(seconds * sampleRate - 1e-4));
}
