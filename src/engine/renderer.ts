import {
  checkBoolean,
  checkChoice,
  checkInteger,
  checkList,
  checkNumber,
  checkObject,
  checkSampleRate,
  checkSeed,
  warnOfUnknown,
} from "../math/checks.js";
import { wasmBytes } from "../wasm/bytes.js";
import { Heap } from "../wasm/heap.js";
import { type Gains, checkGains } from "./bands/gains.js";
import { type Layout, layoutCentres } from "./bands/layouts.js";
import { type Command, frameAt } from "./commands.js";
import type { EngineDefinition } from "./engine.js";
import { Listener } from "./places/listener.js";
import { type ListenerPose, listenerCalls } from "./places/listener-pose.js";
import {
  type PanningModel,
  type Place,
  checkPanningModel,
  checkPlace,
  checkRefDistance,
  packPlace,
} from "./places/place.js";
import type { PlaceChange } from "./places/placement.js";
import { type PlayableEngine, type Preparation, type SparseEvent, refusePreset } from "./playable.js";
import { Runner } from "./runner.js";
import { signalSpecsOf } from "./signal-specs.js";
import type { SignalSpec } from "./signals.js";
import { type Shape, checkShapes } from "./spectrum/shapes.js";

export interface RendererOptions<Config, Preset extends string = never> {
  /** One of the node's presets, whole. The other options, and each event's fields, override it. */
  preset?: Preset;
  /** The engine's own settings. Only an engine that plays a model needs them. */
  config?: Config;
  /** Default 44100. */
  sampleRate?: number;
  /** Default 0. */
  seed?: number;
  layout?: Layout;
  gains?: Gains;
  /** Starting values by name, such as `width` or `spectrum.tilt`. */
  signals?: Record<string, number>;
  shapes?: Shape[];
  /** For a texture, struck objects or contacts, as on their nodes. */
  place?: Place | null;
  refDistance?: number;
  panningModel?: PanningModel;
  /** By default it is at the origin and faces -z, with +y up. */
  listener?: ListenerPose;
  /** False picks the TypeScript kernels. */
  simd?: boolean;
}

export interface Stereo {
  left: Float32Array;
  right: Float32Array;
}

const OPTIONS: Record<keyof RendererOptions<unknown>, true> = {
  preset: true,
  config: true,
  sampleRate: true,
  seed: true,
  layout: true,
  gains: true,
  signals: true,
  shapes: true,
  place: true,
  refDistance: true,
  panningModel: true,
  listener: true,
  simd: true,
};

function isStereo(audio: unknown): audio is Stereo {
  return typeof audio === "object" && audio !== null && "left" in audio;
}

/** An engine of the user's own has no checks, so it gets its config and its events as they are. */
function prepare<Config, Event, Preset extends string>(
  definition: EngineDefinition<Config, Event> | PlayableEngine<Config, Event, string, Preset>,
  { config, preset }: RendererOptions<Config, Preset>,
): Preparation<Config, Event> {
  if ("prepare" in definition) return definition.prepare(config, preset ?? undefined);
  refusePreset(definition.info.name, preset ?? undefined);
  return { config: config as Config, checkEvent: (event) => event as Event };
}

/** Plays any engine into arrays, with no Tone and no browser. Times are in seconds from the first sample. */
export class Renderer<Config, Event, Preset extends string = string> {
  readonly sampleRate: number;
  /** Band centres in Hz. */
  readonly frequencies: Float64Array;
  /** In seconds, as on the engine's node. */
  readonly latency: number;
  /** The memory that the engine works in. */
  readonly heap: Heap;

  private readonly runner: Runner<Config, Event>;
  private readonly preparation: Preparation<Config, Event>;
  private readonly specs: Record<string, SignalSpec>;
  private readonly listener: Listener = new Listener();
  private readonly inputs: Float32Array[] = [];
  /** What each audio input has yet to play. */
  private readonly fed: Float32Array[][];

  constructor(
    definition: EngineDefinition<Config, Event> | PlayableEngine<Config, Event, string, Preset>,
    options: RendererOptions<Config, NoInfer<Preset>> = {},
  ) {
    warnOfUnknown("Renderer", checkObject("options", options), Object.keys(OPTIONS));
    this.preparation = prepare(definition, options);
    this.sampleRate = checkSampleRate(options.sampleRate ?? 44100);
    this.frequencies = layoutCentres(options.layout ?? "erb");
    this.specs = signalSpecsOf(definition.info);
    const signals = { ...this.preparation.signals, ...options.signals };
    for (const [name, value] of Object.entries(signals)) this.checkSignal(name, value);
    const shapes: Record<string, Shape[]> = { ...this.preparation.shapes };
    shapes.spectrum = options.shapes ?? shapes.spectrum ?? ["flat"];
    const initial = {
      seed: checkSeed(options.seed ?? 0),
      centresHz: this.frequencies,
      gains: checkGains("gains", options.gains ?? 1, this.frequencies),
      signals,
      shapes: Object.fromEntries(Object.entries(shapes).map(([name, list]) => [name, checkShapes("shapes", list)])),
      config: this.preparation.config,
    };
    this.fed = Array.from({ length: definition.info.audioInputs ?? 0 }, () => []);
    this.latency = definition.info.latencySamples(this.sampleRate, this.frequencies) / this.sampleRate;
    this.heap = new Heap(options.simd === false ? null : wasmBytes());
    this.runner = new Runner(definition, initial, this.sampleRate, this.heap);
    const { createSpace } = this.preparation;
    if (createSpace)
      this.runner.allowPlaces((setup, isIndependent) => createSpace(setup, this.listener, isIndependent));
    const { place = null, refDistance = 1, panningModel = "HRTF", listener = {} } = options;
    this.setListener(listener);
    if (refDistance !== 1 || panningModel !== "HRTF")
      this.changePlace({ refDistance: checkRefDistance(refDistance), panningModel: checkPanningModel(panningModel) });
    if (place !== null) this.setPlace(place);
  }

