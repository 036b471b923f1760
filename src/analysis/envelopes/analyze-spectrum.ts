// Spectral envelope estimation, by the discrete cepstrum or by linear prediction (LPC).
import type { PointsShape } from "../../engine/spectrum/shapes.js";
import { checkChoice, checkInteger, checkObject } from "../../math/checks.js";
import { lerp } from "../../math/scalars.js";
import { type Analysis, type ProgressOptions, analyzeNow } from "../analysis.js";
import type { Samples } from "../check-channels.js";
import { type Task, stage } from "../../math/task.js";
import { discreteCepstrum, linearPrediction, melToHz, hzToMel } from "./spectral-envelopes.js";
import { spectrumPoints } from "./spectrum-points.js";

export type SpectrumMethod = "cepstrum" | "lpc";

export interface SpectrumAnalysisOptions extends ProgressOptions {
  /** Default `"cepstrum"`. */
  method?: SpectrumMethod;
  /** From 2 to 200: more gives finer detail. By default 80 for the cepstrum, and 4 poles a kHz for LPC. */
  order?: number;
}

const SHAPE_POINTS: number = 256;

/** 90 dB down, a spectrum shows the recording's quantisation noise and not the sound. */
const FLOOR: number = 1e-9;

export function spectrumAnalysis(options: SpectrumAnalysisOptions): Analysis<PointsShape> {
  const { method = "cepstrum", order } = checkObject("options", options);
  const checkedMethod = checkChoice<SpectrumMethod>("method", method, ["cepstrum", "lpc"]);
  const checkedOrder = order === undefined ? undefined : checkInteger("order", order, 2, 200);
  return (samples, sampleRate) => findShape(samples, sampleRate, checkedMethod, checkedOrder);
}

/** The spectral envelope of a whole sound, as a shape whose highest point is 0 dB. Silence gives a flat one. */
export function analyzeSpectrum(
  samples: Samples,
  sampleRate: number,
  options: SpectrumAnalysisOptions = {},
): PointsShape {
  return analyzeNow(spectrumAnalysis(options), samples, sampleRate, options);
}

function* findShape(
  samples: Float32Array,
  sampleRate: number,
  method: SpectrumMethod,
  order?: number,
): Task<PointsShape> {
  const spectrum = yield* stage(spectrumPoints(samples, sampleRate), 0, 0.9);
  const { points, topHz } = spectrum;
  const densest = Math.max(0, ...points.map(({ density }) => density));
  if (densest < 1e-16) return { points: [[1000, 0]] };
  for (const point of points) point.density = Math.max(FLOOR, point.density / densest);
  const fit =
    method === "lpc"
      ? linearPrediction(spectrum, order ?? Math.round(topHz / 250))
      : discreteCepstrum(spectrum, order ?? 80);
  const envelope = yield* stage(fit, 0.9, 1);

  // Nothing is known beyond the outermost points, and there a shape stays level.
  const [first, last] = [points[0], points[points.length - 1]].map(({ hz }) => hzToMel(hz, topHz));
  const frequencies = Array.from({ length: SHAPE_POINTS }, (_, i) =>
    melToHz(lerp(first, last, i / (SHAPE_POINTS - 1)), topHz),
  );
  const levels = frequencies.map(envelope);
  const highest = Math.max(...levels);
  return { points: frequencies.map((hz, i) => [hz, Math.max(-120, levels[i] - highest)]) };
}
