// Band noise's level and latency, apart from its code, so that a bundle can take them alone.

/** The mean square in each hertz at a gain of 1, whatever the sample rate: -18 dBFS across 20 kHz. */
export const NOISE_POWER_PER_HZ: number = 10 ** -1.8 / 20000;

/** Gains are averaged over the previous control block, and then delayed by half of the synthesis window. */
export function bandNoiseLatency(): number {
  return 120;
}
