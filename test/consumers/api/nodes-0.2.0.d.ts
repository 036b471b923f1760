// Written by scripts/write-api-report.js.
import { BaseContext } from "tone";
import type { FrequencyClass } from "tone";
import { Gain } from "tone";
import { InputNode } from "tone";
import { Param } from "tone";
import { PolySynth } from "tone";
import type { Signal } from "tone";
import type { ToneAudioBuffer } from "tone";
import { ToneAudioNode } from "tone";
import { ToneAudioNodeOptions } from "tone";
import { Unit } from "tone";
import { Volume } from "tone";

export declare interface AbortOptions {
  signal?: AbortSignal;
}

declare interface AdsrSettings {
  attack: number;
  decay: number;
  sustain: number;
  release: number;
  attackCurve: EnvelopeCurve;
  decayCurve: EnvelopeCurve;
  releaseCurve: EnvelopeCurve;
}

export declare interface AirRecipe {
  metres: Amount;
  metresPerSecond?: number;
}

export declare interface Amount {
  value: number;
  by?: Weights;
  times?: string[];
}

export declare function analyze(
  source: AudioSource,
  options?: ModelAnalysisOptions & AbortOptions,
): Promise<SoundModel>;

export declare interface AnalyzedImpact {
  modes: ImpactMode[];
  residual: ImpactBand[];
  pitch: number;
  noise: number;
}

export declare function analyzeImpact(
  source: AudioSource,
  options?: ImpactAnalysisOptions & AbortOptions,
): Promise<AnalyzedImpact>;

export declare function analyzeSpectrum(
  source: AudioSource,
  options?: SpectrumAnalysisOptions & AbortOptions,
): Promise<PointsShape>;

export declare type AudioSource = string | URL | Blob | ArrayBuffer | ArrayBufferView | AudioBuffer | ToneAudioBuffer;

export declare interface BedRecipe extends PartRecipe, ColourRecipe {}

export declare interface BounceOptions extends StrikeOptions {
  interval?: Unit.Time;
  restitution?: Unit.NormalRange;
}

export declare type Breakpoints = [harmonic: number, value: number][];

declare interface BufferLike {
  readonly numberOfChannels: number;
  readonly sampleRate: number;
  getChannelData(channel: number): Float32Array;
}

export declare interface BurstRecipe extends ColourRecipe {
  octaves: number;
  seconds: Range_2;
  tail: [db: number, seconds: number];
}

export declare interface ColourRecipe {
  colour: Points;
  pitch?: Weights;
}

export declare interface Configuration {
  workletUrl: string | URL | null;
  simd: boolean;
}

export declare function configure(options: Partial<Configuration>): void;

declare interface Construction<Options> {
  name: string;
  table: OptionTable<Options, never>;
  given: PartialOptions<Options>;
  options: Options;
}

export declare type ContactAction = "roll" | "scrape" | "rub";

declare interface ContactConfig {
  object: ObjectData;
  action: ContactAction;
}

declare type ContactEvent =
  | {
      type: "start";
    }
  | {
      type: "stop";
      release?: number;
    }
  | ({
      type: "change";
    } & ContactConfig);

export declare class ContactSynth extends SpectralSource<ContactSynthOptions, ContactEvent> {
  preset: ObjectOptions["preset"];
  material: ObjectOptions["material"];
  body: ObjectOptions["body"];
  modes: ObjectOptions["modes"];
  residual: ObjectOptions["residual"];
  pitch: ObjectOptions["pitch"];
  note: ObjectOptions["note"];
  action: ContactAction;
  size: number;
  release: Unit.Time | null;
  constructor(options?: PartialOptions<ContactSynthOptions>);
  static getDefaults(): ContactSynthOptions;
  static get actions(): ContactAction[];
  get speed(): Param<"positive">;
  get force(): Param<"normalRange">;
  get roughness(): Param<"normalRange">;
  get damping(): Param<"normalRange">;
  get detune(): Param<"cents">;
  get pan(): Param<"number">;
}

export declare interface ContactSynthOptions extends SpectralSourceOptions, ObjectOptions {
  action: ContactAction;
  size: number;
  release: Unit.Time | null;
  speed: Unit.Positive;
  force: Unit.NormalRange;
  roughness: Unit.NormalRange;
  damping: Unit.NormalRange;
  detune: Unit.Cents;
  pan: Unit.AudioRange;
}

export declare class CustomTexture extends RecipeTexture<CustomTextureOptions> {
  constructor(options?: PartialOptions<CustomTextureOptions>);
  static getDefaults(): CustomTextureOptions;
  get recipe(): TextureRecipe;
  get preset(): string | null;
  set preset(preset: string | null);
  signal(name: string): Param<"number">;
  trigger(time?: Unit.Time, velocity?: Unit.NormalRange, duration?: Unit.Time): this;
}

export declare interface CustomTextureOptions extends TextureSourceOptions {
  recipe: TextureRecipe;
  preset: string | null;
  [signal: string]: unknown;
}

export declare function decodeAudio(bytes: ArrayBufferLike | ArrayBufferView): DecodedAudio;

export declare interface DecodedAudio {
  channels: Float32Array[];
  sampleRate: number;
}

export declare function decodeModel(file: ArrayBufferView | ArrayBuffer): SoundModel;

export declare interface DriftRecipe {
  hz: Amount;
  times?: string[];
}

declare type DrumPreset = "kick" | "snare" | "tom" | "hat" | "openHat" | "crash" | "ride";

export declare function encodeModel(model: SoundModelLike): Uint8Array<ArrayBuffer>;

export declare function encodeSdif(model: SoundModelLike, options?: SdifOptions): Uint8Array<ArrayBuffer>;

export declare function encodeWav(audio: WavSource, options?: WavOptions): Uint8Array<ArrayBuffer>;

export declare type EnvelopeCurve = "linear" | "exponential";

export declare type FirePreset = "embers" | "campfire" | "fireplace" | "bonfire" | "torch";

