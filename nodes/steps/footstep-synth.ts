import type { Param, Unit } from "tone";
import { checkFunction, checkObject, holdToRange, warnOfUnknown } from "../../src/math/checks.js";
import { SHOE_NAMES, SURFACE_NAMES, checkShoe, checkSurface } from "../../src/steps/checks.js";
import {
  FOOTSTEP_INFO,
  type FootstepEvent,
  type FootstepShoe,
  type FootstepSurface,
  MAX_STEP_SECONDS,
} from "../../src/steps/protocol.js";
import { WORKLET } from "../host/generated/steps.js";
import {
  type OptionTable,
  type PartialOptions,
  callbackOption,
  construct,
  defaultsOf,
} from "../host/options/options.js";
import { toDuration } from "../host/options/units.js";
import { NodePlace, PLACE_PROPERTIES, type PlaceOptions, placeOptions } from "../host/places/node-place.js";
import { signalOptions } from "../host/signals/signal-param.js";
import { type SourceSound, SpectralSource, type SpectralSourceOptions } from "../host/spectral-source.js";

/** A foot has landed. */
export interface FootstepReport {
  /** When it sounds, in the context's time. */
  time: Unit.Seconds;
  /** Which foot. */
  type: "left" | "right";
  /** Linear, and about 1 for an ordinary step. */
  level: Unit.GainFactor;
}

export interface FootstepSynthOptions extends SpectralSourceOptions, PlaceOptions {
  surface: FootstepSurface;
  shoe: FootstepShoe;
  /** In metres a second. It stands at 0, and runs from 2.5. */
  speed: Unit.Positive;
  /** In kilograms. */
  weight: Unit.Positive;
  /** How long the sound takes to fade after a stop. `null` lets the last step finish. */
  fadeOut: Unit.Time | null;
  /** Called for each step. */
  onevent: ((event: FootstepReport) => void) | undefined;
}

export interface StepOptions {
  time?: Unit.Time;
  /** From 0 to 1. Default 1. */
  velocity?: Unit.NormalRange;
  /** For this step alone. */
  surface?: FootstepSurface;
}

/**
 * Someone who walks or runs. It is started and stopped like `Tone.Noise`, or takes single steps.
 *
 * @example
 * const walker = new FootstepSynth({ surface: "gravel" }).toDestination().start();
 * walker.speed.rampTo(4, 5);
 */
export class FootstepSynth extends SpectralSource<FootstepSynthOptions, FootstepEvent> {
  /** A change takes effect at the next step. */
  declare surface: FootstepSurface;
  /** A change takes effect at the next step. */
  declare shoe: FootstepShoe;
  /** How long the sound takes to fade after a stop. `null` lets the last step finish. */
  declare fadeOut: Unit.Time | null;
  /** Where it is in the world, as it was last given. `null` is plain stereo. */
  declare place: PlaceOptions["place"];
  /** Metres from the source at which it is as loud as with no place. It gets no louder. */
  declare refDistance: number;
  /** `"HRTF"` is for headphones, and `"equalpower"` for speakers. */
  declare panningModel: PlaceOptions["panningModel"];
  /** @internal */
  readonly placing: NodePlace = new NodePlace(this.output, this.link, this.options);

  private readonly warnedOfStep: Set<string> = new Set();

  constructor(options?: PartialOptions<FootstepSynthOptions>) {
    const construction = construct("FootstepSynth", FootstepSynth.declareOptions(), options);
    const { surface, shoe, onevent } = construction.options;
    super(construction, { info: FOOTSTEP_INFO, worklet: WORKLET, config: { surface, shoe } });
    this.expose(["surface", "shoe", "fadeOut", ...PLACE_PROPERTIES]);
    if (onevent) this.onevent = onevent;
  }

  static override getDefaults(): FootstepSynthOptions {
    return defaultsOf(FootstepSynth.declareOptions());
  }

  protected static override declareOptions(): OptionTable<FootstepSynthOptions, FootstepSynth> {
    return {
      ...SpectralSource.declareOptions(),
      ...signalOptions(FOOTSTEP_INFO.signals, "speed", "weight"),
      ...placeOptions(),
      surface: { default: "stone", check: (surface) => checkSurface("surface", surface) },
      shoe: { default: "boot", check: (shoe) => checkShoe("shoe", shoe) },
      fadeOut: {
        default: null,
        check(fadeOut, name, context) {
          if (fadeOut !== null) toDuration(context, name, fadeOut);
          return fadeOut;
        },
      },
      onevent: callbackOption("onevent", undefined),
    };
  }

  /** The names that `surface` takes. */
  static get surfaces(): FootstepSurface[] {
    return [...SURFACE_NAMES];
  }

  /** The names that `shoe` takes. */
  static get shoes(): FootstepShoe[] {
    return [...SHOE_NAMES];
  }

  /** In metres a second. It stands at 0, and runs from 2.5. A game may set it on each frame. */
  get speed(): Param<"positive"> {
    return this.signals.param("speed");
  }

  /** In kilograms. A heavier walker is louder and deeper. */
  get weight(): Param<"positive"> {
    return this.signals.param("weight");
  }

  /** From 0, open air, to 1, behind a wall. */
  get occlusion(): Param<"normalRange"> {
    return this.signals.param("occlusion");
  }

  /** Called for each step, within 40 ms of its being rendered. */
  get onevent(): ((event: FootstepReport) => void) | undefined {
    return this.options.onevent;
  }
  set onevent(given: ((event: FootstepReport) => void) | null | undefined) {
    const onevent = (this.options.onevent = given ? checkFunction("onevent", given) : undefined);
    const { sampleRate } = this.context;
    this.link.listen(
      onevent &&
        (({ frame, type, level }) =>
          onevent({ time: frame / sampleRate, type: type as FootstepReport["type"], level })),
    );
  }

  /** Takes one step, whether or not it has been started. `speed` and `weight` shape it. */
  step(options: StepOptions = {}): this {
    warnOfUnknown("step", checkObject("step's options", options), ["time", "velocity", "surface"], this.warnedOfStep);
    const { time, velocity = 1, surface } = options;
    const event: FootstepEvent = { type: "step", velocity: holdToRange("velocity", velocity, 0, 1) };
    if (surface !== undefined) event.surface = checkSurface("surface", surface);
    this.scheduler.schedule(time, [this.scheduler.note(() => ({ attack: () => event, isStrike: true }))]);
    return this;
  }

  /** From `time`, moves to a place over `rampTime`. */
  setPlace(place: PlaceOptions["place"], time?: Unit.Time, rampTime?: Unit.Time): this {
    this.placing.move(place, time, rampTime);
    return this;
  }

  protected override prepareTogether(changes: Partial<FootstepSynthOptions>): () => void {
    if (!("surface" in changes || "shoe" in changes)) return () => undefined;
    const { surface, shoe } = { ...this.options, ...changes };
    return () => this.link.change("ground", { type: "event", event: { type: "change", surface, shoe } });
  }

  protected soundFrom(): SourceSound<FootstepEvent> {
    const fadeSeconds = (): number | undefined =>
      this.fadeOut === null ? undefined : toDuration(this.context, "fadeOut", this.fadeOut);
    return {
      attack: () => ({ type: "start" }),
      release: () => ({ type: "stop", fadeSeconds: fadeSeconds() }),
      tail: () => fadeSeconds() ?? MAX_STEP_SECONDS,
    };
  }
}
