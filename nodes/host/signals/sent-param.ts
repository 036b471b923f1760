import type { BaseContext, Unit } from "tone";
import { CANCEL, EXPONENTIAL_RAMP, LINEAR_RAMP, SET, TARGET } from "../../../src/engine/automation.js";
import type { SignalSpec } from "../../../src/engine/signals.js";
import type { ProcessorLink } from "../processor/processor-link.js";
import type { SignalInput } from "./signal-inputs.js";
import { SignalParam } from "./signal-param.js";

/** Tone's `Param` constructor demands a real `AudioParam`, so each context has a spare gain node to lend one. */
const unusedGains: WeakMap<BaseContext, GainNode> = /* @__PURE__ */ new WeakMap();

/** Stands in for the browser's param, and sends its calls to the engine. */
function sendingParam(link: ProcessorLink<unknown>, target: string | number, sampleRate: number): AudioParam {
  const send =
    (kind: number) =>
    (value: number, time: number, timeConstant: number = 0): void => {
      // As in the browser, a time that has passed means now. The margin is that of `frameAt`.
      const frame = Math.max(time, link.renderedTime) * sampleRate - 1e-4;
      link.automate({ target, kind, frame, value, timeConstant: timeConstant * sampleRate });
    };
  return {
    setValueAtTime: send(SET),
    linearRampToValueAtTime: send(LINEAR_RAMP),
    exponentialRampToValueAtTime: send(EXPONENTIAL_RAMP),
    setTargetAtTime: send(TARGET),
    cancelScheduledValues: (time: number) => send(CANCEL)(0, time),
    // Tone calls this only where no event follows, and then sets the value itself.
    cancelAndHoldAtTime: () => undefined,
  } as unknown as AudioParam;
}

/** Makes what is scheduled on `real` go to `param` instead, as if the two were one. Connections to it still add. */
function forwardCalls(real: AudioParam, param: SignalParam): AudioParam {
  const from = (time: number): number => Math.max(time, param.context.rawContext.currentTime);
  Object.defineProperty(real, "defaultValue", { get: () => param.value });
  return Object.assign(real, {
    setValueAtTime: (value: number, time: number) => param.setValueAtTime(value, from(time)),
    linearRampToValueAtTime: (value: number, time: number) => param.linearRampToValueAtTime(value, from(time)),
    exponentialRampToValueAtTime: (value: number, time: number) =>
      param.exponentialRampToValueAtTime(value, from(time)),
    setTargetAtTime: (value: number, time: number, constant: number) =>
      param.setTargetAtTime(value, from(time), constant),
    cancelScheduledValues: (time: number) => param.cancelScheduledValues(time),
    cancelAndHoldAtTime: (time: number) => param.cancelAndHoldAtTime(from(time)),
  });
}

/**
 * A signal or a band's gain whose automation travels as data. Only what is connected to it gets an audio path, which
 * costs about a microsecond a block.
 */
export class SentParam extends SignalParam {
  constructor(context: BaseContext, link: ProcessorLink<unknown>, target: string | number, spec: SignalSpec) {
    if (!unusedGains.has(context)) unusedGains.set(context, context.createGain());
    const path: SignalInput = { scheduled: unusedGains.get(context)!, createInlet: () => link.createInlet(target) };
    super(context, path, typeof target === "number" ? `band(${target})` : target, spec);
    const sending = sendingParam(link, target, context.sampleRate);
    let real: AudioParam | undefined;
    const createReal = (): AudioParam => forwardCalls(link.inputs.paramInto(this.input as GainNode), this);
    // Outside its own methods, `Transport.syncSignal` connects to this, and a `Tone.Param` made around it schedules on it.
    Object.defineProperty(this, "_param", {
      get: () => (this.nested ? sending : (real ??= createReal())),
    });
  }

  /** With all its events gone, the engine keeps the value that it has, where Tone would report the browser's default. */
  override cancelScheduledValues(time: Unit.Time): this {
    const isAll = this.toSeconds(time) <= (this._events.peek()?.time ?? -1);
    if (isAll) this._initialValue = this.getValueAtTime(this.context.rawContext.currentTime);
    return super.cancelScheduledValues(time);
  }
}
