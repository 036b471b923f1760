// The RMS level of a contact, as a power law of its speed and force. It is the same for every action and object.

/** The RMS level of a contact at 1 m/s, and the default force and roughness. */
const LEVEL: number = 0.03;
/** Measured on sliding surfaces: 4.5 dB for each doubling of the speed. */
const SPEED_EXPONENT: number = 0.75;
/** In m/s. Higher speeds are clamped to this. */
export const MAX_SPEED: number = 16;

/** The inputs and the result are fields, so that V8 boxes no number. */
export class ContactLevel {
  /** Set before `update`. */
  speed: number = NaN;
  force: number = NaN;
  roughness: number = NaN;
  value: number = NaN;

  update(): void {
    const bySpeed = Math.exp(SPEED_EXPONENT * Math.log(Math.min(MAX_SPEED, this.speed)));
    this.value = LEVEL * bySpeed * Math.sqrt(2 * this.force) * (0.4 + 1.2 * this.roughness);
  }
}
