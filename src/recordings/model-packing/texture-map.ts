// Segmentation for concatenative synthesis: cuts a recording into equal cells, each described by a coarse spectrum.
import { gainToDb } from "../../math/scalars.js";
import { type PackedModel, firstAtLeast } from "./packed-model.js";

const CELL_SECONDS: number = 0.25;
const MIN_CELLS: number = 4;
export const MAX_CELLS: number = 4096;
/** Cells are compared by their levels in this many ranges of bands. */
export const RANGES: number = 4;
/** Cells at either end that are this far below the median are the recording's fades, or silence around it. */
const FADE_DB: number = 12;
const SILENT_POWER: number = 1e-14;

export interface TextureMap {
  /** Of the first cell. */
  startSeconds: number;
  cellSeconds: number;
  /** For each cell, `RANGES` levels of its noise in dB. */
  levelsDb: Float32Array;
  /** The index of each cell's first transient, and then of the one after the last cell's. */
  firstTransients: Int32Array;
  /** See `NoiseModel.grain`. */
  grain?: number;
}

/** The mean power of the noise in each range of bands, between two times. */
function rangePowers({ noiseEdges, noiseInterval, noiseLevels }: PackedModel, from: number, to: number): number[] {
  const powers = new Array<number>(RANGES).fill(SILENT_POWER);
  if (noiseLevels.length === 0) return powers;
  const bands = noiseEdges.length - 1;
  const [first, last] = [from, to].map((time) =>
    Math.min(noiseLevels.length / bands - 1, Math.round(time / noiseInterval)),
  );
  for (let band = 0; band < bands; band++) {
    let sum = 0;
    for (let frame = first; frame <= last; frame++) sum += noiseLevels[frame * bands + band] ** 2;
    powers[Math.floor((RANGES * band) / bands)] += sum / (last - first + 1);
  }
  return powers;
}

export function mapTexture(model: PackedModel, grain: number = 0): TextureMap {
  const { duration, transientTimes } = model;
  const count = Math.min(MAX_CELLS, Math.max(MIN_CELLS, Math.round(duration / CELL_SECONDS)));
  const cellSeconds = duration / count;
  const cells = Array.from({ length: count }, (_, cell) =>
    rangePowers(model, cell * cellSeconds, (cell + 1) * cellSeconds).map((power) => gainToDb(power) / 2),
  );
  const loudness = cells.map((levels) => levels.reduce((sum, level) => sum + level) / RANGES);
  const threshold = [...loudness].sort((a, b) => a - b)[count >> 1] - FADE_DB;
  let [first, end] = [0, count];
  while (loudness[first] < threshold) first++;
  while (loudness[end - 1] < threshold) end--;
  return {
    startSeconds: first * cellSeconds,
    cellSeconds,
    grain,
    levelsDb: Float32Array.from(cells.slice(first, end).flat()),
    firstTransients: Int32Array.from({ length: end - first + 1 }, (_, cell) =>
      firstAtLeast(transientTimes, (first + cell) * cellSeconds, 0, transientTimes.length),
    ),
  };
}
