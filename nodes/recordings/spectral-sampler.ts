import type { Param, Unit } from "tone";
import { keyOf } from "../../src/engine/voice-allocation.js";
import { checkChoice, checkFunction, checkObject, describe, holdToRange } from "../../src/math/checks.js";
import { checkSamplerSettings } from "../../src/recordings/checks.js";
import {
  MAX_POLYPHONY,
  MAX_SAMPLER_HZ,
  SAMPLER_CURVES,
  SAMPLER_INFO,
  type SamplerConfig,
  type SamplerCurve,
  type SamplerEvent,
  type SamplerSettings,
} from "../../src/recordings/protocol.js";
import { WORKLET } from "../host/generated/sampler.js";
import {
  type OptionTable,
  type PartialOptions,
  callbackOption,
  construct,
  defaultsOf,
  timeOption,
} from "../host/options/options.js";
import { toChord, toDurations } from "../host/options/units.js";
import type { SchedulerOwner } from "../host/scheduling/scheduler.js";
import { SustainPedal } from "../host/scheduling/sustain-pedal.js";
import type { Sound } from "../host/scheduling/timeline.js";
import { signalOptions } from "../host/signals/signal-param.js";
import { SpectralNode, type SpectralNodeOptions } from "../host/spectral-node.js";
import { isOptions } from "./model-options.js";
import {
  type LayeredSources,
  type NoteSource,
  type SampleRequest,
  type SampleSource,
  checkNoteSource,
  checkSampleSource,
  checkSampleSources,
  isKey,
  keyToHz,
  prepareModels,
  requestsFor,
} from "./sample-sources.js";
import { SamplerZones } from "./sampler-zones.js";

export interface SpectralSamplerOptions extends SpectralNodeOptions, SamplerSettings {
  /** One recording, played at its own pitch. */
  url: SampleSource | null;
  /** Recordings by the note that each is. A note may have a list of layers. */
  urls: LayeredSources;
  /** Put before each relative address. */
  baseUrl: string;
  /** The sound that `morph` moves to, at its own pitch. */
  morphTarget: SampleSource | null;
  /** Called when all has loaded. */
  onload: (() => void) | undefined;
  /** Called with the share that has loaded, rising to 1. */
  onprogress: ((share: number) => void) | undefined;
  attack: Unit.Time;
  release: Unit.Time;
  curve: SamplerCurve;
  morph: Unit.NormalRange;
  detune: Unit.Cents;
  playbackRate: number;
  tonal: Unit.GainFactor;
  noise: Unit.GainFactor;
}

type Given = PartialOptions<SpectralSamplerOptions>;

/** What must be loaded. A morph target of `null` takes away the one that there was. */
interface Sources {
  samples?: SampleRequest[];
  morphTarget?: SampleRequest | null;
}

/** Notes that were delayed fade in over this time, or their recorded attacks would add up. */
const LATE_ATTACK_SECONDS: number = 0.1;
/** Only the engine knows when a note has died away, so this many are kept for a release to find. */
const REMEMBERED_NOTES: number = 4 * MAX_POLYPHONY;
/** The signals that a waveform cannot follow. */
const MODEL_SIGNALS = ["playbackRate", "tonal", "noise"] as const;

/** The forms of `Tone.Sampler`'s arguments, and a source alone. */
function readArguments(first: unknown, second: unknown, baseUrl: unknown): Given {
  const keys = isOptions(first) ? Object.keys(first ?? {}) : undefined;
  const own = keys ? (keys.some(isKey) ? { urls: first } : first) : { url: first };
  const more = checkObject("options", typeof second === "function" ? { onload: second } : (second ?? {}));
  return { ...(own as object), ...(baseUrl !== undefined && { baseUrl }), ...more } as Given;
}

