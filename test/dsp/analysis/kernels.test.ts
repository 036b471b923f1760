import { expect } from "chai";
import { chirpKernels } from "../../../src/analysis/sounds/partials/chirp.kernel.js";
import { StftFrame } from "../../../src/analysis/stft/stft-frame.js";
import { peakAt } from "../../../src/analysis/stft/peak-interpolation.kernel.js";
import { AMPLITUDE, ANGLE, OFFSET, PROMINENCE } from "../../../src/analysis/stft/peak-interpolation.layout.js";
import { quickAngle, quickLog, quickMedian } from "../../../src/math/quick.js";
import { Random } from "../../../src/math/random.js";
import { sortInSteps } from "../../../src/math/sort.js";
import { finish } from "../../../src/math/task.js";
import { Arena } from "../../../src/wasm/arena.js";
import { wasmBytes } from "../../../src/wasm/bytes.js";
import { Heap } from "../../../src/wasm/heap.js";
import { whiteNoise } from "../../support/recorded.js";

const sum = (length, term) => Array.from({ length }, (_, i) => term(i)).reduce((total, value) => total + value, 0);

for (const [name, wasm] of Object.entries({ WebAssembly: wasmBytes(), TypeScript: null })) {
  describe(`the kernels of analysis in ${name}`, () => {
    const heap = new Heap(wasm);
    const memory = new Arena(heap);
    before(() => expect(heap.simd === null).to.equal(wasm === null));

    it("add and demodulate a chirp of any length, and touch nothing beside it", () => {
      const [kernels, samples, sums] = [chirpKernels(memory), memory.floats(1100), memory.floats(4)];
      const noise = whiteNoise(1100);
      for (const length of [1, 2, 7, 128, 1001]) {
        const chirp = { start: 5, length, phase: 0.3, step: 0.21, chirpRate: -2e-6 };
        const angle = (n) => 2 * Math.PI * (0.3 + n * (0.21 - n * 2e-6));
        samples.data.set(noise);
        kernels.demodulate(samples, chirp, sums);
        for (let part = 0; part < 4; part++) {
          const wave = (n) => (part % 2 === 0 ? Math.cos(angle(n)) : -Math.sin(angle(n))) * (part < 2 ? 1 : n / length);
          expect(sums.data[part]).to.be.closeTo(
            sum(length, (n) => noise[5 + n] * wave(n)),
            5e-4,
          );
        }
        kernels.add(samples, chirp, 1, 0.5);
        noise.forEach((sample, i) => {
          const added = i < 5 || i >= 5 + length ? 0 : (1 - (0.5 * (i - 5)) / length) * Math.cos(angle(i - 5));
          expect(samples.data[i]).to.be.closeTo(sample + added, added === 0 ? 0 : 2e-4);
        });
      }
    });

    it("give the powers and the maxima of a plain Fourier sum", () => {
      const [spectrum, samples] = [StftFrame.of(64, memory), whiteNoise(100).map((sample) => sample + 1)];
      const window = Float32Array.from({ length: 50 }, (_, i) => Math.sin((Math.PI * (i + 0.5)) / 50));
      for (const [start, removeMean] of [
        [-9, false],
        [20, true],
        [70, false],
      ]) {
        const at = (i) => samples[start + i] ?? 0;
        const mean = removeMean ? sum(50, (i) => window[i] * at(i)) / sum(50, (i) => window[i]) : 0;
        const part = (bin, wave) => sum(50, (i) => 2 * window[i] * (at(i) - mean) * wave((Math.PI * bin * i) / 32));
        const wanted = Array.from({ length: 33 }, (_, bin) => part(bin, Math.cos) ** 2 + part(bin, Math.sin) ** 2);
        spectrum.measure(samples, start, window, removeMean);
        wanted.forEach((power, bin) => expect(spectrum.powers.data[bin]).to.be.closeTo(power, 1e-4 * (1 + power)));
        const isMaximum = (bin) => wanted[bin] > Math.max(0.5, wanted[bin - 1], wanted[bin + 1]);
        const maxima = [...wanted.keys()].filter((bin) => bin >= 3 && bin < 30 && isMaximum(bin));
        expect(maxima).not.to.be.empty;
        expect([...spectrum.maxima.data.subarray(0, spectrum.listMaxima(3, 30, 0.5))]).to.eql(maxima);
      }
    });

    it("interpolate Gaussian peaks, up to both ends of a spectrum", () => {
      const spectrum = StftFrame.of(256, memory);
      const { real, imag } = spectrum.transform;
      const places = [3.2, 30.45, 61, 89.6, 124.9];
      const angles = [0.3, 2, -2.9, -1, 3.1];
      // A parabola in dB is fitted exactly.
      const gaussian = (index, point) => (index + 1) ** 2 * Math.exp(-0.4 * (point - places[index]) ** 2);
      for (let point = 0; point <= 128; point++)
        spectrum.powers.data[point] = sum(5, (index) => gaussian(index, point));
      places.forEach((place, index) => {
        const point = (spectrum.maxima.data[index] = Math.round(place));
        [real.data[point], imag.data[point]] = [Math.cos(angles[index]), Math.sin(angles[index])];
      });
      for (const reach of [4, 5, 8]) {
        spectrum.interpolatePeaks(5, reach);
        places.forEach((place, index) => {
          const [point, read] = [Math.round(place), (field) => spectrum.peaks.data[peakAt(index) + field]];
          const valleys = gaussian(index, Math.max(0, point - reach)) + gaussian(index, Math.min(128, point + reach));
          expect(point + read(OFFSET)).to.be.closeTo(place, 1e-5);
          expect(read(AMPLITUDE)).to.be.closeTo(index + 1, 1e-4);
          expect(read(ANGLE)).to.be.closeTo(angles[index], 2e-5);
          expect(read(PROMINENCE)).to.be.closeTo(10 * Math.log10((2 * (index + 1) ** 2) / valleys), 1e-3);
        });
      }
    });
  });
}

describe("the quick forms", () => {
  it("sort as the built-in sort does", () => {
    const random = new Random(1);
    for (const length of [0, 1, 5, 64, 70001]) {
      const items = Array.from({ length }, (_, id) => [id, ...[0, 1].map(() => Math.floor(9 * random.uniform()))]);
      const sorted = finish(
        sortInSteps(
          items,
          (item) => item[1],
          (item) => item[2],
        ),
      );
      expect(sorted.join()).to.equal(items.sort((a, b) => a[1] - b[1] || a[2] - b[2]).join());
    }
  });

  it("agree with the exact ones", () => {
    const random = new Random(1);
    for (let turn = 0; turn < 2000; turn++) {
      const [value, im, re] = [10 ** random.between(-30, 30), random.gaussian(), random.gaussian()];
      expect(quickLog(value)).to.be.closeTo(Math.log(value), 1e-6);
      expect(quickAngle(im, re)).to.be.closeTo(Math.atan2(im, re), 2e-5);
      const values = Float32Array.from({ length: 1 + (turn % 60) }, () => Math.floor(20 * random.uniform()));
      expect(quickMedian(values.slice(), values.length)).to.equal(values.sort()[values.length >> 1]);
    }
  });
});
