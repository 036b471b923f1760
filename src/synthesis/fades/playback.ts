import type { SignalSpecs } from "../../engine/signals.js";

/** Starts or stops a texture. */
export interface PlaybackEvent {
  type: "start" | "stop";
  fadeSeconds: number;
}

/** The signals that every texture has. */
export const TEXTURE_SIGNALS: SignalSpecs<"intensity" | "width"> = {
  intensity: { default: 0.5, min: 0, max: 1, units: "normalRange" },
  width: { default: 0.8, min: 0, max: 1, units: "normalRange" },
};
