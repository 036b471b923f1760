// Inverse-FFT frames of partials in mid/side stereo.
import type { EngineSetup } from "../../engine/engine.js";
import { TWO_PI } from "../../math/scalars.js";
import { PartialFrames } from "../../synthesis/frames/partial-frames.js";
import type { PartialSet } from "../../synthesis/frames/partial-set.js";
import type { FrameParameters } from "./frame-parameters.js";
import { ImageWeights } from "./image-weights.js";

export const PARTIALS_PER_SET: number = 256;

export class StereoFrames {
  readonly channels: readonly [PartialFrames, PartialFrames];
  private readonly weights: ImageWeights = new ImageWeights(new Float32Array(PARTIALS_PER_SET));

  constructor({ memory, sampleRate }: EngineSetup) {
    this.channels = [new PartialFrames(memory, sampleRate), new PartialFrames(memory, sampleRate)];
  }

  /** Adds a set to both channels, and overwrites it. The uncorrelated signal is each sinusoid in quadrature. */
  applyImage(set: PartialSet, image: Float32Array, params: FrameParameters, isNoise: boolean): void {
    const { middle, along, across } = this.weights;
    const amplitudes = set.amplitudes.data;
    const phases = set.phases.data;
    this.weights.measure(image, params, set.frequencies.data, set.count, isNoise);
    for (let i = 0; i < set.count; i++) amplitudes[i] *= middle[i];
    this.channels[0].add(set);
    for (let i = 0; i < set.count; i++) {
      amplitudes[i] *= Math.sqrt(along[i] * along[i] + across[i] * across[i]) / middle[i];
      // Noise that always led on one side would seem to come from there.
      phases[i] += Math.atan2(isNoise && i & 2 ? -across[i] : across[i], along[i]) / TWO_PI;
    }
    this.channels[1].add(set);
  }
}
