// Atmospheric absorption of each frequency over a distance.
import { Air, airNepersPerMetre } from "../../synthesis/air.js";
import type { AirRecipe } from "../format/recipe.js";
import { type ModSources, ModulatedValue } from "./modulation.js";

export class AirAbsorption extends Air {
  /** The power gain of each band. */
  readonly powerGains: Float32Array;

  private readonly nepersPerMetre: Float64Array;
  private readonly start: ModulatedValue;
  private readonly metresPerSecond: number;
  private travelled: number = NaN;

  constructor(
    sources: ModSources,
    { metres, metresPerSecond = 0 }: AirRecipe,
    centresHz: Float64Array,
    private readonly updateSeconds: number,
  ) {
    super();
    this.start = new ModulatedValue(sources, metres);
    this.metresPerSecond = metresPerSecond;
    this.nepersPerMetre = centresHz.map(airNepersPerMetre);
    this.powerGains = new Float32Array(centresHz.length);
  }

  restart(): void {
    this.travelled = 0;
    this.metres = Infinity;
  }

  update(): void {
    const { powerGains, nepersPerMetre } = this;
    this.start.update();
    const metres = this.start.value + this.travelled;
    this.travelled += this.metresPerSecond * this.updateSeconds;
    // A change of 1% moves no band that is still heard by more than half a decibel.
    if (Math.abs(metres - this.metres) <= 0.01 * metres) return;
    this.metres = metres;
    for (let band = 0; band < powerGains.length; band++) {
      const nepers = 2 * nepersPerMetre[band] * metres;
      powerGains[band] = nepers < 30 ? Math.exp(-nepers) : 0;
    }
  }
}
