// One placed node's part in its mix. It reports what it plays, and while it is masked it is a virtual voice: its engine
// sleeps, and only its commands, signals and place go on.
import { Automation, type AutomationCall } from "../../../engine/automation.js";
import { CONTROL_BLOCK_SAMPLES } from "../../../engine/control-block.js";
import type { EngineSetup } from "../../../engine/engine.js";
import type { PlaceChange } from "../../../engine/places/placement.js";
import { deriveSeed } from "../../../math/random.js";
import { BandMeter } from "./band-meter.js";
import { type Mix, type Mixes, PROBE_REVIEWS, Report } from "./mix.js";
import { SourceProfile } from "./source-profile.js";

const FADE_SECONDS: number = 0.02;
/** A source sleeps once it has been masked in this many reviews in a row. */
const SETTLING_REVIEWS: number = PROBE_REVIEWS;
/** The volume is also read this many cycles ahead, so that a source is awake by the time that it is turned up. */
const CYCLES_AHEAD: number = 3;
/** Between reviews, a source wakes if its distance, wall or volume has raised its amplitude by this factor. */
const SUDDEN_RISE: number = 1.5;
const CHECKS_PER_CYCLE: number = 4;

/** What a member needs of its space. */
export interface Surveyed {
  readonly shape: { readonly refDistance: number };
  /** Before this many samples have passed, nothing that the engine plays reaches the output. */
  readonly leadSamples: number;
  /** Brings `placement.gain` up to date. */
  survey(): void;
}

export class MixMember {
  private mix: Mix | null = null;
  /** The automation of the volume's gain, to be read now and ahead. */
  private readonly volumes: Automation[] = [];
  private readonly profile: SourceProfile;
  private report: Report;
  private meter: BandMeter | null = null;
  /** A cycle is as long as the meter's window. Members report at different points in it, which spreads out the work. */
  private readonly cycleBlocks: number;
  private readonly reportBlock: number;
  private cycle: number = -1;
  private intoCycle: number = 0;
  private hasReported: boolean = false;
  private isMeasuring: boolean = false;
  /** How many control blocks of the window have been measured at full level. */
  private wholeBlocks: number = 0;
  private maskedReviews: number = 0;
  /** The fade, and its change in each sample. */
  private level: number = NaN;
  private step: number = NaN;
  /** The amplitude that distance, wall and volume leave, now and as it was reported. */
  private reach: number = NaN;
  private reportedReach: number = NaN;

  constructor(
    private readonly setup: EngineSetup,
    private readonly space: Surveyed,
    private readonly mixes: Mixes,
  ) {
    const { bands } = mixes;
    this.profile = new SourceProfile(bands);
    this.report = new Report(bands.count);
    const blocks = (this.cycleBlocks = (bands.size / CONTROL_BLOCK_SAMPLES) | 0);
    this.reportBlock = (blocks / 2 + ((deriveSeed(setup.seed, 0) >>> 2) % ((3 * blocks) / 8))) | 0;
    this.level = this.step = 1;
  }

  change({ mix, volume }: PlaceChange): void {
    if (volume !== undefined) this.automate(volume);
    if (mix === undefined) return;
    this.readClock();
    this.mix = mix === null ? null : this.mixes.open(mix, this.cycle);
    // The mix that it leaves may still hold its report.
    if (this.hasReported) this.report = new Report(this.mixes.bands.count);
    this.hasReported = this.isMeasuring = false;
    this.wake(false);
  }

  /** For an event, the fade is over before its sound can arrive. */
  wake(isForEvent: boolean): void {
    const { placement, sampleRate } = this.setup;
    placement.isAsleep = false;
    this.maskedReviews = 0;
    if (isForEvent) this.step = 1 / this.space.leadSamples;
    else if (this.step < 0) this.step = 1 / (FADE_SECONDS * sampleRate);
  }

  /** Fades and measures the node's output in `[start, end)`, which begins `first` samples into the control block. */
  render(left: Float32Array, right: Float32Array, start: number, end: number, first: number): void {
    const { placement } = this.setup;
    if (first === 0) this.readClock();
    if (!placement.isAsleep) {
      if (this.level < 1 || this.step < 0) this.fade(left, right, start, end);
      const block = (this.intoCycle + this.cycleBlocks - this.reportBlock - 1) % this.cycleBlocks;
      if (this.isMeasuring) this.meter?.write(left, right, start, end, CONTROL_BLOCK_SAMPLES * block + first);
    }
    if (first + end - start === CONTROL_BLOCK_SAMPLES && this.mix !== null) this.finishBlock(this.mix);
  }