/** Checks the sources among `changes`, as far as that can be done at once. */
function prepareSources({ url, urls, baseUrl, morphTarget }: SpectralSamplerOptions, changes: Given): Sources {
  const sources: Sources = {};
  if ("url" in changes || "urls" in changes) {
    const keyed = Object.entries(urls).flatMap(([key, source]) => requestsFor(source, baseUrl, keyToHz("key", key)));
    sources.samples = url ? [...requestsFor(url, baseUrl), ...keyed] : keyed;
  }
  if ("morphTarget" in changes) sources.morphTarget = morphTarget ? requestsFor(morphTarget, baseUrl)[0] : null;
  prepareModels([...(sources.samples ?? []), ...(sources.morphTarget ? [sources.morphTarget] : [])]);
  return sources;
}

/**
 * Plays recorded notes like `Tone.Sampler`. One that is bowed, blown or sung also keeps its length and its colour at
 * every pitch, and is held for as long as the key is down.
 * @example
 * const sampler = new SpectralSampler("recording.wav").toDestination();
 * await Tone.loaded();
 * sampler.triggerAttackRelease(["C4", "E4", "G4"], 8);
 */
export class SpectralSampler extends SpectralNode<SpectralSamplerOptions, SamplerEvent> {
  /** The time in which a note fades in, on top of the recording's own attack. */
  declare attack: Unit.Time;
  declare release: Unit.Time;
  /** The shape of both, as on `Tone.Sampler`. With `"mixed"`, the default, the attack is linear and the release exponential. */
  declare curve: SamplerCurve;
  /** From 1 to 128. Past it, the oldest released note gives way, or else the oldest. */
  declare maxPolyphony: number;
  /** Keeps the recording's resonances and its noise in place at every pitch. */
  declare preserveFormants: boolean;
  /** A steady sound goes on while its key is held. */
  declare sustain: boolean;
  /** Called when all has loaded. */
  onload: (() => void) | undefined;
  /** Called with the share that has loaded, rising to 1. */
  onprogress: ((share: number) => void) | undefined;
  private readonly zones: SamplerZones;

  constructor(options?: Given);
  constructor(source: SampleSource | LayeredSources, options?: Given);
  constructor(source: SampleSource | LayeredSources, onload?: () => void, baseUrl?: string);
  constructor(first?: unknown, second?: unknown, baseUrl?: unknown) {
    const given = readArguments(first, second, baseUrl);
    const construction = construct("SpectralSampler", SpectralSampler.declareOptions(), given);
    const { options } = construction;
    const sources = prepareSources(options, options);
    const config: SamplerConfig = { settings: checkSamplerSettings(options), samples: [], morphTarget: null };
    super(construction, { info: SAMPLER_INFO, worklet: WORKLET, config });
    this.expose(["attack", "release", "curve", "maxPolyphony", "preserveFormants", "sustain"]);
    this.onload = options.onload;
    this.onprogress = options.onprogress;
    this.zones = new SamplerZones(this.link, {
      arrived: (couldPlay) => void this.scheduler.dropStale(({ hz = 0 }) => !couldPlay(hz)),
      progress: (share) => queueMicrotask(() => this.disposed || this.onprogress?.(share)),
    });
    const { samples, morphTarget } = sources;
    this.take({ samples: samples?.length ? samples : undefined, morphTarget: morphTarget ?? undefined }, options);
  }

  static override getDefaults(): SpectralSamplerOptions {
    return defaultsOf(SpectralSampler.declareOptions());
  }

