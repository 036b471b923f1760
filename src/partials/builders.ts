// Checked configs and events for `PARTIALS_ENGINE`, for use without Tone.
import { type AdsrSettings, defaultAdsr } from "../engine/adsr.js";
import { checkEnvelope } from "../engine/field-checks.js";
import { checkBoolean, checkNumber, checkObject, warnOfUnknown } from "../math/checks.js";
import {
  type Keyframe,
  type TimbreOptions,
  checkSettings,
  compileTimbre,
  defaultSettings,
  defaultTimbre,
  editTimbre,
} from "./checks.js";
import { type PartialsPatch, defaultPatch } from "./presets/patch.js";
import { MAX_NOTE_HZ, type PartialsConfig, type PartialsEvent } from "./protocol.js";

export interface PartialsEngineOptions extends TimbreOptions {
  keyframes: Keyframe[];
  evenLoudness: boolean;
  chirps: boolean;
  maxPolyphony: number;
  /** Unison voices for each note, from 1 to 8. */
  unison?: number;
  /** One voice, which each new note takes over. */
  monophonic: boolean;
}

export interface MadeConfig extends PartialsConfig {
  /** What it was made from, so that a `Renderer`'s preset can give the rest. */
  given?: Partial<PartialsEngineOptions>;
}

/** The config for `options`, laid over a preset's sound. */
export function configOver(patch: PartialsPatch, options: Partial<PartialsEngineOptions>): PartialsConfig {
  return {
    ...defaultSettings(),
    ...checkSettings(patch),
    ...checkSettings(options),
    timbre: compileTimbre(editTimbre(editTimbre(defaultTimbre(), patch), options)),
    monophonic: checkBoolean("monophonic", options.monophonic ?? false),
  };
}

/** A checked config for `PARTIALS_ENGINE`. The options are those of `PolyPartialsSynth`. */
export function partialsConfig(options: Partial<PartialsEngineOptions> = {}): MadeConfig {
  const known = [...Object.keys({ ...defaultTimbre(), ...defaultSettings() }), "monophonic"];
  warnOfUnknown("partialsConfig", checkObject("options", options), known);
  return { ...configOver(defaultPatch(), options), given: { ...options } };
}

export interface PartialsNote {
  /** Hz. An attack without it follows the `frequency` signal, and a release without it ends all notes. */
  frequency?: number;
  /** Default 1. */
  velocity?: number;
  /** By default that of the `Renderer`'s preset, or else 5 ms in, full sustain, 50 ms out. */
  envelope?: Partial<AdsrSettings>;
  /** Seconds to glide from the last pitch, in a monophonic engine. */
  portamento?: number;
}

interface CheckedNote {
  frequency?: number;
  envelope: AdsrSettings;
  /** The stages of the envelope that were left out. A `Renderer` takes them from its preset. */
  defaultStages: string[];
}

function checkNote(maker: string, note: PartialsNote): CheckedNote {
  warnOfUnknown(maker, checkObject("note", note), ["frequency", "velocity", "envelope", "portamento"]);
  const { frequency } = note;
  const envelope = checkEnvelope("envelope", note.envelope, defaultAdsr());
  return {
    frequency: frequency === undefined ? undefined : checkNumber("frequency", frequency, 0, MAX_NOTE_HZ),
    envelope,
    defaultStages: (Object.keys(envelope) as (keyof AdsrSettings)[]).filter((stage) => note.envelope?.[stage] == null),
  };
}

export function partialsAttack(note: PartialsNote = {}): PartialsEvent {
  return {
    type: "attack",
    ...checkNote("partialsAttack", note),
    velocity: checkNumber("velocity", note.velocity ?? 1, 0, 1),
    portamento: checkNumber("portamento", note.portamento ?? 0, 0),
  };
}

export function partialsRelease(note: Pick<PartialsNote, "frequency" | "envelope"> = {}): PartialsEvent {
  // The note that an attack was made from may serve again.
  return { type: "release", ...checkNote("partialsRelease", note) };
}

/** Glides to a whole new set of partials. Options left out take their defaults. */
export function partialsEdit(options: Partial<TimbreOptions>, rampTime: number = 0): PartialsEvent {
  warnOfUnknown("partialsEdit", checkObject("options", options), Object.keys(defaultTimbre()));
  const timbre = compileTimbre(editTimbre(defaultTimbre(), options));
  return { type: "timbre", timbre, rampSeconds: checkNumber("rampTime", rampTime, 0) };
}
