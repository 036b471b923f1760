// The synthesisers of partials, noise and transients that all voices share. They keep no state between frames.
import type { EngineSetup } from "../../engine/engine.js";
import { LONGEST_FRAME_SECONDS, frameSamples } from "../protocol.js";
import { FrameEqualiser } from "./frame-equaliser.js";
import { LowNoise } from "./low-noise.js";
import { NoiseLayer } from "./noise-layer.js";
import { StereoFrames } from "./stereo-frames.js";
import { TrackFrames } from "./track-frames.js";

/** A layer's noise begins this many bins up, where its window no longer blurs the critical bands. */
const LOWEST_BIN: number = 10;
/** Over the octave above this, noise passes to frames of half the length, which keep its timing better. */
const SHORT_FRAMES_HZ: number = 2200;

export class FrameSynthesisers {
  readonly frames: StereoFrames;
  readonly tracks: TrackFrames;
  readonly lowNoise: LowNoise;
  /** The longest first. */
  readonly layers: NoiseLayer[];
  readonly equaliser: FrameEqualiser;

  constructor(readonly setup: EngineSetup) {
    const { sampleRate } = setup;
    const long = frameSamples(LONGEST_FRAME_SECONDS, sampleRate);
    const short = frameSamples(LONGEST_FRAME_SECONDS / 2, sampleRate);
    const fadeInHz = (LOWEST_BIN * sampleRate) / long;
    this.frames = new StereoFrames(setup);
    this.tracks = new TrackFrames(setup, this.frames);
    this.lowNoise = new LowNoise(setup, fadeInHz);
    this.layers = [new NoiseLayer(setup, long, { fadeInHz, fadeOutHz: short < long ? SHORT_FRAMES_HZ : Infinity })];
    if (short < long) this.layers.push(new NoiseLayer(setup, short, { fadeInHz: SHORT_FRAMES_HZ }));
    this.equaliser = new FrameEqualiser(setup, long);
  }
}
