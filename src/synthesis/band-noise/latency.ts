/** Gains are averaged over the tick before, and then pass through half of the synthesis window. */
export function bandNoiseLatency(): number {
  return 120;
}
