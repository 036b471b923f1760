import { Bed } from "./parts/bed.js";
import { Curve, Drift, Quantity, Source, type Sources } from "./parts/controls.js";
import { Hit } from "./parts/hit.js";
import type { Surroundings } from "./parts/part.js";
import { Shower } from "./parts/shower.js";
import { Whistle } from "./parts/whistle.js";
import type { GestureRecipe } from "./recipe.js";

/** Parts under shared controls: the steady sound, or one playing of a gesture. */
export class Layer {
  /** Set before `begin`. */
  readonly velocity: Source = new Source(1);
  readonly duration: Source = new Source(1);
  /** From 0 to 1, where it has ended. */
  readonly progress: Source = new Source(1);

  private readonly seconds: Quantity;
  private readonly drifts: Drift[] = [];
  private readonly curves: Curve[] = [];
  private readonly beds: Bed[];
  private readonly whistles: Whistle[];
  private readonly showers: Shower[];
  private readonly opening: Hit[];
  private readonly updateSeconds: number;

  constructor(around: Surroundings, signals: Sources, recipe: Partial<GestureRecipe>) {
    const { seconds = { value: Infinity }, drifts = {}, curves = {} } = recipe;
    const { beds = [], whistles = [], showers = [], opening = [] } = recipe;
    const sources: Record<string, Source> = { ...signals, velocity: this.velocity, duration: this.duration };
    this.updateSeconds = around.updateSamples / around.sampleRate;
    for (const name in curves) this.curves.push((sources[name] = new Curve(curves[name], this.progress)));
    for (const name in drifts)
      this.drifts.push((sources[name] = new Drift(sources, drifts[name], around.dice, this.updateSeconds)));
    this.seconds = new Quantity(sources, seconds);
    this.beds = beds.map((bed) => new Bed(around, sources, bed));
    this.whistles = whistles.map((whistle) => new Whistle(around, sources, whistle));
    this.showers = showers.map((shower) => new Shower(around, sources, shower));
    this.opening = opening.map((hit) => new Hit(around, sources, hit));
  }

  /** Whistles and the opening rings sound from the next sample, and the rest from the next update. */
  begin(): void {
    const { drifts, showers, opening } = this;
    this.progress.value = 0;
    for (let i = 0; i < drifts.length; i++) drifts[i].restart();
    for (let i = 0; i < showers.length; i++) showers[i].clock.restart(false);
    this.moveControlsAndWhistles();
    for (let i = 0; i < opening.length; i++) opening[i].sound(0, false);
  }

  update(): void {
    const { beds, showers, whistles, progress } = this;
    this.moveControlsAndWhistles();
    for (let i = 0; i < beds.length; i++) beds[i].update();
    for (let i = 0; i < showers.length; i++) showers[i].update();
    this.seconds.update();
    progress.value += this.updateSeconds / this.seconds.value;
    if (progress.value >= 1) for (let i = 0; i < whistles.length; i++) whistles[i].release();
  }

  private moveControlsAndWhistles(): void {
    const { drifts, curves, whistles } = this;
    for (let i = 0; i < curves.length; i++) curves[i].advance();
    for (let i = 0; i < drifts.length; i++) drifts[i].advance();
    for (let i = 0; i < whistles.length; i++) whistles[i].update();
  }
}
