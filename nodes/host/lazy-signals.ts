import type { BaseContext, Param } from "tone";
import type { SignalSpec } from "../../src/engine/signals.js";
import { clamp } from "../../src/math/scalars.js";
import { History } from "./history.js";
import type { ProcessorLink } from "./processor-link.js";
import { SignalParam, checkSignalValue } from "./signal-param.js";

interface LazySignal {
  readonly spec: SignalSpec;
  /** The values sent as messages, to be replayed if the signal is touched later. */
  readonly history: History<{ time: number; value: number }>;
  param?: SignalParam;
  source?: GainNode;
}

/** A node's named signals. Each is a plain value, sent by message, until someone asks for its `Param`. */
export class LazySignals {
  private readonly signals: Map<string, LazySignal> = new Map();

  constructor(
    private readonly context: BaseContext,
    private readonly link: ProcessorLink<unknown>,
    specs: Record<string, SignalSpec>,
    values: Record<string, number>,
  ) {
    for (const [name, spec] of Object.entries(specs)) {
      this.signals.set(name, { spec, history: new History({ time: 0, value: values[name] ?? spec.default }) });
    }
  }

  has(name: string): boolean {
    return this.signals.has(name);
  }

  param<Units extends SignalSpec["units"]>(name: string): Param<Units> {
    const signal = this.find(name);
    if (!signal.param) {
      signal.source = this.link.bind(name);
      const param = (signal.param = new SignalParam(this.context, signal.source.gain, name, signal.spec));
      signal.history.entries.forEach(({ time, value }, index) => param.setValueAtTime(value, index === 0 ? 0 : time));
    }
    return signal.param as unknown as Param<Units>;
  }

  /** The node whose output is the signal. */
  source(name: string): GainNode {
    this.param(name);
    return this.find(name).source as GainNode;
  }

  /** The scheduled value. As with any `Param`, what is connected to it cannot be seen from here. */
  read(name: string, time: number = this.context.now()): number {
    const { spec, history, param } = this.find(name);
    return param ? clamp(param.getValueAtTime(time), spec.min, spec.max) : history.at(time).value;
  }

  check(name: string, value: unknown): number {
    return checkSignalValue(this.context, name, this.find(name).spec, value);
  }

  /** Without a `time` this is like setting `value`; with one, like `setValueAtTime`. */
  write(name: string, value: number, time?: number): void {
    const { history, param } = this.find(name);
    if (param && time === undefined) param.value = value;
    else if (param) param.setValueAtTime(value, time as number);
    else {
      time ??= this.context.now();
      this.link.schedule({ type: "signal", name, value }, time, { group: name });
      history.forgetBefore(this.link.renderedTime);
      history.add({ time, value });
    }
  }

  /** Takes back the values scheduled at or after `time`. */
  cancel(name: string, time: number): void {
    const { history, param } = this.find(name);
    param?.cancelScheduledValues(time);
    if (history.remove((entry) => entry.time >= time)) this.link.cancel(time, name);
  }

  dispose(): void {
    for (const { param } of this.signals.values()) param?.dispose();
  }

  private find(name: string): LazySignal {
    return this.signals.get(name) as LazySignal;
  }
}
