// The twin of transpose.kernel.ts.
import { CHIRP_PER_STEP, FUNDAMENTAL_HZ, HZ_PER_SECOND, TURNS } from "./transpose.layout";

class Transpose {
  @inline static narrow(low: v128, high: v128): v128 {
    return v128.shuffle<f64>(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 2);
  }

  @inline static wrap(turns: v128): v128 {
    return f64x2.sub(turns, f64x2.nearest(turns));
  }
}

export function transposePartials(
  ratios: usize,
  ratioSteps: usize,
  sourceAmplitudes: usize,
  sourcePhases: usize,
  drifts: usize,
  pitch: usize,
  frequencies: usize,
  amplitudes: usize,
  phases: usize,
  chirps: usize,
  count: i32,
): void {
  const turns = v128.load64_splat(pitch, 8 * TURNS);
  const hz = f32x4.splat(<f32>load<f64>(pitch, 8 * FUNDAMENTAL_HZ));
  const slope = f32x4.splat(<f32>load<f64>(pitch, 8 * HZ_PER_SECOND));
  const perStep = f32x4.splat(<f32>load<f64>(pitch, 8 * CHIRP_PER_STEP));
  for (let i: usize = 0, end = (<usize>count) << 2; i < end; i += 16) {
    const low = v128.load(ratios + (i << 1));
    const high = v128.load(ratios + (i << 1), 16);
    const ratio = Transpose.narrow(low, high);
    const phase = Transpose.narrow(Transpose.wrap(f64x2.mul(low, turns)), Transpose.wrap(f64x2.mul(high, turns)));
    const step = Transpose.narrow(v128.load(ratioSteps + (i << 1)), v128.load(ratioSteps + (i << 1), 16));
    v128.store(frequencies + i, f32x4.mul(ratio, hz));
    v128.store(amplitudes + i, v128.load(sourceAmplitudes + i));
    v128.store(phases + i, f32x4.add(phase, f32x4.add(v128.load(sourcePhases + i), v128.load(drifts + i))));
    v128.store(chirps + i, f32x4.add(f32x4.mul(ratio, slope), f32x4.mul(step, perStep)));
  }
}
