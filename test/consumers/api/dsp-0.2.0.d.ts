// Written by scripts/write-api-report.js.
export declare interface AdsrSettings {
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

export declare function analyze(samples: Samples, sampleRate: number, options?: ModelAnalysisOptions): SoundModel;

export declare interface AnalyzedImpact {
  modes: ImpactMode[];
  residual: ImpactBand[];
  pitch: number;
  noise: number;
}

export declare function analyzeImpact(
  samples: Samples,
  sampleRate: number,
  options?: ImpactAnalysisOptions,
): AnalyzedImpact;

export declare function analyzeSpectrum(
  samples: Samples,
  sampleRate: number,
  options?: SpectrumAnalysisOptions,
): PointsShape;

declare class Arena {
  pacing: {
    pacer: Pacer;
    keeper: Arena;
  } | null;
  constructor(heap: Heap);
  kernels<Kernels, Exports>(reference: Kernels, simd: (exports: Exports) => Kernels): Kernels;
  floats(length: number): Floats;
  doubles(length: number): Doubles;
  ints(length: number): Ints;
  shorts(length: number): Shorts;
  free(block: Block): void;
  shared<Table>(name: string, build: (memory: Arena) => Table): Table;
  sharedInSteps<Table>(name: string, build: (memory: Arena) => Task<Table>): Table;
  dispose(): void;
}

declare interface ArrayKind<Data> {
  readonly BYTES_PER_ELEMENT: number;
  new (length: number): Data;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): Data;
}

declare class AudioInputs {
  connect(input: number, channels: readonly Float32Array[]): void;
  read(input: number, side: number, start: number, end: number, target: Float32Array, at: number): boolean;
}

declare interface AutomationCall {
  target: string | number;
  kind: number;
  frame: number;
  value: number;
  timeConstant: number;
}

declare class BandGains {
  readonly centresHz: Float64Array;
  readonly steps: Floats;
  readonly jumps: Floats;
  hasJumps: boolean;
  revision: number;
  isFlat: boolean;
  constructor(
    memory: Arena,
    centresHz: Float64Array,
    gains: Float32Array,
    clock?: {
      readonly frame: number;
    },
  );
  equalise(frequenciesHz: ArrayLike<number>, amplitudes: Float32Array, count: number): void;
  automate(band: number, call: AutomationCall): void;
  expectInput(band: number): void;
  bind(band: number, channel: number): void;
  play(curves: Float32Array[], durationSamples: number, lateSamples: number): void;
  advance(inputs: Inputs, start: number, intoTick: number, count: number): void;
  finishTick(): void;
  settle(inputs: Inputs, index: number): void;
}

export declare type BandMethod = "subband" | "unified" | "ifft" | "time";

export declare interface BedRecipe extends PartRecipe, ColourRecipe {}

declare interface Block<Data extends TypedArray = TypedArray> {
  readonly address: number;
  data: Data;
}

export declare type Breakpoints = [harmonic: number, value: number][];

export declare interface BroadenedLineOptions {
  frequency: number;
  bandwidth: number;
  duration: number;
  hop?: number;
  sampleRate?: number;
  seed?: number;
}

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

declare interface ChangeEvent<Settings> {
  type: "change";
  config: Settings;
}

export declare interface ColourRecipe {
  colour: Points;
  pitch?: Weights;
}

declare class CompiledShape {
  readonly logHz: Float64Array;
  readonly nepers: Float64Array;
  readonly formants: Float64Array;
  readonly isFlat: boolean;
  constructor(shape: ShapeData);
}

export declare const CONTACT_ENGINE: PlayableEngine<ContactSettings, ContactSettingsEvent, ContactSignal, ImpactPreset>;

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

export declare interface ContactSettings extends ObjectSettings {
  action?: ContactAction;
}

declare type ContactSettingsEvent =
  | Exclude<
      ContactEvent,
      {
        type: "change";
      }
    >
  | ChangeEvent<ContactSettings>;

declare type ContactSignal = "speed" | "force" | "roughness" | "damping" | "detune" | "pan";

