// Sinusoids-plus-noise analysis of the latest input, by peak picking in an averaged STFT, with phase-vocoder frequencies.
// A voice that those frames blur is taken from the last half frame, as harmonics. The work is split into steps, one for
// each control block.
import { TWO_PI, nearestPowerOfTwo } from "../../math/scalars.js";
import { hann } from "../../math/windows.js";
import type { Arena } from "../../wasm/arena.js";
import type { Floats } from "../../wasm/heap.js";
import type { InputHistory } from "../input/input-history.js";
import { type Transform, sharedTable } from "../../synthesis/frames/transform.js";
import { VoiceFinder } from "./voice-finder.js";

const FRAME_SECONDS: number = 0.09;
/** The frames are a quarter of a frame apart. */
const FRAMES: number = 5;
/** The mean square of a Hann window. */
const WINDOW_POWER: number = 0.375;
/** One step of peak picking covers this many bins. */
const SLICE_BINS: number = 1024;

const MAX_FROZEN_PARTIALS: number = 256;
/** A partial's frequency in bins, then its amplitude and its phase in turns in each channel. */
export const PARTIAL_FIELDS: number = 5;

/** The valley on each side of a peak is sought within this many bins. */
const VALLEY_BINS: number = 7;
/** A peak with this many times the power of both valleys is a partial, even if its phase is unsteady. */
const CLEAR_HEIGHT: number = 40;
/** A lower peak must have a coherent phase, and stand above the geometric mean of the bins around it. */
const LEAST_HEIGHT: number = 5;
const LEAST_COHERENCE: number = 0.93;
const LEAST_PROMINENCE: number = 8;
const AROUND_BINS: number = 16;
/** As a share of the strongest bin's power. */
const FAINTEST_PARTIAL: number = 1e-7;
/** The residual is smoothed over this share of its frequency to each side, or its random peaks would be held as tones. */
const NOISE_SMOOTHING: number = 0.04;
/** Harmonics are used if they leave less than this share of the noise that the partials do, and that is not negligible. */
const VOICE_ADVANTAGE: number = 0.8;
const NEGLIGIBLE_NOISE: number = 0.15;
/** As a share of the pitch. */
const MAX_VIBRATO: number = 0.06;

export function freezeFrameSamples(sampleRate: number): number {
  return nearestPowerOfTwo(FRAME_SECONDS * sampleRate);
}

export class FreezeAnalysis {
  readonly partials: Float64Array = new Float64Array(PARTIAL_FIELDS * MAX_FROZEN_PARTIALS);
  partialCount: number = 0;
  /** The residual's amplitudes by bin: the left channel, the part of the right that is correlated with it, and the rest. */
  readonly noise: readonly Floats[];
  isSilent: boolean = true;
  isMono: boolean = true;

  private readonly window: Floats;
  /** It covers the later half of a frame. */
  private readonly voiceWindow: Floats;
  private readonly voice: VoiceFinder;
  /** Each channel's power spectrum and their cross-spectrum, summed over the frames, in squared amplitudes. */
  private readonly powers: readonly Float32Array[];
  /** Interleaved complex numbers: each channel's latest bins, and the summed phase advance from frame to frame. */
  private readonly latest: readonly Float32Array[];
  private readonly phaseAdvances: Float32Array;
  private readonly sums: Float64Array;
  private readonly longPowers: Float64Array;
  private readonly slices: number;
  private step: number = 0;
  private loudest: number = NaN;

  constructor(
    memory: Arena,
    private readonly transform: Transform,
    private readonly history: InputHistory,
    sampleRate: number,
  ) {
    const { size, bins } = transform;
    const scale = 1 / size / Math.sqrt(WINDOW_POWER * FRAMES);
    this.window = sharedTable(memory, "freeze window", size, (i) => scale * hann(i / size));
    this.voiceWindow = sharedTable(memory, "freeze voice window", size, (i) =>
      2 * i < size ? 0 : scale * Math.sqrt(2 * FRAMES) * hann((2 * i) / size),
    );
    this.voice = new VoiceFinder(transform, sampleRate);
    this.noise = [0, 1, 2].map(() => memory.floats(bins));
    this.powers = [0, 1, 2].map(() => new Float32Array(bins));
    this.latest = [0, 1].map(() => new Float32Array(2 * bins));
    this.phaseAdvances = new Float32Array(2 * bins);
    this.sums = new Float64Array(bins + 1);
    this.longPowers = new Float64Array(bins + 1);
    this.slices = Math.ceil((bins - 1) / SLICE_BINS);
  }

  begin(): void {
    this.isSilent = this.history.silentSamples >= 2 * this.transform.size;
    this.isMono = this.history.monoSamples >= 2 * this.transform.size;
    this.step = 0;
  }

