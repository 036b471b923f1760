import { type Gains, MAX_BAND_GAIN, checkGains } from "../engine/bands/gains.js";
import { type Layout, layoutCentres } from "../engine/bands/layouts.js";
import {
  checkChoice,
  checkList,
  checkNumber,
  checkObject,
  checkSampleRate,
  checkSeed,
  isList,
} from "../math/checks.js";
import { MAX_RENDER_SAMPLES, checkPowerOfTwo, checkRenderLength } from "./checks.js";
import { GainMatrix } from "./gain-matrix.js";
import { renderInverseFft } from "./render-inverse-fft.js";
import { renderSubband } from "./render-subband.js";
import { renderTimeDomain } from "./render-time-domain.js";
import { renderUnified } from "./render-unified.js";

export type BandMethod = "subband" | "unified" | "ifft" | "time";

export interface RenderBandsOptions {
  /** One row for each frame, holding a linear gain for each band. Gains move straight from row to row. */
  gains: Gains[];
  /** Seconds from one row to the next. It may be left out when there is one row. */
  frameInterval?: number;
  /** Seconds to render. The last row holds to the end. Default: up to the last row. */
  duration?: number;
  /** A named layout, or the band centres in Hz. Default "erb". */
  layout?: Layout;
  /** Default "subband". */
  method?: BandMethod;
  /** The frame of the "ifft" method: a power of two from 16 to 65,536. Default 1024. */
  fftSize?: number;
  /** Default 44100. */
  sampleRate?: number;
  /** Default 0. */
  seed?: number;
}

const METHODS: readonly BandMethod[] = ["subband", "unified", "ifft", "time"];

/** `checkGains` names every item as it goes, which on a large matrix takes longer than the sound. */
function checkRow(name: string, row: unknown, centresHz: Float64Array): Float32Array {
  if (isList(row) && row.length === centresHz.length) {
    const gains = new Float32Array(row.length);
    let band = 0;
    for (let gain; typeof (gain = row[band]) === "number" && gain >= 0 && gain <= MAX_BAND_GAIN;) gains[band++] = gain;
    if (band === row.length) return gains;
  }
  return checkGains(name, row, centresHz);
}

/**
 * Renders mono noise whose bands follow a matrix of gains. All methods have the level of `NoiseBandSynth` and no delay,
 * and with one method and seed a band's noise is the same whatever the gains.
 */
export function renderBands(options: RenderBandsOptions): Float32Array {
  checkObject("options", options);
  const method = checkChoice("method", options.method ?? "subband", METHODS);
  const fftSize = checkPowerOfTwo("fftSize", options.fftSize ?? 1024, 16, 65536);
  const sampleRate = checkSampleRate(options.sampleRate ?? 44100);
  const seed = checkSeed(options.seed ?? 0);
  const centresHz = layoutCentres(options.layout ?? "erb");
  const frames = checkList("gains", options.gains, 1, MAX_RENDER_SAMPLES, (name, row) =>
    checkRow(name, row, centresHz),
  );
  const isSteady = frames.length === 1;
  const interval = checkNumber("frameInterval", options.frameInterval ?? (isSteady ? 1 : undefined), 1e-6, 3600);
  const duration = options.duration ?? (isSteady ? undefined : (frames.length - 1) * interval);
  const output = new Float32Array(checkRenderLength(duration, sampleRate));
  const matrix = new GainMatrix(centresHz, frames, interval * sampleRate, sampleRate);
  if (method === "subband") renderSubband(output, matrix, seed);
  else if (method === "unified") renderUnified(output, matrix, seed);
  else if (method === "ifft") renderInverseFft(output, matrix, seed, fftSize);
  else renderTimeDomain(output, matrix, seed);
  return output;
}
