// A layer is a group of parts that share modulation sources: the steady sound, or one voice of a gesture.
import type { GestureRecipe } from "../format/recipe.js";
import { AirAbsorption } from "./air-absorption.js";
import { Bed } from "./bed.js";
import { Hit } from "./hit.js";
import { Mark } from "./mark.js";
import { Curve, Drift, ModSource, type ModSources, ModulatedValue } from "./modulation.js";
import { MAX_GESTURE_SECONDS, Onset } from "./onset.js";
import type { BusContext, TimedPart } from "./part.js";
import { Shower } from "./shower.js";
import { Whistle } from "./whistle.js";

export class Layer {
  /** Set before `begin`. */
  readonly velocity: ModSource = new ModSource(1);
  readonly duration: ModSource = new ModSource(1);
  /** False once it has ended and all its onsets have come. */
  isActive: boolean = false;
  /** An integer that rises as it nears its end, and is highest once it is inactive. A double would be boxed. */
  endRank: number = 0;
  readonly sources: ModSources;
  readonly air: AirAbsorption | null;

  /** It runs from 0 to 1, at which the layer has ended. */
  private readonly progress: ModSource = new ModSource(1);
  /** Null for a layer that has no end. */
  private readonly seconds: ModulatedValue | null;
  private readonly marks: Mark[];
  private readonly drifts: Drift[] = [];
  private readonly curves: Curve[] = [];
  private readonly beds: Bed[];
  private readonly whistles: Whistle[];
  private readonly showers: Shower[];
  /** The opening hits and the tones, and when each starts. */
  private readonly timed: TimedPart[];
  private readonly onsets: Onset[];
  private readonly updateSeconds: number;
  /** How far into its first update it begins. It is 0 after that update. */
  private delaySamples: number = 0;

  /** With `curvesWait` false, curves run from the update in which the layer begins, as in version 1 of the format. */
  constructor(
    private readonly bus: BusContext,
    signals: ModSources,
    recipe: Partial<GestureRecipe>,
    private readonly curvesWait: boolean = true,
  ) {
    const { seconds, drifts = {}, curves = {}, marks = [] } = recipe;
    const { beds = [], whistles = [], showers = [], opening = [], tones = [] } = recipe;
    const { velocity, duration } = this;
    const fixed = new ModSource();
    fixed.value = 1;
    const sources: Record<string, ModSource> = (this.sources = { fixed, ...signals, velocity, duration });
    this.updateSeconds = bus.updateSamples / bus.sampleRate;
    for (const name in curves) this.curves.push((sources[name] = new Curve(curves[name], this.progress)));
    for (const name in drifts) {
      const looped = seconds ? undefined : bus.looping?.createDrift(bus, sources, drifts[name]);
      this.drifts.push((sources[name] = looped ?? new Drift(sources, drifts[name], bus.random, this.updateSeconds)));
    }
    bus.looping?.watchLayer(bus, this, !!seconds);
    this.seconds = seconds ? new ModulatedValue(sources, seconds) : null;
    const air = recipe.air ? new AirAbsorption(sources, recipe.air, bus.centresHz, this.updateSeconds) : null;
    this.air = air;
    this.marks = marks.map((mark) => new Mark(bus, sources, mark));
    this.beds = beds.map((bed) => new Bed(bus, sources, bed, air));
    this.whistles = whistles.map((whistle) => new Whistle(bus, sources, whistle, air));
    this.showers = showers.map((shower) => new Shower(bus, sources, shower, air));
    this.onsets = [...opening, ...tones].map(({ at }) => new Onset(bus, sources, at));
    this.timed = [
      ...opening.map((hit) => new Hit(bus, sources, hit, air)),
      ...(bus.voices?.createTones(sources, recipe, air) ?? []),
    ];
  }

  /** Whistles, tones and the opening rings sound `delaySamples` after the next sample, and the rest from the next update. */
  begin(delaySamples: number = 0): void {
    const { drifts, showers, onsets, marks } = this;
    this.delaySamples = delaySamples;
    this.progress.value = this.endRank = 0;
    this.isActive = true;
    for (let i = 0; i < drifts.length; i++) drifts[i].restart();
    for (let i = 0; i < showers.length; i++) showers[i].clock.restart(false);
    this.air?.restart();
    this.updateModulationAndWhistles();
    if (this.bus.events.isWanted) for (let i = 0; i < marks.length; i++) marks[i].begin(delaySamples);
    for (let i = 0; i < onsets.length; i++) onsets[i].arm(delaySamples);
    this.triggerTimedParts();
  }

  end(): void {
    this.isActive = false;
    this.endRank = 2 ** 29;
  }

  update(): void {
    const { beds, showers, whistles, marks, progress, seconds, delaySamples } = this;
    if (progress.value < 1) {
      this.updateModulationAndWhistles();
      for (let i = 0; i < beds.length; i++) beds[i].update();
      for (let i = 0; i < showers.length; i++) showers[i].update(delaySamples);
      if (this.bus.events.isWanted) for (let i = 0; i < marks.length; i++) marks[i].update();
    }
    const isWaiting = this.triggerTimedParts();
    this.delaySamples = 0;
    if (seconds === null) return;
    seconds.update();
    const share = this.curvesWait ? 1 - delaySamples / this.bus.updateSamples : 1;
    if (share > 0) progress.value += (share * this.updateSeconds) / Math.min(MAX_GESTURE_SECONDS, seconds.value);
    this.endRank = (Math.min(1, progress.value) * 2 ** 28) | 0;
    if (progress.value < 1) return;
    for (let i = 0; i < whistles.length; i++) whistles[i].release();
    if (!isWaiting) this.end();
  }

  /** Returns whether any is still to come. */
  private triggerTimedParts(): boolean {
    const { timed, onsets } = this;
    let isWaiting = false;
    for (let i = 0; i < timed.length; i++) {
      timed[i].trigger(onsets[i], 0);
      isWaiting ||= onsets[i].isPending;
    }
    return isWaiting;
  }

  private updateModulationAndWhistles(): void {
    const { drifts, curves, whistles } = this;
    for (let i = 0; i < curves.length; i++) curves[i].advance();
    for (let i = 0; i < drifts.length; i++) drifts[i].advance();
    this.air?.update();
    for (let i = 0; i < whistles.length; i++) whistles[i].update(this.delaySamples);
  }
}
