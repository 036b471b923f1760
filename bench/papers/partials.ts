// Rodet and Depalle's gain over oscillators, and Goodwin and Rodet's example of chirps.
import { wasmBytes } from "../../src/wasm/bytes.js";
import { Heap } from "../../src/wasm/heap.js";
import { chirpRippleDb, synthesise } from "../../test/support/frames.js";
import { tableBank } from "../peers/oscillator-banks.js";
import { race } from "../support/timing.js";
import { range } from "./measures.js";
import { type Result, atMost, decibels } from "./results.js";

const COUNT = 2000;
const HOPS = 500;

/** The papers' frames have constant frequencies, so these do too. */
function timings() {
  const frequencies = Float32Array.from(range(COUNT), (i) => 100 + 9 * i);
  const heap = new Heap(wasmBytes());
  const play = (count) => () =>
    synthesise(heap, HOPS, count, ({ frames, set }, frame) => {
      if (frame === 0) set.frequencies.data.set(frequencies.subarray(0, count));
      if (frame === 0) set.amplitudes.data.fill(1 / count);
      frames.addRunning(set);
    });
  const { one, many, table } = race({ one: play(1), many: play(COUNT), table: tableBank(frequencies, false) });
  const breakEven = Math.ceil(one / HOPS / ((table - (many - one) / HOPS) / COUNT));
  return [
    {
      label: "Gain over 2,000 table oscillators",
      published: "10 to 30x",
      ours: `${((HOPS * table) / many).toFixed(0)}x`,
      isTiming: true,
    },
    { label: "Partials at which they break even", published: "near 20", ours: `${breakEven}`, isTiming: true },
  ];
}

export default function partials(quick = false): Result {
  const [constant, chirped] = [false, true].map((chirps) => chirpRippleDb(new Heap(wasmBytes()), chirps));
  return {
    title: "Partials (Rodet and Depalle; Goodwin and Rodet, figure 1)",
    rows: [
      ...(quick ? [] : timings()),
      { label: "Ripple of constant frames", published: "distorted", ours: decibels(constant) },
      {
        label: "Ripple of chirped frames",
        published: "removed",
        ours: decibels(chirped),
        ...atMost(chirped / constant, 0.5, "at most half of that"),
      },
    ],
  };
}
