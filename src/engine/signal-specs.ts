import type { EngineInfo } from "./engine.js";
import { OCCLUSION_SIGNAL, type SignalSpec } from "./signals.js";
import { SPECTRUM_SIGNALS } from "./spectrum/signals.js";

/** An engine's own signals, `occlusion` if it can be placed, and those of its spectral envelopes under names like `spectrum.tilt`. */
export function signalSpecsOf(info: EngineInfo): Record<string, SignalSpec> {
  const specs: Record<string, SignalSpec> = { ...(info.placedAs && { occlusion: OCCLUSION_SIGNAL }), ...info.signals };
  for (const spectrum of ["spectrum", ...(info.extraSpectra ?? [])]) {
    for (const [name, spec] of Object.entries(SPECTRUM_SIGNALS)) specs[`${spectrum}.${name}`] = spec;
  }
  return specs;
}
