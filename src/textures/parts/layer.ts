// A layer is a group of parts that share modulation sources: the steady sound, or one voice of a gesture.
import type { GestureRecipe } from "../format/recipe.js";
import { AirAbsorption } from "./air-absorption.js";
import { Bed } from "./bed.js";
import { Hit, SingleHit } from "./hit.js";
import { Mark } from "./mark.js";
import { Curve, Drift, ModSource, type ModSources, ModulatedValue } from "./modulation.js";
import type { BusContext } from "./part.js";
import { Shower } from "./shower.js";
import { Whistle } from "./whistle.js";

const MAX_GESTURE_SECONDS: number = 600;

export class Layer {
  /** Set before `begin`. */
  readonly velocity: ModSource = new ModSource(1);
  readonly duration: ModSource = new ModSource(1);
  /** It runs from 0 to 1, at which the layer has ended. */
  readonly progress: ModSource = new ModSource(1);

  /** Null for a layer that has no end. */
  private readonly seconds: ModulatedValue | null;
  private readonly air: AirAbsorption | null;
  private readonly marks: Mark[];
  private readonly drifts: Drift[] = [];
  private readonly curves: Curve[] = [];
  private readonly beds: Bed[];
  private readonly whistles: Whistle[];
  private readonly showers: Shower[];
  private readonly opening: Hit[];
  private readonly once: SingleHit = new SingleHit();
  private readonly updateSeconds: number;

  constructor(
    private readonly bus: BusContext,
    signals: ModSources,
    recipe: Partial<GestureRecipe>,
  ) {
    const { seconds, drifts = {}, curves = {}, marks = [] } = recipe;
    const { beds = [], whistles = [], showers = [], opening = [] } = recipe;
    const { velocity, duration } = this;
    const fixed = new ModSource();
    fixed.value = 1;
    const sources: Record<string, ModSource> = { fixed, ...signals, velocity, duration };
    this.updateSeconds = bus.updateSamples / bus.sampleRate;
    for (const name in curves) this.curves.push((sources[name] = new Curve(curves[name], this.progress)));
    for (const name in drifts)
      this.drifts.push((sources[name] = new Drift(sources, drifts[name], bus.random, this.updateSeconds)));
    this.seconds = seconds ? new ModulatedValue(sources, seconds) : null;
    const air = recipe.air ? new AirAbsorption(sources, recipe.air, bus.centresHz, this.updateSeconds) : null;
    this.air = air;
    this.marks = marks.map((mark) => new Mark(bus, sources, mark));
    this.beds = beds.map((bed) => new Bed(bus, sources, bed, air));
    this.whistles = whistles.map((whistle) => new Whistle(bus, sources, whistle, air));
    this.showers = showers.map((shower) => new Shower(bus, sources, shower, air));
    this.opening = opening.map((hit) => new Hit(bus, sources, hit, air));
  }

  /** Whistles and the opening rings sound from the next sample, and the rest from the next update. */
  begin(): void {
    const { drifts, showers, opening, marks } = this;
    this.progress.value = 0;
    for (let i = 0; i < drifts.length; i++) drifts[i].restart();
    for (let i = 0; i < showers.length; i++) showers[i].clock.restart(false);
    this.air?.restart();
    this.updateModulationAndWhistles();
    if (this.bus.events.isWanted) for (let i = 0; i < marks.length; i++) marks[i].begin();
    for (let i = 0; i < opening.length; i++) opening[i].trigger(this.once);
  }

  update(): void {
    const { beds, showers, whistles, marks, progress, seconds } = this;
    this.updateModulationAndWhistles();
    for (let i = 0; i < beds.length; i++) beds[i].update();
    for (let i = 0; i < showers.length; i++) showers[i].update();
    if (this.bus.events.isWanted) for (let i = 0; i < marks.length; i++) marks[i].update();
    if (seconds === null) return;
    seconds.update();
    progress.value += this.updateSeconds / Math.min(MAX_GESTURE_SECONDS, seconds.value);
    if (progress.value >= 1) for (let i = 0; i < whistles.length; i++) whistles[i].release();
  }

  private updateModulationAndWhistles(): void {
    const { drifts, curves, whistles } = this;
    for (let i = 0; i < curves.length; i++) curves[i].advance();
    for (let i = 0; i < drifts.length; i++) drifts[i].advance();
    this.air?.update();
    for (let i = 0; i < whistles.length; i++) whistles[i].update();
  }
}