declare class Control {
  readonly spec: SignalSpec;
  value: number;
  constructor(spec: SignalSpec);
  follow(
    samples: Float32Array | undefined,
    index: number,
    scheduled?: {
      readonly value: number;
    } | null,
  ): void;
}

declare type Controls<Name extends string = string> = Readonly<Record<Name, Control>>;

export declare function decodeAudio(bytes: ArrayBufferLike | ArrayBufferView): DecodedAudio;

export declare interface DecodedAudio {
  channels: Float32Array[];
  sampleRate: number;
}

export declare function decodeModel(file: ArrayBufferView | ArrayBuffer): SoundModel;

export declare function designSubbandModel(
  impulseResponse: ArrayLike<number>,
  options?: SubbandDesignOptions,
): SubbandModel;

declare type Doubles = Block<Float64Array>;

export declare interface DriftRecipe {
  hz: Amount;
  times?: string[];
}

declare type DrumPreset = "kick" | "snare" | "tom" | "hat" | "openHat" | "crash" | "ride";

export declare function encodeModel(model: SoundModelLike): Uint8Array<ArrayBuffer>;

export declare function encodeSdif(model: SoundModelLike, options?: SdifOptions): Uint8Array<ArrayBuffer>;

export declare function encodeWav(audio: WavSource, options?: WavOptions): Uint8Array<ArrayBuffer>;

export declare interface Engine<Event> {
  readonly hasEnded?: boolean;
  handle(event: Event, lateSamples: number): void;
  tick(): void;
  render(left: Float32Array, right: Float32Array, start: number, end: number): void;
}

export declare interface EngineDefinition<Config, Event, Signal extends string = string> {
  readonly info: EngineInfo<Signal>;
  create(setup: EngineSetup<Signal>, config: Config): Engine<Event>;
}

export declare interface EngineInfo<Signal extends string = string> {
  readonly name: string;
  readonly signals: SignalSpecs<Signal>;
  readonly extraSpectra?: readonly string[];
  readonly audioInputs?: number;
  latencySamples(sampleRate: number, centresHz?: Float64Array): number;
}

export declare interface EngineSetup<Signal extends string = string> {
  readonly sampleRate: number;
  readonly seed: number;
  readonly memory: Arena;
  readonly signals: Controls<Signal>;
  readonly bands: BandGains;
  readonly spectrum: SpectralEnvelope;
  readonly events: EventLog;
  readonly audio: AudioInputs;
  readonly extraSpectra: Readonly<Record<string, SpectralEnvelope>>;
}

export declare type EnvelopeCurve = "linear" | "exponential";

declare class EventLog {
  readonly clock: {
    readonly frame: number;
  };
  isWanted: boolean;
  next: LoggedEvent;
  constructor(
    clock: {
      readonly frame: number;
    },
    sampleRate: number,
  );
  get isDue(): boolean;
  add(): void;
  take(): LoggedEvent[];
}

export declare const FILTER_ENGINE: PlayableEngine<null, never, FilterSignal>;

export declare type FilterSignal = "wet" | "freeze";

export declare const FIRE_ENGINE: PlayableTexture<FirePreset>;

export declare type FirePreset = "embers" | "campfire" | "fireplace" | "bonfire" | "torch";

declare type Floats = Block<Float32Array>;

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

declare class Heap {
  simd: WebAssembly.Exports | null;
  bytesInUse: number;
  readonly tables: Map<
    string,
    {
      value?: unknown;
      users: number;
      work: Task<void>;
      dispose(): void;
    }
  >;
  constructor(wasm: Uint8Array<ArrayBuffer> | null);
  load(wasm: Uint8Array<ArrayBuffer>): void;
  allocate<Data extends TypedArray>(kind: ArrayKind<Data>, minLength: number): Block<Data>;
  free(block: Block): void;
}

export declare interface HitRecipe extends PartRecipe {
  type?: string;
  rangeDb: number;
  scatter: number;
  burst?: BurstRecipe;
  rings?: RingRecipe[];
}

