import { expect } from "chai";
import { RATE, render } from "../render.js";

/** The times at which sound begins and ends, in turn. Gaps of under 5 ms do not count. */
export function edgesOf(samples, sampleRate = RATE) {
  const edges = [];
  samples.forEach((sample, index) => {
    if (Math.abs(sample) < 1e-5) return;
    const time = index / sampleRate;
    if (time - (edges.at(-1) ?? -1) > 0.005) edges.push(time, time);
    else edges[edges.length - 1] = time;
  });
  return edges;
}

export function expectTimes(times, wanted, tolerance = 0.006) {
  expect(times, times.join()).to.have.length(wanted.length);
  wanted.forEach((time, index) => expect(times[index], times.join()).to.be.closeTo(time, tolerance));
}

export async function expectEdges(seconds, wanted, build) {
  expectTimes(edgesOf((await render(seconds, build)).left), wanted);
}
