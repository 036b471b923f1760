import { Renderer } from "../../src/engine/renderer.js";
import {
  FIRE_ENGINE,
  RAIN_ENGINE,
  STREAM_ENGINE,
  THUNDER_ENGINE,
  WAVE_ENGINE,
  WIND_ENGINE,
} from "../../src/textures/index.js";

export const TEXTURES = {
  fire: FIRE_ENGINE,
  wind: WIND_ENGINE,
  rain: RAIN_ENGINE,
  wave: WAVE_ENGINE,
  stream: STREAM_ENGINE,
  thunder: THUNDER_ENGINE,
};

export const START = { type: "start", fadeSeconds: 0 };

export const stoppedTexture = (name, signals = {}, options = {}) =>
  new Renderer(TEXTURES[name], { config: null, seed: 1, signals, ...options });

export const startedTexture = (name, signals = {}, options = {}) => stoppedTexture(name, signals, options).send(START);

export const oneOff = (velocity = 1, duration = 0.3) => ({ type: "oneOff", velocity, duration });

/** The 10th and 90th percentiles among 18 recorded fires. Octaves run from 63 Hz, in dB against all above 177 Hz. */
export const REAL_FIRES = {
  kurtosis: [160, 2820],
  eventsPerSecond: [5.6, 13.5],
  // prettier-ignore
  octaveLevels: [[-10.9, 7.6], [-14, 6.1], [-16, -2.3], [-18.9, -6.7], [-16.9, -9.8], [-19.2, -5.4], [-14.2, -5.1], [-10.7, -2.3]],
};

/** Octave levels against the sum of those from 250 Hz up, which is what small speakers play. */
export function againstAudible(octaveLevels) {
  const total = 10 * Math.log10(octaveLevels.slice(2).reduce((sum, db) => sum + 10 ** (db / 10), 0));
  return octaveLevels.map((db) => db - total);
}
