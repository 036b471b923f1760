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

export declare function analyze(samples: Samples, sampleRate: number, options?: ModelAnalysisOptions): SoundModel;

export declare interface AnalyzedImpact {
  modes: ImpactMode[];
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
  constructor(heap: Heap);
  kernels<Kernels, Exports>(reference: Kernels, simd: (exports: Exports) => Kernels): Kernels;
  floats(length: number): Floats;
  doubles(length: number): Doubles;
  ints(length: number): Ints;
  shorts(length: number): Shorts;
  free(block: Block): void;
  shared<Table>(name: string, build: (memory: Arena) => Table): Table;
  dispose(): void;
}

declare interface ArrayKind<Data> {
  readonly BYTES_PER_ELEMENT: number;
  new (length: number): Data;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): Data;
}

declare class BandGains {
  readonly centresHz: Float64Array;
  readonly steps: Floats;
  readonly jumps: Floats;
  hasJumps: boolean;
  revision: number;
  isFlat: boolean;
  constructor(memory: Arena, centresHz: Float64Array, gains: Float32Array);
  equalise(frequenciesHz: ArrayLike<number>, amplitudes: Float32Array, count: number): void;
  bind(band: number, channel: number): void;
  play(curves: Float32Array[], durationSamples: number, lateSamples: number): void;
  advance(inputs: Inputs, start: number, intoTick: number, count: number): void;
  finishTick(): void;
  settle(inputs: Inputs, index: number): void;
}

export declare type BandMethod = "subband" | "unified" | "ifft" | "time";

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

declare class CompiledShape {
  readonly logHz: Float64Array;
  readonly nepers: Float64Array;
  readonly formants: Float64Array;
  readonly isFlat: boolean;
  constructor(shape: ShapeData);
}

declare class Control {
  readonly spec: SignalSpec;
  value: number;
  constructor(spec: SignalSpec);
  follow(samples: Float32Array | undefined, index: number): void;
}

declare type Controls<Name extends string = string> = Readonly<Record<Name, Control>>;

export declare function decodeModel(file: ArrayBufferView | ArrayBuffer): SoundModel;

export declare function designSubbandModel(
  impulseResponse: ArrayLike<number>,
  options?: SubbandDesignOptions,
): SubbandModel;

declare type Doubles = Block<Float64Array>;

export declare function encodeModel(model: SoundModelLike): Uint8Array<ArrayBuffer>;

export declare function encodeSdif(model: SoundModelLike, options?: SdifOptions): Uint8Array<ArrayBuffer>;

export declare interface Engine<Event> {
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
  latencySamples(sampleRate: number): number;
}

export declare interface EngineSetup<Signal extends string = string> {
  readonly sampleRate: number;
  readonly seed: number;
  readonly memory: Arena;
  readonly signals: Controls<Signal>;
  readonly bands: BandGains;
  readonly spectrum: SpectralEnvelope;
  readonly extraSpectra: Readonly<Record<string, SpectralEnvelope>>;
}

export declare type EnvelopeCurve = "linear" | "exponential";

export declare const FIRE_ENGINE: TextureDefinition<FirePreset>;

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

declare class Heap {
  readonly simd: WebAssembly.Exports | null;
  bytesInUse: number;
  readonly tables: Map<
    string,
    {
      value: unknown;
      users: number;
      dispose(): void;
    }
  >;
  constructor(wasm: Uint8Array<ArrayBuffer> | null);
  allocate<Data extends TypedArray>(kind: ArrayKind<Data>, minLength: number): Block<Data>;
  free(block: Block): void;
}

export declare const IMPACT_ENGINE: EngineDefinition<ImpactConfig, ImpactEvent, ImpactSignal>;

export declare interface ImpactAnalysisOptions extends ProgressOptions {
  maxModes?: number;
}

export declare type ImpactBody = "bar" | "plate" | "bell" | "bowl" | "membrane";

export declare interface ImpactConfig {
  maxPolyphony: number;
}

export declare function impactConfig({ maxPolyphony }?: Partial<ImpactConfig>): ImpactConfig;

export declare type ImpactEvent =
  | StrikeEvent
  | ReleaseEvent
  | {
      type: "store";
      key: number;
      modes: PackedModes | null;
    }
  | {
      type: "polyphony";
      maxPolyphony: number;
    };

export declare type ImpactMaterial = "glass" | "metal" | "wood" | "ceramic" | "stone" | "plastic";

export declare interface ImpactMode {
  frequency: number;
  gain: number;
  decay: number;
}

export declare function impactRelease(seconds?: number, id?: number): ReleaseEvent;

export declare type ImpactSignal = "hardness" | "position" | "damping" | "blur" | "noise" | "detune";

export declare function impactStrike(settings?: ImpactStrikeSettings): StrikeEvent;

