// One source in space. Its pieces' directions are smoothed as the listener sees them, which covers every kind of jump, and
// its filters are interpolated linearly between updates.
import type { Listener } from "../../engine/places/listener.js";
import { EarFilter, type EarFrames } from "./ear-frames.js";
import { BINAURAL, type EarMix, FIRST_PIECE, GAIN, PIECE_FIELDS } from "./ear-mix.js";
import { NEAR_METRES, type Shape } from "./shape.js";

export const HOPS_PER_UPDATE: number = 4;
/** A view has arrived when no field has further to go than this share of its size. */
const SETTLED: number = 3e-4;
/** Until then, its filters are designed afresh only when a field has moved by this share: about 1°, or 0.13 dB. */
const NOTICEABLE: number = 0.015;

/** What the emitters of one engine share. */
export interface Scene {
  readonly listener: Listener;
  readonly frames: EarFrames;
  readonly mix: EarMix;
  /** The share of its way that each of two poles goes in an update. */
  readonly smoothing: number;
  readonly isBinaural: boolean;
}

export class Emitter {
  /** Set it after changing the shape or the scene. */
  hasChanged: boolean = true;
  /** Whether the second input is heard. */
  isWide: boolean = false;

  /** The view as it is, after one pole of smoothing, and after both. */
  private readonly target: Float64Array;
  private readonly firstPole: Float64Array;
  private readonly view: Float64Array;
  /** The view that the filters were designed for. */
  private readonly designed: Float64Array;
  private readonly filters: EarFilter[];
  private glideUpdates: number = 0;
  private stepsLeft: number = 0;
  private isMoving: boolean = true;
  private isDesigned: boolean = false;
  private wasWide: boolean = false;
  private listenerRevision: number = -1;

  constructor(
    private readonly scene: Scene,
    readonly shape: Shape,
    private readonly pieces: number,
  ) {
    this.target = new Float64Array(FIRST_PIECE + PIECE_FIELDS * pieces);
    this.firstPole = this.target.slice();
    this.view = this.target.slice();
    this.designed = this.target.slice();
    this.filters = Array.from({ length: Math.min(2, pieces) }, () => new EarFilter(scene.frames.bins));
  }

  /** Brings the shape's survey up to date. */
  survey(): void {
    const { listener } = this.scene;
    const hasMoved = listener.revision !== this.listenerRevision;
    if (!this.hasChanged && !hasMoved) return;
    this.listenerRevision = listener.revision;
    this.shape.survey();
    // What is all round sounds the same wherever the listener goes.
    this.isMoving ||= this.hasChanged || this.shape.length > 0;
    this.hasChanged = false;
  }

  /** Call it before changing the shape. The view then moves to the new one in a straight line. */
  glide(updates: number): void {
    if (updates > 0 && !this.isDesigned) this.follow();
    this.glideUpdates = updates;
  }

  /** Call it in place of `advance` for a hop of silence. The next sound then starts from where the shape is. */
  rest(isUpdate: boolean): void {
    this.isDesigned = false;
    if (isUpdate && this.glideUpdates > 0) this.follow();
  }

  /** Moves the filters on by a hop. */
  advance(isUpdate: boolean): void {
    if (!this.isDesigned) this.design();
    else if (isUpdate) {
      this.survey();
      this.isWide = this.wasWide;
      if (this.isMoving) this.design();
    }
    if (this.stepsLeft > 0) this.stepsLeft--;
  }

  /** Plays two hops of the first input or the second. */
  emit(input: number, samples: Float32Array, from: number): void {
    this.scene.frames.add(samples, from, this.filters[input], this.stepsLeft);
  }

  private design(): void {
    const { mix, frames } = this.scene;
    this.follow();
    if (this.isDesigned && !this.differs(this.designed, this.isMoving)) return;
    this.designed.set(this.view);
    this.wasWide = mix.design(this.view);
    frames.shorten(mix.gains[0]);
    if (this.wasWide) frames.shorten(mix.gains[1]);
    this.isWide ||= this.wasWide;
    for (let input = 0; input < (this.isWide ? 2 : 1); input++) {
      const { gains, steps } = this.filters[input];
      const next = mix.gains[input];
      if (this.isDesigned) for (let i = 0; i < gains.length; i++) steps[i] = (next[i] - gains[i]) / HOPS_PER_UPDATE;
      gains.set(next);
    }
    this.stepsLeft = this.isDesigned ? HOPS_PER_UPDATE : 0;
    this.isDesigned = true;
  }

  private follow(): void {
    const { target, firstPole, view, glideUpdates } = this;
    this.survey();
    this.look();
    const second = this.isDesigned ? this.scene.smoothing : 1;
    const first = glideUpdates > 0 ? Math.min(second, 1 / this.glideUpdates--) : second;
    for (let i = 0; i < view.length; i++) {
      firstPole[i] += first * (target[i] - firstPole[i]);
      view[i] += second * (firstPole[i] - view[i]);
    }
    this.isMoving = this.differs(target, false);
  }

  private differs(other: Float64Array, isNoticeably: boolean): boolean {
    const { view } = this;
    const share = isNoticeably ? NOTICEABLE : SETTLED;
    for (let i = 0; i < view.length; i++)
      if (Math.abs(other[i] - view[i]) > share * (i === GAIN ? other[i] : Math.max(1, other[i]))) return true;
    return false;
  }

  private look(): void {
    const { target, shape, pieces } = this;
    const { offset } = shape;
    const { right, forward } = this.scene.listener;
    // The floor keeps denormal numbers out.
    target[GAIN] = Math.max(1e-9, shape.gain);
    target[BINAURAL] = this.scene.isBinaural ? 1 : 0;
    const distinct = shape.isExtended ? pieces : 1;
    for (let piece = 0, at = FIRST_PIECE; piece < distinct; piece++, at += PIECE_FIELDS) {
      // On a full circle, this offset keeps the pieces behind from having the same delays as those ahead.
      shape.across = (piece + 0.5 - shape.surround / 4) / pieces;
      shape.locate();
      const metres = Math.sqrt(offset[0] ** 2 + offset[1] ** 2 + offset[2] ** 2);
      const scale = 1 / Math.max(NEAR_METRES, metres);
      const front = offset[0] * forward[0] + offset[1] * forward[1] + offset[2] * forward[2];
      target[at] = scale * (offset[0] * right[0] + offset[1] * right[1] + offset[2] * right[2]);
      // Nothing is dulled from behind inside a shape, where it has the level that it has with no place.
      target[at + 1] = scale * front * (1 - shape.surround);
      target[at + 2] = Math.max(0, metres - shape.refDistance);
    }
    for (let at = FIRST_PIECE + PIECE_FIELDS * distinct; at < target.length; at++)
      target[at] = target[at - PIECE_FIELDS];
  }
}
