// Binaural rendering of an engine's output as a spatially extended source, and of its single sounds as point sources.
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import type { EngineSetup } from "../../engine/engine.js";
import type { LoggedEvent } from "../../engine/event-log.js";
import type { Listener } from "../../engine/places/listener.js";
import type { OutletNoise, Outlets } from "../../engine/places/outlets.js";
import { MAX_PATH_POINTS, type PackedPlace } from "../../engine/places/place.js";
import type { PlaceChange, Space, Spot } from "../../engine/places/placement.js";
import { Random } from "../../math/random.js";
import { EarFrames, MAX_HISTORY_HOPS } from "./ear-frames.js";
import { EarMix } from "./ear-mix.js";
import { Emitter, HOPS_PER_UPDATE, type Scene } from "./emitter.js";
import { FixedSpot } from "./fixed-spot.js";
import { Head } from "./head.js";
import type { MixMember, Surveyed } from "./masking/mix-member.js";
import { OutletPool } from "./outlet-pool.js";
import { SampleHistory } from "./sample-history.js";
import { NEAR_METRES, Shape } from "./shape.js";

/** With fewer pieces, a wide source would be coherent again at some frequencies below 8 kHz. */
const PIECES: number = 32;
/** The time constant of each of two poles. It smooths what is moved once per animation frame. */
const SMOOTHING_SECONDS: number = 0.006;
/** The shortest crossfade between no place and a place. */
const CROSSFADE_SECONDS: number = 0.03;
/** An engine with one channel gets its second from a delay of this many hops, about 12 ms. */
const DECORRELATION_HOPS: number = MAX_HISTORY_HOPS - 2;
/** A kept point is drawn afresh when the shape has moved by this angle, and a new kind of shape counts as this far away. */
const STRAY_RADIANS: number = 0.1;
const FAR_METRES: number = 1e6;
/** Engines number their own streams of random numbers from 0. */
const RANDOM_STREAM: number = 1000;

/** Only a host that plays many engines has mixes, so the others do not carry their code. */
export type MemberFactory = (setup: EngineSetup, space: Surveyed) => MixMember;

class Spatialiser implements Space, Scene, Surveyed {
  readonly spots: FixedSpot[] = [];
  readonly point: Float64Array = new Float64Array(4);
  readonly shape: Shape;
  readonly frames: EarFrames;
  readonly mix: EarMix;
  readonly smoothing: number;
  isBinaural: boolean = true;

  private readonly emitter: Emitter;
  private readonly mid: SampleHistory;
  private readonly side: SampleHistory;
  private readonly random: Random;
  private readonly member: MixMember | null;
  /** Where the shape is going, if it has as many points as it had, and in how many more updates. */
  private destination: PackedPlace = [];
  private updatesLeft: number = 0;
  /** For each sample, towards 1 or 0. */
  private shareStep: number = NaN;
  /** How far the shape has moved in all, in metres. */
  private travel: number = NaN;
  private intoHop: number = 0;
  private intoUpdate: number = 0;
  private intoSleepingUpdate: number = 0;

  constructor(
    private readonly setup: EngineSetup,
    readonly listener: Listener,
    private readonly hasIndependentSides: boolean,
    createMember?: MemberFactory,
  ) {
    const { hop, bins, binHz } = (this.frames = new EarFrames(setup.memory, setup.sampleRate));
    setup.events.locator = this;
    this.mix = new EarMix(new Head(bins, binHz));
    this.smoothing = 1 - Math.exp((-HOPS_PER_UPDATE * hop) / (SMOOTHING_SECONDS * setup.sampleRate));
    this.shape = new Shape(listener, MAX_PATH_POINTS);
    this.emitter = new Emitter(this, this.shape, PIECES);
    this.mid = new SampleHistory((2 + DECORRELATION_HOPS) * hop);
    this.side = new SampleHistory(2 * hop);
    this.random = new Random(setup.seed, RANDOM_STREAM);
    this.shareStep = -1;
    this.travel = 0;
    this.member = createMember?.(setup, this) ?? null;
  }

  get leadSamples(): number {
    return this.frames.delaySamples - this.frames.hop;
  }

  get isExtended(): boolean {
    return this.setup.placement.share > 0.5 && this.shape.isExtended;
  }

  get isResolved(): boolean {
    return this.isExtended && this.shape.isResolved;
  }

