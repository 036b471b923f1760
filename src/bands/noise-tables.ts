import type { Arena } from "../kernels/arena.js";
import {
  DRAW_DEVIATION,
  FRAME_SAMPLES,
  HOPS,
  HOP_SAMPLES,
  type NoiseTables,
  PULSE_PHASES,
  PULSE_TAPS,
  SINE_STEPS,
  WINDOW_SAMPLES,
} from "../kernels/band-noise.js";
import { TWO_PI } from "../math/scalars.js";
import { kaiser } from "../math/windows.js";

/**
 * The impulse response of a root raised cosine, for random numbers drawn at twice its reach. The taper puts it 54 dB
 * down a quarter beyond that reach, and the slight squeeze keeps the sum of neighbours flat within 0.05 dB.
 */
function fillPulses(pulses: Float32Array): void {
  let energy = 0;
  for (let i = 0; i < pulses.length / 2; i++) {
    const time = (Math.floor(i / PULSE_TAPS) + 0.5) / PULSE_PHASES + PULSE_TAPS / 2 - 1 - (i % PULSE_TAPS);
    const squeezed = 1.01 * time;
    const taper = 1 - (time * time) / 25;
    const value = (taper * taper * Math.cos(Math.PI * squeezed)) / (1 - 4 * squeezed * squeezed);
    pulses[i] = pulses[pulses.length - 1 - i] = value;
    energy += 2 * value * value;
  }
  const scale = Math.sqrt(PULSE_PHASES / energy) / DRAW_DEVIATION;
  for (let i = 0; i < pulses.length; i++) pulses[i] *= scale;
}

/** A low-pass from the hop rate to the sample rate. It is flat across every strand, so none needs correcting. */
function fillWindow(window: Float32Array): void {
  const taper = kaiser(5.5);
  for (let i = 0; i < WINDOW_SAMPLES; i++) {
    const angle = (Math.PI * (i + 0.5 - WINDOW_SAMPLES / 2)) / HOP_SAMPLES;
    // Halved, as the transform adds each subband's mirror image.
    window[i] = (0.5 * taper((i + 0.5) / WINDOW_SAMPLES) * Math.sin(angle)) / angle;
  }
}

function buildTables(memory: Arena): NoiseTables {
  const tables = {
    pulses: memory.floats(PULSE_PHASES * PULSE_TAPS),
    sines: memory.floats(1.25 * SINE_STEPS),
    window: memory.floats(WINDOW_SAMPLES),
    bins: memory.floats(HOPS * (2 * FRAME_SAMPLES + 2)),
  };
  fillPulses(tables.pulses.data);
  fillWindow(tables.window.data);
  const sines = tables.sines.data;
  for (let i = 0; i < sines.length; i++) sines[i] = Math.sin((TWO_PI * i) / SINE_STEPS);
  return tables;
}

export function noiseTables(memory: Arena): NoiseTables {
  return memory.shared("band noise", buildTables);
}
