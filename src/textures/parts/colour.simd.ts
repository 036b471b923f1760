// The twin of colour.kernel.ts. A vector holds four bands.
import { LAST, LEFT_POWER, RIGHT_POWER, ROWS, SHIFT } from "./colour.layout";

export function addColour(colour: usize, rowBytes: usize, left: usize, right: usize): void {
  const table = colour + 4 * ROWS + 3 * rowBytes;
  for (let at = colour; at < colour + rowBytes; at += 16, left += 16, right += 16) {
    let position = f32x4.sub(v128.load(at, 4 * ROWS), v128.load32_splat(colour, 4 * SHIFT));
    const isInside = v128.and(
      f32x4.ge(position, f32x4.splat(0)),
      f32x4.lt(position, v128.load32_splat(colour, 4 * LAST)),
    );
    position = v128.and(position, isInside);
    const whole = f32x4.floor(position);
    const offsets = i32x4.shl(i32x4.trunc_sat_f32x4_s(whole), 2);
    // Each half of a vector holds one band's two neighbouring entries.
    let low = v128.load64_zero(table + i32x4.extract_lane(offsets, 0));
    low = v128.load64_lane(table + i32x4.extract_lane(offsets, 1), low, 1);
    let high = v128.load64_zero(table + i32x4.extract_lane(offsets, 2));
    high = v128.load64_lane(table + i32x4.extract_lane(offsets, 3), high, 1);
    const below = v128.shuffle<f32>(low, high, 0, 2, 4, 6);
    const rise = f32x4.sub(v128.shuffle<f32>(low, high, 1, 3, 5, 7), below);
    let power = f32x4.add(below, f32x4.mul(rise, f32x4.sub(position, whole)));
    power = f32x4.mul(f32x4.mul(power, v128.load(at + rowBytes, 4 * ROWS)), v128.load(at + 2 * rowBytes, 4 * ROWS));
    // A band at 0 Hz has an infinite scale, so this comes last.
    power = v128.and(power, isInside);
    v128.store(left, f32x4.add(v128.load(left), f32x4.mul(power, v128.load32_splat(colour, 4 * LEFT_POWER))));
    v128.store(right, f32x4.add(v128.load(right), f32x4.mul(power, v128.load32_splat(colour, 4 * RIGHT_POWER))));
  }
}