  /** The time of the next sample to be rendered. */
  get time(): number {
    return this.runner.frame / this.sampleRate;
  }

  /** Schedules one of the engine's events. A field that is left out takes its default, or is named in an error. */
  send(event: Event | SparseEvent<Event>, time?: number): this {
    const checked = this.preparation.checkEvent(event);
    for (const [name, value] of Object.entries(this.preparation.signalsFor?.(checked) ?? {}))
      this.setSignal(name, value, time);
    return this.schedule({ type: "event", event: checked }, time);
  }

  setSignal(name: string, value: number, time?: number): this {
    this.checkSignal(name, value);
    return this.schedule({ type: "signal", name, value }, time);
  }

  setGains(gains: Gains, time?: number, rampTime: number = 0): this {
    const curves = [checkGains("gains", gains, this.frequencies)];
    return this.schedule({ type: "gains", curves, durationSamples: this.samples("rampTime", rampTime) }, time);
  }

  setGainCurves(frames: Gains[], startTime: number, duration: number): this {
    const curves = checkList("frames", frames, 2, Infinity, (name, gains) => checkGains(name, gains, this.frequencies));
    return this.schedule({ type: "gains", curves, durationSamples: this.samples("duration", duration) }, startTime);
  }

  setShapes(shapes: Shape[], time?: number, rampTime: number = 0, spectrum: string = "spectrum"): this {
    this.checkSignal(`${spectrum}.morph`, 0);
    const rampSamples = this.samples("rampTime", rampTime);
    return this.schedule({ type: "shapes", spectrum, shapes: checkShapes("shapes", shapes), rampSamples }, time);
  }

  /** From `time`, moves the engine to a place over `rampTime`. */
  setPlace(place: Place | null, time?: number, rampTime: number = 0): this {
    return this.changePlace(
      { place: packPlace(checkPlace(place)), rampSamples: this.samples("rampTime", rampTime) },
      time,
    );
  }

  /** Moves the listener at `time`. With `isRamp` it goes there in a straight line from its last pose, and arrives then. */
  setListener(pose: ListenerPose, time: number = this.time, isRamp: boolean = false): this {
    const frame = Math.max(this.runner.frame, frameAt(checkNumber("time", time), this.sampleRate));
    for (const call of listenerCalls(pose, frame, checkBoolean("isRamp", isRamp))) this.listener.automate(call);
    return this;
  }

  /** Drives a named signal or a numbered band per sample. Each later render reads `samples` from its start. */
  drive(target: string | number, samples: Float32Array): this {
    if (typeof target === "number") checkNumber("band", target, 0, this.frequencies.length - 1);
    else checkChoice("signal", target, Object.keys(this.specs));
    this.runner.bind(target, this.inputs.push(samples) - 1);
    return this;
  }

  /** Plays one channel or two into an effect, from the next sample rendered. Silence follows. */
  feed(audio: Float32Array | readonly Float32Array[] | Stereo, input: number = 0): this {
    if (this.fed.length === 0) throw new RangeError("feed is for effects: this engine has no audio input");
    const given = audio instanceof Float32Array ? [audio] : isStereo(audio) ? [audio.left, audio.right] : audio;
    this.fed[checkInteger("input", input, 0, this.fed.length - 1)] = checkList(
      "audio",
      given,
      1,
      2,
      (name, channel) => {
        if (channel instanceof Float32Array) return channel;
        throw new TypeError(`${name} must be a Float32Array`);
      },
    );
    return this;
  }

  /** Renders the next `seconds` into new arrays. */
  render(seconds: number): Stereo {
    const length = Math.round(this.samples("seconds", seconds));
    const output = { left: new Float32Array(length), right: new Float32Array(length) };
    this.fill(output.left, output.right);
    return output;
  }

  /** Overwrites two arrays of one length with the next samples. */
  fill(left: Float32Array, right: Float32Array): void {
    for (let i = 0; i < this.inputs.length; i++) {
      const { length } = this.inputs[i];
      if (length < left.length)
        throw new RangeError(`drive was given ${length} samples, too few to render ${left.length}`);
    }
    for (let input = 0; input < this.fed.length; input++) this.takeFed(input, left.length);
    this.runner.render(left.fill(0), right.fill(0), left.length, this.inputs);
  }

  private changePlace(change: PlaceChange, time?: number): this {
    if (!this.preparation.createSpace)
      throw new RangeError("This engine takes no place: textures, strikes and contacts do");
    return this.schedule({ type: "place", ...change }, time);
  }

  private takeFed(input: number, length: number): void {
    const channels = this.fed[input];
    this.runner.audio.connect(input, channels);
    this.fed[input] = channels.map((samples) => samples.subarray(length));
  }

  private schedule(command: Command<Event>, time: number = this.time): this {
    const frame = Math.max(this.runner.frame, frameAt(checkNumber("time", time), this.sampleRate));
    this.runner.schedule({ frame, order: 0, command });
    return this;
  }

  private samples(name: string, seconds: number): number {
    return checkNumber(name, seconds, 0) * this.sampleRate;
  }

  private checkSignal(name: string, value: number): void {
    const spec = this.specs[checkChoice("signal", name, Object.keys(this.specs))];
    checkNumber(name, value, spec.min, spec.max);
  }
}
