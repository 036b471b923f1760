import type { Param, Unit } from "tone";
import { keyOf } from "../../src/engine/voice-allocation.js";
import { checkFunction, checkObject, describe, holdToRange } from "../../src/math/checks.js";
import { checkSamplerSettings } from "../../src/recordings/checks.js";
import { buffersOf } from "../../src/recordings/model-packing/pack-model.js";
import {
  MAX_SAMPLER_HZ,
  SAMPLER_INFO,
  type SamplerConfig,
  type SamplerEvent,
  type SamplerSettings,
} from "../../src/recordings/protocol.js";
import type { PackedSample } from "../../src/recordings/sample-packing/packed-sample.js";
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
import type { Sound } from "../host/scheduling/timeline.js";
import { signalOptions } from "../host/signals/signal-param.js";
import { SpectralNode, type SpectralNodeOptions } from "../host/spectral-node.js";
import { ModelLoads } from "./model-loads.js";
import { isOptions } from "./model-options.js";
import {
  type Pending,
  type SampleSource,
  type SampleSources,
  checkSampleSource,
  checkSampleSources,
  isKey,
  keyToHz,
  loadSamples,
  prepareSample,
} from "./sample-sources.js";

export interface SpectralSamplerOptions extends SpectralNodeOptions, SamplerSettings {
  /** One recording, played at its own pitch. */
  url: SampleSource | null;
  /** Recordings by the note that each is. */
  urls: SampleSources;
  /** Put before each relative address. */
  baseUrl: string;
  /** The sound that `morph` moves to, at its own pitch. */
  morphTarget: SampleSource | null;
  /** Called when all has loaded. */
  onload: (() => void) | undefined;
  attack: Unit.Time;
  release: Unit.Time;
  morph: Unit.NormalRange;
  detune: Unit.Cents;
  playbackRate: number;
  tonal: Unit.GainFactor;
  noise: Unit.GainFactor;
}

type Given = PartialOptions<SpectralSamplerOptions>;
type Slot = "samples" | "morphTarget";

/** Notes that were delayed fade in over this time, or their recorded attacks would add up. */
const LATE_ATTACK_SECONDS: number = 0.1;

/** The forms of `Tone.Sampler`'s arguments, and a source alone. */
function readArguments(first: unknown, second: unknown, baseUrl: unknown): Given {
  const keys = isOptions(first) ? Object.keys(first ?? {}) : undefined;
  const own = keys ? (keys.some(isKey) ? { urls: first } : first) : { url: first };
  const more = checkObject("options", typeof second === "function" ? { onload: second } : (second ?? {}));
  return { ...(own as object), ...(baseUrl !== undefined && { baseUrl }), ...more } as Given;
}

/** What must be sent, or loaded, for the sources among `changes`. */
function prepareSources(options: SpectralSamplerOptions, changes: Given): [Slot, Pending[]][] {
  const { url, urls, baseUrl, morphTarget } = options;
  const prepared: [Slot, Pending[]][] = [];
  if ("url" in changes || "urls" in changes) {
    const keyed = Object.entries(urls).map(([key, source]) => prepareSample(source, baseUrl, keyToHz("key", key)));
    prepared.push(["samples", url ? [prepareSample(url, baseUrl), ...keyed] : keyed]);
  }
  if ("morphTarget" in changes)
    prepared.push(["morphTarget", morphTarget ? [prepareSample(morphTarget, baseUrl)] : []]);
  return prepared;
}

/**
 * Plays a recorded note like `Tone.Sampler`, but keeps its length and its colour at every pitch, and holds it for as
 * long as the key is down.
 * @example
 * const sampler = new SpectralSampler("recording.wav").toDestination();
 * await Tone.loaded();
 * sampler.triggerAttackRelease(["C4", "E4", "G4"], 8);
 */
export class SpectralSampler extends SpectralNode<SpectralSamplerOptions, SamplerEvent> {
  /** The time in which a note fades in, on top of the recording's own attack. */
  declare attack: Unit.Time;
  declare release: Unit.Time;
  /** From 1 to 128. Past it, the oldest released note gives way, or else the oldest. */
  declare maxPolyphony: number;
  /** Keeps the recording's resonances and its noise in place at every pitch. */
  declare preserveFormants: boolean;
  /** A steady sound goes on while its key is held. */
  declare sustain: boolean;
  /** Called when all has loaded. */
  onload: (() => void) | undefined;
  private readonly loads: ModelLoads;
  private hasSamples: boolean = false;
  /** Whether any of its recordings has a steady part to hold. It is taken to, until they have loaded. */
  private hasSteadySample: boolean = true;

