export { playerConfig, recordedTextureConfig } from "./configs.js";
export { PLAYER_ENGINE, RECORDED_TEXTURE_ENGINE } from "./definitions.js";
export type {
  PlayerConfig,
  PlayerEvent,
  PlayerSettings,
  RecordedTextureConfig,
  RecordedTextureEvent,
} from "./protocol.js";
export { samplerConfig } from "./sampler/config.js";
export { SAMPLER_ENGINE } from "./sampler/definition.js";
export type { SamplerConfig, SamplerEvent, SamplerSettings } from "./sampler/protocol.js";