export declare class FireTexture extends PresetTexture<FirePreset, FireTextureOptions> {
  constructor(options?: PartialOptions<FireTextureOptions>);
  static get presets(): readonly FirePreset[];
  static get recipe(): TextureRecipe;
  static getDefaults(): FireTextureOptions;
  get combustion(): Param<"gain">;
  get hiss(): Param<"gain">;
  get crackle(): Param<"gain">;
  get crackleRate(): Param<"positive">;
  pop(time?: Unit.Time, velocity?: Unit.NormalRange): this;
}

export declare interface FireTextureOptions extends PresetTextureOptions<FirePreset> {
  combustion: Unit.GainFactor;
  hiss: Unit.GainFactor;
  crackle: Unit.GainFactor;
  crackleRate: Unit.Positive;
}

export declare interface Formant {
  frequency: number;
  bandwidth: number;
  gain: number;
}

export declare interface FormantsShape {
  formants: Formant[];
}

export declare type Gains = number | ArrayLike<number> | ((frequency: number, index: number) => number);

export declare interface GestureRecipe extends LayerRecipe {
  seconds: Amount;
  curves?: Record<string, Points>;
  opening?: HitRecipe[];
}

declare type Given = PartialOptions<SpectralSamplerOptions>;

export declare interface HitRecipe extends PartRecipe {
  type?: string;
  rangeDb: number;
  scatter: number;
  burst?: BurstRecipe;
  rings?: RingRecipe[];
}

export declare interface ImpactAnalysisOptions extends ProgressOptions {
  maxModes?: number;
}

export declare type ImpactBand = Omit<ImpactMode, "phase">;

export declare type ImpactBody = "bar" | "plate" | "bell" | "bowl" | "membrane";

declare type ImpactEvent =
  | StrikeEvent
  | ReleaseEvent
  | StoreEvent
  | {
      type: "polyphony";
      maxPolyphony: number;
    };

export declare type ImpactMaterial = "glass" | "metal" | "wood" | "ceramic" | "stone" | "plastic" | "rubber";

export declare interface ImpactMode {
  frequency: number;
  gain: number;
  decay: number;
  phase?: number;
}

export declare type ImpactPreset =
  | "wineGlass"
  | "blurredGlass"
  | "churchBell"
  | "singingBowl"
  | "chime"
  | "gong"
  | "cowbell"
  | "marimba"
  | "woodBlock"
  | "tile"
  | "pebble"
  | "bucket"
  | "drum"
  | DrumPreset;

declare interface ImpactSound {
  material: ImpactMaterial;
  body: ImpactBody | null;
  modes: readonly ImpactMode[] | null;
  note: Unit.Frequency | null;
  hardness: Unit.NormalRange;
  position: Unit.NormalRange;
  damping: Unit.NormalRange;
  blur: Unit.NormalRange;
  noise: Unit.GainFactor;
}

export declare class ImpactSynth extends SpectralNode_2<ImpactSynthOptions, ImpactEvent> {
  constructor(options?: PartialOptions<ImpactSynthOptions>);
  static getDefaults(): ImpactSynthOptions;
  static get presets(): ImpactPreset[];
  static get materials(): ImpactMaterial[];
  static get bodies(): ImpactBody[];
  get hardness(): Param<"normalRange">;
  get position(): Param<"normalRange">;
  get damping(): Param<"normalRange">;
  get blur(): Param<"normalRange">;
  get noise(): Param<"gain">;
  get detune(): Param<"cents">;
  get preset(): ImpactPreset | null;
  set preset(preset: ImpactPreset | null);
  get material(): ImpactMaterial;
  set material(material: ImpactMaterial);
  get body(): ImpactBody | null;
  set body(body: ImpactBody | null);
  get modes(): readonly ImpactMode[] | null;
  set modes(modes: readonly ImpactMode[] | null);
  get residual(): readonly ImpactBand[] | null;
  set residual(residual: readonly ImpactBand[] | null);
  get pitch(): number | null;
  set pitch(pitch: number | null);
  get note(): Unit.Frequency | null;
  set note(note: Unit.Frequency | null);
  get release(): Unit.Time;
  set release(release: Unit.Time);
  get maxPolyphony(): number;
  set maxPolyphony(maxPolyphony: number);
  triggerAttack(note?: Notes, time?: Unit.Time, velocity?: Unit.NormalRange): this;
  triggerRelease(time?: Unit.Time): this;
  damp(notes: Notes, time?: Unit.Time): this;
  triggerAttackRelease(
    note: Notes | undefined,
    duration: Unit.Time | readonly Unit.Time[],
    time?: Unit.Time,
    velocity?: Unit.NormalRange,
  ): this;
  strike(options?: StrikeOptions): this;
  bounce(options?: BounceOptions): this;
  shatter(options?: ShatterOptions): this;
}

export declare interface ImpactSynthOptions extends SpectralNodeOptions, ImpactSound {
  preset: ImpactPreset | null;
  residual: readonly ImpactBand[] | null;
  pitch: number | null;
  detune: Unit.Cents;
  release: Unit.Time;
  maxPolyphony: number;
}

declare interface Keyframe_2<Time = number> {
  time: Time;
  shape: Shape;
}
export { Keyframe_2 as Keyframe };

declare interface KeyframeData {
  time: number;
  shape: ShapeData;
}

export declare interface LayerRecipe {
  drifts?: Record<string, DriftRecipe>;
  beds?: BedRecipe[];
  whistles?: WhistleRecipe[];
  showers?: ShowerRecipe[];
  marks?: MarkRecipe[];
  air?: AirRecipe;
}

export declare type Layout = "erb" | "uniform" | ArrayLike<number>;

export declare interface Level {
  db: number;
  by?: Weights;
  times?: string[];
  maxDb?: number;
}

export declare function loadModel(
  source: AudioSource,
  options?: ModelAnalysisOptions & AbortOptions,
): Promise<SoundModel>;

declare type Loose<Data> = Data extends Float32Array | Float64Array
  ? ArrayLike<number>
  : Data extends (infer Item)[]
    ? readonly Loose<Item>[]
    : Data extends object
      ? {
          [Name in keyof Data]: Loose<Data[Name]>;
        }
      : Data;

export declare interface MarkRecipe extends PartRecipe {
  type: string;
  peakOf?: string;
}

export declare interface ModelAnalysisOptions extends SoundParts, ProgressOptions {}