  change(change: PlaceChange, lateSamples: number): void {
    const { place, rampSamples = 0, refDistance, panningModel, mix, volume } = change;
    if (mix !== undefined || volume !== undefined) return this.member?.change(change);
    const { shape, emitter, spots } = this;
    const { placement, sampleRate } = this.setup;
    shape.refDistance = refDistance ?? shape.refDistance;
    emitter.hasChanged = true;
    if (panningModel !== undefined) {
      this.isBinaural = panningModel === "HRTF";
      for (let i = 0; i < spots.length; i++) spots[i].emitter.hasChanged = true;
    }
    if (place !== undefined) {
      const samples = Math.max(0, rampSamples - lateSamples);
      if (place === null) this.member?.wake(false);
      else this.moveTo(place, placement.share > 0 ? Math.round(samples / (HOPS_PER_UPDATE * this.frames.hop)) : 0);
      this.shareStep = (place === null ? -1 : 1) / Math.max(samples, CROSSFADE_SECONDS * sampleRate);
      if (samples === 0 && placement.isSilent) placement.share = place === null ? 0 : 1;
    }
    // An engine that starts on this sample may ask for the gain.
    if (placement.isSilent) this.survey();
  }

  draw(): void {
    const { shape, point } = this;
    const { offset } = shape;
    this.survey();
    const draws = this.random.uniforms(2);
    shape.across = draws[0];
    shape.depth = draws[1];
    shape.locateWithin();
    for (let axis = 0; axis < 3; axis++) point[axis] = this.listener.values[axis] + offset[axis];
    // From here the sound has the level of the whole shape. It then follows its own distance.
    point[3] = shape.gain * Math.sqrt(offset[0] ** 2 + offset[1] ** 2 + offset[2] ** 2) + 1e-9;
  }

  revisit(kept: Float64Array): boolean {
    const { point } = this;
    const { values } = this.listener;
    this.survey();
    const metres = Math.sqrt((kept[0] - values[0]) ** 2 + (kept[1] - values[1]) ** 2 + (kept[2] - values[2]) ** 2);
    const ratio = Math.min(1, kept[3] / metres) / this.shape.gain;
    if (this.travel - kept[4] <= STRAY_RADIANS * metres && ratio > 0.5 && ratio < 2) {
      for (let i = 0; i < point.length; i++) point[i] = kept[i];
      return false;
    }
    this.draw();
    kept.set(point);
    kept[4] = this.travel;
    return true;
  }

  /** Adds the delay, and gives the event its point, and as its pan that point's direction. */
  locate(event: LoggedEvent, own: Float64Array | null): void {
    const { shape, listener } = this;
    const isPlaced = this.setup.placement.share > 0.5;
    const point = own ?? (isPlaced && !shape.isResolved ? shape.data : null);
    if (isPlaced) event.frame += this.frames.delaySamples;
    let lateral = 0;
    let squared = 0;
    for (let axis = 0; axis < 3; axis++) {
      const offset = (event.place[axis] = point === null ? NaN : point[axis]) - listener.values[axis];
      lateral += offset * listener.right[axis];
      squared += offset * offset;
    }
    if (point !== null) event.pan = Math.max(-1, Math.min(1, lateral / Math.max(NEAR_METRES, Math.sqrt(squared))));
    else if (isPlaced) event.pan = 0;
  }

  createOutlets(createNoise: () => OutletNoise): Outlets {
    return new OutletPool(this.setup, this, createNoise);
  }

  aim(coordinates: readonly number[]): void {
    for (let axis = 0; axis < 3; axis++) this.point[axis] = coordinates[axis];
    this.point[3] = this.shape.refDistance;
  }

  /** Spots are made as they are needed. An engine's own limit on its voices bounds their number. */
  openSpot(): Spot {
    const { spots, point } = this;
    let index = 0;
    while (index < spots.length && !spots[index].isAt(point)) index++;
    if (index === spots.length) {
      for (index = 0; index < spots.length && !spots[index].isFree;) index++;
      if (index === spots.length) spots.push(new FixedSpot(this, index));
      spots[index].glideTo(point);
      spots[index].emitter.rest(false);
    }
    spots[index].write();
    return spots[index];
  }

  render(left: Float32Array, right: Float32Array, start: number, end: number, first: number): void {
    const isBlockEnd = first + end - start === CONTROL_BLOCK_SAMPLES;
    if (this.setup.placement.isAsleep) return isBlockEnd ? this.finishSleepingBlock() : undefined;
    if (this.shareStep > 0 || this.setup.placement.share > 0) this.takeInput(left, right, start, end, first);
    if (this.frames.hopsLeft > 0) this.addOutput(left, right, start, end, this.intoHop + first);
    if (isBlockEnd) this.finishBlock();
  }

  finish(left: Float32Array, right: Float32Array, start: number, end: number, first: number): void {
    this.member?.render(left, right, start, end, first);
  }

