// Playing and judging sound models, for tests and benchmarks. It runs in Node and in browsers.
import { Renderer } from "../../src/engine/renderer.js";
import { Random } from "../../src/math/random.js";
import { playerConfig, recordedTextureConfig } from "../../src/player/configs.js";
import { PLAYER_ENGINE } from "../../src/player/player-engine.js";
import { RECORDED_TEXTURE_ENGINE } from "../../src/player/recorded-texture-engine.js";
import { bandDb, meanSquare, octaveBands, powerSpectrum } from "./meters.js";

/** A renderer that has been told to start. `options` holds the renderer's, and `settings` and `offset`. */
export function startedPlayer(model, { settings = {}, offset = 0, ...options } = {}) {
  const renderer = new Renderer(PLAYER_ENGINE, { config: playerConfig(model, settings), ...options });
  return renderer.send({ type: "start", offset, fadeSeconds: 0 });
}

export function startedTexture(model, options = {}) {
  const renderer = new Renderer(RECORDED_TEXTURE_ENGINE, { config: recordedTextureConfig(model), ...options });
  return renderer.send({ type: "start", fadeSeconds: 0 });
}

export function whiteNoise(length, seed = 1, rms = 0.1) {
  const random = new Random(seed);
  return Float32Array.from({ length }, () => rms * random.gaussian());
}

/** The RMS difference in dB between third-octave levels from 50 Hz to 16 kHz. Nothing is normalised. */
export function spectrumErrorDb(samples, reference, sampleRate) {
  const [ours, theirs] = [samples, reference].map((signal) => powerSpectrum(signal, 16384));
  const errors = octaveBands(49, Math.min(16000, 0.4 * sampleRate)).map(
    ({ low, high }) => bandDb(ours, sampleRate, low, high) - bandDb(theirs, sampleRate, low, high),
  );
  return Math.sqrt(meanSquare(errors));
}

/** The power folded over `period` samples into 8 parts: the strongest over the weakest, in dB. */
export function rippleDb(samples, period) {
  const powers = new Float64Array(8);
  const length = samples.length - (samples.length % period);
  for (let i = 0; i < length; i++) powers[Math.floor((8 * (i % period)) / period)] += samples[i] ** 2;
  return 10 * Math.log10(Math.max(...powers) / Math.min(...powers));
}
