import { Random, deriveSeed } from "../../math/random.js";
import { Fade } from "../../synthesis/fades/fade.js";
import { HOP_SAMPLES } from "../../synthesis/frames/frame-size.js";
import type { Floats } from "../../wasm/heap.js";
import type { PackedModel } from "../model-packing/packed-model.js";
import { type Conductor, Cue } from "./frame-parameters.js";
import type { NoiseStream } from "./noise-layer.js";
import { TrackReader } from "./track-reader.js";
import { TransientGrains } from "./transient-grains.js";
import type { VoiceTools } from "./frame-synthesisers.js";

/** Hops are counted modulo this, which every ring divides. */
const HOP_CYCLE: number = 2 ** 24;

/**
 * Plays the three parts of a model where a conductor points. The conductor runs ahead of the output, so that frames of
 * every length are centred on the right cue; at a start the cues and frames that lie behind are made at once.
 */
export class ModelVoice {
  readonly fade: Fade;
  /** Since the last restart. */
  hasSounded: boolean = false;
  private model: PackedModel | null = null;
  private readonly readers: TrackReader[];
  private readonly cues: Cue[];
  private readonly hopsAhead: number;
  private readonly noise: NoiseStream;
  private readonly dice: Random;
  /** For the middle channel and the side: the low noise's state, and the output of the inverse-FFT engine. */
  private readonly lowNoise: Float64Array[];
  private readonly partials: Floats[];
  private readonly grains: TransientGrains;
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
    private readonly tools: VoiceTools,
    private readonly conductor: Conductor,
    channels: 1 | 2,
    stream: number,
  ) {
    const { memory, sampleRate, seed } = tools.setup;
    const forEachChannel = <Item>(create: () => Item): Item[] => [create(), create()];
    this.channels = channels;
    this.fade = new Fade(sampleRate);
    this.hopsAhead = tools.equaliser.size / HOP_SAMPLES;
    this.cues = Array.from({ length: 2 * this.hopsAhead }, () => new Cue());
    this.readers = Array.from({ length: conductor.headCount }, () => new TrackReader(sampleRate));
    const rings = forEachChannel(() => memory.floats(tools.layers[0].size));
    this.noise = { rings, key: Int32Array.of(deriveSeed(seed, 1 + stream)) };
    this.dice = new Random(seed, 4 + stream);
    this.lowNoise = forEachChannel(() => tools.lowNoise.createState());
    this.partials = forEachChannel(() => memory.floats(2 * HOP_SAMPLES));
    this.grains = new TransientGrains(memory);
    this.rawGrains = forEachChannel(() => new Float32Array(tools.equaliser.size));
    this.shapedGrains = forEachChannel(() => new Float32Array(tools.equaliser.size));
    this.mixed = forEachChannel(() => new Float32Array(HOP_SAMPLES));
  }

  /** What is sounding passes into the new model as its frames overlap. */
  load(model: PackedModel): void {
    this.model = model;
    for (const reader of this.readers) reader.prepareFor(model);
    this.grains.clear();
    if (this.channels === 2 || model.image === undefined) return;
    this.channels = 2;
    for (const [left, right] of [this.rawGrains, this.shapedGrains, this.mixed]) right.set(left);
  }

  /** The next sample is the first of the conductor's next hop, with nothing before it. */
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
      for (; at < stop; at++, from++) {
        left[at] += levels[at - start] * mixedLeft[from];
        right[at] += levels[at - start] * mixedRight[from];
      }
      this.intoHop = from;
    }
  }

  private cueAt(hop: number): Cue {
    return this.cues[hop & (this.cues.length - 1)];
  }

  private prime(model: PackedModel): void {
    const { equaliser, layers } = this.tools;
    this.hasSounded = true;
    this.hop = this.grainHops = 0;
    this.grains.clear();
    for (let i = 0; i < this.readers.length; i++) this.readers[i].forget();
    for (let channel = 0; channel < this.mixed.length; channel++) {
      this.noise.rings[channel].data.fill(0);
      this.partials[channel].data.fill(0);
      this.lowNoise[channel].fill(NaN);
      this.rawGrains[channel].fill(0);
      this.shapedGrains[channel].fill(0);
    }
    for (let hop = 0; hop < this.hopsAhead; hop++) {
      this.conduct(model, hop);
      this.playGrains(model, hop);
    }
    this.addPartials(model, 0);
    for (let i = 0; i < layers.length; i++) layers[i].add(model, this.cueAt(0), this.noise, -(layers[i].size >> 1));
    this.shapeGrains(model, -(equaliser.size >> 1));
  }

  private renderHop(model: PackedModel): void {
    if (!this.hasSounded) this.prime(model);
    const { hop, hopsAhead } = this;
    const { equaliser, layers } = this.tools;
    const sample = (hop & (2 * hopsAhead - 1)) * HOP_SAMPLES;
    this.conduct(model, hop + hopsAhead);
    this.addPartials(model, hop + 1);
    for (let i = 0; i < layers.length; i++) {
      const half = layers[i].size >> 1;
      if (sample % half === 0)
        layers[i].add(model, this.cueAt(hop + ((half / HOP_SAMPLES) | 0)), this.noise, sample % layers[0].size);
    }
    if (sample % (equaliser.size >> 1) === 0) this.shapeGrains(model, sample % equaliser.size);
    this.mixBed(this.cueAt(hop), this.cueAt(hop + 1), sample % layers[0].size);
    if (this.grainHops > 0) this.mixGrains(this.cueAt(hop), this.cueAt(hop + 1), sample % equaliser.size);
    this.playGrains(model, hop + hopsAhead);
    this.hop = (hop + 1) % HOP_CYCLE;
    this.intoHop = 0;
  }

  private conduct(model: PackedModel, hop: number): void {
    const cue = this.cueAt(hop);
    this.conductor.conduct(cue, this.grains);
    cue.middle = cue.side = cue.noise;
    if (model.image !== undefined) return;
    cue.middle *= Math.cos((Math.PI / 4) * cue.width);
    cue.side *= Math.sin((Math.PI / 4) * cue.width);
  }

  private addPartials(model: PackedModel, hop: number): void {
    const { dice, partialHops } = this;
    const { frames, lowNoise, tracks } = this.tools;
    const cue = this.cueAt(hop);
    const hasLowNoise = lowNoise.measure(model, cue);
    // After the last partial, one frame lets it fade and one more clears the output.
    if (tracks.add(model, this.readers, cue, hop) || hasLowNoise) {
      partialHops[0] = 3;
      if (model.image !== undefined || (hasLowNoise && cue.side > 0)) partialHops[1] = 3;
    }
    if (hasLowNoise) {
      const set = lowNoise.next(cue, 0, this.lowNoise[0], dice);
      if (model.image !== undefined) frames.place(set, model.image, cue, true);
      else {
        frames.channels[0].add(set);
        if (cue.side > 0) frames.channels[1].add(lowNoise.next(cue, 1, this.lowNoise[1], dice));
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
    const cue = this.cueAt(this.hop);
    for (let channel = 0; channel < this.channels && this.grainHops > 0; channel++)
      this.tools.equaliser.add(this.rawGrains[channel], this.shapedGrains[channel], at, channel, image, cue);
  }

  /** Mixes partials and noise, with gains that move in a straight line from one cue to the next. */
  private mixBed(from: Cue, to: Cue, at: number): void {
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

  private mixGrains(from: Cue, to: Cue, at: number): void {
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
