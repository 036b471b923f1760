// Inverse-FFT noise synthesis with overlap-add (Marelli and others, equations 1 to 3).
import { Random } from "../math/random.js";
import { kaiser, sampleWindow } from "../math/windows.js";
import { NOISE_POWER_PER_HZ } from "../synthesis/band-noise/figures.js";
import { GaborBank } from "./gabor-bank.js";
import type { GainMatrix } from "./gain-matrix.js";

/**
 * The bank of Marelli and others, section V-B, with Kaiser's approximation to their prolate window of bandwidth
 * `7π / size`. A channel whose real and imaginary parts have variance 1 gives a signal of variance 1.
 */
export function inverseFftBank(size: number): GaborBank {
  const window = sampleWindow(kaiser(3.5 * Math.PI), size, 0.5);
  const scale = size * Math.sqrt(size / 4 / window.reduce((sum, height) => sum + height * height, 0));
  return new GaborBank(
    size,
    size / 4,
    window.map((height) => height * scale),
  );
}

/** Each frame is new noise, scaled by the gains of the hop at its centre. */
export function renderInverseFft(output: Float32Array, matrix: GainMatrix, seed: number, size: number): void {
  const bank = inverseFftBank(size);
  const hop = bank.hop;
  const count = Math.ceil(output.length / hop) + 3;
  const bins = [...matrix.perBin(size, { start: -1.5 * hop, length: hop, count }, true)].map(([bin, gains]) => ({
    bin,
    gains,
    random: new Random(seed, bin),
  }));
  const level = Math.sqrt((NOISE_POWER_PER_HZ * matrix.sampleRate) / size);
  const channels = bank.createChannels();
  for (let frame = 0; frame < count; frame++) {
    for (const { bin, gains, random } of bins) {
      channels[2 * bin] = level * gains[frame] * random.gaussian();
      channels[2 * bin + 1] = level * gains[frame] * random.gaussian();
    }
    bank.synthesise(output, (frame - 3) * hop, channels);
  }
}
