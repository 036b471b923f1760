// Resamples the residual's band powers into narrow frequency cells, each of which is played by one sinusoid.
import type { EngineSetup } from "../../engine/engine.js";
import { clamp } from "../../math/scalars.js";
import type { PackedModel } from "../model-packing/packed-model.js";
import { BinGains } from "./bin-gains.js";
import type { FrameParameters } from "./frame-parameters.js";

/** Far below hearing, and far above the denormal numbers. */
const MIN_AMPLITUDE: number = 1e-12;

/** A range of the noise begins and ends with fades in power, each over the octave above a frequency, or none. */
export interface NoiseRange {
  fadeInHz?: number;
  fadeOutHz?: number;
}

export class NoiseCells {
  /** For each cell: twice its range's share of its power, which turns that into a squared amplitude. */
  private readonly shares: Float32Array;
  private readonly gains: BinGains;

  constructor(
    setup: EngineSetup,
    readonly edgesHz: Float64Array,
    { fadeInHz = 0, fadeOutHz = Infinity }: NoiseRange,
  ) {
    const centresHz = new Float32Array(edgesHz.length - 1);
    this.shares = new Float32Array(centresHz.length);
    for (let cell = 0; cell < centresHz.length; cell++) {
      const hz = (centresHz[cell] = (edgesHz[cell] + edgesHz[cell + 1]) / 2);
      this.shares[cell] = 2 * clamp(Math.min(hz / fadeInHz - 1, 2 - hz / fadeOutHz), 0, 1);
    }
    this.gains = new BinGains(setup, centresHz);
  }

  /** Writes each cell's amplitude, after the bands and the spectrum. False if all are silent. */
  measure(model: PackedModel, params: FrameParameters, amplitudes: Float32Array): boolean {
    const { edgesHz, gains, shares } = this;
    const { noiseEdges: edges, noiseLevels: levels, noiseMakeUp } = model;
    if (levels.length === 0 || params.noise === 0) return false;
    const count = shares.length;
    const bands = edges.length - 1;
    const lastFrame = levels.length / bands - 1;
    const pitch = params.preserveFormants ? 1 : params.pitch;
    for (let cell = 0; cell < count; cell++) amplitudes[cell] = 0;
    for (let index = 0; index < params.pointers.length; index++) {
      const { position, share } = params.pointers[index];
      if (share === 0) continue;
      const frame = Math.max(0, Math.min(lastFrame, position / model.noiseInterval));
      const before = (frame | 0) * bands;
      const after = frame < lastFrame ? before + bands : before;
      const afterShare = share * (frame - (frame | 0));
      for (let band = 0, cell = 0, low = edgesHz[0]; band < bands && cell < count; band++) {
        const bottom = pitch * edges[band];
        const top = pitch * edges[band + 1];
        if (top <= low || top === bottom) continue;
        const early = levels[before + band];
        const late = levels[after + band];
        const power = (share - afterShare) * early * early + afterShare * late * late;
        const density = (power * (1 + params.makeUp * noiseMakeUp[band])) / (top - bottom);
        if (low < bottom) low = bottom;
        for (; cell < count && edgesHz[cell + 1] <= top; cell++) {
          if (edgesHz[cell + 1] <= low) continue;
          amplitudes[cell] += density * (edgesHz[cell + 1] - low);
          low = edgesHz[cell + 1];
        }
        if (cell < count) amplitudes[cell] += density * (top - low);
        low = top;
      }
    }
    gains.update();
    const { values } = gains;
    let sounds = false;
    for (let cell = 0; cell < count; cell++) {
      const amplitude = Math.sqrt(amplitudes[cell] * shares[cell]) * values[cell];
      if (amplitude > MIN_AMPLITUDE) sounds = true;
      amplitudes[cell] = amplitude > MIN_AMPLITUDE ? amplitude : 0;
    }
    return sounds;
  }
}
