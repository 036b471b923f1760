import type { Param, Unit } from "tone";
import { type Layout, layoutCentres } from "../../src/engine/bands/layouts.js";
import { NOISE_INFO, type NoiseEvent } from "../../src/noise/protocol.js";
import { checkNumber } from "../../src/math/checks.js";
import { WORKLET_SOURCE } from "../host/generated/noise.js";
import { NoteEnvelope, type NoteEnvelopeOptions } from "../host/note-envelope.js";
import { type PartialOptions, withDefaults } from "../host/options.js";
import { SpectralSource, type SpectralSourceOptions } from "../host/spectral-source.js";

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
  readonly name: string = "NoiseBandSynth";
  readonly envelope: NoteEnvelope;
  private readonly layoutName: "erb" | "uniform" | undefined;

  constructor(options?: PartialOptions<NoiseBandSynthOptions>) {
    const settings = withDefaults(NoiseBandSynth.getDefaults(), options);
    const envelope = new NoteEnvelope(settings.context, settings.envelope);
    super(settings, { info: NOISE_INFO, workletSource: WORKLET_SOURCE, config: null, layout: settings.layout });
    this.envelope = envelope;
    this.layoutName = typeof settings.layout === "string" ? settings.layout : undefined;
  }

  static override getDefaults(): NoiseBandSynthOptions {
    const own = {
      layout: "erb" as Layout,
      width: NOISE_INFO.signals.width.default,
      envelope: NoteEnvelope.getDefaults(),
    };
    return Object.assign(SpectralSource.getDefaults(), own);
  }

  /** From 0, mono, to 1, independent channels. */
  get width(): Param<"normalRange"> {
    return this.signals.param("width");
  }

  /** The bands. They cannot change, so setting other ones is refused. */
  get layout(): Layout {
    return this.layoutName ?? this.frequencies;
  }
  set layout(layout: Layout) {
    if (layoutCentres(layout).join() !== this.frequencies.join()) {
      throw new RangeError("layout is fixed once a NoiseBandSynth is made. Make a new one for other bands.");
    }
  }

  triggerAttack(time?: Unit.Time, velocity: Unit.NormalRange = 1): this {
    checkNumber("velocity", velocity, 0, 1);
    this.at(time, (seconds) => this.begin(this.attackEvent(velocity), seconds));
    return this;
  }

  triggerRelease(time?: Unit.Time): this {
    this.at(time, (seconds) => this.end(this.stopEvent(), seconds));
    return this;
  }

  triggerAttackRelease(duration: Unit.Time, time?: Unit.Time, velocity: Unit.NormalRange = 1): this {
    checkNumber("velocity", velocity, 0, 1);
    const attack = (seconds: number): number => {
      this.begin(this.attackEvent(velocity), seconds);
      return seconds;
    };
    this.during(time, duration, attack, (seconds, onset) => this.end(this.stopEvent(), seconds, onset));
    return this;
  }

  protected startEvent(): NoiseEvent {
    return this.attackEvent(1);
  }

  protected stopEvent(): NoiseEvent {
    return { type: "release", envelope: this.envelope.resolve() };
  }

  private attackEvent(velocity: number): NoiseEvent {
    return { type: "attack", envelope: this.envelope.resolve(), velocity };
  }
}
