/** How a band was measured, which decides how far its power strays by chance. */
export interface Resolution {
  widthHz: number;
  /** The window's equivalent length. Its equivalent bandwidth is the reciprocal. */
  seconds: number;
}

/** Two smoothings in time, each as its variance in seconds squared. */
export type Blurs = readonly [fine: number, coarse: number];

/** Of the relative difference between two smoothings of steady noise, taking windows and kernels as Gaussian. */
export function detailVariance({ widthHz, seconds }: Resolution, [fine, coarse]: Blurs): number {
  const bandwidthHz = Math.hypot(widthHz, 1 / seconds);
  const variance = (blur: number): number => 1 / (bandwidthHz * Math.sqrt(seconds ** 2 + 4 * Math.PI * blur));
  return variance(fine) + variance(coarse) - 2 * variance((fine + coarse) / 2);
}