export declare const IMPACT_ENGINE: PlayableEngine<ImpactConfig, ImpactEvent, ImpactSignal, ImpactPreset>;

export declare interface ImpactAnalysisOptions extends ProgressOptions {
  maxModes?: number;
}

export declare type ImpactBand = Omit<ImpactMode, "phase">;

export declare type ImpactBody = "bar" | "plate" | "bell" | "bowl" | "membrane";

export declare interface ImpactConfig {
  maxPolyphony: number;
}

export declare function impactConfig(options?: Partial<ImpactConfig>): ImpactConfig;

export declare function impactDamp(frequency: number, seconds?: number): ReleaseEvent;

export declare type ImpactEvent =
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

export declare function impactRelease(seconds?: number, id?: number): ReleaseEvent;

export declare function impactShatter(settings?: ImpactShatterSettings): TimedStrike<PresetStrike>[];

export declare interface ImpactShatterSettings extends ImpactStrikeSettings {
  pieces?: number;
  seed?: number;
}

export declare type ImpactSignal = "hardness" | "position" | "damping" | "blur" | "noise" | "detune";

export declare function impactStrike(settings?: ImpactStrikeSettings): PresetStrike;

export declare interface ImpactStrikeSettings extends ImpactStrikeSettings_2 {
  preset?: ImpactPreset;
}

declare interface ImpactStrikeSettings_2 {
  frequency?: number;
  velocity?: number;
  material?: ImpactMaterial;
  body?: ImpactBody;
  modes?: readonly ImpactMode[];
  residual?: readonly ImpactBand[];
  pitch?: number;
  size?: number;
  damping?: number;
  noise?: number;
  hardness?: number;
  position?: number;
  pan?: number;
  id?: number;
}

declare type Inputs = readonly (Float32Array | undefined)[];

declare type Ints = Block<Int32Array>;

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

export declare function layoutCentres(layout: Layout): Float64Array;

export declare interface Level {
  db: number;
  by?: Weights;
  times?: string[];
  maxDb?: number;
}

declare interface LoggedEvent {
  frame: number;
  type: string;
  level: number;
  pan: number;
}

declare type Loose<Data> = Data extends Float32Array | Float64Array
  ? ArrayLike<number>
  : Data extends (infer Item)[]
    ? readonly Loose<Item>[]
    : Data extends object
      ? {
          [Name in keyof Data]: Loose<Data[Name]>;
        }
      : Data;

declare interface MadeConfig extends PartialsConfig {
  given?: Partial<PartialsEngineOptions>;
}

export declare interface MarkRecipe extends PartRecipe {
  type: string;
  peakOf?: string;
}

export declare interface ModelAnalysisOptions extends SoundParts, ProgressOptions {}

export declare const NOISE_ENGINE: PlayableEngine<null, NoiseEvent, "width">;

export declare type NoiseEvent =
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

export declare type ObjectSettings = Pick<
  ImpactStrikeSettings_2,
  "material" | "body" | "modes" | "residual" | "pitch" | "frequency" | "size"
>;

export declare interface OneOffEvent {
  type: "oneOff";
  velocity: number;
  duration?: number;
}

declare class Pacer {
  unfinished: Task<unknown> | null;
  constructor(isCodeNew: boolean);
  get isDue(): boolean;
  resume(): boolean;
  pass(): void;
}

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

export declare const PARTIALS_ENGINE: PlayableEngine<PartialsConfig, PartialsEvent, PartialsSignal, PartialsPreset>;

declare interface PartialsAttack {
  type: "attack";
  frequency?: number;
  velocity: number;
  envelope: AdsrSettings;
  portamento?: number;
  id?: number;
}

export declare function partialsAttack(note?: PartialsNote): PartialsEvent;

export declare interface PartialsConfig extends PartialsSettings {
  timbre: TimbreData;
  monophonic: boolean;
}

export declare function partialsConfig(options?: Partial<PartialsEngineOptions>): MadeConfig;

export declare function partialsEdit(options: Partial<TimbreOptions>, rampTime?: number): PartialsEvent;

