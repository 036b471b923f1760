import type { Param, Unit } from "tone";
import { FILTER_INFO, type FilterEvent } from "../../src/effects/protocol.js";
import type { Layout } from "../../src/engine/bands/layouts.js";
import { WORKLET } from "../host/generated/effects.js";
import { layoutOption } from "../host/options/layout-option.js";
import { type OptionTable, type PartialOptions, construct, defaultsOf } from "../host/options/options.js";
import { signalOptions } from "../host/signals/signal-param.js";
import { SpectralEffect, type SpectralEffectOptions } from "../host/spectral-effect.js";

export interface SpectralFilterOptions extends SpectralEffectOptions {
  /** `"erb"` (134 bands), `"uniform"` (512) or a rising list of centres in Hz. Fixed once the node is made. */
  layout: Layout;
  freeze: Unit.NormalRange;
}

/**
 * An equaliser of narrow bands for any sound, which can also freeze it.
 *
 * @example
 * const telephone = new SpectralFilter({ gains: (hz) => (hz > 300 && hz < 3400 ? 1 : 0) }).toDestination();
 * new Tone.Synth().connect(telephone).triggerAttackRelease("A3", 1);
 * telephone.freeze.setValueAtTime(1, "+0.5");
 */
export class SpectralFilter extends SpectralEffect<SpectralFilterOptions, FilterEvent> {
  constructor(options?: PartialOptions<SpectralFilterOptions>) {
    const construction = construct("SpectralFilter", SpectralFilter.declareOptions(), options);
    super(construction, { info: FILTER_INFO, worklet: WORKLET, config: null, layout: construction.options.layout });
  }

  static override getDefaults(): SpectralFilterOptions {
    return defaultsOf(SpectralFilter.declareOptions());
  }

  protected static override declareOptions(): OptionTable<SpectralFilterOptions, SpectralFilter> {
    return {
      ...SpectralEffect.declareOptions(),
      ...signalOptions(FILTER_INFO.signals, "freeze"),
      layout: layoutOption(),
    };
  }

  /** Fades from the input, at 0, to the sound as it was when this left 0, held without end. */
  get freeze(): Param<"normalRange"> {
    return this.signals.param("freeze");
  }

  /** The bands. They cannot change, so setting other ones is refused. */
  get layout(): Layout {
    return typeof this.options.layout === "string" ? this.options.layout : this.frequencies;
  }
  set layout(layout: Layout) {
    this.setOption("layout", layout);
  }

  /** Freezes the sound as it is at `time`, cross-fading from the last moment. If `freeze` is 0 then, it goes to 1. */
  capture(time?: Unit.Time): this {
    const seconds = this.scheduler.contextTime(time);
    const { freeze } = this;
    this.link.send({ type: "capture" }, seconds);
    if (!this.signals.isDriven("freeze") && this.signals.read("freeze", seconds) === 0)
      freeze.setValueAtTime(1, seconds);
    return this;
  }
}
