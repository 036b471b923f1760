// Atmospheric absorption of each frequency over a distance, by ISO 9613-1.
import type { AirRecipe } from "../format/recipe.js";
import { type ModSources, ModulatedValue } from "./modulation.js";

/** The relaxation frequencies of oxygen and nitrogen, at 20 °C and 70% humidity. */
const OXYGEN_HZ: number = 53200;
const NITROGEN_HZ: number = 461;

export class AirAbsorption {
  /** The power gain of each band. */
  readonly powerGains: Float32Array;
  /** Set it to a frequency in Hz, and `attenuate` replaces that with the amplitude gain. This avoids boxing. */
  probe: number = NaN;

  private readonly nepersPerMetre: Float64Array;
  private readonly start: ModulatedValue;
  private readonly metresPerSecond: number;
  private metres: number = NaN;
  private travelled: number = NaN;

  constructor(
    sources: ModSources,
    { metres, metresPerSecond = 0 }: AirRecipe,
    centresHz: Float64Array,
    private readonly updateSeconds: number,
  ) {
    this.start = new ModulatedValue(sources, metres);
    this.metresPerSecond = metresPerSecond;
    this.metres = 1;
    this.nepersPerMetre = centresHz.map((hz) => {
      this.probe = hz;
      this.attenuate();
      return -Math.log(this.probe);
    });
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

  attenuate(): void {
    const squared = this.probe * this.probe;
    const oxygen = 6.14e-6 / (OXYGEN_HZ + squared / OXYGEN_HZ);
    const nitrogen = 1.155e-6 / (NITROGEN_HZ + squared / NITROGEN_HZ);
    this.probe = Math.exp(-squared * (1.84e-11 + oxygen + nitrogen) * this.metres);
  }
}
