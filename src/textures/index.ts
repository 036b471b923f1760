export {
  BIRD_ENGINE,
  FIRE_ENGINE,
  FROG_ENGINE,
  INSECT_ENGINE,
  RAIN_ENGINE,
  STREAM_ENGINE,
  THUNDER_ENGINE,
  WAVE_ENGINE,
  WIND_ENGINE,
  type TextureDefinition,
  textureEngine,
} from "./definition.js";
export { type LoopOptions, MAX_LOOP_SECONDS, renderLoop, renderLoopInSteps } from "./loops/render-loop.js";
export type { PlaybackEvent } from "../synthesis/fades/playback.js";
export type { OneOffEvent, TextureEvent } from "./protocol.js";
export type * from "./format/recipe.js";
export type * from "./format/shorthand.js";
export type { BirdPreset } from "./presets/birds.js";
export type { FirePreset } from "./presets/fire.js";
export type { FrogPreset } from "./presets/frogs.js";
export type { InsectPreset } from "./presets/insects.js";
export type { RainPreset } from "./presets/rain.js";
export type { StreamPreset } from "./presets/stream.js";
export type { ThunderPreset } from "./presets/thunder.js";
export type { WavePreset } from "./presets/wave.js";
export type { WindPreset } from "./presets/wind.js";
