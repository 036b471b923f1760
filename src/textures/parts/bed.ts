// A bed is continuous coloured noise, with a modulated level, pan and spectral shift.
import type { BedRecipe } from "../format/recipe.js";
import type { AirAbsorption } from "./air-absorption.js";
import type { Colour } from "./colour.js";
import { type ModSources, ModSum } from "./modulation.js";
import { type BusContext, Part } from "./part.js";

export class Bed extends Part {
  private readonly colour: Colour;
  private readonly pitch: ModSum;

  constructor(bus: BusContext, sources: ModSources, recipe: BedRecipe, air: AirAbsorption | null) {
    super(bus, sources, recipe, air);
    this.colour = bus.colour(recipe.colour);
    this.pitch = new ModSum(sources, recipe.pitch);
  }

  update(): void {
    if (!this.updateLevelAndPan()) return;
    const { colour, level, pan, pitch } = this;
    pitch.update();
    colour.octaves = pitch.value;
    colour.air = this.air === null ? null : this.air.powerGains;
    colour.left = level.value * level.value * (1 - pan.value);
    colour.right = level.value * level.value * (1 + pan.value);
    this.bus.noiseMixer.addBed(colour);
  }
}
