// The recipe of a tone or a syllable, in the units of the oscillators.
import { NEPERS_PER_DB, dbToGain } from "../../math/scalars.js";
import type { Points, TimbreRecipe } from "../format/recipe.js";
import type { AirAbsorption } from "../parts/air-absorption.js";
import { type ModSources, ModulatedValue } from "../parts/modulation.js";

/** The variance of a quadratic B-spline through independent values, against theirs. */
const SPLINE_VARIANCE: number = 0.55;
/** The width of that spline's spectrum, 10 dB down, in values per second. */
const SPLINE_WIDTH: number = 0.92;

/** Places and heights in turn, with the first and last heights held out to either side. */
function breakpoints(points: Points): Float64Array {
  return Float64Array.from([[-1, points[0][1]], ...points, [2, points[points.length - 1][1]]].flat());
}

export class Timbre {
  readonly glide: Float64Array;
  readonly envelope: Float64Array;
  /** Without an envelope of its own, a tone gets short ramps at its ends. */
  readonly hasRamps: boolean;
  /** The shortest step of progress in either curve, and the faster of the vibrato and the flutter. */
  readonly finestStep: number;
  readonly fastestHz: number;
  /** The amplitudes of the harmonics, which together have an RMS of 1. */
  readonly harmonics: Float32Array;
  readonly pulseRate: ModulatedValue | null;
  readonly duty: number;
  readonly rise: number;
  readonly depth: number;
  /** The change of frequency through a pulse, as a share of the frequency. */
  readonly sweep: number;
  readonly vibratoHz: number;
  readonly vibratoOctaves: number;
  readonly flutterHz: number;
  readonly flutterOctaves: number;
  readonly flutterNepers: number;
  readonly toneGain: number;
  /** It scales values that are uniform from -1 to 1. */
  readonly noiseGain: number;
  readonly noiseValuesPerSecond: number;

  constructor(
    sources: ModSources,
    { glide, envelope, harmonics = [], pulses, vibrato, flutter, noise }: TimbreRecipe,
    readonly air: AirAbsorption | null,
  ) {
    this.glide = breakpoints(glide ?? [[0, 0]]);
    this.envelope = breakpoints(envelope ?? [[0, 1]]);
    this.hasRamps = !envelope;
    const stepsOf = (points: Points = []): number[] => points.slice(1).map(([place], i) => place - points[i][0]);
    this.finestStep = Math.min(1, ...stepsOf(glide), ...stepsOf(envelope));
    this.fastestHz = Math.max(vibrato?.hz ?? 0, flutter?.hz ?? 0);
    const gains = [0, ...harmonics].map(dbToGain);
    this.harmonics = Float32Array.from(gains, (gain) => (Math.SQRT2 * gain) / Math.hypot(...gains));
    this.pulseRate = pulses ? new ModulatedValue(sources, pulses.perSecond) : null;
    this.duty = pulses?.duty ?? 0.6;
    this.rise = pulses?.rise ?? 0.5;
    this.depth = pulses?.depth ?? 1;
    this.sweep = 2 * Math.tanh((Math.LN2 * (pulses?.octaves ?? 0)) / 2);
    this.vibratoHz = vibrato?.hz ?? 0;
    this.vibratoOctaves = vibrato?.octaves ?? 0;
    this.flutterHz = flutter?.hz ?? 0;
    this.flutterOctaves = flutter?.octaves ?? 0;
    this.flutterNepers = (flutter?.db ?? 0) * NEPERS_PER_DB;
    this.toneGain = Math.sqrt(1 - (noise?.share ?? 0));
    this.noiseGain = Math.sqrt((3 * (noise?.share ?? 0)) / SPLINE_VARIANCE);
    this.noiseValuesPerSecond = (noise?.hz ?? 0) / SPLINE_WIDTH;
  }
}
