import type { EngineInfo } from "./engine.js";
import type { SignalSpec } from "./signals.js";
import { SPECTRUM_SIGNALS } from "./spectrum/signals.js";

/** An engine's own signals, and those of its spectral envelopes under names like `spectrum.tilt`. */
export function signalSpecsOf(info: EngineInfo): Record<string, SignalSpec> {
  const specs = { ...info.signals };
  for (const spectrum of ["spectrum", ...(info.extraSpectra ?? [])]) {
    for (const [name, spec] of Object.entries(SPECTRUM_SIGNALS)) specs[`${spectrum}.${name}`] = spec;
  }
  return specs;
}
