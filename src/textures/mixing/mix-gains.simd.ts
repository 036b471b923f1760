// The twin of mix-gains.kernel.ts. A vector holds one band's four steps.
import { RIGHT_WEIGHTS, ROW_WEIGHTS } from "./mix-gains.layout";

class Gains {
  @inline static store(
    left: usize,
    shared: usize,
    right: usize,
    steps: usize,
    blends: usize,
    band: usize,
    leftPower: v128,
    rightPower: v128,
  ): void {
    const at = band << 4;
    const gain = v128.load(steps + at);
    const rightGain = f32x4.mul(f32x4.sqrt(rightPower), gain);
    v128.store(left + at, f32x4.mul(f32x4.sqrt(leftPower), gain));
    v128.store(shared + at, f32x4.mul(rightGain, v128.load32_splat(blends + (band << 3))));
    v128.store(right + at, f32x4.mul(rightGain, v128.load32_splat(blends + (band << 3), 4)));
  }
}

/** Four bands share each load of a row's weights, so it may write up to three bands past the last. */
export function mixTextureGains(
  left: usize,
  shared: usize,
  right: usize,
  colours: usize,
  rows: usize,
  weights: usize,
  steps: usize,
  blends: usize,
  bandCount: usize,
  rowCount: usize,
): void {
  for (let band: usize = 0; band < bandCount; band += 4) {
    let left0 = f32x4.splat(0);
    let right0 = left0;
    let left1 = f32x4.splat(0);
    let right1 = left1;
    let left2 = f32x4.splat(0);
    let right2 = left2;
    let left3 = f32x4.splat(0);
    let right3 = left3;
    for (let row: usize = 0; row < rowCount; row++) {
      const at = colours + ((load<usize>(rows + (row << 2)) + band) << 2);
      const leftWeight = v128.load(weights + row * (4 * ROW_WEIGHTS));
      const rightWeight = v128.load(weights + row * (4 * ROW_WEIGHTS), 4 * RIGHT_WEIGHTS);
      let colour = v128.load32_splat(at, 0);
      left0 = f32x4.add(left0, f32x4.mul(colour, leftWeight));
      right0 = f32x4.add(right0, f32x4.mul(colour, rightWeight));
      colour = v128.load32_splat(at, 4);
      left1 = f32x4.add(left1, f32x4.mul(colour, leftWeight));
      right1 = f32x4.add(right1, f32x4.mul(colour, rightWeight));
      colour = v128.load32_splat(at, 8);
      left2 = f32x4.add(left2, f32x4.mul(colour, leftWeight));
      right2 = f32x4.add(right2, f32x4.mul(colour, rightWeight));
      colour = v128.load32_splat(at, 12);
      left3 = f32x4.add(left3, f32x4.mul(colour, leftWeight));
      right3 = f32x4.add(right3, f32x4.mul(colour, rightWeight));
    }
    Gains.store(left, shared, right, steps, blends, band + 0, left0, right0);
    Gains.store(left, shared, right, steps, blends, band + 1, left1, right1);
    Gains.store(left, shared, right, steps, blends, band + 2, left2, right2);
    Gains.store(left, shared, right, steps, blends, band + 3, left3, right3);
  }
}
