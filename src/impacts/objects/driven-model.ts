import type { EngineSetup } from "../../engine/engine.js";
import { scramble } from "../../math/random.js";
import type { Tuning } from "../../synthesis/modes/driven-modes.js";
import { ModeList } from "../../synthesis/modes/mode-list.js";
import { createBodies } from "./bodies.js";
import { MATERIALS, MAX_RATE_SCALE, contactGain, usualCornerHz } from "./materials.js";
import { ALIGNED_MODES, ObjectModes } from "./modal-model.js";
import type { ObjectData } from "../protocol.js";

/** Above this, a peak is rounded off, and never passes 1. */
const KNEE: number = 0.75;

/** The objects that the engines on one heap take turns to work in. */
export function objectWorkshop({ memory }: EngineSetup): ObjectModes {
  return memory.shared("object", () => new ObjectModes(createBodies()));
}

/** Fills `workshop` with an object as a strike of the default hardness would find it. */
export function fillAsStruck(workshop: ObjectModes, object: ObjectData, position: number): void {
  workshop.fill(object, position);
  const { modes, residual } = workshop;
  if (object.modes) {
    for (let i = ALIGNED_MODES; i < modes.count && !object.phases; i++) if (scramble(i) < 0) modes.amplitudes[i] *= -1;
    return;
  }
  const cornerHz = usualCornerHz(workshop.pitchHz) * MATERIALS[object.material].stiffness;
  for (let i = 0; i < modes.count; i++) modes.amplitudes[i] *= contactGain(modes.hz[i], cornerHz);
  for (let i = 0; i < residual.count; i++) residual.amplitudes[i] *= contactGain(residual.hz[i], cornerHz);
}

export function joinLists(...lists: ModeList[]): ModeList {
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

export function roundPeaks(samples: Float32Array, start: number, end: number): void {
  for (let i = start; i < end; i++) {
    const over = Math.abs(samples[i]) - KNEE;
    if (over > 0) samples[i] = Math.sign(samples[i]) * (KNEE + over / (1 + over / (1 - KNEE)));
  }
}
