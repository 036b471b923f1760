// One animal or person. It keeps its place, distance, pitch and tempo, and decides when to call.
import { dbToGain } from "../../math/scalars.js";
import { NOISE_DELAY_SAMPLES } from "../../synthesis/band-noise/band-noise.js";
import { EventClock } from "../../synthesis/event-clock.js";
import type { CallerRecipe } from "../format/recipe.js";
import { type BusContext, type HitTimes, REGULARITY } from "../parts/part.js";
import { Placement } from "../parts/placement.js";
import type { OscillatorBank } from "./oscillator-bank.js";
import { Song } from "./song.js";
import type { Species } from "./species.js";

export const MAX_CALLERS: number = 32;
const MAX_PER_SECOND: number = 50;
const MAX_TEMPO_OCTAVES: number = 8;
/** A caller that is no longer counted fades out over this time, if it is in the middle of a phrase. */
const LEAVING_SECONDS: number = 0.3;
/** Steps of these irrational sizes, modulo 1, spread any number of callers evenly in side, pitch and tempo. */
const SPREADING_STEPS: number[] = [0.618034, 0.414214, 0.732051];

/** How the next update begins: as usual, at a random moment of the caller's cycle, or with a call. */
export type Entrance = "none" | "random" | "calling";

export class Caller implements HitTimes {
  readonly song: Song;
  entrance: Entrance = "none";
  /** It scales a one-off's level. */
  velocity: number = NaN;
  readonly follows: boolean = false;
  position: number = NaN;

  private readonly clock: EventClock;
  private readonly placement: Placement;
  private readonly gain: number;
  private readonly octaves: number;
  private readonly speed: number;
  private readonly hitDelaySamples: number;
  private isHitDue: boolean = false;
  private isResting: boolean = false;
  /** What is left of the bout in seconds, or of the rest as a share of its mean, so that a change applies at once. */
  private timeLeft: number = NaN;
  /** It takes part while this is below its share of the count. */
  private threshold: number = NaN;
  private presence: number = NaN;

  /** `rank` counts from the nearest. A caller that is not `isContinuous` calls only when it is told to. */
  constructor(
    private readonly bus: BusContext,
    bank: OscillatorBank,
    private readonly species: Species,
    recipe: CallerRecipe,
    table: Float32Array,
    kind: number,
    private readonly rank: number,
    private readonly isContinuous: boolean,
  ) {
    const { regularity = REGULARITY, scatter = 1, falloffDb = 3, pitchSpread = 0.1, tempoSpread = 0.1 } = recipe;
    const [side, pitch, tempo] = SPREADING_STEPS.map((step, i) => 2 * ((table[3 * kind + i] + step * rank) % 1) - 1);
    this.song = new Song(bus, bank, species, table, 593 * kind + 131 * rank);
    this.clock = bus.looping?.createClock(bus, regularity) ?? new EventClock(bus.random, -regularity);
    this.placement = new Placement(species.pan, scatter);
    // The nearest is kept toward the middle, so that one caller alone is heard on both sides.
    this.placement.side = rank === 0 ? side / 2 : side;
    this.gain = dbToGain(-falloffDb * Math.log2(1 + rank));
    // Reverberation falls with distance more slowly than the direct sound: here by half as many dB.
    this.song.sendGain = Math.min(4, 1 / Math.sqrt(this.gain));
    this.octaves = pitchSpread * pitch;
    this.song.pulseSpeed = this.speed = 2 ** (tempoSpread * tempo);
    this.hitDelaySamples = recipe.hit?.burst && species.sections.length === 0 ? NOISE_DELAY_SAMPLES : 0;
    this.velocity = 1;
  }

  /** True once for each call, to play its hit. */
  next(): boolean {
    const { isHitDue } = this;
    this.isHitDue = false;
    return isHitDue;
  }

  /** `covered` samples of this update lie within the last one. As in `Song`, seldom-used arithmetic is in this method. */
  update(covered: number): void {
    const { bus, species, song, clock, placement, entrance, isContinuous } = this;
    const { random, events, sampleRate, updateSamples } = bus;
    const { restSeconds, boutSeconds, hit } = species;
    const span = updateSamples - covered;
    const seconds = span / sampleRate;
    const share = isContinuous ? species.count.value - this.rank : 1;
    if (entrance !== "none") {
      const draws = random.uniforms(4);
      const isRandom = entrance === "random";
      const bout = boutSeconds.low * Math.exp(boutSeconds.span / 2);
      this.entrance = "none";
      this.isResting = isRandom && restSeconds !== null && draws[0] * (bout + restSeconds.value) > bout;
      this.timeLeft = this.isResting ? draws[1] : isRandom ? bout * draws[1] : bout;
      this.threshold = isRandom ? draws[2] : 0;
      clock.restart(true);
      // A negative span winds the clock back.
      clock.expected = isRandom ? -draws[3] : 0;
      clock.next();
    }
    if (restSeconds !== null) this.timeLeft -= this.isResting ? seconds / (restSeconds.value + seconds) : seconds;
    if (this.timeLeft < 0) {
      const draws = random.uniforms(2);
      this.isResting = !this.isResting;
      this.timeLeft = this.isResting ? 0.3 + 1.4 * draws[0] : boutSeconds.low * Math.exp(boutSeconds.span * draws[0]);
      this.threshold = draws[1];
    }

    const perSecond = Math.min(MAX_PER_SECOND, species.perSecond.value * this.speed);
    let isCalling = entrance === "calling";
    let delaySamples = 0;
    clock.expected = isContinuous ? perSecond * seconds : 0;
    while (clock.next()) {
      isCalling = !song.isSinging && !this.isResting && this.threshold < share;
      delaySamples = (covered + clock.position * span + 0.5) | 0;
      if (restSeconds === null) this.threshold = random.uniforms(1)[0];
    }
    this.presence = isCalling ? 1 : Math.min(1, this.presence + (share > 0 ? seconds : -seconds) / LEAVING_SECONDS);

    placement.update();
    song.pan = placement.pan;
    song.gain = species.level.value * this.gain * this.velocity * Math.max(0, this.presence);
    song.octaves = species.pitch.value + this.octaves;
    const tempo = Math.max(-MAX_TEMPO_OCTAVES, Math.min(MAX_TEMPO_OCTAVES, species.tempo.value));
    song.speed = this.speed * Math.exp(Math.LN2 * tempo);
    if (isCalling) {
      song.nextFrame = events.clock.frame + delaySamples;
      song.outlet = bus.outlets?.open(placement.point, true, true) ?? null;
      song.begin();
    } else if (song.isSinging) song.outlet?.follow(placement.point);
    if (this.presence <= 0) song.end();
    if (song.isSinging) song.update();
    if (hit !== null) {
      this.isHitDue = isCalling;
      this.position = (delaySamples + 0.5) / updateSamples;
      species.hitGain.value = song.gain;
      species.hitPitch.value = song.octaves;
      hit.source = placement;
      hit.trigger(this, 0);
    }
    if (isCalling && species.type !== undefined && events.isWanted) {
      events.next.type = species.type;
      events.next.frame = events.clock.frame + delaySamples + this.hitDelaySamples;
      events.next.level = song.gain * bus.fade.level;
      events.next.pan = placement.pan * bus.width.value;
      events.point = song.outlet && song.outlet.point;
      events.add();
    }
  }
}
