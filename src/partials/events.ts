// Checked events for `PARTIALS_ENGINE`, for those who play it without Tone.
import type { AdsrSettings, EnvelopeCurve } from "../engine/adsr.js";
import { checkChoice, checkNumber, checkObject } from "../math/checks.js";
import { MAX_NOTE_HZ, type PartialsEvent } from "./protocol.js";
import { type TimbreOptions, compileTimbre, defaultTimbre, editTimbre } from "./timbre.js";

export interface PartialsNote {
  /** Hz. An attack without it follows the `frequency` signal, and a release without it ends all notes. */
  frequency?: number;
  /** Default 1. */
  velocity?: number;
  /** By default 5 ms in, full sustain, 50 ms out. */
  envelope?: Partial<AdsrSettings>;
  /** Seconds to glide from the last pitch, in a monophonic engine. */
  portamento?: number;
}

const CURVES: readonly EnvelopeCurve[] = ["linear", "exponential"];

function checkNote(note: PartialsNote): { frequency?: number; envelope: AdsrSettings } {
  const { frequency, envelope = {} } = checkObject("note", note);
  const given = checkObject("envelope", envelope);
  return {
    frequency: frequency === undefined ? undefined : checkNumber("frequency", frequency, 0, MAX_NOTE_HZ),
    envelope: {
      attack: checkNumber("envelope.attack", given.attack ?? 0.005, 0),
      decay: checkNumber("envelope.decay", given.decay ?? 0.1, 0),
      sustain: checkNumber("envelope.sustain", given.sustain ?? 1, 0, 1),
      release: checkNumber("envelope.release", given.release ?? 0.05, 0),
      attackCurve: checkChoice("envelope.attackCurve", given.attackCurve ?? "linear", CURVES),
      decayCurve: checkChoice("envelope.decayCurve", given.decayCurve ?? "exponential", CURVES),
      releaseCurve: checkChoice("envelope.releaseCurve", given.releaseCurve ?? "exponential", CURVES),
    },
  };
}

export function partialsAttack(note: PartialsNote = {}): PartialsEvent {
  return {
    type: "attack",
    ...checkNote(note),
    velocity: checkNumber("velocity", note.velocity ?? 1, 0, 1),
    portamento: checkNumber("portamento", note.portamento ?? 0, 0),
  };
}

export function partialsRelease(note: Pick<PartialsNote, "frequency" | "envelope"> = {}): PartialsEvent {
  return { type: "release", ...checkNote(note) };
}

/** Glides to a whole new set of partials. Options left out take their defaults. */
export function partialsEdit(options: Partial<TimbreOptions>, rampTime: number = 0): PartialsEvent {
  const timbre = compileTimbre(editTimbre(defaultTimbre(), checkObject("options", options)));
  return { type: "timbre", timbre, rampSeconds: checkNumber("rampTime", rampTime, 0) };
}
