import { type BaseContext, Param, type Unit } from "tone";
import { checkList, checkNumber } from "../../../src/math/checks.js";
import type { SignalSpec, SignalSpecs } from "../../../src/engine/signals.js";
import type { Option } from "../options/options.js";
import { isApproach, scheduledValue } from "./scheduled-value.js";
import type { SignalInput } from "./signal-inputs.js";
import { toDuration, toHz, toTime } from "../options/units.js";

/** A value for a signal, as a number within its range. */
export function checkSignalValue(context: BaseContext, name: string, spec: SignalSpec, value: unknown): number {
  if (spec.units === "frequency") return toHz(context, name, value as Unit.Frequency, spec.min, spec.max);
  return checkNumber(
    name,
    spec.units === "time" ? toDuration(context, name, value as Unit.Time) : value,
    spec.min,
    spec.max,
  );
}

/** An option for each of the named signals. */
export function signalOptions<Name extends string>(
  specs: SignalSpecs<NoInfer<Name>>,
  ...names: Name[]
): Record<Name, Option<number, unknown>> {
  const option = (spec: SignalSpec): Option<number, unknown> => ({
    default: spec.default,
    check: (value, name, context) => checkSignalValue(context, name, spec, value),
  });
  return Object.fromEntries(names.map((name) => [name, option(specs[name])])) as Record<Name, Option<number, unknown>>;
}

/** Tone forgets all but this many events, even if they are still to come. Here only past ones go. */
const EVENTS_REMEMBERED: number = 1000;

/** A `Tone.Param` that refuses a bad value by name, before it has cancelled any automation. */
export class SignalParam extends Param<"number"> {
  /** True inside one of Tone's methods. They call each other with values of their own, which must not be checked. */
  protected nested: boolean = false;
  private inlet: GainNode | undefined;

  constructor(
    context: BaseContext,
    private readonly path: SignalInput,
    private readonly label: string,
    private readonly spec: SignalSpec,
  ) {
    const param = path.scheduled.gain;
    // Connecting a signal sets a param to 0, so Tone's own range must include it.
    super({ context, param, units: spec.units as "number", minValue: Math.min(0, spec.min), maxValue: spec.max });
    // Firefox's own params lack this. Tone calls it only where no event follows, and then sets the value itself.
    param.cancelAndHoldAtTime ??= (): AudioParam => param;
    this._events.memory = Infinity;
    // Connections bypass the param, which would turn NaN into 1 before the engine could ignore it.
    Object.defineProperty(this, "input", { get: () => (this.inlet ??= path.createInlet()) });
  }

  /** Something has been connected to it, so its scheduled value may not be all of it. */
  get isDriven(): boolean {
    return this.inlet !== undefined || this.followsTempo;
  }

  /** The nodes whose outputs add up to the signal. */
  get sources(): AudioNode[] {
    return [this.path.scheduled, this.input as GainNode];
  }

  /** Keeps Vue and its kin from wrapping it in a proxy. */
  get [Symbol.toStringTag](): string {
    return this.name;
  }

  /** The Transport has no public way to ask what `syncSignal` has been given. */
  private get followsTempo(): boolean {
    const synced: { signal: unknown }[] = Reflect.get(this.context.transport, "_syncedSignals");
    return synced.some(({ signal }) => signal === this);
  }

  override get value(): number {
    return this.getValueAtTime(this.now());
  }

  override set value(value: number) {
    const now = this.now();
    const values = value === 0 && this.followsTempo ? [] : [value];
    this.checked(values, () => this.cancelScheduledValues(now).setValueAtTime(value, now));
  }

  /** Chromium rounds a time up to a sample, even when it is over by rounding error alone; `frameAt` does not. */
  override toSeconds(time?: Unit.Time): number {
    const seconds = super.toSeconds(time);
    const excess = (seconds * this.context.sampleRate) % 1;
    return excess > 0 && excess < 1e-4 ? Math.max(0, seconds - (excess + 1e-5) / this.context.sampleRate) : seconds;
  }

