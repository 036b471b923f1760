import type { AutomationCall } from "../../src/engine/automation.js";
import type { Cancellation, TimedCommand } from "../../src/engine/commands.js";
import type { LoggedEvent } from "../../src/engine/event-log.js";
import type { RunnerOptions } from "../../src/engine/runner.js";
import { VERSION } from "./generated/version.js";

/** The version, which ends in a hash of the sources, keeps two different builds on one page apart. */
export function processorName(engine: string): string {
  return `tone-spectral@${VERSION}/${engine}`;
}

export const RELAY: string = "relay";
export const LISTENER: string = "listener";

/** Web Audio's limit on the channels of one input. Signals past it reach a processor through relays. */
export const CHANNELS_PER_INPUT: number = 32;

export interface ProcessorOptions<Config> {
  id: string;
  /** The family's kernels. They come whatever `simd` says, because the first node on a context decides for all. */
  wasm: Uint8Array<ArrayBuffer>;
  simd: boolean;
  /** Other sounds must not be held up. */
  isPlaying: boolean;
  runner: RunnerOptions<Config>;
}

export interface RelayOptions {
  /** The processor that is fed. */
  id: string;
  firstChannel: number;
}

export type ToProcessor<Event> =
  | { type: "commands"; commands: TimedCommand<Event>[] }
  | { type: "automation"; calls: AutomationCall[] }
  | ({ type: "cancel" } & Cancellation)
  /** `connected` is false while the browser may still be making the connection. */
  | { type: "bind"; target: string | number; channel: number; connected: boolean }
  /** Whether the engine's events are wanted. */
  | { type: "listen"; isWanted: boolean }
  /** The spatial code has loaded, and these are its kernels. */
  | { type: "space"; wasm: Uint8Array<ArrayBuffer> }
  | { type: "status"; isLast: boolean }
  /** The answer to "building". */
  | { type: "build" }
  /** These notes are late, and begin when the build ends. After that, it is ignored. */
  | { type: "holdOver"; notes: number[] }
  | { type: "dispose" };

/** The state of a node's processor, and of the audio thread that it shares. */
export interface ProcessorStatus {
  /** Whether the WebAssembly SIMD kernels are in use. */
  simd: boolean;
  /** Events that this node has yet to play. */
  queuedEvents: number;
  /** This package's processors on the context. */
  processors: number;
  /** The memory that their kernels hold. */
  heapBytes: number;
}

export type FromProcessor =
  | { type: "status"; status: ProcessorStatus }
  /** It has more to do, and a worklet has no timer to come back by. */
  | { type: "building" }
  | { type: "events"; events: LoggedEvent[] }
  | { type: "ended"; note: number; frame: number }
  | { type: "error"; message: string };
