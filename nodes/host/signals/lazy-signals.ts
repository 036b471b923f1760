import type { BaseContext, Param } from "tone";
import { frameAt } from "../../../src/engine/commands.js";
import type { SignalSpec } from "../../../src/engine/signals.js";
import { clamp } from "../../../src/math/scalars.js";
import { History } from "./history.js";
import type { ProcessorLink } from "../processor/processor-link.js";
import { SentParam } from "./sent-param.js";
import { SignalParam } from "./signal-param.js";

interface LazySignal {
  readonly spec: SignalSpec;
  /** The values sent as messages, to be replayed if the signal is touched later. */
  readonly history: History<{ time: number; value: number }>;
  param?: SignalParam;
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
    return this.touch(name) as Param<Units> & SignalParam;
  }

  /** Creates the signal's `Param` on first use. With `hasOutput` it gets `sources`, so that it can be connected onwards. */
  touch(name: string, hasOutput: boolean = false): SignalParam {
    const signal = this.find(name);
    if (!signal.param) {
      const { context, link } = this;
      const param = (signal.param = hasOutput
        ? new SignalParam(context, link.bind(name), name, signal.spec)
        : new SentParam(context, link, name, signal.spec));
      signal.history.forgetBefore(this.link.renderedTime);
      signal.history.entries.forEach(({ time, value }, index) => param.setValueAtTime(value, index === 0 ? 0 : time));
      this.link.recent.follow(name, param);
    }
    return signal.param;
  }

  isDriven(name: string): boolean {
    return this.find(name).param?.isDriven ?? false;
  }

  /** The scheduled value. As with any `Param`, what is connected to it cannot be seen from here. */
  read(name: string, time: number = this.context.now()): number {
    const { spec, history, param } = this.find(name);
    return param ? clamp(param.getValueAtTime(time), spec.min, spec.max) : history.at(time).value;
  }

  /** Without a `time` this is like setting `value`; with one, like `setValueAtTime`. */
  write(name: string, value: number, time?: number): void {
    const { history, param } = this.find(name);
    if (param && time === undefined) param.value = value;
    else if (param) param.setValueAtTime(value, time as number);
    else {
      if (time === undefined) this.link.recent.remember(name, (sooner) => this.write(name, value, sooner));
      else this.link.recent.overrule(name, time);
      time ??= this.context.now();
      this.link.schedule({ type: "signal", name, value }, time, { tag: name });
      history.forgetBefore(this.link.renderedTime);
      history.add({ time, value });
    }
  }

  /** Takes back the values scheduled at or after `time`, and the events tagged with the signal's name. */
  cancel(name: string, time: number): void {
    const { history, param } = this.find(name);
    param?.cancelScheduledValues(time);
    history.cancelFrom(time);
    this.link.cancel({ tags: new Set([name]), frame: frameAt(time, this.context.sampleRate) });
  }

  dispose(): void {
    for (const { param } of this.signals.values()) param?.dispose();
  }

  private find(name: string): LazySignal {
    return this.signals.get(name) as LazySignal;
  }
}
