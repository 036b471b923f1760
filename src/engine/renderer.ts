import { checkChoice, checkList, checkNumber, checkSampleRate, checkSeed } from "../math/checks.js";
import { wasmBytes } from "../wasm/bytes.js";
import { Heap } from "../wasm/heap.js";
import { type Gains, checkGains } from "./bands/gains.js";
import { type Layout, layoutCentres } from "./bands/layouts.js";
import { type Command, frameAt } from "./commands.js";
import type { EngineDefinition } from "./engine.js";
import { Runner } from "./runner.js";
import { signalSpecsOf } from "./signal-specs.js";
import type { SignalSpec } from "./signals.js";
import { type Shape, checkShapes } from "./spectrum/shapes.js";

export interface RendererOptions<Config> {
  /** The engine's own settings. */
  config: Config;
  /** Default 44100. */
  sampleRate?: number;
  /** Default 0. */
  seed?: number;
  layout?: Layout;
  gains?: Gains;
  /** Starting values by name, such as `width` or `spectrum.tilt`. */
  signals?: Record<string, number>;
  shapes?: Shape[];
  /** False picks the TypeScript kernels. */
  simd?: boolean;
}

export interface Stereo {
  left: Float32Array;
  right: Float32Array;
}

/** Plays any engine into arrays, with no Tone and no browser. Times are in seconds from the first sample. */
export class Renderer<Config, Event> {
  readonly sampleRate: number;
  /** Band centres in Hz. */
  readonly frequencies: Float64Array;
  /** The memory that the engine works in. */
  readonly heap: Heap;

  private readonly runner: Runner<Config, Event>;
  private readonly specs: Record<string, SignalSpec>;
  private readonly inputs: Float32Array[] = [];

  constructor(definition: EngineDefinition<Config, Event>, options: RendererOptions<Config>) {
    this.sampleRate = checkSampleRate(options.sampleRate ?? 44100);
    this.frequencies = layoutCentres(options.layout ?? "erb");
    this.specs = signalSpecsOf(definition.info);
    const signals = { ...options.signals };
    for (const [name, value] of Object.entries(signals)) this.checkSignal(name, value);
    const initial = {
      seed: checkSeed(options.seed ?? 0),
      centresHz: this.frequencies,
      gains: checkGains("gains", options.gains ?? 1, this.frequencies),
      signals,
      shapes: { spectrum: checkShapes("shapes", options.shapes ?? ["flat"]) },
      config: options.config,
    };
    this.heap = new Heap(options.simd === false ? null : wasmBytes());
    this.runner = new Runner(definition, initial, this.sampleRate, this.heap);
  }

  /** The time of the next sample to be rendered. */
  get time(): number {
    return this.runner.frame / this.sampleRate;
  }

  /** Schedules one of the engine's events. */
  send(event: Event, time?: number): this {
    return this.schedule({ type: "event", event }, time);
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

  /** Drives a named signal or a numbered band per sample. Each later render reads `samples` from its start. */
  drive(target: string | number, samples: Float32Array): this {
    if (typeof target === "number") checkNumber("band", target, 0, this.frequencies.length - 1);
    else checkChoice("signal", target, Object.keys(this.specs));
    this.runner.bind(target, this.inputs.push(samples) - 1);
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
    this.runner.render(left.fill(0), right.fill(0), left.length, this.inputs);
  }

  private schedule(command: Command<Event>, time: number = this.time): this {
    const frame = Math.max(this.runner.frame, frameAt(checkNumber("time", time), this.sampleRate));
    this.runner.schedule({ frame, onsetFrame: -1, order: 0, command });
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
