import { Renderer } from "../../src/engine/renderer.js";
import { FIRE_ENGINE, RAIN_ENGINE, WAVE_ENGINE, WIND_ENGINE } from "../../src/textures/index.js";

export const TEXTURES = { fire: FIRE_ENGINE, wind: WIND_ENGINE, rain: RAIN_ENGINE, wave: WAVE_ENGINE };

export const START = { type: "start", fadeSeconds: 0 };

export const stoppedTexture = (name, signals = {}, options = {}) =>
  new Renderer(TEXTURES[name], { config: null, seed: 1, signals, ...options });

export const startedTexture = (name, signals = {}, options = {}) => stoppedTexture(name, signals, options).send(START);

export const oneOff = (velocity = 1, duration = 0.3) => ({ type: "oneOff", velocity, duration });

/** The least and the most among three recorded fires. */
export const REAL_FIRES = {
  kurtosis: [28, 623],
  eventsPerSecond: [6.2, 17.4],
  // prettier-ignore
  octaveLevels: [[-4, 0], [-3, 0], [-11, -4], [-20, -6], [-22, -14], [-28, -16], [-22, -16], [-25, -8]],
};
