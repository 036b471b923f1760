// Atmospheric absorption by ISO 9613-1, at 20 °C and 70% humidity.

/** The relaxation frequencies of oxygen and nitrogen. */
const OXYGEN_HZ: number = 53200;
const NITROGEN_HZ: number = 461;

/** Numbers pass through its fields, so that none is boxed. */
export class Air {
  /** Set it to a frequency in Hz, and `attenuate` replaces that with the amplitude gain over `metres`. */
  probe: number = NaN;
  protected metres: number = NaN;

  constructor() {
    this.metres = 1;
  }

  attenuate(): void {
    const squared = this.probe * this.probe;
    const oxygen = 6.14e-6 / (OXYGEN_HZ + squared / OXYGEN_HZ);
    const nitrogen = 1.155e-6 / (NITROGEN_HZ + squared / NITROGEN_HZ);
    this.probe = Math.exp(-squared * (1.84e-11 + oxygen + nitrogen) * this.metres);
  }
}

/** The loss of amplitude, for building tables. */
export function airNepersPerMetre(hz: number): number {
  const air = new Air();
  air.probe = hz;
  air.attenuate();
  return -Math.log(air.probe);
}
