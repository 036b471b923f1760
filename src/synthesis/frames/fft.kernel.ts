// The inverse real FFT, in single precision with SIMD and through fft.js without.
import { Fourier } from "../../math/fourier.js";
import { TWO_PI } from "../../math/scalars.js";
import type { Task } from "../../math/task.js";
import type { Arena } from "../../wasm/arena.js";
import type { Floats } from "../../wasm/heap.js";

/**
 * Writes `size` samples from bins 0 to `size / 2`, which it leaves as they are. A bin is a cosine of that amplitude:
 * `output[n]` is the sum over k of `real[k] * cos(2πkn / size) - imag[k] * sin(2πkn / size)`.
 */
export type InverseFft = (real: Floats, imag: Floats, output: Floats) => void;

interface FftExports {
  inverseRealFft(real: number, imag: number, output: number, work: number, tables: number, size: number): void;
}

/** Below this a pass does not fill a vector. */
const MIN_SIMD_SIZE: number = 32;

function referenceFft(size: number): InverseFft {
  const fourier = new Fourier(size);
  const spectrum = fourier.createSpectrum();
  return (real, imag, output) => {
    const half = size >> 1;
    for (let bin = 0; bin <= half; bin++) {
      const isEdge = bin === 0 || bin === half;
      spectrum[2 * bin] = real.data[bin] * (isEdge ? size : half);
      spectrum[2 * bin + 1] = isEdge ? 0 : imag.data[bin] * half;
    }
    fourier.inverseReal(output.data, spectrum);
  };
}

/** Cosines, then sines: of half a turn, for packing, and then of the three twiddles of each butterfly. */
function* buildTwiddles(memory: Arena, size: number): Task<Floats> {
  const tables = memory.floats(size + (6 * size) / 8);
  let data = tables.data;
  const quarter = size / 4;
  for (let i = 0; i <= quarter; i++) data[i] = data[3 * quarter - i] = Math.cos((TWO_PI * i) / size);
  for (let i = 1; i < quarter; i++) {
    data[2 * quarter - i] = -data[i];
    data[3 * quarter + i] = data[i];
  }
  const butterflies = size / 8;
  for (let power = 1, at = size; power <= 3; power++, at += butterflies) {
    yield 0;
    data = tables.data;
    for (let i = 0; i < butterflies; i++, at++) {
      const step = 2 * power * i;
      const sign = step < size / 2 ? 1 : -1;
      data[at] = sign * data[step % (size / 2)];
      data[at + butterflies] = sign * data[size / 2 + (step % (size / 2))];
    }
  }
  return tables;
}

/** `size` is a power of two, 2 or more. */
export function createInverseFft(memory: Arena, size: number): InverseFft {
  const simd = memory.kernels<FftExports | null, FftExports>(null, (exports) => exports);
  if (simd === null || size < MIN_SIMD_SIZE) return referenceFft(size);
  const tables = memory.sharedInSteps(`twiddles ${size}`, (shared) => buildTwiddles(shared, size));
  const work = memory.shared(`inverse FFT ${size}`, (shared) => shared.floats(2 * size));
  const { inverseRealFft } = simd;
  return (real, imag, output) =>
    inverseRealFft(real.address, imag.address, output.address, work.address, tables.address, size);
}
