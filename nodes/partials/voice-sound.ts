import { type AdsrSettings, levelAfterAttack, levelAfterRelease } from "../../src/engine/adsr.js";
import type { PartialsAttack, PartialsEvent } from "../../src/partials/protocol.js";
import type { NoteEnvelope } from "../host/options/note-envelope.js";
import type { Note, Sound } from "../host/scheduling/timeline.js";

/** One note of partials, with the envelope as it was at its attack and at its release. */
export class VoiceSound implements Sound<PartialsEvent> {
  readonly lasts: number;
  readonly hz: number | undefined;
  /** The level at which it took over, once that can no longer change. */
  from: number | undefined;
  private readonly attacked: AdsrSettings;
  private released: AdsrSettings;

  constructor(
    private readonly envelope: NoteEnvelope,
    private readonly note: Pick<PartialsAttack, "velocity" | "frequency" | "portamento">,
  ) {
    const { attack, decay, sustain } = (this.attacked = this.released = envelope.resolve());
    this.lasts = sustain === 0 ? attack + decay : Infinity;
    this.hz = note.frequency;
  }

  attack({ id }: Note): PartialsEvent {
    return { type: "attack", id, ...this.note, envelope: this.attacked };
  }

  release({ id }: Note): PartialsEvent {
    return { type: "release", id, envelope: (this.released = this.envelope.resolve()) };
  }

  diesAway(): boolean {
    return this.lasts < Infinity;
  }

  tail(): number {
    return this.released.release;
  }

  /** `levelAtOnset` is asked only if the answer depends on it. */
  levelAt({ onset, end, silence }: Note, time: number, levelAtOnset: () => number): number {
    if (time >= silence) return 0;
    const held = Math.max(0, Math.min(time, end) - onset);
    const from = held < this.attacked.attack ? (this.from ?? levelAtOnset()) : 0;
    const level = levelAfterAttack(this.attacked, this.note.velocity, from, held);
    return time < end ? level : levelAfterRelease(this.released, level, time - end);
  }
}
