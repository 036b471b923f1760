// Approximates an FIR filter by a sparse subband model, under a frequency-weighted least-squares error.
import { checkFunction, checkInteger, checkList, checkNumber, checkObject, checkSampleRate } from "../math/checks.js";
import { Fourier } from "../math/fourier.js";
import { hann, sampleWindow } from "../math/windows.js";
import { type Sequence, convolveReal } from "./channel-responses.js";
import { MAX_COEFFICIENTS, MAX_TAPS, type SubbandModel, checkBankSize, subbandBank } from "./subband-model.js";
import { SubbandPursuit } from "./subband-pursuit.js";

export interface SubbandDesignOptions {
  /** Stops once the weighted error is this small: -100 to 0. Default -30. */
  errorDb?: number;
  /** Stops at this many complex coefficients: 1 to 2,048. Default 512. */
  maxCoefficients?: number;
  /** Stops as soon as this returns true. It is called after each coefficient. */
  until?: (model: SubbandModel) => boolean;
  /** How much an error in amplitude matters at each frequency in Hz. Default: the same everywhere. */
  weight?: (frequency: number) => number;
  /** Gives `weight` its scale of frequency. Default 44100. */
  sampleRate?: number;
  /** Channels in each bank, and the length of their filters: a power of two from 32 to 1,024. Default 128. */
  size?: number;
  /** Called with a fraction that rises to 1. */
  onprogress?: (fraction: number) => void;
}

const WEIGHTING_TAPS: number = 1024;
/** With a weight of 0, the fit could put any amount of error at that frequency. */
const WEIGHT_FLOOR: number = 0.01;

/** The autocorrelation of a filter that follows `weight`. */
function weightingOf(weight: (frequency: number) => number, sampleRate: number): Sequence {
  const fourier = new Fourier(4 * WEIGHTING_TAPS);
  const weights = Array.from({ length: fourier.size / 2 + 1 }, (_, bin) => {
    const hz = (bin * sampleRate) / fourier.size;
    return checkNumber(`weight(${hz})`, weight(hz), 0);
  });
  const largest = Math.max(...weights);
  if (largest === 0) throw new RangeError("weight must be above 0 at some frequency, but is 0 at all");
  const spectrum = fourier.createSpectrum();
  weights.forEach((value, bin) => (spectrum[2 * bin] = Math.max(WEIGHT_FLOOR, value / largest)));
  const response = new Float64Array(fourier.size);
  fourier.inverseReal(response, spectrum);
  const first = -WEIGHTING_TAPS / 2;
  const values = sampleWindow(hann, WEIGHTING_TAPS).map((height, i) => height * response[Math.abs(first + i)]);
  // The filter is symmetric, so convolving it with itself correlates it.
  return convolveReal({ first, values }, { first, values });
}

/**
 * Approximates an impulse response of up to 65,536 taps by a sparse model for `SubbandFilter`, adding the most useful
 * coefficient until a stopping rule is met. The model's `errorDb` says how close it came.
 */
export function designSubbandModel(
  impulseResponse: ArrayLike<number>,
  options: SubbandDesignOptions = {},
): SubbandModel {
  checkObject("options", options);
  const taps = Float64Array.from(checkList("impulseResponse", impulseResponse, 1, MAX_TAPS, checkNumber));
  const size = checkBankSize("size", options.size ?? 128);
  const goalDb = checkNumber("errorDb", options.errorDb ?? -30, -100, 0);
  const maxCoefficients = checkInteger("maxCoefficients", options.maxCoefficients ?? 512, 1, MAX_COEFFICIENTS);
  const sampleRate = checkSampleRate(options.sampleRate ?? 44100);
  const until = checkFunction("until", options.until ?? (() => false));
  const onprogress = checkFunction("onprogress", options.onprogress ?? (() => {}));
  const weighting =
    options.weight === undefined
      ? { first: 0, values: Float64Array.of(1) }
      : weightingOf(checkFunction("weight", options.weight), sampleRate);
  if (taps.every((tap) => tap === 0)) throw new RangeError("impulseResponse must not be silent, but every tap is 0");

  const pursuit = new SubbandPursuit(subbandBank(size), taps, weighting);
  let model: SubbandModel = { size, coefficients: [], errorDb: 0 };
  while (pursuit.step()) {
    model = { size, coefficients: pursuit.coefficients, errorDb: 10 * Math.log10(pursuit.error + 1e-15) };
    if (model.errorDb <= goalDb || model.coefficients.length === maxCoefficients || until(model)) break;
    onprogress(Math.max(model.errorDb / goalDb, model.coefficients.length / maxCoefficients));
  }
  onprogress(1);
  return model;
}
