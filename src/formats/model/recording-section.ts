// Codes a recording by linear prediction, with an adaptive quantiser inside the prediction loop. The error follows the
// level from moment to moment, so that none comes ahead of an attack.
import { clamp } from "../../math/scalars.js";
import type { Task } from "../../math/task.js";
import { hann, sampleWindow } from "../../math/windows.js";
import { MAX_MODEL_AMPLITUDE } from "../../model/check-model.js";
import type { Recording } from "../../model/sound-model.js";
import { amplitudeCode, amplitudeOf } from "./amplitudes.js";
import { type BitReader, type BitWriter, GolombContext } from "./bits.js";

const ORDER: number = 16;
/** The samples that share a predictor, and those that share a quantisation step. */
const BLOCK: number = 1024;
const RUN: number = 128;
const REFLECTION_BITS: number = 10;
const STEPS_PER_OCTAVE: number = 2;
/** The step is the smaller of these shares: of the RMS of the prediction's error, and of that of the signal. */
const STEP_OF_ERROR: number = 0.6;
const STEP_OF_SIGNAL: number = 0.1;
/** It is never finer than this share of the signal, which leaves an error 71 dB down. */
const FINEST_STEP: number = 1e-3;
const BLOCKS_PER_PAUSE: number = 16;

/** What the writer and the reader of one channel both keep. */
class Predictor {
  /** The last `ORDER` samples of the previous block, and then this block, as the reader gets them. */
  readonly decoded: Float64Array = new Float64Array(ORDER + BLOCK);
  readonly errors: GolombContext = new GolombContext();
  readonly steps: GolombContext = new GolombContext();
  stepCode: number = 0;
  private readonly weights: Float64Array = new Float64Array(ORDER);

  nextBlock(): void {
    this.decoded.copyWithin(0, BLOCK);
  }

  /** One step of Levinson's recursion, with the reflection coefficient that a code stands for. */
  addStage(stage: number, code: number): number {
    const reflection = Math.sin(Math.PI * ((code + 0.5) / 2 ** REFLECTION_BITS - 0.5));
    const before = this.weights.slice(0, stage);
    for (let i = 0; i < stage; i++) this.weights[i] -= reflection * before[stage - 1 - i];
    return (this.weights[stage] = reflection);
  }

  /** The prediction of `values[at]` from the `order` values before it. */
  predict(values: Float64Array, at: number, order: number = ORDER): number {
    let sum = 0;
    for (let i = 0; i < order; i++) sum += this.weights[i] * values[at - 1 - i];
    return sum;
  }

  /** A step of 0 stands for silence. */
  decode(at: number, prediction: number, step: number, code: number): void {
    this.decoded[at] = step > 0 ? clamp(prediction + step * code, -MAX_MODEL_AMPLITUDE, MAX_MODEL_AMPLITUDE) : 0;
  }
}

function autocorrelation(block: Float64Array, window: Float64Array): Float64Array {
  const windowed = block.map((sample, i) => sample * window[i]);
  const lags = new Float64Array(ORDER + 1);
  for (let lag = 0; lag <= ORDER; lag++) {
    let sum = 0;
    for (let i = lag; i < windowed.length; i++) sum += windowed[i] * windowed[i - lag];
    lags[lag] = sum;
  }
  return lags;
}

function writePredictor(writer: BitWriter, predictor: Predictor, lags: Float64Array): void {
  // A floor of white noise keeps the predictor from amplifying the quantiser's own error.
  let error = lags[0] * (1 + FINEST_STEP ** 2) + 1e-30;
  for (let stage = 0; stage < ORDER; stage++) {
    const wanted = clamp((lags[stage + 1] - predictor.predict(lags, stage + 1, stage)) / error, -1, 1);
    const code = Math.min(
      2 ** REFLECTION_BITS - 1,
      Math.floor((Math.asin(wanted) / Math.PI + 0.5) * 2 ** REFLECTION_BITS),
    );
    writer.bits(code, REFLECTION_BITS);
    error *= 1 - predictor.addStage(stage, code) ** 2;
  }
}

