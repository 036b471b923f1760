import { PLAIN_CONTACT, decayRate } from "../../impacts/materials.js";
import type { ImpactMode } from "../../impacts/protocol.js";
import { MAX_MODES } from "../../impacts/protocol.js";
import { checkInteger, checkObject } from "../../math/checks.js";
import { LN_1000, TWO_PI } from "../../math/scalars.js";
import { type Analysis, type ProgressOptions, analyzeNow } from "../analysis.js";
import type { Samples } from "../mix-channels.js";
import { type Task, stage } from "../task.js";
import { ResonanceSearch } from "./find-resonances.js";
import { findStrike } from "./find-strike.js";
import { type Resonance, decayEnergy, energyOf, likeness } from "./resonance.js";

export interface ImpactAnalysisOptions extends ProgressOptions {
  /** The most modes to give, from 1 to 1,024. Default 128. */
  maxModes?: number;
}

/** Options for `ImpactSynth`. */
export interface AnalyzedImpact {
  /** From the lowest up. The largest gain is 1. */
  modes: ImpactMode[];
  /** The level of the contact burst. */
  noise: number;
}

/** More of the ring adds little accuracy. The count of samples keeps each transform short at high rates. */
const LONGEST_SECONDS: number = 5.4;
const LONGEST_SAMPLES: number = 2 ** 19;

/** For a sound that does not fade at all. */
const LONGEST_DECAY_SECONDS: number = 120;

const BURST_SECONDS: number = 0.02;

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
  // A plain mean would take in part of a cycle of each mode.
  const offset = ring.reduce((sum, sample, i) => sum + sample * i * (length - i), 0) / (length ** 3 / 6);
  for (let i = 0; i < length; i++) ring[i] -= offset;

  const search = new ResonanceSearch(ring, sampleRate);
  // A few modes are only measured well once their neighbours are out of the way.
  const found = yield* stage(search.run(Math.max(most, 32)), 0.05, 1);
  const playable = yield* stage(withoutCancelling(withoutSidebands(withoutHum(found, length), length), length), 1, 1);
  const resonances = playable.sort((a, b) => energyOf(b, length) - energyOf(a, length)).slice(0, most);
  if (resonances.length === 0) throw new Error("There is no strike to analyse: nothing rings above the noise");

  const lead = strike.start - strike.onset;
  // A mode that dies fast cannot be traced far back through a slow attack.
  const amplitudes = resonances.map(
    ({ re, im, rate }) => 2 * Math.hypot(re, im) * Math.exp(Math.min(rate * lead, 0.7)),
  );
  const largest = Math.max(...amplitudes);
  const modes = resonances.map(({ angle, rate }, index) => ({
    frequency: (angle / TWO_PI) * sampleRate,
    gain: amplitudes[index] / largest,
    decay: Math.min(LN_1000 / (rate * sampleRate), LONGEST_DECAY_SECONDS),
  }));
  const noise = burstLevel(search.residual, sampleRate, lead, Math.hypot(...amplitudes) / Math.SQRT2);
  return { modes: modes.sort((a, b) => a.frequency - b.frequency), noise };
}

/** A faint tone that does not fade belongs to the room, and would drone on after every strike. */
function withoutHum(resonances: Resonance[], length: number): Resonance[] {
  const power = ({ re, im }: Resonance): number => re * re + im * im;
  const loudest = Math.max(...resonances.map(power));
  return resonances.filter((one) => one.rate * length > 0.3 || power(one) > 0.003 * loudest);
}

/**
 * A real mode drifts a little, and the fit draws that with faint neighbours. The faintest are masked, and the rest must
 * not outlast the mode by much unless the recording shows them dying.
 */
function withoutSidebands(resonances: Resonance[], length: number): Resonance[] {
  const energies = resonances.map((one) => energyOf(one, length));
  return resonances.flatMap((one, index) => {
    const reach = Math.max(0.01 * one.angle, 20 / length);
    const parent = resonances.findIndex(
      (other, at) => Math.abs(other.angle - one.angle) < reach && energies[at] > 10 * energies[index],
    );
    if (parent < 0) return [one];
    if (energies[parent] > 1000 * energies[index]) return [];
    return [
      one.rate * length < 3
        ? { ...one, rate: Math.max(one.rate, Math.min(3 / length, resonances[parent].rate / 2)) }
        : one,
    ];
  });
}

/**
 * Overlapping resonances can be large and mostly cancel. Modes are played without their phases, so each is turned down
 * until its neighbourhood has the energy that was recorded.
 */
function* withoutCancelling(resonances: Resonance[], length: number): Task<Resonance[]> {
  const result: Resonance[] = [];
  for (const one of resonances) {
    const near = resonances.filter((other) => likeness(one, other, length) > 0.1);
    let recorded = 0;
    let played = 0;
    for (const a of near) {
      for (const b of near) {
        // The sum of exp((s_a + conj(s_b)) n) over all n.
        const [rate, angle] = [a.rate + b.rate, a.angle - b.angle];
        const [re, im] = [a.re * b.re + a.im * b.im, a.im * b.re - a.re * b.im];
        recorded += (re * rate - im * angle) / (rate * rate + angle * angle);
        played += (Math.hypot(re, im) * rate) / (rate * rate + angle * angle);
      }
    }
    // Two modes that merely start in different phases keep their true amplitudes.
    const gain = Math.min(1, Math.sqrt((2 * recorded) / played));
    result.push({ ...one, re: gain * one.re, im: gain * one.im });
    yield 0;
  }
  return result;
}

/** The `noise` at which the synth's burst has the energy that the modes leave unexplained at the start. */
function burstLevel(residual: Float64Array, sampleRate: number, lead: number, modesRms: number): number {
  const count = Math.min(Math.round(BURST_SECONDS * sampleRate), residual.length >> 1);
  const energy = (from: number): number => residual.subarray(from, from + count).reduce((sum, x) => sum + x * x, 0);
  const excess = Math.max(0, energy(0) - energy(residual.length - count));
  const rate = decayRate(PLAIN_CONTACT.burstLosses, 2000) / sampleRate;
  const rms = Math.sqrt(excess / decayEnergy(rate, count)) * Math.exp(Math.min(rate * lead, 0.7));
  return Math.min(4, rms / (PLAIN_CONTACT.burst * modesRms));
}
