// The twin of tone.kernel.ts. A vector holds four samples. Those past the end have an amplitude of 0.
import { RIGHT_SIDE } from "../../synthesis/modes/gliding.layout";
import {
  AMPLITUDES,
  DEPTH,
  DUTY,
  HARMONICS,
  LEFT,
  NOISE,
  PHASE,
  PHASES,
  PULSE_PHASE,
  PULSE_STEP,
  RIGHT,
  RISE,
  RUNS,
  RUN_AMPLITUDE,
  RUN_AMPLITUDE_SLOPE,
  RUN_FIELDS,
  RUN_SAMPLES,
  RUN_STEP,
  RUN_STEP_SLOPE,
  SEND,
  STEPS,
  SWEEP,
} from "./tone.layout";

class Vectors {
  /** Of a phase in cycles from -1/4 to 1/4, by a polynomial whose error is under 1e-6. */
  @inline static sine(phase: v128): v128 {
    const squared = f32x4.mul(phase, phase);
    let sum = f32x4.add(f32x4.splat(81.340767), f32x4.mul(squared, f32x4.splat(-70.993424)));
    sum = f32x4.add(f32x4.splat(-41.337142), f32x4.mul(squared, sum));
    return f32x4.mul(phase, f32x4.add(f32x4.splat(6.283164), f32x4.mul(squared, sum)));
  }

  @inline static ramp(at: usize, share: v128): v128 {
    const from = v128.load32_splat(at);
    return f32x4.add(from, f32x4.mul(f32x4.sub(v128.load32_splat(at, 4), from), share));
  }
}

function expandRuns(work: usize, end: usize): void {
  for (let at = work, run = work + 4 * RUNS; at < end; run += 4 * RUN_FIELDS) {
    const runEnd = at + ((<usize>load<f32>(run, 4 * RUN_SAMPLES)) << 2);
    for (let counts = f32x4(1, 2, 3, 4); at < runEnd; at += 16, counts = f32x4.add(counts, f32x4.splat(4))) {
      const step = f32x4.mul(counts, v128.load32_splat(run, 4 * RUN_STEP_SLOPE));
      const amplitude = f32x4.mul(counts, v128.load32_splat(run, 4 * RUN_AMPLITUDE_SLOPE));
      v128.store(at, f32x4.add(step, v128.load32_splat(run, 4 * RUN_STEP)), 4 * STEPS);
      v128.store(at, f32x4.add(amplitude, v128.load32_splat(run, 4 * RUN_AMPLITUDE)), 4 * AMPLITUDES);
    }
    at = runEnd;
  }
  v128.store(end, f32x4.splat(0), 4 * AMPLITUDES);
}