function writeRun(writer: BitWriter, predictor: Predictor, block: Float64Array, start: number, end: number): void {
  let [error, signal] = [0, 0];
  for (let at = start; at < end; at++) {
    error += (block[at] - predictor.predict(block, at)) ** 2 / (end - start);
    signal += block[at] ** 2 / (end - start);
  }
  const rms = Math.sqrt(signal);
  const wanted = clamp(STEP_OF_ERROR * Math.sqrt(error), FINEST_STEP * rms, STEP_OF_SIGNAL * rms);
  const stepCode = rms > 0 ? Math.max(1, amplitudeCode(wanted, STEPS_PER_OCTAVE)) : 0;
  writer.integer(stepCode - predictor.stepCode, predictor.steps);
  const step = amplitudeOf((predictor.stepCode = stepCode), STEPS_PER_OCTAVE);
  for (let at = start; at < end; at++) {
    const prediction = predictor.predict(predictor.decoded, at);
    const code = step > 0 ? clamp(Math.round((block[at] - prediction) / step), -(2 ** 40), 2 ** 40) : 0;
    writer.integer(code, predictor.errors);
    predictor.decode(at, prediction, step, code);
  }
}

function readRun(reader: BitReader, predictor: Predictor, start: number, end: number): void {
  const step = amplitudeOf((predictor.stepCode += reader.integer(predictor.steps)), STEPS_PER_OCTAVE);
  for (let at = start; at < end; at++)
    predictor.decode(at, predictor.predict(predictor.decoded, at), step, reader.integer(predictor.errors));
}

export function* writeRecording(
  writer: BitWriter,
  { sampleRate, channels, onsets, frameSeconds, isNoisy }: Recording,
): Task<void> {
  const { length } = channels[0];
  writer.float64(sampleRate);
  writer.float64(frameSeconds);
  writer.bits(channels.length, 8);
  writer.bits(length, 32);
  writer.bits(onsets.length, 32);
  for (const time of onsets) writer.float64(time);
  writer.bits(Number(isNoisy), 1);
  const window = sampleWindow(hann, ORDER + BLOCK, 0.5);
  const block = new Float64Array(ORDER + BLOCK);
  for (const [channel, samples] of channels.entries()) {
    const predictor = new Predictor();
    block.fill(0);
    for (let first = 0; first < length; first += BLOCK) {
      block
        .copyWithin(0, BLOCK)
        .fill(0, ORDER)
        .set(samples.subarray(first, first + BLOCK), ORDER);
      predictor.nextBlock();
      writePredictor(writer, predictor, autocorrelation(block, window));
      const end = ORDER + Math.min(BLOCK, length - first);
      for (let start = ORDER; start < end; start += RUN)
        writeRun(writer, predictor, block, start, Math.min(end, start + RUN));
      if (first % (BLOCKS_PER_PAUSE * BLOCK) === 0) yield (channel + first / length) / channels.length;
    }
  }
}

/** The fingerprint is left at 0, because it depends on the other sections. */
export function* readRecording(reader: BitReader, reserve: (lists: number, values: number) => void): Task<Recording> {
  const [sampleRate, frameSeconds, count, length] = [
    reader.float64(),
    reader.float64(),
    reader.bits(8),
    reader.bits(32),
  ];
  const onsets = new Float64Array(reader.expect(reader.bits(32), 64, "onsets")).map(() => reader.float64());
  const isNoisy = reader.bits(1) === 1;
  reserve(0, reader.expect(count * length, 1, "samples"));
  const channels = Array.from({ length: count }, () => new Float32Array(length));
  for (const [channel, samples] of channels.entries()) {
    const predictor = new Predictor();
    for (let first = 0; first < length; first += BLOCK) {
      predictor.nextBlock();
      for (let stage = 0; stage < ORDER; stage++) predictor.addStage(stage, reader.bits(REFLECTION_BITS));
      const end = ORDER + Math.min(BLOCK, length - first);
      for (let start = ORDER; start < end; start += RUN) readRun(reader, predictor, start, Math.min(end, start + RUN));
      samples.set(predictor.decoded.subarray(ORDER, end), first);
      if (first % (BLOCKS_PER_PAUSE * BLOCK) === 0) yield (channel + first / length) / count;
    }
  }
  return { sampleRate, channels, onsets, frameSeconds, isNoisy, fingerprint: 0 };
}