  protected static override declareOptions(): OptionTable<SpectralSamplerOptions, SpectralSampler> {
    const { maxPolyphony, preserveFormants, sustain } = checkSamplerSettings({});
    const check = (source: SampleSource | null, name: string): SampleSource | null =>
      source === null ? null : checkSampleSource(source, name);
    return {
      ...SpectralNode.declareOptions(),
      ...signalOptions(SAMPLER_INFO.signals, "morph", "detune", "playbackRate", "tonal", "noise"),
      url: { default: null, check, read: ({ options }) => options.url },
      urls: { default: {}, check: checkSampleSources, read: ({ options }) => checkSampleSources(options.urls, "urls") },
      morphTarget: { default: null, check, read: ({ options }) => options.morphTarget },
      baseUrl: {
        default: "",
        check(baseUrl) {
          if (typeof baseUrl === "string") return baseUrl;
          throw new TypeError(`baseUrl must be a string, got ${describe(baseUrl)}`);
        },
      },
      onload: callbackOption("onload", undefined),
      onprogress: callbackOption("onprogress", undefined),
      attack: timeOption(0),
      release: timeOption(0.1),
      curve: { default: "mixed", check: (curve) => checkChoice("curve", curve, SAMPLER_CURVES) },
      maxPolyphony: { default: maxPolyphony },
      preserveFormants: { default: preserveFormants },
      sustain: { default: sustain },
    };
  }

  /** From the recording, at 0, to `morphTarget`, at 1. */
  get morph(): Param<"normalRange"> {
    return this.signals.param("morph");
  }

  /** Cents, for all voices. */
  get detune(): Param<"cents"> {
    return this.signals.param("detune");
  }

  /** How fast notes pass through the recording, from 0 to 100. The pitch stays. */
  get playbackRate(): Param<"number"> {
    return this.modelSignal("playbackRate");
  }

  /** The level of the partials. */
  get tonal(): Param<"gain"> {
    return this.modelSignal("tonal");
  }

  /** The level of the breath or the bow, and of the attack's knock. */
  get noise(): Param<"gain"> {
    return this.modelSignal("noise");
  }

  /** The sound that `morph` moves to. Notes that are sounding keep the old one. */
  get morphTarget(): SampleSource | null {
    return this.options.morphTarget;
  }
  set morphTarget(morphTarget: SampleSource | null) {
    this.setOption("morphTarget", morphTarget);
  }

  /** Whether it has recordings, and no file is on its way. */
  get loaded(): boolean {
    return this.zones.isLoaded;
  }

  /** Adds a recording of a note, or its layers. The note is a name or a MIDI number. */
  add(note: string | number, given: NoteSource, callback?: () => void): this {
    const keyHz = keyToHz("note", String(note));
    const source = checkNoteSource(given, "url");
    if (callback !== undefined) checkFunction("callback", callback);
    const requests = requestsFor(source, this.options.baseUrl, keyHz);
    prepareModels(requests);
    const others = Object.entries(this.options.urls).filter(([key]) => keyToHz("key", key) !== keyHz);
    this.options.urls = { ...Object.fromEntries(others), [note]: source };
    this.whenUsed([this.zones.load(requests, false)], () => callback?.());
    return this;
  }

  triggerAttack(notes: Unit.Frequency | Unit.Frequency[], time?: Unit.Time, velocity: Unit.NormalRange = 1): this {
    return this.play(notes, time, velocity, []);
  }

  /** Releases all that is held at each pitch. */
  triggerRelease(notes: Unit.Frequency | Unit.Frequency[], time?: Unit.Time): this {
    const events = this.checkNotes(notes).map((hz) =>
      this.scheduler.release({ hz, isOfAll: true, takesQueued: "always" }, keyOf(hz)),
    );
    this.scheduler.schedule(time, events);
    return this;
  }

  /** With a list of durations each note takes its own, and the last serves for any that are left. */
  triggerAttackRelease(
    notes: Unit.Frequency | Unit.Frequency[],
    duration: Unit.Time | Unit.Time[],
    time?: Unit.Time,
    velocity: Unit.NormalRange = 1,
  ): this {
    return this.play(notes, time, velocity, toDurations(this.context, duration));
  }

  releaseAll(time?: Unit.Time): this {
    this.scheduler.releaseAll(time, "always");
    return this;
  }

  /** Presses the sustain pedal. While it is down, releases wait for it. */
  pedalDown(time?: Unit.Time): this {
    this.scheduler.setPedal(true, time);
    return this;
  }

