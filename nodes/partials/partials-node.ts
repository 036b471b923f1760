import type { BaseContext, Param, Unit } from "tone";
import { checkObject, isList } from "../../src/math/checks.js";
import {
  PARTIALS_INFO,
  type PartialsConfig,
  type PartialsEvent,
  type PartialsSettings,
} from "../../src/partials/protocol.js";
import { type Keyframe, checkSettings, defaultSettings } from "../../src/partials/settings.js";
import {
  type Breakpoints,
  type Timbre,
  type TimbreOptions,
  amplitudesOf,
  compileTimbre,
  defaultTimbre,
  editTimbre,
  ratiosOf,
} from "../../src/partials/timbre.js";
import { WORKLET_SOURCE } from "../host/generated/partials.js";
import { NoteEnvelope } from "../host/note-envelope.js";
import { type PartialOptions, copyData, withDefaults } from "../host/options.js";
import { SpectralNode } from "../host/spectral-node.js";
import type { Spectrum } from "../host/spectrum.js";
import { toDuration, toTime } from "../host/units.js";
import type { PartialsOptions } from "./options.js";
import { defaultSound } from "../../src/partials/sound.js";
import { type PartialsPreset, presetNames, presetSound } from "../../src/partials/presets.js";

/** The options that this class keeps itself, as they were given. */
type Kept = Pick<PartialsOptions, "preset" | "keyframes" | "evenLoudness" | "chirps"> & { maxPolyphony?: number };

const KEPT: readonly (keyof Kept)[] = ["preset", "keyframes", "evenLoudness", "chirps", "maxPolyphony"];

function pickKept(options: Partial<Kept>): Partial<Kept> {
  return Object.fromEntries(
    KEPT.flatMap((name) => (options[name] === undefined ? [] : [[name, copyData(options[name])]])),
  );
}

function checkEngineSettings(context: BaseContext, options: Partial<Kept>): Partial<PartialsSettings> {
  return checkSettings(options, (name, time) => toDuration(context, name, time));
}

/** What `PartialsSynth` and `PolyPartialsSynth` share: everything but how notes are played. */
export abstract class PartialsNode<Options extends PartialsOptions> extends SpectralNode<Options, PartialsEvent> {
  readonly envelope: NoteEnvelope;
  protected readonly kept: Kept;
  private timbre: Timbre;

  protected constructor(defaults: Options, options: PartialOptions<Options> | undefined, monophonic: boolean) {
    const given: PartialOptions<PartialsOptions> = checkObject("options", options ?? {});
    const sound = presetSound(given.preset ?? defaults.preset);
    const settings = withDefaults(defaults, sound as PartialOptions<Options>, options);
    const envelope = new NoteEnvelope(settings.context, settings.envelope);
    const timbre = editTimbre(editTimbre(defaultTimbre(), sound), given);
    const config: PartialsConfig = {
      ...defaultSettings(),
      ...checkEngineSettings(settings.context, settings),
      timbre: compileTimbre(timbre),
      monophonic,
    };
    super(settings, { info: PARTIALS_INFO, workletSource: WORKLET_SOURCE, config });
    this.envelope = envelope;
    this.timbre = timbre;
    this.kept = pickKept(settings) as Kept;
    Object.defineProperty(this, "envelope", { writable: false });
  }

  static override getDefaults(): PartialsOptions {
    const own = { preset: "sawtooth" as PartialsPreset, detune: 0, chirps: defaultSettings().chirps };
    return Object.assign(SpectralNode.getDefaults(), own, defaultSound());
  }

  /** The names that `preset` takes. */
  static get presets(): PartialsPreset[] {
    return presetNames();
  }

  /** The stiffness B of a string, whose nth partial lies at n√(1 + Bn²), scaled so that the first stays on the note. */
  get inharmonicity(): Param<"normalRange"> {
    return this.signals.param("inharmonicity");
  }

  /** The share of each partial's power that is spread into a narrow band of noise about it. */
  get bandwidth(): Param<"normalRange"> {
    return this.signals.param("bandwidth");
  }

  /** The width in Hz of the noise that `bandwidth` makes: a few for a chorus, tens for breath. */
  get spread(): Param<"positive"> {
    return this.signals.param("spread");
  }

  /** The level of the noise part. At 1, with a flat `noiseSpectrum`, it is white and near -18 dBFS. */
  get noise(): Param<"gain"> {
    return this.signals.param("noise");
  }

  /** Shapes the noise part, as `spectrum` does the partials. */
  get noiseSpectrum(): Spectrum {
    return this.extraSpectra.noiseSpectrum;
  }

  /** The depth in cents of each voice's own vibrato, which grows over a note's first 0.3 s. */
  get vibrato(): Param<"cents"> {
    return this.signals.param("vibrato");
  }

