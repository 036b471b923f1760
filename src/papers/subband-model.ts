import { checkInteger, checkList, checkNumber, checkObject } from "../math/checks.js";
import { checkPowerOfTwo } from "./checks.js";
import { GaborBank } from "./gabor-bank.js";
import { leastStopBand } from "./prototypes.js";

/** One tap of the subband model S(z): it adds analysis channel `column`, delayed and scaled, to synthesis channel `row`. */
export interface SubbandCoefficient {
  row: number;
  column: number;
  /** In hops. It may be negative, which costs latency. */
  delay: number;
  real: number;
  imaginary: number;
}

/** A filter as a sparse matrix between two filter banks. It is plain data, and survives JSON. */
export interface SubbandModel {
  /** Channels in each bank, and the length of their filters. The hop is a quarter of it. */
  size: number;
  coefficients: SubbandCoefficient[];
  /** The weighted energy of what the model misses, relative to the filter's. */
  errorDb: number;
}

export const MAX_TAPS: number = 65536;
export const MAX_COEFFICIENTS: number = 2048;

export function checkBankSize(name: string, value: unknown): number {
  return checkPowerOfTwo(name, value, 32, 1024);
}

export function checkCoefficients(value: unknown, size: number): SubbandCoefficient[] {
  return checkList("model.coefficients", value, 0, MAX_COEFFICIENTS, (name, item) => {
    const { row, column, delay, real, imaginary } = checkObject(name, item);
    return {
      row: checkInteger(`${name}.row`, row, 0, size - 1),
      column: checkInteger(`${name}.column`, column, 0, size - 1),
      delay: checkInteger(`${name}.delay`, delay, -4, (4 * MAX_TAPS) / size + 4),
      real: checkNumber(`${name}.real`, real),
      imaginary: checkNumber(`${name}.imaginary`, imaginary),
    };
  });
}

/** Serves for both analysis and synthesis (Marelli and others, sections IV-C and V-B). */
export function subbandBank(size: number): GaborBank {
  return new GaborBank(size, size / 4, leastStopBand(size, size / 4));
}
