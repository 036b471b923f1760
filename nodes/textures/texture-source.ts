import type { Param, Unit } from "tone";
import { type PlaybackEvent, TEXTURE_SIGNALS } from "../../src/synthesis/fades/playback.js";
import { type OptionTable, defaultsOf, timeOption } from "../host/options.js";
import { signalOptions } from "../host/signal-param.js";
import { type SourceSound, SpectralSource, type SpectralSourceOptions } from "../host/spectral-source.js";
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
  static override getDefaults(): TextureSourceOptions {
    return defaultsOf(TextureSource.declareOptions());
  }

  protected static override declareOptions(): OptionTable<TextureSourceOptions, SpectralSource<SpectralSourceOptions>> {
    return {
      ...SpectralSource.declareOptions(),
      ...signalOptions(TEXTURE_SIGNALS, "intensity", "width"),
      fadeIn: timeOption(0.02),
      fadeOut: timeOption(0.1),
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

  protected soundFrom(): SourceSound<PlaybackEvent> {
    const tail = (): number => toDuration(this.context, "fadeOut", this.fadeOut);
    return {
      attack: () => ({ type: "start", fadeSeconds: toDuration(this.context, "fadeIn", this.fadeIn) }),
      release: () => ({ type: "stop", fadeSeconds: tail() }),
      tail,
    };
  }
}
