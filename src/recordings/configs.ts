import { checkBoolean, checkNumber, checkObject, warnOfUnknown } from "../math/checks.js";
import { type Task, finish } from "../math/task.js";
import type { SoundModelLike } from "../model/sound-model.js";
import { modelPacking } from "./packing/pack-model.js";
import { mapTexture } from "./packing/texture-map.js";
import type { PackedTexture, PlayerConfig, PlayerSettings } from "./protocol.js";

export function checkPlayerSettings(settings: Partial<PlayerSettings>): PlayerSettings {
  const {
    loop = false,
    loopStart = 0,
    loopEnd = 0,
    fadeOut = 0,
    preserveFormants = false,
    reverse = false,
  } = checkObject("settings", settings);
  return {
    loop: checkBoolean("loop", loop),
    loopStart: checkNumber("loopStart", loopStart, 0),
    loopEnd: checkNumber("loopEnd", loopEnd, 0),
    fadeOut: checkNumber("fadeOut", fadeOut, 0),
    preserveFormants: checkBoolean("preserveFormants", preserveFormants),
    reverse: checkBoolean("reverse", reverse),
  };
}

/** As `checkPlayerSettings`, with a warning for each that `owner` does not have. */
export function checkKnownSettings(owner: string, settings: Partial<PlayerSettings>): PlayerSettings {
  const checked = checkPlayerSettings(settings);
  warnOfUnknown(owner, settings, Object.keys(checked));
  return checked;
}

/** The checked config for `PLAYER_ENGINE`. */
export function playerConfig(model: SoundModelLike, settings: Partial<PlayerSettings> = {}): Required<PlayerConfig> {
  return { settings: checkKnownSettings("playerConfig", settings), model: finish(modelPacking(model)) };
}

/** The checked config for `RECORDED_TEXTURE_ENGINE`. */
export function recordedTextureConfig(model: SoundModelLike): { texture: PackedTexture } {
  return { texture: finish(texturePacking(model)) };
}

export function* texturePacking(model: SoundModelLike): Task<PackedTexture> {
  const packed = yield* modelPacking(model);
  return { model: packed, map: mapTexture(packed, model.noise?.grain ?? 0) };
}
