// The unified paper's section IV: its glass, its cost and its filter banks.
import { Random } from "../../src/math/random.js";
import { TWO_PI } from "../../src/math/scalars.js";
import { GaborBank } from "../../src/papers/gabor-bank.js";
import { renderBands } from "../../src/papers/index.js";
import { EARLY_DRAWS, bandDraws } from "../../src/papers/render-unified.js";
import {
  ANALYSIS_TAPS,
  CHANNELS,
  HOP,
  MATRICES,
  SYNTHESIS_TAPS,
  WINDOW_GAINS,
  analysisPrototype,
  bandPulse,
  synthesisBank,
  transferEntries,
} from "../../src/papers/unified-design.js";
import { errorDb } from "../../test/support/meters.js";
import { figure } from "./draw.js";
import { range, sum } from "./measures.js";
import { RATE, type Result, atMost, between, decibels, whole } from "./results.js";
import { glass } from "./scenes.js";
import { LENGTH, ONSET, attackMillis, transientErrorDb, trial, waveformPanel } from "./transients.js";

const FILTER_TAPS = 16384;
const pulse = Float64Array.from(range(FILTER_TAPS), (i) => bandPulse(i - FILTER_TAPS / 2));

/** The paper's reference: the same draws through the band's own long filter, with no matrices and no banks. */
export function timeDomainBand(seed, band, length) {
  const draws = bandDraws(seed, band, length, RATE);
  const [real, imaginary] = [new Float64Array(length), new Float64Array(length)];
  for (let draw = 0; draw < draws.length / 2; draw++) {
    const start = (draw - EARLY_DRAWS) * HOP - FILTER_TAPS / 2;
    for (let at = Math.max(0, start); at < Math.min(length, start + FILTER_TAPS); at++) {
      real[at] += draws[2 * draw] * pulse[at - start];
      imaginary[at] += draws[2 * draw + 1] * pulse[at - start];
    }
  }
  const angle = (at) => (TWO_PI * ((band * at) % CHANNELS)) / CHANNELS;
  return real.map((value, at) => value * Math.cos(angle(at)) - imaginary[at] * Math.sin(angle(at)));
}

function reconstructionDb(taps) {
  const random = new Random(0);
  const noise = new Float64Array(40 * HOP).map(() => random.gaussian());
  const [analysis, synthesis] = [new GaborBank(CHANNELS, HOP, analysisPrototype(taps)), synthesisBank(taps)];
  const [channels, rebuilt] = [analysis.createChannels(), new Float64Array(noise.length)];
  for (let start = -taps; start < noise.length; start += HOP) {
    analysis.analyse(channels, noise, start);
    synthesis.synthesise(rebuilt, start, channels);
  }
  return errorDb(rebuilt, noise);
}

/** Real multiplications per sample with every band's gain moving. */
function costs() {
  const entries = transferEntries();
  const reach = Math.max(...entries.map(({ offset }) => offset));
  const terms = range(2 * WINDOW_GAINS - 1).map((i) => i + 1 - WINDOW_GAINS);
  const offsets = range(2 * reach + 1).map((i) => i - reach);
  const products = sum(terms.map((term) => offsets.filter((offset) => (term + offset) % MATRICES === 0).length));
  const perBand = CHANNELS / 2 / HOP;
  const part = WINDOW_GAINS / MATRICES;
  return {
    matrices: perBand * sum(entries.map(({ offset }) => (offset === 0 ? 2 : 4))),
    products: perBand * products,
    series: perBand * MATRICES * (2 * part * Math.log2(part) + 4 * WINDOW_GAINS),
    bank: synthesisBank().multiplicationsPerSample,
  };
}

export default function unified(quick = false): Result {
  const { scene, bands } = glass("uniform", LENGTH, ONSET);
  const struck = range(quick ? 4 : 40).map((seed) => {
    const modes = bands.map((band) => timeDomainBand(seed, band, LENGTH));
    return trial(renderBands({ ...scene, method: "unified", seed }), modes);
  });
  const error = transientErrorDb(struck);
  const attack = attackMillis(struck);
  const { matrices, products, series, bank } = costs();
  const total = matrices + 4 * products + bank;
  const [rebuilt, rebuiltShort] = [reconstructionDb(SYNTHESIS_TAPS), reconstructionDb(ANALYSIS_TAPS)];

  return {
    title: "Unified method (unified paper, IV)",
    rows: [
      {
        label: "Glass: error",
        published: "-27.12 dB",
        ours: decibels(error.all),
        // A handful of draws says nothing of their range.
        ...(quick ? {} : between(-27.12, error.best, error.worst, "the published figure among our draws")),
        differs:
          error.all > -27.12
            ? `The paper gives one draw of the noise. Ours is the mean of ${struck.length}, against a true step, and they ` +
              `run from ${decibels(error.best, 1)} to ${decibels(error.worst, 1)}.`
            : undefined,
      },
      {
        label: "Glass: attack, 10% to 90%",
        published: "1.5 ms",
        ours: `${attack.toFixed(2)} ms`,
        ...atMost(attack, 1.5),
      },
      { label: "Multiplications in the matrices T", published: "95", ours: whole(matrices), ...atMost(matrices, 95) },
      {
        label: "Multiplications in all",
        published: "318",
        ours: whole(total),
        ...atMost(total, 11435 / 10, "under a tenth of the time domain's 11,435"),
        differs:
          `Equation 9 takes ${whole(products)} complex products per sample, which are ${whole(4 * products)} real ` +
          `multiplications where the paper counts 192. Counting each product once gives ` +
          `${whole(matrices + products + bank)}. Like the paper, we leave out the ${whole(series)} that equation 8 takes.`,
      },
      {
        label: `Banks' reconstruction error, ${whole(SYNTHESIS_TAPS)} synthesis taps`,
        published: "-80 dB",
        ours: decibels(rebuilt, 0),
        ...atMost(rebuilt, -80),
      },
      {
        label: `The same with the paper's ${whole(ANALYSIS_TAPS)} taps`,
        published: "-80 dB",
        ours: decibels(rebuiltShort, 0),
        differs:
          "At that length each sample of the hop has four unknowns for up to five conditions, and this is the " +
          "least-squares optimum for the analysis filter as we read its description. The renderer uses the longer filter.",
      },
    ],
    figures: { "unified-attack.svg": () => figure([waveformPanel("Unified method", struck[0])]) },
  };
}
