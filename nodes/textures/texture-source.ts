import type { Param, Unit } from "tone";
import type { LoggedEvent } from "../../src/engine/event-log.js";
import { checkFunction } from "../../src/math/checks.js";
import { type PlaybackEvent, TEXTURE_SIGNALS } from "../../src/synthesis/fades/playback.js";
import {
  type Alternatives,
  type Construction,
  type OptionTable,
  callbackOption,
  defaultsOf,
  timeOption,
} from "../host/options/options.js";
import { NodePlace, PLACE_PROPERTIES, type PlaceOptions, placeOptions } from "../host/places/node-place.js";
import { signalOptions } from "../host/signals/signal-param.js";
import type { EngineChoice } from "../host/spectral-node.js";
import { type SourceSound, SpectralSource, type SpectralSourceOptions } from "../host/spectral-source.js";
import { toDuration } from "../host/options/units.js";

/** Something that stood out in a texture. */
export interface TextureEventReport {
  /** When it sounds, in the context's time. */
  time: Unit.Seconds;
  /** A name such as `"crackle"`. */
  type: string;
  /** Linear, before `volume`, the bands and the spectrum. */
  level: Unit.GainFactor;
  /** From -1, left, to 1, right. */
  pan: Unit.AudioRange;
  /** Its point in the world, if the texture has a place and the event comes from one point of it. */
  place?: [x: number, y: number, z: number];
}

export interface TextureSourceOptions extends SpectralSourceOptions, PlaceOptions {
  /** How long a start takes to reach full level. */
  fadeIn: Unit.Time;
  /** How long the sound takes to die away after a stop. */
  fadeOut: Unit.Time;
  /** From 0, calm, to 1, violent. */
  intensity: Unit.NormalRange;
  /** From 0, mono, to 1, all around. */
  width: Unit.NormalRange;
  /** Called for each event that stands out, up to the loudest 60 a second. */
  onevent: ((event: TextureEventReport) => void) | undefined;
}

/** Any texture, built in, custom or recorded: the members and options that they all have. */
export type Texture = TextureSource<TextureSourceOptions, unknown>;

/** An endless stereo sound that fades in and out. Its engine has the `TEXTURE_SIGNALS` and takes a `PlaybackEvent`. */
export abstract class TextureSource<Options extends TextureSourceOptions, Event = never> extends SpectralSource<
  Options,
  PlaybackEvent | Event
> {
  /** Where it is in the world, as it was last given. `null` is plain stereo. */
  declare place: PlaceOptions["place"];
  /** Metres from the source at which it is as loud as with no place. It gets no louder. */
  declare refDistance: number;
  /** `"HRTF"` is for headphones, and `"equalpower"` for speakers. */
  declare panningModel: PlaceOptions["panningModel"];
  /** @internal */
  readonly placing: NodePlace = new NodePlace(this.output, this.link, this.options);

  protected constructor(construction: Construction<Options>, engine: EngineChoice) {
    super(construction, engine);
    this.expose(PLACE_PROPERTIES);
    if (this.options.onevent) this.listen(this.options.onevent);
  }

  static override getDefaults(): TextureSourceOptions {
    return defaultsOf(TextureSource.declareOptions());
  }

  protected static override declareOptions(): OptionTable<
    TextureSourceOptions,
    TextureSource<TextureSourceOptions, unknown>
  > {
    return {
      ...SpectralSource.declareOptions(),
      ...signalOptions(TEXTURE_SIGNALS, "intensity", "width"),
      ...placeOptions(),
      fadeIn: timeOption(0.02),
      fadeOut: timeOption(0.1),
      onevent: callbackOption("onevent", undefined),
    };
  }

  /** From 0, calm, to 1, violent. */
  get intensity(): Param<"normalRange"> {
    return this.signals.param("intensity");
  }

  /** From 0, mono, to 1, all around. */
  get width(): Param<"normalRange"> {
    return this.signals.param("width");
  }

  /** How long a start takes to reach full level. */
  get fadeIn(): Unit.Time {
    return this.options.fadeIn;
  }
  set fadeIn(fadeIn: Unit.Time) {
    this.setOption("fadeIn", fadeIn);
  }

  /** How long the sound takes to die away after a stop. */
  get fadeOut(): Unit.Time {
    return this.options.fadeOut;
  }
  set fadeOut(fadeOut: Unit.Time) {
    this.setOption("fadeOut", fadeOut);
  }

  /** Called for each event that stands out, up to the loudest 60 a second, within 40 ms of its being rendered. */
  get onevent(): ((event: TextureEventReport) => void) | undefined {
    return this.options.onevent;
  }
  set onevent(onevent: ((event: TextureEventReport) => void) | null | undefined) {
    this.listen(onevent ? checkFunction("onevent", onevent) : undefined);
  }

  /** From 0, open air, to 1, behind a wall. */
  get occlusion(): Param<"normalRange"> {
    return this.signals.param("occlusion");
  }

  /** From `time`, moves to a place over `rampTime`. */
  setPlace(place: PlaceOptions["place"], time?: Unit.Time, rampTime?: Unit.Time): this {
    this.placing.move(place, time, rampTime);
    return this;
  }

  protected override toneAlternatives(): Alternatives {
    return { type: "Use spectrum.tilt.", playbackRate: "Use intensity." };
  }

  protected soundFrom(): SourceSound<PlaybackEvent> {
    const tail = (): number => toDuration(this.context, "fadeOut", this.fadeOut);
    return {
      attack: () => ({ type: "start", fadeSeconds: toDuration(this.context, "fadeIn", this.fadeIn) }),
      release: () => ({ type: "stop", fadeSeconds: tail() }),
      tail,
    };
  }

  private listen(onevent: TextureSourceOptions["onevent"]): void {
    const { sampleRate } = this.context;
    this.options.onevent = onevent;
    const report = ({ frame, place: [x, y, z], ...event }: LoggedEvent): void =>
      onevent?.({ time: frame / sampleRate, ...event, ...(!Number.isNaN(x) && { place: [x, y, z] }) });
    this.link.listen(onevent && report);
  }
}
