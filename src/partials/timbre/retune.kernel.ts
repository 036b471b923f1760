// Kernels for a changing timbre: linear interpolation of partials, stiff-string inharmonicity and phase correction.
import type { Arena } from "../../wasm/arena.js";
import type { Doubles, Floats } from "../../wasm/heap.js";
import type { RelativePartials } from "./transpose.kernel.js";

/** Partials before inharmonicity is applied. */
export interface PlainPartials {
  readonly amplitudes: Floats;
  /** Turns. */
  readonly phases: Floats;
  readonly plainRatios: Doubles;
}

/** Each `count` is a multiple of 4, and each `amount` is one number, in a block so that it is never boxed. */
export interface RetuneKernels {
  /** Scales each distance to the target by `amount`, for phases the shorter way round. Tells whether any ratio moved. */
  glide(partials: PlainPartials, target: PlainPartials, count: number, amount: Doubles): boolean;
  /** Sets each ratio to n√(1 - amount + amount n²), with its step, and the least ratio from there on. */
  stretch(partials: PlainPartials & RelativePartials, least: Floats, count: number, amount: Doubles): void;
  /** Subtracts from each drift its ratio's step times `amount` turns. */
  drift(drifts: Floats, ratioSteps: Doubles, count: number, amount: Doubles): void;
}

const reference: RetuneKernels = {
  glide(partials, target, count, amount) {
    const left = amount.data[0];
    const amplitudes = partials.amplitudes.data;
    const phases = partials.phases.data;
    const ratios = partials.plainRatios.data;
    let haveMoved = false;
    for (let i = 0; i < count; i++) {
      amplitudes[i] = target.amplitudes.data[i] + left * (amplitudes[i] - target.amplitudes.data[i]);
      const turns = phases[i] - target.phases.data[i];
      phases[i] = target.phases.data[i] + left * (turns - Math.floor(turns + 0.5));
      const gap = ratios[i] - target.plainRatios.data[i];
      ratios[i] = target.plainRatios.data[i] + left * gap;
      if (gap !== 0) haveMoved = true;
    }
    return haveMoved;
  },

  stretch({ plainRatios, ratios, ratioSteps }, least, count, amount) {
    const stiffness = amount.data[0];
    let lowest = Infinity;
    for (let i = count - 1; i >= 0; i--) {
      const harmonic = plainRatios.data[i];
      const ratio = harmonic * Math.sqrt(1 - stiffness + stiffness * (harmonic * harmonic));
      ratioSteps.data[i] = ratio - ratios.data[i];
      ratios.data[i] = ratio;
      least.data[i] = lowest = Math.min(lowest, ratio);
    }
  },

  drift({ data: drifts }, { data: steps }, count, amount) {
    for (let i = 0; i < count; i++) {
      const drift = drifts[i] - steps[i] * amount.data[0];
      drifts[i] = drift - Math.floor(drift + 0.5);
    }
  },
};

type RetuneExports = Record<
  "glideFloats" | "glideDoubles" | "stretchRatios" | "driftPhases",
  (...args: number[]) => number
>;

function simd({ glideFloats, glideDoubles, stretchRatios, driftPhases }: RetuneExports): RetuneKernels {
  return {
    glide(partials, target, count, amount) {
      glideFloats(partials.amplitudes.address, target.amplitudes.address, 4 * count, amount.address, 0);
      glideFloats(partials.phases.address, target.phases.address, 4 * count, amount.address, 1);
      return glideDoubles(partials.plainRatios.address, target.plainRatios.address, 4 * count, amount.address) !== 0;
    },
    stretch: ({ plainRatios, ratios, ratioSteps }, least, count, amount) =>
      stretchRatios(plainRatios.address, ratios.address, ratioSteps.address, least.address, 4 * count, amount.address),
    drift: (drifts, ratioSteps, count, amount) =>
      driftPhases(drifts.address, ratioSteps.address, 4 * count, amount.address),
  };
}

export function retuneKernels(memory: Arena): RetuneKernels {
  return memory.kernels(reference, simd);
}
