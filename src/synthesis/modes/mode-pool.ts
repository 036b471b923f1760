import type { Random } from "../../math/random.js";
import { LN_1000, TWO_PI } from "../../math/scalars.js";
import type { Arena } from "../../wasm/arena.js";
import type { Floats } from "../../wasm/heap.js";
import { POINTS_PER_CYCLE, createBlurNoise } from "./blur-noise.js";
import type { ModeList } from "./mode-list.js";
import { FULL_TURN, type ModeBuffers } from "./modes.kernel.js";
import {
  AMPLITUDE,
  BURST,
  EQ,
  FLAGS,
  FLOOR,
  GROUP_WORDS,
  HZ,
  NOISE_AT,
  NOISE_POINTS,
  NOISE_STEP,
  PHASE,
  RATE,
  RELEASE_RATE,
  RIGHT_OUTPUT,
  SIDE,
  SPARE,
  SPARE_FLAG,
  TUNED,
} from "./modes.layout.js";

/** The same in all groups of one strike, and different in its neighbours. */
const SERIAL: number = SPARE;
/** A held note's id, or 0. */
const ID: number = SPARE + 1;
/** Flag: fading out to make room, and no longer counted. */
const STOLEN: number = SPARE_FLAG;

const FIRST_CAPACITY: number = 128;
/** Modes end 80 dB below the start of the strike's strongest, and the burst's bands, which mask one another, 60 dB. */
const MODE_FLOOR: number = 1e-4;
const BURST_FLOOR: number = 1e-3;
const LOWEST_FLOOR: number = 1e-9;
/** Any quicker, and damping would click. */
const MIN_RELEASE_SECONDS: number = 0.005;
const STEAL_SECONDS: number = 0.03;
/** Bounds the work when strikes come faster than stolen ones can fade. */
const MAX_FADING_STRIKES: number = 128;
/** In turns. It makes strikes differ, and is too little to click. */
const PHASE_SCATTER: number = 0.02;

/** The modes of all ringing strikes, oldest first, laid out for the kernel. A strike is a run of groups. */
export class ModePool implements ModeBuffers {
  /** The number of groups in use. */
  count: number = 0;
  groups: Floats;
  readonly settings: Floats;
  readonly noise: Floats;
  readonly output: Floats;

  private integers: Int32Array = new Int32Array(0);
  private viewed: Float32Array | null = null;
  private serial: number = 0;

  constructor(
    private readonly memory: Arena,
    private readonly sampleRate: number,
    private readonly random: Random,
  ) {
    this.groups = memory.floats(FIRST_CAPACITY * GROUP_WORDS);
    this.settings = memory.floats(8);
    this.noise = memory.shared("blur noise", createBlurNoise);
    this.output = memory.floats(2 * RIGHT_OUTPUT);
  }

  words(): Int32Array {
    const { data } = this.groups;
    if (data !== this.viewed) {
      this.viewed = data;
      this.integers = new Int32Array(data.buffer, data.byteOffset, data.length);
    }
    return this.integers;
  }

  /** Starts a strike, without the modes that lie above the Nyquist frequency at this `pitchRatio`. */
  add(modes: ModeList, burst: ModeList, pitchRatio: number, pan: number, id: number): void {
    this.reserve(this.count + Math.ceil(modes.count / 4) + Math.ceil(burst.count / 4));
    // Equal power, with a gain of 1 in each channel at the centre.
    const angle = (pan * Math.PI) / 4;
    const first = this.count;
    this.append(modes, 0, pitchRatio, Math.cos(angle));
    this.append(burst, BURST, 1, Math.cos(angle));
    this.serial = (this.serial + 1) & 0xfffffff;
    const groups = this.groups.data;
    const words = this.words();
    for (let group = first * GROUP_WORDS; group < this.count * GROUP_WORDS; group += GROUP_WORDS) {
      groups[group + SIDE] = -Math.tan(angle);
      words[group + SERIAL] = this.serial;
      words[group + ID] = id;
    }
  }

  release({ target, seconds }: { target: number | "held" | "all"; seconds: number }): void {
    const words = this.words();
    for (let group = 0; group < this.count * GROUP_WORDS; group += GROUP_WORDS) {
      const id = words[group + ID];
      if (target === "all" || target === id || (target === "held" && id !== 0)) this.damp(group, seconds);
    }
  }

