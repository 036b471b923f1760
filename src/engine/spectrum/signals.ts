import type { SignalSpec, SignalSpecs } from "../signals.js";

export const MAX_PEAKS: number = 8;

function spectrumSignals(): SignalSpecs {
  const specs: Record<string, SignalSpec> = {
    morph: { default: 0, min: 0, max: 1, units: "normalRange" },
    tilt: { default: 0, min: -48, max: 48, units: "number" },
    shift: { default: 0, min: -9600, max: 9600, units: "cents" },
  };
  for (let peak = 0; peak < MAX_PEAKS; peak++) {
    specs[`peak${peak}.frequency`] = { default: 1000, min: 0, max: 96000, units: "frequency" };
    specs[`peak${peak}.bandwidth`] = { default: 200, min: 0, max: 96000, units: "positive" };
    // Plain numbers of dB: Tone would turn "decibels" into a linear gain, and an LFO's range would then mislead.
    specs[`peak${peak}.gain`] = { default: 0, min: -120, max: 60, units: "number" };
  }
  return specs;
}

export const SPECTRUM_SIGNALS: SignalSpecs = /* @__PURE__ */ spectrumSignals();
