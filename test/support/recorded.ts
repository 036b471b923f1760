// Playing and judging sound models, for tests and benchmarks. It runs in Node and in browsers.
import { Renderer } from "../../src/engine/renderer.js";
import { Random } from "../../src/math/random.js";
import { nearestPowerOfTwo } from "../../src/math/scalars.js";
import { playerConfig, recordedTextureConfig } from "../../src/recordings/builders.js";
import { PLAYER_ENGINE, RECORDED_TEXTURE_ENGINE } from "../../src/recordings/definition.js";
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

/** A rumble and a hiss that swell, under crackles of very unequal size that come at random. */
export function syntheticFire(seconds, sampleRate, perSecond = 12, seed = 1) {
  const random = new Random(seed, 1);
  let rumble = 0;
  const samples = whiteNoise(Math.round(seconds * sampleRate), seed, 0.004).map((sample, i) => {
    rumble += (400 / sampleRate) * (sample - rumble);
    return (sample + 60 * rumble) * (1 + 0.4 * Math.sin((5 * i) / sampleRate));
  });
  for (let time = 0.02; time < seconds - 0.02; time += random.exponential() / perSecond) {
    const [size, decay] = [0.02 * 12 ** (random.uniform() ** 3), random.between(0.0004, 0.002) * sampleRate];
    for (let i = 0; i < 6 * decay; i++)
      samples[Math.round(time * sampleRate) + i] += size * Math.exp(-i / decay) * random.gaussian();
  }
  return samples;
}

/** Harmonics of a pitch with vibrato, each as loud as `envelope` says at its frequency. */
export function harmonicTracks(hz, count, seconds, envelope = (partialHz) => (0.2 * hz) / partialHz, vibrato = 0.01) {
  const times = Array.from({ length: 100 * seconds + 1 }, (_, point) => point / 100);
  return Array.from({ length: count }, (_, index) => ({
    times,
    frequencies: times.map((time) => (index + 1) * hz * (1 + vibrato * Math.sin(35 * time))),
    amplitudes: times.map(() => envelope((index + 1) * hz)),
  }));
}

/** The RMS difference in dB between third-octave levels from 50 Hz to 16 kHz. Nothing is normalised. */
export function spectrumErrorDb(samples, reference, sampleRate) {
  const [ours, theirs] = [samples, reference].map((signal) =>
    powerSpectrum(signal, nearestPowerOfTwo(0.37 * sampleRate)),
  );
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
