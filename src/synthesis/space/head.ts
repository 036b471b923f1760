// A parametric head-related transfer function: an interaural level difference at constant power, Woodworth's interaural
// delay with Kuhn's longer one in the bass, and a loss of treble from behind. It also applies air absorption.
import { NEPERS_PER_DB, TWO_PI, clamp, lerp } from "../../math/scalars.js";
import { airNepersPerMetre } from "../air.js";

/**
 * In dB, by octaves from 62.5 Hz. With `x` the sine of the angle to the side, the near ear leads by `x` times the sum of
 * `SHADOW`, `SIDE * x²`, `BRIGHT_SPOT * x¹⁶` and `PINNA * front`. They are fitted to Chromium's HRTF panner.
 */
const SHADOW: readonly number[] = [1.2, 2, 3, 8, 12.5, 9.3, 12.5, 21, 22];
const SIDE: readonly number[] = [0, 0, 0, -2.5, -1.5, 7.5, 6.3, 5, 5];
const BRIGHT_SPOT: readonly number[] = [0, 0, 0, 0, -4.5, -8.7, 0, 0, 0];
const PINNA: readonly number[] = [0, 0, 0, -1, -2.5, 1.2, 6.5, 2, 0];
/** The loss in both ears from straight behind. */
const REAR: readonly number[] = [0, 0, 0, 0, 0, 2.5, 5, 5, 7];
const LOWEST_OCTAVE_HZ: number = 62.5;

/** The delays between the ears from the side, below and above a crossover. */
const BASS_DELAY_SECONDS: number = 0.00091;
const TREBLE_DELAY_SECONDS: number = 0.00068;
const CROSSOVER_HZ: number = 740;
/** The weight of the way round the head, beside the straight way to it. For a sphere it is 1. */
const ARC_SHARE: number = 0.4;
/** The ears lie behind the middle of the head, which lengthens the treble's delay from just behind the side. */
const REAR_DELAY_SECONDS: number = 0.00035;
const REAR_CROSSOVER_HZ: number = 1900;

/** Gains are computed at knots that are at most this far apart, and interpolated between them. */
const KNOT_RATIO: number = 1.12;
/** A greater loss counts as this, which keeps denormal numbers out. */
const MAX_AIR_NEPERS: number = 20;

/** The response of both ears to one direction, for each bin of a transform. */
export class Head {
  /** Set before `respond`: the direction's parts to the right and ahead, from -1 to 1, and the metres of air. */
  lateral: number = NaN;
  front: number = NaN;
  metres: number = NaN;
  /** 1 for a head, and 0 for equal-power panning. */
  binaural: number = NaN;

  /** Amplitude gains. */
  readonly left: Float64Array;
  readonly right: Float64Array;
  /** The phasor of the left ear. That of the right is its conjugate. */
  readonly cosines: Float64Array;
  readonly sines: Float64Array;

  private readonly knots: number[] = [];
  /** The five tables and the air's loss, in nepers at each knot. */
  private readonly curves: Float64Array[];
  /** Each bin's angular frequency, times its share below each crossover. */
  private readonly bassRadians: Float64Array;
  private readonly middleRadians: Float64Array;
  private readonly radiansPerBin: number;

  constructor(
    readonly bins: number,
    binHz: number,
  ) {
    const { knots } = this;
    for (let bin = 0; bin < bins - 1; bin = Math.max(bin + 1, Math.floor(bin * KNOT_RATIO))) knots.push(bin);
    knots.push(bins - 1);
    this.curves = [SHADOW, SIDE, BRIGHT_SPOT, PINNA, REAR].map((table) =>
      Float64Array.from(knots, (bin) => {
        const octave = clamp(Math.log2((bin * binHz) / LOWEST_OCTAVE_HZ), 0, table.length - 1);
        return NEPERS_PER_DB * lerp(table[Math.floor(octave)], table[Math.ceil(octave)], octave % 1);
      }),
    );
    this.curves.push(Float64Array.from(knots, (bin) => airNepersPerMetre(bin * binHz)));
    this.radiansPerBin = TWO_PI * binHz;
    this.left = new Float64Array(bins);
    this.right = new Float64Array(bins);
    this.cosines = new Float64Array(bins);
    this.sines = new Float64Array(bins);
    [this.bassRadians, this.middleRadians] = [CROSSOVER_HZ, REAR_CROSSOVER_HZ].map((hz) =>
      this.left.map((_, bin) => (TWO_PI * bin * binHz) / (1 + ((bin * binHz) / hz) ** 4)),
    );
  }

  respond(): void {
    this.lateral = Math.max(-1, Math.min(1, this.lateral));
    this.findGains();
    this.findPhasors();
  }

  private findGains(): void {
    const { knots, curves, left, right, lateral, front, metres, binaural } = this;
    const square = lateral * lateral;
    const eighth = square * square * square * square;
    const behind = binaural * Math.max(0, -front);
    const pannedLeft = (1 - binaural) * Math.sqrt(1 - lateral);
    const pannedRight = (1 - binaural) * Math.sqrt(1 + lateral);
    for (let knot = 0, last = 0; knot < knots.length; knot++) {
      const bin = knots[knot];
      const lead =
        curves[0][knot] + curves[1][knot] * square + curves[2][knot] * eighth * eighth + curves[3][knot] * front;
      const ratio = Math.exp(lateral * lead);
      const shaded = binaural * Math.sqrt(2 / (1 + ratio * ratio));
      const passed = Math.exp(-Math.min(MAX_AIR_NEPERS, curves[4][knot] * behind + curves[5][knot] * metres));
      left[bin] = passed * (pannedLeft + shaded);
      right[bin] = passed * (pannedRight + shaded * ratio);
      const leftStep = (left[bin] - left[last]) / (bin - last);
      const rightStep = (right[bin] - right[last]) / (bin - last);
      for (let between = last + 1; between < bin; between++) {
        left[between] = left[between - 1] + leftStep;
        right[between] = right[between - 1] + rightStep;
      }
      last = bin;
    }
  }

  /** Each ear takes half of the delay. The crossovers add so small an angle that two terms of its series are enough. */
  private findPhasors(): void {
    const { cosines, sines, bassRadians, middleRadians, lateral, binaural } = this;
    const delay =
      (binaural * TREBLE_DELAY_SECONDS * (ARC_SHARE * Math.asin(lateral) + lateral)) / (ARC_SHARE * Math.PI + 2);
    const bassDelay = (binaural * BASS_DELAY_SECONDS * lateral) / 2 - delay;
    const cube = lateral * lateral * lateral;
    const rearDelay = (binaural * REAR_DELAY_SECONDS * cube * cube * cube * Math.max(0, -this.front)) / 2;
    const stepRe = Math.cos(this.radiansPerBin * (delay + rearDelay));
    const stepIm = -Math.sin(this.radiansPerBin * (delay + rearDelay));
    for (let bin = 0, re = 1, im = 0; bin < cosines.length; bin++) {
      const angle = middleRadians[bin] * rearDelay - bassRadians[bin] * bassDelay;
      const cosine = 1 - (angle * angle) / 2;
      const sine = angle * (1 - (angle * angle) / 6);
      cosines[bin] = re * cosine - im * sine;
      sines[bin] = re * sine + im * cosine;
      const nextRe = re * stepRe - im * stepIm;
      im = re * stepIm + im * stepRe;
      re = nextRe;
    }
  }
}