  private automate(call: AutomationCall): void {
    const { volumes } = this;
    if (volumes.length === 0) volumes.push(new Automation(call), new Automation(call));
    else for (const volume of volumes) volume.add(call);
    // Reading lets go of past calls, even while there is no mix.
    this.readVolumes();
  }

  private readVolumes(): void {
    const { volumes } = this;
    for (let i = 0; i < volumes.length; i++) {
      volumes[i].at = this.setup.events.clock.frame + i * CYCLES_AHEAD * this.mixes.bands.size;
      volumes[i].seek();
      volumes[i].read();
    }
  }

  private readClock(): void {
    const blocks = Math.floor(this.setup.events.clock.frame / CONTROL_BLOCK_SAMPLES);
    this.cycle = (blocks / this.cycleBlocks) | 0;
    this.intoCycle = (blocks % this.cycleBlocks) | 0;
  }

  private fade(left: Float32Array, right: Float32Array, start: number, end: number): void {
    const { step } = this;
    let { level } = this;
    for (let at = start; at < end; at++) {
      level = Math.max(0, Math.min(1, level + step));
      const gain = level * level * (3 - 2 * level);
      left[at] *= gain;
      right[at] *= gain;
    }
    this.level = level;
  }

  private finishBlock(mix: Mix): void {
    const { placement } = this.setup;
    const { intoCycle } = this;
    this.wholeBlocks = this.isMeasuring && this.level === 1 ? Math.min(this.cycleBlocks, this.wholeBlocks + 1) : 0;
    if (this.hasReported && intoCycle < this.cycleBlocks >> 1) this.takeAnswer(mix);
    if (intoCycle === this.reportBlock && !this.hasReported) this.submit(mix);
    else if (this.step < 0 && intoCycle % (this.cycleBlocks / CHECKS_PER_CYCLE) === 0) {
      this.survey();
      if (this.reach > SUDDEN_RISE * this.reportedReach) this.wake(false);
    }
    if (this.step < 0 && this.level === 0) placement.isAsleep = true;
  }

  private takeAnswer(mix: Mix): void {
    const { report } = this;
    mix.review(this.cycle);
    this.hasReported = false;
    this.isMeasuring = mix.isInUse;
    if (this.isMeasuring) this.meter ??= new BandMeter(this.setup.memory, this.mixes.bands);
    if (!report.isMasked || report.isProbed) return this.wake(false);
    if (this.maskedReviews < SETTLING_REVIEWS) this.maskedReviews++;
    else this.step = -1 / (FADE_SECONDS * this.setup.sampleRate);
  }

  private survey(): void {
    const { profile, volumes } = this;
    const { placement } = this.setup;
    this.space.survey();
    this.readVolumes();
    const now = volumes.length > 0 ? Math.abs(volumes[0].value) : 1;
    const ahead = volumes.length > 0 ? Math.abs(volumes[1].value) : 1;
    profile.leastVolume = Math.min(now, ahead);
    profile.mostVolume = Math.max(now, ahead);
    profile.occlusion = placement.occlusion.value;
    this.reach = placement.gain * profile.mostVolume * Math.sqrt(1.01 - profile.occlusion);
  }

  private submit(mix: Mix): void {
    const { profile, report, meter } = this;
    const { placement, events } = this.setup;
    this.survey();
    this.reportedReach = this.reach;
    placement.pausable?.findCeiling();
    // Reports of events must go on, even from a source that cannot be heard.
    report.maySleep = placement.ceiling > 0 && placement.share === 1 && !events.isWanted;
    report.reviewsAsleep = this.step < 0 ? Math.min(1 << 28, report.reviewsAsleep + 1) : 0;
    if (report.maySleep) {
      profile.amplitude = placement.ceiling * placement.gain;
      // No shape has less air before it than a point of the same gain.
      profile.metres = this.space.shape.refDistance * (1 / (placement.gain + 1e-12) - 1);
      profile.follow();
    }
    if (meter !== null && this.wholeBlocks === this.cycleBlocks) {
      meter.measure();
      profile.hear(meter.powers);
      if (report.maySleep) profile.learn(meter.powers);
    } else profile.hearNothing();
    profile.fill(report);
    // A member that has only just joined may be the first to call in this cycle.
    mix.review(this.cycle);
    mix.submit(report);
    this.hasReported = true;
  }
}
