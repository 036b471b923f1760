// The twin of mix-gains.kernel.ts. A vector holds one band's four steps.
import { RIGHT_WEIGHTS, ROW_WEIGHTS } from "./mix-gains.layout";

export function mixTextureGains(
  left: usize,
  right: usize,
  colours: usize,
  rows: usize,
  weights: usize,
  steps: usize,
  bandCount: usize,
  rowCount: usize,
): void {
  for (let band: usize = 0; band < bandCount; band++) {
    let leftPower = f32x4.splat(0);
    let rightPower = f32x4.splat(0);
    for (let row: usize = 0; row < rowCount; row++) {
      const colour = v128.load32_splat(colours + ((load<usize>(rows + (row << 2)) + band) << 2));
      leftPower = f32x4.add(leftPower, f32x4.mul(colour, v128.load(weights + row * (4 * ROW_WEIGHTS))));
      rightPower = f32x4.add(
        rightPower,
        f32x4.mul(colour, v128.load(weights + row * (4 * ROW_WEIGHTS), 4 * RIGHT_WEIGHTS)),
      );
    }
    const gain = v128.load(steps + (band << 4));
    v128.store(left + (band << 4), f32x4.mul(f32x4.sqrt(leftPower), gain));
    v128.store(right + (band << 4), f32x4.mul(f32x4.sqrt(rightPower), gain));
  }
}
