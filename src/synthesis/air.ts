// Atmospheric absorption by ISO 9613-1, at 20 °C and 70% humidity.

/** The relaxation frequencies of oxygen and nitrogen. */
const OXYGEN_HZ: number = 53200;
const NITROGEN_HZ: number = 461;

/** The loss of amplitude. */
export function airNepersPerMetre(hz: number): number {
  const squared = hz * hz;
  const oxygen = 6.14e-6 / (OXYGEN_HZ + squared / OXYGEN_HZ);
  const nitrogen = 1.155e-6 / (NITROGEN_HZ + squared / NITROGEN_HZ);
  return squared * (1.84e-11 + oxygen + nitrogen);
}
