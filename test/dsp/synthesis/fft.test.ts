import { expect } from "chai";
import { Random } from "../../../src/math/random.js";
import { createInverseFft } from "../../../src/synthesis/frames/fft.kernel.js";
import { Arena } from "../../../src/wasm/arena.js";
import { wasmBytes } from "../../../src/wasm/bytes.js";
import { Heap } from "../../../src/wasm/heap.js";
import { errorDb } from "../../support/meters.js";

describe("inverse FFT", () => {
  for (const [kind, wasm] of Object.entries({ TypeScript: null, SIMD: wasmBytes() })) {
    it(`is the sum of its bins' cosines at every size, in ${kind}`, () => {
      const memory = new Arena(new Heap(wasm));
      const random = new Random(1);
      for (let size = 2; size <= 8192; size *= 2) {
        const transform = createInverseFft(memory, size);
        const [real, imag, output] = [size / 2 + 1, size / 2 + 1, size].map((length) => memory.floats(length));
        for (let bin = 0; bin <= size / 2; bin++)
          [real.data[bin], imag.data[bin]] = [random.gaussian(), random.gaussian()];
        transform(real, imag, output);
        const places = Array.from({ length: Math.min(size, 64) }, (_, i) => (i * 1237) % size);
        const expected = places.map((n) => {
          let sum = 0;
          for (let bin = 0; bin <= size / 2; bin++) {
            const angle = (2 * Math.PI * bin * n) / size;
            sum += real.data[bin] * Math.cos(angle) - imag.data[bin] * Math.sin(angle);
          }
          return sum;
        });
        expect(
          errorDb(
            places.map((n) => output.data[n]),
            expected,
          ),
          `size ${size}`,
        ).to.be.below(-125);
      }
    });
  }
});
