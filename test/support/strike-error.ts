import { Fourier } from "../../src/math/fourier.js";
import { nextPowerOfTwo } from "../../src/math/scalars.js";
import { bandDb, octaveBands, peak } from "./meters.js";

const EDGES_SECONDS = [0, 0.05, 0.15, 0.4, 1, 2];

/** The energy of each third octave in each span after the onset, in dB of the whole. */
function cells(samples, length, sampleRate) {
  const top = peak(samples);
  const onset = Math.max(0, samples.findIndex((sample) => Math.abs(sample) > top / 10) - 40);
  const strike = samples.subarray(onset, onset + length);
  const energies = EDGES_SECONDS.slice(1).flatMap((end, span) => {
    const part = strike.slice(Math.round(EDGES_SECONDS[span] * sampleRate), Math.round(end * sampleRate));
    const taper = part.length / 20;
    for (let i = 0; i < taper; i++) {
      const weight = Math.sin((Math.PI * i) / taper / 2) ** 2;
      part[part.length - 1 - i] *= weight;
      if (span > 0) part[i] *= weight;
    }
    const fourier = new Fourier(nextPowerOfTwo(Math.max(4096, part.length)));
    const spectrum = fourier.createSpectrum();
    fourier.forwardReal(spectrum, part);
    const power = Float64Array.from(
      { length: fourier.size / 2 + 1 },
      (_, bin) => (spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2) / fourier.size,
    );
    return octaveBands(125, 13000).map(({ low, high }) => 10 ** (bandDb(power, sampleRate, low, high) / 10));
  });
  const total = energies.reduce((sum, energy) => sum + energy);
  return { levels: energies.map((energy) => 10 * Math.log10(energy / total)), length: strike.length };
}

/** The RMS difference between two strikes, over the cells that lie within 35 dB of the loudest in either. */
export function strikeErrorDb(recorded, played, sampleRate) {
  const { levels: theirs, length } = cells(recorded, Infinity, sampleRate);
  const { levels: ours } = cells(played, length, sampleRate);
  const top = Math.max(...theirs);
  const errors = theirs.flatMap((level, cell) =>
    Math.max(level, ours[cell]) > top - 35 ? [Math.max(level, top - 45) - Math.max(ours[cell], top - 45)] : [],
  );
  return Math.sqrt(errors.reduce((sum, error) => sum + error * error, 0) / errors.length);
}