declare interface ModelOptions {
  model: SoundModelLike | undefined;
  url: AudioSource | undefined;
  onload: (() => void) | undefined;
}

declare type Monophonic =
  NonNullable<NonNullable<ConstructorParameters<typeof PolySynth>[0]>["voice"]> extends new (
    ...args: never[]
  ) => infer Voice
    ? Voice
    : never;

declare type Node_2 = PartialsNode<PartialsSynthOptions>;

export declare class NoiseBandSynth extends SpectralSource<NoiseBandSynthOptions, NoiseEvent> {
  readonly envelope: NoteEnvelope;
  constructor(options?: PartialOptions<NoiseBandSynthOptions>);
  static getDefaults(): NoiseBandSynthOptions;
  get width(): Param<"normalRange">;
  get layout(): Layout;
  set layout(layout: Layout);
  triggerAttack(time?: Unit.Time, velocity?: Unit.NormalRange): this;
  triggerRelease(time?: Unit.Time): this;
  triggerAttackRelease(duration: Unit.Time, time?: Unit.Time, velocity?: Unit.NormalRange): this;
}

export declare interface NoiseBandSynthOptions extends SpectralSourceOptions {
  layout: Layout;
  width: Unit.NormalRange;
  envelope: NoteEnvelopeOptions;
}

declare type NoiseEvent =
  | {
      type: "attack";
      envelope: AdsrSettings;
      velocity: number;
    }
  | {
      type: "release";
      envelope: AdsrSettings;
    };

export declare interface NoiseModel {
  edges: Float32Array;
  interval: number;
  levels: Float32Array;
  makeUp?: Float32Array;
  grain?: number;
}

declare interface Note<Played = unknown> {
  readonly id: number;
  readonly sound: Played;
  readonly onset: number;
  end: number;
  silence: number;
  takenOver: number;
  hasBegun: boolean;
  endedBy?: Release;
  tick?: number;
}

export type { NoteEnvelope };
declare class NoteEnvelope extends OptionGroup<NoteEnvelopeOptions> {
  constructor(context: BaseContext, options: Partial<NoteEnvelopeOptions>);
  static getDefaults(): NoteEnvelopeOptions;
  get attack(): Unit.Time;
  set attack(attack: Unit.Time);
  get decay(): Unit.Time;
  set decay(decay: Unit.Time);
  get sustain(): Unit.NormalRange;
  set sustain(sustain: Unit.NormalRange);
  get release(): Unit.Time;
  set release(release: Unit.Time);
  get attackCurve(): EnvelopeCurve;
  set attackCurve(attackCurve: EnvelopeCurve);
  get decayCurve(): EnvelopeCurve;
  set decayCurve(decayCurve: EnvelopeCurve);
  get releaseCurve(): EnvelopeCurve;
  set releaseCurve(releaseCurve: EnvelopeCurve);
  get(): NoteEnvelopeOptions;
}

export declare interface NoteEnvelopeOptions {
  attack: Unit.Time;
  decay: Unit.Time;
  sustain: Unit.NormalRange;
  release: Unit.Time;
  attackCurve: EnvelopeCurve;
  decayCurve: EnvelopeCurve;
  releaseCurve: EnvelopeCurve;
}

declare type Notes = Unit.Frequency | readonly Unit.Frequency[];

declare interface ObjectData {
  material: ImpactMaterial;
  body?: ImpactBody;
  modes?: PackedModes;
  phases?: Float32Array;
  residual?: PackedModes;
  pitch?: number;
  hz?: number;
  size?: number;
}

export declare interface ObjectOptions {
  preset: ImpactPreset | null;
  material: ImpactMaterial;
  body: ImpactBody | null;
  modes: readonly ImpactMode[] | null;
  residual: readonly ImpactBand[] | null;
  pitch: number | null;
  note: Unit.Frequency | null;
}

declare interface OneOffEvent {
  type: "oneOff";
  velocity: number;
  duration?: number;
}

declare interface Option_2<Value, Node> {
  default: Value;
  check?(value: Value, name: string, context: BaseContext): Value;
  implies?(value: Value): object;
  read?(node: Node): Value | undefined;
  prepare?(node: Node, value: Value): () => void;
}

declare abstract class OptionedNode<Options extends ToneAudioNodeOptions> extends ToneAudioNode<Options> {
  readonly name: string;
  get(): Options;
  set(options: PartialOptions<Options> | Parameters<ToneAudioNode<Options>["set"]>[0]): this;
}

declare abstract class OptionGroup<Options extends object> {
  abstract get(): Options;
  set(options: Partial<Options>): this;
}

declare type OptionTable<Options, Node> = {
  [Name in keyof Options]: Option_2<Options[Name], Node>;
};

declare interface PackedModel {
  duration: number;
  laneStarts: Int32Array;
  times: Float64Array;
  trackIds: Int32Array;
  points: Float32Array;
  noiseEdges: Float32Array;
  noiseInterval: number;
  noiseLevels: Float32Array;
  noiseMakeUp: Float32Array;
  transientTimes: Float64Array;
  transientRates: Float64Array;
  transientStarts: Int32Array;
  transientSamples: Float32Array;
  longestTransientSeconds: number;
  image?: Float32Array;
}

declare type PackedModes = Float32Array;

declare interface PackedSample {
  rootHz: number;
  pitchHz: number;
  harmonics: number;
  extras: number;
  frames: Float32Array;
  phases: Float32Array;
  stretches: Float32Array;
  steadyFrom: number;
  steadyTo: number;
  attack: Float32Array;
  attackRate: number;
}

declare interface PackedTexture {
  model: PackedModel;
  map: TextureMap;
}

export declare function parsePartials(bytesOrText: ArrayBufferLike | ArrayBufferView | string): SoundModel;

export declare type PartialOptions<Options> = {
  [Name in keyof Options]?: Name extends "spectrum" | "noiseSpectrum" | "envelope"
    ? Partial<Options[Name]>
    : Options[Name];
};

declare interface PartialsAttack {
  type: "attack";
  frequency?: number;
  velocity: number;
  envelope: AdsrSettings;
  portamento?: number;
  id?: number;
}