  /** Runs one step, `age` samples after the capture. Returns true once the analysis is complete. */
  advance(age: number): boolean {
    const step = this.step++ - 2;
    const slice = step - 2 * FRAMES;
    if (step === -2) this.measureVoiceFrame(age);
    else if (step === -1) {
      this.voice.find(this.sums);
      this.clear();
    } else if (slice < 0) {
      const frameAge = age + (FRAMES - 1 - (step >> 1)) * (this.transform.size >> 2);
      this.addFrame(step & 1, frameAge, step > 1, this.window);
    } else if (slice < this.slices) this.findPartials(slice * SLICE_BINS);
    else if (slice === this.slices) this.considerVoice(age);
    else if (slice < this.slices + 4) this.smooth(slice - this.slices - 1);
    else this.splitNoise();
    return slice === this.slices + 4;
  }

  private clear(): void {
    this.partialCount = this.loudest = 0;
    for (let i = 0; i < 3; i++) this.powers[i].fill(0);
    this.phaseAdvances.fill(0);
  }

  private sumChannels(): void {
    for (let bin = 0; bin < this.transform.bins; bin++) this.sums[bin] = this.powers[0][bin] + this.powers[1][bin];
  }

  private measureVoiceFrame(age: number): void {
    this.clear();
    for (let channel = 0; channel < 2; channel++) this.addFrame(channel, age, false, this.voiceWindow);
    this.sumChannels();
  }

  /** Replaces the partials and their residual with the voice's, if those leave less noise. */
  private considerVoice(age: number): void {
    const { partials, powers, sums: both } = this;
    const { end, noiseShare, pitchBins } = this.voice;
    let all = 0;
    let noise = 0;
    for (let bin = 0; bin < end; bin++) {
      all += Math.sqrt(both[bin]);
      noise += Math.sqrt(powers[0][bin] + powers[1][bin]);
    }
    if (!(noise > all * Math.max(NEGLIGIBLE_NOISE, noiseShare / VOICE_ADVANTAGE))) return;
    // A fundamental that the long frames found has the mean pitch, so a note with vibrato is held in tune.
    let tuning = 1;
    for (let at = 0; at < PARTIAL_FIELDS * this.partialCount; at += PARTIAL_FIELDS)
      if (Math.abs(partials[at] / pitchBins - 1) < MAX_VIBRATO) tuning = partials[at] / pitchBins;
    this.longPowers.set(both);
    this.measureVoiceFrame(age);
    for (let centre = pitchBins; centre + pitchBins / 2 < end; centre += pitchBins) {
      const bin = (centre + 0.5) | 0;
      const low = (centre - pitchBins / 2 + 0.5) | 0;
      const high = (centre + pitchBins / 2 + 0.5) | 0;
      if (both[bin] <= both[low] + both[high]) continue;
      const at = PARTIAL_FIELDS * this.partialCount;
      this.takePartial(bin, low, high);
      partials[at] = tuning * centre;
      let long = 0;
      let short = 0;
      for (let k = low; k < high; k++) {
        long += this.longPowers[k];
        short += both[k];
      }
      for (let field = at + 1; field < at + PARTIAL_FIELDS; field += 2) {
        // Each harmonic gets the mean level of the long frames, as a partial does.
        partials[field] *= Math.sqrt(long / short);
        // The middle of this window is a quarter of a frame later than that of the others.
        partials[field + 1] += (bin - partials[at]) / 4;
      }
    }
  }

  private addFrame(channel: number, age: number, hasEarlier: boolean, window: Floats): void {
    const { transform, history, phaseAdvances } = this;
    const { size, bins } = transform;
    transform.vectors.multiply(
      history.channels[channel],
      history.now - age - size,
      window,
      0,
      transform.frame,
      0,
      size,
    );
    transform.forward();
    const real = transform.real.data;
    const imag = transform.imag.data;
    const power = this.powers[channel];
    const shared = this.powers[2];
    const latest = this.latest[channel];
    const left = this.latest[0];
    let loudest = this.loudest;
    // The lowest two bins hold any DC offset.
    for (let bin = 2; bin < bins; bin++) {
      const re = real[bin];
      const im = imag[bin];
      if (re * re + im * im < 1e-30) {
        latest[2 * bin] = latest[2 * bin + 1] = 0;
        continue;
      }
      loudest = Math.max(loudest, (power[bin] += re * re + im * im));
      if (channel === 1) shared[bin] += re * left[2 * bin] + im * left[2 * bin + 1];
      if (hasEarlier) {
        phaseAdvances[2 * bin] += re * latest[2 * bin] + im * latest[2 * bin + 1];
        phaseAdvances[2 * bin + 1] += im * latest[2 * bin] - re * latest[2 * bin + 1];
      }
      latest[2 * bin] = re;
      latest[2 * bin + 1] = im;
    }
    this.loudest = loudest;
  }

