// Divides a note's long-term spectrum into what belongs to its body, and stays in place, and what belongs to the numbers
// of its harmonics, as a clarinet's weak even ones do, and moves with the pitch.
import type { Task } from "../../math/task.js";
import { PARTIALS, type PackedSample, type SampleTimbre, strideOf } from "./packed-sample.js";

const FLOOR_DB: number = 70;
/** A harmonic this far under both of its neighbours is a hole in the series. No resonance of a body is so narrow. */
const HOLE_DB: number = 8;
/** A second harmonic this far under the first, and under one of the next four, is that of a bar or a stopped pipe. */
const HOLLOW_DB: number = 12;
/** The share of the outline, in dB, that is taken for the body's. The rest is the source's own slope. */
const BODY_SHARE: number = 0.7;

/** The energy of each harmonic, in dB. */
export function* harmonicLevels(sample: PackedSample): Task<Float64Array> {
  const { frames, harmonics } = sample;
  const stride = strideOf(sample);
  const levels = new Float64Array(harmonics);
  for (let k = 0; k < harmonics; k++, yield 0) {
    let energy = 1e-20;
    for (let at = PARTIALS + 2 * k; at < frames.length; at += stride) energy += frames[at] ** 2;
    levels[k] = 10 * Math.log10(energy);
  }
  const floor = Math.max(...levels) - FLOOR_DB;
  return levels.map((db) => Math.max(db, floor));
}

export function isHollow(levels: Float64Array): boolean {
  return levels[1] + HOLLOW_DB < Math.min(levels[0], Math.max(...levels.subarray(2, 6)));
}

export function timbreOf(levels: Float64Array): SampleTimbre {
  const holes = Float32Array.from(levels, (db, k) => {
    const depth = Math.min(levels[k - 1], levels[k + 1]) - db;
    return depth > HOLE_DB ? 10 ** (-depth / 20) : 1;
  });
  const outline = Float32Array.from(levels, (db, k) => {
    const near = [levels[k - 1], db, db, levels[k + 1]].filter((each) => each !== undefined);
    return 10 ** ((BODY_SHARE * near.reduce((sum, each) => sum + each)) / near.length / 20);
  });
  return { holes, outline };
}
