export { type RecordedNote, playerConfig, recordedTextureConfig, samplerConfig } from "./builders.js";
export { PLAYER_ENGINE, RECORDED_TEXTURE_ENGINE, SAMPLER_ENGINE } from "./definition.js";
export type {
  PlayerConfig,
  PlayerEvent,
  PlayerSettings,
  RecordedTextureConfig,
  RecordedTextureEvent,
  SamplerConfig,
  SamplerEvent,
  SamplerSettings,
} from "./protocol.js";
