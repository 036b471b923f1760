import type { BaseContext, Unit } from "tone";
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

const CURVES: readonly EnvelopeCurve[] = ["linear", "exponential"];

/** The settings of a note's amplitude envelope, named as in `Tone.Envelope`. A note takes them as they are when it is scheduled. */
export class NoteEnvelope extends OptionGroup<NoteEnvelopeOptions> {
  private options: NoteEnvelopeOptions = NoteEnvelope.getDefaults();

  constructor(
    private readonly context: BaseContext,
    options: Partial<NoteEnvelopeOptions>,
  ) {
    super("envelope");
    this.prepare(options)();
  }

  static getDefaults(): NoteEnvelopeOptions {
    return defaultAdsr();
  }

  get attack(): Unit.Time {
    return this.options.attack;
  }
  set attack(attack: Unit.Time) {
    this.set({ attack });
  }

  get decay(): Unit.Time {
    return this.options.decay;
  }
  set decay(decay: Unit.Time) {
    this.set({ decay });
  }

  get sustain(): Unit.NormalRange {
    return this.options.sustain;
  }
  set sustain(sustain: Unit.NormalRange) {
    this.set({ sustain });
  }

  get release(): Unit.Time {
    return this.options.release;
  }
  set release(release: Unit.Time) {
    this.set({ release });
  }

  get attackCurve(): EnvelopeCurve {
    return this.options.attackCurve;
  }
  set attackCurve(attackCurve: EnvelopeCurve) {
    this.set({ attackCurve });
  }

  get decayCurve(): EnvelopeCurve {
    return this.options.decayCurve;
  }
  set decayCurve(decayCurve: EnvelopeCurve) {
    this.set({ decayCurve });
  }

  get releaseCurve(): EnvelopeCurve {
    return this.options.releaseCurve;
  }
  set releaseCurve(releaseCurve: EnvelopeCurve) {
    this.set({ releaseCurve });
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
