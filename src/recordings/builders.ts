// Checked configs for use without Tone.
import { checkList, warnOfUnknown } from "../math/checks.js";
import { finish } from "../math/task.js";
import type { SoundModelLike } from "../model/sound-model.js";
import { checkKnownSettings, checkSamplerSettings, texturePacking } from "./checks.js";
import { playerPacking } from "./model-packing/pack-recording.js";
import type { PackedTexture, PlayerConfig, PlayerSettings, SamplerConfig, SamplerSettings } from "./protocol.js";
import { samplePacking } from "./sample-packing/pack-sample.js";

/** The checked config for `PLAYER_ENGINE`. */
export function playerConfig(model: SoundModelLike, settings: Partial<PlayerSettings> = {}): Required<PlayerConfig> {
  return { settings: checkKnownSettings("playerConfig", settings), model: finish(playerPacking(model)) };
}

/** The checked config for `RECORDED_TEXTURE_ENGINE`. */
export function recordedTextureConfig(model: SoundModelLike): { texture: PackedTexture } {
  return { texture: finish(texturePacking(model)) };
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
