import { type BaseContext, Param, type Unit } from "tone";
import { checkList, checkNumber } from "../../src/math/checks.js";
import type { SignalSpec } from "../../src/engine/signals.js";
import { toDuration, toHz, toTime } from "./units.js";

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

/** A `Tone.Param` that refuses a bad value by name, before it has cancelled any automation. */
export class SignalParam extends Param<"number"> {
  /** Tone's methods call each other with values of their own making, which are not the user's to answer for. */
  private nested: boolean = false;

  constructor(
    context: BaseContext,
    param: AudioParam,
    private readonly label: string,
    private readonly spec: SignalSpec,
  ) {
    // Connecting a signal sets a param to 0, so Tone's own range must include it.
    super({ context, param, units: spec.units as "number", minValue: Math.min(0, spec.min), maxValue: spec.max });
    // Firefox's own params lack this. Tone calls it only where no event follows, and then sets the value itself.
    param.cancelAndHoldAtTime ??= (): AudioParam => param;
  }

  override get value(): number {
    return this.getValueAtTime(this.now());
  }

  override set value(value: number) {
    this.checked([value], () => this.cancelScheduledValues(this.now()).setValueAtTime(value, this.now()));
  }

  /** Chromium rounds a time up to a sample, even when it is over by rounding error alone; `frameAt` does not. */
  override toSeconds(time?: Unit.Time): number {
    const seconds = super.toSeconds(time);
    const excess = (seconds * this.context.sampleRate) % 1;
    return excess > 0 && excess < 1e-4 ? Math.max(0, seconds - (excess + 1e-5) / this.context.sampleRate) : seconds;
  }

  override setValueAtTime(value: number, time: Unit.Time): this {
    const isConnecting = value === 0 && time === 0;
    return this.checked(isConnecting ? [] : [value], () => super.setValueAtTime(value, time));
  }

  override linearRampToValueAtTime(value: number, endTime: Unit.Time): this {
    return this.checked([value], () => super.linearRampToValueAtTime(value, endTime));
  }

  override exponentialRampToValueAtTime(value: number, endTime: Unit.Time): this {
    return this.checked([value], () => super.exponentialRampToValueAtTime(value, endTime));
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

  override cancelAndHoldAtTime(time: Unit.Time): this {
    return this.checked([], () => super.cancelAndHoldAtTime(time));
  }

  private ramp(value: number, rampTime: Unit.Time, startTime: Unit.Time | undefined, action: () => this): this {
    toDuration(this.context, "rampTime", rampTime);
    toTime(this.context, "startTime", startTime);
    return this.checked([value], action);
  }

  private checked(values: unknown[], action: () => this): this {
    if (this.nested) return action();
    for (const value of values) checkSignalValue(this.context, this.label, this.spec, value);
    this.nested = true;
    try {
      return action();
    } finally {
      this.nested = false;
    }
  }
}
