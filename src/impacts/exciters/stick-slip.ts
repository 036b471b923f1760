// A scraper catches on the surface and slips free. The energy that it does not radiate while it is caught is released as
// it slips, so the mean power stays at 1.
import type { Random } from "../../math/random.js";

// These times hold at 1 m/s.
const MEAN_SLIDE_SECONDS: number = 0.035;
const MIN_CATCH_SECONDS: number = 0.004;
const MAX_CATCH_SECONDS: number = 0.022;
/** The time constant of the release. */
const SLIP_SECONDS: number = 0.007;

/** The inputs and the result are fields, so that V8 boxes no number. */
export class StickSlip {
  /** Set before `update`: the time that passes, and the share of the power that a catch holds back. */
  seconds: number = NaN;
  depth: number = NaN;
  gain: number = NaN;

  private caughtSeconds: number = NaN;
  private stored: number = NaN;

  constructor(private readonly random: Random) {
    this.caughtSeconds = this.stored = 0;
  }

  update(): void {
    const { seconds, depth } = this;
    const draws = this.random.uniforms(2);
    if (this.caughtSeconds <= 0 && draws[0] < seconds / MEAN_SLIDE_SECONDS)
      this.caughtSeconds = MIN_CATCH_SECONDS + (MAX_CATCH_SECONDS - MIN_CATCH_SECONDS) * draws[1];
    const release = -Math.expm1(-seconds / SLIP_SECONDS) / (seconds + 1e-12);
    const power = this.caughtSeconds > 0 ? 1 - depth : 1 + this.stored * release;
    this.stored += (1 - power) * seconds;
    if (this.caughtSeconds > 0) this.caughtSeconds -= seconds;
    this.gain = Math.sqrt(power);
  }
}
