import type { Param, Unit } from "tone";
import type { Layout } from "../../src/engine/bands/layouts.js";
import { NOISE_INFO, type NoiseEvent } from "../../src/noise/protocol.js";
import { holdToRange } from "../../src/math/checks.js";
import { WORKLET } from "../host/generated/noise.js";
import { layoutOption } from "../host/options/layout-option.js";
import { NoteEnvelope, type NoteEnvelopeOptions, envelopeOption } from "../host/options/note-envelope.js";
import {
  type Alternatives,
  type OptionTable,
  type PartialOptions,
  construct,
  defaultsOf,
} from "../host/options/options.js";
import { signalOptions } from "../host/signals/signal-param.js";
import { type SourceSound, SpectralSource, type SpectralSourceOptions } from "../host/spectral-source.js";
import { toDuration } from "../host/options/units.js";

export interface NoiseBandSynthOptions extends SpectralSourceOptions {
  /** `"erb"` (134 bands), `"uniform"` (512) or a rising list of centres in Hz. Fixed once the node is made. */
  layout: Layout;
  /** From 0, mono, to 1, independent channels. */
  width: Unit.NormalRange;
  envelope: NoteEnvelopeOptions;
}

/**
 * Noise in narrow bands, each with a gain that can move within a millisecond or two. It is played like `Tone.Noise` or
 * like `Tone.NoiseSynth`.
 *
 * @example
 * const whistle = new NoiseBandSynth({ gains: 0 }).toDestination().start();
 * new Tone.LFO(3, 0, 4).start().connect(whistle.bandAt("A5"));
 */
export class NoiseBandSynth extends SpectralSource<NoiseBandSynthOptions, NoiseEvent> {
  readonly envelope: NoteEnvelope;

  constructor(options?: PartialOptions<NoiseBandSynthOptions>) {
    const construction = construct("NoiseBandSynth", NoiseBandSynth.declareOptions(), options);
    const { context, layout } = construction.options;
    const envelope = new NoteEnvelope(context, construction.options.envelope);
    super(construction, { info: NOISE_INFO, worklet: WORKLET, config: null, layout });
    this.envelope = envelope;
    this.guardFields("envelope");
  }

  static override getDefaults(): NoiseBandSynthOptions {
    return defaultsOf(NoiseBandSynth.declareOptions());
  }

  protected static override declareOptions(): OptionTable<NoiseBandSynthOptions, NoiseBandSynth> {
    return {
      ...SpectralSource.declareOptions(),
      ...signalOptions(NOISE_INFO.signals, "width"),
      envelope: envelopeOption(NoteEnvelope.getDefaults()),
      layout: layoutOption(),
    };
  }

  /** From 0, mono, to 1, independent channels. */
  get width(): Param<"normalRange"> {
    return this.signals.param("width");
  }

  /** The bands. They cannot change, so setting other ones is refused. */
  get layout(): Layout {
    return typeof this.options.layout === "string" ? this.options.layout : this.frequencies;
  }
  set layout(layout: Layout) {
    this.setOption("layout", layout);
  }

  triggerAttack(time?: Unit.Time, velocity: Unit.NormalRange = 1): this {
    return this.play(time, velocity);
  }

  triggerRelease(time?: Unit.Time): this {
    this.scheduler.schedule(time, [this.scheduler.release()]);
    return this;
  }

  triggerAttackRelease(duration: Unit.Time, time?: Unit.Time, velocity: Unit.NormalRange = 1): this {
    return this.play(time, velocity, toDuration(this.context, "duration", duration));
  }

  protected override toneAlternatives(): Alternatives {
    return {
      type: "Use spectrum.tilt: 0 is white, -3 is pink and -6 is brown.",
      playbackRate: "Use spectrum or gains for its colour.",
      fadeIn: "Use envelope.attack.",
      fadeOut: "Use envelope.release.",
    };
  }

  /** Another node's envelope can be shared. */
  protected override assignReadOnly(name: string, value: unknown): void {
    if (name === "envelope" && value instanceof NoteEnvelope) Object.defineProperty(this, name, { get: () => value });
    else super.assignReadOnly(name, value);
  }

  protected soundFrom(): SourceSound<NoiseEvent> {
    return this.soundAt(1);
  }

  private play(time: Unit.Time | undefined, velocity: number, seconds?: number): this {
    const sound = this.soundAt(holdToRange("velocity", velocity, 0, 1));
    this.scheduler.schedule(time, [this.scheduler.note(() => ({ ...sound }), seconds)]);
    return this;
  }

  private soundAt(velocity: number): SourceSound<NoiseEvent> {
    return {
      attack: () => ({ type: "attack", envelope: this.envelope.resolve(), velocity }),
      release: () => ({ type: "release", envelope: this.envelope.resolve() }),
      tail: () => this.envelope.resolve().release,
    };
  }
}
