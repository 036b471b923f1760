import { checkChoice, checkList, checkNumber } from "../../math/checks.js";
import { erbToHz, hzToErb, lerp } from "../../math/scalars.js";

/** A named set of bands, or their centres in Hz, rising. */
export type Layout = "erb" | "uniform" | ArrayLike<number>;

export const MAX_BANDS: number = 2048;
export const MIN_BAND_SPACING_HZ: number = 5;
export const MAX_CENTRE_HZ: number = 96000;

/** Marelli, Aramaki, Kronland-Martinet and Verron, section VI-A: 46 linear bands to 2 kHz, then 88 on the ERB scale. */
function erbCentres(): Float64Array {
  return Float64Array.from({ length: 134 }, (_, band) =>
    band < 46 ? (2000 * band) / 45 : erbToHz(lerp(hzToErb(2000), hzToErb(20000), (band - 45) / 88)),
  );
}

/** The bands of a 1,024-point transform at 44.1 kHz, whatever the sample rate. */
function uniformCentres(): Float64Array {
  return Float64Array.from({ length: 512 }, (_, band) => (band * 44100) / 1024);
}

/** Checks a layout and lists its centres in Hz. */
export function layoutCentres(layout: Layout): Float64Array {
  if (typeof layout === "string") {
    return checkChoice("layout", layout, ["erb", "uniform"]) === "erb" ? erbCentres() : uniformCentres();
  }
  const centres = checkList("layout", layout, 1, MAX_BANDS, (name, hz) => checkNumber(name, hz, 0, MAX_CENTRE_HZ));
  centres.forEach((hz, band) => {
    if (band > 0 && hz - centres[band - 1] < MIN_BAND_SPACING_HZ - 1e-3) {
      throw new RangeError(
        `layout must rise by ${MIN_BAND_SPACING_HZ} Hz or more from band to band, ` +
          `but layout[${band}] is ${hz} after ${centres[band - 1]}`,
      );
    }
  });
  return Float64Array.from(centres);
}

/** The last band whose centre is at or below `hz`, or band 0. */
export function bandBelow(centresHz: ArrayLike<number>, hz: number): number {
  let low = 0;
  for (let high = centresHz.length; high - low > 1;) {
    const middle = (low + high) >> 1;
    if (centresHz[middle] <= hz) low = middle;
    else high = middle;
  }
  return low;
}

export function nearestBand(centresHz: ArrayLike<number>, hz: number): number {
  const below = bandBelow(centresHz, hz);
  return below + 1 < centresHz.length && centresHz[below + 1] - hz < hz - centresHz[below] ? below + 1 : below;
}
