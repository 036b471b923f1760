// Mid/side weights from the balance and the inter-channel correlation at each frequency.
import { IMAGE_STEPS_PER_ROOT_HZ } from "../model-packing/packed-model.js";
import type { FrameParameters } from "./frame-parameters.js";

/** Mid is the signal times `middle`. Side is the signal times `along`, plus an uncorrelated signal times `across`. */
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
  update(image: Float32Array, params: FrameParameters): void {
    if (image === this.image && params.image === this.share && params.width === this.width) return;
    this.image = image;
    this.share = params.image;
    this.width = params.width;
    this.measure(image, params, this.frequenciesHz, this.frequenciesHz.length, true);
  }

  /** Only noise is widened by `params.width`. */
  measure(
    image: Float32Array,
    params: FrameParameters,
    frequenciesHz: Float32Array,
    count: number,
    isNoise: boolean,
  ): void {
    const maxCorrelation = isNoise ? Math.cos((Math.PI / 2) * params.width) : 1;
    const last = image.length / 2 - 2;
    for (let i = 0; i < count; i++) {
      const index = Math.min(last, IMAGE_STEPS_PER_ROOT_HZ * Math.sqrt(Math.abs(frequenciesHz[i])));
      const at = 2 * (index | 0);
      const fraction = index - (index | 0);
      const balance = params.image * (image[at] + (image[at + 2] - image[at]) * fraction);
      const decorrelation = 1 - image[at + 1] - (image[at + 3] - image[at + 1]) * fraction;
      const product =
        Math.sqrt(Math.max(0, 1 - balance * balance)) * Math.min(maxCorrelation, 1 - params.image * decorrelation);
      const middle = (this.middle[i] = Math.sqrt(Math.max(1e-9, (1 + product) / 2)));
      const along = (this.along[i] = -balance / (2 * middle));
      this.across[i] = Math.sqrt(Math.max(0, (1 - product) / 2 - along * along));
    }
  }
}