  /** Hz. Each note differs from it by up to 6%. */
  get vibratoRate(): Param<"positive"> {
    return this.signals.param("vibratoRate");
  }

  /** The last preset chosen. Setting one replaces the whole sound. */
  get preset(): PartialsPreset {
    return this.kept.preset;
  }
  set preset(preset: PartialsPreset) {
    this.change({ preset });
  }

  /** Linear amplitudes, scaled down together if they could clip. What is read is a copy. */
  get partials(): number[] {
    return amplitudesOf(this.timbre);
  }
  set partials(partials: TimbreOptions["partials"]) {
    this.change({ partials });
  }

  /** Up to 16,384. Setting it cuts or pads the lists. */
  get partialCount(): number {
    return this.timbre.partialCount;
  }
  set partialCount(partialCount: number) {
    this.change({ partialCount });
  }

  /** Frequencies relative to the note. */
  get ratios(): number[] {
    return ratiosOf(this.timbre);
  }
  set ratios(ratios: TimbreOptions["ratios"]) {
    this.change({ ratios });
  }

  /** Radians of a sine at the start of each note; empty if all are 0. */
  get phases(): number[] | "random" {
    return copyData(this.timbre.phases);
  }
  set phases(phases: TimbreOptions["phases"]) {
    this.change({ phases });
  }

  /** Cents over harmonic number. */
  get deviation(): Breakpoints {
    return copyData(this.timbre.deviation);
  }
  set deviation(deviation: Breakpoints) {
    this.change({ deviation });
  }

  /** Radians over harmonic number, added to `phases`. */
  get phaseEnvelope(): Breakpoints {
    return copyData(this.timbre.phaseEnvelope);
  }
  set phaseEnvelope(phaseEnvelope: Breakpoints) {
    this.change({ phaseEnvelope });
  }

  /** Spectral envelopes at times from the start of each note, interpolated. They act on top of `spectrum`. */
  get keyframes(): Keyframe<Unit.Time>[] {
    return copyData(this.kept.keyframes);
  }
  set keyframes(keyframes: Keyframe<Unit.Time>[]) {
    this.change({ keyframes });
  }

  /** Holds every note at one power, whatever `partials` and `spectrum` leave of it. */
  get evenLoudness(): boolean {
    return this.kept.evenLoudness;
  }
  set evenLoudness(evenLoudness: boolean) {
    this.change({ evenLoudness });
  }

  /** False holds frequencies constant within a frame, which is cheaper and roughens fast glides. */
  get chirps(): boolean {
    return this.kept.chirps;
  }
  set chirps(chirps: boolean) {
    this.change({ chirps });
  }

  /** From `time`, morphs to new amplitudes, or to any of the options that describe the partials. */
  setPartials(
    partials: TimbreOptions["partials"] | Partial<TimbreOptions>,
    time?: Unit.Time,
    rampTime: Unit.Time = 0,
  ): this {
    const timbre = editTimbre(this.timbre, isList(partials) ? { partials } : checkObject("partials", partials));
    this.sendTimbre(timbre, toTime(this.context, "time", time), toDuration(this.context, "rampTime", rampTime));
    return this;
  }

  override get(): Options {
    // Default lists stay empty, so that they still follow `partialCount` in a copy.
    return { ...super.get(), ...copyData(this.timbre) };
  }

  override set(options: Parameters<SpectralNode<Options>["set"]>[0]): this {
    const given: PartialOptions<PartialsOptions> = checkObject("options", options);
    const sound = given.preset === undefined ? undefined : presetSound(given.preset);
    const changes = sound ? withDefaults(sound as PartialsOptions, given) : given;
    const timbre = editTimbre(sound ? editTimbre(this.timbre, sound) : this.timbre, given);
    const settings = checkEngineSettings(this.context, changes);
    const timbreNames = Object.keys(timbre) as (keyof Timbre)[];

    // The lists must change together, so they do not go through their setters.
    const rest: Record<string, unknown> = { ...changes };
    for (const name of [...timbreNames, ...KEPT]) delete rest[name];
    super.set(rest as PartialOptions<Options>);
    Object.assign(this.kept, pickKept(changes));
    if (Object.keys(settings).length > 0) this.send({ type: "settings", settings }, this.now());
    if (timbreNames.some((name) => changes[name] !== undefined)) this.sendTimbre(timbre, this.now(), 0);
    return this;
  }

  protected change(options: PartialOptions<PartialsOptions & Kept>): void {
    this.set(options as PartialOptions<Options>);
  }

  private sendTimbre(timbre: Timbre, time: number, rampSeconds: number): void {
    this.send({ type: "timbre", timbre: compileTimbre(timbre), rampSeconds }, time);
    this.timbre = timbre;
  }
}
