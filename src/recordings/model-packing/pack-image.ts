// Resamples a stereo image by linear interpolation between band centres, so that a gliding partial pans smoothly.
import { clamp } from "../../math/scalars.js";
import type { StereoImage } from "../../model/sound-model.js";
import { IMAGE_STEPS_PER_ROOT_HZ } from "./packed-model.js";

/** Up to about 24 kHz. */
const STEPS: number = 620;

export function packImage({ edges, balance, correlation }: StereoImage): Float32Array {
  const packed = new Float32Array(2 * STEPS);
  const centre = (band: number): number => (edges[band] + edges[band + 1]) / 2;
  for (let step = 0, band = 0; step < STEPS; step++) {
    const hz = (step / IMAGE_STEPS_PER_ROOT_HZ) ** 2;
    while (band + 1 < balance.length && centre(band + 1) <= hz) band++;
    const next = Math.min(band + 1, balance.length - 1);
    const share = clamp((hz - centre(band)) / (centre(next) - centre(band)) || 0, 0, 1);
    packed[2 * step] = balance[band] + (balance[next] - balance[band]) * share;
    packed[2 * step + 1] = correlation[band] + (correlation[next] - correlation[band]) * share;
  }
  return packed;
}
