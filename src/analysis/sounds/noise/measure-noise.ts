// The stochastic part of the model: band levels of the residual over time, from a multi-resolution STFT.
import { clamp, lerp, nearestPowerOfTwo } from "../../../math/scalars.js";
import type { NoiseModel } from "../../../model/sound-model.js";
import { type Task, stage } from "../../../math/task.js";
import { BandMeter } from "../../stft/band-meter.js";
import type { Resolution } from "./estimator-variance.js";
import { deconvolveLowBands } from "./deconvolve-low-bands.js";
import { smoothMeans, smoothPowers } from "./smooth-powers.js";

const FRAME_SECONDS: number = 0.0058;
/** At low sample rates frames come less often, so that a model stays small beside its recording. */
const MIN_FRAME_SAMPLES: number = 256;

/** These windows are too short to resolve the narrowest bands, whose levels the long-term spectrum then corrects. */
const WINDOWS: readonly { belowHz: number; seconds: number }[] = [
  { belowHz: 500, seconds: 0.046 },
  { belowHz: 2500, seconds: 0.023 },
  { belowHz: Infinity, seconds: 0.0116 },
];

/** A Hann window's equivalent length, as a share of its whole length. */
const HANN_EQUIVALENT: number = 0.52;
/** 140 dB below full scale. */
const SILENT_LEVEL: number = 1e-7;
const SAMPLES_PER_PAUSE: number = 2 ** 15;

/** The level of a sound in bands over time, or nothing if it is silent. Each band is given the mean power in `means`. */
export function* measureNoise(
  samples: Float32Array,
  sampleRate: number,
  edges: Float32Array,
  means: Float64Array,
): Task<NoiseModel | undefined> {
  if (samples.length < 2) return undefined;
  const bands = edges.length - 1;
  const hop = Math.max(MIN_FRAME_SAMPLES, nearestPowerOfTwo(FRAME_SECONDS * sampleRate));
  const levels = new Float32Array((Math.floor(samples.length / hop) + 1) * bands);
  const resolutions: Resolution[] = [];
  for (const [index, { belowHz, seconds }] of WINDOWS.entries()) {
    const first = resolutions.length;
    const size = Math.max(2 * hop, nearestPowerOfTwo(seconds * sampleRate));
    const length = Math.min(size, samples.length);
    const windowSeconds = (HANN_EQUIVALENT * length) / sampleRate;
    for (let band = first; band < bands && edges[band] < belowHz; band++) {
      resolutions.push({ widthHz: edges[band + 1] - edges[band], seconds: windowSeconds });
    }
    if (resolutions.length === first) continue;
    const edgeBins = Array.from(edges.subarray(first, resolutions.length + 1), (hz) => (hz * size) / sampleRate);
    const meter = new BandMeter(size, edgeBins, length);
    const task = measureBands(samples, meter, hop, levels, bands, first, resolutions.length);
    yield* stage(task, (0.7 * index) / WINDOWS.length, (0.7 * (index + 1)) / WINDOWS.length);
  }
  const played = deconvolveLowBands(
    smoothMeans(means, resolutions, (levels.length / bands) * (hop / sampleRate)),
    edges,
  );
  yield* stage(smoothPowers(levels, played, resolutions, hop / sampleRate), 0.7, 0.98);
  let isSilent = true;
  for (let i = 0; i < levels.length; i++) {
    if (levels[i] > SILENT_LEVEL ** 2) isSilent = false;
    levels[i] = levels[i] > SILENT_LEVEL ** 2 ? Math.sqrt(levels[i]) : 0;
    if (i % (4 * SAMPLES_PER_PAUSE) === 0) yield 0.98;
  }
  return isSilent ? undefined : { edges, interval: hop / sampleRate, levels, grain: 1 };
}

/** Fills the bands `[first, end)` of every frame. A long window is measured less often, and interpolated. */
function* measureBands(
  samples: Float32Array,
  meter: BandMeter,
  hop: number,
  powers: Float32Array,
  bands: number,
  first: number,
  end: number,
): Task<void> {
  const { window } = meter;
  const stride = Math.max(1, meter.size / (4 * hop));
  const frames = powers.length / bands;
  for (let frame = 0, previous = 0; ; previous = frame, frame = Math.min(frames - 1, frame + stride)) {
    // The window stays inside the sound: an abrupt cut would leak low frequencies into all bands.
    const start = clamp(frame * hop - (window.length >> 1), 0, samples.length - window.length);
    meter.measureWithoutMean(samples, start, window, powers, frame * bands + first);
    for (let between = previous + 1; between < frame; between++) {
      const fraction = (between - previous) / (frame - previous);
      for (let band = first; band < end; band++)
        powers[between * bands + band] = lerp(powers[previous * bands + band], powers[frame * bands + band], fraction);
    }
    if (frame === frames - 1) return;
    if ((frame * hop) % SAMPLES_PER_PAUSE === 0) yield frame / frames;
  }
}
