// Codes noise levels by logarithmic quantisation and delta coding over time.
import type { Task } from "../../math/task.js";
import type { NoiseModel } from "../../model/sound-model.js";
import { amplitudeCode, amplitudeOf } from "./amplitudes.js";
import { type BitReader, type BitWriter, GolombContext } from "./bits.js";

/** Steps of 1 dB are far less than synthesised noise fluctuates from frame to frame. */
const STEPS_PER_OCTAVE: number = 6;
const MAKE_UP_STEPS: number = 255;

export function* writeNoise(writer: BitWriter, { edges, interval, levels, makeUp, grain }: NoiseModel): Task<void> {
  const bands = edges.length - 1;
  writer.bits(bands, 16);
  writer.bits(levels.length / bands, 32);
  writer.bits(STEPS_PER_OCTAVE, 16);
  writer.float64(interval);
  for (const hz of edges) writer.float32(hz);
  writer.bits(makeUp ? 1 : 0, 1);
  for (const share of makeUp ?? []) writer.bits(Math.round(Math.min(1, share) * MAKE_UP_STEPS), 8);
  for (let band = 0; band < bands; band++) {
    // A steady band is rounded the same way in every frame, so a gain restores its power.
    let [power, roundedPower] = [0, 0];
    for (let at = band; at < levels.length; at += bands) {
      power += levels[at] ** 2;
      roundedPower += amplitudeOf(amplitudeCode(levels[at], STEPS_PER_OCTAVE), STEPS_PER_OCTAVE) ** 2;
    }
    yield band / bands;
    writer.float32(roundedPower > 0 ? Math.sqrt(power / roundedPower) : 1);
    const [first, others] = [new GolombContext(), new GolombContext()];
    for (let at = band, previous = 0; at < levels.length; at += bands) {
      const code = amplitudeCode(levels[at], STEPS_PER_OCTAVE);
      writer.integer(code - previous, at === band ? first : others);
      previous = code;
    }
  }
  // The first release stops reading here.
  const isLarge = makeUp?.some((share) => share > 1);
  if (grain !== undefined || isLarge) writer.float32(grain ?? 0);
  if (makeUp && isLarge) for (const share of makeUp) writer.float32(share);
}

export function* readNoise(reader: BitReader, reserve: (lists: number, values: number) => void): Task<NoiseModel> {
  const [bands, frames, stepsPerOctave] = [reader.bits(16), reader.bits(32), reader.bits(16)];
  const interval = reader.float64();
  if (stepsPerOctave === 0) reader.fail("the noise has no steps of level");
  const edges = new Float32Array(reader.expect(bands + 1, 32, "band edges")).map(() => reader.float32());
  const makeUp = reader.bits(1) ? new Float32Array(bands).map(() => reader.bits(8) / MAKE_UP_STEPS) : undefined;
  reserve(0, reader.expect(bands * frames, 1, "noise levels"));
  const levels = new Float32Array(bands * frames);
  for (let band = 0; band < bands; band++) {
    yield band / bands;
    const gain = reader.float32();
    const [first, others] = [new GolombContext(), new GolombContext()];
    for (let at = band, code = 0; at < levels.length; at += bands) {
      code += reader.integer(at === band ? first : others);
      levels[at] = amplitudeOf(code, stepsPerOctave, gain);
    }
  }
  const grain = reader.has(32) ? reader.float32() : undefined;
  if (makeUp && reader.has(32 * bands)) makeUp.set(makeUp.map(() => reader.float32()));
  return { edges, interval, levels, ...(makeUp && { makeUp }), ...(grain !== undefined && { grain }) };
}
