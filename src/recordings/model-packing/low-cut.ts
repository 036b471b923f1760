// A transient's low cut: a fourth-order Butterworth high-pass filter, as two biquads.
import type { Transient } from "../../model/sound-model.js";

/** The filter has rung out after this many periods of its cut-off. */
const RING_PERIODS: number = 2.5;
/** Lower cut-offs are not worth their long ringing. */
const LOWEST_HZ: number = 20;

export function applyLowCut({ samples, sampleRate, lowCutHz = 0 }: Transient): Float32Array {
  if (lowCutHz < LOWEST_HZ) return samples;
  const output = new Float32Array(samples.length + Math.ceil((RING_PERIODS * sampleRate) / lowCutHz));
  output.set(samples);
  const k = Math.tan((Math.PI * lowCutHz) / sampleRate);
  for (const angle of [Math.PI / 8, (3 * Math.PI) / 8]) {
    const damping = 2 * k * Math.cos(angle);
    const b0 = 1 / (1 + damping + k * k);
    const [a1, a2] = [2 * (k * k - 1) * b0, (1 - damping + k * k) * b0];
    for (let i = 0, z1 = 0, z2 = 0; i < output.length; i++) {
      const input = b0 * output[i];
      const filtered = (output[i] = input + z1);
      z1 = z2 - 2 * input - a1 * filtered;
      z2 = input - a2 * filtered;
    }
  }
  return output;
}
