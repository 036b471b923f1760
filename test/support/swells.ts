// How a texture's level moves, slowly and fast. It runs in Node and in browsers.
import { Fourier } from "../../src/math/fourier.js";
import { erbToHz, hzToErb, lerp, nextPowerOfTwo } from "../../src/math/scalars.js";
import { hann, sampleWindow } from "../../src/math/windows.js";
import { correlation } from "./meters.js";
import { mean } from "./texture-statistics.js";

/** For each band, its amplitude to the power 0.3, as the ear compresses it, in half-overlapping frames. The mean is 0. */
function envelopes(samples, sampleRate, size, edgesHz) {
  const fourier = new Fourier(size);
  const [spectrum, window] = [fourier.createSpectrum(), sampleWindow(hann, size)];
  const frames = Math.floor((2 * samples.length) / size) - 1;
  const edges = edgesHz.map((hz) => 2 * Math.round((hz * size) / sampleRate));
  const bands = edges.slice(1).map(() => new Float64Array(frames));
  for (let frame = 0; frame < frames; frame++) {
    fourier.forwardReal(spectrum, samples, (frame * size) / 2, window);
    bands.forEach((band, index) => {
      let power = 0;
      for (let at = edges[index]; at < edges[index + 1]; at++) power += spectrum[at] * spectrum[at];
      band[frame] = power ** 0.15;
    });
  }
  return bands.map((band) => ((average) => band.map((value) => value / average - 1))(mean(band)));
}

/** The power of all changes of level slower than 2 Hz, over 20 of the ear's bands up to 8 kHz, in dB. */
export function swellDb(samples, sampleRate) {
  const edgesHz = Array.from({ length: 21 }, (_, edge) => erbToHz(lerp(hzToErb(50), hzToErb(8000), edge / 20)));
  const bands = envelopes(samples, sampleRate, 2048, edgesHz);
  const fourier = new Fourier(nextPowerOfTwo(4 * bands[0].length));
  const spectrum = fourier.createSpectrum();
  const end = 2 * Math.round((2 * fourier.size * 1024) / sampleRate);
  const powers = bands.map((band) => {
    fourier.forwardReal(spectrum, band);
    return (2 * spectrum.subarray(0, end).reduce((sum, part) => sum + part * part, 0)) / (fourier.size * band.length);
  });
  return 10 * Math.log10(mean(powers));
}

/** How far the octaves from 1 to 8 kHz rise and fall together within a tenth of a second: 0 for noise, more for drops. */
export function patter(samples, sampleRate) {
  const lag = Math.round((0.05 * sampleRate) / 256);
  const [low, middle, high] = envelopes(samples, sampleRate, 512, [1000, 2000, 4000, 8000]).map((band) =>
    band.subarray(lag).map((value, frame) => value - band[frame]),
  );
  return (correlation(low, middle) + correlation(middle, high) + correlation(low, high)) / 3;
}
