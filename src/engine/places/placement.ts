// The last stage of an engine that can be placed: its space, which is made on first use, and then occlusion by a
// first-order shelving filter.
import type { AutomationCall } from "../automation.js";
import { CONTROL_BLOCK_SAMPLES } from "../control-block.js";
import { Control, OCCLUSION_SIGNAL } from "../signals.js";
import type { OutletNoise, Outlets } from "./outlets.js";
import type { PackedPlace, PanningModel } from "./place.js";

/** What is left out stays as it is. */
export interface PlaceChange {
  place?: PackedPlace | null;
  rampSamples?: number;
  refDistance?: number;
  panningModel?: PanningModel;
  /** The name of the one input that the node feeds, or null if there is no such input or the node's volume is unknown. */
  mix?: string | null;
  /** A call on the gain of the node's volume. */
  volume?: AutomationCall;
}

export const POINT_FIELDS: number = 5;

/** A point that is fixed in the world, from which an engine plays one channel. It is freed soon after its last `write`. */
export interface Spot {
  /** Its position in `Space.spots`. */
  readonly index: number;
  /** Returns the present control block, to be added to. At 1 m ahead, each ear gets these samples. */
  write(): Float32Array;
  /** Moves it smoothly. `point` is laid out like `Space.point`. */
  glideTo(point: Float64Array): void;
}

/** Plays an engine's output from its place, and single sounds from their own points. */
export interface Space {
  readonly spots: readonly Spot[];
  /** Whether the engine's place has a size, so that `draw` gives different points. */
  readonly isExtended: boolean;
  /** Whether the place is wide enough, from where the listener is, for its points to be told apart. */
  readonly isResolved: boolean;
  /** Where the next spot goes. After the coordinates, `draw` leaves the distance up to which it has full level. */
  readonly point: Float64Array;
  /** Sets `point` to a random point of the engine's place. Each part is as likely as its share of the power heard. */
  draw(): void;
  /**
   * Sets `point` to an earlier one, which is kept in an array of `POINT_FIELDS`. That is first drawn afresh if it is NaN, if
   * the place has moved away, or if its level has come to be 6 dB from that of the whole place. Returns whether it was.
   */
  revisit(kept: Float64Array): boolean;
  /** Sets `point` to given coordinates, with the engine's `refDistance`. */
  aim(coordinates: readonly number[]): void;
  /** The spot at `point`. */
  openSpot(): Spot;
  createOutlets(createNoise: () => OutletNoise): Outlets;
  change(change: PlaceChange, lateSamples: number): void;
  /** Replaces `[start, end)`, which begins `first` samples into the control block. */
  render(left: Float32Array, right: Float32Array, start: number, end: number, first: number): void;
  /** Takes the same span once it is complete. At the end of a control block, it may put the engine to sleep or wake it. */
  finish(left: Float32Array, right: Float32Array, start: number, end: number, first: number): void;
  /** Call it before the engine is given an event. */
  wake(): void;
}

/** An engine that need not be rendered while other sounds mask it. */
export interface Pausable {
  /** Sets `Placement.ceiling`. */
  findCeiling(): void;
}

/** The share of power that a wall passes below and above its corner. They fit Steam Audio's figures for wood. */
export const WALL_LOW_POWER: number = 0.074;
export const WALL_HIGH_POWER: number = 0.005;
export const WALL_CORNER_HZ: number = 930;
/** The time constant with which the filter's gains follow the signal. */
const SMOOTHING_SECONDS: number = 0.015;

export class Placement {
  /** From 0, with no place, to 1, with one. An engine scales its own pans by the rest. */
  share: number = NaN;
  /** The amplitude gain that distance gives to the engine's place, before air and occlusion. With no place it is 1. */
  gain: number = NaN;
  /** Whether the engine's last span ended in silence, so that a change needs no smoothing. */
  isSilent: boolean = true;
  /** While it is true, the engine is not called. It changes only between control blocks. */
  isAsleep: boolean = false;
  /** An engine that can sleep puts itself here. */
  pausable: Pausable | null = null;
  /** The amplitude that the engine will not pass, or 0 while it must not be paused. */
  ceiling: number = NaN;
  space: Space | null = null;
  /** The host sets it before any command that needs a space. */
  createSpace: (() => Space) | null = null;
  readonly occlusion: Control = new Control(OCCLUSION_SIGNAL);

  /** The low-pass state of each channel, and then the gains below and above the corner. */
  private readonly state: Float64Array = Float64Array.of(0, 0, 1, 1);
  private readonly lowPass: number;
  private readonly smoothing: number;
  private isOutputSilent: boolean = true;

  constructor(sampleRate: number) {
    const warped = Math.tan((Math.PI * WALL_CORNER_HZ) / sampleRate);
    this.lowPass = warped / (1 + warped);
    this.smoothing = 1 / (SMOOTHING_SECONDS * sampleRate);
    this.share = 0;
    this.gain = 1;
  }

  openSpace(): Space {
    return (this.space ??= this.createSpace!());
  }

  /** Works in place on `[start, end)`, which begins `first` samples into the control block. */
  render(left: Float32Array, right: Float32Array, start: number, end: number, first: number): void {
    const { state, occlusion } = this;
    this.isSilent = left[end - 1] === 0 && right[end - 1] === 0;
    this.space?.render(left, right, start, end, first);
    if ((occlusion.value > 0 || state[3] < 1) && !this.isAsleep) this.occlude(left, right, start, end);
    this.space?.finish(left, right, start, end, first);
    if (first + end - start < CONTROL_BLOCK_SAMPLES) return;
    this.isOutputSilent = left[end - 1] === 0 && right[end - 1] === 0;
    if (state[3] > 0.99999) state[3] = 1;
    // This keeps denormal numbers out.
    if (Math.abs(state[0]) + Math.abs(state[1]) < 1e-12) state[0] = state[1] = 0;
  }

  /** The power gain is `1 - occlusion` plus `occlusion` times the wall's. */
  private occlude(left: Float32Array, right: Float32Array, start: number, end: number): void {
    const { state, lowPass } = this;
    const smoothing = this.isOutputSilent ? 1 : this.smoothing;
    const lowGain = Math.sqrt(1 + this.occlusion.value * (WALL_LOW_POWER - 1));
    const highGain = Math.sqrt(1 + this.occlusion.value * (WALL_HIGH_POWER - 1));
    for (let i = start; i < end; i++) {
      const high = (state[3] += smoothing * (highGain - state[3]));
      const shelf = (state[2] += smoothing * (lowGain - state[2])) - high;
      const leftRise = lowPass * (left[i] - state[0]);
      const rightRise = lowPass * (right[i] - state[1]);
      left[i] = high * left[i] + shelf * (state[0] + leftRise);
      right[i] = high * right[i] + shelf * (state[1] + rightRise);
      state[0] += 2 * leftRise;
      state[1] += 2 * rightRise;
    }
  }
}