export declare interface PartialsEngineOptions extends TimbreOptions {
  keyframes: Keyframe_2[];
  evenLoudness: boolean;
  chirps: boolean;
  maxPolyphony: number;
  unison?: number;
  monophonic: boolean;
}

export declare type PartialsEvent =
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

export declare interface PartialsNote {
  frequency?: number;
  velocity?: number;
  envelope?: Partial<AdsrSettings>;
  portamento?: number;
}

export declare type PartialsPreset = "sawtooth" | "choir" | "flute" | "string" | "bell" | "organ";

declare interface PartialsRelease {
  type: "release";
  envelope: AdsrSettings;
  id?: number;
  frequency?: number;
}

export declare function partialsRelease(note?: Pick<PartialsNote, "frequency" | "envelope">): PartialsEvent;

declare interface PartialsSettings {
  keyframes: KeyframeData[];
  evenLoudness: boolean;
  chirps: boolean;
  maxPolyphony: number;
  unison?: number;
}

export declare type PartialsSignal =
  | "frequency"
  | "detune"
  | "inharmonicity"
  | "bandwidth"
  | "spread"
  | "noise"
  | "vibrato"
  | "vibratoRate"
  | "jitter"
  | "shimmer"
  | "scoop"
  | "unisonDetune"
  | "tremolo"
  | "noiseResonance"
  | "overblow";

export declare interface PartRecipe {
  level: Level;
  pan?: Weights;
}

export declare interface PlayableEngine<
  Config,
  Event,
  Signal extends string = string,
  Preset extends string = never,
> extends EngineDefinition<Config, Event, Signal> {
  prepare(config: unknown, preset: Preset | undefined): Preparation<Config, Event>;
}

declare type PlayableTexture<Preset extends string> = TextureDefinition<Preset> &
  PlayableEngine<null, TextureEvent, string, Preset>;

export declare interface PlaybackEvent {
  type: "start" | "stop";
  fadeSeconds: number;
}

export declare const PLAYER_ENGINE: PlayableEngine<PlayerConfig, PlayerEvent, PlayerSignal>;

export declare interface PlayerConfig {
  model?: PackedModel;
  settings: PlayerSettings;
}

export declare function playerConfig(model: SoundModelLike, settings?: Partial<PlayerSettings>): Required<PlayerConfig>;

export declare type PlayerEvent =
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

export declare interface PlayerSettings {
  loop: boolean;
  loopStart: number;
  loopEnd: number;
  fadeOut: number;
  preserveFormants: boolean;
}

declare type PlayerSignal = "playbackRate" | "detune" | "density" | "tonal" | "noise" | "transients";

export declare type Points = [number, number][];

export declare interface PointsShape {
  points: [hz: number, db: number][];
}

declare interface Preparation<Config, Event> {
  config: Config;
  signals?: Readonly<Record<string, number>>;
  shapes?: Readonly<Record<string, Shape[]>>;
  checkEvent(event: unknown): Event;
  signalsFor?(event: Event): Readonly<Record<string, number>>;
}

declare interface PresetStrike extends StrikeEvent {
  preset?: ImpactPreset;
  isMaterialDefault?: boolean;
}

export declare interface ProgressOptions {
  onprogress?: (fraction: number) => void;
}

export declare const RAIN_ENGINE: PlayableTexture<RainPreset>;

export declare type RainPreset = "drizzle" | "shower" | "garden" | "downpour" | "roof" | "pond";

declare type Range_2 = [min: number, max: number];
export { Range_2 as Range };

export declare const RECORDED_TEXTURE_ENGINE: PlayableEngine<
  RecordedTextureConfig,
  RecordedTextureEvent,
  RecordedTextureSignal
>;

export declare interface RecordedTextureConfig {
  texture?: PackedTexture;
}

export declare function recordedTextureConfig(model: SoundModelLike): {
  texture: PackedTexture;
};

export declare type RecordedTextureEvent =
  | {
      type: "texture";
      texture: PackedTexture;
    }
  | PlaybackEvent;

declare type RecordedTextureSignal = "intensity" | "width" | "eventRate";