declare type PartialsEvent =
  | PartialsAttack
  | PartialsRelease
  | {
      type: "note";
      portamento: number;
    }
  | {
      type: "timbre";
      timbre: TimbreData;
      rampSeconds: number;
    }
  | {
      type: "settings";
      settings: Partial<PartialsSettings>;
    };

export type { PartialsNode };
declare abstract class PartialsNode<Options extends PartialsOptions> extends SpectralNode_2<
  Options,
  PartialsEvent,
  VoiceSound
> {
  readonly envelope: NoteEnvelope;
  static getDefaults(): PartialsOptions;
  static get presets(): PartialsPreset[];
  get inharmonicity(): Param<"normalRange">;
  get bandwidth(): Param<"normalRange">;
  get spread(): Param<"positive">;
  get noise(): Param<"gain">;
  get noiseSpectrum(): Spectrum;
  get vibrato(): Param<"cents">;
  get vibratoRate(): Param<"positive">;
  get tremolo(): Param<"normalRange">;
  get noiseResonance(): Param<"normalRange">;
  get overblow(): Param<"positive">;
  get jitter(): Param<"cents">;
  get shimmer(): Param<"normalRange">;
  get scoop(): Param<"cents">;
  get unisonDetune(): Param<"cents">;
  get unison(): number;
  set unison(unison: number);
  get preset(): PartialsPreset;
  set preset(preset: PartialsPreset);
  get partials(): number[];
  set partials(partials: TimbreOptions["partials"]);
  get partialCount(): number;
  set partialCount(partialCount: number);
  get ratios(): number[];
  set ratios(ratios: TimbreOptions["ratios"]);
  get phases(): number[] | "random";
  set phases(phases: TimbreOptions["phases"]);
  get deviation(): Breakpoints;
  set deviation(deviation: Breakpoints);
  get phaseEnvelope(): Breakpoints;
  set phaseEnvelope(phaseEnvelope: Breakpoints);
  get keyframes(): Keyframe_2<Unit.Time>[];
  set keyframes(keyframes: Keyframe_2<Unit.Time>[]);
  get evenLoudness(): boolean;
  set evenLoudness(evenLoudness: boolean);
  get chirps(): boolean;
  set chirps(chirps: boolean);
  setPartials(
    partials: TimbreOptions["partials"] | Partial<TimbreOptions>,
    time?: Unit.Time,
    rampTime?: Unit.Time,
  ): this;
}

export declare interface PartialsOptions extends SpectralNodeOptions, PartialsSound {
  preset: PartialsPreset;
  detune: Unit.Cents;
  chirps: boolean;
}

export declare type PartialsPreset = "sawtooth" | "choir" | "flute" | "string" | "bell" | "organ";

declare interface PartialsRelease {
  type: "release";
  envelope: AdsrSettings;
  id?: number;
  frequency?: number;
}

declare interface PartialsSettings {
  keyframes: KeyframeData[];
  evenLoudness: boolean;
  chirps: boolean;
  maxPolyphony: number;
  unison?: number;
}

declare interface PartialsSound extends TimbreOptions {
  envelope: NoteEnvelopeOptions;
  spectrum: SpectrumOptions;
  keyframes: Keyframe_2<Unit.Time>[];
  evenLoudness: boolean;
  inharmonicity: Unit.NormalRange;
  bandwidth: Unit.NormalRange;
  spread: number;
  noise: Unit.GainFactor;
  noiseResonance: Unit.NormalRange;
  overblow: number;
  noiseSpectrum: SpectrumOptions;
  vibrato: Unit.Cents;
  vibratoRate: number;
  tremolo: Unit.NormalRange;
  jitter: Unit.Cents;
  shimmer: Unit.NormalRange;
  scoop: Unit.Cents;
  unison: number;
  unisonDetune: Unit.Cents;
}

export declare class PartialsSynth extends PartialsVoice {
  onsilence: (synth: Monophonic) => void;
  portamento: Unit.Seconds;
  constructor(options?: PartialOptions<PartialsSynthOptions>);
  static getDefaults(): PartialsSynthOptions;
  get frequency(): Signal<"frequency">;
  get detune(): Signal<"cents">;
  triggerAttack(note: Unit.Frequency | FrequencyClass, time?: Unit.Time, velocity?: Unit.NormalRange): this;
  triggerRelease(time?: Unit.Time): this;
  triggerAttackRelease(
    note: Unit.Frequency | FrequencyClass,
    duration: Unit.Time,
    time?: Unit.Time,
    velocity?: Unit.NormalRange,
  ): this;
  setNote(note: Unit.Frequency | FrequencyClass, time?: Unit.Time): this;
  getLevelAtTime(time: Unit.Time): Unit.NormalRange;
  get(): PartialsSynthOptions;
  set(options: Parameters<Node_2["set"]>[0]): this;
  dispose(): this;
}

export declare interface PartialsSynthOptions extends PartialsOptions {
  frequency: Unit.Frequency;
  portamento: Unit.Seconds;
  onsilence: (synth: Monophonic) => void;
}

declare const PartialsVoice: VoiceClass;

export declare interface PartRecipe {
  level: Level;
  pan?: Weights;
}

export declare interface Peak {
  readonly frequency: Param<"frequency">;
  readonly bandwidth: Param<"positive">;
  readonly gain: Param<"number">;
}

export declare interface PeakOptions {
  frequency: Unit.Frequency;
  bandwidth: number;
  gain: number;
}

declare interface Place {
  time: number;
  position: number;
  hasRunOut?: boolean;
}

declare interface Playback {
  loop: boolean;
  loopStart: Unit.Time;
  loopEnd: Unit.Time;
  fadeIn: Unit.Time;
  fadeOut: Unit.Time;
  preserveFormants: boolean;
}

declare interface PlaybackEvent {
  type: "start" | "stop";
  fadeSeconds: number;
}

declare type PlayerEvent =
  | {
      type: "model";
      model: PackedModel;
    }
  | {
      type: "settings";
      settings: PlayerSettings;
    }
  | {
      type: "start";
      offset: number;
      fadeSeconds: number;
      stopsAtEnd?: boolean;
    }
  | {
      type: "stop";
      fadeSeconds: number;
    };

declare interface PlayerSettings {
  loop: boolean;
  loopStart: number;
  loopEnd: number;
  fadeOut: number;
  preserveFormants: boolean;
}

