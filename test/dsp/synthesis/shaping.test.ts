import { expect } from "chai";
import fc from "fast-check";
import { BandGains } from "../../../src/engine/bands/band-gains.js";
import { layoutCentres } from "../../../src/engine/bands/layouts.js";
import { SpectralEnvelope } from "../../../src/engine/spectrum/spectral-envelope.js";
import { Random } from "../../../src/math/random.js";
import { envelopeKernels } from "../../../src/synthesis/shaping/envelope.kernel.js";
import { Arena } from "../../../src/wasm/arena.js";
import { wasmBytes } from "../../../src/wasm/bytes.js";
import { Heap } from "../../../src/wasm/heap.js";

const COUNT = 1501;
const whole = (min, max) => fc.integer({ min, max });
const shape = fc.oneof(
  fc
    .uniqueArray(fc.tuple(whole(0, 20000), whole(-60, 12)), {
      minLength: 1,
      maxLength: 60,
      selector: ([hz]) => hz >> 6,
    })
    .map((points) => ({ points: points.sort((a, b) => a[0] - b[0]) })),
  fc.record({
    formants: fc.array(fc.record({ frequency: whole(1, 20000), bandwidth: whole(10, 5000), gain: whole(-60, 12) }), {
      minLength: 1,
      maxLength: 8,
    }),
  }),
);
const signals = fc.record({
  morph: whole(0, 100).map((percent) => percent / 100),
  tilt: whole(-12, 12),
  shift: whole(-2400, 2400),
  "peak3.frequency": whole(0, 20000),
  "peak3.bandwidth": whole(10, 2000),
  "peak3.gain": whole(-40, 40),
});

describe("SIMD envelope kernels", () => {
  it("match SpectralEnvelope and BandGains within 0.02 dB, for frequencies in any order", () => {
    const heap = new Heap(wasmBytes());
    const centres = layoutCentres("erb");
    fc.assert(
      fc.property(
        fc.array(shape, { minLength: 1, maxLength: 3 }),
        signals,
        fc.boolean(),
        fc.nat(),
        (shapes, values, isSorted, seed) => {
          const random = new Random(seed);
          const memory = new Arena(heap);
          const bands = new BandGains(
            memory,
            centres,
            Float32Array.from(centres, () => random.between(0.1, 2)),
          );
          const envelope = new SpectralEnvelope(shapes);
          for (const [name, value] of Object.entries(values)) envelope.signals[name].value = value;
          envelope.advance(0);
          const kernels = envelopeKernels(memory, bands);
          const [frequencies, gains] = [memory.floats(COUNT), memory.floats(COUNT)];
          for (let i = 1; i < COUNT; i++) frequencies.data[i] = random.between(0, 24000);
          if (isSorted) frequencies.data.sort();
          const expected = gains.data.fill(1).slice();
          envelope.shape(frequencies.data, expected, COUNT);
          bands.equalise(frequencies.data, expected, COUNT);
          kernels.shape(envelope, frequencies, gains, COUNT);
          kernels.equalise(frequencies, gains, COUNT);
          const errors = expected.subarray(0, COUNT).map((gain, i) => Math.abs(20 * Math.log10(gains.data[i] / gain)));
          memory.dispose();
          expect(Math.max(...errors)).to.be.below(0.02);
        },
      ),
      { seed: 1, numRuns: 150 },
    );
  });
});
