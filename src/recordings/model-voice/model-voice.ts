// Resynthesis of a sines, transients and noise model by overlap-add, in mid and side channels.
import { Random, deriveSeed } from "../../math/random.js";
import { Fade } from "../../synthesis/fades/fade.js";
import { HOP_SAMPLES } from "../../synthesis/frames/frame-size.js";
import type { Floats } from "../../wasm/heap.js";
import type { PackedModel } from "../model-packing/packed-model.js";
import { RecordingLayer } from "../stretching/recording-layer.js";
import { FrameParameters, type PlaybackController } from "./frame-parameters.js";
import type { FrameSynthesisers } from "./frame-synthesisers.js";
import type { NoiseStream } from "./noise-layer.js";
import type { PlacedGrains } from "./placed-grains.js";
import { TrackReader } from "./track-reader.js";
import { TransientGrains } from "./transient-grains.js";

/** Hops are counted modulo this, which every ring divides. */
const HOP_CYCLE: number = 2 ** 24;

/**
 * The controller runs ahead of the output, so that frames of every length are centred on the right parameters. A start
 * computes the earlier parameters and frames at once.
 */
export class ModelVoice {
  readonly fade: Fade;
  /** Since the last restart. */
  hasSounded: boolean = false;
  /** For a texture that has had a place. */
  lanes: PlacedGrains | null = null;
  private model: PackedModel | null = null;
  private readonly readers: TrackReader[];
  private readonly parameterRing: FrameParameters[];
  private readonly hopsAhead: number;
  private readonly noise: NoiseStream;
  private readonly random: Random;
  /** For the mid and side channels: the low noise's state, and the output of the inverse FFT. */
  private readonly lowNoise: Float64Array[];
  private readonly partials: Floats[];
  private readonly grains: TransientGrains;
  private readonly recording: RecordingLayer;
  /** Rings for each channel: the grains as they are played, and after the equaliser. */
  private readonly rawGrains: Float32Array[];
  private readonly shapedGrains: Float32Array[];
  private readonly mixed: Float32Array[];
  private readonly levels: Float32Array = new Float32Array(HOP_SAMPLES);
  /** Once it has played a stereo model, it stays in stereo. */
  private channels: number;
  private hop: number = 0;
  private intoHop: number = 0;

  /** Hops until the last partial of each channel, and the last grain, has passed through. */
  private readonly partialHops: Int32Array = new Int32Array(2);
  private grainHops: number = 0;

  constructor(
    private readonly synthesisers: FrameSynthesisers,
    private readonly controller: PlaybackController,
    channels: 1 | 2,
    stream: number,
  ) {
    const { memory, sampleRate, seed } = synthesisers.setup;
    const forEachChannel = <Item>(create: () => Item): Item[] => [create(), create()];
    this.channels = channels;
    this.fade = new Fade(sampleRate);
    this.hopsAhead = synthesisers.equaliser.size / HOP_SAMPLES;
    this.parameterRing = Array.from({ length: 2 * this.hopsAhead }, () => new FrameParameters());
    this.readers = Array.from({ length: controller.pointerCount }, () => new TrackReader(sampleRate));
    const rings = forEachChannel(() => memory.floats(synthesisers.layers[0].size));
    this.noise = { rings, key: Int32Array.of(deriveSeed(seed, 1 + stream)) };
    this.random = new Random(seed, 4 + stream);
    this.lowNoise = forEachChannel(() => synthesisers.lowNoise.createState());
    this.partials = forEachChannel(() => memory.floats(2 * HOP_SAMPLES));
    this.grains = new TransientGrains(memory);
    this.recording = new RecordingLayer(synthesisers, this.random);
    this.rawGrains = forEachChannel(() => new Float32Array(synthesisers.equaliser.size));
    this.shapedGrains = forEachChannel(() => new Float32Array(synthesisers.equaliser.size));
    this.mixed = forEachChannel(() => new Float32Array(HOP_SAMPLES));
  }