export declare type Points = [number, number][];

export declare interface PointsShape {
  points: [hz: number, db: number][];
}

export declare class PolyPartialsSynth extends PartialsNode<PolyPartialsSynthOptions> {
  constructor(options?: PartialOptions<PolyPartialsSynthOptions>);
  static getDefaults(): PolyPartialsSynthOptions;
  get detune(): Param<"cents">;
  get maxPolyphony(): number;
  set maxPolyphony(maxPolyphony: number);
  get activeVoices(): number;
  triggerAttack(notes: Unit.Frequency | Unit.Frequency[], time?: Unit.Time, velocity?: Unit.NormalRange): this;
  triggerRelease(notes: Unit.Frequency | Unit.Frequency[], time?: Unit.Time): this;
  triggerAttackRelease(
    notes: Unit.Frequency | Unit.Frequency[],
    duration: Unit.Time | Unit.Time[],
    time?: Unit.Time,
    velocity?: Unit.NormalRange,
  ): this;
  releaseAll(time?: Unit.Time): this;
}

export declare interface PolyPartialsSynthOptions extends PartialsOptions {
  maxPolyphony: number;
}

declare abstract class PresetTexture<
  Preset extends string,
  Options extends PresetTextureOptions<Preset>,
> extends RecipeTexture<Options> {
  get preset(): Preset;
  set preset(preset: Preset);
}

declare interface PresetTextureOptions<Preset extends string> extends TextureSourceOptions {
  preset: Preset;
}

export declare interface ProcessorStatus {
  simd: boolean;
  queuedEvents: number;
  processors: number;
  heapBytes: number;
}

export declare interface ProgressOptions {
  onprogress?: (fraction: number) => void;
}

export declare type RainPreset = "drizzle" | "shower" | "garden" | "downpour" | "roof" | "pond";

export declare type RainSurface = "leaves" | "roof" | "water";

export declare class RainTexture extends PresetTexture<RainPreset, RainTextureOptions> {
  constructor(options?: PartialOptions<RainTextureOptions>);
  static get presets(): readonly RainPreset[];
  static get surfaces(): readonly RainSurface[];
  static get recipe(): TextureRecipe;
  static getDefaults(): RainTextureOptions;
  get bed(): Param<"gain">;
  get drops(): Param<"gain">;
  get dropRate(): Param<"positive">;
  get surface(): RainSurface;
  set surface(surface: RainSurface);
  drip(time?: Unit.Time, velocity?: Unit.NormalRange): this;
}

export declare interface RainTextureOptions extends PresetTextureOptions<RainPreset> {
  surface: RainSurface;
  bed: Unit.GainFactor;
  drops: Unit.GainFactor;
  dropRate: Unit.Positive;
}

declare type Range_2 = [min: number, max: number];
export { Range_2 as Range };

declare interface Reading extends SourceSound<PlayerEvent> {
  readonly offset: number;
  place?: Place;
}

declare abstract class RecipeTexture<Options extends TextureSourceOptions> extends TextureSource<
  Options,
  OneOffEvent
> {}

export declare class RecordedTexture extends TextureSource<RecordedTextureOptions, RecordedTextureEvent> {
  onload: (() => void) | undefined;
  constructor(model: SoundModelLike, options?: PartialOptions<RecordedTextureOptions>);
  constructor(url: AudioSource, options?: PartialOptions<RecordedTextureOptions> | (() => void));
  constructor(options?: PartialOptions<RecordedTextureOptions>);
  static getDefaults(): RecordedTextureOptions;
  get eventRate(): Param<"number">;
  get model(): SoundModelLike | undefined;
  set model(model: SoundModelLike);
  start(time?: Unit.Time, offset?: Unit.Time, duration?: Unit.Time): this;
  get loaded(): boolean;
  load(url: AudioSource): Promise<this>;
  dispose(): this;
}

declare type RecordedTextureEvent =
  | {
      type: "texture";
      texture: PackedTexture;
    }
  | PlaybackEvent;

export declare interface RecordedTextureOptions extends TextureSourceOptions, ModelOptions {
  eventRate: number;
}

export declare interface RecurringRecipe extends GestureRecipe {
  regularity?: number;
}

declare interface Release {
  time: number;
  hz?: number;
  isOfAll?: boolean;
  canWait?: boolean;
  lastId?: number;
}

declare interface ReleaseEvent {
  type: "release";
  seconds: number;
  target: number | "held" | "all";
  hz?: number;
}

export declare class Resonator extends SpectralEffect<ResonatorOptions, ResonatorEvent> {
  preset: ObjectOptions["preset"];
  material: ObjectOptions["material"];
  body: ObjectOptions["body"];
  modes: ObjectOptions["modes"];
  residual: ObjectOptions["residual"];
  pitch: ObjectOptions["pitch"];
  note: ObjectOptions["note"];
  constructor(options?: PartialOptions<ResonatorOptions>);
  static getDefaults(): ResonatorOptions;
  get damping(): Param<"normalRange">;
  get position(): Param<"normalRange">;
  get detune(): Param<"cents">;
  setNote(note: Unit.Frequency, time?: Unit.Time): this;
}

declare interface ResonatorConfig {
  object: ObjectData;
}

declare type ResonatorEvent = {
  type: "change";
} & ResonatorConfig;

export declare interface ResonatorOptions extends SpectralEffectOptions, ObjectOptions {
  damping: Unit.NormalRange;
  position: Unit.NormalRange;
  detune: Unit.Cents;
}

export declare interface RingRecipe {
  count: number;
  hz: Range_2;
  pitch?: Weights;
  db: number;
  dbPerOctave: number;
  q: number | "bubble";
  rising?: number;
}

declare type SamplerEvent =
  | {
      type: "attack";
      id: number;
      frequency: number;
      velocity: number;
      attack: number;
    }
  | {
      type: "release";
      id: number;
      release: number;
    }
  | {
      type: "settings";
      settings: SamplerSettings;
    }
  | {
      type: "samples";
      samples: PackedSample[];
      isAdded: boolean;
    }
  | {
      type: "morphTarget";
      morphTarget: PackedSample | null;
    };