  override getValueAtTime(time: Unit.Time): number {
    return scheduledValue(this._events, this._initialValue, Math.max(0, this.toSeconds(time)));
  }

  override setValueAtTime(value: number, time: Unit.Time): this {
    const isConnecting = value === 0 && (time === 0 || this.followsTempo);
    return this.checked(isConnecting ? [] : [value], () => super.setValueAtTime(value, time));
  }

  override linearRampToValueAtTime(value: number, endTime: Unit.Time): this {
    return this.rampUntil(value, endTime, () => super.linearRampToValueAtTime(value, endTime));
  }

  override exponentialRampToValueAtTime(value: number, endTime: Unit.Time): this {
    return this.rampUntil(value, endTime, () => super.exponentialRampToValueAtTime(value, endTime));
  }

  override setTargetAtTime(value: number, startTime: Unit.Time, timeConstant: number): this {
    return this.checked([value], () => super.setTargetAtTime(value, startTime, timeConstant));
  }

  override linearRampTo(value: number, rampTime: Unit.Time, startTime?: Unit.Time): this {
    return this.ramp(value, rampTime, startTime, () => super.linearRampTo(value, rampTime, startTime));
  }

  override exponentialRampTo(value: number, rampTime: Unit.Time, startTime?: Unit.Time): this {
    return this.ramp(value, rampTime, startTime, () => super.exponentialRampTo(value, rampTime, startTime));
  }

  override targetRampTo(value: number, rampTime: Unit.Time, startTime?: Unit.Time): this {
    return this.ramp(value, rampTime, startTime, () => super.targetRampTo(value, rampTime, startTime));
  }

  override setValueCurveAtTime(values: number[], startTime: Unit.Time, duration: Unit.Time, scaling: number = 1): this {
    const scaled = checkList(this.label, values, 1, Infinity, (_, value) =>
      typeof value === "number" ? value * scaling : value,
    );
    toDuration(this.context, "duration", duration);
    return this.checked(scaled, () => super.setValueCurveAtTime(values, startTime, duration, scaling));
  }

  override setRampPoint(time: Unit.Time): this {
    return this.checked([], () => super.setRampPoint(time));
  }

  override cancelScheduledValues(time: Unit.Time): this {
    return this.checked([], () => super.cancelScheduledValues(time));
  }

  override cancelAndHoldAtTime(time: Unit.Time): this {
    return this.checked([], () => super.cancelAndHoldAtTime(time));
  }

  private ramp(value: number, rampTime: Unit.Time, startTime: Unit.Time | undefined, action: () => this): this {
    toDuration(this.context, "rampTime", rampTime);
    toTime(this.context, "startTime", startTime);
    return this.checked([value], action);
  }

  /** A ramp goes on from where an approach that is under way has got to, which Tone does not record. */
  private rampUntil(value: number, endTime: Unit.Time, action: () => this): this {
    return this.checked([value], () => {
      const present = this.context.rawContext.currentTime;
      const before = this._events.get(this.toSeconds(endTime));
      if (before && isApproach(before) && before.time < present)
        super.setValueAtTime(this.getValueAtTime(present), present);
      return action();
    });
  }

  private checked(values: unknown[], action: () => this): this {
    if (this.nested) return action();
    for (const value of values) checkSignalValue(this.context, this.label, this.spec, value);
    this.nested = true;
    try {
      return action();
    } finally {
      this.nested = false;
      this.forgetPast();
    }
  }

  private forgetPast(): void {
    const events = this._events;
    const past = events.length > EVENTS_REMEMBERED ? events.getBefore(this.context.currentTime - 1) : null;
    while (past && events.length > EVENTS_REMEMBERED && events.peek()?.time !== past.time) {
      // The oldest event that stays may be an approach, which needs the value that it began from.
      const oldest = events.getAfter(events.peek()?.time ?? 0) ?? past;
      const value = this.getValueAtTime(oldest.time);
      while (events.peek()?.time !== oldest.time) events.shift();
      this._initialValue = value;
    }
  }
}