  /** The overlap of frames cross-fades from the old model to the new. */
  load(model: PackedModel): void {
    this.model = model;
    for (const reader of this.readers) reader.prepareFor(model);
    this.recording.prepareFor(model);
    this.grains.clear();
    if (this.channels === 2 || (model.image === undefined && model.recording?.channels.length !== 2)) return;
    this.channels = 2;
    for (const [left, right] of [this.rawGrains, this.shapedGrains, this.mixed]) right.set(left);
  }

  /** The next sample is the first of the controller's next hop, with nothing before it. */
  restart(): void {
    this.hasSounded = false;
    this.intoHop = HOP_SAMPLES;
  }

  /** Adds to `[start, end)`, which is no longer than a hop. */
  render(left: Float32Array, right: Float32Array, start: number, end: number): void {
    const { fade, levels, mixed, model } = this;
    if (fade.silent || model === null) return;
    fade.fill(levels, 0, end - start);
    const mixedLeft = mixed[0];
    const mixedRight = mixed[this.channels - 1];
    for (let at = start; at < end;) {
      if (this.intoHop === HOP_SAMPLES) this.renderHop(model);
      const stop = Math.min(end, at + HOP_SAMPLES - this.intoHop);
      let from = this.intoHop;
      this.lanes?.deliver(from, stop - at, levels, at - start);
      for (; at < stop; at++, from++) {
        left[at] += levels[at - start] * mixedLeft[from];
        right[at] += levels[at - start] * mixedRight[from];
      }
      this.intoHop = from;
    }
  }

  private parametersAt(hop: number): FrameParameters {
    return this.parameterRing[hop & (this.parameterRing.length - 1)];
  }

  private prime(model: PackedModel): void {
    const { equaliser, layers } = this.synthesisers;
    this.hasSounded = true;
    this.hop = this.grainHops = 0;
    this.lanes?.clear();
    this.grains.clear();
    this.recording.restart();
    for (let i = 0; i < this.readers.length; i++) this.readers[i].reset();
    for (let channel = 0; channel < this.mixed.length; channel++) {
      this.noise.rings[channel].data.fill(0);
      this.partials[channel].data.fill(0);
      this.lowNoise[channel].fill(NaN);
      this.rawGrains[channel].fill(0);
      this.shapedGrains[channel].fill(0);
    }
    for (let hop = 0; hop < this.hopsAhead; hop++) {
      this.nextFrame(model, hop);
      this.playGrains(model, hop);
    }
    this.addPartials(model, 0);
    for (let i = 0; i < layers.length; i++)
      layers[i].add(model, this.parametersAt(0), this.noise, -(layers[i].size >> 1));
    this.shapeGrains(model, -(equaliser.size >> 1));
  }

  private renderHop(model: PackedModel): void {
    if (!this.hasSounded) this.prime(model);
    const { hop, hopsAhead } = this;
    const { equaliser, layers } = this.synthesisers;
    const sample = (hop & (2 * hopsAhead - 1)) * HOP_SAMPLES;
    this.nextFrame(model, hop + hopsAhead);
    this.addPartials(model, hop + 1);
    for (let i = 0; i < layers.length; i++) {
      const half = layers[i].size >> 1;
      if (sample % half === 0)
        layers[i].add(model, this.parametersAt(hop + ((half / HOP_SAMPLES) | 0)), this.noise, sample % layers[0].size);
    }
    if (sample % (equaliser.size >> 1) === 0) this.shapeGrains(model, sample % equaliser.size);
    this.mixPartialsAndNoise(this.parametersAt(hop), this.parametersAt(hop + 1), sample % layers[0].size);
    if (this.grainHops > 0) this.mixGrains(this.parametersAt(hop), this.parametersAt(hop + 1), sample % equaliser.size);
    this.recording.mix(
      model,
      this.parametersAt(hop),
      this.parametersAt(hop + 1),
      this.parametersAt(hop + hopsAhead),
      this.mixed,
    );
    this.lanes?.mix(this.parametersAt(hop), this.parametersAt(hop + 1), sample % equaliser.size);
    this.playGrains(model, hop + hopsAhead);
    this.hop = (hop + 1) % HOP_CYCLE;
    this.intoHop = 0;
  }

