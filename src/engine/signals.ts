import type { AutomationCall } from "./automation.js";

export interface SignalSpec {
  readonly default: number;
  readonly min: number;
  readonly max: number;
  /** The Tone unit, which decides how `rampTo` curves and whether note names are read. */
  readonly units: "number" | "normalRange" | "positive" | "gain" | "cents" | "frequency" | "time";
}

export type SignalSpecs<Name extends string = string> = Readonly<Record<Name, SignalSpec>>;

/** The dry/wet mix of every effect. */
export const WET_SIGNAL: SignalSpec = { default: 1, min: 0, max: 1, units: "normalRange" };

/** Every engine that can be placed has it, beside its own. */
export const OCCLUSION_SIGNAL: SignalSpec = { default: 0, min: 0, max: 1, units: "normalRange" };

/** Audio inputs by channel. */
export type Inputs = readonly (Float32Array | undefined)[];

/** Is told of each value given to a signal, even one that is replaced before an engine could read it. */
export interface SignalWatcher {
  set(value: number): void;
  automate(call: AutomationCall): void;
  /** From now on an input is added to those values. */
  connect(): void;
}

/** A signal as an engine sees it: always finite and within its range. */
export class Control {
  value: number = NaN;
  watcher: SignalWatcher | null = null;

  constructor(readonly spec: SignalSpec) {
    this.value = spec.default;
  }

  /** Reads an audio input, on top of `scheduled`. A missing channel is silence, and NaN keeps the last good value. */
  follow(samples: Float32Array | undefined, index: number, scheduled?: { readonly value: number } | null): void {
    const sum = (samples === undefined ? 0 : samples[index]) + (scheduled ? scheduled.value : 0);
    if (sum === sum) this.value = Math.min(this.spec.max, Math.max(this.spec.min, sum));
  }
}

export type Controls<Name extends string = string> = Readonly<Record<Name, Control>>;

export function createControls<Name extends string>(specs: SignalSpecs<Name>): Controls<Name> {
  const controls = {} as Record<Name, Control>;
  for (const name in specs) controls[name] = new Control(specs[name]);
  return controls;
}
