/** The RMS level of a contact at 1 m/s, and the default force and roughness. */
const LEVEL: number = 0.03;
/** Measured on sliding surfaces: 4.5 dB for each doubling of the speed. */
const LEVEL_POWER: number = 0.75;
/** In m/s. Any faster sounds the same. */
export const FASTEST: number = 16;

/** How loud a motion is, whatever the action and the object. In fields, so that no number is boxed on its way. */
export class ContactLevel {
  /** Set before `update`. */
  speed: number = NaN;
  force: number = NaN;
  roughness: number = NaN;
  /** RMS. */
  value: number = NaN;

  update(): void {
    const bySpeed = Math.exp(LEVEL_POWER * Math.log(Math.min(FASTEST, this.speed)));
    this.value = LEVEL * bySpeed * Math.sqrt(2 * this.force) * (0.4 + 1.2 * this.roughness);
  }
}