function advancePhases(work: usize, end: usize): void {
  const zero = f32x4.splat(0);
  const one = f32x4.splat(1);
  const pulseStep = load<f32>(work, 4 * PULSE_STEP);
  const pulseSteps = f32x4.splat(pulseStep);
  const depth = v128.load32_splat(work, 4 * DEPTH);
  const perStep = f32x4.div(one, pulseSteps);
  const perDuty = f32x4.div(one, v128.load32_splat(work, 4 * DUTY));
  const perRise = f32x4.div(one, v128.load32_splat(work, 4 * RISE));
  const perFall = f32x4.div(one, f32x4.sub(one, v128.load32_splat(work, 4 * RISE)));
  // A lane whose pulse phase is under this is in a pulse that began within the vector.
  const newPulse = v128.and(f32x4.mul(pulseSteps, f32x4(1, 2, 3, 4)), f32x4.eq(depth, one));
  let last = v128.load32_splat(work, 4 * PHASE);
  for (let at = work, counts = f32x4(1, 2, 3, 4); at < end; at += 16, counts = f32x4.add(counts, f32x4.splat(4))) {
    let step = v128.load(at, 4 * STEPS);
    let restarted = zero;
    let isRestarted = zero;
    if (pulseStep > 0) {
      let pulsePhase = f32x4.add(v128.load32_splat(work, 4 * PULSE_PHASE), f32x4.mul(counts, pulseSteps));
      pulsePhase = f32x4.sub(pulsePhase, f32x4.floor(pulsePhase));
      const progress = f32x4.pmin(one, f32x4.mul(pulsePhase, perDuty));
      const height = f32x4.pmin(f32x4.mul(progress, perRise), f32x4.mul(f32x4.sub(one, progress), perFall));
      const shape = f32x4.mul(f32x4.mul(height, height), f32x4.sub(f32x4.splat(3), f32x4.add(height, height)));
      const gain = f32x4.add(f32x4.sub(one, depth), f32x4.mul(depth, shape));
      v128.store(at, f32x4.mul(v128.load(at, 4 * AMPLITUDES), gain), 4 * AMPLITUDES);
      const sweep = f32x4.mul(v128.load32_splat(work, 4 * SWEEP), f32x4.sub(progress, f32x4.splat(0.5)));
      step = f32x4.mul(step, f32x4.add(one, sweep));
      restarted = f32x4.mul(step, f32x4.mul(pulsePhase, perStep));
      isRestarted = f32x4.lt(pulsePhase, newPulse);
    }
    // The running sum of the four steps.
    step = f32x4.add(step, v128.shuffle<f32>(zero, step, 0, 4, 5, 6));
    step = f32x4.add(step, v128.shuffle<f32>(zero, step, 0, 1, 4, 5));
    let phase = v128.bitselect(restarted, f32x4.add(last, step), isRestarted);
    phase = f32x4.sub(phase, f32x4.nearest(phase));
    v128.store(at, phase, 4 * PHASES);
    last = v128.shuffle<f32>(phase, phase, 3, 3, 3, 3);
  }
  const pulsePhase = load<f32>(work, 4 * PULSE_PHASE) + <f32>((end - work) >> 2) * pulseStep;
  store<f32>(work, pulsePhase - floor<f32>(pulsePhase), 4 * PULSE_PHASE);
  store<f32>(work, load<f32>(end - 4, 4 * PHASES), 4 * PHASE);
}

export function renderTone(
  work: usize,
  output: usize,
  send: usize,
  length: usize,
  harmonics: usize,
  hasNoise: bool,
): void {
  const end = work + (length << 2);
  expandRuns(work, end);
  advancePhases(work, end);
  const gainsEnd = work + 4 * HARMONICS + (harmonics << 3);
  const quarter = f32x4.splat(0.25);
  const shareStep = f32x4.splat(4 / <f32>length);
  let share = f32x4.mul(f32x4(0.25, 0.5, 0.75, 1), shareStep);
  for (let at = work; at < end; at += 16, output += 16, send += 16, share = f32x4.add(share, shareStep)) {
    let amplitude = v128.load(at, 4 * AMPLITUDES);
    // This skips the gaps between pulses.
    if (!v128.any_true(amplitude)) continue;
    if (hasNoise) amplitude = f32x4.mul(amplitude, v128.load(at, 4 * NOISE));
    const phase = v128.load(at, 4 * PHASES);
    const fromPeak = f32x4.sub(quarter, f32x4.abs(phase));
    const cosine = Vectors.sine(fromPeak);
    const sign = v128.and(phase, f32x4.splat(-0.0));
    let sine = v128.xor(Vectors.sine(f32x4.sub(quarter, f32x4.abs(fromPeak))), sign);
    let lower = f32x4.splat(0);
    let sample = lower;
    for (let gain = work + 4 * HARMONICS; gain < gainsEnd; gain += 8) {
      sample = f32x4.add(sample, f32x4.mul(sine, Vectors.ramp(gain, share)));
      const higher = f32x4.sub(f32x4.mul(f32x4.add(cosine, cosine), sine), lower);
      lower = sine;
      sine = higher;
    }
    sample = f32x4.mul(sample, amplitude);
    const left = f32x4.mul(sample, Vectors.ramp(work + 4 * LEFT, share));
    const right = f32x4.mul(sample, Vectors.ramp(work + 4 * RIGHT, share));
    v128.store(output, f32x4.add(v128.load(output), left));
    v128.store(output, f32x4.add(v128.load(output, 4 * RIGHT_SIDE), right), 4 * RIGHT_SIDE);
    v128.store(send, f32x4.add(v128.load(send), f32x4.mul(sample, v128.load32_splat(work, 4 * SEND))));
  }
}
