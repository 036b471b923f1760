import type { BaseContext } from "tone";
import { CANCEL, EXPONENTIAL_RAMP, LINEAR_RAMP, SET, TARGET } from "../../src/engine/bands/automation.js";
import { MAX_BAND_GAIN } from "../../src/engine/bands/gains.js";
import type { SignalSpec } from "../../src/engine/signals.js";
import type { ProcessorLink } from "./processor-link.js";
import type { SignalInput } from "./signal-inputs.js";
import { SignalParam } from "./signal-param.js";

const BAND_SIGNAL: SignalSpec = { default: 1, min: 0, max: MAX_BAND_GAIN, units: "gain" };

/** Stands in for the browser's param, and sends its calls to the engine. */
function sendingParam(link: ProcessorLink<unknown>, band: number, sampleRate: number): AudioParam {
  const send =
    (kind: number) =>
    (value: number, time: number, timeConstant: number = 0): void => {
      // As in the browser, a time that has passed means now. The margin is that of `frameAt`.
      const frame = Math.max(time, link.renderedTime) * sampleRate - 1e-4;
      link.automate({ band, kind, frame, value, timeConstant: timeConstant * sampleRate });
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

/**
 * One band's gain. A node may have thousands, so its automation travels as data, and only what is connected to it gets
 * an audio path.
 */
export class BandParam extends SignalParam {
  constructor(context: BaseContext, link: ProcessorLink<unknown>, band: number, unused: GainNode) {
    const path: SignalInput = { scheduled: unused, createInlet: () => link.bindBand(band) };
    super(context, path, `band(${band})`, BAND_SIGNAL);
    this._param = sendingParam(link, band, context.sampleRate);
  }
}
