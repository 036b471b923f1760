// Modal synthesis of struck objects: the decaying modes of all sounding strikes, with release and voice stealing.
import type { Random } from "../../math/random.js";
import { LN_1000 } from "../../math/scalars.js";
import type { Arena } from "../../wasm/arena.js";
import type { Floats } from "../../wasm/heap.js";
import { NOISE_TURNS, POINTS_PER_CYCLE, createBlurNoise } from "./blur-noise.js";
import type { ModeList } from "./mode-list.js";
import { FULL_TURN, type ModeBuffers } from "./modes.kernel.js";
import * as Layout from "./modes.layout.js";
import { jumpInNoise } from "./noise-jumps.js";

/** The same in all groups of one strike, and different in its neighbours. */
export const SERIAL: number = Layout.SPARE;
export const SERIAL_MASK: number = 0xfffffff;
/** A held note's id, or 0. */
export const ID: number = Layout.SPARE + 1;
/** The id of a strike whose release waits for the sustain pedal. */
const WAITING: number = -1;
/** The pitch that was struck, in Hz. */
export const PITCH: number = Layout.SPARE + 2;
/** A number that stands for the object that was struck, or 0. The words after it are those of `EvolvingStrikes`. */
export const KIND: number = Layout.SPARE + 3;
/** Flag: the strike was stolen, so it is fading out and no longer counts towards the limit. */
const STOLEN: number = Layout.SPARE_FLAG;
/** Flag: the next strike of its kind and pitch damps it. */
const RESTRIKABLE: number = 2 * Layout.SPARE_FLAG;
/** Flags: a noise that strikes may share, and one that has yet to be given the chance. */
export const SHARED: number = 4 * Layout.SPARE_FLAG;
export const OFFERED: number = 8 * Layout.SPARE_FLAG;
/** The flags from this bit up hold one more than the index of the strike's spot, or 0. */
export const SPOT_SHIFT: number = 12;

const FIRST_CAPACITY: number = 128;
/** Modes end 80 dB below the start of the strike's strongest, and bands of noise, which mask one another, 60 dB. */
const MODE_FLOOR: number = 1e-4;
const NOISE_FLOOR: number = 1e-3;
const LOWEST_FLOOR: number = 1e-9;
/** Any quicker, and damping would click. */
const MIN_RELEASE_SECONDS: number = 0.005;
const STEAL_SECONDS: number = 0.03;
/** A shared noise keeps its strike alive, but has almost no say in which is the quietest. */
const SHARED_WEIGHT: number = 1e-6;
/** Bounds the work when strikes come faster than stolen ones can fade. */
const MAX_FADING_STRIKES: number = 128;
/** In turns. It makes strikes differ, and is too little to click. Given phases may cancel, so they are kept. */
const PHASE_SCATTER: number = 0.02;

/** Pitches within about 10 cents are the same note. */
const SAME_PITCH: number = 0.006;
/** A residual's band jumps in the noise table once in this many sweeps, before even the widest has read the whole loop. */
const SWEEPS_PER_JUMP: number = 16;
const MAX_GAP_SHARE: number = 0.125;

export interface StrikeParts {
  readonly modes: ModeList;
  readonly residual: ModeList;
  readonly burst: ModeList;
  /** The pitch by which a release finds the strike. */
  readonly noteHz: number;
  /** The share of noise in its modes, as an amplitude. At 0 they follow the settings. */
  readonly noiseShare: number;
  /** The number by which `choke` finds the strike, or 0. */
  readonly kind: number;
  /** Above 0, the T60 with which it damps earlier strikes of its kind and pitch, if they had such a time too. */
  readonly restrikeSeconds: number;
}

interface Release {
  target: number | "held" | "all" | "waiting";
  seconds: number;
  hz?: number;
  waits?: boolean;
}

function hasEnded(words: Int32Array, group: number): boolean {
  const at = group + Layout.AMPLITUDE;
  return (words[at] | words[at + 1] | words[at + 2] | words[at + 3]) === 0;
}

