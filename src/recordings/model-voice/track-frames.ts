// Sinusoidal resynthesis: transposes and filters the active partials, and adds them to an inverse-FFT frame.
import type { EngineSetup } from "../../engine/engine.js";
import { deriveSeed } from "../../math/random.js";
import { PartialSet } from "../../synthesis/frames/partial-set.js";
import { type EnvelopeKernels, envelopeKernels } from "../../synthesis/shaping/envelope.kernel.js";
import type { Floats } from "../../wasm/heap.js";
import type { PackedModel } from "../model-packing/packed-model.js";
import { FormantCorrector } from "./formant-corrector.js";
import type { FrameParameters } from "./frame-parameters.js";
import { PARTIALS_PER_SET, type StereoFrames } from "./stereo-frames.js";
import { ActivePartials, PREALLOCATED_LANES, type TrackReader } from "./track-reader.js";

/** The noise in noisy partials is renewed every two hops, and repeats after about 18 hours. */
const NOISE_CYCLE_HOPS: number = 2 ** 24;

export class TrackFrames {
  readonly formants: FormantCorrector = new FormantCorrector();
  active: ActivePartials = new ActivePartials(PREALLOCATED_LANES);
  private readonly set: PartialSet;
  private readonly envelopes: EnvelopeKernels;
  private readonly seed: number;

  constructor(
    private readonly setup: EngineSetup,
    private readonly frames: StereoFrames,
  ) {
    this.set = new PartialSet(setup.memory, PARTIALS_PER_SET);
    this.envelopes = envelopeKernels(setup.memory, setup.bands);
    this.set.isChirped = true;
    this.seed = deriveSeed(setup.seed, 0) >>> 3;
  }

  prepareFor(model: PackedModel): void {
    const lanes = model.laneStarts.length - 1;
    if (lanes > this.active.turns.length) this.active = new ActivePartials(lanes);
  }

  /** Adds the partials to the present frame, and tells whether there were any. */
  add(model: PackedModel, readers: readonly TrackReader[], params: FrameParameters, hop: number): boolean {
    const { active } = this;
    let sounds = false;
    for (let index = 0; index < readers.length; index++) {
      const pointer = params.pointers[index];
      if (pointer.share === 0) {
        readers[index].reset();
        continue;
      }
      readers[index].read(model, pointer, params, active);
      if (params.preserveFormants && params.pitch !== 1)
        this.formants.apply(active.frequenciesHz, active.amplitudes, active.count, params);
      this.set.gain = Math.sqrt(pointer.share);
      this.set.noisePosition = (hop % NOISE_CYCLE_HOPS) / 2;
      for (let first = 0; first < active.count; first += PARTIALS_PER_SET) {
        this.set.seed = this.seed + 2 * first + index;
        this.fillBatch(params, first);
        if (model.image === undefined) this.frames.channels[0].add(this.set);
        else this.frames.applyImage(this.set, model.image, params, false);
        sounds = true;
      }
    }
    return sounds;
  }

  /** Applies the spectrum and the bands. */
  equalise(frequenciesHz: Floats, amplitudes: Floats, count: number): void {
    this.envelopes.shape(this.setup.spectrum, frequenciesHz, amplitudes, count);
    this.envelopes.equalise(frequenciesHz, amplitudes, count);
  }

  private fillBatch({ pitch, tonal, noise }: FrameParameters, first: number): void {
    const { set, active } = this;
    const count = (set.count = Math.min(PARTIALS_PER_SET, active.count - first));
    const frequencies = set.frequencies.data;
    const amplitudes = set.amplitudes.data;
    const phases = set.phases.data;
    const chirps = set.chirps.data;
    set.isNoisy = active.isNoisy;
    const level = set.isNoisy ? 1 : tonal;
    for (let i = 0; i < count; i++) {
      frequencies[i] = pitch * active.frequenciesHz[first + i];
      amplitudes[i] = level * active.amplitudes[first + i];
      phases[i] = active.turns[first + i];
      chirps[i] = active.chirps[first + i];
    }
    // The noisy share of a partial follows the level of the noise.
    for (let i = 0; set.isNoisy && i < count; i++) {
      const noisePower = noise * noise * active.noisiness[first + i];
      const power = noisePower + tonal * tonal * Math.max(0, 1 - active.noisiness[first + i]);
      amplitudes[i] *= Math.sqrt(power);
      set.noisiness.data[i] = power > 0 ? noisePower / power : 0;
    }
    this.equalise(set.frequencies, set.amplitudes, count);
  }
}
