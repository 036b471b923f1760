import type { Arena } from "../wasm/arena.js";
import type { AudioInputs } from "./audio-inputs.js";
import type { BandGains } from "./bands/band-gains.js";
import type { EventLog } from "./event-log.js";
import type { Placement } from "./places/placement.js";
import type { Controls, SignalSpecs } from "./signals.js";
import type { SpectralEnvelope } from "./spectrum/spectral-envelope.js";

/** What an engine is given. The runner keeps the signals, bands and spectra up to date; the engine only reads them. */
export interface EngineSetup<Signal extends string = string> {
  readonly sampleRate: number;
  readonly seed: number;
  readonly memory: Arena;
  readonly signals: Controls<Signal>;
  readonly bands: BandGains;
  readonly spectrum: SpectralEnvelope;
  readonly events: EventLog;
  readonly audio: AudioInputs;
  /** @internal */
  readonly placement: Placement;
  /** The envelopes named in `EngineInfo.extraSpectra`. */
  readonly extraSpectra: Readonly<Record<string, SpectralEnvelope>>;
}

/**
 * A source of sound. All methods run on the audio thread; on any one sample the order is `handle`, `tick`, `render`.
 * Output must not depend on where spans are cut.
 */
export interface Engine<Event> {
  /** For a sound whose end only the engine can know: true from then until the next start. */
  readonly hasEnded?: boolean;
  /** The event takes effect on the next sample rendered. It was due `lateSamples` ago, which is 0 unless it was held up. */
  handle(event: Event, lateSamples: number): void;
  /** The control-rate update. It is called at the start of each control block of 64 samples. */
  tick(): void;
  /** Fills `[start, end)`, which arrives zeroed and never crosses the edge of a control block. */
  render(left: Float32Array, right: Float32Array, start: number, end: number): void;
}

/** What a host must know of an engine. It is kept apart from the engine, so that the main thread carries no DSP. */
export interface EngineInfo<Signal extends string = string> {
  readonly name: string;
  readonly signals: SignalSpecs<Signal>;
  /** Names of spectral envelopes besides `spectrum`. */
  readonly extraSpectra?: readonly string[];
  /** How many stereo inputs it has. */
  readonly audioInputs?: number;
  /**
   * For an engine that can be placed: what it renders while it has a place. That is the same in both channels, or two
   * independent channels of equal power.
   * @internal
   */
  readonly placedAs?: "mono" | "independent";
  /** Samples from a change in a signal to its effect; or for an effect, from its input to its output. */
  latencySamples(sampleRate: number, centresHz?: Float64Array): number;
}

export interface EngineDefinition<Config, Event, Signal extends string = string> {
  readonly info: EngineInfo<Signal>;
  create(setup: EngineSetup<Signal>, config: Config): Engine<Event>;
}
