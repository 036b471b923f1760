// Subband noise synthesis by the real-time engine, with a signal on each band and the latency removed.
import type { AdsrSettings } from "../engine/adsr.js";
import { Renderer } from "../engine/renderer.js";
import { NOISE_CORE } from "../noise/noise-engine.js";
import type { GainMatrix } from "./gain-matrix.js";

/** It renders in chunks, as the gains of a long sound in many bands would take gigabytes. */
const CHUNK_SAMPLES: number = 8192;
const GATE: AdsrSettings = {
  attack: 0,
  decay: 0,
  sustain: 1,
  release: 0,
  attackCurve: "linear",
  decayCurve: "linear",
  releaseCurve: "linear",
};

export function renderSubband(output: Float32Array, matrix: GainMatrix, seed: number): void {
  const { sampleRate, centresHz } = matrix;
  const renderer = new Renderer(NOISE_CORE, { config: null, sampleRate, seed, layout: centresHz, gains: 0 });
  renderer.send({ type: "attack", envelope: GATE, velocity: 1 });
  const signals = matrix.soundingBands().map((band) => ({ band, gains: new Float32Array(CHUNK_SAMPLES) }));
  for (const { band, gains } of signals) renderer.drive(band, gains);
  const [left, right] = [new Float32Array(CHUNK_SAMPLES), new Float32Array(CHUNK_SAMPLES)];
  const latency = NOISE_CORE.info.latencySamples(sampleRate);
  for (let start = 0; start - latency < output.length; start += CHUNK_SAMPLES) {
    for (const { band, gains } of signals) gains.set(matrix.perBlock(band, { start, length: 1, count: CHUNK_SAMPLES }));
    renderer.fill(left, right);
    const at = start - latency;
    output.set(left.subarray(Math.max(0, -at), output.length - at), Math.max(0, at));
  }
}
