import type { MarkRecipe } from "../format/recipe.js";
import { type Source, type Sources, find } from "./modulation.js";
import { Part, type Surroundings } from "./part.js";

/** Logs the beginning of a layer, or the peaks of one of its controls. */
export class Mark extends Part {
  private readonly type: string;
  private readonly control: Source | null;
  private last: number = NaN;
  private isRising: boolean = false;

  constructor(around: Surroundings, sources: Sources, recipe: MarkRecipe) {
    super(around, sources, recipe);
    this.type = recipe.type;
    this.control = recipe.peakOf === undefined ? null : find(sources, recipe.peakOf);
  }

  begin(): void {
    this.last = NaN;
    this.isRising = false;
    if (this.control === null) this.log();
  }

  update(): void {
    if (this.control === null) return;
    const { value } = this.control;
    if (this.isRising && value < this.last && this.last > 0) this.log();
    if (value !== this.last) this.isRising = value > this.last;
    this.last = value;
  }

  private log(): void {
    if (!this.follow()) return;
    const { events, width } = this.around;
    events.next.type = this.type;
    events.next.frame = events.clock.frame;
    events.next.level = this.level.value;
    events.next.pan = this.pan.value * width.value;
    events.add();
  }
}