  wake(): void {
    this.member?.wake(true);
  }

  survey(): void {
    const { placement, events } = this.setup;
    this.listener.read(events.clock);
    this.emitter.survey();
    placement.gain = 1 + placement.share * (this.shape.gain - 1);
  }

  private moveTo(place: PackedPlace, updates: number): void {
    const { shape, emitter } = this;
    const isAlike = place.length === shape.length;
    this.destination = place;
    this.updatesLeft = isAlike ? updates : 0;
    emitter.glide(isAlike ? 0 : updates);
    emitter.hasChanged = true;
    if (this.updatesLeft > 0) return;
    if (isAlike) return this.approach(1);
    shape.set(place);
    this.travel += FAR_METRES;
  }

  /** Goes one of so many steps to the destination. */
  private approach(steps: number): void {
    const { destination } = this;
    const { data } = this.shape;
    let furthest = 0;
    for (let i = 0; i < destination.length; i++) {
      const left = destination[i] - data[i];
      data[i] = destination[i] - (left * (steps - 1)) / steps;
      furthest = Math.max(furthest, Math.abs(left) / steps);
    }
    this.travel += furthest;
    this.emitter.hasChanged = true;
  }

  /** Takes the placed share of the engine's output, at nearly constant power, and leaves the rest. */
  private takeInput(left: Float32Array, right: Float32Array, start: number, end: number, first: number): void {
    const { shareStep } = this;
    const { placement } = this.setup;
    const mid = this.mid.block;
    const side = this.side.block;
    const scale = this.hasIndependentSides ? Math.SQRT1_2 : 0.5;
    let { share } = placement;
    for (let at = start, i = first; at < end; at++, i++) {
      share += shareStep;
      if (share > 1) share = 1;
      else if (share < 0) share = 0;
      mid[i] = scale * share * (2 - share) * (left[at] + right[at]);
      side[i] = scale * share * (2 - share) * (left[at] - right[at]);
      left[at] *= 1 - share * share;
      right[at] *= 1 - share * share;
    }
    placement.share = share;
  }

  private addOutput(left: Float32Array, right: Float32Array, start: number, end: number, from: number): void {
    const leftEar = this.frames.left.data;
    const rightEar = this.frames.right.data;
    for (let at = start, i = from; at < end; at++, i++) {
      left[at] += leftEar[i];
      right[at] += rightEar[i];
    }
  }

  private finishBlock(): void {
    const { spots, frames } = this;
    this.mid.finishBlock();
    if (this.hasIndependentSides) this.side.finishBlock();
    for (let i = 0; i < spots.length; i++) if (!spots[i].isFree) spots[i].finishBlock();
    this.intoHop = (this.intoHop + CONTROL_BLOCK_SAMPLES) % frames.hop;
    if (this.intoHop > 0) return;
    this.intoUpdate = (this.intoUpdate + 1) % HOPS_PER_UPDATE;
    if (this.intoUpdate === 0) this.update();
    else this.listener.read(this.setup.events.clock);
    this.emitPlace();
    // Spots take turns to be updated, which spreads out the work.
    for (let i = 0; i < spots.length; i++) spots[i].finishHop(i % HOPS_PER_UPDATE === this.intoUpdate);
    frames.finishHop();
  }

  /** The place goes on moving. What was being filtered stays as it is, and is played on waking. */
  private finishSleepingBlock(): void {
    this.intoSleepingUpdate = (this.intoSleepingUpdate + CONTROL_BLOCK_SAMPLES) % (HOPS_PER_UPDATE * this.frames.hop);
    if (this.intoSleepingUpdate > 0) return;
    if (this.updatesLeft > 0) this.approach(this.updatesLeft--);
    this.emitter.rest(true);
  }

  private update(): void {
    if (this.updatesLeft > 0) this.approach(this.updatesLeft--);
    this.survey();
  }

  private emitPlace(): void {
    const { emitter, mid, side } = this;
    if (mid.blocksLeft + side.blocksLeft === 0) return emitter.rest(this.intoUpdate === 0);
    emitter.advance(this.intoUpdate === 0);
    emitter.emit(0, mid.samples, DECORRELATION_HOPS * this.frames.hop);
    if (emitter.isWide) emitter.emit(1, this.hasIndependentSides ? side.samples : mid.samples, 0);
  }
}

export function createSpace(
  setup: EngineSetup,
  listener: Listener,
  hasIndependentSides: boolean,
  createMember?: MemberFactory,
): Space {
  return new Spatialiser(setup, listener, hasIndependentSides, createMember);
}
