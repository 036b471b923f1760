// Checks of the fields that the events of several engines have.
import { checkChoice, checkNumber, checkObject, warnOfUnknown } from "../math/checks.js";
import type { AdsrSettings, EnvelopeCurve } from "./adsr.js";

export const CURVES: readonly EnvelopeCurve[] = ["linear", "exponential"];
/** Engines take a velocity above 1 as more gain. */
const MAX_VELOCITY: number = 1000;

export function checkVelocity(name: string, value: unknown = 1): number {
  return checkNumber(name, value, 0, MAX_VELOCITY);
}

/** A check of a length of time, which is `fallback` if left out. */
export function secondsOr(fallback: number): (name: string, value: unknown) => number {
  return (name, value = fallback) => checkNumber(name, value, 0);
}

/** What is left out comes from `defaults`. */
export function checkEnvelope(name: string, value: unknown, defaults: AdsrSettings): AdsrSettings {
  const given = checkObject(name, value === undefined ? {} : value);
  warnOfUnknown(name, given, Object.keys(defaults));
  return {
    attack: checkNumber(`${name}.attack`, given.attack ?? defaults.attack, 0),
    decay: checkNumber(`${name}.decay`, given.decay ?? defaults.decay, 0),
    sustain: checkNumber(`${name}.sustain`, given.sustain ?? defaults.sustain, 0, 1),
    release: checkNumber(`${name}.release`, given.release ?? defaults.release, 0),
    attackCurve: checkChoice(`${name}.attackCurve`, given.attackCurve ?? defaults.attackCurve, CURVES),
    decayCurve: checkChoice(`${name}.decayCurve`, given.decayCurve ?? defaults.decayCurve, CURVES),
    releaseCurve: checkChoice(`${name}.releaseCurve`, given.releaseCurve ?? defaults.releaseCurve, CURVES),
  };
}