/** The modes lie oldest first, in the kernel's layout. A strike is a run of groups. */
export class ModePool implements ModeBuffers {
  /** The number of groups in use. */
  count: number = 0;
  /** The strikes that `limitTo` last left ringing. */
  ringing: number = 0;
  /** Set when a strike is damped, but not when it is stolen. */
  hasReleased: boolean = false;
  groups: Floats;
  readonly settings: Floats;
  readonly noise: Floats;
  readonly output: Floats;

  private integers: Int32Array = new Int32Array(0);
  private viewed: Float32Array | null = null;
  private serial: number = 0;
  private sweeps: number = 0;

  constructor(
    private readonly memory: Arena,
    private readonly sampleRate: number,
    private readonly random: Random,
  ) {
    this.groups = memory.floats(FIRST_CAPACITY * Layout.GROUP_WORDS);
    this.settings = memory.floats(8);
    this.noise = memory.sharedInSteps("blur noise", createBlurNoise);
    this.output = memory.floats(2 * Layout.RIGHT_OUTPUT);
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
  add(strike: StrikeParts, pitchRatio: number, pan: number, id: number): void {
    const { modes, residual, burst } = strike;
    if (strike.restrikeSeconds > 0) this.dampRestruck(strike);
    const most = this.count + ((modes.count + 3) >> 2) + ((residual.count + 3) >> 2) + ((burst.count + 3) >> 2);
    this.reserve(most);
    this.words().fill(0, this.count * Layout.GROUP_WORDS, most * Layout.GROUP_WORDS);
    // Equal power, with a gain of 1 in each channel at the centre.
    const angle = (pan * Math.PI) / 4;
    const first = this.count;
    this.append(modes, 0, pitchRatio, Math.cos(angle));
    this.append(residual, Layout.RESIDUAL, pitchRatio, Math.cos(angle));
    this.append(burst, Layout.BURST, 1, Math.cos(angle));
    this.serial = (this.serial + 1) & SERIAL_MASK;
    const groups = this.groups.data;
    const words = this.words();
    for (let group = first * Layout.GROUP_WORDS; group < this.count * Layout.GROUP_WORDS; group += Layout.GROUP_WORDS) {
      groups[group + Layout.SIDE] = -Math.tan(angle);
      groups[group + Layout.GROUP_GAIN] = 1;
      words[group + SERIAL] = this.serial;
      words[group + ID] = id;
      words[group + KIND] = strike.kind;
      if (strike.restrikeSeconds > 0) words[group + Layout.FLAGS] |= RESTRIKABLE;
      groups[group + PITCH] = strike.noteHz;
      groups[group + Layout.OWN_NOISE_SHARE] =
        words[group + Layout.FLAGS] & (Layout.BURST | Layout.RESIDUAL) ? 1 : strike.noiseShare;
    }
  }

  /** Gives the groups from `first` on to a spot. */
  placeAt(first: number, spot: number): void {
    const words = this.words();
    for (let group = first; group < this.count; group++)
      words[group * Layout.GROUP_WORDS + Layout.FLAGS] |= (spot + 1) << SPOT_SHIFT;
  }

  /** The index of a group's spot, or -1. */
  spotOf(group: number): number {
    return (this.words()[group * Layout.GROUP_WORDS + Layout.FLAGS] >> SPOT_SHIFT) - 1;
  }

  release({ target, seconds, hz, waits }: Release): void {
    const groups = this.groups.data;
    const words = this.words();
    for (let group = 0; group < this.count * Layout.GROUP_WORDS; group += Layout.GROUP_WORDS) {
      if (hz !== undefined && Math.abs(groups[group + PITCH] / hz - 1) > SAME_PITCH) continue;
      const id = words[group + ID];
      const isTarget = target === "held" ? id !== 0 : target === "waiting" ? id === WAITING : target === id;
      if (!isTarget && target !== "all") continue;
      if (waits) words[group + ID] = WAITING;
      else this.damp(group, seconds);
    }
  }

  /** Damps all strikes of one kind. */
  choke(kind: number, seconds: number): void {
    const words = this.words();
    for (let group = 0; group < this.count * Layout.GROUP_WORDS; group += Layout.GROUP_WORDS)
      if (words[group + KIND] === kind) this.damp(group, seconds);
  }

  /** Voice stealing: fades out the quietest strikes until `limit` remain. Returns false if too many are fading already. */
  limitTo(limit: number): boolean {
    const groups = this.groups.data;
    const words = this.words();
    const end = this.count * Layout.GROUP_WORDS;
    for (;;) {
      let ringing = 0;
      let fading = 0;
      let quietest = 0;
      let leastPower = Infinity;
      for (let group = 0; group < end;) {
        const first = group;
        const serial = words[first + SERIAL];
        const isStolen = (words[first + Layout.FLAGS] & STOLEN) !== 0;
        // The sum stops once it shows that the strike is still sounding, and is not the quietest.
        const enough = isStolen ? 0 : leastPower;
        let power = 0;
        for (; power <= enough && group < end && words[group + SERIAL] === serial; group += Layout.GROUP_WORDS) {
          const at = group + Layout.AMPLITUDE;
          const weight = words[group + Layout.FLAGS] & SHARED ? SHARED_WEIGHT : 1;
          power += weight * (groups[at] ** 2 + groups[at + 1] ** 2 + (groups[at + 2] ** 2 + groups[at + 3] ** 2));
        }
        for (let stride = 8 * Layout.GROUP_WORDS; stride >= Layout.GROUP_WORDS; stride >>= 1)
          while (group + stride <= end && words[group + stride - Layout.GROUP_WORDS + SERIAL] === serial)
            group += stride;
        if (power === 0) continue;
        if (isStolen) {
          fading++;
          continue;
        }
        ringing++;
        if (power < leastPower) {
          leastPower = power;
          quietest = first;
        }
      }
      this.ringing = Math.min(ringing, limit);
      if (ringing <= limit) return true;
      if (fading >= MAX_FADING_STRIKES) return false;
      const serial = words[quietest + SERIAL];
      for (let group = quietest; group < end && words[group + SERIAL] === serial; group += Layout.GROUP_WORDS) {
        words[group + Layout.FLAGS] |= STOLEN;
        this.damp(group, STEAL_SECONDS);
      }
      if (ringing - 1 === limit) return true;
    }
  }

  /** Closes the gaps left by groups whose modes have all ended, and keeps residuals from repeating. */
  sweep(): void {
    if (this.hasManyGaps()) this.closeGaps();
    this.sweeps = (this.sweeps + 1) & 0xfffffff;
    if (this.sweeps % (SWEEPS_PER_JUMP / 4) === 0) this.jump((this.sweeps / (SWEEPS_PER_JUMP / 4)) & 3);
  }

  /** Closing a gap moves all the later groups, so a few are left. One that has a spot would keep the spot busy. */
  private hasManyGaps(): boolean {
    const words = this.words();
    let gaps = 0;
    for (let group = 0; group < this.count * Layout.GROUP_WORDS; group += Layout.GROUP_WORDS)
      if (hasEnded(words, group)) gaps += words[group + Layout.FLAGS] >> SPOT_SHIFT ? this.count : 1;
    return gaps > MAX_GAP_SHARE * this.count;
  }

  private closeGaps(): void {
    const words = this.words();
    const end = this.count * Layout.GROUP_WORDS;
    let kept = 0;
    let runStart = 0;
    for (let group = 0; group <= end; group += Layout.GROUP_WORDS) {
      if (group < end && !hasEnded(words, group)) continue;
      if (kept < runStart && runStart < group) words.copyWithin(kept, runStart, group);
      kept += group - runStart;
      runStart = group + Layout.GROUP_WORDS;
    }
    this.count = (kept / Layout.GROUP_WORDS) | 0;
  }

  /** One lane jumps at a time, which spreads out the work and the splices. */
  private jump(lane: number): void {
    const words = this.words();
    for (let group = 0; group < this.count * Layout.GROUP_WORDS; group += Layout.GROUP_WORDS)
      if (
        (words[group + Layout.FLAGS] & (Layout.RESIDUAL | Layout.MASKED | OFFERED)) === Layout.RESIDUAL &&
        words[group + Layout.GROUP_GAIN] !== 0 &&
        !hasEnded(words, group)
      )
        jumpInNoise(this.noise.data, words, group + Layout.NOISE_AT + lane, this.sweeps);
  }

  private dampRestruck({ kind, noteHz, restrikeSeconds }: StrikeParts): void {
    const groups = this.groups.data;
    const words = this.words();
    for (let group = 0; group < this.count * Layout.GROUP_WORDS; group += Layout.GROUP_WORDS) {
      const isSame = words[group + KIND] === kind && Math.abs(groups[group + PITCH] / noteHz - 1) <= SAME_PITCH;
      if (isSame && words[group + Layout.FLAGS] & RESTRIKABLE) this.damp(group, restrikeSeconds);
    }
  }

  private damp(group: number, seconds: number): void {
    const groups = this.groups.data;
    const rate = LN_1000 / Math.max(MIN_RELEASE_SECONDS, seconds);
    groups[group + Layout.RELEASE_RATE] = Math.max(groups[group + Layout.RELEASE_RATE], rate);
    const words = this.words();
    words[group + Layout.FLAGS] &= ~Layout.TUNED;
    if (!(words[group + Layout.FLAGS] & STOLEN)) this.hasReleased = true;
  }

  private append(list: ModeList, flags: number, pitchRatio: number, gain: number): void {
    const { random, sampleRate } = this;
    const groups = this.groups.data;
    const words = this.words();
    const noise = this.noise.data;
    const isNoise = (flags & (Layout.BURST | Layout.RESIDUAL)) !== 0;
    const floor = Math.max(LOWEST_FLOOR, (isNoise ? NOISE_FLOOR : MODE_FLOOR) * gain * list.strongest());
    let lane = 0;
    for (let i = 0; i < list.count; i++) {
      // These are drawn for every mode, so that dropping one does not change the rest.
      const draws = random.uniforms(2);
      const scatter = draws[0] * (list.phases[i] === 0 ? PHASE_SCATTER : 0);
      const point = (draws[1] * Layout.NOISE_POINTS) | 0;
      const turnsPerSample = (list.hz[i] * pitchRatio) / sampleRate;
      const amplitude = list.amplitudes[i] * gain;
      if (turnsPerSample >= 0.5 || !(Math.abs(amplitude) > floor)) continue;
      if (lane === 0) {
        groups[this.count * Layout.GROUP_WORDS + Layout.FLOOR] = floor;
        words[this.count++ * Layout.GROUP_WORDS + Layout.FLAGS] = flags;
      }
      const mode = (this.count - 1) * Layout.GROUP_WORDS + lane;
      groups[mode + Layout.HZ] = list.hz[i];
      groups[mode + Layout.RATE] = list.rates[i];
      groups[mode + Layout.AMPLITUDE] = Math.abs(amplitude);
      groups[mode + Layout.EQ] = 1;
      // A band of noise is rotated to start on a zero crossing as the modes do, or even a soft strike would click.
      const turn = isNoise ? noise[NOISE_TURNS + point] : -list.phases[i];
      // The phase starts half a sample in, so that the strike's own sample is the first that sounds.
      words[mode + Layout.PHASE] = FULL_TURN * ((amplitude < 0 ? 0.5 : 0) - turn + turnsPerSample / 2 + scatter);
      words[mode + Layout.NOISE_AT] = (FULL_TURN * point) / Layout.NOISE_POINTS;
      words[mode + Layout.NOISE_STEP] =
        (FULL_TURN * POINTS_PER_CYCLE * list.widthsHz[i]) / (Layout.NOISE_POINTS * sampleRate);
      lane = (lane + 1) & 3;
    }
  }

  /** Memory is taken as it is needed, since room for every voice at its largest would be megabytes for each node. */
  private reserve(count: number): void {
    if (count * Layout.GROUP_WORDS <= this.groups.data.length) return;
    const larger = this.memory.floats(Math.ceil(1.5 * count) * Layout.GROUP_WORDS);
    larger.data.set(this.groups.data);
    this.memory.free(this.groups);
    this.groups = larger;
  }
}
