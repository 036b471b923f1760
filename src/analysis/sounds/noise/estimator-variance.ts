// The variance of band power estimates of stationary Gaussian noise, from their time-bandwidth product.
/** The bandwidth and duration of one estimate. */
export interface Resolution {
  widthHz: number;
  /** The window's equivalent length. Its equivalent bandwidth is the reciprocal. */
  seconds: number;
}

/** Two smoothings in time, each as its variance in seconds squared. */
export type Smoothings = readonly [fine: number, coarse: number];

/** The variance of the relative difference between two smoothings, taking windows and kernels as Gaussian. */
export function detailVariance({ widthHz, seconds }: Resolution, [fine, coarse]: Smoothings): number {
  const bandwidthHz = Math.hypot(widthHz, 1 / seconds);
  const variance = (smoothing: number): number => 1 / (bandwidthHz * Math.sqrt(seconds ** 2 + 4 * Math.PI * smoothing));
  return variance(fine) + variance(coarse) - 2 * variance((fine + coarse) / 2);
}
