import type { AirRecipe } from "../format/recipe.js";
import { Quantity, type Sources } from "./modulation.js";

/** Of oxygen and of nitrogen, at 20 °C and 70% humidity. */
const OXYGEN_HZ: number = 53200;
const NITROGEN_HZ: number = 461;

/** What a stretch of air leaves of each frequency, by ISO 9613-1. */
export class Air {
  /** The share of each band's power that arrives. */
  readonly shares: Float32Array;
  /** Set before `attenuate`, which turns it into the share of the amplitude that arrives. */
  probe: number = NaN;

  private readonly nepersPerMetre: Float64Array;
  private readonly start: Quantity;
  private readonly metresPerSecond: number;
  private metres: number = NaN;
  private travelled: number = NaN;

  constructor(
    sources: Sources,
    { metres, metresPerSecond = 0 }: AirRecipe,
    centresHz: Float64Array,
    private readonly updateSeconds: number,
  ) {
    this.start = new Quantity(sources, metres);
    this.metresPerSecond = metresPerSecond;
    this.metres = 1;
    this.nepersPerMetre = centresHz.map((hz) => {
      this.probe = hz;
      this.attenuate();
      return -Math.log(this.probe);
    });
    this.shares = new Float32Array(centresHz.length);
  }

  restart(): void {
    this.travelled = 0;
    this.metres = Infinity;
  }

  update(): void {
    const { shares, nepersPerMetre } = this;
    this.start.update();
    const metres = this.start.value + this.travelled;
    this.travelled += this.metresPerSecond * this.updateSeconds;
    // A change of 1% moves no band that is still heard by more than half a decibel.
    if (Math.abs(metres - this.metres) <= 0.01 * metres) return;
    this.metres = metres;
    for (let band = 0; band < shares.length; band++) {
      const nepers = 2 * nepersPerMetre[band] * metres;
      shares[band] = nepers < 30 ? Math.exp(-nepers) : 0;
    }
  }

  attenuate(): void {
    const squared = this.probe * this.probe;
    const oxygen = 6.14e-6 / (OXYGEN_HZ + squared / OXYGEN_HZ);
    const nitrogen = 1.155e-6 / (NITROGEN_HZ + squared / NITROGEN_HZ);
    this.probe = Math.exp(-squared * (1.84e-11 + oxygen + nitrogen) * this.metres);
  }
}
