// The lobe table and the synthesis window for noise made of random sinusoids.
import { TWO_PI } from "../../math/scalars.js";
import { hann } from "../../math/windows.js";
import type { Arena } from "../../wasm/arena.js";
import type { Floats } from "../../wasm/heap.js";
import { LOBE_BINS, NOISE_LOBE_OFFSETS, LOBE_REACH, PHASES, PHASES_AT } from "./random-sinusoids.layout.js";

/** The share of a frame, at each end, that is faded to hide the error of cutting a lobe to eight bins. */
const EDGE_SHARE: number = 1 / 48;

/** Lobes of a Blackman window that is centred in its frame, and then the phases. */
export function buildSinusoidTable(memory: Arena): Floats {
  const table = memory.floats(PHASES_AT + 2 * PHASES);
  const data = table.data;
  for (let offset = 0; offset < NOISE_LOBE_OFFSETS; offset++) {
    const fraction = (offset + 0.5) / NOISE_LOBE_OFFSETS;
    const scale = Math.sin(Math.PI * fraction) / Math.PI;
    for (let k = 0; k < LOBE_BINS; k++) {
      // Five shifted sincs. Their common sine changes sign from bin to bin, and so does the shift to the centre.
      const x = k - LOBE_REACH - fraction;
      data[offset * LOBE_BINS + k] = scale * (0.42 / x - (0.5 * x) / (x * x - 1) + (0.08 * x) / (x * x - 4));
    }
  }
  for (let phase = 0; phase < PHASES; phase++) {
    data[PHASES_AT + 2 * phase] = Math.cos((TWO_PI * phase) / PHASES);
    data[PHASES_AT + 2 * phase + 1] = Math.sin((TWO_PI * phase) / PHASES);
  }
  return table;
}

/**
 * Takes a frame from the Blackman window to one whose squares sum to 1 at half overlap (Hanna and Desainte-Catherine,
 * equation 10). Theirs is a sine; this one, from Vorbis, leaks far less of a rumble into the quiet bands above it.
 */
export function buildNoiseWindow(memory: Arena, size: number): Floats {
  const window = memory.floats(size);
  const data = window.data;
  for (let i = 1; i <= size / 2; i++) {
    const height = hann(i / size);
    const edge = i < EDGE_SHARE * size ? hann(i / (2 * EDGE_SHARE * size)) : 1;
    data[i] = data[size - i] = (edge * Math.sin((Math.PI / 2) * height)) / (height * (0.36 + 0.64 * height));
  }
  return window;
}
