import { Renderer, impactConfig, IMPACT_ENGINE, impactStrike } from "../../../src/index.js";
import { blackmanHarris } from "../../../src/math/windows.js";
import { powerSpectrum } from "../../support/meters.js";

export const RATE = 44100;

export const create = ({ maxPolyphony = undefined, ...options } = {}) =>
  new Renderer(IMPACT_ENGINE, { config: impactConfig({ maxPolyphony }), ...options });

/** The left channel of one strike at time 0. */
export const struck = (settings, options = {}, seconds = 0.5) =>
  create(options).send(impactStrike(settings)).render(seconds).left;

export const oneMode = (frequency, decay = 1000, gain = 1) => ({ modes: [{ frequency, gain, decay }] });
export const NO_BURST = { signals: { noise: 0 } };

/** The amplitude and phase of the sinusoid near `hz`, through a window centred on `time`. */
export function probe(samples, hz, time, seconds = 0.05, sampleRate = RATE) {
  const length = Math.round(seconds * sampleRate);
  const start = Math.round(time * sampleRate - length / 2);
  let [re, im, area] = [0, 0, 0];
  for (let i = 0; i < length; i++) {
    const weight = blackmanHarris(i / length);
    const angle = (2 * Math.PI * hz * (start + i)) / sampleRate;
    re += weight * samples[start + i] * Math.cos(angle);
    im -= weight * samples[start + i] * Math.sin(angle);
    area += weight;
  }
  return { amplitude: (2 * Math.hypot(re, im)) / area, phase: Math.atan2(im, re) };
}

/** How far the mode near `hz` is from it in cents, and its time to fall 60 dB, between two times. */
export function measureMode(samples, hz, from, to, seconds = 0.05, sampleRate = RATE) {
  const [first, next, last] = [from, from + 0.01, to].map((time) => probe(samples, hz, time, seconds, sampleRate));
  const turned = Math.atan2(Math.sin(next.phase - first.phase), Math.cos(next.phase - first.phase));
  return {
    cents: 1200 * Math.log2(1 + turned / (2 * Math.PI * 0.01 * hz)),
    decay: (3 * (to - from)) / Math.log10(first.amplitude / last.amplitude),
  };
}

export const db = (ratio) => 20 * Math.log10(ratio);

/** The spectrum of a whole sound, onset included. */
export function wholeSpectrum(samples, size = 2048) {
  const padded = new Float32Array(samples.length + 2 * size);
  padded.set(samples, size);
  return powerSpectrum(padded, size);
}

export function centroidHz(samples) {
  const power = wholeSpectrum(samples);
  const total = power.reduce((sum, value) => sum + value);
  return (power.reduce((sum, value, bin) => sum + value * bin, 0) * RATE) / 2048 / total;
}

/** A preset as the engine takes it. */
export function presetParts({ material, body, modes, residual, note, ...signals }) {
  delete signals.traits;
  const semitones = note && { C: -9, D: -7, E: -5, F: -4, G: -2, A: 0, B: 2 }[note[0]] + 12 * (note[1] - 4);
  return { settings: { material, body, modes, residual, frequency: note && 440 * 2 ** (semitones / 12) }, signals };
}