export declare interface ImpactStrikeSettings {
  frequency?: number;
  velocity?: number;
  material?: ImpactMaterial;
  body?: ImpactBody;
  modes?: readonly ImpactMode[];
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

export declare type Layout = "erb" | "uniform" | ArrayLike<number>;

export declare function layoutCentres(layout: Layout): Float64Array;

declare type Loose<Data> = Data extends Float32Array | Float64Array
  ? ArrayLike<number>
  : Data extends (infer Item)[]
    ? readonly Loose<Item>[]
    : Data extends object
      ? {
          [Name in keyof Data]: Loose<Data[Name]>;
        }
      : Data;

export declare interface ModelAnalysisOptions extends SoundParts, ProgressOptions {}

export declare const NOISE_ENGINE: EngineDefinition<null, NoiseEvent, "width">;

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
}

export declare interface OneOffEvent {
  type: "oneOff";
  velocity: number;
  duration?: number;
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
}

declare type PackedModes = Float32Array;

declare interface PackedTexture {
  model: PackedModel;
  map: TextureMap;
}

export declare function parsePartials(bytesOrText: ArrayBufferLike | ArrayBufferView | string): SoundModel;

export declare const PARTIALS_ENGINE: EngineDefinition<PartialsConfig, PartialsEvent, PartialsSignal>;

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

export declare function partialsConfig(options?: Partial<PartialsEngineOptions>): PartialsConfig;

export declare function partialsEdit(options: Partial<TimbreOptions>, rampTime?: number): PartialsEvent;

export declare interface PartialsEngineOptions extends TimbreOptions {
  keyframes: Keyframe_2[];
  evenLoudness: boolean;
  chirps: boolean;
  maxPolyphony: number;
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
}

export declare type PartialsSignal =
  "frequency" | "detune" | "inharmonicity" | "bandwidth" | "spread" | "noise" | "vibrato" | "vibratoRate";

export declare interface PlaybackEvent {
  type: "start" | "stop";
  fadeSeconds: number;
}

export declare const PLAYER_ENGINE: EngineDefinition<PlayerConfig, PlayerEvent, PlayerSignal>;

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

export declare interface PointsShape {
  points: [hz: number, db: number][];
}

export declare interface ProgressOptions {
  onprogress?: (fraction: number) => void;
}

export declare const RAIN_ENGINE: TextureDefinition<RainPreset>;

export declare type RainPreset = "drizzle" | "shower" | "garden" | "downpour" | "roof" | "pond";

export declare const RECORDED_TEXTURE_ENGINE: EngineDefinition<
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

declare interface ReleaseEvent {
  type: "release";
  seconds: number;
  target: number | "held" | "all";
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

export declare class Renderer<Config, Event> {
  readonly sampleRate: number;
  readonly frequencies: Float64Array;
  readonly heap: Heap;
  constructor(definition: EngineDefinition<Config, Event>, options: RendererOptions<Config>);
  get time(): number;
  send(event: Event, time?: number): this;
  setSignal(name: string, value: number, time?: number): this;
  setGains(gains: Gains, time?: number, rampTime?: number): this;
  setGainCurves(frames: Gains[], startTime: number, duration: number): this;
  setShapes(shapes: Shape[], time?: number, rampTime?: number, spectrum?: string): this;
  drive(target: string | number, samples: Float32Array): this;
  render(seconds: number): Stereo;
  fill(left: Float32Array, right: Float32Array): void;
}

export declare interface RendererOptions<Config> {
  config: Config;
  sampleRate?: number;
  seed?: number;
  layout?: Layout;
  gains?: Gains;
  signals?: Record<string, number>;
  shapes?: Shape[];
  simd?: boolean;
}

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
}

export declare type SoundModelLike = Loose<SoundModel>;

export declare interface SoundParts {
  partials?: boolean;
  noise?: boolean;
  transients?: boolean;
}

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

declare interface StrikeEvent {
  type: "strike";
  material: ImpactMaterial;
  velocity: number;
  hz?: number;
  body?: ImpactBody;
  modes?: PackedModes | number;
  hardness?: number;
  position?: number;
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

export declare interface TextureDefinition<Preset extends string> extends EngineDefinition<null, TextureEvent> {
  readonly presets: Readonly<Record<Preset, Readonly<Record<string, number>>>>;
}

export declare type TextureEvent = PlaybackEvent | OneOffEvent;

declare interface TextureMap {
  startSeconds: number;
  cellSeconds: number;
  levelsDb: Float32Array;
  firstTransients: Int32Array;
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

declare type TypedArray = Float32Array | Float64Array | Int32Array | Int16Array;

declare type Voice = "soprano" | "alto" | "tenor" | "bass";

declare type Vowel = "a" | "e" | "i" | "o" | "u";

export declare const WAVE_ENGINE: TextureDefinition<WavePreset>;

export declare type WavePreset = "lapping" | "beach" | "surf" | "distant" | "storm";

export declare const WIND_ENGINE: TextureDefinition<WindPreset>;

export declare type WindPreset = "breeze" | "open" | "forest" | "wires" | "howl" | "storm";

export {};
