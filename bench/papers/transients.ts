// The transient error of the subband paper's section VI-B, and the time that an attack takes.
import { meanSquare, powerDb } from "../../test/support/meters.js";
import { mean, range, sum } from "./measures.js";
import { RATE } from "./results.js";
import { GLASS_MODES, glassGain } from "./scenes.js";

/** The papers strike at 0.1 s. By the end, under 1% of the energy is still to come. */
export const ONSET = 0.1 * RATE;
export const LENGTH = 0.6 * RATE;

/** Sets a rendered glass beside the same noise, one steady signal for each mode, with the gains applied on every sample. */
export function trial(made, modes) {
  const [reference, steady] = [new Float32Array(made.length), new Float32Array(made.length)];
  modes.forEach((samples, mode) => {
    for (let i = 0; i < made.length; i++) {
      reference[i] += samples[i] * glassGain(GLASS_MODES[mode][1], i, ONSET);
      steady[i] += samples[i] * glassGain(GLASS_MODES[mode][1], Math.max(i, ONSET), ONSET);
    }
  });
  const error = meanSquare(made.map((sample, i) => sample - reference[i]));
  return { made, reference, steady, error, power: meanSquare(reference) };
}

/** Over all trials together, and in the luckiest and unluckiest. */
export function transientErrorDb(trials) {
  const each = trials.map(({ error, power }) => powerDb(error / power));
  const all = powerDb(mean(trials.map(({ error }) => error)) / mean(trials.map(({ power }) => power)));
  return { all, best: Math.min(...each), worst: Math.max(...each) };
}

/** The share of the full sound that is there, as points of [ms from the strike, share]. */
export function attackCurve(trials, reach) {
  return range(2 * reach).map((i) => {
    const at = ONSET - reach + i;
    const share = sum(trials.map((t) => t.made[at] * t.steady[at])) / sum(trials.map((t) => t.steady[at] ** 2));
    return [(1000 * (at - ONSET)) / RATE, share];
  });
}

/** From 10% to 90%. */
export function attackMillis(trials) {
  const curve = attackCurve(trials, 1024);
  return curve.find(([, share]) => share >= 0.9)[0] - curve.find(([, share]) => share >= 0.1)[0];
}

export function waveformPanel(title, { made, reference }) {
  const points = (samples) => range(900).map((i) => [(1000 * (i - 450)) / RATE, samples[ONSET + i - 450]]);
  return {
    title,
    x: { label: "ms from the strike", from: -8, to: 4, step: 2 },
    y: { label: "", from: -0.08, to: 0.08, step: 0.04 },
    lines: { "gains on every sample": points(reference), made: points(made) },
  };
}
