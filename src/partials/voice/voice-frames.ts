// Builds the inverse-FFT frames of voices: partials weighted by spectral envelopes, and filtered noise.
import type { EngineSetup } from "../../engine/engine.js";
import { NOISE_POWER_PER_HZ } from "../../synthesis/band-noise/figures.js";
import { HOP_SAMPLES } from "../../synthesis/frames/frame-size.js";
import { NOISE_BINS, NoiseBins } from "../../synthesis/frames/noise-bins.js";
import { PartialFrames } from "../../synthesis/frames/partial-frames.js";
import { PartialSet } from "../../synthesis/frames/partial-set.js";
import { type EnvelopeKernels, envelopeKernels } from "../../synthesis/shaping/envelope.kernel.js";
import type { Doubles, Floats } from "../../wasm/heap.js";
import type { PartialsSignal } from "../protocol.js";
import type { Keyframes } from "../timbre/keyframes.js";
import type { LiveTimbre } from "../timbre/live-timbre.js";
import { type Transpose, transposeKernel } from "../timbre/transpose.kernel.js";
import { CHIRP_PER_STEP, FUNDAMENTAL_HZ, HZ_PER_SECOND, PITCH_LENGTH, TURNS } from "../timbre/transpose.layout.js";
import type { PartialsVoice } from "./partials-voice.js";
import type { FramePitch } from "./pitch-trajectory.js";
import { FULL_DEPTH_RATIO } from "./random-modulation.js";
import type { UnisonVoice } from "./unison-voice.js";

/** With `evenLoudness`, every note has this RMS: -20 dBFS. */
const EVEN_RMS: number = 0.1;
/** A note that the spectrum all but silences is raised by no more than 60 dB. */
const MAX_EVEN_GAIN: number = 1000;
/** Noise renewed `n` times a second is `n` times this wide, in Hz between the points 3 dB down. */
const WIDTH_PER_RENEWAL: number = 0.595;

export interface VoiceSettings {
  keyframes: Keyframes;
  evenLoudness: boolean;
  chirps: boolean;
}

export class VoiceFrames {
  private readonly frames: PartialFrames;
  private readonly envelopes: EnvelopeKernels;
  private readonly transpose: Transpose;
  private readonly pitch: Doubles;
  private readonly noise: NoiseBins;
  /** The noise's levels before the comb filter. */
  private readonly noiseLevels: Float32Array = new Float32Array(NOISE_BINS);
  private isNoiseColoured: boolean = false;
  private set: PartialSet;
  private noiseRevision: number = -1;
  private bandsRevision: number = -1;
  /** The value that fills the set's noisiness. */
  private noisiness: number = NaN;
  /** The number of the later of the two overlapping frames. */
  private frameNumber: number = NaN;
  private noisePosition: number = NaN;
  private noiseStep: number = NaN;

  constructor(
    private readonly setup: EngineSetup<PartialsSignal>,
    private readonly timbre: LiveTimbre,
    private readonly settings: VoiceSettings,
  ) {
    const { memory, sampleRate, bands } = setup;
    this.frames = new PartialFrames(memory, sampleRate);
    this.envelopes = envelopeKernels(memory, bands);
    this.transpose = transposeKernel(memory);
    this.pitch = memory.doubles(PITCH_LENGTH);
    this.noise = new NoiseBins(memory, sampleRate);
    this.set = new PartialSet(memory, timbre.capacity);
    this.frameNumber = this.noisePosition = 1;
    this.noiseStep = 0;
  }

  /** Makes room after the timbre has grown. */
  reserve(): void {
    if (this.set.frequencies.data.length >= this.timbre.capacity) return;
    this.set.free(this.setup.memory);
    this.set = new PartialSet(this.setup.memory, this.timbre.capacity);
    this.noisiness = NaN;
  }

  advance(): void {
    const { signals, sampleRate } = this.setup;
    this.frameNumber++;
    this.noiseStep = Math.min(0.5, (signals.spread.value * HOP_SAMPLES) / (WIDTH_PER_RENEWAL * sampleRate));
    this.noisePosition += this.noiseStep;
  }

  /** Adds the voice to the later shared frame. */
  addShared(voice: PartialsVoice): void {
    if (voice.laterGain > 0) this.add(voice, 0, true);
  }

  finishShared(output: Floats): void {
    this.frames.finish(output);
  }

  /** Renders this hop of the voice alone. Unless that was done in the last hop too, both overlapping frames are needed. */
  renderSeparate(voice: PartialsVoice, isRunning: boolean): void {
    if (!isRunning) {
      this.add(voice, 1, false);
      this.frames.finish(voice.separateOutput);
    }
    voice.separateOutput.data.copyWithin(2 * HOP_SAMPLES, HOP_SAMPLES, 2 * HOP_SAMPLES);
    this.add(voice, 0, false);
    this.frames.finish(voice.separateOutput);
  }