  private findPartials(first: number): void {
    const { sums: both, phaseAdvances } = this;
    const { bins } = this.transform;
    if (first === 0) this.sumChannels();
    for (let bin = Math.max(2, first); bin < Math.min(first + SLICE_BINS, bins - 2); bin++) {
      const height = both[bin];
      if (height <= both[bin - 1] || height < both[bin + 1] || height < FAINTEST_PARTIAL * this.loudest) continue;
      let low = bin - 1;
      let high = bin + 1;
      while (low > 1 && bin - low < VALLEY_BINS && both[low - 1] < both[low]) low--;
      while (high < bins - 1 && high - bin < VALLEY_BINS && both[high + 1] < both[high]) high++;
      const valley = Math.max(both[low], both[high]);
      if (height < LEAST_HEIGHT * valley) continue;
      if (height < CLEAR_HEIGHT * valley) {
        const coherence =
          (Math.sqrt(phaseAdvances[2 * bin] ** 2 + phaseAdvances[2 * bin + 1] ** 2) / height) * (FRAMES / (FRAMES - 1));
        if (coherence < LEAST_COHERENCE || !this.isProminent(bin)) continue;
      }
      if (this.partialCount < MAX_FROZEN_PARTIALS) this.takePartial(bin, low, high);
    }
  }

  private isProminent(bin: number): boolean {
    const low = Math.max(2, bin - AROUND_BINS);
    const high = Math.min(this.transform.bins, bin + AROUND_BINS + 1);
    let sum = 0;
    for (let at = low; at < high; at++) sum += Math.log(this.sums[at] / this.sums[bin] + 1e-12);
    return sum / (high - low) < -Math.log(LEAST_PROMINENCE);
  }

  /** Moves the power above the lower valley from the residual to a new partial. */
  private takePartial(bin: number, low: number, high: number): void {
    const { partials, phaseAdvances, powers, sums: both } = this;
    const at = PARTIAL_FIELDS * this.partialCount++;
    // Over a quarter of a frame, a sinusoid's phase advances by a quarter of its frequency in bins, in turns.
    const off = Math.atan2(phaseAdvances[2 * bin + 1], phaseAdvances[2 * bin]) / TWO_PI - bin / 4;
    partials[at] = bin + 4 * (off - Math.round(off));
    const floor = both[low] < both[high] ? low : high;
    for (let part = 0; part < 3; part++) {
      const power = powers[part];
      const noise = power[floor];
      let own = 0;
      for (let k = low + 1; k < high; k++) {
        own += power[k] - noise;
        power[k] = noise;
      }
      if (part === 2) return;
      const latest = this.latest[part];
      partials[at + 1 + 2 * part] = Math.sqrt(Math.max(0, own));
      // This is the phase at the centre of the last frame.
      partials[at + 2 + 2 * part] = Math.atan2(latest[2 * bin + 1], latest[2 * bin]) / TWO_PI + bin / 2;
    }
  }

  private smooth(part: number): void {
    const { sums } = this;
    const { bins } = this.transform;
    const power = this.powers[part];
    const smoothed = this.noise[part].data;
    sums[0] = 0;
    for (let bin = 0; bin < bins; bin++) sums[bin + 1] = sums[bin] + power[bin];
    for (let bin = 0; bin < bins - 1; bin++) {
      const reach = 1 + ((NOISE_SMOOTHING * bin) | 0);
      const low = Math.max(0, bin + 1 - reach);
      const high = Math.min(bins, bin + 1 + reach);
      smoothed[bin] = (sums[high] - sums[low]) / (high - low);
    }
  }

  /** Takes the Cholesky factors of each bin's covariance matrix, which preserve the residual's stereo width. */
  private splitNoise(): void {
    const left = this.noise[0].data;
    const common = this.noise[1].data;
    const own = this.noise[2].data;
    for (let bin = 0; bin < this.transform.bins - 1; bin++) {
      const rightPower = Math.max(0, common[bin]);
      left[bin] = left[bin] > 1e-24 ? Math.sqrt(left[bin]) : 0;
      const shared = left[bin] > 0 ? own[bin] / left[bin] : 0;
      common[bin] = shared * shared < rightPower ? shared : Math.sign(shared) * Math.sqrt(rightPower);
      own[bin] = Math.sqrt(Math.max(0, rightPower - shared * shared));
    }
  }
}
