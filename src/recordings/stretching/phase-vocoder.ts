// A phase vocoder with identity phase locking. The bins around each spectral peak are rotated
// together, by the angle that best continues the last frame. The channels share each angle, which keeps the stereo image.
import type { EngineSetup } from "../../engine/engine.js";
import type { Random } from "../../math/random.js";
import { hann } from "../../math/windows.js";
import { LOBE_BINS } from "../../synthesis/frames/random-sinusoids.layout.js";
import { Transform, sharedTable } from "../../synthesis/frames/transform.js";
import type { Floats } from "../../wasm/heap.js";
import type { PackedModel, PackedRecording } from "../model-packing/packed-model.js";
import type { FrameParameters } from "../model-voice/frame-parameters.js";
import type { TrackFrames } from "../model-voice/track-frames.js";
import type { FrameReader } from "./frame-reader.js";

const HOPS_PER_FRAME: number = 4;
/** Near an onset, a peak whose power has grown by this factor in a hop takes the recording's own phase. */
const ONSET_GROWTH: number = 2;
/** At the recording's own speed, phases return to the recording's by up to this many radians in each hop. */
const RETURN_RADIANS: number = 0.05;
/** Below this speed the peaks that are not partials get random phases, or noise would be held as a chord of tones. */
const RANDOM_BELOW_SPEED: number = 0.4;
/** At a halt, their phases move by up to this many radians in each hop, either way. */
const RANDOM_RADIANS: number = 2;
/** Overlap-add loses power from frames that disagree. The gain rises by this much for each radian to make it up. */
const RANDOM_MAKE_UP: number = 0.15;
/** The envelope of the other peaks is no finer than this, or it would hold the notes of a chord at their old pitches. */
const REST_ENVELOPE_HZ: number = 400;

export class PhaseVocoder {
  readonly hop: number;
  private readonly transform: Transform;
  private readonly window: Floats;
  /** The real and the imaginary bins of each channel of the latest frame. */
  private readonly spectra: Floats[];
  /** For each bin, summed over the channels: the power now and a hop earlier. */
  private readonly powers: Floats;
  private readonly earlier: Floats;
  /** The cross-spectrum of the last frame with the one that lies a hop before this one. */
  private readonly crossReal: Floats;
  private readonly crossImag: Floats;
  /** For each peak: the bin after its last, its frequency and its gain. */
  private readonly ends: Floats;
  private readonly peaksHz: Floats;
  private readonly gains: Floats;
  /** A peak's amplitude is in the first if it lies on a partial, and otherwise in the second. The other holds 0. */
  private readonly tonal: Floats;
  private readonly rest: Floats;
  private peakCount: number = 0;

  constructor(
    { memory }: EngineSetup,
    readonly size: number,
    private readonly reader: FrameReader,
    private readonly tracks: TrackFrames,
    private readonly random: Random,
  ) {
    this.hop = size / HOPS_PER_FRAME;
    this.transform = Transform.of(memory, size);
    // Applied twice and overlapped, it undoes the transform's gain.
    this.window = sharedTable(memory, "stretch window", size, (i) => hann(i / size) / Math.sqrt(1.5 * size));
    [
      this.powers,
      this.earlier,
      this.crossReal,
      this.crossImag,
      this.ends,
      this.peaksHz,
      this.gains,
      this.tonal,
      this.rest,
      ...this.spectra
    ] = Array.from({ length: 13 }, () => memory.floats(size / 2 + LOBE_BINS));
  }

  /** The next frame has none to continue. */
  reset(): void {
    for (let i = 0; i < this.spectra.length; i++) this.spectra[i].data.fill(0);
  }

  /** Adds the reader's frame to `outputs`, from `at` on. The partials that sound in it must be in `tracks.active`. */
  add(model: PackedModel, params: FrameParameters, outputs: readonly Floats[], at: number): void {
    const { size, spectra, transform, window } = this;
    const { bins, frame, real, imag, vectors } = transform;
    const recording = model.recording!;
    const channels = recording.channels.length;
    for (let pass = 0; pass < 2; pass++) {
      const powers = pass === 0 ? this.earlier : this.powers;
      powers.data.fill(0);
      for (let channel = 0; channel < channels; channel++) {
        this.reader.read(model, channel, pass === 0 ? this.hop : 0, frame.data);
        vectors.multiply(frame, 0, window, 0, frame, 0, size);
        transform.forward();
        vectors.accumulate(real, 0, real, 0, powers, 0, bins, 0);
        vectors.accumulate(imag, 0, imag, 0, powers, 0, bins, 0);
        if (pass === 0) this.addCrossSpectrum(channel);
        else {
          spectra[2 * channel].data.set(real.data);
          spectra[2 * channel + 1].data.set(imag.data);
        }
      }
    }
    this.findPeaks(recording);
    this.weighPeaks(params);
    this.rotatePeaks(channels);
    for (let channel = 0; channel < channels; channel++) {
      real.data.set(spectra[2 * channel].data);
      imag.data.set(spectra[2 * channel + 1].data);
      transform.inverse();
      vectors.accumulate(frame, 0, window, 0, outputs[channel], at, size, at);
    }
  }

