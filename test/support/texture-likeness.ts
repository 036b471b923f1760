// How near a texture comes to a recording, beside noise that has the recording's own spectrum.
import { readRecording } from "./recordings.js";
import {
  envelopeDistances,
  envelopeStatistics,
  mean,
  spectrumMatchedNoise,
  textureStatistics,
} from "./texture-statistics.js";
import { TEXTURES, startedTexture } from "./textures.js";

/** Each recording, with the texture and preset of its kind: the default, but for the one of small waves close by. */
export const PAIRINGS = [
  ["fire_adam_n", "fire", "campfire"],
  ["fire_crackling_kingsrow", "fire", "campfire"],
  ["fire_loop_readeonly", "fire", "campfire"],
  ["wind_felix_blume_a", "wind", "open"],
  ["rain_heavy", "rain", "shower"],
  ["rain_smstools", "rain", "shower"],
  ["waves_ocean_smstools", "wave", "beach"],
  ["waves_sea", "wave", "lapping"],
];

function measure(samples, sampleRate) {
  const { kurtosis, eventsPerSecond } = textureStatistics(samples, sampleRate);
  return {
    "log kurtosis": [Math.log(kurtosis)],
    events: [eventsPerSecond],
    ...envelopeStatistics(samples, sampleRate),
  };
}

function average(takes) {
  const averaged = (name) => takes[0][name].map((_, i) => mean(takes.map((take) => take[name][i])));
  return Object.fromEntries(Object.keys(takes[0]).map((name) => [name, averaged(name)]));
}

/**
 * For each statistic, the distance from the recording of the `texture` and of the `noise`, each averaged over takes as
 * long as the recording. The recording `differs` from noise where it is twice as far from it as single takes of that noise are.
 */
export function likeness([recording, name, preset], takes) {
  const { samples, sampleRate } = readRecording(`textures/${recording}`);
  const renderer = startedTexture(name, TEXTURES[name].presets[preset], { sampleRate });
  const measureTakes = (make) => Array.from({ length: takes }, (_, take) => measure(make(take), sampleRate));
  const target = measure(samples, sampleRate);
  const noises = measureTakes((take) => spectrumMatchedNoise(samples, take));
  const excerpts = measureTakes(() => renderer.render(samples.length / sampleRate).left);
  const [texture, noise] = [excerpts, noises].map((measured) => envelopeDistances(average(measured), target));
  const scatter = noises.map((take) => envelopeDistances(take, average(noises)));
  return Object.keys(target).map((statistic) => ({
    statistic,
    texture: texture[statistic],
    noise: noise[statistic],
    differs: noise[statistic] > 2 * mean(scatter.map((distances) => distances[statistic])),
  }));
}
