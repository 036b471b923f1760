// Modal analysis of a recorded strike: the frequency, gain, T60 and phase of each mode, and a residual of decaying
// noise.
import type { ImpactBand, ImpactMode } from "../../impacts/protocol.js";
import { MAX_GAIN, MAX_MODES } from "../../impacts/protocol.js";
import { checkInteger, checkObject } from "../../math/checks.js";
import { LN_1000, TWO_PI } from "../../math/scalars.js";
import { hann } from "../../math/windows.js";
import { type Analysis, type ProgressOptions, analyzeNow } from "../analysis.js";
import type { Samples } from "../check-channels.js";
import { type Task, stage } from "../../math/task.js";
import { ModeSearch } from "./mode-search.js";
import { findStrike } from "./find-strike.js";
import { fitResidual } from "./fit-residual.js";
import { alignOnset, extrapolateBack } from "./onset.js";
import { type DampedSinusoid, energyOf, subtractSinusoid } from "./damped-sinusoid.js";
import { heardPitch } from "./strike-pitch.js";

export interface ImpactAnalysisOptions extends ProgressOptions {
  /** The most modes to give, from 1 to 1,024. Default 128. */
  maxModes?: number;
}

/** Options for `ImpactSynth`. */
export interface AnalyzedImpact {
  /** From the lowest up. The largest gain is 1. */
  modes: ImpactMode[];
  /** What the modes leave out, as bands of decaying noise. */
  residual: ImpactBand[];
  /** The frequency that is heard as the note. */
  pitch: number;
  /** The level of the contact burst: 0, since the residual holds the recording's own. */
  noise: number;
}

/** More of the ring adds little accuracy. The count of samples keeps each transform short at high rates. */
const LONGEST_SECONDS: number = 5.4;
const LONGEST_SAMPLES: number = 2 ** 19;

/** For a sound that does not fade at all. */
const LONGEST_DECAY_SECONDS: number = 120;

/** How much of the time before a strike is searched for tones, and the least that can tell. */
const BEFORE_SECONDS: number = 0.5;
const LEAST_BEFORE_SECONDS: number = 0.04;

export function impactAnalysis(options: ImpactAnalysisOptions): Analysis<AnalyzedImpact> {
  const { maxModes = 128 } = checkObject("options", options);
  const most = checkInteger("maxModes", maxModes, 1, MAX_MODES);
  return (samples, sampleRate) => findModes(samples, sampleRate, most);
}

/** Finds the strike in a recording and the modes that ring after it. It throws if there are none. */
export function analyzeImpact(
  samples: Samples,
  sampleRate: number,
  options: ImpactAnalysisOptions = {},
): AnalyzedImpact {
  return analyzeNow(impactAnalysis(options), samples, sampleRate, options);
}

