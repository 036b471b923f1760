export { playerConfig, recordedTextureConfig } from "./configs.js";
export { PLAYER_ENGINE } from "./player/player-engine.js";
export type {
  PlayerConfig,
  PlayerEvent,
  PlayerSettings,
  RecordedTextureConfig,
  RecordedTextureEvent,
} from "./protocol.js";
export { RECORDED_TEXTURE_ENGINE } from "./texture/recorded-texture-engine.js";
