// Hanna and Desainte-Catherine, section 5: overlapping frames of unrelated noise keep their power under few windows.
import { Random } from "../../src/math/random.js";
import { TWO_PI } from "../../src/math/scalars.js";
import { hann, sampleWindow, sine } from "../../src/math/windows.js";
import { powerDb } from "../../test/support/meters.js";
import { figure } from "./draw.js";
import { mean, range } from "./measures.js";
import { type Result, atMost, between, decibels } from "./results.js";

// The result does not depend on the frame's length, and short frames give many more of them to average.
const FRAME = 64;
const HOP = FRAME / 2;
const SINUSOIDS = FRAME / 2;
const triangle = (position) => 1 - Math.abs(2 * position - 1);
const hamming = (position) => 0.08 + 0.92 * hann(position);

/** The variance on each sample of the hop, from equations 1, 6 and 7. */
function variances(shape, frames, isShifted = false) {
  const random = new Random(0);
  const window = sampleWindow(shape, FRAME);
  const samples = new Float64Array((frames + 5) * HOP);
  for (let frame = 0; frame < frames + 2; frame++) {
    for (let bin = 0; bin < SINUSOIDS; bin++) {
      const [step, phase] = [(Math.PI * (bin + random.uniform())) / SINUSOIDS, TWO_PI * random.uniform()];
      const start = frame * HOP + (isShifted ? Math.floor(HOP * random.uniform()) : 0);
      const feedback = 2 * Math.cos(step);
      for (let i = 0, last = Math.sin(phase - step), now = Math.sin(phase); i < FRAME; i++) {
        samples[start + i] += window[i] * now;
        const next = feedback * now - last;
        last = now;
        now = next;
      }
    }
  }
  return range(HOP).map(
    (i) => mean(range(frames).map((frame) => samples[(frame + 2) * HOP + i] ** 2)) / (SINUSOIDS / 2),
  );
}

/** From the centre of a frame to the middle of an overlap, by the best-fitting cosine and its third harmonic. */
function swingDb(values) {
  const term = (turns) => 2 * mean(values.map((value, i) => value * Math.cos((TWO_PI * turns * i) / HOP)));
  const [even, odd] = [term(0) / 2 + term(2), term(1) + term(3)];
  return powerDb((even + odd) / (even - odd));
}

export default function windowVariance(quick = false): Result {
  const frames = quick ? 8000 : 40000;
  const moving = Object.entries({ Hann: hann, Bartlett: triangle, Hamming: hamming });
  const curves = {
    sine: variances(sine, frames),
    ...Object.fromEntries(moving.map(([name, shape]) => [name, variances(shape, frames)])),
    "Hann, shifted": variances(hann, frames, true),
  };
  const steady = (label, values) => {
    const swing = Math.abs(swingDb(values));
    return { label, published: "constant", ours: decibels(swing), ...atMost(swing, 0.2) };
  };

  return {
    title: "Swing of noise variance over a hop (Hanna and Desainte-Catherine, 5)",
    rows: [
      ...moving.map(([name, shape]) => {
        const predicted = swingDb(range(HOP).map((i) => shape(i / FRAME) ** 2 + shape(i / FRAME + 0.5) ** 2));
        const swing = swingDb(curves[name]);
        const rule = `within 0.2 dB of equation 9's ${predicted.toFixed(2)}`;
        return {
          label: `${name} window`,
          published: "varies",
          ours: decibels(swing),
          ...between(swing - predicted, -0.2, 0.2, rule),
        };
      }),
      steady("Sine window", curves.sine),
      steady("Hann window, sinusoids shifted at random", curves["Hann, shifted"]),
    ],
    figures: {
      "window-variance.svg": () => {
        const points = (values) => range(2 * HOP + 1).map((i) => [i / HOP, values[i % HOP]]);
        const lines = Object.fromEntries(Object.entries(curves).map(([name, values]) => [name, points(values)]));
        const [x, y] = [
          { label: "hops", from: 0, to: 2, step: 0.5 },
          { label: "variance", from: 0.4, to: 1.1, step: 0.2 },
        ];
        return figure([{ title: "Overlapped frames of noise", x, y, lines }], { height: 150 });
      },
    },
  };
}