function* findModes(samples: Float32Array, sampleRate: number, most: number): Task<AnalyzedImpact> {
  const longest = Math.min(LONGEST_SECONDS * sampleRate, LONGEST_SAMPLES);
  const strike = yield* stage(findStrike(samples, sampleRate, longest), 0, 0.05);
  if (!strike) throw new Error("There is no strike to analyse: the audio is silent");
  const ring = samples.subarray(strike.start, strike.end);
  const { length } = ring;
  if (length < Math.max(64, 0.005 * sampleRate))
    throw new Error("The strike is too short to analyse: it rings for less than 5 ms");
  // The DC offset is a windowed mean, since a plain one would be biased by a part cycle of each mode.
  const offset = ring.reduce((sum, sample, i) => sum + sample * i * (length - i), 0) / (length ** 3 / 6);
  const onset = Math.floor(strike.onset);
  const before = samples.subarray(Math.max(0, onset - Math.round(BEFORE_SECONDS * sampleRate)), onset);
  for (let i = onset - before.length; i < strike.end; i++) samples[i] -= offset;

  // A few modes are only measured well once their neighbours have been subtracted.
  const found = yield* stage(new ModeSearch(ring, sampleRate).run(Math.max(most, 32)), 0.05, 0.9);
  const lead = strike.start - onset;
  const whole = Float64Array.from(samples.subarray(onset, strike.end));
  const isRoomHeard = before.length > LEAST_BEFORE_SECONDS * sampleRate;
  const windowed = before.map((sample, i) => sample * hann(i / before.length));
  const struck: DampedSinusoid[] = [];
  for (const one of found) {
    const isOlder = isRoomHeard && precedesStrike(one, windowed);
    if (isOlder) subtractSinusoid(whole, extrapolateBack(one, lead));
    else struck.push(one);
    yield 0.9;
  }
  const traced = withoutSidebands(withoutHum(struck, length), length)
    .sort((a, b) => energyOf(b, length) - energyOf(a, length))
    .slice(0, most)
    .map((one) => extrapolateBack(one, lead));
  if (traced.length === 0) throw new Error("There is no strike to analyse: nothing rings above the noise");

  const sinusoids = alignOnset(traced, sampleRate);
  // The half that lies nearer the strike may hold the start of a slow attack.
  const early = before.subarray(0, before.length >> 1);
  const roomPower = isRoomHeard ? early.reduce((sum, sample) => sum + sample * sample, 0) / early.length : 0;
  const { bands, corrections } = yield* stage(fitResidual(whole, sinusoids, sampleRate, roomPower), 0.9, 1);
  const corrected = sinusoids.map((one, i) => ({ ...one, re: one.re * corrections[i], im: one.im * corrections[i] }));
  const modes = alignOnset(corrected, sampleRate)
    .map(({ re, im, angle, rate }) => ({
      frequency: (angle / TWO_PI) * sampleRate,
      gain: 2 * Math.hypot(re, im),
      decay: Math.min(LN_1000 / (rate * sampleRate), LONGEST_DECAY_SECONDS),
      // A `DampedSinusoid` is a cosine, and a mode a sine.
      phase: (360 * Math.atan2(re, -im)) / TWO_PI,
    }))
    .sort((a, b) => a.frequency - b.frequency);
  const largest = Math.max(...modes.map(({ gain }) => gain));
  const scaled = <Band extends ImpactBand>(band: Band): Band => ({
    ...band,
    gain: Math.min(MAX_GAIN, band.gain / largest),
  });
  const pitch = heardPitch(modes, bands, whole, sampleRate);
  return { modes: modes.map(scaled), residual: bands.map(scaled), pitch, noise: 0 };
}

/** Whether the tone is in the Hann-windowed `before` at half its amplitude or more, by the Goertzel algorithm. */
function precedesStrike({ re, im, angle }: DampedSinusoid, before: Float32Array): boolean {
  const feedback = 2 * Math.cos(angle);
  let [last, earlier] = [0, 0];
  for (let i = 0; i < before.length; i++) {
    const next = before[i] + feedback * last - earlier;
    earlier = last;
    last = next;
  }
  const strength = Math.sqrt(last * last + earlier * earlier - feedback * last * earlier) / (before.length / 2);
  return strength > 0.5 * Math.hypot(re, im);
}

/** A faint tone that does not fade belongs to the room, and would drone on after every strike. */
function withoutHum(sinusoids: DampedSinusoid[], length: number): DampedSinusoid[] {
  const power = ({ re, im }: DampedSinusoid): number => re * re + im * im;
  const loudest = Math.max(...sinusoids.map(power));
  return sinusoids.filter((one) => one.rate * length > 0.3 || power(one) > 0.003 * loudest);
}

/**
 * A real mode drifts a little, and the fit models that with weak sidebands. The faintest are masked, and the rest must
 * not outlast the mode by much unless the recording shows them dying.
 */
function withoutSidebands(sinusoids: DampedSinusoid[], length: number): DampedSinusoid[] {
  const energies = sinusoids.map((one) => energyOf(one, length));
  return sinusoids.flatMap((one, index) => {
    const reach = Math.max(0.01 * one.angle, 20 / length);
    const parent = sinusoids.findIndex(
      (other, at) => Math.abs(other.angle - one.angle) < reach && energies[at] > 10 * energies[index],
    );
    if (parent < 0) return [one];
    if (energies[parent] > 1000 * energies[index]) return [];
    const minRate = Math.min(3 / length, sinusoids[parent].rate / 2);
    return [one.rate * length < 3 ? { ...one, rate: Math.max(one.rate, minRate) } : one];
  });
}
