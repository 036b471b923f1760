import { Air } from "./air-absorption.js";
import { Bed } from "./bed.js";
import { Curve, Drift, Quantity, Source, type Sources } from "./modulation.js";
import { Hit, SingleHit } from "./hit.js";
import { Mark } from "./mark.js";
import type { Surroundings } from "./part.js";
import { Shower } from "./shower.js";
import { Whistle } from "./whistle.js";
import type { GestureRecipe } from "../format/recipe.js";

const MAX_GESTURE_SECONDS: number = 600;

/** Parts under shared controls: the steady sound, or one playing of a gesture. */
export class Layer {
  /** Set before `begin`. */
  readonly velocity: Source = new Source(1);
  readonly duration: Source = new Source(1);
  /** From 0 to 1, where it has ended. */
  readonly progress: Source = new Source(1);

  /** Null for a layer that has no end. */
  private readonly seconds: Quantity | null;
  private readonly air: Air | null;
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
    private readonly around: Surroundings,
    signals: Sources,
    recipe: Partial<GestureRecipe>,
  ) {
    const { seconds, drifts = {}, curves = {}, marks = [] } = recipe;
    const { beds = [], whistles = [], showers = [], opening = [] } = recipe;
    const sources: Record<string, Source> = { ...signals, velocity: this.velocity, duration: this.duration };
    this.updateSeconds = around.updateSamples / around.sampleRate;
    for (const name in curves) this.curves.push((sources[name] = new Curve(curves[name], this.progress)));
    for (const name in drifts)
      this.drifts.push((sources[name] = new Drift(sources, drifts[name], around.dice, this.updateSeconds)));
    this.seconds = seconds ? new Quantity(sources, seconds) : null;
    const air = (this.air = recipe.air ? new Air(sources, recipe.air, around.centresHz, this.updateSeconds) : null);
    this.marks = marks.map((mark) => new Mark(around, sources, mark));
    this.beds = beds.map((bed) => new Bed(around, sources, bed, air));
    this.whistles = whistles.map((whistle) => new Whistle(around, sources, whistle, air));
    this.showers = showers.map((shower) => new Shower(around, sources, shower, air));
    this.opening = opening.map((hit) => new Hit(around, sources, hit, air));
  }

  /** Whistles and the opening rings sound from the next sample, and the rest from the next update. */
  begin(): void {
    const { drifts, showers, opening, marks } = this;
    this.progress.value = 0;
    for (let i = 0; i < drifts.length; i++) drifts[i].restart();
    for (let i = 0; i < showers.length; i++) showers[i].clock.restart(false);
    this.air?.restart();
    this.moveControlsAndWhistles();
    if (this.around.events.isWanted) for (let i = 0; i < marks.length; i++) marks[i].begin();
    for (let i = 0; i < opening.length; i++) opening[i].sound(this.once);
  }

  update(): void {
    const { beds, showers, whistles, marks, progress, seconds } = this;
    this.moveControlsAndWhistles();
    for (let i = 0; i < beds.length; i++) beds[i].update();
    for (let i = 0; i < showers.length; i++) showers[i].update();
    if (this.around.events.isWanted) for (let i = 0; i < marks.length; i++) marks[i].update();
    if (seconds === null) return;
    seconds.update();
    progress.value += this.updateSeconds / Math.min(MAX_GESTURE_SECONDS, seconds.value);
    if (progress.value >= 1) for (let i = 0; i < whistles.length; i++) whistles[i].release();
  }

  private moveControlsAndWhistles(): void {
    const { drifts, curves, whistles } = this;
    for (let i = 0; i < curves.length; i++) curves[i].advance();
    for (let i = 0; i < drifts.length; i++) drifts[i].advance();
    this.air?.update();
    for (let i = 0; i < whistles.length; i++) whistles[i].update();
  }
}
