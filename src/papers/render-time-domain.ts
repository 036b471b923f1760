// Time-domain noise synthesis. Each band's noise has the exact response of Marelli and others, equation 25, and is
// multiplied by its gain on every sample.
import { Fourier } from "../math/fourier.js";
import { Random } from "../math/random.js";
import { nextPowerOfTwo } from "../math/scalars.js";
import { NOISE_POWER_PER_HZ } from "../synthesis/band-noise/figures.js";
import type { GainMatrix } from "./gain-matrix.js";
import { addModulated } from "./modulate.js";

/** Samples of a band's envelope in one cycle of its fastest part. Linear interpolation leaves images 70 dB down. */
const OVERSAMPLING: number = 32;
/** The fewest spectral lines from a band's centre to its nearer edge. */
const MIN_LINES: number = 16;

export function renderTimeDomain(output: Float32Array, matrix: GainMatrix, seed: number): void {
  const sampleRate = matrix.sampleRate;
  const transforms = new Map<number, Fourier>();
  for (const band of matrix.soundingBands()) {
    const [lowHz, centreHz, highHz] = matrix.pointsHz.slice(band, band + 3);
    const [belowHz, aboveHz] = [centreHz - lowHz, highHz - centreHz];
    const period = nextPowerOfTwo(Math.max(output.length + 1, (MIN_LINES * sampleRate) / Math.min(belowHz, aboveHz)));
    const step = nextPowerOfTwo(sampleRate / (2 * OVERSAMPLING * Math.max(belowHz, aboveHz)));
    const size = period / step;
    if (!transforms.has(size)) transforms.set(size, new Fourier(size));
    const fourier = transforms.get(size)!;
    const [spectrum, envelope] = [fourier.createSpectrum(), fourier.createSpectrum()];
    const random = new Random(seed, band);
    const lineHz = sampleRate / period;
    const lastLine = Math.min(aboveHz, sampleRate / 2 - centreHz) / lineHz;
    for (let line = -Math.floor(Math.min(belowHz, centreHz) / lineHz); line <= lastLine; line++) {
      const response = Math.cos(((Math.PI / 2) * line * lineHz) / (line < 0 ? belowHz : aboveHz));
      const level = size * response * Math.sqrt(NOISE_POWER_PER_HZ * lineHz);
      spectrum[2 * (line & (size - 1))] = level * random.gaussian();
      spectrum[2 * (line & (size - 1)) + 1] = level * random.gaussian();
    }
    fourier.inverse(envelope, spectrum);
    addModulated(output, envelope, step, centreHz / sampleRate, matrix.perSample(band, output.length));
  }
}
