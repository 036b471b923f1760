// The figures by which the presets are matched to recordings. The tests hold them, and the benchmark prints them.
import { bandDb, powerSpectrum } from "./meters.js";
import {
  clapDeviation,
  loudnessRange,
  mean,
  medianHz,
  octaveCorrelations,
  octaveLevels,
  shapeDifference,
  ticksPerSecond,
} from "./texture-statistics.js";
import { TEXTURES, oneOff, startedTexture, stoppedTexture } from "./textures.js";

const RATE = 44100;
/** Several gusts or waves, or one peal. */
const SECONDS = { fire: 4, wind: 16, rain: 6, wave: 24, stream: 20, thunder: 6 };

const takes = new Map();
const presetsOf = (name) => Object.keys(TEXTURES[name].presets);

function take(name, preset) {
  const key = `${name} ${preset}`;
  if (!takes.has(key)) takes.set(key, startedTexture(name, {}, { preset }).render(SECONDS[name]));
  return takes.get(key);
}

function mono(name, preset) {
  const { left, right } = take(name, preset);
  return left.map((sample, i) => (sample + right[i]) / 2);
}

/** The mean of a measure over the first 5 s of four peals, with no hush. */
function ofPeals(preset, measure) {
  const peal = (seed) => stoppedTexture("thunder", { width: 0 }, { preset, seed }).send(oneOff()).render(5).left;
  return mean([1, 2, 3, 4].map((seed) => measure(peal(seed), RATE)));
}

function leafShareDb(preset) {
  const power = powerSpectrum(mono("wind", preset));
  return bandDb(power, RATE, 2000, 8000) - bandDb(power, RATE, 177, RATE / 2);
}

function correlation(name, hz) {
  return (preset) => {
    const [left, right] = Object.values(take(name, preset)).map((samples) => samples.subarray(0, 4 * RATE));
    return octaveCorrelations({ left, right }, RATE, [hz])[0];
  };
}

const shapes = (name) => shapeDifference(presetsOf(name).map((preset) => octaveLevels(mono(name, preset), RATE)));

/** Each is a name, the range that it must lie in, the presets that it applies to, and the measure of one preset. */
export const FIGURES = [
  ...Object.keys(TEXTURES).flatMap((name) => [
    [`${name}: correlation at 125 Hz`, [0.7, 1], presetsOf(name), correlation(name, 125)],
    [`${name}: correlation at 8 kHz`, [-0.2, 0.2], presetsOf(name), correlation(name, 8000)],
  ]),
  ...["fire", "thunder"].map((name) => [
    `${name}: correlation at 63 Hz`,
    [0.9, 1],
    presetsOf(name),
    correlation(name, 63),
  ]),
  ["thunder: deviation of the claps, dB", [2.4, 4], presetsOf("thunder"), (preset) => ofPeals(preset, clapDeviation)],
  ["a near peal: median frequency, Hz", [300, 500], ["overhead"], (preset) => ofPeals(preset, medianHz)],
  ["a far peal: median frequency, Hz", [95, 170], ["distant"], (preset) => ofPeals(preset, medianHz)],
  ["leaves: 2 to 8 kHz against all above 177 Hz, dB", [-8, -4], ["breeze", "forest"], leafShareDb],
  [
    "leaves: ticks of 8 dB in a second",
    [1, 10],
    ["breeze", "forest"],
    (preset) => ticksPerSecond(mono("wind", preset), RATE, 8),
  ],
  ["streams: loudness range, LU", [0.1, 0.9], presetsOf("stream"), (preset) => loudnessRange(take("stream", preset))],
  [
    "waves: splashes of 5 dB in a second",
    [5, 21],
    ["beach", "surf", "storm"],
    (preset) => ticksPerSecond(mono("wave", preset), RATE, 5),
  ],
  [
    "heavy rain: drops of 8 dB in a second",
    [8, 16],
    ["downpour"],
    (preset) => ticksPerSecond(mono("rain", preset), RATE, 8),
  ],
  ["presets: difference in octave shape, dB", [4.5, 7], ["rain", "wave"], shapes],
  ["presets of wind: difference in octave shape, dB", [7, 10], ["wind"], shapes],
];
