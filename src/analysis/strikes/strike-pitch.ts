// Estimates the perceived pitch of a strike from the A-weighted energies of its modes.
import type { ImpactBand, ImpactMode } from "../../impacts/protocol.js";
import { Fourier } from "../../math/fourier.js";
import { LN_1000, nextPowerOfTwo } from "../../math/scalars.js";

/** A pitch is judged over about this long. */
const HEARD_SECONDS: number = 0.5;
/** A lower mode with this share of the loudest one's power is still heard as the note. */
const CLEAR_SHARE: number = 0.1;
/** Modes closer than this are heard as one, which beats. */
const SAME_NOTE: number = 0.02;

function aWeightingPower(hz: number): number {
  const square = hz * hz;
  const low = square / (square + 20.6 ** 2);
  const high = 12194 ** 2 / (square + 12194 ** 2);
  return ((low * high) ** 2 * square * square) / ((square + 107.7 ** 2) * (square + 737.9 ** 2));
}

/** The energy that the start of `strike` has between two frequencies. */
function energyMeter(strike: Float64Array, sampleRate: number): (lowHz: number, highHz: number) => number {
  const length = Math.round(HEARD_SECONDS * sampleRate);
  const fourier = new Fourier(nextPowerOfTwo(length));
  const spectrum = fourier.createSpectrum();
  fourier.forwardReal(spectrum, strike.subarray(0, length));
  const binHz = sampleRate / fourier.size;
  return (lowHz, highHz) => {
    let sum = 0;
    for (let bin = Math.max(1, Math.floor(lowHz / binHz)); bin <= Math.min(highHz / binHz + 1, fourier.size / 2); bin++)
      sum += spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2;
    return (2 * sum) / fourier.size / sampleRate;
  };
}

/** The energy of a mode, or of a band of noise, while its pitch is judged. */
function earlyEnergy({ gain, decay }: ImpactBand): number {
  const rate = LN_1000 / decay;
  return (gain * gain * -Math.expm1(-2 * rate * HEARD_SECONDS)) / (4 * rate);
}

/**
 * The lowest mode that is about as loud to the ear as any; or where noise masks them all, its loudest band. `modes`
 * rise, and all gains are amplitudes in `strike`.
 */
export function heardPitch(
  modes: readonly ImpactMode[],
  bands: readonly ImpactBand[],
  strike: Float64Array,
  sampleRate: number,
): number {
  const energyBetween = energyMeter(strike, sampleRate);
  const heard = modes.map((mode) => {
    const { frequency } = mode;
    const own = earlyEnergy(mode);
    // Neighbours can be large and cancel, so a mode counts for no more than the recording has there.
    const recorded = energyBetween((1 - SAME_NOTE) * frequency, (1 + SAME_NOTE) * frequency);
    return { frequency, own, loudness: aWeightingPower(frequency) * Math.min(own, recorded) };
  });
  const loudest = Math.max(...heard.map(({ loudness }) => loudness));
  const loudnessOf = (band: ImpactBand): number => aWeightingPower(band.frequency) * earlyEnergy(band);
  const noise = bands.reduce((best, band) => (loudnessOf(band) > loudnessOf(best) ? band : best));
  if (loudest < CLEAR_SHARE * loudnessOf(noise)) return noise.frequency;
  const [lowest] = heard.filter(({ loudness }) => loudness >= CLEAR_SHARE * loudest);
  const doublet = heard.filter(({ frequency }) => Math.abs(frequency / lowest.frequency - 1) < SAME_NOTE);
  return doublet.reduce((best, mode) => (mode.own > best.own ? mode : best)).frequency;
}