export declare interface RecurringRecipe extends GestureRecipe {
  regularity?: number;
}

declare interface ReleaseEvent {
  type: "release";
  seconds: number;
  target: number | "held" | "all";
  hz?: number;
}

export declare function renderBands(options: RenderBandsOptions): Float32Array;

export declare interface RenderBandsOptions {
  gains: Gains[];
  frameInterval?: number;
  duration?: number;
  layout?: Layout;
  method?: BandMethod;
  fftSize?: number;
  sampleRate?: number;
  seed?: number;
}

export declare function renderBroadenedLine(options: BroadenedLineOptions): Float32Array;

export declare class Renderer<Config, Event, Preset extends string = string> {
  readonly sampleRate: number;
  readonly frequencies: Float64Array;
  readonly latency: number;
  readonly heap: Heap;
  constructor(
    definition: EngineDefinition<Config, Event> | PlayableEngine<Config, Event, string, Preset>,
    options?: RendererOptions<Config, NoInfer<Preset>>,
  );
  get time(): number;
  send(event: Event | SparseEvent<Event>, time?: number): this;
  setSignal(name: string, value: number, time?: number): this;
  setGains(gains: Gains, time?: number, rampTime?: number): this;
  setGainCurves(frames: Gains[], startTime: number, duration: number): this;
  setShapes(shapes: Shape[], time?: number, rampTime?: number, spectrum?: string): this;
  drive(target: string | number, samples: Float32Array): this;
  feed(audio: Float32Array | readonly Float32Array[] | Stereo, input?: number): this;
  render(seconds: number): Stereo;
  fill(left: Float32Array, right: Float32Array): void;
}

export declare interface RendererOptions<Config, Preset extends string = never> {
  preset?: Preset;
  config?: Config;
  sampleRate?: number;
  seed?: number;
  layout?: Layout;
  gains?: Gains;
  signals?: Record<string, number>;
  shapes?: Shape[];
  simd?: boolean;
}

export declare const RESONATOR_ENGINE: PlayableEngine<
  ObjectSettings,
  ChangeEvent<ObjectSettings>,
  ResonatorSignal,
  ImpactPreset
>;

declare type ResonatorSignal = "wet" | "damping" | "position" | "detune";

export declare interface RingRecipe {
  count: number;
  hz: Range_2;
  pitch?: Weights;
  db: number;
  dbPerOctave: number;
  q: number | "bubble";
  rising?: number;
}

export declare const SAMPLER_ENGINE: PlayableEngine<SamplerConfig, SamplerEvent, SamplerSignal>;

export declare interface SamplerConfig {
  settings: SamplerSettings;
  samples: PackedSample[];
  morphTarget: PackedSample | null;
}

export declare function samplerConfig(
  models: readonly SoundModelLike[],
  options?: Partial<SamplerSettings> & {
    morphTarget?: SoundModelLike;
  },
): SamplerConfig;

export declare type SamplerEvent =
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

export declare interface SamplerSettings {
  maxPolyphony: number;
  preserveFormants: boolean;
  sustain: boolean;
}

declare type SamplerSignal = "morph" | "detune" | "playbackRate" | "tonal" | "noise";

export declare type Samples = Float32Array | readonly Float32Array[];

export declare interface SdifOptions {
  type?: "1TRC" | "RBEP";
  interval?: number;
}

export declare type Shape = ShapeName | ShapeData;

declare class ShapeBlend {
  readonly layers: (CompiledShape | null)[];
  readonly weights: Float64Array;
  layerCount: number;
  readonly resonators: Float64Array;
  formantCount: number;
  formantWeight: number;
  constructor();
  get isFlat(): boolean;
  clear(): void;
  add(shapes: readonly CompiledShape[], weights: Float64Array, index: number): void;
  addLevels(hz: Float64Array, logHz: Float64Array, nepers: Float64Array, count: number): void;
  snapshot(): {
    shapes: CompiledShape[];
    weights: Float64Array;
  };
  tuneResonators(): void;
}

