// Mixes a model's recording into a voice, and cross-fades over one hop when the model changes.
import type { Random } from "../../math/random.js";
import { HOP_SAMPLES } from "../../synthesis/frames/frame-size.js";
import type { PackedModel } from "../model-packing/packed-model.js";
import type { FrameParameters } from "../model-voice/frame-parameters.js";
import type { FrameSynthesisers } from "../model-voice/frame-synthesisers.js";
import { TrackReader } from "../model-voice/track-reader.js";
import { RecordingStretcher } from "./recording-stretcher.js";

export class RecordingLayer {
  /** One for each length of frame that has been loaded. */
  private readonly stretchers: Map<number, RecordingStretcher> = new Map();
  private readonly samples: Float32Array[] = [0, 1].map(() => new Float32Array(HOP_SAMPLES));
  private readonly trackReader: TrackReader;
  /** The model whose recording sounded in the last hop, and whether there has been a hop since the restart. */
  private played: PackedModel | null = null;
  private hasBegun: boolean = false;

  constructor(
    private readonly synthesisers: FrameSynthesisers,
    private readonly random: Random,
  ) {
    this.trackReader = new TrackReader(synthesisers.setup.sampleRate);
  }

  prepareFor(model: PackedModel): void {
    const { setup, equaliser, tracks } = this.synthesisers;
    const size = model.recording?.frameSamples;
    if (!size) return;
    this.trackReader.prepareFor(model);
    if (!this.stretchers.has(size))
      this.stretchers.set(size, new RecordingStretcher(setup, size, equaliser.size, tracks, this.random));
  }

  restart(): void {
    this.played = null;
    this.hasBegun = false;
  }

  /** Adds the hop between two frames' parameters to both channels. `ahead` is the latest that the controller has set. */
  mix(
    model: PackedModel,
    from: FrameParameters,
    to: FrameParameters,
    ahead: FrameParameters,
    outputs: readonly Float32Array[],
  ): void {
    const { played } = this;
    const wanted = model.recording && from.recording + to.recording > 0 ? model : null;
    // The first pass fades out what has been replaced.
    for (let pass = played === wanted ? 1 : 0; pass < 2; pass++) {
      const source = pass === 0 ? played : wanted;
      if (!source?.recording) continue;
      const stretcher = this.stretchers.get(source.recording.frameSamples)!;
      if (source !== played) stretcher.restart();
      stretcher.render(source, pass === 0 ? null : this.trackReader, from, ahead, this.samples);
      const first = source !== played && this.hasBegun ? 0 : from.recording;
      const step = (pass * to.recording - first) / HOP_SAMPLES;
      for (let channel = 0; channel < 2; channel++) {
        const samples = this.samples[channel % source.recording.channels.length];
        const output = outputs[channel];
        for (let i = 0; i < HOP_SAMPLES; i++) output[i] += (first + i * step) * samples[i];
      }
    }
    this.played = wanted;
    this.hasBegun = true;
  }
}
