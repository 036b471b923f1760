// The synthesis parameters of one frame, which a playback controller sets once per hop.
import type { TransientGrains } from "./transient-grains.js";

/** A position in a model, and its weight in a cross-fade. */
export class ReadPointer {
  /** Seconds. */
  position: number = NaN;
  /** Seconds of the model per second of output, since the last frame. */
  rate: number = NaN;
  /** The share of the power that comes from this pointer. */
  share: number = NaN;

  constructor() {
    this.position = this.rate = this.share = 0;
  }
}

export class FrameParameters {
  /** The second pointer is for cross-fades. */
  readonly pointers: readonly [ReadPointer, ReadPointer] = [new ReadPointer(), new ReadPointer()];
  /** Multiplies frequencies. */
  pitch: number = NaN;
  /** Multiplies partials and noise. */
  gain: number = NaN;
  tonal: number = NaN;
  noise: number = NaN;
  /** The least decorrelation of the noise's two channels, from 0 to 1. */
  width: number = NaN;
  /** How much of the model's stereo image is played, from 0 to 1. */
  image: number = NaN;
  /** The gains of the noise's mid and side channels, which the voice computes. */
  middle: number = NaN;
  side: number = NaN;
  /** How much of the noise's `makeUp` is added, from 0 to 1. */
  makeUp: number = NaN;
  /** The share of each noise sinusoid's power that is random. */
  noiseGrain: number = NaN;
  transients: number = NaN;
  density: number = NaN;
  preserveFormants: boolean = false;
  /** The gain of the model's recording, and the shares of that gain for its partials and for the rest of it. */
  recording: number = NaN;
  tonalShare: number = NaN;
  restShare: number = NaN;
  /** How much of each transient is taken out of the recording, from 0 to 1. */
  transientCut: number = NaN;
  /** As in `Playhead`. */
  loopStart: number = NaN;
  loopEnd: number = NaN;
  /** What lies behind the pointer is the loop's other end, and not what leads into the loop. */
  hasLooped: boolean = false;

  constructor() {
    this.pitch = this.gain = this.tonal = this.noise = this.middle = this.transients = this.density = this.image = 1;
    this.tonalShare = this.restShare = 1;
    this.side = this.transientCut = this.makeUp = this.noiseGrain = this.width = 0;
  }
}

/** Decides where in a model a voice plays. It is asked once for each hop, in order, ahead of the output. */
export interface PlaybackController {
  readonly pointerCount: number;
  /** Sets the parameters for the start of the hop, and starts the transients that begin during it. */
  nextFrame(params: FrameParameters, grains: TransientGrains): void;
}
