import { Gain, type Param, type Unit } from "tone";
import { WET_SIGNAL } from "../../src/engine/signals.js";
import { type Construction, type OptionTable, defaultsOf } from "./options/options.js";
import type { SchedulerOwner } from "./scheduling/scheduler.js";
import { signalOptions } from "./signals/signal-param.js";
import { type EngineChoice, SpectralNode, type SpectralNodeOptions } from "./spectral-node.js";
import type { Sound } from "./scheduling/timeline.js";

export interface SpectralEffectOptions extends SpectralNodeOptions {
  /** From 0, the input alone, to 1, the effect alone. */
  wet: Unit.NormalRange;
}

/** A node that works on live sound. Its engine has `audioInputs` and the signal `wet`, and mixes in the dry sound itself. */
export abstract class SpectralEffect<Options extends SpectralEffectOptions, Event = never> extends SpectralNode<
  Options,
  Event,
  Sound<Event>,
  Gain
> {
  protected constructor(construction: Construction<Options>, engine: EngineChoice) {
    const createInput = (): Gain => {
      const gain = new Gain({ context: construction.options.context });
      // Mono is copied to both sides, and surround is folded down.
      return Object.assign(gain, { channelCount: 2, channelCountMode: "explicit", channelInterpretation: "speakers" });
    };
    const createInputs = (): Gain[] => Array.from({ length: engine.info.audioInputs ?? 0 }, createInput);
    super(construction, { ...engine, createInputs });
  }

  static override getDefaults(): SpectralEffectOptions {
    return defaultsOf(SpectralEffect.declareOptions());
  }

  protected static override declareOptions(): OptionTable<
    SpectralEffectOptions,
    SpectralEffect<SpectralEffectOptions, unknown>
  > {
    return { ...SpectralNode.declareOptions(), ...signalOptions({ wet: WET_SIGNAL }, "wet") };
  }

  /** From 0, the input alone, to 1, the effect alone. The input is delayed by `latency` to match. */
  get wet(): Param<"normalRange"> {
    return this.signals.param("wet");
  }

  protected followNotes(): SchedulerOwner<Sound<Event>> {
    return {};
  }
}
