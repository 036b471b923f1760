// One voice's recording, at any speed and pitch. The phase vocoder stretches it by the ratio of the two, and the result
// is resampled to the pitch.
import type { EngineSetup } from "../../engine/engine.js";
import type { Random } from "../../math/random.js";
import { HOP_SAMPLES } from "../../synthesis/frames/frame-size.js";
import type { Floats } from "../../wasm/heap.js";
import type { PackedModel } from "../model-packing/packed-model.js";
import { type FrameParameters, ReadPointer } from "../model-voice/frame-parameters.js";
import { CROSSINGS, TABLE_STEPS, resamplingKernel } from "../model-voice/resampling-kernel.js";
import type { TrackFrames } from "../model-voice/track-frames.js";
import type { TrackReader } from "../model-voice/track-reader.js";
import { FrameReader } from "./frame-reader.js";
import { PhaseVocoder } from "./phase-vocoder.js";

/** The resampler's kernel is widened by at most this factor. */
const MAX_WIDENING: number = 16;
/** The samples that are kept before the latest frame, for the resampler. */
const HISTORY: number = 2 * CROSSINGS * MAX_WIDENING;

export class RecordingStretcher {
  private readonly reader: FrameReader = new FrameReader();
  private readonly pointer: ReadPointer = new ReadPointer();
  private readonly vocoder: PhaseVocoder;
  private readonly kernel: Float32Array;
  /** Each channel's overlap-add buffer. The latest frame begins at `HISTORY`, and its first hop is finished. */
  private readonly stretched: Floats[];
  /** In `stretched`, of the next sample of output. */
  private position: number = NaN;
  /** Samples of `stretched` for each sample of output. */
  private step: number = NaN;

  /** The parameters that place the frames are `lookaheadSamples` ahead of the output. */
  constructor(
    private readonly setup: EngineSetup,
    size: number,
    private readonly lookaheadSamples: number,
    private readonly tracks: TrackFrames,
    random: Random,
  ) {
    this.vocoder = new PhaseVocoder(setup, size, this.reader, tracks, random);
    this.kernel = resamplingKernel(setup.memory);
    this.stretched = [0, 1].map(() => setup.memory.floats(HISTORY + size));
  }

  /** The next hop computes all the frames that overlap it. */
  restart(): void {
    this.vocoder.reset();
    for (let i = 0; i < 2; i++) this.stretched[i].data.fill(0);
    this.position = HISTORY + this.vocoder.size;
  }

  /** Writes a hop of each channel, at the pitch of `now`. Without a `trackReader`, no peak is taken for a partial. */
  render(
    model: PackedModel,
    trackReader: TrackReader | null,
    now: FrameParameters,
    ahead: FrameParameters,
    outputs: readonly Float32Array[],
  ): void {
    const { channels, sampleRate } = model.recording!;
    this.step = (now.pitch * sampleRate) / this.setup.sampleRate;
    for (let done = 0; done < HOP_SAMPLES;) {
      const room = HISTORY / 2 + this.vocoder.hop - this.position;
      if (room <= 0) {
        this.addFrame(model, trackReader, ahead, done);
        continue;
      }
      const end = Math.min(HOP_SAMPLES, done + Math.ceil(room / this.step)) | 0;
      for (let channel = 0; channel < channels.length; channel++)
        this.resample(this.stretched[channel].data, outputs[channel], done, end);
      this.position += (end - done) * this.step;
      done = end;
    }
  }

  private addFrame(model: PackedModel, trackReader: TrackReader | null, ahead: FrameParameters, done: number): void {
    const { pointer, reader, tracks, vocoder } = this;
    const { hop, size } = vocoder;
    const recording = model.recording!;
    const { position, rate } = ahead.pointers[0];
    for (let i = 0; i < 2; i++) this.stretched[i].data.copyWithin(0, hop).fill(0, HISTORY + size - hop);
    this.position -= hop;
    // The middle of the frame lies beyond the playhead, so the present rate is taken to last.
    const beyond = (done - this.lookaheadSamples) * this.step + HISTORY + size / 2 - this.position;
    reader.speed = rate / ahead.pitch;
    reader.centre = position * recording.sampleRate + reader.speed * beyond;
    reader.place(recording, ahead);
    pointer.position = reader.centre / recording.sampleRate;
    tracks.active.count = 0;
    trackReader?.read(model, pointer, ahead, tracks.active);
    vocoder.add(model, ahead, this.stretched, HISTORY);
  }

  private resample(source: Float32Array, output: Float32Array, start: number, end: number): void {
    const { kernel, position, step } = this;
    if (step === 1 && position % 1 === 0) {
      for (let i = start, from = position | 0; i < end; i++) output[i] = source[from++];
      return;
    }
    const widening = Math.min(MAX_WIDENING, Math.max(1, step));
    const reach = CROSSINGS * widening;
    const stride = TABLE_STEPS / widening;
    for (let i = start; i < end; i++) {
      const centre = position + (i - start) * step;
      const from = Math.ceil(centre - reach) | 0;
      const to = (centre + reach) | 0;
      let sum = 0;
      for (let tap = from, index = (from - centre + reach) * stride + 0.5; tap <= to; tap++, index += stride)
        sum += source[tap] * kernel[index | 0];
      output[i] = sum / widening;
    }
  }
}
