/** Gains are averaged over the previous control block, and then delayed by half of the synthesis window. */
export function bandNoiseLatency(): number {
  return 120;
}
