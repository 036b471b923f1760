// Prints the bytes that each case of one family allocates in a block. Its arguments are the family, and "simd" or "plain".
import { GCProfiler, getHeapSpaceStatistics } from "node:v8";
import { CASES } from "./cases.js";

/** A minute of sound, so that rare events are counted too. */
const BLOCKS = 20000;
/** V8 boxes numbers in code that it has yet to compile, so an engine has this many minutes in which to settle. */
const MOST_MINUTES = 5;

/** The growth of the young generation, where every small object is made, with what was collected meanwhile. */
function bytesPerCall(run) {
  const young = () => getHeapSpaceStatistics().find((space) => space.space_name === "new_space").space_used_size;
  const youngAt = ({ heapSpaceStatistics }) =>
    heapSpaceStatistics.find((space) => space.spaceName === "new_space").spaceUsedSize;
  const profiler = new GCProfiler();
  profiler.start();
  const before = young();
  for (let i = 0; i < BLOCKS; i++) run();
  const grown = young() - before;
  const collected = profiler.stop().statistics.reduce((sum, gc) => sum + youngAt(gc.beforeGC) - youngAt(gc.afterGC), 0);
  return (grown + collected) / BLOCKS;
}

function settledBytes(run) {
  let bytes = Infinity;
  for (let minute = 0; minute < MOST_MINUTES && bytes >= 1; minute++) bytes = bytesPerCall(run);
  return bytes;
}

/** A list of mixed things holds each fraction in a box. */
const mixed = [null, 0.5];
const CONTROL = { "one boxed number": () => () => void (mixed[1] += 1) };

const [family, kernels] = process.argv.slice(2);
const cases = Object.entries(family === "control" ? CONTROL : CASES[family]);
const counts = cases.map(([name, create]) => [name, settledBytes(create({ seed: 1, simd: kernels === "simd" }))]);
console.log(JSON.stringify(Object.fromEntries(counts)));
