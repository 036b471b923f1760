import { type AdsrSettings, levelAfterAttack, levelAfterRelease } from "../../src/engine/adsr.js";
import { History } from "../host/history.js";

/** An attack, or without a velocity a release. */
export interface Trigger {
  time: number;
  /** When its note begins, if `cancel` may drop it. */
  onset?: number;
  velocity?: number;
  envelope: AdsrSettings;
}

interface Stage {
  trigger: Trigger;
  from: number;
  /** When it would fall silent, if nothing followed. */
  end: number;
}

interface Entry extends Trigger {
  /** What is playing from here on: a release does nothing to a note that is released or silent already. */
  stage?: Stage;
  isReported?: boolean;
}

export function silenceAfter({ time, velocity, envelope }: Trigger): number {
  if (velocity === undefined) return time + envelope.release;
  return envelope.sustain === 0 ? time + envelope.attack + envelope.decay : Infinity;
}

function levelOf(stage: Stage | undefined, time: number): number {
  if (!stage || time >= stage.end) return 0;
  const { envelope, velocity } = stage.trigger;
  const seconds = Math.max(0, time - stage.trigger.time);
  return velocity === undefined
    ? levelAfterRelease(envelope, stage.from, seconds)
    : levelAfterAttack(envelope, velocity, stage.from, seconds);
}

/** Follows on the main thread the envelope of a monophonic node, whose notes may be given in any order. */
export class EnvelopeHistory {
  private readonly history: History<Entry>;

  constructor(envelope: AdsrSettings) {
    this.history = new History<Entry>({ time: -Infinity, envelope });
  }

  levelAt(time: number): number {
    return levelOf(this.history.at(time).stage, time);
  }

  add(trigger: Trigger): void {
    const { entries } = this.history;
    // Once a later note starts just as it did before, all that follows is as it was.
    let index = this.history.add(trigger);
    while (index < entries.length && this.replay(index)) index++;
  }

  /** Drops the notes that begin at or after `time`. */
  cancel(time: number): void {
    if (!this.history.remove(({ onset = -Infinity }) => onset >= time)) return;
    for (let index = 1; index < this.history.entries.length; index++) this.replay(index);
  }

  /** How many silences have begun by `time` that were not counted before. */
  takeSilences(time: number): number {
    const { entries } = this.history;
    const last = this.history.indexAt(time);
    let count = 0;
    for (let i = 0; i <= last; i++) {
      const { stage } = entries[i];
      if (!stage || stage.end > (i < last ? entries[i + 1].time : time)) continue;
      const cause: Entry = stage.trigger;
      if (!cause.isReported) count++;
      cause.isReported = true;
    }
    this.history.forgetBefore(time);
    return count;
  }

  /** Works out an entry from the one before. Returns false for an attack that this leaves unchanged. */
  private replay(index: number): boolean {
    const entry = this.history.entries[index];
    const before = this.history.entries[index - 1].stage;
    const isAttack = entry.velocity !== undefined;
    const from = levelOf(before, entry.time);
    if (isAttack && entry.stage?.from === from) return false;
    const isHeld = before?.trigger.velocity !== undefined && entry.time < before.end;
    entry.stage = isAttack || isHeld ? { trigger: entry, from, end: silenceAfter(entry) } : before;
    return true;
  }
}
