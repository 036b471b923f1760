// The twin of gliding.kernel.ts. A vector holds four samples of one pole, so that each pole can begin on any sample.
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block";
import {
  COSINE,
  FIRST_SAMPLE,
  IMAGINARY,
  LEFT,
  LEFT_STEP,
  REAL,
  RIGHT,
  RIGHT_SIDE,
  RIGHT_STEP,
  POLE_FIELDS,
  SINE,
} from "./gliding.layout";

export function renderPoles(poles: usize, count: usize, output: usize): void {
  const counts = f32x4(1, 2, 3, 4);
  for (let pole = poles; pole < poles + count * (4 * POLE_FIELDS); pole += 4 * POLE_FIELDS) {
    // The pole's first four powers.
    const c1 = load<f32>(pole, 4 * COSINE);
    const s1 = load<f32>(pole, 4 * SINE);
    const c2 = c1 * c1 - s1 * s1;
    const s2 = (c1 + c1) * s1;
    const c4 = c2 * c2 - s2 * s2;
    const s4 = (c2 + c2) * s2;
    const cosines = f32x4(c1, c2, c1 * c2 - s1 * s2, c4);
    const sines = f32x4(s1, s2, c1 * s2 + s1 * c2, s4);
    const cosine = f32x4.splat(c4);
    const sine = f32x4.splat(s4);

    const startReal = v128.load32_splat(pole, 4 * REAL);
    const startImaginary = v128.load32_splat(pole, 4 * IMAGINARY);
    let real = f32x4.sub(f32x4.mul(startReal, cosines), f32x4.mul(startImaginary, sines));
    let imaginary = f32x4.add(f32x4.mul(startReal, sines), f32x4.mul(startImaginary, cosines));
    let leftStep = v128.load32_splat(pole, 4 * LEFT_STEP);
    let rightStep = v128.load32_splat(pole, 4 * RIGHT_STEP);
    let left = f32x4.add(v128.load32_splat(pole, 4 * LEFT), f32x4.mul(leftStep, counts));
    let right = f32x4.add(v128.load32_splat(pole, 4 * RIGHT), f32x4.mul(rightStep, counts));
    leftStep = f32x4.mul(leftStep, f32x4.splat(4));
    rightStep = f32x4.mul(rightStep, f32x4.splat(4));

    let sample = <i32>load<f32>(pole, 4 * FIRST_SAMPLE);
    while (true) {
      const at = output + (sample << 2);
      v128.store(at, f32x4.add(v128.load(at), f32x4.mul(imaginary, left)));
      v128.store(at, f32x4.add(v128.load(at, 4 * RIGHT_SIDE), f32x4.mul(imaginary, right)), 4 * RIGHT_SIDE);
      if (sample + 4 >= CONTROL_BLOCK_SAMPLES) break;
      sample += 4;
      const turned = f32x4.sub(f32x4.mul(real, cosine), f32x4.mul(imaginary, sine));
      imaginary = f32x4.add(f32x4.mul(real, sine), f32x4.mul(imaginary, cosine));
      real = turned;
      left = f32x4.add(left, leftStep);
      right = f32x4.add(right, rightStep);
    }
    // Moves the control block's last sample into the first lane.
    const lastLane = i8x16.add(i8x16.splat(<i8>((CONTROL_BLOCK_SAMPLES - 1 - sample) << 2)), i32x4.splat(0x03020100));
    store<f32>(pole, f32x4.extract_lane(v128.swizzle(real, lastLane), 0), 4 * REAL);
    store<f32>(pole, f32x4.extract_lane(v128.swizzle(imaginary, lastLane), 0), 4 * IMAGINARY);
  }
}
