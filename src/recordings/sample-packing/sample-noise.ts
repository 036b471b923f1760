// The residual of a note as third-octave band powers, to which transients after the attack are added by STFT.
import { Fourier } from "../../math/fourier.js";
import type { Task } from "../../math/task.js";
import { sampleWindow, sine } from "../../math/windows.js";
import type { PackedModel } from "../model-packing/packed-model.js";
import { BANDS, lowerEdgeHz, thirdOctaveOf } from "./packed-sample.js";
import type { Grid } from "./resample-tracks.js";

const ATTACK_SECONDS: number = 0.1;
const ATTACK_FADE_SECONDS: number = 0.02;
const STFT_SIZE: number = 512;

/** How much of a transient belongs to the attack, `seconds` into the note. */
const attackShare = (seconds: number): number =>
  seconds < 0 ? 0 : Math.max(0, Math.min(1, (ATTACK_SECONDS - seconds) / ATTACK_FADE_SECONDS));

/** The power of a model's noise in each band, at each time of the grid. */
export function* resampleNoise(model: PackedModel, { start, step, count }: Grid): Task<Float32Array> {
  const { noiseEdges: edges, noiseInterval, noiseLevels: levels } = model;
  const powers = new Float32Array(count * BANDS);
  const width = edges.length - 1;
  const lastFrame = levels.length / width - 1;
  for (let own = 0; own < width && lastFrame >= 0; own++, yield 0) {
    const [low, high] = [edges[own], edges[own + 1]];
    for (let band = thirdOctaveOf(low); band <= thirdOctaveOf(high); band++) {
      const share = (Math.min(high, lowerEdgeHz(band + 1)) - Math.max(low, lowerEdgeHz(band))) / (high - low);
      for (let i = 0; i < count && share > 0; i++) {
        const index = Math.min(lastFrame, (start + i * step) / noiseInterval);
        const early = levels[Math.floor(index) * width + own] ** 2;
        const late = levels[Math.ceil(index) * width + own] ** 2;
        powers[i * BANDS + band] += share * (early + (late - early) * (index % 1));
      }
    }
  }
  return powers;
}

/** The transients of the attack, as one waveform. Later ones would repeat in a held note, so they are added to `powers`. */
export function* takeAttack(
  model: PackedModel,
  { start, step, count }: Grid,
  powers: Float32Array,
): Task<{ attack: Float32Array; attackRate: number }> {
  const { transientTimes: times, transientRates: rates, transientStarts: starts, transientSamples } = model;
  const attackRate = rates[0] ?? 1;
  const attack = new Float32Array(Math.ceil(ATTACK_SECONDS * attackRate));
  const [fourier, window] = [new Fourier(STFT_SIZE), sampleWindow(sine, STFT_SIZE, 0.5)];
  const spectrum = fourier.createSpectrum();
  let length = 0;
  for (let index = 0; index < times.length && times[index] < start + count * step; index++, yield 0) {
    const [samples, rate, time] = [
      transientSamples.slice(starts[index], starts[index + 1]),
      rates[index],
      times[index] - start,
    ];
    for (let i = 0; i < attack.length && time < ATTACK_SECONDS; i++) {
      const sample = samples[Math.round((i / attackRate - time) * rate)];
      if (sample === undefined) continue;
      attack[i] += sample * attackShare(i / attackRate);
      length = Math.max(length, i + 1);
    }
    samples.forEach((_, i) => (samples[i] *= time + i / rate < 0 ? 0 : 1 - attackShare(time + i / rate)));
    for (let at = -STFT_SIZE / 2; at < samples.length; at += STFT_SIZE / 2) {
      const frame = Math.round((time + (at + STFT_SIZE / 2) / rate) / step);
      if (frame < 0 || frame >= count) continue;
      fourier.forwardReal(spectrum, samples, at, window);
      for (let bin = 1; bin < STFT_SIZE / 2; bin++) {
        const energy = (2 * (spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2)) / STFT_SIZE;
        powers[frame * BANDS + thirdOctaveOf((bin * rate) / STFT_SIZE)] += energy / (step * rate);
      }
    }
  }
  return { attack: attack.slice(0, length), attackRate };
}
