// The checking and packing that the nodes and a `Renderer` share.
import { checkBoolean, checkInteger, checkNumber, checkObject, warnOfUnknown } from "../math/checks.js";
import type { Task } from "../math/task.js";
import type { SoundModelLike } from "../model/sound-model.js";
import { modelPacking } from "./model-packing/pack-model.js";
import { mapTexture } from "./model-packing/texture-map.js";
import { MAX_POLYPHONY, type PackedTexture, type PlayerSettings, type SamplerSettings } from "./protocol.js";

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

export function checkSamplerSettings(settings: Partial<SamplerSettings>): SamplerSettings {
  const { maxPolyphony = 32, preserveFormants = true, sustain = true } = checkObject("settings", settings);
  return {
    maxPolyphony: checkInteger("maxPolyphony", maxPolyphony, 1, MAX_POLYPHONY),
    preserveFormants: checkBoolean("preserveFormants", preserveFormants),
    sustain: checkBoolean("sustain", sustain),
  };
}

export function* texturePacking(model: SoundModelLike): Task<PackedTexture> {
  const packed = yield* modelPacking(model);
  return { model: packed, map: mapTexture(packed, model.noise?.grain ?? 0) };
}
