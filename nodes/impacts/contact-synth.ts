import type { Param, Unit } from "tone";
import { checkSize } from "../../src/impacts/checks.js";
import { longestT60 } from "../../src/impacts/objects/materials.js";
import {
  ACTION_NAMES,
  CONTACT_INFO,
  type ContactAction,
  type ContactConfig,
  type ContactEvent,
  MAX_RELEASE_SECONDS,
} from "../../src/impacts/protocol.js";
import { checkChoice } from "../../src/math/checks.js";
import { WORKLET } from "../host/generated/driven.js";
import { type OptionTable, type PartialOptions, construct, defaultsOf } from "../host/options/options.js";
import { NodePlace, PLACE_PROPERTIES, type PlaceOptions, placeOptions } from "../host/places/node-place.js";
import { signalOptions } from "../host/signals/signal-param.js";
import { type SourceSound, SpectralSource, type SpectralSourceOptions } from "../host/spectral-source.js";
import { toDuration } from "../host/options/units.js";
import { OBJECT_OPTIONS, type ObjectOptions, objectData, objectOptions } from "./object-options.js";

export interface ContactSynthOptions extends SpectralSourceOptions, ObjectOptions, PlaceOptions {
  action: ContactAction;
  /** From 0.01 to 100. 2 is twice as large, and an octave lower. */
  size: number;
  /** The most time that the object takes to fall 60 dB after a stop. `null` lets it ring. */
  release: Unit.Time | null;
  /** In metres a second. */
  speed: Unit.Positive;
  force: Unit.NormalRange;
  roughness: Unit.NormalRange;
  damping: Unit.NormalRange;
  detune: Unit.Cents;
  pan: Unit.AudioRange;
}

/** The tail ends when it has fallen 80 dB. */
const TAIL_T60S: number = 80 / 60;
const CONFIG_OPTIONS: readonly (keyof ContactSynthOptions)[] = [...OBJECT_OPTIONS, "action", "size"];

function configOf(options: ContactSynthOptions): ContactConfig {
  return { object: objectData(options.context, options, options.size), action: options.action };
}

/**
 * An object that rolls, is scraped, or sings under a finger. It is started and stopped like `Tone.Noise`.
 *
 * @example
 * const ball = new ContactSynth({ material: "wood", speed: 2 }).toDestination().start();
 * ball.speed.linearRampTo(0, 4);
 */
export class ContactSynth extends SpectralSource<ContactSynthOptions, ContactEvent> {
  /** The last preset chosen. Choosing one sets the object and its note. */
  declare preset: ObjectOptions["preset"];
  declare material: ObjectOptions["material"];
  declare body: ObjectOptions["body"];
  declare modes: ObjectOptions["modes"];
  declare residual: ObjectOptions["residual"];
  declare pitch: ObjectOptions["pitch"];
  declare note: ObjectOptions["note"];
  declare action: ContactAction;
  /** From 0.01 to 100. 2 is twice as large, and an octave lower. */
  declare size: number;
  /** The most time that the object takes to fall 60 dB after a stop. `null` lets it ring. */
  declare release: Unit.Time | null;
  /** Where it is in the world, as it was last given. `null` is plain stereo. */
  declare place: PlaceOptions["place"];
  /** Metres from the source at which it is as loud as with no place. It gets no louder. */
  declare refDistance: number;
  /** `"HRTF"` is for headphones, and `"equalpower"` for speakers. */
  declare panningModel: PlaceOptions["panningModel"];
  /** @internal */
  readonly placing: NodePlace = new NodePlace(this.output, this.link, this.options);

  constructor(options?: PartialOptions<ContactSynthOptions>) {
    const construction = construct("ContactSynth", ContactSynth.declareOptions(), options);
    super(construction, { info: CONTACT_INFO, worklet: WORKLET, config: configOf(construction.options) });
    this.expose([...CONFIG_OPTIONS, ...PLACE_PROPERTIES, "release"]);
  }

  static override getDefaults(): ContactSynthOptions {
    return defaultsOf(ContactSynth.declareOptions());
  }

  protected static override declareOptions(): OptionTable<ContactSynthOptions, ContactSynth> {
    return {
      ...SpectralSource.declareOptions(),
      ...signalOptions(CONTACT_INFO.signals, "speed", "force", "roughness", "damping", "detune", "pan"),
      ...placeOptions(),
      ...objectOptions(),
      action: { default: "roll", check: (action) => checkChoice("action", action, ACTION_NAMES) },
      size: { default: 1, check: checkSize },
      release: {
        default: null,
        check(release, name, context) {
          if (release !== null) toDuration(context, name, release, MAX_RELEASE_SECONDS);
          return release;
        },
      },
    };
  }

  /** The names that `action` takes. */
  static get actions(): ContactAction[] {
    return [...ACTION_NAMES];
  }

  /** In metres a second. It is smoothed, so a game may set it on each frame. */
  get speed(): Param<"positive"> {
    return this.signals.param("speed");
  }

  /** How hard the two press together, from 0 to 1. */
  get force(): Param<"normalRange"> {
    return this.signals.param("force");
  }

  /** From 0, polished, to 1, gritty. */
  get roughness(): Param<"normalRange"> {
    return this.signals.param("roughness");
  }

  /** From 0, free, to 1, where decays are 32 times shorter. */
  get damping(): Param<"normalRange"> {
    return this.signals.param("damping");
  }

  /** In cents. */
  get detune(): Param<"cents"> {
    return this.signals.param("detune");
  }

  /** From -1, left, to 1, right. */
  get pan(): Param<"number"> {
    return this.signals.param("pan");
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

  protected override prepareTogether(changes: Partial<ContactSynthOptions>): () => void {
    if (!CONFIG_OPTIONS.some((name) => name in changes)) return () => undefined;
    const config = configOf({ ...this.options, ...changes, context: this.context });
    return () => this.link.change("object", { type: "event", event: { type: "change", ...config } });
  }

  protected soundFrom(): SourceSound<ContactEvent> {
    const release = (): number | undefined =>
      this.options.release === null ? undefined : toDuration(this.context, "release", this.options.release);
    return {
      attack: () => ({ type: "start" }),
      release: () => ({ type: "stop", release: release() }),
      tail: () => {
        const { object } = configOf({ ...this.options, context: this.context });
        return TAIL_T60S * Math.min(release() ?? Infinity, longestT60(object));
      },
    };
  }
}
