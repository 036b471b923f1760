// Spectral line broadening: a sinusoid modulated by low-pass noise (Marelli and others, section V-C).
import { checkInteger, checkNumber, checkObject, checkSampleRate, checkSeed } from "../math/checks.js";
import { Random } from "../math/random.js";
import { checkRenderLength } from "./checks.js";
import { addModulated } from "./modulate.js";
import { rootRaisedCosinePulse } from "./prototypes.js";

export interface BroadenedLineOptions {
  /** The centre in Hz. */
  frequency: number;
  /** The whole width in Hz of the raised cosine power spectrum that is wanted. At most `sampleRate / hop` is made. */
  bandwidth: number;
  /** In seconds. */
  duration: number;
  /** Samples from one change of the sinusoid to the next: 8 to 4,096. Default 32. */
  hop?: number;
  /** Default 44100. */
  sampleRate?: number;
  /** Default 0. */
  seed?: number;
}

/** The length of the shaping filter in the paper. */
const SHAPING_TAPS: number = 412;

/**
 * Spectral line broadening as an inverse-FFT synthesiser can do it: a sinusoid whose amplitude and phase take a new value
 * of shaped noise in each frame, under triangular windows. Its variance is 1. Wide bands leave images a hop rate apart.
 */
export function renderBroadenedLine(options: BroadenedLineOptions): Float32Array {
  checkObject("options", options);
  const sampleRate = checkSampleRate(options.sampleRate ?? 44100);
  const frequency = checkNumber("frequency", options.frequency, 0, sampleRate / 2);
  const bandwidth = checkNumber("bandwidth", options.bandwidth, 0, sampleRate / 2);
  const hop = checkInteger("hop", options.hop ?? 32, 8, 4096);
  const random = new Random(checkSeed(options.seed ?? 0));
  const output = new Float32Array(checkRenderLength(options.duration, sampleRate));

  const symbolsPerHop = Math.min(1, (bandwidth * hop) / sampleRate) / 2;
  const taps = Float64Array.from({ length: SHAPING_TAPS }, (_, i) =>
    rootRaisedCosinePulse((i + 0.5 - SHAPING_TAPS / 2) * symbolsPerHop, 1),
  );
  const scale = 1 / Math.hypot(...taps);
  const envelope = new Float64Array(2 * (Math.ceil(output.length / hop) + 1));
  const white = Float64Array.from({ length: envelope.length + 2 * SHAPING_TAPS }, () => scale * random.gaussian());
  for (let i = 0; i < envelope.length; i++) {
    for (let tap = 0; tap < SHAPING_TAPS; tap++) envelope[i] += taps[tap] * white[i + 2 * tap];
  }
  addModulated(output, envelope, hop, frequency / sampleRate);
  return output;
}
