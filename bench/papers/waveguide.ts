// The subband paper's section V-B and Table I: noise through a dispersive waveguide, by four methods.
import { Fourier } from "../../src/math/fourier.js";
import { Random } from "../../src/math/random.js";
import { nextPowerOfTwo } from "../../src/math/scalars.js";
import { SubbandFilter, designSubbandModel } from "../../src/papers/index.js";
import { inverseFftBank } from "../../src/papers/render-inverse-fft.js";
import { powerDb, powerSpectrum } from "../../test/support/meters.js";
import { figure } from "./draw.js";
import { largest, mean, powerResponse, range, spectrumPoints } from "./measures.js";
import { RATE, type Result, atLeast, atMost, between, whole } from "./results.js";

const TAPS = 8192;
const CUTOFF_HZ = 6000;
const SAMPLES = 10 * RATE;
// The paper gives neither of these. A response with this peak loop gain falls about 60 dB within the 8,192 taps, and
// ten seconds in segments of this length have the scatter of the paper's own time-domain result.
const LOOP_GAIN = 0.83;
const WELCH_SIZE = 16384;

/** 1 / (1 - delay * dissipation), where the dissipation is a chirp of 2 MHz a second that decays in 1.3 ms. */
function waveguideResponse() {
  const delay = Math.round(0.0045 * RATE);
  const chirp = range(1024).map((i) => Math.exp(-i / RATE / 0.0013) * Math.sin(Math.PI * 2e6 * (i / RATE) ** 2));
  const scale = LOOP_GAIN / Math.sqrt(largest(powerResponse(chirp, TAPS)));
  const response = new Float64Array(TAPS);
  response[0] = 1;
  for (let at = delay; at < TAPS; at++) {
    for (let i = 0; i < chirp.length && i <= at - delay; i++)
      response[at] += scale * chirp[i] * response[at - delay - i];
  }
  return response;
}

/** Equation 24, for noise that was white with variance 1 before it was filtered. */
function spectralError(power, target) {
  const bins = range(Math.round((CUTOFF_HZ * WELCH_SIZE) / RATE)).slice(1);
  return mean(bins.map((bin) => powerDb(power[bin] / target[bin]) ** 2));
}

function byInverseFft(response, size, random) {
  const bank = inverseFftBank(size);
  const envelope = powerResponse(response, TAPS);
  const channels = bank.createChannels();
  const samples = new Float32Array(SAMPLES);
  for (let start = -size; start < SAMPLES; start += bank.hop) {
    for (let bin = 0; bin <= size / 2; bin++) {
      const level = Math.sqrt((envelope[(bin * TAPS) / size] * (bin % (size / 2) ? 2 : 1)) / size);
      channels[2 * bin] = level * random.gaussian();
      channels[2 * bin + 1] = level * random.gaussian();
    }
    bank.synthesise(samples, start, channels);
  }
  return samples;
}

/** The same samples as direct convolution gives, but by transform, to save waiting. */
function byConvolution(response, white) {
  const fourier = new Fourier(nextPowerOfTwo(white.length));
  const [product, filter] = [fourier.createSpectrum(), fourier.createSpectrum()];
  fourier.forwardReal(product, white);
  fourier.forwardReal(filter, response);
  for (let i = 0; i <= fourier.size; i += 2) {
    const [re, im] = [product[i], product[i + 1]];
    product[i] = re * filter[i] - im * filter[i + 1];
    product[i + 1] = re * filter[i + 1] + im * filter[i];
  }
  const samples = new Float32Array(fourier.size);
  fourier.inverseReal(samples, product);
  return samples.subarray(TAPS, white.length);
}

export default function waveguide(quick = false): Result {
  const response = waveguideResponse();
  const target = powerResponse(response, WELCH_SIZE);
  const started = performance.now();
  // What is left of the paper's 147 multiplications after the two banks buys 216 coefficients.
  const model = designSubbandModel(response, {
    weight: (hz) => Number(hz <= CUTOFF_HZ),
    errorDb: -100,
    maxCoefficients: 216,
  });
  const designSeconds = (performance.now() - started) / 1000;

  const runs = range(quick ? 1 : 8).map((seed) => {
    const random = new Random(seed);
    const white = new Float32Array(TAPS + SAMPLES).map(() => random.gaussian());
    return [
      byInverseFft(response, 128, random),
      byInverseFft(response, 8192, random),
      new SubbandFilter(model).process(white).subarray(TAPS),
      byConvolution(response, white),
    ].map((samples) => powerSpectrum(samples, WELCH_SIZE).map((power) => (power * WELCH_SIZE) / 2));
  });
  const [short, long, subband, time] = range(4).map((i) => mean(runs.map((run) => spectralError(run[i], target))));
  const cost = (label, published, ours) => ({
    label: `${label}: multiplications`,
    published: whole(published),
    ours: whole(ours),
    ...atMost(ours, published),
  });
  const error = (label, published, ours) => ({ label: `${label}: error`, published, ours: ours.toPrecision(4) });
  const names = ["Inverse FFT, 128", "Inverse FFT, 8,192", "Subband", "Time domain"];

  return {
    title: "Waveguide noise (subband paper, Table I)",
    rows: [
      { ...error(names[0], "23.25", short), ...atLeast(short / time, 30, "at least 30x time domain") },
      { ...error(names[1], "0.5548", long), ...between(long / time, 1, 2, "1x to 2x time domain") },
      { ...error(names[2], "0.4706", subband), ...atMost(subband / time, 1.25, "at most 1.25x time domain") },
      { ...error(names[3], "0.3752", time), ...between(time / 0.3752, 0.85, 1.15, "within 15%") },
      cost(names[0], 60, inverseFftBank(128).multiplicationsPerSample),
      cost(names[1], 108, inverseFftBank(8192).multiplicationsPerSample),
      cost(names[2], 147, new SubbandFilter(model).multiplicationsPerSample),
      { label: `${names[3]}: multiplications`, published: "8,192", ours: whole(response.length) },
      {
        label: "Time to design the subband model",
        published: "",
        ours: `${designSeconds.toFixed(1)} s`,
        isTiming: true,
      },
    ],
    figures: {
      "waveguide.svg": () =>
        figure(
          names.map((title, i) => ({
            title,
            x: { label: "kHz", from: 0, to: 3, step: 0.5 },
            y: { label: "dB", from: -10, to: 20, step: 10 },
            lines: { target: spectrumPoints(target), made: spectrumPoints(runs[0][i]) },
          })),
          { columns: 2 },
        ),
    },
  };
}
