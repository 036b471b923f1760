import { type AdsrSettings, defaultAdsr } from "../../engine/adsr.js";
import { type SpectrumSettings, spectrumDefaults } from "../../engine/spectrum/settings.js";
import { type Keyframe, type Timbre, defaultTimbre } from "../checks.js";
import { PARTIALS_INFO, type PartialsSignal } from "../protocol.js";

/** A preset sets every signal but the pitch. */
type PresetSignal = Exclude<PartialsSignal, "frequency" | "detune">;

/** Every option that a preset sets. */
export interface PartialsPatch extends Timbre, Record<PresetSignal, number> {
  envelope: AdsrSettings;
  spectrum: SpectrumSettings;
  noiseSpectrum: SpectrumSettings;
  keyframes: Keyframe[];
  evenLoudness: boolean;
  unison: number;
}

export function presetSignals(valueOf: (name: PresetSignal) => number): Record<PresetSignal, number> {
  const names = Object.keys(PARTIALS_INFO.signals).filter((name) => name !== "frequency" && name !== "detune");
  return Object.fromEntries(names.map((name) => [name, valueOf(name as PresetSignal)])) as Record<PresetSignal, number>;
}

export function defaultPatch(): PartialsPatch {
  return {
    ...defaultTimbre(),
    ...presetSignals((name) => PARTIALS_INFO.signals[name].default),
    envelope: { ...defaultAdsr(), release: 0.2 },
    spectrum: spectrumDefaults(),
    noiseSpectrum: spectrumDefaults(),
    keyframes: [],
    evenLoudness: false,
    unison: 1,
  };
}
