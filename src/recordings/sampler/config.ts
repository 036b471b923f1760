import { checkBoolean, checkInteger, checkList, checkObject, warnOfUnknown } from "../../math/checks.js";
import { finish } from "../../math/task.js";
import type { SoundModelLike } from "../../model/sound-model.js";
import { samplePacking } from "../samples/pack-sample.js";
import { MAX_POLYPHONY, type SamplerConfig, type SamplerSettings } from "./protocol.js";

export function checkSamplerSettings(settings: Partial<SamplerSettings>): SamplerSettings {
  const { maxPolyphony = 32, preserveFormants = true, sustain = true } = checkObject("settings", settings);
  return {
    maxPolyphony: checkInteger("maxPolyphony", maxPolyphony, 1, MAX_POLYPHONY),
    preserveFormants: checkBoolean("preserveFormants", preserveFormants),
    sustain: checkBoolean("sustain", sustain),
  };
}

/** The checked config for `SAMPLER_ENGINE`. Each model is played at its `pitch`, or without one at middle C. */
export function samplerConfig(
  models: readonly SoundModelLike[],
  options: Partial<SamplerSettings> & { morphTarget?: SoundModelLike } = {},
): SamplerConfig {
  const settings = checkSamplerSettings(options);
  warnOfUnknown("samplerConfig", options, [...Object.keys(settings), "morphTarget"]);
  return {
    settings,
    samples: checkList("models", models, 1, Infinity, (_, model) => finish(samplePacking(model as SoundModelLike))),
    morphTarget: options.morphTarget ? finish(samplePacking(options.morphTarget)) : null,
  };
}
