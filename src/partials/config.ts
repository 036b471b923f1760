// The config of `PARTIALS_ENGINE`, for those who play it without Tone.
import { checkBoolean, checkObject, warnOfUnknown } from "../math/checks.js";
import type { PartialsConfig } from "./protocol.js";
import { type Keyframe, checkSettings, defaultSettings } from "./settings.js";
import { type PresetSound, defaultSound } from "./sound.js";
import { type TimbreOptions, compileTimbre, defaultTimbre, editTimbre } from "./timbre.js";

export interface PartialsEngineOptions extends TimbreOptions {
  keyframes: Keyframe[];
  evenLoudness: boolean;
  chirps: boolean;
  maxPolyphony: number;
  /** Players to each note, from 1 to 8. */
  unison?: number;
  /** One voice, which each new note takes over. */
  monophonic: boolean;
}

export interface MadeConfig extends PartialsConfig {
  /** What it was made from, so that a `Renderer`'s preset can give the rest. */
  given?: Partial<PartialsEngineOptions>;
}

/** The config for `options`, laid over a preset's sound. */
export function configOver(sound: PresetSound, options: Partial<PartialsEngineOptions>): PartialsConfig {
  return {
    ...defaultSettings(),
    ...checkSettings(sound),
    ...checkSettings(options),
    timbre: compileTimbre(editTimbre(editTimbre(defaultTimbre(), sound), options)),
    monophonic: checkBoolean("monophonic", options.monophonic ?? false),
  };
}

/** A checked config for `PARTIALS_ENGINE`. The options are those of `PolyPartialsSynth`. */
export function partialsConfig(options: Partial<PartialsEngineOptions> = {}): MadeConfig {
  const known = [...Object.keys({ ...defaultTimbre(), ...defaultSettings() }), "monophonic"];
  warnOfUnknown("partialsConfig", checkObject("options", options), known);
  return { ...configOver(defaultSound(), options), given: { ...options } };
}
