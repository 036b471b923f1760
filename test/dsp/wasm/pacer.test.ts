import { expect } from "chai";
import { layoutCentres } from "../../../src/engine/bands/layouts.js";
import { Runner } from "../../../src/engine/runner.js";
import * as dsp from "../../../src/index.js";
import { Arena } from "../../../src/wasm/arena.js";
import { decodeWasm } from "../../../src/wasm/decode.js";
import { ALL_KERNELS } from "../../../src/wasm/generated/wasm.js";
import { Heap } from "../../../src/wasm/heap.js";
import { PAUSE, Pacer } from "../../../src/wasm/pacer.js";
import { peak } from "../../support/meters.js";
import { harmonicTracks } from "../../support/recorded.js";

/** Stops wherever it may. */
class Hurried extends Pacer {
  get isDue() {
    return true;
  }
}

const model = { duration: 1, tracks: harmonicTracks(220, 5, 1) };
const CASES = [
  [dsp.FIRE_ENGINE, undefined, { type: "start" }],
  [dsp.IMPACT_ENGINE, undefined, dsp.impactStrike({ preset: "blurredGlass" })],
  [dsp.PARTIALS_ENGINE, undefined, { type: "attack" }],
  [dsp.PLAYER_ENGINE, dsp.playerConfig(model), { type: "start" }],
  [dsp.SAMPLER_ENGINE, dsp.samplerConfig([model]), { type: "attack" }],
];

function play([definition, given, event], isPaced) {
  const { config, checkEvent } = definition.prepare(given, undefined);
  const centresHz = layoutCentres("erb");
  const options = { seed: 1, centresHz, gains: Float32Array.from(centresHz, () => 1), signals: {}, shapes: {}, config };
  const heap = new Heap(decodeWasm(ALL_KERNELS));
  const [pacer, keeper, bystander] = [new Hurried(true), new Arena(heap), new Arena(heap)];
  let [runner, slices] = [null, 0];
  for (; !runner; slices++) {
    // Another node may move the memory between two slices.
    if (isPaced && slices % 4 === 0) bystander.floats(2 ** 16);
    if (!pacer.resume()) continue;
    const memory = Object.assign(new Arena(heap), { pacing: isPaced ? { pacer, keeper } : null });
    try {
      runner = new Runner(definition, options, 44100, heap, memory);
      memory.pacing = null;
    } catch (error) {
      if (error !== PAUSE) throw error;
    }
  }
  keeper.dispose();
  bystander.dispose();
  const [left, right] = [new Float32Array(8192), new Float32Array(8192)];
  runner.schedule({ frame: 0, order: 0, command: { type: "event", event: checkEvent(event) } });
  runner.render(left, right, left.length, []);
  runner.dispose();
  return { left, slices, leaked: heap.bytesInUse };
}

describe("an engine that is made in slices", () => {
  for (const entry of CASES) {
    it(`gives the same samples, and frees all its memory: ${entry[0].info.name}`, () => {
      const [whole, sliced] = [play(entry, false), play(entry, true)];
      expect(peak(whole.left)).to.be.above(0.001);
      expect(sliced.slices).to.be.above(10);
      expect(sliced.left.every((sample, i) => sample === whole.left[i])).to.equal(true);
      expect(sliced.leaked).to.equal(0);
    });
  }
});
