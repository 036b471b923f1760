import {
  type InputNode,
  type Param,
  type ToneAudioNode,
  type ToneAudioNodeOptions,
  type Unit,
  Volume,
  getContext,
} from "tone";
import { type Gains, checkGains } from "../../src/engine/bands/gains.js";
import { type Layout, layoutCentres, nearestBand } from "../../src/engine/bands/layouts.js";
import { checkBoolean, checkInteger, checkList, checkNumber, checkSeed } from "../../src/math/checks.js";
import type { EngineInfo } from "../../src/engine/engine.js";
import type { RunnerOptions } from "../../src/engine/runner.js";
import { signalSpecsOf } from "../../src/engine/signal-specs.js";
import type { ProcessorStatus } from "../../worklets/host/messages.js";
import { BandSignals } from "./signals/band-signals.js";
import { checkDestination, checkToneInternals } from "./tone-checks.js";
import { LazySignals } from "./signals/lazy-signals.js";
import type { FamilyWorklet } from "./processor/load-worklet.js";
import { OptionedNode } from "./options/optioned-node.js";
import { type Construction, type OptionTable, callbackOption, defaultsOf } from "./options/options.js";
import { ProcessorLink } from "./processor/processor-link.js";
import { Scheduler, type SchedulerOwner } from "./scheduling/scheduler.js";
import { Spectrum } from "./signals/spectrum.js";
import { type SpectrumOptions, checkSpectrumOptions } from "./options/spectrum-options.js";
import { spectrumDefaults } from "../../src/engine/spectrum/settings.js";
import type { Sound, Timeline } from "./scheduling/timeline.js";
import { toDuration, toHz, toTime } from "./options/units.js";

export interface SpectralNodeOptions extends ToneAudioNodeOptions {
  volume: Unit.Decibels;
  mute: boolean;
  /** The same seed and the same calls give the same samples. By default each node has its own. */
  seed: number | undefined;
  /** Linear gains of the bands. */
  gains: Gains;
  spectrum: SpectrumOptions;
  onerror: ((error: Error) => void) | undefined;
}

/** The engine behind a node. Check `config` before calling `super`, so that a refused option leaves nothing running. */
export interface EngineChoice {
  info: EngineInfo;
  worklet: FamilyWorklet;
  config: unknown;
  layout?: Layout;
  /** Makes an effect's inputs, of which the first is `input`. */
  createInputs?(): ToneAudioNode[];
}

function runnerOptions(options: SpectralNodeOptions, { info, config, layout }: EngineChoice): RunnerOptions<unknown> {
  const centresHz = layoutCentres(layout ?? "erb");
  const gains = checkGains("gains", options.gains, centresHz);
  const seed = options.seed ?? Math.floor(Math.random() * 2 ** 48);
  const runner: RunnerOptions<unknown> = {
    seed,
    centresHz,
    gains,
    signals: {},
    shapes: {},
    config,
    specs: info.signals,
  };
  for (const [name, spec] of Object.entries(info.signals))
    runner.signals[name] = Reflect.get(options, name) ?? spec.default;
  if (info.placedAs) runner.signals.occlusion = Reflect.get(options, "occlusion");
  for (const name of ["spectrum", ...(info.extraSpectra ?? [])]) {
    const { shapes = [], signals } = checkSpectrumOptions(options.context, name, Reflect.get(options, name));
    runner.shapes[name] = shapes;
    Object.assign(runner.signals, signals);
  }
  return runner;
}

type AnyNode = SpectralNode<SpectralNodeOptions, unknown, Sound<unknown>, InputNode | undefined>;

/** What every node shares: it joins its volume, bands, spectrum, signals and timeline to its processor. */
export abstract class SpectralNode<
  Options extends SpectralNodeOptions,
  Event = unknown,
  Played extends Sound<Event> = Sound<Event>,
  Input extends InputNode | undefined = undefined,
