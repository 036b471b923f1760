// Low-frequency residual noise from overlapping random sinusoids, renewed in each cell at its own rate. Rumble needs
// windows of a sixth of a second; as partials, the sinusoids still follow the level at every hop.
import type { EngineSetup } from "../../engine/engine.js";
import type { Random } from "../../math/random.js";
import { clamp } from "../../math/scalars.js";
import { HOP_SAMPLES } from "../../synthesis/frames/frame-size.js";
import { PartialSet } from "../../synthesis/frames/partial-set.js";
import type { PackedModel } from "../model-packing/packed-model.js";
import type { FrameParameters } from "./frame-parameters.js";
import { lowCellEdges, lowCellWindow } from "./low-cells.js";
import { NoiseCells } from "./noise-cells.js";

const WINDOW_STEPS: number = 512;

/** A cell's state: how far its cross-fade has gone, then three numbers for the old sinusoid and three for the new. */
const PROGRESS: number = 0;
const OLD: number = 1;
const NEW: number = 4;
const HZ: number = 0;
const TURNS: number = 1;
const GAIN: number = 2;
const CELL_LENGTH: number = 7;

function buildRisingHalfWindow(): Float32Array {
  const rise = new Float32Array(WINDOW_STEPS);
  for (let i = 0; i < WINDOW_STEPS; i++) rise[i] = lowCellWindow((i + 0.5) / (2 * WINDOW_STEPS));
  return rise;
}

export class LowNoise {
  private readonly cells: NoiseCells;
  private readonly amplitudes: Float32Array;
  private readonly rise: Float32Array;
  private readonly set: PartialSet;
  private readonly hopSeconds: number;

  constructor(setup: EngineSetup, fadeOutHz: number) {
    this.hopSeconds = HOP_SAMPLES / setup.sampleRate;
    const edges = lowCellEdges(setup.sampleRate, 2 * fadeOutHz);
    this.cells = new NoiseCells(setup, edges, { fadeOutHz });
    this.amplitudes = new Float32Array(edges.length - 1);
    this.rise = setup.memory.shared("low noise window", buildRisingHalfWindow);
    this.set = new PartialSet(setup.memory, 2 * this.amplitudes.length);
    this.set.count = 2 * this.amplitudes.length;
  }

  /** What one channel of one voice keeps from hop to hop. Filling it with NaN starts it afresh. */
  createState(): Float64Array {
    return new Float64Array(CELL_LENGTH * this.amplitudes.length).fill(NaN);
  }

  /** Finds the levels of one frame, for all channels. False if it is silent. */
  measure(model: PackedModel, params: FrameParameters): boolean {
    return this.cells.measure(model, params, this.amplitudes);
  }

  /** The next frame's sinusoids for the mid channel, 0, or the side channel, 1. */
  next(params: FrameParameters, channel: number, state: Float64Array, random: Random): PartialSet {
    const { amplitudes, hopSeconds, rise, set } = this;
    const { edgesHz } = this.cells;
    const frequencies = set.frequencies.data;
    const levels = set.amplitudes.data;
    const phases = set.phases.data;
    for (let cell = 0, at = 0; cell < amplitudes.length; cell++, at += CELL_LENGTH) {
      // A window lasts for the reciprocal of the cell's width, as a frame does for that of its bins.
      let progress = state[at + PROGRESS] + 2 * (edgesHz[cell + 1] - edgesHz[cell]) * hopSeconds;
      if (!(progress < 1)) {
        if (progress !== progress) this.renew(params, cell, state, random);
        this.renew(params, cell, state, random);
        progress = progress === progress ? progress - 1 : random.uniforms(1)[0];
      }
      state[at + PROGRESS] = progress;
      const step = (progress * WINDOW_STEPS) | 0;
      // Phases need no wrapping, because a sinusoid lasts for only a few dozen turns.
      frequencies[2 * cell] = state[at + OLD + HZ];
      phases[2 * cell] = state[at + OLD + TURNS] += state[at + OLD + HZ] * hopSeconds;
      levels[2 * cell] = amplitudes[cell] * state[at + OLD + GAIN] * rise[WINDOW_STEPS - 1 - step];
      frequencies[2 * cell + 1] = state[at + NEW + HZ];
      phases[2 * cell + 1] = state[at + NEW + TURNS] += state[at + NEW + HZ] * hopSeconds;
      levels[2 * cell + 1] = amplitudes[cell] * state[at + NEW + GAIN] * rise[step];
    }
    set.gain = channel === 0 ? params.middle : params.side;
    return set;
  }

  private renew(params: FrameParameters, cell: number, state: Float64Array, random: Random): void {
    const { edgesHz } = this.cells;
    const at = CELL_LENGTH * cell;
    const draws = random.uniforms(params.noiseGrain > 0 ? 4 : 3);
    const density = clamp(params.density, 1 / this.amplitudes.length, 1);
    for (let i = HZ; i <= GAIN; i++) state[at + OLD + i] = state[at + NEW + i];
    state[at + NEW + HZ] = edgesHz[cell] + draws[0] * (edgesHz[cell + 1] - edgesHz[cell]);
    state[at + NEW + TURNS] = draws[1];
    const power = params.noiseGrain > 0 ? 1 - params.noiseGrain - params.noiseGrain * Math.log(1 - draws[3]) : 1;
    state[at + NEW + GAIN] = draws[2] < density ? Math.sqrt(power) / Math.sqrt(density) : 0;
  }
}
