import type { TransientGrains } from "./transient-grains.js";

/** A place in a model, and how loudly it is heard. */
export class Head {
  /** Seconds. */
  position: number = NaN;
  /** Seconds of the model for each second of output, on the way here. */
  rate: number = NaN;
  /** The share of the power that comes from this head. */
  share: number = NaN;

  constructor() {
    this.position = this.rate = this.share = 0;
  }
}

/** What is to be heard at the start of one hop. */
export class Cue {
  /** The second head serves cross-fades. */
  readonly heads: readonly [Head, Head] = [new Head(), new Head()];
  /** Multiplies frequencies. */
  pitch: number = NaN;
  /** Multiplies partials and noise. */
  gain: number = NaN;
  tonal: number = NaN;
  noise: number = NaN;
  /** How unlike the noise's two sides are at the least, from 0 to 1. */
  width: number = NaN;
  /** How much of the model's stereo image is played, from 0 to 1. */
  image: number = NaN;
  /** The gains of the noise's middle and side channels, which the voice works out. */
  middle: number = NaN;
  side: number = NaN;
  /** How much of the noise's `makeUp` is added, from 0 to 1. */
  makeUp: number = NaN;
  /** The share of each noise sinusoid's power that is left to chance. */
  grain: number = NaN;
  transients: number = NaN;
  density: number = NaN;
  preserveFormants: boolean = false;

  constructor() {
    this.pitch = this.gain = this.tonal = this.noise = this.middle = this.transients = this.density = this.image = 1;
    this.side = this.makeUp = this.grain = this.width = 0;
  }
}

/** Decides where in a model a voice plays. It is asked once for each hop, in order, ahead of the output. */
export interface Conductor {
  /** How many of a cue's heads it uses. */
  readonly headCount: number;
  /** Fills in the cue for the start of the hop, and starts the transients that begin during it. */
  conduct(cue: Cue, grains: TransientGrains): void;
}