> extends OptionedNode<Options> {
  readonly input: Input;
  readonly output: Volume;
  /** The output level in dB. */
  readonly volume: Param<"decibels">;
  readonly seed: number;
  /** Resolves when the node can sound, and rejects with the cause if it never will. Nobody has to await it. */
  readonly ready: Promise<void>;
  /** Called if the worklet fails to load or the processor stops. Without a handler the failure is logged. */
  onerror: ((error: Error) => void) | undefined;
  /** Band centres in Hz. */
  readonly frequencies: readonly number[];
  /** Seconds from a change in a signal or in the gains to its effect. Notes, strikes, starts and stops have none. An effect delays its input by this. */
  readonly latency: Unit.Seconds;
  readonly spectrum: Spectrum;

  protected readonly link: ProcessorLink<Event>;
  protected readonly audioInputs: ToneAudioNode[];
  protected readonly signals: LazySignals;
  protected readonly extraSpectra: Record<string, Spectrum> = {};
  protected readonly scheduler: Scheduler<Event, Played>;
  protected readonly timeline: Timeline<Event, Played>;
  private readonly bands: BandSignals;
  private unmutedVolume: number;

  protected constructor(construction: Construction<Options>, engine: EngineChoice) {
    const { options } = construction;
    checkToneInternals(options.context);
    const runner = runnerOptions(options, engine);
    super(construction);
    const { context } = this;
    const { info, worklet } = engine;
    this.unmutedVolume = options.volume;
    const output = (this.output = new Volume({ context, volume: options.mute ? -Infinity : options.volume }));
    this.volume = output.volume;
    this.seed = runner.seed;
    this.onerror = options.onerror;
    this.frequencies = Object.freeze(Array.from(runner.centresHz));
    this.latency = info.latencySamples(context.sampleRate, runner.centresHz) / context.sampleRate;
    const onFailure = (error: Error): void =>
      this.onerror ? this.onerror(error) : console.error(`${this.name}:`, error);
    const audioInputs = (this.audioInputs = engine.createInputs?.() ?? []);
    this.input = audioInputs[0] as Input;
    this.link = new ProcessorLink({ context, engine: info.name, worklet, runner, audioInputs, output, onFailure });
    this.link.recent.follow("volume", this.volume);
    this.ready = this.link.ready;
    this.signals = new LazySignals(context, this.link, signalSpecsOf(info), runner.signals);
    this.bands = new BandSignals(context, this.link, runner.gains);
    const createSpectrum = (name: string): Spectrum =>
      new Spectrum(context, this.link, this.signals, name, (Reflect.get(options, name) as SpectrumOptions).shapes);
    this.spectrum = createSpectrum("spectrum");
    for (const name of info.extraSpectra ?? []) this.extraSpectra[name] = createSpectrum(name);
    this.scheduler = new Scheduler(context, this.link, this.followNotes());
    this.timeline = this.scheduler.timeline;
    this.guardFields("volume", "spectrum", "frequencies", "seed", "latency");
  }

  static override getDefaults(): SpectralNodeOptions {
    return defaultsOf(SpectralNode.declareOptions());
  }

  protected static declareOptions(): OptionTable<SpectralNodeOptions, AnyNode> {
    return {
      context: { default: getContext(), read: () => undefined },
      volume: {
        default: 0,
        // JSON saves -Infinity as null.
        check: (db) => (db === -Infinity || db === null ? -Infinity : checkNumber("volume", db, -Infinity, 200)),
        read: (node) => (node.mute ? node.unmutedVolume : node.volume.value),
        prepare: (node, db) => () => void (node.volume.value = node.unmutedVolume = db),
      },
      mute: {
        default: false,
        check: (mute) => checkBoolean("mute", mute),
        read: (node) => node.mute,
        prepare: (node, mute) => () => void (node.mute = mute),
      },
      seed: {
        default: undefined,
        check: (seed) => (seed === null ? undefined : checkSeed(seed)),
        read: ({ seed }) => seed,
      },
      gains: {
        default: 1,
        read: ({ gains }) => (gains.every((gain) => gain === gains[0]) ? gains[0] : gains),
        prepare(node, gains) {
          const checked = checkGains("gains", gains, node.frequencies);
          return () => node.bands.play([checked], undefined, 0);
        },
      },
      spectrum: {
        default: spectrumDefaults(),
        read: (node) => node.spectrum.get(),
        prepare: (node, options) => node.spectrum.prepare(options),
      },
      onerror: callbackOption("onerror", undefined),
    };
  }

  /** Silences the output, and remembers the volume. */
  get mute(): boolean {
    return this.volume.value === -Infinity;
  }
  set mute(mute: boolean) {
    if (checkBoolean("mute", mute) === this.mute) return;
    if (mute) this.unmutedVolume = this.volume.value;
    this.volume.value = mute ? -Infinity : this.unmutedVolume;
  }

  /** The linear gains of all bands. What is read is a copy. */
  get gains(): number[] {
    return this.bands.read();
  }
  set gains(gains: Gains) {
    this.setGains(gains);
  }

  /** One band's linear gain, as a signal. */
  band(index: number): Param<"gain"> {
    return this.bands.param(checkInteger("band index", index, 0, this.frequencies.length - 1));
  }

  /** The gain of the band nearest to a pitch. */
  bandAt(pitch: Unit.Frequency): Param<"gain"> {
    return this.band(nearestBand(this.frequencies, toHz(this.context, "pitch", pitch)));
  }

  /** From `time`, moves all gains in a straight line to new values. */
  setGains(gains: Gains, time?: Unit.Time, rampTime: Unit.Time = 0): this {
    const start = time === undefined ? undefined : toTime(this.context, "time", time);
    this.bands.play(
      [checkGains("gains", gains, this.frequencies)],
      start,
      toDuration(this.context, "rampTime", rampTime),
    );
    return this;
  }

  /** Plays through a list of gains, evenly spaced and interpolated, like `setValueCurveAtTime`. */
  setGainCurves(frames: readonly Gains[], startTime: Unit.Time, duration: Unit.Time): this {
    const curves = checkList("frames", frames, 1, Infinity, (name, gains) => checkGains(name, gains, this.frequencies));
    if (curves.length === 1) curves.push(curves[0]);
    this.bands.play(
      curves,
      toTime(this.context, "startTime", startTime),
      toDuration(this.context, "duration", duration),
    );
    return this;
  }

  /** Drops the notes and strikes queued at or after `time`, which is Transport time if synced. Notes already begun still end. */
  cancel(time?: Unit.Time): this {
    this.scheduler.cancel(time);
    return this;
  }

  /** From now on, times given to notes, strikes, starts and stops are positions on the Transport. */
  sync(): this {
    if (!this.disposed) this.scheduler.sync();
    return this;
  }

  /** Takes the node's events off the Transport, and ends its notes. */
  unsync(): this {
    this.scheduler.unsync();
    return this;
  }

  /** Asks the audio thread for its state. It answers once it has every call made so far. */
  status(): Promise<ProcessorStatus> {
    return this.link.status();
  }

  override connect(destination: InputNode, outputNum?: number, inputNum?: number): this {
    return super.connect(checkDestination(destination), outputNum, inputNum);
  }

  override dispose(): this {
    if (this.disposed) return this;
    this.link.close();
    this.scheduler.unsync();
    this.signals.dispose();
    this.bands.dispose();
    for (const input of this.audioInputs.slice(1)) input.dispose();
    return super.dispose();
  }

  /** Returns the node's voice allocation, and its callbacks for notes that end or are cancelled. */
  protected abstract followNotes(): SchedulerOwner<Played>;
}
