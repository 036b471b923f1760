import type { Param, Unit } from "tone";
import { type PlaybackEvent, TEXTURE_SIGNALS } from "../../src/synthesis/fades/playback.js";
import type { EngineChoice } from "../host/spectral-node.js";
import { SpectralSource, type SpectralSourceOptions } from "../host/spectral-source.js";
import { toDuration } from "../host/units.js";

export interface TextureSourceOptions extends SpectralSourceOptions {
  /** How long a start takes to reach full level. */
  fadeIn: Unit.Time;
  /** How long the sound takes to die away after a stop. */
  fadeOut: Unit.Time;
  /** From 0, calm, to 1, violent. */
  intensity: Unit.NormalRange;
  /** From 0, mono, to 1, all around. */
  width: Unit.NormalRange;
}

/** An endless stereo sound that fades in and out. Its engine has the `TEXTURE_SIGNALS` and takes a `PlaybackEvent`. */
export abstract class TextureSource<Options extends TextureSourceOptions, Event = never> extends SpectralSource<
  Options,
  PlaybackEvent | Event
> {
  private readonly fades: { fadeIn: Unit.Time; fadeOut: Unit.Time };

  protected constructor(options: Options, engine: EngineChoice) {
    const { context, fadeIn, fadeOut } = options;
    toDuration(context, "fadeIn", fadeIn);
    toDuration(context, "fadeOut", fadeOut);
    super(options, engine);
    this.fades = { fadeIn, fadeOut };
  }

  static override getDefaults(): TextureSourceOptions {
    const { intensity, width } = TEXTURE_SIGNALS;
    const own = { fadeIn: 0.02, fadeOut: 0.1, intensity: intensity.default, width: width.default };
    return Object.assign(SpectralSource.getDefaults(), own);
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
    return this.fades.fadeIn;
  }
  set fadeIn(fadeIn: Unit.Time) {
    toDuration(this.context, "fadeIn", fadeIn);
    this.fades.fadeIn = fadeIn;
  }

  /** How long the sound takes to die away after a stop. */
  get fadeOut(): Unit.Time {
    return this.fades.fadeOut;
  }
  set fadeOut(fadeOut: Unit.Time) {
    toDuration(this.context, "fadeOut", fadeOut);
    this.fades.fadeOut = fadeOut;
  }

  protected startEvent(): PlaybackEvent {
    return { type: "start", fadeSeconds: toDuration(this.context, "fadeIn", this.fadeIn) };
  }

  protected stopEvent(): PlaybackEvent {
    return { type: "stop", fadeSeconds: toDuration(this.context, "fadeOut", this.fadeOut) };
  }
}
