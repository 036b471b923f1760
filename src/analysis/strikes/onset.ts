// Onset alignment: moves the start of the modes to where their sum and its slope are nearest 0, to avoid a click.
import { TWO_PI } from "../../math/scalars.js";
import type { DampedSinusoid } from "./damped-sinusoid.js";

/** How far the start may move, which is too little to hear. */
const REACH_SECONDS: number = 0.003;
/** At this frequency, a jump in value and a jump in slope count equally. */
const CROSSOVER_HZ: number = 3000;
const STEPS: number = 400;

function shifted(one: DampedSinusoid, samples: number, gain: number = 1): DampedSinusoid {
  const [cos, sin] = [gain * Math.cos(one.angle * samples), gain * Math.sin(one.angle * samples)];
  return { ...one, re: one.re * cos - one.im * sin, im: one.re * sin + one.im * cos };
}

/** The sinusoid as it was `lead` samples earlier. Its growth is limited, since the attack may have been slow. */
export function extrapolateBack(one: DampedSinusoid, lead: number): DampedSinusoid {
  return shifted(one, -lead, Math.exp(Math.min(one.rate * lead, 0.7)));
}

export function alignOnset(sinusoids: DampedSinusoid[], sampleRate: number): DampedSinusoid[] {
  let best = 0;
  let least = Infinity;
  for (let step = -STEPS; step <= STEPS; step++) {
    const shift = (step / STEPS) * REACH_SECONDS * sampleRate;
    let value = 0;
    let slope = 0;
    for (const one of sinusoids) {
      const { re, im } = shifted(one, shift);
      value += re;
      slope -= im * one.angle;
    }
    const discontinuity =
      (value ** 2 + ((slope * sampleRate) / (TWO_PI * CROSSOVER_HZ)) ** 2) * (1 + 4 * (step / STEPS) ** 2);
    if (discontinuity < least) [best, least] = [shift, discontinuity];
  }
  return sinusoids.map((one) => shifted(one, best));
}
