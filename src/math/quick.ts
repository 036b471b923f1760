// Fast approximations of log and atan2, and a median by quickselect, which analysis needs for every peak and frame.

const float: Float32Array = /* @__PURE__ */ new Float32Array(1);
const floatBits: Int32Array = /* @__PURE__ */ new Int32Array(float.buffer);

/** The natural logarithm of a number from 1e-37 to 1e38, within 1e-6. */
export function quickLog(value: number): number {
  float[0] = value;
  const octaves = (floatBits[0] - 0x3f3504f3) >> 23;
  floatBits[0] -= octaves << 23;
  const x = (float[0] - 1) / (float[0] + 1);
  const square = x * x;
  return octaves * Math.LN2 + x * (2 + square * (2 / 3 + square * (2 / 5 + square * (2 / 7))));
}

/** `Math.atan2` within 2e-5, by Abramowitz and Stegun's 4.4.47. */
export function quickAngle(im: number, re: number): number {
  const up = Math.abs(im);
  const along = Math.abs(re);
  const x = (up - along) / (up + along + 1e-300);
  const s = x * x;
  const angle = Math.PI / 4 + x * (0.999866 + s * (-0.3302995 + s * (0.180141 + s * (-0.085133 + s * 0.0208351))));
  const half = re < 0 ? Math.PI - angle : angle;
  return im < 0 ? -half : half;
}

/** The item that sorting the first `count` would put at `count >> 1`. It reorders them. */
export function quickMedian(values: Float32Array, count: number): number {
  const middle = count >> 1;
  for (let first = 0, last = count - 1; first < last;) {
    const pivot = values[middle];
    let low = first;
    let high = last;
    while (low <= high) {
      while (values[low] < pivot) low++;
      while (values[high] > pivot) high--;
      if (low > high) break;
      const value = values[low];
      values[low++] = values[high];
      values[high--] = value;
    }
    if (high < middle) first = low;
    if (low > middle) last = high;
  }
  return values[middle];
}
