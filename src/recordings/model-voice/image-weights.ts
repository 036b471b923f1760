import { IMAGE_STEPS_PER_ROOT_HZ } from "../model-packing/packed-model.js";
import type { Cue } from "./frame-parameters.js";

/**
 * What places a row of frequencies in a model's stereo image. The middle channel is the sound times `middle`. The side
 * is the same sound times `along`, which leans it, plus an unrelated one times `across`, which widens it.
 */
export class ImageWeights {
  readonly middle: Float32Array;
  readonly along: Float32Array;
  readonly across: Float32Array;
  private image: Float32Array | null = null;
  private share: number = NaN;
  private width: number = NaN;

  constructor(private readonly frequenciesHz: Float32Array) {
    this.middle = new Float32Array(frequenciesHz.length);
    this.along = new Float32Array(frequenciesHz.length);
    this.across = new Float32Array(frequenciesHz.length);
  }

  /** For frequencies that never move. */
  update(image: Float32Array, cue: Cue): void {
    if (image === this.image && cue.image === this.share && cue.width === this.width) return;
    this.image = image;
    this.share = cue.image;
    this.width = cue.width;
    this.measure(image, cue, this.frequenciesHz, this.frequenciesHz.length, true);
  }

  /** Only noise is widened by the cue's `width`. */
  measure(image: Float32Array, cue: Cue, frequenciesHz: Float32Array, count: number, isNoise: boolean): void {
    const mostAlike = isNoise ? Math.cos((Math.PI / 2) * cue.width) : 1;
    const last = image.length / 2 - 2;
    for (let i = 0; i < count; i++) {
      const place = Math.min(last, IMAGE_STEPS_PER_ROOT_HZ * Math.sqrt(Math.abs(frequenciesHz[i])));
      const at = 2 * (place | 0);
      const fraction = place - (place | 0);
      const balance = cue.image * (image[at] + (image[at + 2] - image[at]) * fraction);
      const unlike = 1 - image[at + 1] - (image[at + 3] - image[at + 1]) * fraction;
      const product = Math.sqrt(Math.max(0, 1 - balance * balance)) * Math.min(mostAlike, 1 - cue.image * unlike);
      const middle = (this.middle[i] = Math.sqrt(Math.max(1e-9, (1 + product) / 2)));
      const along = (this.along[i] = -balance / (2 * middle));
      this.across[i] = Math.sqrt(Math.max(0, (1 - product) / 2 - along * along));
    }
  }
}
