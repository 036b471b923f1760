import type { BaseContext, Unit } from "tone";
import { CURVES } from "../../../src/engine/field-checks.js";
import { checkChoice, checkNumber, checkObject } from "../../../src/math/checks.js";
import { type AdsrSettings, type EnvelopeCurve, defaultAdsr } from "../../../src/engine/adsr.js";
import { type Option, OptionGroup, mergeOptions } from "./options.js";
import { toDuration } from "./units.js";

export interface NoteEnvelopeOptions {
  attack: Unit.Time;
  decay: Unit.Time;
  sustain: Unit.NormalRange;
  release: Unit.Time;
  attackCurve: EnvelopeCurve;
  decayCurve: EnvelopeCurve;
  releaseCurve: EnvelopeCurve;
}

/** The settings of a note's amplitude envelope, named as in `Tone.Envelope`. A note takes them as they are when it is scheduled. */
export class NoteEnvelope extends OptionGroup<NoteEnvelopeOptions> {
  declare attack: Unit.Time;
  declare decay: Unit.Time;
  declare sustain: Unit.NormalRange;
  declare release: Unit.Time;
  declare attackCurve: EnvelopeCurve;
  declare decayCurve: EnvelopeCurve;
  declare releaseCurve: EnvelopeCurve;
  private options: NoteEnvelopeOptions = NoteEnvelope.getDefaults();

  constructor(
    private readonly context: BaseContext,
    options: Partial<NoteEnvelopeOptions>,
  ) {
    super("envelope");
    this.prepare(options)();
    for (const name of Object.keys(defaultAdsr()) as (keyof NoteEnvelopeOptions)[])
      Object.defineProperty(this, name, { get: () => this.options[name], set: (value) => this.set({ [name]: value }) });
  }

  static getDefaults(): NoteEnvelopeOptions {
    return defaultAdsr();
  }

  /** The settings in seconds, at the present tempo. @internal */
  resolve(options: NoteEnvelopeOptions = this.options): AdsrSettings {
    return {
      attack: toDuration(this.context, "envelope.attack", options.attack),
      decay: toDuration(this.context, "envelope.decay", options.decay),
      sustain: checkNumber("envelope.sustain", options.sustain, 0, 1),
      release: toDuration(this.context, "envelope.release", options.release),
      attackCurve: checkChoice("envelope.attackCurve", options.attackCurve, CURVES),
      decayCurve: checkChoice("envelope.decayCurve", options.decayCurve, CURVES),
      releaseCurve: checkChoice("envelope.releaseCurve", options.releaseCurve, CURVES),
    };
  }

  get(): NoteEnvelopeOptions {
    return { ...this.options };
  }

  /** @internal */
  prepare(options: Partial<NoteEnvelopeOptions>): () => void {
    const merged = mergeOptions(this.options, checkObject("envelope", options));
    this.resolve(merged);
    return () => void (this.options = merged);
  }
}

export function envelopeOption(defaults: NoteEnvelopeOptions): Option<NoteEnvelopeOptions, { envelope: NoteEnvelope }> {
  return {
    default: defaults,
    read: ({ envelope }) => envelope.get(),
    prepare: ({ envelope }, options) => envelope.prepare(options),
  };
}
