import { checkList, checkNumber, isList } from "../../math/checks.js";

/** Linear gains: one number for all bands, one for each, or a function of a band's centre in Hz and its index. */
export type Gains = number | ArrayLike<number> | ((frequency: number, index: number) => number);

export const MAX_BAND_GAIN: number = 1000;

function checkGain(name: string, gain: unknown): number {
  return checkNumber(name, gain, 0, MAX_BAND_GAIN);
}

/** Checks any form of `Gains` and gives one number per band. */
export function checkGains(name: string, gains: unknown, centresHz: ArrayLike<number>): Float32Array {
  const count = centresHz.length;
  const list = typeof gains === "function" ? Array.from(centresHz, (hz, band) => gains(hz, band)) : gains;
  if (isList(list)) return Float32Array.from(checkList(name, list, count, count, checkGain));
  return new Float32Array(count).fill(checkGain(name, gains));
}