declare interface SamplerSettings {
  maxPolyphony: number;
  preserveFormants: boolean;
  sustain: boolean;
}

export declare type SampleSource = AudioSource | SoundModelLike;

export declare type SampleSources = Record<string | number, SampleSource>;

export declare function saveModel(
  model: SoundModelLike,
  options?: ProgressOptions & AbortOptions,
): Promise<Uint8Array<ArrayBuffer>>;

export declare interface SdifOptions {
  type?: "1TRC" | "RBEP";
  interval?: number;
}

export declare type Shape = ShapeName | ShapeData;

declare type ShapeData = PointsShape | FormantsShape;

export declare type ShapeName = "flat" | "pink" | "brown" | Vowel | `${Voice}-${Vowel}`;

export declare function shapeNames(): ShapeName[];

export declare interface ShatterOptions extends StrikeOptions {
  pieces?: number;
}

export declare interface ShowerRecipe extends HitRecipe {
  perSecond: Amount;
  clustering?: number;
}

export declare interface SignalRecipe {
  default: number;
  min: number;
  max: number;
  units?: "number" | "normalRange" | "positive" | "gain" | "cents" | "frequency" | "time";
  inOctaves?: boolean;
}

declare interface Sound<Event> {
  attack(note: Note): Event;
  release?(note: Note): Event;
  tail?(): number;
  readonly lasts?: number;
  readonly hz?: number;
  readonly isStrike?: boolean;
}

export declare interface SoundModel {
  duration: number;
  tracks: Track[];
  noise?: NoiseModel;
  transients?: Transient[];
  pitch?: number;
  image?: StereoImage;
}

export declare type SoundModelLike = Loose<SoundModel>;

export declare interface SoundParts {
  partials?: boolean;
  noise?: boolean;
  transients?: boolean;
}

declare interface SourceSound<Event> extends Sound<Event> {
  callsOnstop?: boolean;
}

export type { SpectralEffect };
declare abstract class SpectralEffect<Options extends SpectralEffectOptions, Event = never> extends SpectralNode_2<
  Options,
  Event,
  Sound<Event>,
  Gain
> {
  static getDefaults(): SpectralEffectOptions;
  get wet(): Param<"normalRange">;
}

export declare interface SpectralEffectOptions extends SpectralNodeOptions {
  wet: Unit.NormalRange;
}

export declare class SpectralFilter extends SpectralEffect<SpectralFilterOptions> {
  constructor(options?: PartialOptions<SpectralFilterOptions>);
  static getDefaults(): SpectralFilterOptions;
  get freeze(): Param<"normalRange">;
  get layout(): Layout;
  set layout(layout: Layout);
}

export declare interface SpectralFilterOptions extends SpectralEffectOptions {
  layout: Layout;
  freeze: Unit.NormalRange;
}

export declare type SpectralNode<Options extends SpectralNodeOptions, Event = unknown> = SpectralNode_2<Options, Event>;

declare abstract class SpectralNode_2<
  Options extends SpectralNodeOptions,
  Event = unknown,
  Played extends Sound<Event> = Sound<Event>,
  Input extends InputNode | undefined = undefined,
> extends OptionedNode<Options> {
  readonly input: Input;
  readonly output: Volume;
  readonly volume: Param<"decibels">;
  readonly seed: number;
  readonly ready: Promise<void>;
  onerror: ((error: Error) => void) | undefined;
  readonly frequencies: readonly number[];
  readonly latency: Unit.Seconds;
  readonly spectrum: Spectrum;
  static getDefaults(): SpectralNodeOptions;
  get mute(): boolean;
  set mute(mute: boolean);
  get gains(): number[];
  set gains(gains: Gains);
  band(index: number): Param<"gain">;
  bandAt(pitch: Unit.Frequency): Param<"gain">;
  setGains(gains: Gains, time?: Unit.Time, rampTime?: Unit.Time): this;
  setGainCurves(frames: readonly Gains[], startTime: Unit.Time, duration: Unit.Time): this;
  cancel(time?: Unit.Time): this;
  sync(): this;
  unsync(): this;
  status(): Promise<ProcessorStatus>;
  connect(destination: InputNode, outputNum?: number, inputNum?: number): this;
  dispose(): this;
}

export declare interface SpectralNodeOptions extends ToneAudioNodeOptions {
  volume: Unit.Decibels;
  mute: boolean;
  seed: number | undefined;
  gains: Gains;
  spectrum: SpectrumOptions;
  onerror: ((error: Error) => void) | undefined;
}

export declare class SpectralPlayer extends SpectralSource<SpectralPlayerOptions, PlayerEvent, Reading> {
  onload: (() => void) | undefined;
  constructor(model: SoundModelLike, options?: PartialOptions<SpectralPlayerOptions>);
  constructor(url: AudioSource, options?: PartialOptions<SpectralPlayerOptions> | (() => void));
  constructor(options?: PartialOptions<SpectralPlayerOptions>);
  static getDefaults(): SpectralPlayerOptions;
  get playbackRate(): Param<"number">;
  get detune(): Param<"cents">;
  get density(): Param<"normalRange">;
  get tonal(): Param<"gain">;
  get noise(): Param<"gain">;
  get transients(): Param<"gain">;
  get model(): SoundModelLike | undefined;
  set model(model: SoundModelLike);
  get loop(): boolean;
  set loop(loop: boolean);
  get loopStart(): Unit.Time;
  set loopStart(loopStart: Unit.Time);
  get loopEnd(): Unit.Time;
  set loopEnd(loopEnd: Unit.Time);
  get fadeIn(): Unit.Time;
  set fadeIn(fadeIn: Unit.Time);
  get fadeOut(): Unit.Time;
  set fadeOut(fadeOut: Unit.Time);
  get preserveFormants(): boolean;
  set preserveFormants(preserveFormants: boolean);
  get progress(): Unit.Seconds;
  start(time?: Unit.Time, offset?: Unit.Time, duration?: Unit.Time): this;
  seek(offset: Unit.Time, time?: Unit.Time): this;
  setLoopPoints(loopStart: Unit.Time, loopEnd: Unit.Time): this;
  get loaded(): boolean;
  load(url: AudioSource): Promise<this>;
  dispose(): this;
}

