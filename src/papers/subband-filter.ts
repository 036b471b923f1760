// Filtering in the subband domain: an analysis bank, a sparse matrix S(z), and a synthesis bank with overlap-add.
import { checkObject, checkSeed, describe, isList } from "../math/checks.js";
import { Random } from "../math/random.js";
import type { GaborBank } from "./gabor-bank.js";
import {
  type SubbandCoefficient,
  type SubbandModel,
  checkBankSize,
  checkCoefficients,
  subbandBank,
} from "./subband-model.js";

function checkSamples(name: string, value: unknown): void {
  if (!isList(value)) throw new TypeError(`${name} must be a list of samples, got ${describe(value)}`);
}

/**
 * Runs a subband model on a stream, in blocks of any length (Marelli and others, figure 2).
 *
 * @example
 * import * as Tone from "tone";
 * import { SubbandFilter, designSubbandModel } from "tone-spectral/dsp";
 *
 * const ring = Float32Array.from({ length: 2000 }, (_, i) => 0.005 * Math.exp(-i / 400) * Math.sin(i / 7));
 * const noise = new SubbandFilter(designSubbandModel(ring)).noise(new Float32Array(44100));
 * new Tone.Player(Tone.ToneAudioBuffer.fromArray(noise)).toDestination().start();
 */
export class SubbandFilter {
  /** How much later the output is than that of the filter that was modelled. */
  readonly latencySamples: number;
  /** Real multiplications in both banks and the model. */
  readonly multiplicationsPerSample: number;

  private readonly bank: GaborBank;
  private readonly coefficients: SubbandCoefficient[];
  private readonly random: Random;
  /** A ring of analysed frames. */
  private readonly history: Float64Array[];
  private readonly channels: Float64Array;
  private readonly recentInput: Float64Array;
  private readonly pendingOutput: Float64Array;
  private newest: number = 0;
  private intoHop: number = 0;

  /** `seed` chooses the samples of `noise`. */
  constructor(model: SubbandModel, seed: number = 0) {
    const size = checkBankSize("model.size", checkObject("model", model).size);
    this.coefficients = checkCoefficients(model.coefficients, size);
    this.random = new Random(checkSeed(seed));
    this.bank = subbandBank(size);
    const lead = -Math.min(0, ...this.coefficients.map(({ delay }) => delay));
    for (const coefficient of this.coefficients) coefficient.delay += lead;
    const span = Math.max(0, ...this.coefficients.map(({ delay }) => delay)) + 1;
    this.history = Array.from({ length: span }, () => this.bank.createChannels());
    this.channels = this.bank.createChannels();
    this.recentInput = new Float64Array(size);
    this.pendingOutput = new Float64Array(size);
    this.latencySamples = size - 1 + lead * this.bank.hop;
    this.multiplicationsPerSample =
      2 * this.bank.multiplicationsPerSample + (4 * this.coefficients.length) / this.bank.hop;
  }

  /** Filters the next samples into `output`, which may be `input` itself, and returns it. */
  process(input: ArrayLike<number>, output?: Float32Array): Float32Array {
    checkSamples("input", input);
    output ??= new Float32Array(input.length);
    if (output.length !== input.length) {
      throw new RangeError(`output must be as long as input (${input.length}), got ${describe(output)}`);
    }
    const { size, hop } = this.bank;
    for (let i = 0; i < input.length; i++) {
      this.recentInput[size - hop + this.intoHop] = input[i];
      if (++this.intoHop === hop) this.advance();
      output[i] = this.pendingOutput[this.intoHop];
    }
    return output;
  }

  /** Fills `output` with the next samples of white noise, of variance 1 before it is filtered, and returns it. */
  noise(output: Float32Array): Float32Array {
    checkSamples("output", output);
    for (let i = 0; i < output.length; i++) output[i] = this.random.gaussian();
    return this.process(output, output);
  }

  private advance(): void {
    const { bank, history, coefficients } = this;
    const channels = this.channels.fill(0);
    this.intoHop = 0;
    this.newest = (this.newest + history.length - 1) % history.length;
    bank.analyse(history[this.newest], this.recentInput, 0);
    this.recentInput.copyWithin(0, bank.hop);
    for (let i = 0; i < coefficients.length; i++) {
      const { row, column, delay, real, imaginary } = coefficients[i];
      const frame = history[(this.newest + delay) % history.length];
      channels[2 * row] += real * frame[2 * column] - imaginary * frame[2 * column + 1];
      channels[2 * row + 1] += real * frame[2 * column + 1] + imaginary * frame[2 * column];
    }
    this.pendingOutput.copyWithin(0, bank.hop).fill(0, bank.size - bank.hop);
    bank.synthesise(this.pendingOutput, 0, channels);
  }
}
