// Modal synthesis with an arbitrary excitation: a bank of complex one-pole resonators, under the bands and the spectrum.
import type { EngineSetup } from "../../engine/engine.js";
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import { deriveSeed, nextLcg } from "../../math/random.js";
import { TWO_PI } from "../../math/scalars.js";
import type { Floats } from "../../wasm/heap.js";
import { type DrivenKernels, drivenKernels } from "./driven.kernel.js";
import * as Layout from "./driven.layout.js";
import { ModeList } from "./mode-list.js";

/** -120 dBFS. */
const SILENT_POWER: number = 1e-12;
const MAX_NEPERS_PER_SAMPLE: number = 0.5;
/** Smaller gains count as 0, which keeps their products clear of the denormal numbers. */
const MIN_GAIN: number = 1e-12;
const MIN_GROWTH: number = 1e-6;
/** As a share of the sample rate. Modes fade out above this, so that one which is tuned past Nyquist does not click. */
const MAX_FREQUENCY: number = 0.49;

function placeOf(mode: number): number {
  return (mode >> 3) * Layout.GROUP_FLOATS + (mode & 7);
}

/** The pitch and damping that apply to all the modes of a bank. */
export class Tuning {
  pitchRatio: number = NaN;
  rateScale: number = NaN;
  /** Nepers per second, on top of each mode's own. */
  releaseRate: number = NaN;

  constructor() {
    this.pitchRatio = this.rateScale = 1;
    this.releaseRate = 0;
  }
}

/** A unit impulse starts each mode at its amplitude. */
export class DrivenModes {
  /** A control block of input, and one of output. */
  readonly io: Floats;
  /** After changing its amplitudes, call `invalidateGains`. */
  modes: ModeList = new ModeList(0);

  private readonly kernels: DrivenKernels;
  private readonly tuned: Tuning = new Tuning();
  private groups: Floats;
  private groupCount: number = 0;
  /** The modes from this one on are bands of noise. */
  private firstNoisy: number = 0;
  private hz: Float64Array = new Float64Array(0);
  private gains: Float32Array = new Float32Array(0);
  /** For each band of noise: its complex gain, and the feedback and input coefficients of that gain's low-pass filter. */
  private noiseStates: Float32Array = new Float32Array(0);
  private readonly random: Int32Array;
  private revision: number = -1;
  private isRinging: boolean = false;

  constructor(
    private readonly setup: EngineSetup,
    private readonly tuning: Tuning,
  ) {
    this.io = setup.memory.floats(Layout.IO_FLOATS);
    this.groups = setup.memory.floats(Layout.GROUP_FLOATS);
    this.kernels = drivenKernels(setup.memory);
    this.random = Int32Array.of(deriveSeed(setup.seed, 1));
  }

  /** Replaces the modes. Those that are ringing take the new parameters, and keep the amplitudes that they have reached. */
  load(modes: ModeList, firstNoisy: number = modes.count): void {
    const { memory } = this.setup;
    this.modes = modes;
    this.firstNoisy = firstNoisy;
    this.groupCount = Math.max(this.isRinging ? this.groupCount : 0, Math.ceil(modes.count / Layout.LANES));
    if (this.groupCount * Layout.GROUP_FLOATS > this.groups.data.length) {
      const larger = memory.floats(this.groupCount * Layout.GROUP_FLOATS);
      larger.data.set(this.groups.data);
      memory.free(this.groups);
      this.groups = larger;
    }
    this.hz = new Float64Array(modes.count);
    this.gains = new Float32Array(modes.count);
    this.noiseStates = new Float32Array(4 * (modes.count - firstNoisy));
    for (let at = 0; at < this.noiseStates.length; at += 4) this.noiseStates[at] = at & 4 ? 1 : -1;
    const groups = this.groups.data;
    for (let i = 0; i < this.groupCount * Layout.LANES; i++) {
      const at = placeOf(i);
      const weight = i < modes.count ? Math.abs(modes.amplitudes[i]) : 0;
      const growth = weight / groups[at + Layout.WEIGHT];
      groups[at + Layout.TARGET_RE] = groups[at + Layout.TARGET_IM] = 0;
      groups[at + Layout.WEIGHT] = weight;
      // A mode that has gone fades out, and a new one starts from rest.
      if (!(growth > MIN_GROWTH)) continue;
      for (let part = Layout.REAL; part <= Layout.IMAGINARY; part += Layout.LANES) groups[at + part] /= growth;
      for (let part = Layout.GAIN_RE; part <= Layout.STEP_IM; part += Layout.LANES)
        groups[at + part] *= growth < Infinity ? growth : 0;
    }
    this.tuned.pitchRatio = NaN;
  }

  /** Scales the state of every mode. */
  amplify(gain: number): void {
    const groups = this.groups.data;
    for (let at = 0; at < this.groupCount * Layout.GROUP_FLOATS; at += Layout.GROUP_FLOATS)
      for (let i = at + Layout.REAL; i < at + Layout.IMAGINARY + Layout.LANES; i++) groups[i] *= gain;
  }

  invalidateGains(): void {
    this.revision = -1;
  }

  /** Call it before each control block. The bank stops once it has decayed, unless it `isDriven`. */
  update(isDriven: boolean): void {
    if (!this.isRinging) return;
    this.prepare();
    this.kernels.startBlock(this.groups, this.groupCount, this.io);
    if (!isDriven && this.io.data[Layout.POWER] < SILENT_POWER) this.stop();
  }

