import { type BaseContext, type ToneAudioNode, connect } from "tone";
import { type Command, type TimedCommand, frameAt, isCancelled } from "../../src/engine/commands.js";
import { EventQueue } from "../../src/engine/event-queue.js";
import type { RunnerOptions } from "../../src/engine/runner.js";
import { wasmBytes } from "../../src/wasm/bytes.js";
import {
  type FromProcessor,
  type ProcessorOptions,
  type ProcessorStatus,
  type ToProcessor,
  processorName,
} from "../../worklets/host/messages.js";
import { configuration } from "./configure.js";
import { createWorkletNode, loadWorklet } from "./load-worklet.js";
import { holdRendering, isOffline } from "./offline-hold.js";
import { SignalInputs } from "./signal-inputs.js";

export const MAX_QUEUED_EVENTS: number = 1_000_000;

/** Each message is unpacked in one go on the audio thread, so long runs of commands are cut up. */
const COMMANDS_PER_MESSAGE: number = 128;

export interface Delivery {
  /** When the note that this belongs to begins. `cancel` drops it with that note; without one it is never dropped. */
  onset?: number;
  /** A name under which it can be taken back. */
  group?: string;
  /** Buffers to hand over without a copy. */
  transfer?: Transferable[];
}

export interface LinkOptions {
  context: BaseContext;
  engine: string;
  workletSource: string;
  runner: RunnerOptions<unknown>;
  output: ToneAudioNode;
  onFailure(error: Error): void;
}

/** A node's line to its processor. It takes calls from the start, and delivers them in order once the worklet has loaded. */
export class ProcessorLink<Event> {
  readonly ready: Promise<void>;

  private readonly id: string = Math.random().toString(36);
  private readonly context: BaseContext;
  private readonly inputs: SignalInputs;
  private readonly onFailure: (error: Error) => void;
  private readonly leaveHold: (() => void) | undefined;
  private node: AudioWorkletNode | null = null;
  private outbox: { message: ToProcessor<Event>; transfer?: Transferable[] }[] = [];
  /** Mirrors the processor's queue, so that a call past the limit can be refused. */
  private readonly unplayed: EventQueue<TimedCommand<Event>> = new EventQueue();
  private readonly awaitingStatus: { resolve(status: ProcessorStatus): void; reject(error: Error): void }[] = [];
  private closedBecause: Error | null = null;

  constructor(options: LinkOptions) {
    const raw = options.context.rawContext;
    this.context = options.context;
    this.onFailure = options.onFailure;
    this.inputs = new SignalInputs(options.context, this.id);
    this.leaveHold = isOffline(raw) ? holdRendering(raw, this) : undefined;
    this.ready = this.status().then(() => undefined);
    this.ready.catch(() => undefined);
    const wasm = configuration.simd ? wasmBytes() : null;
    loadWorklet(raw, options.workletSource)
      .then(() => this.open(options, { id: this.id, wasm, runner: options.runner }))
      .catch((error: Error) => this.fail(error));
  }

  /** All before this time has been rendered. Offline it stays at 0 while Tone's clock runs ahead. */
  get renderedTime(): number {
    return this.context.rawContext.currentTime;
  }

  schedule(command: Command<Event>, time: number, { onset, group, transfer }: Delivery = {}): void {
    if (this.closedBecause) return;
    const { sampleRate } = this.context;
    const present = frameAt(this.renderedTime, sampleRate);
    while ((this.unplayed.peek()?.frame ?? Infinity) < present) this.unplayed.remove();
    // The end of a note that was accepted is never refused, or that note would hang.
    if (this.unplayed.size >= MAX_QUEUED_EVENTS && (onset === undefined || onset === time)) {
      throw new RangeError(
        `A node can queue ${MAX_QUEUED_EVENTS} events. Schedule the rest later, or from the Transport.`,
      );
    }
    const frame = Math.max(present, frameAt(time, sampleRate));
    const timed = {
      frame,
      onsetFrame: onset === undefined ? -1 : frameAt(onset, sampleRate),
      group,
      order: 0,
      command,
    };
    this.unplayed.add(timed);
    const last = this.outbox[this.outbox.length - 1]?.message;
    if (!transfer && last?.type === "commands" && last.commands.length < COMMANDS_PER_MESSAGE)
      last.commands.push(timed);
    else this.send({ type: "commands", commands: [timed] }, transfer);
  }

  /** Drops the notes that begin at or after `time`; or, with a `group`, that group's commands from then on. */
  cancel(time: number, group?: string): void {
    const cancellation = { frame: frameAt(time, this.context.sampleRate), group };
    this.unplayed.removeWhere((timed) => isCancelled(timed, cancellation));
    this.send({ type: "cancel", ...cancellation });
  }

  /** Gives a named signal, or a numbered band, a real audio path: a node whose gain, and whose output, is the signal. */
  bind(target: string | number): GainNode {
    // A signal first touched after disposal still needs a param, but no running source.
    if (this.closedBecause) return this.context.createGain();
    const { node, channel } = this.inputs.add();
    this.send({ type: "bind", target, channel, connected: !this.node || isOffline(this.context.rawContext) });
    return node;
  }

  /** The processor answers after all that was sent before. */
  status(): Promise<ProcessorStatus> {
    return new Promise((resolve, reject) => {
      if (this.closedBecause) return reject(this.closedBecause);
      this.awaitingStatus.push({ resolve, reject });
      this.send({ type: "status" });
    });
  }

  close(reason: Error = new Error("The node was disposed of, or its offline render has ended.")): void {
    if (this.closedBecause) return;
    this.closedBecause = reason;
    this.outbox = [];
    this.unplayed.removeWhere(() => true);
    this.leaveHold?.();
    for (const { reject } of this.awaitingStatus.splice(0)) reject(reason);
    this.inputs.dispose();
    if (!this.node) return;
    this.node.port.postMessage({ type: "dispose" } satisfies ToProcessor<Event>);
    this.node.port.onmessage = this.node.onprocessorerror = null;
    this.node.port.close();
    this.node.disconnect();
    this.node = null;
  }

  private open({ engine, output }: LinkOptions, processorOptions: ProcessorOptions<unknown>): void {
    if (this.closedBecause) return;
    const node = createWorkletNode(this.context, processorName(engine), { outputChannelCount: [2], processorOptions });
    this.node = node;
    node.onprocessorerror = (event): void =>
      this.fail(new Error(`The audio processor crashed. ${event.message ?? ""}`));
    node.port.onmessage = ({ data }: MessageEvent<FromProcessor>): void => {
      if (data.type === "status") this.awaitingStatus.shift()?.resolve(data.status);
      else this.fail(new Error(`The audio processor stopped: ${data.message}`));
    };
    this.flush();
    this.inputs.connect(node);
    connect(node, output);
  }

  private fail(error: Error): void {
    if (this.closedBecause) return;
    this.close(error);
    this.onFailure(error);
  }

  private send(message: ToProcessor<Event>, transfer?: Transferable[]): void {
    if (this.closedBecause) return;
    if (this.outbox.push({ message, transfer }) === 1) queueMicrotask(() => this.flush());
  }

  private flush(): void {
    if (!this.node) return;
    const outbox = this.outbox.splice(0);
    // Blocks can be rendered between messages, so `ready` must not resolve ahead of the calls made before loading.
    outbox.sort((a, b) => Number(a.message.type === "status") - Number(b.message.type === "status"));
    for (const { message, transfer = [] } of outbox) this.node.port.postMessage(message, transfer);
  }
}
