// Auditory masking among the modes of many strikes. A group whose modes all lie far below others in their third octaves
// fades out, and is not rendered until it can be heard again.
import { POINTS_PER_CYCLE } from "./blur-noise.js";
import { type ModePool, SERIAL, SPOT_SHIFT } from "./mode-pool.js";
import { FULL_TURN } from "./modes.kernel.js";
import * as Layout from "./modes.layout.js";

/** Fewer strikes cost little, and leave the ear free to pick out a faint mode. */
const MIN_STRIKES: number = 6;
/** The frames between two reviews, and between them after a masker may have been cut. */
const REVIEW_FRAMES: number = 24;
const URGENT_FRAMES: number = 4;
/** Against the masker of its band, a masked mode is at most -28 dB, and all the masked modes together are -22 dB. */
const MODE_SHARE: number = 1.6e-3;
const TOTAL_SHARE: number = 6.3e-3;
/** Modes of one pitch may cancel, so a band's masker counts for no more than this many of its strongest mode. */
const MAX_MASKERS: number = 4;
/** The loudest band masks every other as a masker 42 dB weaker would there. */
const REMOTE_SHARE: number = 6.3e-5;

const BANDS: number = 40;
/** The table of bands is indexed by this many times the square root of a frequency, which costs less than a logarithm. */
const STEPS_PER_ROOT: number = 8;
const LAST_STEP: number = 2047;

export class ModeMasking {
  /** Set it when a signal or an equaliser has moved. */
  isUrgent: boolean = false;

  /** The standard third octaves, of which the 17th is centred on 1 kHz. */
  private readonly bandAt: Uint8Array = new Uint8Array(LAST_STEP + 1);
  private readonly maskers: Float64Array = new Float64Array(BANDS);
  private readonly strongest: Float64Array = new Float64Array(BANDS);
  /** The power that has been masked in each band. */
  private readonly masked: Float64Array = new Float64Array(BANDS);
  /** What one group would add to `masked`: a band and a power for each of its modes, or for both edges of a noise. */
  private readonly claimedBands: Uint8Array = new Uint8Array(8);
  private readonly claimedPowers: Float64Array = new Float64Array(8);
  private frames: number = 0;

  constructor(
    private readonly pool: ModePool,
    private readonly frameSamples: number,
  ) {
    for (let band = 1; band < BANDS; band++)
      this.bandAt.fill(band, Math.round(STEPS_PER_ROOT * Math.sqrt(1000 * 2 ** ((band - 17.5) / 3))));
  }

  /** Call at the start of each frame, once the gains are current. */
  advance(): void {
    const { pool } = this;
    if (++this.frames < (this.isUrgent || pool.hasReleased ? URGENT_FRAMES : REVIEW_FRAMES)) return;
    this.frames = 0;
    this.isUrgent = pool.hasReleased = false;
    const isCrowded = this.countStrikes() >= MIN_STRIKES;
    if (isCrowded) this.findMaskers();
    this.mask(isCrowded);
  }

  /** It stops at `MIN_STRIKES`. */
  private countStrikes(): number {
    const words = this.pool.words();
    const end = this.pool.count * Layout.GROUP_WORDS;
    let strikes = 0;
    for (let group = 0; group < end && strikes < MIN_STRIKES; group += Layout.GROUP_WORDS)
      if (group === 0 || words[group + SERIAL] !== words[group - Layout.GROUP_WORDS + SERIAL]) strikes++;
    return strikes;
  }