  private nextFrame(model: PackedModel, hop: number): void {
    const params = this.parametersAt(hop);
    this.controller.nextFrame(params, this.grains);
    params.middle = params.side = params.noise;
    if (model.image !== undefined) return;
    params.middle *= Math.cos((Math.PI / 4) * params.width);
    params.side *= Math.sin((Math.PI / 4) * params.width);
  }

  private addPartials(model: PackedModel, hop: number): void {
    const { random, partialHops } = this;
    const { frames, lowNoise, tracks } = this.synthesisers;
    const params = this.parametersAt(hop);
    const hasLowNoise = lowNoise.measure(model, params);
    const hasTracks = !model.recording || params.tonal > 0;
    if (!hasTracks) this.readers[0].reset();
    // After the last partial, one frame lets it fade and one more clears the output.
    if ((hasTracks && tracks.add(model, this.readers, params, hop)) || hasLowNoise) {
      partialHops[0] = 3;
      if (model.image !== undefined || (hasLowNoise && params.side > 0)) partialHops[1] = 3;
    }
    if (hasLowNoise) {
      const set = lowNoise.next(params, 0, this.lowNoise[0], random);
      if (model.image !== undefined) frames.applyImage(set, model.image, params, true);
      else {
        frames.channels[0].add(set);
        if (params.side > 0) frames.channels[1].add(lowNoise.next(params, 1, this.lowNoise[1], random));
      }
    }
    for (let channel = 0; channel < 2; channel++) {
      if (partialHops[channel] === 0) continue;
      partialHops[channel]--;
      frames.channels[channel].finish(this.partials[channel]);
    }
  }

  private playGrains(model: PackedModel, hop: number): void {
    if (!this.grains.isSounding) return;
    this.grains.render(model, this.rawGrains, this.channels, (hop % this.hopsAhead) * HOP_SAMPLES);
    this.grainHops = 2 * this.hopsAhead + 1;
  }

  private shapeGrains({ image }: PackedModel, at: number): void {
    const params = this.parametersAt(this.hop);
    this.lanes?.shape(at, params);
    for (let channel = 0; channel < this.channels && this.grainHops > 0; channel++)
      this.synthesisers.equaliser.add(this.rawGrains[channel], this.shapedGrains[channel], at, channel, image, params);
  }

  /** Mixes with gains that are interpolated linearly from one frame to the next. */
  private mixPartialsAndNoise(from: FrameParameters, to: FrameParameters, at: number): void {
    const { rings } = this.noise;
    const partials = this.partials[0].data;
    const middle = rings[0].data;
    const left = this.mixed[0];
    let gain = from.gain;
    let middleGain = gain * from.middle;
    const gainStep = (to.gain - gain) / HOP_SAMPLES;
    const middleStep = (to.gain * to.middle - middleGain) / HOP_SAMPLES;
    for (let i = 0; i < HOP_SAMPLES; i++, gain += gainStep, middleGain += middleStep) {
      left[i] = gain * partials[i] + middleGain * middle[at + i];
      middle[at + i] = 0;
    }
    if (this.channels === 1) return;

    const side = rings[1].data;
    const sidePartials = this.partials[1].data;
    const right = this.mixed[1];
    gain = from.gain;
    let sideGain = from.gain * from.side;
    const sideStep = (to.gain * to.side - sideGain) / HOP_SAMPLES;
    for (let i = 0; i < HOP_SAMPLES; i++, gain += gainStep, sideGain += sideStep) {
      const difference = gain * sidePartials[i] + sideGain * side[at + i];
      right[i] = left[i] - difference;
      left[i] += difference;
      side[at + i] = 0;
    }
  }

  private mixGrains(from: FrameParameters, to: FrameParameters, at: number): void {
    const step = (to.transients - from.transients) / HOP_SAMPLES;
    for (let channel = 0; channel < this.channels; channel++) {
      const output = this.mixed[channel];
      const raw = this.rawGrains[channel];
      const shaped = this.shapedGrains[channel];
      for (let i = 0, gain = from.transients; i < HOP_SAMPLES; i++, gain += step) {
        output[i] += gain * shaped[at + i];
        raw[at + i] = shaped[at + i] = 0;
      }
    }
    this.grainHops--;
  }
}
