// One of the detuned copies that play a note in unison. Each has all the partials, and a pitch of its own.
import { deriveSeed } from "../../math/random.js";
import type { Arena } from "../../wasm/arena.js";
import type { Floats } from "../../wasm/heap.js";
import { carryOver } from "../timbre/live-timbre.js";
import type { PitchTrajectory } from "./pitch-trajectory.js";

export class UnisonVoice {
  seed: number = 0;
  /** Turns by which each partial's phase differs from its ratio times the note's, because that ratio has moved. */
  drifts: Floats;

  constructor(
    private readonly memory: Arena,
    readonly pitch: PitchTrajectory,
  ) {
    this.drifts = memory.floats(0);
  }

  reserve(capacity: number): void {
    if (this.drifts.data.length < capacity)
      this.drifts = carryOver(this.memory, this.drifts, this.memory.floats(capacity));
  }

  /** Starts from silence as copy `index` of `count`, with a vibrato and a scoop drawn from the note's seed. */
  reset(noteSeed: number, index: number, count: number): void {
    const { pitch } = this;
    const bits = index === 0 ? noteSeed : deriveSeed(noteSeed, index);
    this.drifts.data.fill(0);
    this.seed = pitch.modulation.seed = bits >>> 2;
    pitch.reset();
    pitch.vibratoTurns = (bits & 0xffff) / 0x10000;
    pitch.vibratoSpeed = 0.94 + (0.12 * (bits >>> 16)) / 0x10000;
    pitch.detuneShare = count > 1 ? index / (count - 1) - 0.5 : 0;
    if (index === 0) return;
    const more = deriveSeed(bits, 0);
    pitch.scoopShare = 0.5 + (more & 0xffff) / 0x10000;
    // Copies that began in phase would add up to a peak at every attack.
    pitch.earlier.turns = (more >>> 16) / 0x100;
  }
}
