// The frequency cells and the window of low-noise.ts. The analysis uses them too.
import { hann } from "../../math/windows.js";
import { HOP_SAMPLES } from "../../synthesis/frames/frame-size.js";

const NARROWEST_HZ: number = 6;
const WIDTH_PER_HZ: number = 0.09;
/** A sinusoid's window must span enough hops to keep its shape. */
const MIN_LIFE_HOPS: number = 12;

/** The edges of the cells in which the lowest noise is played, from 0 to just past `topHz`. */
export function lowCellEdges(sampleRate: number, topHz: number): Float64Array {
  const widestHz = 1 / (MIN_LIFE_HOPS * (HOP_SAMPLES / sampleRate));
  const edges = [0];
  for (let hz = 0; hz < topHz;) edges.push((hz += Math.min(Math.max(NARROWEST_HZ, WIDTH_PER_HZ * hz), widestHz)));
  return Float64Array.from(edges);
}

/** The Vorbis window, over positions from 0 to 1. In a cell, it lasts for the reciprocal of the cell's width. */
export function lowCellWindow(position: number): number {
  return Math.sin((Math.PI / 2) * hann(position));
}
