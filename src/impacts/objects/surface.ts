// A third-octave bank of broad resonators, for the object's residual and the noise of the two surfaces in contact.
import { ModeList } from "../../synthesis/modes/mode-list.js";

const BANDS: number = 24;
const LOWEST_HZ: number = 80;
const BANDS_PER_OCTAVE: number = 3;
/** A band's decay rate over its frequency. At this value, neighbours just overlap. */
const RATE_PER_HZ: number = 0.5;

/** The decay rate, in nepers per second, that a ball or a scraper adds to every mode while in contact. */
export const CONTACT_DECAY_RATE: number = 16;

/** The energy of a mode's impulse response, in amplitude squared times seconds. */
export function modeEnergy({ amplitudes, rates }: ModeList, mode: number, addedRate: number = 0): number {
  return amplitudes[mode] ** 2 / (4 * (rates[mode] + addedRate));
}

/** The surfaces have `energyPerOctave` at 1 kHz, and the energy of `residual` is added to the nearest bands. */
export function surfaceBands(residual: ModeList, energyPerOctave: number): ModeList {
  const bands = new ModeList(BANDS);
  const energies = new Float64Array(BANDS);
  for (let i = 0; i < residual.count; i++) {
    const band = Math.round(BANDS_PER_OCTAVE * Math.log2(residual.hz[i] / LOWEST_HZ));
    if (band < BANDS) energies[Math.max(0, band)] += modeEnergy(residual, i);
  }
  for (; bands.count < BANDS; bands.count++) {
    const band = bands.count;
    const hz = (bands.hz[band] = LOWEST_HZ * 2 ** (band / BANDS_PER_OCTAVE));
    bands.rates[band] = RATE_PER_HZ * hz;
    const own = ((energyPerOctave / BANDS_PER_OCTAVE) * hz) / 1000 / (1 + (hz / 8000) ** 2);
    // Opposite signs cancel one another's skirts, and fill the gaps between the peaks.
    bands.amplitudes[band] = (band % 2 ? -1 : 1) * Math.sqrt(4 * bands.rates[band] * (energies[band] + own));
  }
  return bands;
}
