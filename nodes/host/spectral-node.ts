import { BaseContext, type InputNode, Param, ToneAudioNode, type ToneAudioNodeOptions, type Unit, Volume } from "tone";
import { type Gains, checkGains } from "../../src/engine/bands/gains.js";
import { type Layout, layoutCentres, nearestBand } from "../../src/engine/bands/layouts.js";
import { checkBoolean, checkInteger, checkList, checkNumber, checkObject, checkSeed } from "../../src/math/checks.js";
import type { EngineInfo } from "../../src/engine/engine.js";
import type { RunnerOptions } from "../../src/engine/runner.js";
import { signalSpecsOf } from "../../src/engine/signal-specs.js";
import type { ProcessorStatus } from "../../worklets/host/messages.js";
import { BandSignals } from "./band-signals.js";
import { LazySignals } from "./lazy-signals.js";
import { OptionGroup, type PartialOptions, copyData } from "./options.js";
import { type Delivery, ProcessorLink } from "./processor-link.js";
import { checkSignalValue } from "./signal-param.js";
import { Spectrum } from "./spectrum.js";
import { type SpectrumOptions, checkSpectrumOptions } from "./spectrum-options.js";
import { spectrumDefaults } from "../../src/engine/spectrum/settings.js";
import { TransportSync } from "./transport-sync.js";
import { toDuration, toHz, toTime, toTransportTime } from "./units.js";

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

/** What a node plays on. Check `config` before calling `super`, so that a refused option leaves nothing running. */
export interface EngineChoice {
  info: EngineInfo;
  /** The script that registers the engine. */
  workletSource: string;
  config: unknown;
  layout?: Layout;
}

const TWO_COPIES: string =
  "belongs to another copy of Tone. Install only one: `npm ls tone` lists them, and `npm dedupe` may merge them.";

/** JSON saves a volume of -Infinity as null. */
function checkVolume(volume: unknown): number {
  return volume === -Infinity || volume === null ? -Infinity : checkNumber("volume", volume, -Infinity, 200);
}

/** What every node shares: volume, bands, spectrum, lazy signals, scheduling and its processor's life. */
export abstract class SpectralNode<
  Options extends SpectralNodeOptions,
  Event = unknown,
