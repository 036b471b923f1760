// Energetic masking among the placed nodes that feed one input. Whatever follows that input acts on all of them alike, so
// a source that is far below the others in every band there stays so.
import { MeterBands } from "./band-meter.js";

/** A source is masked while its peak is 8 dB below the mix in every band, at the quieter ear. */
const MASKED_RATIO: number = 0.16;
/** One that is awake must be 3 dB lower still. */
const HYSTERESIS: number = 2;
/** Together, the masked sources have at most this share of a band's mean power, which is 0.6 dB. */
const MAX_MISSING_SHARE: number = 0.15;
const MAX_HALVINGS: number = 16;
/** A band of the mix counts as no more than 70 dB below the loudest. */
const FLOOR: number = 1e-7;
/** A source that is only just masked is probed after this many reviews, and one 10 dB lower after ten times as many. */
const PROBE_AFTER_REVIEWS: number = 50;
export const PROBE_REVIEWS: number = 5;
/** A mix that nothing has reported to for this many reviews is forgotten. */
const STALE_REVIEWS: number = 100;

/** What a node tells its mix once in each cycle, and the answer. Powers are by bands, and after the node's volume. */
export class Report {
  /** What it can be relied on to play, at the left ear and then at the right. */
  readonly masking: Float64Array;
  /** What it would play if it were awake, at both ears together. */
  readonly peaks: Float64Array;
  readonly means: Float64Array;
  maySleep: boolean = false;
  /** 0 while it is awake. */
  reviewsAsleep: number = 0;

  /** Its peak against the mix, in the band where that is highest. It is 1 or more if it cannot sleep. */
  ratio: number = NaN;
  isMasked: boolean = false;
  /** Whether it should play for `PROBE_REVIEWS` though it is masked, so that its spectrum stays known. */
  isProbed: boolean = false;

  constructor(bands: number) {
    this.masking = new Float64Array(2 * bands);
    this.peaks = new Float64Array(bands);
    this.means = new Float64Array(bands);
  }
}

/**
 * Browsers run processors in no fixed order. So reports come late in one cycle and are reviewed at the start of the next,
 * by rules that do not depend on their order.
 */
export class Mix {
  /** Whether it has a source that could sleep, and another. Until then, nothing needs to be measured. */
  isInUse: boolean = false;
  private readonly reports: (Report | null)[] = [];
  private count: number = 0;
  private readonly masker: Float64Array;
  private readonly sums: Float64Array;
  private limit: number = NaN;
  private reviewsUntilProbe: number = 0;

  /** `cycle` is the latest that has been reviewed. */
  constructor(
    private readonly bands: number,
    public cycle: number,
  ) {
    this.masker = new Float64Array(bands);
    this.sums = new Float64Array(2 * bands);
  }

  submit(report: Report): void {
    this.reports[this.count++] = report;
  }

  /** Answers the reports. Only the first call in a cycle does anything. */
  review(cycle: number): void {
    if (cycle <= this.cycle) return;
    // Older reports are from nodes that have gone.
    if (cycle > this.cycle + 1) this.count = 0;
    this.cycle = cycle;
    const reports = this.reports as Report[];
    this.sumMasker();
    this.isInUse = false;
    for (let i = 0; i < this.count; i++) {
      this.compare(reports[i]);
      this.isInUse ||= this.count > 1 && reports[i].maySleep;
    }
    this.limit = MASKED_RATIO;
    for (let halvings = 1; !this.maskWithinLimit(); halvings++) this.limit *= halvings < MAX_HALVINGS ? 0.5 : 0;
    if (this.reviewsUntilProbe > 0) this.reviewsUntilProbe--;
    else this.chooseProbe();
    this.reports.fill(null);
    this.count = 0;
  }

  private sumMasker(): void {
    const { masker, sums, bands } = this;
    sums.fill(0);
    for (let i = 0; i < this.count; i++) {
      const { masking, reviewsAsleep } = this.reports[i] as Report;
      if (reviewsAsleep === 0) for (let at = 0; at < sums.length; at++) sums[at] += masking[at];
    }
    let floor = 1e-30;
    for (let band = 0; band < bands; band++) {
      masker[band] = Math.min(sums[band], sums[bands + band]);
      floor = Math.max(floor, FLOOR * masker[band]);
    }
    for (let band = 0; band < bands; band++) masker[band] = Math.max(floor, masker[band]);
  }

  private compare(report: Report): void {
    const { masker } = this;
    let ratio = report.maySleep && this.count > 1 ? 0 : 1;
    for (let band = 0; band < masker.length; band++) ratio = Math.max(ratio, report.peaks[band] / masker[band]);
    report.ratio = report.reviewsAsleep > 0 ? ratio : HYSTERESIS * ratio;
    report.isProbed = false;
  }

  /** Returns false if those below the limit would be missed together. */
  private maskWithinLimit(): boolean {
    const { masker, sums, bands } = this;
    sums.fill(0);
    for (let i = 0; i < this.count; i++) {
      const report = this.reports[i] as Report;
      report.isMasked = report.ratio < this.limit;
      if (report.isMasked) for (let band = 0; band < bands; band++) sums[band] += report.means[band];
    }
    for (let band = 0; band < bands; band++) if (sums[band] > MAX_MISSING_SHARE * masker[band]) return false;
    return true;
  }

  /** One source is probed at a time, so that probes cost the same in a world of any size. */
  private chooseProbe(): void {
    const reports = this.reports as Report[];
    let highest = PROBE_AFTER_REVIEWS * MASKED_RATIO;
    for (let i = 0; i < this.count; i++)
      if (reports[i].isMasked) highest = Math.max(highest, reports[i].ratio * reports[i].reviewsAsleep);
    for (let i = 0; i < this.count; i++) {
      reports[i].isProbed = reports[i].isMasked && reports[i].ratio * reports[i].reviewsAsleep === highest;
      if (reports[i].isProbed) this.reviewsUntilProbe = 2 * PROBE_REVIEWS;
    }
  }
}

/** The mixes of one context, by the name of the input that each feeds. */
export class Mixes {
  readonly bands: MeterBands;
  private readonly byName: Map<string, Mix> = new Map();

  constructor(sampleRate: number) {
    this.bands = new MeterBands(sampleRate);
  }

  open(name: string, cycle: number): Mix {
    const { byName } = this;
    for (const [key, mix] of byName) if (mix.cycle < cycle - STALE_REVIEWS) byName.delete(key);
    if (!byName.has(name)) byName.set(name, new Mix(this.bands.count, cycle));
    return byName.get(name) as Mix;
  }
}