  /** Fades out the quietest strikes until `limit` ring. Returns false if too many are fading already. */
  limitTo(limit: number): boolean {
    const groups = this.groups.data;
    const words = this.words();
    const end = this.count * GROUP_WORDS;
    for (;;) {
      let ringing = 0;
      let fading = 0;
      let quietest = 0;
      let leastPower = Infinity;
      for (let group = 0; group < end;) {
        const first = group;
        let power = 0;
        for (; group < end && words[group + SERIAL] === words[first + SERIAL]; group += GROUP_WORDS) {
          for (let at = group + AMPLITUDE; at < group + AMPLITUDE + 4; at++) power += groups[at] * groups[at];
        }
        if (words[first + FLAGS] & STOLEN) {
          fading++;
          continue;
        }
        ringing++;
        if (power < leastPower) {
          leastPower = power;
          quietest = first;
        }
      }
      if (ringing <= limit) return true;
      if (fading >= MAX_FADING_STRIKES) return false;
      const serial = words[quietest + SERIAL];
      for (let group = quietest; group < end && words[group + SERIAL] === serial; group += GROUP_WORDS) {
        words[group + FLAGS] |= STOLEN;
        this.damp(group, STEAL_SECONDS);
      }
      if (ringing - 1 === limit) return true;
    }
  }

  /** Closes the gaps left by groups whose modes have all ended. */
  sweep(): void {
    const words = this.words();
    const end = this.count * GROUP_WORDS;
    let kept = 0;
    let runStart = 0;
    for (let group = 0; group <= end; group += GROUP_WORDS) {
      const at = group + AMPLITUDE;
      if (group < end && (words[at] | words[at + 1] | words[at + 2] | words[at + 3]) !== 0) continue;
      if (kept < runStart && runStart < group) words.copyWithin(kept, runStart, group);
      kept += group - runStart;
      runStart = group + GROUP_WORDS;
    }
    this.count = (kept / GROUP_WORDS) | 0;
  }

  private damp(group: number, seconds: number): void {
    const groups = this.groups.data;
    const rate = LN_1000 / Math.max(MIN_RELEASE_SECONDS, seconds);
    groups[group + RELEASE_RATE] = Math.max(groups[group + RELEASE_RATE], rate);
    this.words()[group + FLAGS] &= ~TUNED;
  }

  private append(list: ModeList, flags: number, pitchRatio: number, gain: number): void {
    const { random, sampleRate } = this;
    const groups = this.groups.data;
    const words = this.words();
    const noise = this.noise.data;
    const floor = Math.max(LOWEST_FLOOR, (flags & BURST ? BURST_FLOOR : MODE_FLOOR) * gain * list.strongest());
    let lane = 0;
    for (let i = 0; i < list.count; i++) {
      // Drawn for every mode, so that dropping one does not change the rest.
      const scatter = random.uniform();
      const point = Math.floor(random.uniform() * NOISE_POINTS);
      const turnsPerSample = (list.hz[i] * pitchRatio) / sampleRate;
      const amplitude = list.amplitudes[i] * gain;
      if (turnsPerSample >= 0.5 || !(Math.abs(amplitude) > floor)) continue;
      if (lane === 0) {
        words.fill(0, this.count * GROUP_WORDS, (this.count + 1) * GROUP_WORDS);
        groups[this.count * GROUP_WORDS + FLOOR] = floor;
        words[this.count++ * GROUP_WORDS + FLAGS] = flags;
      }
      const mode = (this.count - 1) * GROUP_WORDS + lane;
      groups[mode + HZ] = list.hz[i];
      groups[mode + RATE] = list.rates[i];
      groups[mode + AMPLITUDE] = Math.abs(amplitude);
      groups[mode + EQ] = 1;
      // A burst's band is turned to start on a zero crossing as the modes do, or even a soft strike would tick.
      const turn = flags & BURST ? Math.atan2(noise[2 * point + 1], noise[2 * point]) / TWO_PI : 0;
      // Half a sample in, so that the strike's own sample is the first that sounds.
      words[mode + PHASE] =
        FULL_TURN * ((amplitude < 0 ? 0.5 : 0) - turn + turnsPerSample / 2 + PHASE_SCATTER * scatter);
      words[mode + NOISE_AT] = (FULL_TURN * point) / NOISE_POINTS;
      words[mode + NOISE_STEP] = (FULL_TURN * POINTS_PER_CYCLE * list.widthsHz[i]) / (NOISE_POINTS * sampleRate);
      lane = (lane + 1) % 4;
    }
  }

  /** Memory is taken as it is needed, since room for every voice at its largest would be megabytes for each node. */
  private reserve(count: number): void {
    if (count * GROUP_WORDS <= this.groups.data.length) return;
    const larger = this.memory.floats(2 * count * GROUP_WORDS);
    larger.data.set(this.groups.data);
    this.memory.free(this.groups);
    this.groups = larger;
  }
}