  pedalUp(time?: Unit.Time): this {
    this.scheduler.setPedal(false, time);
    return this;
  }

  override dispose(): this {
    this.zones.dispose();
    return super.dispose();
  }

  protected override toneAlternatives(): Record<string, string> {
    const loop = "Use sustain, which holds a steady sound with no loop points.";
    return {
      loop,
      loopStart: loop,
      loopEnd: loop,
      setLoopPoints: loop,
    };
  }

  protected override prepareTogether(changes: Partial<SpectralSamplerOptions>): () => void {
    // Either way of giving recordings replaces all that there were.
    const isReplaced = "url" in changes || "urls" in changes;
    const options = { ...this.options, ...(isReplaced && { url: null, urls: {} }), ...changes };
    const settings = checkSamplerSettings(options);
    const sources = prepareSources(options, changes);
    return () => {
      Object.assign(this.options, options);
      if (Object.keys(settings).some((name) => name in changes))
        this.link.change("settings", { type: "event", event: { type: "settings", settings } });
      this.take(sources, changes);
    };
  }

  protected followNotes(): SchedulerOwner<Sound<SamplerEvent>> {
    return {
      pedal: new SustainPedal(this.link),
      maxVoices: () => REMEMBERED_NOTES,
      givesWay: ({ diesAway }) => diesAway?.() === true,
    };
  }

  private checkNotes(notes: Unit.Frequency | Unit.Frequency[]): number[] {
    return toChord(this.context, notes, 1, MAX_SAMPLER_HZ);
  }

  private play(
    notes: Unit.Frequency | Unit.Frequency[],
    time: Unit.Time | undefined,
    given: number,
    durations: number[],
  ): this {
    if (!this.zones.hasAny)
      throw new Error(
        `${this.name} has no recording. Give one to the constructor, or call \`add\`, before playing it.`,
      );
    const velocity = holdToRange("velocity", given, 0, 1);
    const events = this.checkNotes(notes).map((hz, index) =>
      this.scheduler.note(
        () => this.soundOf(hz, velocity),
        durations[Math.min(index, durations.length - 1)],
        keyOf(hz),
      ),
    );
    this.scheduler.schedule(time, events);
    return this;
  }

  private soundOf(frequency: number, velocity: number): Sound<SamplerEvent> {
    let isLate = false;
    const attack = (): number => Math.max(this.toSeconds(this.attack), isLate ? LATE_ATTACK_SECONDS : 0);
    return {
      hz: frequency,
      attack: ({ id }) => ({ type: "attack", id, frequency, velocity, attack: attack(), curve: this.curve }),
      release: ({ id }) => ({ type: "release", id, release: this.toSeconds(this.release) }),
      tail: () => this.toSeconds(this.release),
      diesAway: () => !(this.sustain && this.zones.isSteadyAt(frequency)),
      soften: () => !isLate && (isLate = true),
    };
  }

  private modelSignal<Units extends "number" | "gain">(name: (typeof MODEL_SIGNALS)[number]): Param<Units> {
    this.zones.requireModels();
    return this.signals.param(name);
  }

  private take({ samples, morphTarget }: Sources, changes: Given): void {
    const { zones } = this;
    if (MODEL_SIGNALS.some((name) => (changes[name] ?? 1) !== 1)) zones.requireModels();
    const loads = [
      ...(morphTarget === undefined ? [] : [zones.loadMorphTarget(morphTarget ?? undefined)]),
      ...(samples ? [zones.load(samples, true)] : []),
    ];
    if (loads.length > 0) this.whenUsed(loads, () => this.onload?.());
  }

  /** Even for models that are used at once, the callback comes after the call that gave them has returned. */
  private whenUsed(loads: Promise<boolean>[], callback: () => void): void {
    let left = loads.length;
    for (const load of loads) void load.then((isUsed) => isUsed && --left === 0 && !this.disposed && callback());
  }
}