export declare interface SpectralPlayerOptions extends SpectralSourceOptions, ModelOptions, Playback {
  playbackRate: number;
  detune: Unit.Cents;
  density: Unit.NormalRange;
  tonal: Unit.GainFactor;
  noise: Unit.GainFactor;
  transients: Unit.GainFactor;
}

export declare class SpectralSampler extends SpectralNode_2<SpectralSamplerOptions, SamplerEvent> {
  attack: Unit.Time;
  release: Unit.Time;
  maxPolyphony: number;
  preserveFormants: boolean;
  sustain: boolean;
  onload: (() => void) | undefined;
  constructor(options?: Given);
  constructor(source: SampleSource | SampleSources, options?: Given);
  constructor(source: SampleSource | SampleSources, onload?: () => void, baseUrl?: string);
  static getDefaults(): SpectralSamplerOptions;
  get morph(): Param<"normalRange">;
  get detune(): Param<"cents">;
  get playbackRate(): Param<"number">;
  get tonal(): Param<"gain">;
  get noise(): Param<"gain">;
  get morphTarget(): SampleSource | null;
  set morphTarget(morphTarget: SampleSource | null);
  get loaded(): boolean;
  add(note: string | number, given: SampleSource, callback?: () => void): this;
  triggerAttack(notes: Unit.Frequency | Unit.Frequency[], time?: Unit.Time, velocity?: Unit.NormalRange): this;
  triggerRelease(notes: Unit.Frequency | Unit.Frequency[], time?: Unit.Time): this;
  triggerAttackRelease(
    notes: Unit.Frequency | Unit.Frequency[],
    duration: Unit.Time | Unit.Time[],
    time?: Unit.Time,
    velocity?: Unit.NormalRange,
  ): this;
  releaseAll(time?: Unit.Time): this;
  dispose(): this;
}

export declare interface SpectralSamplerOptions extends SpectralNodeOptions, SamplerSettings {
  url: SampleSource | null;
  urls: SampleSources;
  baseUrl: string;
  morphTarget: SampleSource | null;
  onload: (() => void) | undefined;
  attack: Unit.Time;
  release: Unit.Time;
  morph: Unit.NormalRange;
  detune: Unit.Cents;
  playbackRate: number;
  tonal: Unit.GainFactor;
  noise: Unit.GainFactor;
}

export type { SpectralSource };
declare abstract class SpectralSource<
  Options extends SpectralSourceOptions,
  Event = unknown,
  Played extends SourceSound<Event> = SourceSound<Event>,
> extends SpectralNode_2<Options, Event, Played> {
  onstop: ((source: unknown) => void) | undefined;
  static getDefaults(): SpectralSourceOptions;
  get state(): "started" | "stopped";
  start(time?: Unit.Time, offset?: Unit.Time, duration?: Unit.Time): this;
  stop(time?: Unit.Time): this;
  restart(time?: Unit.Time, offset?: Unit.Time, duration?: Unit.Time): this;
}

export declare interface SpectralSourceOptions extends SpectralNodeOptions {
  onstop: ((source: unknown) => void) | undefined;
}

export type { Spectrum };
declare class Spectrum extends OptionGroup<SpectrumOptions> {
  get shapes(): Shape[];
  set shapes(shapes: Shape[]);
  get morph(): Param<"normalRange">;
  get tilt(): Param<"number">;
  get shift(): Param<"cents">;
  peak(index: number): Peak;
  setShape(shape: Shape, time?: Unit.Time, rampTime?: Unit.Time): this;
  getGainAt(frequency: Unit.Frequency): number;
  get(): SpectrumOptions;
}

export declare interface SpectrumAnalysisOptions extends ProgressOptions {
  method?: SpectrumMethod;
  order?: number;
}

export declare type SpectrumMethod = "cepstrum" | "lpc";

export declare interface SpectrumOptions {
  shapes: Shape[];
  morph: Unit.NormalRange;
  tilt: number;
  shift: Unit.Cents;
  peaks: Partial<PeakOptions>[];
}

export declare interface StereoImage {
  edges: Float32Array;
  balance: Float32Array;
  correlation: Float32Array;
}

declare interface StoreEvent extends Pick<ObjectData, "phases" | "residual" | "pitch"> {
  type: "store";
  key: number;
  modes: PackedModes | null;
}

export declare type StreamPreset = "trickle" | "brook" | "river" | "waterfall";

export declare class StreamTexture extends PresetTexture<StreamPreset, StreamTextureOptions> {
  constructor(options?: PartialOptions<StreamTextureOptions>);
  static get presets(): readonly StreamPreset[];
  static get recipe(): TextureRecipe;
  static getDefaults(): StreamTextureOptions;
  get bubbles(): Param<"gain">;
  splash(time?: Unit.Time, velocity?: Unit.NormalRange): this;
}

export declare interface StreamTextureOptions extends PresetTextureOptions<StreamPreset> {
  bubbles: Unit.GainFactor;
}

declare interface StrikeEvent extends Omit<ObjectData, "modes"> {
  type: "strike";
  velocity: number;
  modes?: PackedModes | number;
  hardness?: number;
  position?: number;
  noise?: number;
  damping?: number;
  blur?: number;
  pan?: number;
  id?: number;
}

export declare interface StrikeOptions {
  time?: Unit.Time;
  note?: Unit.Frequency;
  velocity?: Unit.NormalRange;
  preset?: ImpactPreset;
  material?: ImpactMaterial;
  body?: ImpactBody;
  modes?: readonly ImpactMode[];
  residual?: readonly ImpactBand[];
  pitch?: number;
  size?: number;
  damping?: Unit.NormalRange;
  noise?: Unit.GainFactor;
  hardness?: Unit.NormalRange;
  position?: Unit.NormalRange;
  pan?: Unit.AudioRange;
}

export declare interface TextureEventReport {
  time: Unit.Seconds;
  type: string;
  level: Unit.GainFactor;
  pan: Unit.AudioRange;
}

declare interface TextureMap {
  startSeconds: number;
  cellSeconds: number;
  levelsDb: Float32Array;
  firstTransients: Int32Array;
  grain?: number;
}

