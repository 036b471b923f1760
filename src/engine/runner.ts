// Sample-accurate event scheduling: cuts each host block at commands and control blocks, and keeps an engine's inputs current.
import { Arena } from "../wasm/arena.js";
import type { Heap } from "../wasm/heap.js";
import { AudioInputs } from "./audio-inputs.js";
import type { AutomationCall } from "./automation.js";
import { BandGains } from "./bands/band-gains.js";
import { type Cancellation, type TimedCommand, cancels } from "./commands.js";
import type { Engine, EngineDefinition, EngineInfo, EngineSetup } from "./engine.js";
import { EventLog } from "./event-log.js";
import { EventQueue } from "./event-queue.js";
import { Placement, type Space } from "./places/placement.js";
import { ControlSignals } from "./control-signals.js";
import { type Inputs, type SignalSpecs, createControls } from "./signals.js";
import type { ShapeData } from "./spectrum/shapes.js";
import { SpectralEnvelope } from "./spectrum/spectral-envelope.js";
import { CONTROL_BLOCK_SAMPLES } from "./control-block.js";

/** An engine's state before any command. Plain data, already checked. */
export interface RunnerOptions<Config> {
  seed: number;
  centresHz: Float64Array;
  gains: Float32Array;
  /** Values that differ from their defaults. */
  signals: Record<string, number>;
  /** By name of envelope; flat where missing. */
  shapes: Record<string, ShapeData[]>;
  config: Config;
  /** The engine's signals, if they depend on its config. */
  specs?: SignalSpecs;
}

export type SpaceFactory = (setup: EngineSetup, hasIndependentSides: boolean) => Space;

export class Runner<Config, Event> {
  /** The next sample to render. A host may move it forward. */
  frame: number = NaN;
  /** The note that the engine last ended by itself, until a host has passed that on, and when it did. */
  endedNote: number = 0;
  endedFrame: number = NaN;
  readonly events: EventLog;
  readonly audio: AudioInputs = new AudioInputs();

  private readonly memory: Arena;
  private readonly engine: Engine<Event>;
  private readonly setup: EngineSetup;
  private readonly placedAs: EngineInfo["placedAs"];
  private readonly spectra: Record<string, SpectralEnvelope> = {};
  private readonly spectrumList: SpectralEnvelope[];
  private readonly bands: BandGains;
  private readonly signals: ControlSignals;
  private readonly queue: EventQueue<TimedCommand<Event>> = new EventQueue();
  private intoBlock: number = CONTROL_BLOCK_SAMPLES;
  private started: boolean = false;
  /** The id of the note that is playing, in a monophonic engine. */
  private monoNote: number = 0;

  constructor(
    definition: EngineDefinition<Config, Event>,
    options: RunnerOptions<Config>,
    sampleRate: number,
    heap: Heap,
    memory: Arena = new Arena(heap),
  ) {
    this.frame = 0;
    const events = (this.events = new EventLog(this, sampleRate));
    const signals = createControls(options.specs ?? definition.info.signals);
    const controls = new Map(Object.entries(signals));
    const placement = new Placement(sampleRate);
    this.placedAs = definition.info.placedAs;
    // A recipe's own signal of this name comes first.
    if (!controls.has("occlusion")) controls.set("occlusion", placement.occlusion);
    this.signals = new ControlSignals(controls, this);
    for (const name of ["spectrum", ...(definition.info.extraSpectra ?? [])]) {
      const envelope = (this.spectra[name] = new SpectralEnvelope(options.shapes[name]));
      for (const [key, control] of Object.entries(envelope.signals)) controls.set(`${name}.${key}`, control);
    }
    this.spectrumList = Object.values(this.spectra);
    for (const [name, value] of Object.entries(options.signals)) this.signals.set(name, value);
    for (const envelope of this.spectrumList) envelope.advance(0);

    this.memory = memory;
    try {
      const bands = (this.bands = new BandGains(memory, options.centresHz, options.gains, this));
      const { spectrum, ...extraSpectra } = this.spectra;
      const { audio } = this;
      const { seed } = options;
      this.setup = { sampleRate, seed, memory, signals, bands, spectrum, extraSpectra, events, audio, placement };
      this.engine = definition.create(this.setup, options.config);
    } catch (error) {
      memory.dispose();
      throw error;
    }
  }

  get queued(): number {
    return this.queue.size;
  }

  schedule(timed: TimedCommand<Event>): void {
    this.queue.add(timed);
  }

  cancel(cancellation: Cancellation): void {
    this.queue.removeWhere((timed) => cancels(cancellation, timed));
  }