export declare type ShapeData = PointsShape | FormantsShape;

export declare type ShapeName = "flat" | "pink" | "brown" | Vowel | `${Voice}-${Vowel}`;

export declare function shapeNames(): ShapeName[];

declare type Shorts = Block<Int16Array>;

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

declare interface SignalSpec {
  readonly default: number;
  readonly min: number;
  readonly max: number;
  readonly units: "number" | "normalRange" | "positive" | "gain" | "cents" | "frequency" | "time";
}

declare type SignalSpecs<Name extends string = string> = Readonly<Record<Name, SignalSpec>>;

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

export declare type SparseEvent<Event> = Event extends {
  type: infer Type;
}
  ? {
      type: Type;
    } & {
      [Name in keyof Event]?: Name extends "envelope" ? Partial<Event[Name]> : Event[Name];
    }
  : Event;

declare class SpectralEnvelope {
  readonly signals: Controls;
  revision: number;
  isFlat: boolean;
  readonly values: Float64Array;
  readonly blend: ShapeBlend;
  constructor(shapes?: ShapeData[]);
  glideTo(shapes: ShapeData[], rampSamples: number): void;
  advance(samples: number): void;
  shape(frequenciesHz: ArrayLike<number>, amplitudes: Float32Array, count: number): void;
}

export declare interface SpectrumAnalysisOptions extends ProgressOptions {
  method?: SpectrumMethod;
  order?: number;
}

export declare type SpectrumMethod = "cepstrum" | "lpc";

export declare interface Stereo {
  left: Float32Array;
  right: Float32Array;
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

export declare const STREAM_ENGINE: PlayableTexture<StreamPreset>;

export declare type StreamPreset = "trickle" | "brook" | "river" | "waterfall";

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

export declare interface SubbandCoefficient {
  row: number;
  column: number;
  delay: number;
  real: number;
  imaginary: number;
}

export declare interface SubbandDesignOptions {
  errorDb?: number;
  maxCoefficients?: number;
  until?: (model: SubbandModel) => boolean;
  weight?: (frequency: number) => number;
  sampleRate?: number;
  size?: number;
  onprogress?: (fraction: number) => void;
}

export declare class SubbandFilter {
  readonly latencySamples: number;
  readonly multiplicationsPerSample: number;
  constructor(model: SubbandModel, seed?: number);
  process(input: ArrayLike<number>, output?: Float32Array): Float32Array;
  noise(output: Float32Array): Float32Array;
}

export declare interface SubbandModel {
  size: number;
  coefficients: SubbandCoefficient[];
  errorDb: number;
}

declare type Task<Result> = Generator<number, Result, void>;

export declare interface TextureDefinition<Preset extends string> extends EngineDefinition<null, TextureEvent> {
  readonly presets: Readonly<Record<Preset, Readonly<Record<string, number>>>>;
}

export declare function textureEngine(recipe: TextureRecipe): PlayableTexture<string>;

export declare type TextureEvent = PlaybackEvent | OneOffEvent;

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

export declare const THUNDER_ENGINE: PlayableTexture<ThunderPreset>;

export declare type ThunderPreset = "overhead" | "rolling" | "distant";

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

declare interface TimedStrike<Strike extends StrikeEvent = StrikeEvent> {
  delay: number;
  event: Strike;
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

declare type TypedArray = Float32Array | Float64Array | Int32Array | Int16Array;

export declare const VOCODER_ENGINE: PlayableEngine<null, never, VocoderSignal>;

export declare type VocoderSignal = "wet" | "noise" | "attack" | "release" | "formant";

declare type Voice = "soprano" | "alto" | "tenor" | "bass";

declare type Vowel = "a" | "e" | "i" | "o" | "u";

export declare const WAVE_ENGINE: PlayableTexture<WavePreset>;

export declare type WavePreset = "lapping" | "beach" | "surf" | "distant" | "storm";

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

export declare const WIND_ENGINE: PlayableTexture<WindPreset>;

export declare type WindPreset = "breeze" | "open" | "forest" | "wires" | "howl" | "storm";

export {};
