// Fits the energy decay of each band of a strike as its modes, stationary noise, and noise with one or two T60s.
import type { ImpactBand } from "../../impacts/protocol.js";
import { LN_1000 } from "../../math/scalars.js";
import type { Task } from "../../math/task.js";
import { type Span, bandCentreHz, bandEnergies, bandOf, spansOf } from "./band-energies.js";
import { type DampedSinusoid, decayEnergy, subtractSinusoid } from "./damped-sinusoid.js";

/** Errors count less and less below this share of the strongest band's energy in any span. */
const FLOOR_SHARE: number = 1e-5;
const T60_SECONDS: readonly number[] = Array.from({ length: 35 }, (_, i) => 0.02 * 1.25 ** i);
/** Once a strike has died by this much, noise that fades by less within the recording is the room's. */
const LEAST_FALL_DB: number = 20;
/** A second decay in a band doubles its cost, so it has to lessen the error by this much. */
const MIN_IMPROVEMENT: number = 0.3;
/** The weight of a prior that keeps the gains of the modes near those that were measured. */
const MODE_PRIOR: number = 1;
const ITERATIONS: number = 30;

export interface FittedResidual {
  /** Gains are amplitudes in the recording. */
  bands: ImpactBand[];
  /** The factor for each sinusoid's amplitude. */
  corrections: number[];
}

interface BandFit {
  /** Of the modes' energies, then of each decay, then of the room's noise. */
  weights: number[];
  decays: number[];
  error: number;
}

/** Fits `shapes` to `target` with non-negative weights, by multiplicative updates on the Itakura-Saito divergence. */
function fitWeights(target: Float64Array, shapes: Float64Array[], floor: number): Omit<BandFit, "decays"> {
  const weights = shapes.map((shape, index) =>
    index === 0 ? 1 : 0.5 * shape.reduce((least, value, i) => Math.min(least, (target[i] + floor) / value), Infinity),
  );
  const model = new Float64Array(target.length);
  for (let iteration = 0; ; iteration++) {
    model.fill(floor);
    for (let k = 0; k < shapes.length; k++)
      for (let i = 0; i < model.length; i++) model[i] += weights[k] * shapes[k][i];
    if (iteration === ITERATIONS) break;
    for (let k = 0; k < shapes.length; k++) {
      let up = k === 0 ? MODE_PRIOR / weights[0] ** 2 : 0;
      let down = k === 0 ? MODE_PRIOR / weights[0] : 0;
      for (let i = 0; i < model.length; i++) {
        up += (shapes[k][i] * (target[i] + floor)) / (model[i] * model[i]);
        down += shapes[k][i] / model[i];
      }
      weights[k] *= up / down;
    }
  }
  const misfit = model.reduce((sum, value, i) => sum + Math.log((target[i] + floor) / value) ** 2, 0);
  return { weights, error: misfit + MODE_PRIOR * Math.log(weights[0]) ** 2 };
}

/** The energy in each span of a band of noise whose gain is 1. */
function decayShape(decay: number, spans: Span[], sampleRate: number): Float64Array {
  const rate = LN_1000 / decay / sampleRate;
  return Float64Array.from(spans, ({ from, to }) => (Math.exp(-2 * rate * from) * decayEnergy(rate, to - from)) / 2);
}

/** `roomPower` is the mean square before the strike, or 0 if that is not known. */
export function* fitResidual(
  strike: Float64Array,
  sinusoids: DampedSinusoid[],
  sampleRate: number,
  roomPower: number,
): Task<FittedResidual> {
  const played = new Float64Array(strike.length);
  for (const sinusoid of sinusoids) {
    subtractSinusoid(played, sinusoid);
    yield 0;
  }
  const spans = spansOf(strike.length, sampleRate);
  const recorded = yield* bandEnergies(strike, spans, sampleRate);
  const tonal = yield* bandEnergies(played, spans, sampleRate);
  const floor = FLOOR_SHARE * Math.max(...recorded.map((band) => Math.max(...band)));
  const powers = spans.map(({ from, to }, i) => recorded.reduce((sum, band) => sum + band[i], 0) / (to - from));
  const hasDied = powers[powers.length - 1] < Math.max(Math.max(...powers) / 10 ** (LEAST_FALL_DB / 10), 2 * roomPower);
  const room = hasDied ? [Float64Array.from(spans, ({ from, to }) => to - from)] : [];
  const fallDb = (decay: number): number => (60 * strike.length) / sampleRate / decay;
  const decays = T60_SECONDS.filter((decay, i) => i === 0 || !hasDied || fallDb(decay) > LEAST_FALL_DB);
  const shapes = new Map(decays.map((decay) => [decay, decayShape(decay, spans, sampleRate)]));

  const bands: ImpactBand[] = [];
  const modeGains: number[] = [];
  for (const [band, target] of recorded.entries()) {
    const fit = (...chosen: number[]): BandFit => ({
      ...fitWeights(target, [tonal[band], ...chosen.map((decay) => shapes.get(decay)!), ...room], floor),
      decays: chosen,
    });
    const bestWith = (...kept: number[]): BandFit =>
      decays.map((decay) => fit(...kept, decay)).reduce((best, next) => (next.error < best.error ? next : best));
    const one = bestWith();
    const two = bestWith(bestWith(bestWith(one.decays[0]).decays[1]).decays[1]);
    const best = two.error < one.error - MIN_IMPROVEMENT ? two : one;
    modeGains.push(Math.sqrt(best.weights[0]));
    const frequency = bandCentreHz(band);
    best.decays.forEach((decay, i) => {
      const isHeard = best.weights[i + 1] * Math.max(...shapes.get(decay)!) > floor;
      // A silent band stays, as it marks where its neighbours end.
      if (2 * frequency < sampleRate)
        bands.push({ frequency, gain: isHeard ? Math.sqrt(best.weights[i + 1]) : 0, decay });
    });
    yield band / recorded.length;
  }
  return { bands, corrections: sinusoids.map(({ angle }) => modeGains[bandOf((angle * sampleRate) / (2 * Math.PI))]) };
}