  /** Moves a note, with its end, so that it begins no sooner than `frame`. */
  postpone(note: number, frame: number): void {
    const commands = this.queue.removeWhere(({ tag }) => tag === note || tag === -note);
    const delay = Math.max(0, ...commands.map((timed) => frame - timed.frame));
    for (const timed of commands.sort((a, b) => a.order - b.order))
      this.schedule({ ...timed, frame: timed.frame + delay });
  }

  /** From now on the named signal, or the numbered band, follows an input channel. */
  bind(target: string | number, channel: number): void {
    if (typeof target === "number") this.bands.bind(target, channel);
    else this.signals.bind(target, channel);
  }

  /** `bind` will follow, once the browser has made the connection. */
  expectInput(target: string | number): void {
    if (typeof target === "number") this.bands.expectInput(target);
    else this.signals.expectInput(target);
  }

  automate(call: AutomationCall): void {
    if (typeof call.target === "number") this.bands.automate(call.target, call);
    else this.signals.automate(call.target, call);
  }

  /** Call it before any command that has a place. */
  allowPlaces(createSpace: SpaceFactory): void {
    this.setup.placement.createSpace = () => createSpace(this.setup, this.placedAs === "independent");
  }

  /** Renders `[0, length)` into buffers that arrive zeroed. */
  render(left: Float32Array, right: Float32Array, length: number, inputs: Inputs): void {
    const { placement } = this.setup;
    for (let start = 0; start < length;) {
      const isBlockStart = this.intoBlock === CONTROL_BLOCK_SAMPLES;
      if (isBlockStart) {
        this.intoBlock = 0;
        this.bands.finishTick();
      }
      // An engine can wake only at the start of a control block, so commands wait for that while it sleeps.
      let next = placement.isAsleep && !isBlockStart ? undefined : this.queue.peek();
      if (isBlockStart || (next !== undefined && next.frame <= this.frame)) {
        this.signals.read(inputs, start);
        for (; next !== undefined && next.frame <= this.frame; next = this.queue.peek()) {
          this.queue.remove();
          this.execute(next, inputs, start);
        }
      }
      if (isBlockStart) {
        this.settle(inputs, start);
        this.started = true;
        for (let i = 0; i < this.spectrumList.length; i++) this.spectrumList[i].advance(CONTROL_BLOCK_SAMPLES);
        if (!placement.isAsleep) this.engine.tick();
        if (this.monoNote !== 0 && this.engine.hasEnded === true) this.noteEnd();
      }

      let count = Math.min(length - start, CONTROL_BLOCK_SAMPLES - this.intoBlock);
      if (next !== undefined && next.frame - this.frame < count) count = (next.frame - this.frame) | 0;
      if (!placement.isAsleep) this.engine.render(left, right, start, start + count);
      if (this.placedAs !== undefined) placement.render(left, right, start, start + count, this.intoBlock);
      this.bands.advance(inputs, start, this.intoBlock, count);
      start += count;
      this.intoBlock += count;
      this.frame += count;
    }
  }

  dispose(): void {
    this.memory.dispose();
  }

  /** The first control block has no past to average over, so it takes the band gains as they are on its first sample. */
  private settle(inputs: Inputs, index: number): void {
    if (!this.started) this.bands.settle(inputs, index);
  }

  private noteEnd(): void {
    this.endedNote = this.monoNote;
    this.endedFrame = this.frame;
    this.monoNote = 0;
  }

  private execute({ command, frame, tag, monoVoice }: TimedCommand<Event>, inputs: Inputs, index: number): void {
    if (monoVoice === "release" && tag !== this.monoNote) return;
    if (monoVoice !== undefined) this.monoNote = monoVoice === "take" ? (tag as number) : 0;
    const lateSamples = this.frame - frame;
    switch (command.type) {
      case "event":
        // A note must use the settings that were made just before it on the same sample.
        this.settle(inputs, index);
        for (let i = 0; i < this.spectrumList.length; i++) this.spectrumList[i].advance(0);
        this.setup.placement.space?.wake();
        return this.engine.handle(command.event, lateSamples);
      case "signal":
        return this.signals.set(command.name, command.value);
      case "gains":
        return this.bands.play(command.curves, command.durationSamples, lateSamples);
      case "shapes":
        return this.spectra[command.spectrum].glideTo(command.shapes, command.rampSamples - lateSamples);
      case "place":
        return this.setup.placement.openSpace().change(command, lateSamples);
    }
  }
}
