import type { Param, Unit } from "tone";
import { RESONATOR_INFO, type ResonatorEvent } from "../../src/impacts/protocol.js";
import { WORKLET } from "../host/generated/driven.js";
import { type OptionTable, type PartialOptions, construct, defaultsOf } from "../host/options/options.js";
import { signalOptions } from "../host/signals/signal-param.js";
import { SpectralEffect, type SpectralEffectOptions } from "../host/spectral-effect.js";
import { OBJECT_OPTIONS, type ObjectOptions, objectData, objectOptions } from "./object-options.js";

export interface ResonatorOptions extends SpectralEffectOptions, ObjectOptions {
  damping: Unit.NormalRange;
  position: Unit.NormalRange;
  detune: Unit.Cents;
}

/**
 * An effect whose input rings an object.
 *
 * @example
 * const bell = new Resonator({ preset: "churchBell", wet: 0.7 }).toDestination();
 * new Tone.Noise("pink").connect(bell).start().stop("+2");
 */
export class Resonator extends SpectralEffect<ResonatorOptions, ResonatorEvent> {
  /** The last preset chosen. Choosing one sets the object, its note and `position`. */
  declare preset: ObjectOptions["preset"];
  declare material: ObjectOptions["material"];
  declare body: ObjectOptions["body"];
  declare modes: ObjectOptions["modes"];
  declare residual: ObjectOptions["residual"];
  declare pitch: ObjectOptions["pitch"];
  /** The object's pitch. What is ringing moves to it. */
  declare note: ObjectOptions["note"];

  constructor(options?: PartialOptions<ResonatorOptions>) {
    const construction = construct("Resonator", Resonator.declareOptions(), options);
    const config = { object: objectData(construction.options.context, construction.options) };
    super(construction, { info: RESONATOR_INFO, worklet: WORKLET, config });
    this.expose(OBJECT_OPTIONS);
  }

  static override getDefaults(): ResonatorOptions {
    return defaultsOf(Resonator.declareOptions());
  }

  protected static override declareOptions(): OptionTable<ResonatorOptions, Resonator> {
    return {
      ...SpectralEffect.declareOptions(),
      ...signalOptions(RESONATOR_INFO.signals, "damping", "position", "detune"),
      ...objectOptions("position"),
    };
  }

  /** From 0, free, to 1, where decays are 32 times shorter. */
  get damping(): Param<"normalRange"> {
    return this.signals.param("damping");
  }

  /** Where the input meets the body, from one edge at 0 to the other at 1. */
  get position(): Param<"normalRange"> {
    return this.signals.param("position");
  }

  /** In cents. */
  get detune(): Param<"cents"> {
    return this.signals.param("detune");
  }

  /** Moves the object's pitch at `time`, as `Tone.Synth`'s does. `note` is the last one given. */
  setNote(note: Unit.Frequency, time?: Unit.Time): this {
    const seconds = time === undefined ? undefined : this.scheduler.contextTime(time);
    const object = objectData(this.context, { ...this.options, note });
    this.options.note = typeof note === "string" ? note : (object.hz ?? null);
    this.link.change("object", { type: "event", event: { type: "change", object } }, seconds);
    return this;
  }

  protected override prepareTogether(changes: Partial<ResonatorOptions>): () => void {
    if (!OBJECT_OPTIONS.some((name) => name in changes)) return () => undefined;
    const object = objectData(this.context, { ...this.options, ...changes });
    return () => this.link.change("object", { type: "event", event: { type: "change", object } });
  }
}