  /** Filters samples `[from, to)` of the control block. Returns false while the bank is stopped and its output is silent. */
  process(from: number, to: number, hasInput: boolean): boolean {
    if (!this.isRinging) {
      if (!hasInput) return false;
      this.start();
    }
    this.kernels.drive(this.groups, this.groupCount, this.io, from, to);
    return true;
  }

  private start(): void {
    const groups = this.groups.data;
    this.isRinging = true;
    this.prepare();
    for (let at = 0; at < this.groupCount * Layout.GROUP_FLOATS; at += Layout.GROUP_FLOATS)
      groups.copyWithin(at + Layout.GAIN_RE, at + Layout.TARGET_RE, at + Layout.TARGET_IM + Layout.LANES);
    this.kernels.startBlock(this.groups, this.groupCount, this.io);
  }

  private stop(): void {
    const groups = this.groups.data;
    for (let at = 0; at < groups.length; at += Layout.GROUP_FLOATS)
      groups.fill(0, at + Layout.REAL, at + Layout.IMAGINARY + Layout.LANES);
    this.io.data.fill(0, Layout.OUTPUT, Layout.OUTPUT + CONTROL_BLOCK_SAMPLES);
    this.io.data[Layout.POWER] = 0;
    this.groupCount = Math.ceil(this.modes.count / Layout.LANES);
    this.isRinging = false;
  }

  private prepare(): void {
    const { tuned, tuning } = this;
    const revision = this.setup.bands.revision + this.setup.spectrum.revision;
    if (tuned.pitchRatio !== tuning.pitchRatio) this.invalidateGains();
    if (
      tuned.pitchRatio !== tuning.pitchRatio ||
      tuned.rateScale !== tuning.rateScale ||
      tuned.releaseRate !== tuning.releaseRate
    )
      this.tune();
    if (revision !== this.revision) this.equalise();
    this.revision = revision;
    this.advanceNoise();
  }

  private tune(): void {
    const { modes, tuned, tuning, noiseStates } = this;
    const { sampleRate } = this.setup;
    const groups = this.groups.data;
    tuned.pitchRatio = tuning.pitchRatio;
    tuned.rateScale = tuning.rateScale;
    tuned.releaseRate = tuning.releaseRate;
    for (let i = 0; i < modes.count; i++) {
      const at = placeOf(i);
      const angle = (TWO_PI * (this.hz[i] = modes.hz[i] * tuned.pitchRatio)) / sampleRate;
      const rate = modes.rates[i] * tuned.rateScale + tuned.releaseRate;
      const radius = Math.exp(-Math.min(MAX_NEPERS_PER_SAMPLE, rate / sampleRate));
      groups[at + Layout.POLE_RE] = radius * Math.cos(angle);
      groups[at + Layout.POLE_IM] = radius * Math.sin(angle);
      const excess = (groups[at + Layout.POLE_RE] ** 2 + groups[at + Layout.POLE_IM] ** 2) / (radius * radius) - 1;
      groups[at + Layout.TRIM] = 1 - (excess * CONTROL_BLOCK_SAMPLES) / 2;
      if (i < this.firstNoisy) continue;
      const decay = Math.exp((-Math.PI * modes.widthsHz[i] * tuned.pitchRatio * CONTROL_BLOCK_SAMPLES) / sampleRate);
      noiseStates[4 * (i - this.firstNoisy) + 2] = decay;
      // The scale allows for uniform random numbers, and for the power lost in linear interpolation between control blocks.
      noiseStates[4 * (i - this.firstNoisy) + 3] = Math.sqrt((4.5 * (1 - decay * decay)) / (2 + decay)) / 2 ** 31;
    }
  }

  private equalise(): void {
    const { modes, hz, gains } = this;
    const { bands, spectrum, sampleRate } = this.setup;
    const groups = this.groups.data;
    for (let i = 0; i < modes.count; i++) {
      gains[i] = hz[i] < MAX_FREQUENCY * sampleRate ? modes.amplitudes[i] : 0;
      groups[placeOf(i) + Layout.WEIGHT] = Math.abs(gains[i]);
    }
    spectrum.shape(hz, gains, modes.count);
    bands.equalise(hz, gains, modes.count);
    for (let i = 0; i < modes.count; i++) {
      if (Math.abs(gains[i]) < MIN_GAIN) gains[i] = 0;
      const angle = TWO_PI * modes.phases[i];
      groups[placeOf(i) + Layout.TARGET_RE] = angle === 0 ? gains[i] : gains[i] * Math.cos(angle);
      groups[placeOf(i) + Layout.TARGET_IM] = angle === 0 ? 0 : gains[i] * Math.sin(angle);
    }
  }

  /** A mode whose complex gain is low-pass noise becomes a band of noise with the mode's decay. */
  private advanceNoise(): void {
    const { noiseStates, gains, random } = this;
    const groups = this.groups.data;
    let bits = random[0];
    for (let i = this.firstNoisy, at = 0; at < noiseStates.length; i++, at += 4) {
      for (let part = 0; part < 2; part++) {
        bits = nextLcg(bits);
        noiseStates[at + part] = noiseStates[at + part] * noiseStates[at + 2] + bits * noiseStates[at + 3];
        groups[placeOf(i) + Layout.TARGET_RE + part * Layout.LANES] = gains[i] * noiseStates[at + part];
      }
    }
    random[0] = bits;
  }
}
