// The twin of resample.kernel.ts.
import { GAIN, GAIN_STEP, POSITION, STEP } from "./resample.layout";

function sumOfLanes(lanes: v128): f32 {
  const pairs = f32x4.add(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

export function addResampled(
  settings: usize,
  table: usize,
  taps: u32,
  phases: u32,
  leftIn: usize,
  rightIn: usize,
  leftOut: usize,
  rightOut: usize,
  count: u32,
): void {
  const start = load<f64>(settings + 8 * POSITION);
  const step = load<f64>(settings + 8 * STEP);
  const firstGain = load<f64>(settings + 8 * GAIN);
  const gainStep = load<f64>(settings + 8 * GAIN_STEP);
  const rowBytes: usize = 4 * taps;
  for (let i: u32 = 0; i < count; i++) {
    const position = start + <f64>(<i32>i) * step;
    const first = <i32>position;
    const phase = (position - <f64>first) * <f64>(<i32>phases);
    const whole = <i32>phase;
    const row = table + rowBytes * <usize>whole;
    const share = f32x4.splat(<f32>(phase - <f64>whole));
    const offset: usize = 4 * <usize>first;
    let left = f32x4.splat(0);
    let right = f32x4.splat(0);
    for (let at: usize = 0; at < rowBytes; at += 16) {
      const early = v128.load(row + at);
      const weights = f32x4.add(early, f32x4.mul(share, f32x4.sub(v128.load(row + rowBytes + at), early)));
      left = f32x4.add(left, f32x4.mul(weights, v128.load(leftIn + offset + at)));
      right = f32x4.add(right, f32x4.mul(weights, v128.load(rightIn + offset + at)));
    }
    const gain = <f32>(firstGain + <f64>(<i32>i) * gainStep);
    store<f32>(leftOut + 4 * i, load<f32>(leftOut + 4 * i) + gain * sumOfLanes(left));
    store<f32>(rightOut + 4 * i, load<f32>(rightOut + 4 * i) + gain * sumOfLanes(right));
  }
}