> extends ToneAudioNode<Options> {
  readonly input: undefined = undefined;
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
  /** Seconds from a change in a signal or in the gains to its effect. Notes, strikes, starts and stops have none. */
  readonly latency: Unit.Seconds;
  readonly spectrum: Spectrum;

  protected readonly link: ProcessorLink<Event>;
  protected readonly signals: LazySignals;
  protected readonly extraSpectra: Record<string, Spectrum> = {};
  /** Set while the node follows the Transport. */
  protected transportSync: TransportSync | null = null;
  private readonly bands: BandSignals;
  private unmutedVolume: number;

  protected constructor(options: Options, { info, workletSource, config, layout = "erb" }: EngineChoice) {
    super({ context: options.context });
    const { context } = this;
    if (!(context instanceof BaseContext)) throw new TypeError(`context is not a Tone context, or ${TWO_COPIES}`);
    const given = options as unknown as Record<string, unknown>;
    const centresHz = layoutCentres(layout);
    const runner: RunnerOptions<unknown> = {
      seed: checkSeed(options.seed ?? Math.floor(Math.random() * 2 ** 48)),
      centresHz,
      gains: checkGains("gains", options.gains, centresHz),
      signals: {},
      shapes: {},
      config,
    };
    for (const [name, spec] of Object.entries(info.signals)) {
      runner.signals[name] = checkSignalValue(
        context,
        name,
        spec,
        given[name] === undefined ? spec.default : given[name],
      );
    }
    for (const name of ["spectrum", ...(info.extraSpectra ?? [])]) {
      const { shapes = [], signals } = checkSpectrumOptions(context, name, given[name] as SpectrumOptions);
      runner.shapes[name] = shapes;
      Object.assign(runner.signals, signals);
    }
    this.unmutedVolume = checkVolume(options.volume);
    const volume = checkBoolean("mute", options.mute) ? -Infinity : this.unmutedVolume;

    this.output = new Volume({ context, volume });
    this.volume = this.output.volume;
    this.seed = runner.seed;
    this.onerror = options.onerror;
    this.frequencies = Object.freeze(Array.from(centresHz));
    this.latency = info.latencySamples(context.sampleRate) / context.sampleRate;
    const onFailure = (error: Error): void =>
      this.onerror ? this.onerror(error) : console.error(`${this.name}:`, error);
    this.link = new ProcessorLink({
      context,
      engine: info.name,
      workletSource,
      runner,
      output: this.output,
      onFailure,
    });
    this.ready = this.link.ready;
    this.signals = new LazySignals(context, this.link, signalSpecsOf(info), runner.signals);
    this.bands = new BandSignals(context, this.link, runner.gains);
    const createSpectrum = (name: string): Spectrum =>
      new Spectrum(context, this.link, this.signals, name, (given[name] as SpectrumOptions).shapes);
    this.spectrum = createSpectrum("spectrum");
    for (const name of info.extraSpectra ?? []) this.extraSpectra[name] = createSpectrum(name);
    // As in Tone, `node.volume = -6` must fail, not replace the signal.
    for (const name of ["volume", "spectrum", "frequencies"]) Object.defineProperty(this, name, { writable: false });
  }

  static override getDefaults(): SpectralNodeOptions {
    const own = { volume: 0, mute: false, seed: undefined, gains: 1, spectrum: spectrumDefaults(), onerror: undefined };
    return Object.assign(ToneAudioNode.getDefaults(), own);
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
    if (this.transportSync) this.transportSync.cancel(toTransportTime(this.context, "time", time));
    this.dropFrom(this.transportSync || time === undefined ? this.immediate() : toTime(this.context, "time", time));
    return this;
  }

  /** From now on, times given to notes, strikes, starts and stops are positions on the Transport. */
  sync(): this {
    this.transportSync ??= new TransportSync(this.context.transport, {
      halt: (time, isLoopEnd) => this.onTransportHalt(time, isLoopEnd),
      resume: (time, position) => this.onTransportResume?.(time, position),
    });
    return this;
  }

  /** Takes the node's events off the Transport, and ends its notes. */
  unsync(): this {
    if (!this.transportSync) return this;
    this.transportSync.dispose();
    this.transportSync = null;
    this.dropFrom(this.now());
    this.onTransportHalt(this.now());
    return this;
  }

  /** Asks the audio thread for its state. It answers once it has every call made so far. */
  status(): Promise<ProcessorStatus> {
    return this.link.status();
  }

  override connect(destination: InputNode, outputNum?: number, inputNum?: number): this {
    const isTones = destination instanceof ToneAudioNode || destination instanceof Param;
    if (!isTones && "toSeconds" in Object(destination)) throw new TypeError(`The destination ${TWO_COPIES}`);
    return super.connect(destination, outputNum, inputNum);
  }

  /** The present options, as plain data that the constructor and `set` take. A model, being large, is not copied. */
  override get(): Options {
    const self = this as unknown as Record<string, unknown>;
    const options: Record<string, unknown> = {};
    for (const name of this.optionNames()) {
      const value = this.signals.has(name) ? this.signals.read(name) : self[name];
      if (value instanceof OptionGroup) options[name] = value.get();
      else if (value !== undefined && typeof value !== "function")
        options[name] = name === "model" ? value : copyData(value);
    }
    const { gains } = this;
    options.gains = gains.every((gain) => gain === gains[0]) ? gains[0] : gains;
    options.volume = this.mute ? this.unmutedVolume : this.volume.value;
    return options as unknown as Options;
  }

  /** Sets several options at once. If one is refused, none changes. `seed` and `context` are fixed, and are passed over. */
  override set(options: PartialOptions<Options> | Parameters<ToneAudioNode<Options>["set"]>[0]): this {
    const given = checkObject("options", options);
    // In the order of the defaults, so that a preset can be listed before the options that override it.
    const names = this.optionNames().filter((name) => name !== "seed" && given[name] !== undefined);
    const prepared = names.map((name) => this.prepareOption(name, given[name]));
    const properties = names.filter((_, index) => !prepared[index]);
    if (properties.length > 0) this.assignOrRestore(properties, given);
    for (const apply of prepared) apply?.();
    return this;
  }

  override dispose(): this {
    if (this.disposed) return this;
    this.transportSync?.dispose();
    this.transportSync = null;
    this.link.close();
    this.signals.dispose();
    this.bands.dispose();
    return super.dispose();
  }

  /** Ends the notes that the Transport has left hanging. */
  protected abstract onTransportHalt(time: number, isLoopEnd?: boolean): void;

  protected onTransportResume?(time: number, position: number): void;

  /** Drops the notes queued from `time` on, in the context's time. */
  protected dropFrom(time: number): void {
    this.link.cancel(time);
  }

  /** Sends the engine an event, for `time` in the context's time. */
  protected send(event: Event, time: number, delivery?: Delivery): void {
    this.link.schedule({ type: "event", event }, time, delivery);
  }

  /** A user's time in the context's time. A time that has passed means at once. */
  protected contextTime(time: Unit.Time | undefined): number {
    return Math.max(toTime(this.context, "time", time), this.link.renderedTime);
  }

  /** Runs `action` with the context's time for `time`: at once, or if synced each time that the Transport gets there. */
  protected at(time: Unit.Time | undefined, action: (seconds: number) => void): void {
    if (!this.transportSync) return action(this.contextTime(time));
    const position = toTransportTime(this.context, "time", time);
    this.transportSync.schedule(action, position, position);
  }

  /** Like `at`, for a note with a duration. `end` is given what `begin` returned. */
  protected during<Note>(
    time: Unit.Time | undefined,
    duration: Unit.Time,
    begin: (seconds: number) => Note,
    end: (seconds: number, note: Note) => void,
  ): void {
    const length = toDuration(this.context, "duration", duration);
    if (!this.transportSync) {
      const start = this.contextTime(time);
      return end(start + length, begin(start));
    }
    const position = toTransportTime(this.context, "time", time);
    // The Transport may jump into the middle of the note, and then there is nothing to end.
    const begun: Note[] = [];
    this.transportSync.schedule((seconds) => (begun[0] = begin(seconds)), position, position);
    this.transportSync.schedule(
      (seconds) => begun.splice(0).forEach((note) => end(seconds, note)),
      position + length,
      position,
    );
  }

  private optionNames(): string[] {
    return Object.keys((this.constructor as typeof SpectralNode).getDefaults()).filter((name) => name !== "context");
  }

  /** Checks one of the options that all nodes handle alike, and returns the function that applies it. */
  private prepareOption(name: string, value: unknown): (() => void) | undefined {
    if (this.signals.has(name)) {
      const checked = this.signals.check(name, value);
      return () => this.signals.write(name, checked);
    }
    if (name === "volume") {
      const volume = checkVolume(value);
      return () => void (this.volume.value = this.unmutedVolume = volume);
    }
    if (name === "mute") {
      const mute = checkBoolean(name, value);
      return () => void (this.mute = mute);
    }
    if (name === "gains") {
      const gains = checkGains(name, value, this.frequencies);
      return () => this.bands.play([gains], undefined, 0);
    }
    const member = (this as unknown as Record<string, unknown>)[name];
    return member instanceof OptionGroup ? member.prepare(value as object) : undefined;
  }

  /** A subclass's setters check as they go, so what was set before a refusal is put back. */
  private assignOrRestore(names: string[], given: Record<string, unknown>): void {
    const self = this as unknown as Record<string, unknown>;
    const before = (names.length > 1 ? this.get() : {}) as Record<string, unknown>;
    try {
      for (const name of names) self[name] = given[name];
    } catch (error) {
      for (const [name, value] of Object.entries(before)) {
        const present = (this.get() as unknown as Record<string, unknown>)[name];
        if (JSON.stringify(present) !== JSON.stringify(value)) this.set({ [name]: value } as PartialOptions<Options>);
      }
      throw error;
    }
  }
}
