import { TWO_PI } from "../../math/scalars.js";
import type { Resonance } from "./damped-sinusoid.js";

/** How far the start may move, which is too little to hear. */
const REACH_SECONDS: number = 0.003;
/** A step and a kink splash equally here. */
const SPLASH_HZ: number = 3000;
const STEPS: number = 400;

function turned(one: Resonance, samples: number, gain: number = 1): Resonance {
  const [cos, sin] = [gain * Math.cos(one.angle * samples), gain * Math.sin(one.angle * samples)];
  return { ...one, re: one.re * cos - one.im * sin, im: one.re * sin + one.im * cos };
}

/** The resonance as it was `lead` samples sooner. One that dies fast cannot be traced far back through a slow attack. */
export function tracedBack(one: Resonance, lead: number): Resonance {
  return turned(one, -lead, Math.exp(Math.min(one.rate * lead, 0.7)));
}

/** An object starts from rest. Moves the start to where the resonances best cancel, or a soft strike would click. */
export function fromRest(resonances: Resonance[], sampleRate: number): Resonance[] {
  let best = 0;
  let least = Infinity;
  for (let step = -STEPS; step <= STEPS; step++) {
    const shift = (step / STEPS) * REACH_SECONDS * sampleRate;
    let value = 0;
    let slope = 0;
    for (const one of resonances) {
      const { re, im } = turned(one, shift);
      value += re;
      slope -= im * one.angle;
    }
    const splash = (value ** 2 + ((slope * sampleRate) / (TWO_PI * SPLASH_HZ)) ** 2) * (1 + 4 * (step / STEPS) ** 2);
    if (splash < least) [best, least] = [shift, splash];
  }
  return resonances.map((one) => turned(one, best));
}
