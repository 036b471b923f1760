// Prepares a modal model for the engines that drive it continuously, and soft-clips their output.
import type { EngineSetup } from "../../engine/engine.js";
import { scramble } from "../../math/random.js";
import type { Tuning } from "../../synthesis/modes/driven-modes.js";
import { ModeList } from "../../synthesis/modes/mode-list.js";
import type { ObjectData } from "../protocol.js";
import { createBodies } from "./bodies.js";
import { MAX_RATE_SCALE, contactGain } from "./materials.js";
import { ALIGNED_MODES, ModalModel } from "./modal-model.js";

/** The soft clipper is linear up to this level, and never passes 1. */
const KNEE: number = 0.75;

/** A scratch model that all engines on one heap share, so each must fill it before reading it. */
export function scratchModel({ memory }: EngineSetup): ModalModel {
  return memory.shared("object", () => new ModalModel(createBodies()));
}

/** Fills `model` with an object's modes, weighted as by a strike of the default hardness. */
export function fillAsStruck(
  model: ModalModel,
  object: ObjectData,
  position: number,
  strings?: readonly number[],
): void {
  model.fill(object, position, strings);
  const { modes, residual, cornerHz } = model;
  if (object.modes) {
    for (let i = ALIGNED_MODES; i < modes.count && !object.phases; i++) if (scramble(i) < 0) modes.amplitudes[i] *= -1;
    return;
  }
  for (let i = 0; i < modes.count; i++) modes.amplitudes[i] *= contactGain(modes.hz[i], cornerHz);
  for (let i = 0; i < residual.count; i++) residual.amplitudes[i] *= contactGain(residual.hz[i], cornerHz);
}

export function concatModes(...lists: ModeList[]): ModeList {
  const joined = new ModeList(lists.reduce((sum, { count }) => sum + count, 0));
  for (const list of lists) {
    for (const field of ["hz", "rates", "amplitudes", "widthsHz", "phases"] as const)
      joined[field].set(list[field].subarray(0, list.count), joined.count);
    joined.count += list.count;
  }
  return joined;
}

export function followTuning(tuning: Tuning, { detune, damping }: EngineSetup<"detune" | "damping">["signals"]): void {
  tuning.pitchRatio = detune.value === 0 ? 1 : Math.exp((detune.value * Math.LN2) / 1200);
  tuning.rateScale = damping.value === 0 ? 1 : Math.exp(damping.value * Math.log(MAX_RATE_SCALE));
}

export function softClip(samples: Float32Array, start: number, end: number): void {
  for (let i = start; i < end; i++) {
    const over = Math.abs(samples[i]) - KNEE;
    if (over > 0) samples[i] = Math.sign(samples[i]) * (KNEE + over / (1 + over / (1 - KNEE)));
  }
}