  constructor(options?: Given);
  constructor(source: SampleSource | SampleSources, options?: Given);
  constructor(source: SampleSource | SampleSources, onload?: () => void, baseUrl?: string);
  constructor(first?: unknown, second?: unknown, baseUrl?: unknown) {
    const given = readArguments(first, second, baseUrl);
    const construction = construct("SpectralSampler", SpectralSampler.declareOptions(), given);
    const { options } = construction;
    const sources = prepareSources(options, options);
    const config: SamplerConfig = { settings: checkSamplerSettings(options), samples: [], morphTarget: null };
    super(construction, { info: SAMPLER_INFO, worklet: WORKLET, config });
    this.expose(["attack", "release", "maxPolyphony", "preserveFormants", "sustain"]);
    this.onload = options.onload;
    this.loads = new ModelLoads(this.link);
    this.take(sources.filter(([, pending]) => pending.length > 0));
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
      urls: { default: {}, check: checkSampleSources, read: ({ options }) => ({ ...options.urls }) },
      morphTarget: { default: null, check, read: ({ options }) => options.morphTarget },
      baseUrl: {
        default: "",
        check(baseUrl) {
          if (typeof baseUrl === "string") return baseUrl;
          throw new TypeError(`baseUrl must be a string, got ${describe(baseUrl)}`);
        },
      },
      onload: callbackOption("onload", undefined),
      attack: timeOption(0),
      release: timeOption(0.1),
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
    return this.signals.param("playbackRate");
  }

  /** The level of the partials. */
  get tonal(): Param<"gain"> {
    return this.signals.param("tonal");
  }

  /** The level of the breath or the bow, and of the attack's knock. */
  get noise(): Param<"gain"> {
    return this.signals.param("noise");
  }

  /** The sound that `morph` moves to. Notes that are sounding keep the old one. */
  get morphTarget(): SampleSource | null {
    return this.options.morphTarget;
  }
  set morphTarget(morphTarget: SampleSource | null) {
    this.setOption("morphTarget", morphTarget);
  }

  /** Whether it has recordings, and none is on its way. */
  get loaded(): boolean {
    return this.hasSamples && !this.loads.isBusy;
  }

  /** Adds a recording of a note, given by name or by MIDI number. */
  add(note: string | number, given: SampleSource, callback?: () => void): this {
    const keyHz = keyToHz("note", String(note));
    const source = checkSampleSource(given, "url");
    if (callback !== undefined) checkFunction("callback", callback);
    const pending = prepareSample(source, this.options.baseUrl, keyHz);
    this.options.urls = { ...this.options.urls, [note]: source };
    this.receive(keyHz, [pending], (samples, time) => this.send("samples", samples, time, true), callback);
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

  override dispose(): this {
    this.loads.stopAll();
    return super.dispose();
  }

  protected override toneAlternatives(): Record<string, string> {
    const loop = "Use sustain, which holds a steady sound with no loop points.";
    return {
      curve: "Use attack and release, whose curves are fixed.",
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
      this.take(sources);
    };
  }

  protected followNotes(): SchedulerOwner<Sound<SamplerEvent>> {
    return { maxVoices: () => this.maxPolyphony };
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
    if (!this.hasSamples && !this.loads.isBusyBesides("morphTarget"))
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
      attack: ({ id }) => ({ type: "attack", id, frequency, velocity, attack: attack() }),
      release: ({ id }) => ({ type: "release", id, release: this.toSeconds(this.release) }),
      tail: () => this.toSeconds(this.release),
      diesAway: () => !(this.sustain && this.hasSteadySample),
      soften: () => !isLate && (isLate = true),
    };
  }

  private take(sources: [Slot, Pending[]][]): void {
    let left = sources.length;
    const onload = (): void => void (--left === 0 && this.onload?.());
    for (const [slot, pending] of sources) {
      if (slot === "samples") this.loads.stopAll("morphTarget");
      this.receive(slot, pending, (samples, time) => this.send(slot, samples, time, false), onload);
    }
  }

  /** Models are used at once. Either way, `onload` comes after the call that gave them has returned. */
  private receive(
    slot: unknown,
    pending: Pending[],
    use: (samples: PackedSample[], time: number) => void,
    onload?: () => void,
  ): void {
    const isReady = pending.every((sample) => typeof sample !== "function");
    this.loads.stop(slot);
    if (isReady) use(pending as PackedSample[], this.link.soonest);
    // Offline, a file arrives after Tone's clock has run, and serves the whole render.
    const useLoaded = (samples: PackedSample[]): void => use(samples, this.link.renderedTime);
    const loading = isReady
      ? Promise.resolve(true)
      : this.loads.start(slot, (signal) => loadSamples(pending, signal), useLoaded);
    loading.then(
      (isUsed) => isUsed && !this.disposed && onload?.(),
      (error) => this.link.report(error),
    );
  }

  private send(slot: Slot, samples: PackedSample[], time: number, isAdded: boolean): void {
    if (slot === "samples") this.noteArrival(samples, isAdded);
    const event: SamplerEvent =
      slot === "samples" ? { type: slot, samples, isAdded } : { type: slot, morphTarget: samples[0] ?? null };
    this.link.send(event, time, { transfer: samples.flatMap(buffersOf) });
  }

  private noteArrival(samples: PackedSample[], isAdded: boolean): void {
    const isFirst = !this.hasSamples;
    const isSteady = samples.some(({ steadyFrom, steadyTo }) => steadyTo > steadyFrom);
    this.hasSteadySample = isSteady || (isAdded && !isFirst && this.hasSteadySample);
    this.hasSamples = isAdded || samples.length > 0;
    if (isFirst) this.scheduler.dropStale();
  }
}