export declare interface TextureRecipe {
  version: 1;
  signals?: Record<string, SignalRecipe>;
  presets?: Record<string, Record<string, number>>;
  steady?: LayerRecipe;
  recurring?: RecurringRecipe;
  oneOff?: GestureRecipe;
}

declare abstract class TextureSource<Options extends TextureSourceOptions, Event = never> extends SpectralSource<
  Options,
  PlaybackEvent | Event
> {
  static getDefaults(): TextureSourceOptions;
  get intensity(): Param<"normalRange">;
  get width(): Param<"normalRange">;
  get fadeIn(): Unit.Time;
  set fadeIn(fadeIn: Unit.Time);
  get fadeOut(): Unit.Time;
  set fadeOut(fadeOut: Unit.Time);
  get onevent(): ((event: TextureEventReport) => void) | undefined;
  set onevent(onevent: ((event: TextureEventReport) => void) | null | undefined);
}

declare interface TextureSourceOptions extends SpectralSourceOptions {
  fadeIn: Unit.Time;
  fadeOut: Unit.Time;
  intensity: Unit.NormalRange;
  width: Unit.NormalRange;
  onevent: ((event: TextureEventReport) => void) | undefined;
}

export declare type ThunderPreset = "overhead" | "rolling" | "distant";

export declare class ThunderTexture extends PresetTexture<ThunderPreset, ThunderTextureOptions> {
  constructor(options?: PartialOptions<ThunderTextureOptions>);
  static get presets(): readonly ThunderPreset[];
  static get recipe(): TextureRecipe;
  static getDefaults(): ThunderTextureOptions;
  get distance(): Param<"positive">;
  get period(): Param<"time">;
  get hush(): Param<"gain">;
  clap(time?: Unit.Time, velocity?: Unit.NormalRange): this;
}

export declare interface ThunderTextureOptions extends PresetTextureOptions<ThunderPreset> {
  distance: Unit.Positive;
  period: Unit.Time;
  hush: Unit.GainFactor;
}

declare interface TimbreData {
  amplitudes: Float32Array;
  ratios: Float64Array;
  phases: Float32Array;
}

export declare interface TimbreOptions {
  partials: number[] | Float32Array | Float64Array;
  partialCount: number;
  ratios: number[] | Float32Array | Float64Array;
  phases: number[] | Float32Array | Float64Array | "random";
  deviation: Breakpoints;
  phaseEnvelope: Breakpoints;
}

export declare interface Track {
  times: Float64Array;
  frequencies: Float32Array;
  amplitudes: Float32Array;
  phases?: Float32Array;
  noisiness?: Float32Array;
}

export declare interface Transient {
  time: number;
  sampleRate: number;
  samples: Float32Array;
  lowCutHz?: number;
}

export declare class Vocoder extends SpectralEffect<VocoderOptions> {
  constructor(options?: PartialOptions<VocoderOptions>);
  static getDefaults(): VocoderOptions;
  get carrier(): Gain;
  get noise(): Param<"gain">;
  get attack(): Param<"time">;
  get release(): Param<"time">;
  get formant(): Param<"cents">;
}

export declare interface VocoderOptions extends SpectralEffectOptions {
  noise: Unit.GainFactor;
  attack: Unit.Time;
  release: Unit.Time;
  formant: Unit.Cents;
}

declare type Voice = "soprano" | "alto" | "tenor" | "bass";

declare type VoiceClass = Pick<typeof PartialsNode, "presets" | "getDefaults"> &
  (abstract new (construction: Construction<PartialsSynthOptions>, monophonic: true) => Node_2 & Monophonic);

declare class VoiceSound implements Sound<PartialsEvent> {
  readonly lasts: number;
  readonly hz: number | undefined;
  from: number | undefined;
  constructor(envelope: NoteEnvelope, note: Pick<PartialsAttack, "velocity" | "frequency" | "portamento">);
  attack({ id }: Note): PartialsEvent;
  release({ id }: Note): PartialsEvent;
  tail(): number;
  levelAt({ onset, end, silence }: Note, time: number, levelAtOnset: () => number): number;
}

declare type Vowel = "a" | "e" | "i" | "o" | "u";

export declare type WavePreset = "lapping" | "beach" | "surf" | "distant" | "storm";

export declare class WaveTexture extends PresetTexture<WavePreset, WaveTextureOptions> {
  constructor(options?: PartialOptions<WaveTextureOptions>);
  static get presets(): readonly WavePreset[];
  static get recipe(): TextureRecipe;
  static getDefaults(): WaveTextureOptions;
  get period(): Param<"time">;
  get foam(): Param<"normalRange">;
  crash(time?: Unit.Time, velocity?: Unit.NormalRange): this;
}

export declare interface WaveTextureOptions extends PresetTextureOptions<WavePreset> {
  period: Unit.Time;
  foam: Unit.NormalRange;
}

export declare interface WavOptions {
  bits?: 16 | 24 | 32;
  sampleRate?: number;
}

export declare type WavSource =
  | BufferLike
  | {
      left: ArrayLike<number>;
      right: ArrayLike<number>;
    }
  | {
      channels: readonly ArrayLike<number>[];
      sampleRate: number;
    }
  | readonly ArrayLike<number>[]
  | Float32Array;

export declare type Weights = Readonly<Record<string, number>>;

export declare interface WhistleRecipe extends PartRecipe {
  hz: Amount;
  q: number;
}

export declare type WindPreset = "breeze" | "open" | "forest" | "wires" | "howl" | "storm";

export declare class WindTexture extends PresetTexture<WindPreset, WindTextureOptions> {
  constructor(options?: PartialOptions<WindTextureOptions>);
  static get presets(): readonly WindPreset[];
  static get recipe(): TextureRecipe;
  static getDefaults(): WindTextureOptions;
  get gustiness(): Param<"normalRange">;
  get whistle(): Param<"normalRange">;
  get rustle(): Param<"normalRange">;
  whoosh(duration?: Unit.Time, time?: Unit.Time, velocity?: Unit.NormalRange): this;
}

export declare interface WindTextureOptions extends PresetTextureOptions<WindPreset> {
  gustiness: Unit.NormalRange;
  whistle: Unit.NormalRange;
  rustle: Unit.NormalRange;
}

export {};
