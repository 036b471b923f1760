// The filters of subband noise synthesis: a root-raised-cosine pulse, and the filter bank's Kaiser-windowed sinc prototype.
import { TWO_PI } from "../../math/scalars.js";
import { kaiser } from "../../math/windows.js";
import type { Task } from "../../math/task.js";
import type { Arena } from "../../wasm/arena.js";
import type { Shorts } from "../../wasm/heap.js";
import { DRAW_DEVIATION, type NoiseTables } from "./band-noise.kernel.js";
import {
  FRAME_SAMPLES,
  HOPS,
  SUBBAND_HOP,
  PULSE_PHASES,
  PULSE_TAPS,
  RIGHT_BINS,
  SINE_STEPS,
  WINDOW_SAMPLES,
} from "./band-noise.layout.js";

/**
 * A component's response at each quarter of its half width: the nearest fit to a root raised cosine that is 62 dB down a
 * quarter beyond the half width, and whose neighbours sum flat within 0.1 dB.
 */
const RESPONSE: readonly number[] = [1, 0.928, 0.711, 0.361, 0.074];
/** Keeps a pulse within 16 bits, and its sum with the random numbers within 32. */
const PULSE_SCALE: number = 2 ** 12;

/** The standard deviation of a component's real part, before its level is applied. */
export const COMPONENT_DEVIATION: number =
  DRAW_DEVIATION * PULSE_SCALE * Math.sqrt(PULSE_TAPS * (2 * RESPONSE.reduce((sum, gain) => sum + gain * gain, 0) - 1));

/** The impulse response of a component, for random numbers drawn at twice its half width. */
function* fillPulses(block: Shorts): Task<void> {
  const [, a, b, c, d] = RESPONSE;
  for (let i = 0; i < block.data.length / 2; i++) {
    const pulses = block.data;
    const time = (Math.floor(i / PULSE_TAPS) + 0.5) / PULSE_PHASES + PULSE_TAPS / 2 - 1 - (i % PULSE_TAPS);
    const once = Math.cos((TWO_PI * time) / PULSE_TAPS);
    const twice = 2 * once * once - 1;
    const value = 1 + 2 * (a * once + b * twice + c * once * (2 * twice - 1) + d * (2 * twice * twice - 1));
    pulses[i] = pulses[pulses.length - 1 - i] = Math.round(PULSE_SCALE * value);
    if (i % 256 === 255) yield 0;
  }
}

/** A low-pass from the hop rate to the sample rate. It is flat across every component, so none needs correcting. */
function fillWindow(window: Float32Array): void {
  const taper = kaiser(5.5);
  for (let i = 0; i < WINDOW_SAMPLES; i++) {
    const angle = (Math.PI * (i + 0.5 - WINDOW_SAMPLES / 2)) / SUBBAND_HOP;
    // It is halved, because the transform adds each subband's mirror image.
    window[i] = (0.5 * taper((i + 0.5) / WINDOW_SAMPLES) * Math.sin(angle)) / angle;
  }
}

function* buildTables(memory: Arena): Task<NoiseTables> {
  const tables = {
    pulses: memory.shorts(PULSE_PHASES * PULSE_TAPS),
    sines: memory.floats(1.25 * SINE_STEPS),
    window: memory.floats(WINDOW_SAMPLES),
    bins: memory.floats(RIGHT_BINS + HOPS * (FRAME_SAMPLES + 2)),
  };
  yield* fillPulses(tables.pulses);
  fillWindow(tables.window.data);
  yield 0;
  const sines = tables.sines.data;
  for (let i = 0; i < sines.length; i++) sines[i] = Math.sin((TWO_PI * i) / SINE_STEPS);
  return tables;
}

export function noiseTables(memory: Arena): NoiseTables {
  return memory.sharedInSteps("band noise", buildTables);
}