  private add(voice: PartialsVoice, hopsBack: number, isShared: boolean): void {
    const { set, noise } = this;
    const { signals, sampleRate } = this.setup;
    for (let i = 0; i < voice.unisonCount; i++) {
      // Unison voices are uncorrelated, so their powers add.
      set.gain = (isShared ? voice.laterGain : 1) / Math.sqrt(voice.unisonCount);
      this.addUnisonVoice(voice.unison[i], hopsBack);
    }

    noise.gain =
      (isShared ? voice.laterGain : 1) * signals.noise.value * Math.sqrt((NOISE_POWER_PER_HZ * sampleRate) / 2);
    if (noise.gain === 0) return;
    this.updateNoiseLevels();
    if (signals.noiseResonance.value > 0) {
      voice.pipe.colour(noise, voice.unison[0].pitch, signals);
      this.isNoiseColoured = true;
    }
    noise.seed = voice.unison[0].seed ^ 0x2aaaaaaa;
    noise.frame = this.frameNumber - hopsBack;
    this.frames.addNoise(noise);
  }

  private addUnisonVoice(unisonVoice: UnisonVoice, hopsBack: number): void {
    const { set, envelopes, settings, timbre } = this;
    const { signals, spectrum, sampleRate } = this.setup;
    const frame = hopsBack === 0 ? unisonVoice.pitch.later : unisonVoice.pitch.earlier;
    const pitch = this.pitch.data;
    pitch[TURNS] = frame.turns;
    pitch[FUNDAMENTAL_HZ] = frame.hz;
    pitch[HZ_PER_SECOND] = frame.hzPerSecond;
    pitch[CHIRP_PER_STEP] = (frame.hz * sampleRate) / HOP_SAMPLES;
    set.count = this.countAudible(frame);
    this.transpose(timbre, unisonVoice.drifts, this.pitch, set);

    envelopes.shape(spectrum, set.frequencies, set.amplitudes, set.count);
    if (settings.evenLoudness) this.normaliseLoudness();
    if (signals.tremolo.value > 0) this.applyTremolo(frame);
    if (signals.shimmer.value > 0) unisonVoice.pitch.modulation.shimmer(set, timbre.ratios, signals.shimmer, frame);
    envelopes.shape(settings.keyframes.at(frame), set.frequencies, set.amplitudes, set.count);
    envelopes.equalise(set.frequencies, set.amplitudes, set.count);

    set.isChirped = settings.chirps && (frame.hzPerSecond !== 0 || timbre.isRetuning);
    set.isNoisy = signals.bandwidth.value > 0;
    if (set.isNoisy) this.updateNoisiness();
    set.seed = unisonVoice.seed;
    set.noisePosition = this.noisePosition - hopsBack * this.noiseStep;
    this.frames.add(set);
  }

  private countAudible(frame: FramePitch): number {
    const leastRatios = this.timbre.leastRatios.data;
    const nyquist = this.setup.sampleRate / 2;
    let low = 0;
    for (let high = frame.hz > 0 ? this.timbre.count : 0; low < high;) {
      const middle = (low + high) >> 1;
      if (leastRatios[middle] * frame.hz < nyquist) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private normaliseLoudness(): void {
    const { set } = this;
    const amplitudes = set.amplitudes.data;
    let power = 0;
    for (let i = 0; i < set.count; i++) power += amplitudes[i] * amplitudes[i];
    set.gain *= Math.min(MAX_EVEN_GAIN, EVEN_RMS / Math.sqrt(power / 2));
  }

  /** Harder breath raises the pitch and brightens the tone, so the upper partials swell as the vibrato rises. */
  private applyTremolo(frame: FramePitch): void {
    const amplitudes = this.set.amplitudes.data;
    const ratios = this.timbre.ratios.data;
    const swell = this.setup.signals.tremolo.value * frame.lfo;
    for (let i = 0; i < this.set.count; i++) amplitudes[i] *= 1 + swell * Math.min(1, ratios[i] / FULL_DEPTH_RATIO);
  }

  private updateNoisiness(): void {
    const { value } = this.setup.signals.bandwidth;
    if (value === this.noisiness) return;
    this.noisiness = value;
    const shares = this.set.noisiness.data;
    shares[0] = value;
    for (let filled = 1; filled < shares.length; filled *= 2) shares.copyWithin(filled, 0, filled);
  }

  private updateNoiseLevels(): void {
    const { bands, extraSpectra } = this.setup;
    const { frequencies, levels } = this.noise;
    if (this.isNoiseColoured) levels.data.set(this.noiseLevels);
    this.isNoiseColoured = false;
    if (this.noiseRevision === extraSpectra.noiseSpectrum.revision && this.bandsRevision === bands.revision) return;
    this.noiseRevision = extraSpectra.noiseSpectrum.revision;
    this.bandsRevision = bands.revision;
    levels.data.fill(1);
    this.envelopes.shape(extraSpectra.noiseSpectrum, frequencies, levels, NOISE_BINS);
    this.envelopes.equalise(frequencies, levels, NOISE_BINS);
    this.noiseLevels.set(levels.data);
  }
}
