// A mark is a silent event marker. It reports the start of a layer, or each peak of a modulation source, to `onevent`.
import type { MarkRecipe } from "../format/recipe.js";
import { type ModSource, type ModSources, findSource } from "./modulation.js";
import { type BusContext, Part } from "./part.js";

export class Mark extends Part {
  private readonly type: string;
  private readonly control: ModSource | null;
  private last: number = NaN;
  private isRising: boolean = false;

  constructor(bus: BusContext, sources: ModSources, recipe: MarkRecipe) {
    super(bus, sources, recipe);
    this.type = recipe.type;
    this.control = recipe.peakOf === undefined ? null : findSource(sources, recipe.peakOf);
  }

  begin(delaySamples: number): void {
    this.last = NaN;
    this.isRising = false;
    if (this.control === null) this.log(delaySamples);
  }

  update(): void {
    if (this.control === null) return;
    const { value } = this.control;
    if (this.isRising && value < this.last && this.last > 0) this.log(0);
    if (value !== this.last) this.isRising = value > this.last;
    this.last = value;
  }

  private log(delaySamples: number): void {
    if (!this.updateLevelAndPan()) return;
    const { events, width } = this.bus;
    events.next.type = this.type;
    events.next.frame = events.clock.frame + delaySamples;
    events.next.level = this.level.value;
    events.next.pan = this.pan.value * width.value;
    events.add();
  }
}
