import type { EngineSetup } from "../../engine/engine.js";
import { deriveSeed } from "../../math/random.js";
import { PartialSet } from "../../synthesis/frames/partial-set.js";
import { type EnvelopeKernels, envelopeKernels } from "../../synthesis/shaping/envelope.kernel.js";
import type { PackedModel } from "../model-packing/packed-model.js";
import type { Cue } from "./frame-parameters.js";
import { FormantKeeper } from "./formant-corrector.js";
import { BATCH, type StereoFrames } from "./stereo-frames.js";
import { READY_LANES, Sounding, type TrackReader } from "./track-reader.js";

/** The noise in noisy partials is renewed every two hops, and repeats after about 18 hours. */
const NOISE_CYCLE_HOPS: number = 2 ** 24;

/** Turns what a voice's readers find into frames of the inverse-FFT engine. */
export class TrackFrames {
  private readonly set: PartialSet;
  private readonly envelopes: EnvelopeKernels;
  private readonly formants: FormantKeeper = new FormantKeeper();
  private readonly seed: number;
  private sounding: Sounding = new Sounding(READY_LANES);

  constructor(
    private readonly setup: EngineSetup,
    private readonly frames: StereoFrames,
  ) {
    this.set = new PartialSet(setup.memory, BATCH);
    this.envelopes = envelopeKernels(setup.memory, setup.bands);
    this.set.isChirped = true;
    this.seed = deriveSeed(setup.seed, 0) >>> 3;
  }

  prepareFor(model: PackedModel): void {
    const lanes = model.laneStarts.length - 1;
    if (lanes > this.sounding.turns.length) this.sounding = new Sounding(lanes);
  }

  /** Adds the partials at `cue` to the frame in the making, and tells whether there were any. */
  add(model: PackedModel, readers: readonly TrackReader[], cue: Cue, hop: number): boolean {
    const { sounding } = this;
    let sounds = false;
    for (let index = 0; index < readers.length; index++) {
      const head = cue.heads[index];
      if (head.share === 0) {
        readers[index].forget();
        continue;
      }
      readers[index].read(model, head, cue, sounding);
      if (cue.preserveFormants && cue.pitch !== 1)
        this.formants.apply(sounding.frequenciesHz, sounding.amplitudes, sounding.count, cue);
      this.set.gain = Math.sqrt(head.share);
      this.set.noisePosition = (hop % NOISE_CYCLE_HOPS) / 2;
      for (let first = 0; first < sounding.count; first += BATCH) {
        this.set.seed = this.seed + 2 * first + index;
        this.fillBatch(cue, first);
        if (model.image === undefined) this.frames.channels[0].add(this.set);
        else this.frames.place(this.set, model.image, cue, false);
        sounds = true;
      }
    }
    return sounds;
  }

  private fillBatch({ pitch, tonal, noise }: Cue, first: number): void {
    const { set, sounding } = this;
    const count = (set.count = Math.min(BATCH, sounding.count - first));
    const frequencies = set.frequencies.data;
    const amplitudes = set.amplitudes.data;
    const phases = set.phases.data;
    const chirps = set.chirps.data;
    set.isNoisy = sounding.isNoisy;
    const level = set.isNoisy ? 1 : tonal;
    for (let i = 0; i < count; i++) {
      frequencies[i] = pitch * sounding.frequenciesHz[first + i];
      amplitudes[i] = level * sounding.amplitudes[first + i];
      phases[i] = sounding.turns[first + i];
      chirps[i] = sounding.chirps[first + i];
    }
    // The noisy share of a partial follows the level of the noise.
    for (let i = 0; set.isNoisy && i < count; i++) {
      const noisePower = noise * noise * sounding.noisiness[first + i];
      const power = noisePower + tonal * tonal * Math.max(0, 1 - sounding.noisiness[first + i]);
      amplitudes[i] *= Math.sqrt(power);
      set.noisiness.data[i] = power > 0 ? noisePower / power : 0;
    }
    this.envelopes.shape(this.setup.spectrum, set.frequencies, set.amplitudes, count);
    this.envelopes.equalise(set.frequencies, set.amplitudes, count);
  }
}
