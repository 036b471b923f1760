// The subband paper's section VI-A: 134 bands, each a greedy model between shared banks; and the live engine beside it.
import { layoutCentres } from "../../src/engine/bands/layouts.js";
import { blackmanHarris } from "../../src/math/windows.js";
import { renderBands } from "../../src/papers/index.js";
import { subbandBank } from "../../src/papers/subband-model.js";
import { withEdges } from "../../src/synthesis/band-noise/noise-components.js";
import { powerSpectrum } from "../../test/support/meters.js";
import { STOP_BAND_DB, designBand } from "./band-model.js";
import { figure } from "./draw.js";
import { modelSpectrum, range, spectrumPoints, stopBandDb, sum } from "./measures.js";
import { type Result, atLeast, atMost, decibels, whole } from "./results.js";

function liveStopBandDb(band) {
  const samples = renderBands({ gains: [(_, index) => Number(index === band.index)], duration: 6 });
  return stopBandDb(powerSpectrum(samples, 32768, blackmanHarris), band);
}

export default function scheme(quick = false): Result {
  const points = withEdges(layoutCentres("erb"));
  const all = range(points.length - 2).map((index) => {
    const [lowHz, centreHz, highHz] = points.slice(index);
    return { index, lowHz, centreHz, highHz };
  });
  // The quick version lets each band that it designs stand for those around it.
  const bands = quick ? all.filter(({ index }) => index % 22 === 11) : all;
  const designs = bands.map(designBand);
  const total = (count) => (sum(designs.map(({ model }) => count(model.coefficients))) * all.length) / bands.length;
  const coefficients = total((list) => list.length);
  const gains = total((list) => new Set(list.map(({ row }) => row)).size);
  const bank = subbandBank(designs[0].model.size);
  const cost = 2 * bank.multiplicationsPerSample + (4 * coefficients + 2 * gains) / bank.hop;
  const stopBand = (label, figures) => {
    const worst = Math.min(...figures);
    return { label, published: "50 dB", ours: decibels(worst, 1), ...atLeast(worst, STOP_BAND_DB) };
  };

  return {
    title: "134 bands (subband paper, VI-A)",
    rows: [
      { label: "Coefficients", published: "10,572", ours: whole(coefficients), ...atMost(coefficients, 10572) },
      { label: "Multiplications", published: "1,454", ours: whole(cost), ...atMost(cost, 1454) },
      stopBand(
        "Worst stop band",
        designs.map((design) => design.stopBandDb),
      ),
      stopBand("Worst stop band of the live engine", bands.map(liveStopBandDb)),
    ],
    figures: {
      "134-bands.svg": () => {
        const response = (index) => [`${index}`, spectrumPoints(modelSpectrum(designs[index].model, 16384))];
        return figure(
          [
            {
              title: "Four of the bands",
              x: { label: "kHz", from: 1.7, to: 2.3, step: 0.1 },
              y: { label: "dB", from: -80, to: 5, step: 20 },
              lines: Object.fromEntries([43, 44, 45, 46].map(response)),
            },
            {
              title: "Coefficients in each band",
              x: { label: "band", from: 0, to: 133, step: 20 },
              y: { label: "", from: 0, to: 150, step: 50 },
              lines: { "": designs.map(({ model }, index) => [index, model.coefficients.length]) },
            },
          ],
          { columns: 2, height: 170 },
        );
      },
    },
  };
}
