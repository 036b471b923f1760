// Sings one caller's phrases, a syllable at a time. A phrase of its stock is not stored: it is a walk through a fixed
// table of random numbers, which gives the same syllables each time. Fresh draws then vary them.
import type { Outlet } from "../../engine/places/outlets.js";
import { NEPERS_PER_DB } from "../../math/scalars.js";
import type { BusContext } from "../parts/part.js";
import type { OscillatorBank } from "./oscillator-bank.js";
import type { Oscillator } from "./oscillator.js";
import type { Species, Syllable } from "./species.js";

/** The table has this many places to start from, and room for one syllable's draws after the last. */
const STARTS: number = 2048;
export const TABLE_LENGTH: number = STARTS + 8;

/** The largest changes, at a `variation` of 1. */
const PHRASE_OCTAVES: number = 0.06;
const SYLLABLE_OCTAVES: number = 0.03;
const SYLLABLE_NEPERS: number = 4 * NEPERS_PER_DB;
const TIMING: number = 0.16;
const REPEATS: number = 0.5;
/** The chance that a section after the first is new, and not from the stock. */
const IMPROVISING: number = 0.5;

/** Whatever the tempo, no syllable is shorter than this, which bounds the work of an update. */
const MIN_SECONDS: number = 0.002;
const MAX_SECONDS: number = 120;
const MAX_AMPLITUDE: number = 4;
const MAX_OCTAVES: number = 12;

export class Song {
  /** The caller keeps these up to date. `speed` scales syllables and gaps, and `pulseSpeed` the rate of pulses. */
  gain: number = NaN;
  sendGain: number = NaN;
  pan: number = NaN;
  octaves: number = NaN;
  speed: number = NaN;
  pulseSpeed: number = NaN;
  /** Set before `begin`. After it, the frame on which the next syllable starts. */
  nextFrame: number = NaN;
  outlet: Outlet | null = null;
  isSinging: boolean = false;

  private phrase: number = 0;
  private section: number = 0;
  private picksLeft: number = 0;
  private repeatsLeft: number = 0;
  private cursor: number = 0;
  private stride: number = 0;
  private syllable: Syllable | null = null;
  private oscillator: Oscillator | null = null;
  private phraseOctaves: number = NaN;
  /** The next repeat of the present syllable, before its changes. */
  private hz: number = NaN;
  private nepers: number = NaN;
  /** The one that is sounding, with its changes. */
  private sungHz: number = NaN;
  private sungGain: number = NaN;

  /** `identity` is a small integer that decides its stock. */
  constructor(
    private readonly bus: BusContext,
    private readonly bank: OscillatorBank,
    private readonly species: Species,
    private readonly table: Float32Array,
    private readonly identity: number,
  ) {}

  begin(): void {
    this.isSinging = this.species.sections.length > 0;
    this.section = -1;
    this.picksLeft = this.repeatsLeft = 0;
  }

  /** Fades out the syllable that is sounding, and sings no more. */
  end(): void {
    const { oscillator } = this;
    this.isSinging = false;
    if (oscillator === null || oscillator.owner !== this) return;
    oscillator.contour.gain = 0;
    oscillator.contour.isReleased = true;
  }

  /**
   * Starts the syllables that fall within this update. V8 boxes every number in a function until that has run often, so
   * the arithmetic of phrases and sections is here too, and not in methods that would seldom run.
   */
  update(): void {
    const { bus, species, table } = this;
    const { random, sampleRate } = bus;
    const { sections, variation, stock } = species;
    const now = bus.events.clock.frame;
    this.follow();
    while (this.nextFrame < now + bus.updateSamples) {
      const draws = random.uniforms(8);
      if (this.section < 0) {
        // Any phrase but the last one.
        this.phrase = (this.phrase + 1 + ((draws[5] * (stock - 1)) | 0)) % stock;
        this.phraseOctaves = variation * PHRASE_OCTAVES * (draws[6] - draws[7]);
      }
      if (this.repeatsLeft === 0 && this.picksLeft === 0) {
        if (++this.section === sections.length) {
          this.isSinging = false;
          return;
        }
        const isNew = this.section > 0 && draws[5] < variation * IMPROVISING;
        const known = this.identity + 977 * this.phrase + 389 * this.section;
        this.cursor = (isNew ? (draws[6] * STARTS) | 0 : known) % STARTS;
        this.stride = 9 + 2 * ((table[this.cursor] * 1000) | 0);
        const { count } = sections[this.section];
        this.picksLeft = (count.low * Math.exp(count.span * table[this.cursor + 1]) + 0.5) | 0;
      }
      if (this.repeatsLeft === 0) {
        const { syllables } = sections[this.section];
        const at = (this.cursor = (this.cursor + this.stride) % STARTS);
        const { hz, repeats, nepers } = (this.syllable = syllables[(table[at] * syllables.length) | 0]);
        const change = repeats.span > 0 ? 1 + variation * REPEATS * (2 * draws[4] - 1) : 1;
        this.picksLeft--;
        this.repeatsLeft = (change * repeats.low * Math.exp(repeats.span * table[at + 1]) + 0.5) | 0;
        this.hz = hz.low * Math.exp(hz.span * table[at + 2] + Math.LN2 * this.phraseOctaves);
        this.nepers = nepers;
      }
      const { timbre, seconds, gap, glideSpread, stepOctaves, stepNepers } = this.syllable as Syllable;
      const { cursor, speed } = this;
      const lasts = seconds.low * Math.exp(seconds.span * table[cursor + 3] + variation * TIMING * (2 * draws[0] - 1));
      const rests = gap.low * Math.exp(gap.span * table[cursor + 4] + variation * TIMING * (2 * draws[1] - 1));
      const length = Math.max(MIN_SECONDS, Math.min(MAX_SECONDS, lasts / speed)) * sampleRate;
      const start = Math.max(now, this.nextFrame);
      this.sungHz = this.hz * Math.exp(Math.LN2 * variation * SYLLABLE_OCTAVES * (2 * draws[2] - 1));
      this.sungGain = Math.exp(this.nepers + variation * SYLLABLE_NEPERS * (2 * draws[3] - 1));
      this.oscillator = this.bank.add(this, timbre, (start - now + 0.5) | 0);
      if (this.oscillator !== null) {
        this.oscillator.outlet = this.outlet;
        this.oscillator.contour.length = Math.round(length);
        this.oscillator.contour.glideScale = 1 + glideSpread * (2 * table[cursor + 5] - 1);
      }
      this.follow();
      this.nextFrame = start + length + Math.min(MAX_SECONDS, rests / speed) * sampleRate;
      this.repeatsLeft--;
      this.hz = Math.min(sampleRate, this.hz * Math.exp(Math.LN2 * stepOctaves));
      this.nepers = Math.min(Math.log(MAX_AMPLITUDE), this.nepers + stepNepers);
    }
  }

  /** Passes the caller's present values to the syllable that is sounding. */
  private follow(): void {
    const { oscillator } = this;
    if (oscillator === null || oscillator.owner !== this || oscillator.contour.isReleased) return;
    const pulseRate = oscillator.timbre?.pulseRate ?? null;
    oscillator.contour.hz = this.sungHz * Math.exp(Math.LN2 * Math.min(MAX_OCTAVES, this.octaves));
    oscillator.contour.gain = Math.min(MAX_AMPLITUDE, this.sungGain * this.gain);
    oscillator.pan = this.pan;
    oscillator.sendGain = this.sendGain;
    if (pulseRate === null) return;
    pulseRate.update();
    oscillator.pulsesPerSecond = pulseRate.value * this.pulseSpeed;
  }
}