  /** The first channel replaces what was there. */
  private addCrossSpectrum(channel: number): void {
    const real = this.transform.real.data;
    const imag = this.transform.imag.data;
    const lastReal = this.spectra[2 * channel].data;
    const lastImag = this.spectra[2 * channel + 1].data;
    const crossReal = this.crossReal.data;
    const crossImag = this.crossImag.data;
    for (let bin = 0, { bins } = this.transform; bin < bins; bin++) {
      crossReal[bin] = channel * crossReal[bin] + lastReal[bin] * real[bin] + lastImag[bin] * imag[bin];
      crossImag[bin] = channel * crossImag[bin] + lastImag[bin] * real[bin] - lastReal[bin] * imag[bin];
    }
  }

  /** Cuts the spectrum at its valleys. */
  private findPeaks({ sampleRate }: PackedRecording): void {
    const { bins } = this.transform;
    const { active } = this.tracks;
    const powers = this.powers.data;
    const tonal = this.tonal.data.fill(0);
    const binHz = sampleRate / this.size;
    // The bins on partials are marked first. No mark is overwritten before it is read, as peaks are fewer than bins.
    for (let i = 0; i < active.count; i++) {
      const bin = Math.min(bins, active.frequenciesHz[i] / binHz) | 0;
      tonal.fill(1, Math.max(0, bin - 1), bin + 3);
    }
    let count = 0;
    for (let bin = 0; bin < bins; count++) {
      while (bin + 1 < bins && powers[bin + 1] >= powers[bin]) bin++;
      this.peaksHz.data[count] = bin * binHz;
      const amplitude = Math.sqrt(powers[bin]) + 1e-20;
      this.gains.data[count] = 1 / amplitude;
      this.rest.data[count] = amplitude * (1 - tonal[bin]);
      tonal[count] = amplitude * tonal[bin];
      while (bin + 1 < bins && powers[bin + 1] < powers[bin]) bin++;
      this.ends.data[count] = ++bin;
    }
    this.peakCount = count;
  }

  /** Each peak is treated as a partial is, by the formants, the spectrum and the bands. */
  private weighPeaks(params: FrameParameters): void {
    const { peakCount, tracks } = this;
    const tonal = this.tonal.data;
    const rest = this.rest.data;
    const gains = this.gains.data;
    const peaksHz = this.peaksHz.data;
    if (params.preserveFormants && params.pitch !== 1) {
      tracks.formants.apply(peaksHz, tonal, peakCount, params);
      tracks.formants.apply(peaksHz, rest, peakCount, params, REST_ENVELOPE_HZ);
    }
    for (let peak = 0; peak < peakCount; peak++) {
      gains[peak] *= params.tonalShare * tonal[peak] + params.restShare * rest[peak];
      peaksHz[peak] *= params.pitch;
    }
    tracks.equalise(this.peaksHz, this.gains, peakCount);
  }

  private rotatePeaks(channels: number): void {
    const { reader, spectra } = this;
    const powers = this.powers.data;
    const earlier = this.earlier.data;
    const crossReal = this.crossReal.data;
    const crossImag = this.crossImag.data;
    const speed = Math.abs(reader.speed);
    const pull = speed === 1 ? RETURN_RADIANS : 0;
    const spread = reader.isNearOnset ? 0 : RANDOM_RADIANS * (1 - speed / RANDOM_BELOW_SPEED);
    for (let peak = 0, first = 0; peak < this.peakCount; peak++) {
      const end = this.ends.data[peak] | 0;
      let re = 0;
      let im = 0;
      let growth = 0;
      for (let bin = first; bin < end; bin++) {
        re += crossReal[bin];
        im += crossImag[bin];
        growth += powers[bin] - ONSET_GROWTH * earlier[bin];
      }
      let gain = this.gains.data[peak];
      const length = Math.sqrt(re * re + im * im);
      if (!(length > 1e-30 && length < 1e30) || (reader.isNearOnset && growth > 0)) {
        re = 1;
        im = 0;
      } else if (spread > 0 && peak > 0 && this.tonal.data[peak] === 0) {
        const angle = Math.atan2(im, re) + spread * (2 * this.random.uniforms(1)[0] - 1);
        re = Math.cos(angle);
        im = Math.sin(angle);
        gain *= 1 + RANDOM_MAKE_UP * spread;
      } else re += pull * length;
      gain /= Math.sqrt(re * re + im * im);
      for (let channel = 0; channel < channels; channel++) {
        const real = spectra[2 * channel].data;
        const imag = spectra[2 * channel + 1].data;
        for (let bin = first; bin < end; bin++) {
          const before = real[bin];
          real[bin] = gain * (before * re - imag[bin] * im);
          imag[bin] = gain * (before * im + imag[bin] * re);
        }
      }
      first = end;
    }
  }
}
