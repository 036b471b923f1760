export type { NoiseModel, SoundModel, SoundModelLike, Transient } from "../analysis/sound-model.js";
export { decodeModel, encodeModel } from "../formats/model/model-file.js";
export { playerConfig, recordedTextureConfig } from "./configs.js";
export { PLAYER_ENGINE } from "./player-engine.js";
export type {
  PlayerConfig,
  PlayerEvent,
  PlayerSettings,
  RecordedTextureConfig,
  RecordedTextureEvent,
} from "./protocol.js";
export { RECORDED_TEXTURE_ENGINE } from "./recorded-texture-engine.js";
