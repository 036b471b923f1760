// The subband paper's section V-C: a narrow band and a wider one, by the subband method and by line broadening.
import { blackmanHarris } from "../../src/math/windows.js";
import { SubbandFilter, renderBroadenedLine } from "../../src/papers/index.js";
import { powerDb, powerSpectrum } from "../../test/support/meters.js";
import { STOP_BAND_DB, designBand } from "./band-model.js";
import { figure } from "./draw.js";
import { binHz, largest, raisedCosine, spectrumPoints, stopBandDb, sum } from "./measures.js";
import { RATE, type Result, decibels, whole } from "./results.js";

const WELCH_SIZE = 32768;

/** The worst miss, in dB, of the share of the power in each quarter of the band. */
function shapeErrorDb(power, target, { lowHz, highHz }) {
  const share = (spectrum, quarter) =>
    sum(spectrum.filter((_, bin) => Math.floor((4 * (binHz(power, bin) - lowHz)) / (highHz - lowHz)) === quarter)) /
    sum(spectrum);
  return largest([0, 1, 2, 3].map((quarter) => Math.abs(powerDb(share(power, quarter) / share(target, quarter)))));
}

function compare(centreHz, bandwidth, duration) {
  const band = { lowHz: centreHz - bandwidth / 2, centreHz, highHz: centreHz + bandwidth / 2 };
  const { model } = designBand(band);
  const [subband, broadened] = [
    new SubbandFilter(model).noise(new Float32Array((duration + 1) * RATE)).subarray(RATE),
    renderBroadenedLine({ frequency: centreHz, bandwidth, duration }),
  ].map((samples) => powerSpectrum(samples, WELCH_SIZE, blackmanHarris));
  const target = subband.map((_, bin) => raisedCosine(binHz(subband, bin), band));
  const row = (method, power, isMade) => {
    const [stop, shape] = [stopBandDb(power, band), shapeErrorDb(power, target, band)];
    return {
      label: `${bandwidth} Hz at ${whole(centreHz)} Hz, ${method}: stop band`,
      published: isMade ? "made" : "not made",
      ours: decibels(stop, 1),
      // The design stops at just 50 dB, and a spectrum measured from noise scatters by about one.
      rule: isMade ? `at least ${STOP_BAND_DB - 1} dB, shape within 1 dB` : "under 45 dB",
      passed: isMade ? stop >= STOP_BAND_DB - 1 && shape <= 1 : stop < 45,
    };
  };
  const points = (power) => spectrumPoints(power, sum(power) / sum(target));
  const panel = () => ({
    title: `${bandwidth} Hz wide`,
    x: { label: "kHz", from: Math.max(0, centreHz / 1000 - 2), to: centreHz / 1000 + 2, step: 0.5 },
    y: { label: "dB", from: -80, to: 5, step: 20 },
    lines: { target: points(target), subband: points(subband), "line broadening": points(broadened) },
  });
  return { row, subband, broadened, model, panel };
}

export default function lineBroadening(quick = false): Result {
  const [narrow, wide] = [compare(1723, 86, quick ? 20 : 60), compare(14529, 519, quick ? 20 : 60)];
  return {
    title: "Line broadening (subband paper, V-C)",
    rows: [
      narrow.row("subband", narrow.subband, true),
      narrow.row("line broadening", narrow.broadened, true),
      wide.row("subband", wide.subband, true),
      wide.row("line broadening", wide.broadened, false),
      { label: "Coefficients of the 86 Hz band", published: "103", ours: whole(narrow.model.coefficients.length) },
    ],
    figures: { "line-broadening.svg": () => figure([narrow.panel(), wide.panel()], { columns: 2, height: 170 }) },
  };
}