  /** Only pure tones mask, each with the power that it will have in its weaker channel at the next review. */
  private findMaskers(): void {
    const { pool, maskers, strongest, bandAt } = this;
    const groups = pool.groups.data;
    const words = pool.words();
    const settings = pool.settings.data;
    const pitchRatio = settings[Layout.TURNS_PER_HZ] / settings[Layout.SAMPLE_PERIOD];
    const seconds = REVIEW_FRAMES * this.frameSamples * settings[Layout.SAMPLE_PERIOD];
    const lossPerRate = seconds * settings[Layout.RATE_SCALE];
    for (let band = 0; band < BANDS; band++) maskers[band] = strongest[band] = this.masked[band] = 0;
    for (let group = 0; group < pool.count * Layout.GROUP_WORDS; group += Layout.GROUP_WORDS) {
      const flags = words[group + Layout.FLAGS];
      if (flags >> SPOT_SHIFT || flags & Layout.MASKED || groups[group + Layout.OWN_NOISE_SHARE] > 0) continue;
      const gain =
        settings[Layout.TONE_SHARE] * groups[group + Layout.GROUP_GAIN] * (1 - Math.abs(groups[group + Layout.SIDE]));
      const kept = 1 - seconds * groups[group + Layout.RELEASE_RATE];
      for (let mode = group; mode < group + 4; mode++) {
        const left = kept - lossPerRate * groups[mode + Layout.RATE];
        if (left <= 0) continue;
        const amplitude = gain * left * groups[mode + Layout.AMPLITUDE] * groups[mode + Layout.EQ];
        const power = amplitude * amplitude;
        const band =
          bandAt[Math.min(LAST_STEP, (STEPS_PER_ROOT * Math.sqrt(pitchRatio * groups[mode + Layout.HZ])) | 0)];
        maskers[band] += power;
        if (power > strongest[band]) strongest[band] = power;
      }
    }
    let loudest = 0;
    for (let band = 0; band < BANDS; band++) {
      maskers[band] = Math.min(maskers[band], MAX_MASKERS * strongest[band]);
      loudest = Math.max(loudest, maskers[band]);
    }
    for (let band = 0; band < BANDS; band++) maskers[band] = Math.max(maskers[band], REMOTE_SHARE * loudest);
  }

  /** Marks each group, from the oldest, which are usually the faintest. One that swells or has a spot is never masked. */
  private mask(isCrowded: boolean): void {
    const { pool, maskers, masked, bandAt, claimedBands, claimedPowers } = this;
    const groups = pool.groups.data;
    const words = pool.words();
    const settings = pool.settings.data;
    const pitchRatio = settings[Layout.TURNS_PER_HZ] / settings[Layout.SAMPLE_PERIOD];
    const hzPerStep = Layout.NOISE_POINTS / (2 * POINTS_PER_CYCLE * FULL_TURN * settings[Layout.SAMPLE_PERIOD]);
    const isBlurred = settings[Layout.NOISE_SHARE] > 0;
    review: for (let group = 0; group < pool.count * Layout.GROUP_WORDS; group += Layout.GROUP_WORDS) {
      const flags = (words[group + Layout.FLAGS] &= ~Layout.MASKED);
      if (!isCrowded || flags >> SPOT_SHIFT || flags & Layout.HELD || groups[group + Layout.GROUP_GAIN] !== 1) continue;
      const ratio = flags & Layout.BURST ? 1 : pitchRatio;
      const isNoisy = isBlurred || groups[group + Layout.OWN_NOISE_SHARE] > 0;
      const gain = (isNoisy ? Math.SQRT1_2 : 1) * (1 + Math.abs(groups[group + Layout.SIDE]));
      let claims = 0;
      for (let mode = group; mode < group + 4; mode++) {
        if (words[mode + Layout.AMPLITUDE] === 0) continue;
        // A cut by the equaliser does not count, because it can end sooner than a group can fade in.
        const eq = groups[mode + Layout.EQ];
        const power = (gain * groups[mode + Layout.AMPLITUDE] * (eq > 1 ? eq : 1)) ** 2;
        for (let edge = isNoisy ? -1 : 0; edge <= 1; edge += 2) {
          const hz = Math.abs(ratio * groups[mode + Layout.HZ] + edge * hzPerStep * words[mode + Layout.NOISE_STEP]);
          const band = bandAt[Math.min(LAST_STEP, (STEPS_PER_ROOT * Math.sqrt(hz)) | 0)];
          if (power > MODE_SHARE * maskers[band] || masked[band] + power > TOTAL_SHARE * maskers[band]) continue review;
          claimedBands[claims] = band;
          claimedPowers[claims++] = power;
        }
      }
      for (let i = 0; i < claims; i++) masked[claimedBands[i]] += claimedPowers[i];
      words[group + Layout.FLAGS] = flags | Layout.MASKED;
    }
  }
}
