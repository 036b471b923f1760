import { checkChoice } from "../math/checks.js";
import type { FootstepShoe, FootstepSurface } from "./protocol.js";

export const SURFACE_NAMES: readonly FootstepSurface[] = [
  "stone",
  "wood",
  "metal",
  "gravel",
  "sand",
  "snow",
  "grass",
  "water",
];
export const SHOE_NAMES: readonly FootstepShoe[] = ["boot", "heel", "trainer", "bare"];

export function checkSurface(name: string, value: unknown): FootstepSurface {
  return checkChoice(name, value, SURFACE_NAMES);
}

export function checkShoe(name: string, value: unknown): FootstepShoe {
  return checkChoice(name, value, SHOE_NAMES);
}
