export { playerConfig, recordedTextureConfig } from "./configs.js";
export { PLAYER_ENGINE, RECORDED_TEXTURE_ENGINE } from "./definitions.js";
export type {
  PlayerConfig,
  PlayerEvent,
  PlayerSettings,
  RecordedTextureConfig,
  RecordedTextureEvent,
} from "./protocol.js";
