import { ModeList } from "../../synthesis/modes/mode-list.js";

const BANDS: number = 24;
const LOWEST_HZ: number = 80;
const BANDS_PER_OCTAVE: number = 3;
/** A band's rate of decay over its frequency, at which neighbours just overlap. */
const BREADTH: number = 0.5;

/** Nepers per second that a ball or a scraper takes from every mode while it touches. */
export const TOUCH_RATE: number = 16;

/** The energy of a mode's ring, in amplitude squared times seconds. */
export function ringEnergy({ amplitudes, rates }: ModeList, mode: number, addedRate: number = 0): number {
  return amplitudes[mode] ** 2 / (4 * (rates[mode] + addedRate));
}

/**
 * Broad resonances for what is heard of a contact besides the object's modes: its residual, and the two surfaces
 * themselves, which have `energyPerOctave` at 1 kHz.
 */
export function surfaceBands(residual: ModeList, energyPerOctave: number): ModeList {
  const bands = new ModeList(BANDS);
  const energies = new Float64Array(BANDS);
  for (let i = 0; i < residual.count; i++) {
    const band = Math.round(BANDS_PER_OCTAVE * Math.log2(residual.hz[i] / LOWEST_HZ));
    if (band < BANDS) energies[Math.max(0, band)] += ringEnergy(residual, i);
  }
  for (; bands.count < BANDS; bands.count++) {
    const band = bands.count;
    const hz = (bands.hz[band] = LOWEST_HZ * 2 ** (band / BANDS_PER_OCTAVE));
    bands.rates[band] = BREADTH * hz;
    const own = ((energyPerOctave / BANDS_PER_OCTAVE) * hz) / 1000 / (1 + (hz / 8000) ** 2);
    // Opposite signs cancel one another's skirts, and fill the gaps between the peaks.
    bands.amplitudes[band] = (band % 2 ? -1 : 1) * Math.sqrt(4 * bands.rates[band] * (energies[band] + own));
  }
  return bands;
}
