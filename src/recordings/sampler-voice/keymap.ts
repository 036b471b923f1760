// Chooses the recording for a note: by key, then by velocity layer, and then by round robin.
import { keyOf } from "../../engine/voice-allocation.js";
import type { SamplerZone } from "../protocol.js";
import type { PackedSample } from "../sample-packing/packed-sample.js";

/** While its own recording is on its way, a note is played from one that is at most this many semitones off. */
const STAND_IN_SEMITONES: number = 12;

interface Note {
  frequency: number;
  velocity: number;
}

/** As in `Tone.Sampler`: the nearest in semitones, and of two as near, the higher. This is in quarter semitones. */
export const keyDistance = (key: number, wanted: number): number => Math.abs(4 * (key - wanted) - 1);

/** Whether a note can begin with the keys that have arrived, or must wait for a nearer one. */
export function isPlayable(wanted: number, keys: readonly number[], awaitedKeys: readonly number[]): boolean {
  let nearest = 2 ** 20;
  for (let i = 0; i < keys.length; i++) nearest = Math.min(nearest, keyDistance(keys[i], wanted));
  if (nearest <= 4 * STAND_IN_SEMITONES + 1) return true;
  for (let i = 0; i < awaitedKeys.length; i++) if (keyDistance(awaitedKeys[i], wanted) < nearest) return false;
  return keys.length > 0;
}

export class Keymap {
  /** In order of id, so that the order in which files arrive does not matter. */
  private entries: { zone: SamplerZone; lastTurn: number }[] = [];
  private keys: number[] = [];
  private awaitedKeys: readonly number[] = [];
  private turn: number = 0;

  change(added: SamplerZone[], removed: number[], awaitedKeys: readonly number[]): void {
    const kept = this.entries.filter(({ zone }) => !removed.includes(zone.id));
    // The zones are copied, because `setModel` changes them.
    this.entries = [...kept, ...added.map((zone) => ({ zone: { ...zone }, lastTurn: 0 }))];
    this.entries.sort((a, b) => a.zone.id - b.zone.id);
    this.keys = this.entries.map(({ zone }) => zone.key);
    this.awaitedKeys = awaitedKeys;
  }

  /** Places each model at its own pitch. */
  addSamples(samples: PackedSample[], isAdded: boolean): void {
    if (!isAdded) this.entries = [];
    const id = this.entries[this.entries.length - 1]?.zone.id ?? -1;
    const zoneOf = (model: PackedSample): SamplerZone => {
      return { id, key: keyOf(model.rootHz), rootHz: model.rootHz, waveform: null, model };
    };
    this.change(samples.map(zoneOf), [], []);
  }

  /** Notes that are sounding can hand over to the model too. It knows the mean pitch of a played note best. */
  setModel(id: number, model: PackedSample): void {
    const zone = this.entries.find((entry) => entry.zone.id === id)?.zone;
    if (!zone) return;
    zone.model = model;
    if (!zone.waveform?.isStruck) zone.rootHz = model.rootHz;
  }

  canPlay(note: Note): boolean {
    return this.keys.length > 0 && isPlayable(keyOf(note.frequency) | 0, this.keys, this.awaitedKeys);
  }

  choose(note: Note): SamplerZone {
    const { entries } = this;
    const wanted = keyOf(note.frequency) | 0;
    let best = entries[0];
    for (let i = 1; i < entries.length; i++) {
      const { zone, lastTurn } = entries[i];
      let gain = keyDistance(best.zone.key, wanted) - keyDistance(zone.key, wanted);
      if (gain === 0 && zone.velocity !== undefined && best.zone.velocity !== undefined) {
        // Of two layers as near, the louder plays, and of two alike, the one that has rested longer.
        const velocity = note.velocity + 1e-9;
        gain = Math.abs(best.zone.velocity - velocity) - Math.abs(zone.velocity - velocity);
        if (gain === 0) gain = best.lastTurn - lastTurn - 0.5;
      }
      if (gain >= 0) best = entries[i];
    }
    best.lastTurn = ++this.turn;
    return best.zone;
  }
}
