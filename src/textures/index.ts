export {
  FIRE_ENGINE,
  RAIN_ENGINE,
  STREAM_ENGINE,
  THUNDER_ENGINE,
  WAVE_ENGINE,
  WIND_ENGINE,
  type TextureDefinition,
  textureEngine,
} from "./definitions.js";
export type { PlaybackEvent } from "../synthesis/fades/playback.js";
export type { OneOffEvent, TextureEvent } from "./protocol.js";
export type * from "./recipe.js";
export type { FirePreset } from "./recipes/fire.js";
export type { RainPreset } from "./recipes/rain.js";
export type { StreamPreset } from "./recipes/stream.js";
export type { ThunderPreset } from "./recipes/thunder.js";
export type { WavePreset } from "./recipes/wave.js";
export type { WindPreset } from "./recipes/wind.js";
