export { FIRE_ENGINE, RAIN_ENGINE, WAVE_ENGINE, WIND_ENGINE, type TextureDefinition } from "./definitions.js";
export type { PlaybackEvent } from "../synthesis/fades/playback.js";
export type { OneOffEvent, TextureEvent } from "./protocol.js";
export type { FirePreset } from "./recipes/fire.js";
export type { RainPreset } from "./recipes/rain.js";
export type { WavePreset } from "./recipes/wave.js";
export type { WindPreset } from "./recipes/wind.js";
