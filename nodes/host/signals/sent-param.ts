import type { BaseContext, Unit } from "tone";
import { CANCEL, EXPONENTIAL_RAMP, LINEAR_RAMP, SET, TARGET } from "../../../src/engine/automation.js";
import type { SignalSpec } from "../../../src/engine/signals.js";
import type { ProcessorLink } from "../processor/processor-link.js";
import type { SignalInput } from "./signal-inputs.js";
import { SignalParam } from "./signal-param.js";

/** Tone's `Param` constructor demands a real `AudioParam`, so each context has a spare gain node to lend one. */
const unusedGains: WeakMap<BaseContext, GainNode> = /* @__PURE__ */ new WeakMap();

/** The methods of an `AudioParam` that take a value and a time, by the kind of call that each sends. */
export const KINDS = {
  setValueAtTime: SET,
  linearRampToValueAtTime: LINEAR_RAMP,
  exponentialRampToValueAtTime: EXPONENTIAL_RAMP,
  setTargetAtTime: TARGET,
} as const;

type Method = keyof typeof KINDS;

/** An `AudioParam`'s methods, which all lead to `call`. As in the browser, a time that has passed means now. */
function automationMethods(
  link: ProcessorLink<unknown>,
  call: (method: Method, value: number, time: number, timeConstant: number) => unknown,
  cancel: (time: number) => unknown,
): AudioParam {
  // Tone calls `cancelAndHoldAtTime` only where no event follows, and then sets the value itself.
  const methods: Record<string, unknown> = { cancelScheduledValues: cancel, cancelAndHoldAtTime: () => undefined };
  for (const method of Object.keys(KINDS) as Method[]) {
    methods[method] = (value: number, time: number, timeConstant: number = 0): unknown =>
      call(method, value, Math.max(time, link.renderedTime), timeConstant);
  }
  return methods as unknown as AudioParam;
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
    const { sampleRate } = context;
    // The margin is that of `frameAt`.
    const send = (kind: number, value: number, time: number, timeConstant: number): void =>
      link.automate({ target, kind, frame: time * sampleRate - 1e-4, value, timeConstant: timeConstant * sampleRate });
    const sending = automationMethods(
      link,
      (method, ...call) => send(KINDS[method], ...call),
      (time) => send(CANCEL, 0, Math.max(time, link.renderedTime), 0),
    );
    // What is scheduled on the real param comes here instead, as if the two were one. Connections to it still add.
    const forwarding = automationMethods(
      link,
      (method, ...call) => this[method as "setTargetAtTime"](...call),
      (time) => this.cancelScheduledValues(time),
    );
    let real: AudioParam | undefined;
    const createReal = (): AudioParam => {
      const param = Object.assign(link.inputs.paramInto(this.input as GainNode), forwarding);
      return Object.defineProperty(param, "defaultValue", { get: () => this.value });
    };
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
