import type { Gain, Param, Unit } from "tone";
import { VOCODER_INFO } from "../../src/effects/protocol.js";
import { WORKLET } from "../host/generated/effects.js";
import { type OptionTable, type PartialOptions, construct, defaultsOf } from "../host/options/options.js";
import { signalOptions } from "../host/signals/signal-param.js";
import { SpectralEffect, type SpectralEffectOptions } from "../host/spectral-effect.js";

export interface VocoderOptions extends SpectralEffectOptions {
  noise: Unit.GainFactor;
  attack: Unit.Time;
  release: Unit.Time;
  formant: Unit.Cents;
}

/**
 * Makes a synth, or its own noise, speak what comes into it.
 *
 * @example
 * const vocoder = new Vocoder().toDestination();
 * new Tone.Player({ url: "recording.wav", autostart: true }).connect(vocoder);
 * new Tone.FatOscillator("A2", "sawtooth").connect(vocoder.carrier).start();
 */
export class Vocoder extends SpectralEffect<VocoderOptions> {
  constructor(options?: PartialOptions<VocoderOptions>) {
    super(construct("Vocoder", Vocoder.declareOptions(), options), {
      info: VOCODER_INFO,
      worklet: WORKLET,
      config: null,
    });
  }

  static override getDefaults(): VocoderOptions {
    return defaultsOf(Vocoder.declareOptions());
  }

  protected static override declareOptions(): OptionTable<VocoderOptions, Vocoder> {
    return {
      ...SpectralEffect.declareOptions(),
      ...signalOptions(VOCODER_INFO.signals, "noise", "attack", "release", "formant"),
    };
  }

  /** The second input. Connect to it the sound that is to speak. */
  get carrier(): Gain {
    return this.audioInputs[1] as Gain;
  }

  /** The level of the built-in noise, which stands in wherever the carrier has nothing. From 0 to 4. */
  get noise(): Param<"gain"> {
    return this.signals.param("noise");
  }

  /** How fast a band follows a rise in the input. */
  get attack(): Param<"time"> {
    return this.signals.param("attack");
  }

  /** How fast a band follows a fall. */
  get release(): Param<"time"> {
    return this.signals.param("release");
  }

  /** Moves the vowels, and not the carrier's pitch. In cents. */
  get formant(): Param<"cents"> {
    return this.signals.param("formant");
  }
}
