import type { BedRecipe } from "../format/recipe.js";
import type { Air } from "./air-absorption.js";
import type { Colour } from "./colour.js";
import { type Sources, Sum } from "./modulation.js";
import { Part, type Surroundings } from "./part.js";

export class Bed extends Part {
  private readonly colour: Colour;
  private readonly pitch: Sum;

  constructor(
    around: Surroundings,
    sources: Sources,
    recipe: BedRecipe,
    private readonly air: Air | null,
  ) {
    super(around, sources, recipe);
    this.colour = around.colour(recipe.colour);
    this.pitch = new Sum(sources, recipe.pitch);
  }

  update(): void {
    if (!this.follow()) return;
    const { colour, level, pan, pitch } = this;
    pitch.update();
    colour.octaves = pitch.value;
    colour.air = this.air === null ? null : this.air.shares;
    colour.left = level.value * level.value * (1 - pan.value);
    colour.right = level.value * level.value * (1 + pan.value);
    this.around.field.addBed(colour);
  }
}
