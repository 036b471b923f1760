import { type BaseContext, type ToneAudioNode, connect } from "tone";
import { type Cancellation, type Command, type TimedCommand, cancels, frameAt } from "../../../src/engine/commands.js";
import type { AutomationCall } from "../../../src/engine/automation.js";
import type { LoggedEvent } from "../../../src/engine/event-log.js";
import type { RunnerOptions } from "../../../src/engine/runner.js";
import {
  type FromProcessor,
  type ProcessorOptions,
  type ProcessorStatus,
  type ToProcessor,
  processorName,
} from "../../../worklets/host/messages.js";
import { Backlog } from "./backlog.js";
import { configuration } from "./configure.js";
import { CLOSED, type FamilyWorklet, createWorkletNode, loadWorklet } from "./load-worklet.js";
import { holdRendering, isOffline } from "./offline-hold.js";
import { RecentSettings } from "../signals/recent-settings.js";
import { type SignalInput, SignalInputs } from "../signals/signal-inputs.js";

/** Each message is unpacked in one go on the audio thread, so long runs of commands are cut up. */
const COMMANDS_PER_MESSAGE: number = 128;

export interface Delivery extends Pick<TimedCommand<unknown>, "tag" | "monoVoice"> {
  /** The end of a note is never refused, or that note would hang. */
  isEnd?: boolean;
  /** Buffers to hand over without a copy. */
  transfer?: Transferable[];
}

export interface LinkListener {
  /** The worklet has loaded, and the processor has been made. */
  open(): void;
  /** The processor is still being built, which on a slow device holds up more notes. */
  building(): void;
  /** Messages are held back from now on. The result is called when they are about to go again. */
  holdBack(): () => void;
  /** The queued messages are about to be sent, and can still be cancelled. */
  sending(): void;
  /** The engine has ended a note by itself. */
  ended(id: number, time: number): void;
  close(): void;
}

const silentSinks: WeakMap<BaseContext, GainNode> = new WeakMap();

/** Chromium renders only nodes that lead to the destination. This muted path keeps a disconnected node running. */
function silentSink(context: BaseContext): GainNode {
  let sink = silentSinks.get(context);
  if (!sink) {
    silentSinks.set(context, (sink = context.createGain()));
    sink.gain.value = 0;
    sink.connect(context.rawContext.destination);
  }
  return sink;
}

export interface LinkOptions {
  context: BaseContext;
  engine: string;
  worklet: FamilyWorklet;
  runner: RunnerOptions<unknown>;
  /** Stereo, after the processor's input for signals. */
  audioInputs: readonly ToneAudioNode[];
  output: ToneAudioNode;
  onFailure(error: Error): void;
}

/** A node's message channel to its AudioWorklet processor. It takes calls from the start, and delivers them in order once the worklet has loaded. */
export class ProcessorLink<Event> {
  readonly ready: Promise<void>;
  readonly recent: RecentSettings;
  readonly inputs: SignalInputs;
  listener: LinkListener | undefined;

  private readonly id: string = Math.random().toString(36);
  private readonly context: BaseContext;
  private readonly leaveContext: () => void;
  private node: AudioWorkletNode | null = null;
  private outbox: { message: ToProcessor<Event>; transfer?: Transferable[] }[] = [];
  private readonly backlog: Backlog = new Backlog();
  private readonly awaitingStatus: { resolve(status: ProcessorStatus): void; reject(error: Error): void }[] = [];
  private readonly loads: Set<Promise<void>> = new Set();
  private readonly codeLoad: Promise<Uint8Array<ArrayBuffer>>;
  /** The spatial code, while it loads. */
  private spaceLoad: Promise<void> | null = null;
  private onEvent: ((event: LoggedEvent) => void) | undefined;
  private readonly onFailure: (error: Error) => void;
  private hasAnswered: boolean = false;
  private lastReported: Error | undefined;
  private readonly closing: AbortController = new AbortController();
  private closedBecause: Error | null = null;

  constructor(options: LinkOptions) {
    const raw = options.context.rawContext;
    this.context = options.context;
    this.onFailure = options.onFailure;
    this.inputs = new SignalInputs(options.context, this.id);
    this.recent = new RecentSettings(options.context);
    // While it loads, a closing is a failure, and the loader reports it.
    const onStateChange = (): void => void (this.node && raw.state === "closed" && this.close(new Error(CLOSED)));
    if (!isOffline(raw)) raw.addEventListener("statechange", onStateChange);
    this.leaveContext = isOffline(raw)
      ? holdRendering(raw, this)
      : (): void => raw.removeEventListener("statechange", onStateChange);
    // A node starts its first loads after this, but in the same task.
    this.ready = Promise.resolve().then(() => this.settle());
    this.ready.catch(() => undefined);
    const { simd } = configuration;
    this.codeLoad = loadWorklet(raw, options.worklet);
    this.codeLoad
      .then(async (wasm) => {
        if (this.spaceLoad) await this.spaceLoad;
        const isPlaying = !isOffline(raw) && raw.state === "running";
        this.open(options, { id: this.id, wasm, simd, isPlaying, runner: options.runner });
      })
      .catch((error: Error) => this.fail(error));
  }

  /** All before this time has been rendered. Offline it stays at 0 while Tone's clock runs ahead. */
  get renderedTime(): number {
    return this.context.rawContext.currentTime;
  }

  /** No call can name an earlier time: offline, Transport callbacks lag the clock by up to a block. */
  get soonest(): number {
    return this.context.currentTime - 128 / this.context.sampleRate;
  }

  /** True until the processor has been built, and while the spatial code loads. */
  get isLoading(): boolean {
    return (!this.hasAnswered || this.spaceLoad !== null) && !this.closedBecause;
  }

  /** Aborts, with the cause, when the node can no longer sound. */
  get closed(): AbortSignal {
    return this.closing.signal;
  }

  /** Tells the user of a failure, once, however many loads it has ended. */
  report(error: Error): void {
    if (error !== this.lastReported) this.onFailure((this.lastReported = error));
  }

  schedule(command: Command<Event>, time: number, { tag, monoVoice, isEnd, transfer }: Delivery = {}): void {
    if (this.closedBecause) return;
    const due = Math.max(time, this.renderedTime);
    if (!isEnd) this.backlog.checkRoom(this.renderedTime);
    this.backlog.add(due, 1);
    const timed = { frame: frameAt(due, this.context.sampleRate), tag, monoVoice, order: 0, command };
    const last = this.outbox[this.outbox.length - 1]?.message;
    if (!transfer && last?.type === "commands" && last.commands.length < COMMANDS_PER_MESSAGE)
      last.commands.push(timed);
    else this.post({ type: "commands", commands: [timed] }, transfer);
  }

  /** Schedules one of the engine's own events. */
  send(event: Event, time: number, delivery?: Delivery): void {
    this.schedule({ type: "event", event }, time, delivery);
  }

  /** Changes what `key` names. With no time and no ramp it is a setting, which the next note plays with. */
  change(key: string, command: Command<Event>, time?: number, rampSeconds: number = 0): void {
    this.schedule(command, time ?? this.context.now(), { tag: key });
    if (time !== undefined) this.recent.overrule(key, time);
    else if (rampSeconds === 0) this.recent.remember(key, (sooner) => this.schedule(command, sooner, { tag: key }));
  }

  /** `times` are those of the commands that this takes back, as far as they are known. */
  cancel(cancellation: Cancellation, times: number[] = []): void {
    for (const time of times) this.backlog.add(time, -1);
    // A block can be rendered between two messages, so what has not been sent must not go ahead of its cancellation.
    for (const { message } of this.outbox)
      if (message.type === "commands")
        message.commands = message.commands.filter((timed) => !cancels(cancellation, timed));
    this.post({ type: "cancel", ...cancellation });
  }

  /** Names the notes that are to begin when the processor has been built, however late that is. */
  holdOver(notes: number[]): void {
    if (notes.length > 0) this.post({ type: "holdOver", notes });
  }

  /** Gives a named signal an audio path for its automation too, so that it can be connected onwards. */
  bind(name: string): SignalInput {
    this.announce(name);
    return this.inputs.add();
  }

  /** Makes a node whose input is added to the automation of a signal or a band. */
  createInlet(target: string | number): GainNode {
    this.announce(target);
    return this.inputs.addChannel()();
  }

  automate(call: AutomationCall): void {
    const last = this.outbox[this.outbox.length - 1]?.message;
    if (last?.type === "automation" && last.calls.length < COMMANDS_PER_MESSAGE) last.calls.push(call);
    else this.post({ type: "automation", calls: [call] });
  }

  /** Asks for the engine's events; or with no listener, for no more of them. */
  listen(onEvent: ((event: LoggedEvent) => void) | undefined): void {
    this.onEvent = onEvent;
    this.post({ type: "listen", isWanted: onEvent !== undefined });
  }

  /** Holds back all messages until the spatial code has loaded, so that nothing sounds without its place. */
  addSpace(onLoad: () => void): void {
    const catchUp = this.node && this.listener?.holdBack();
    const fetched = import("../generated/space.js").catch((cause) => {
      throw new Error(`The code for places could not be fetched (${cause}).`, { cause });
    });
    this.spaceLoad = Promise.all([fetched, this.codeLoad])
      .then(async ([{ WORKLET }]) => {
        const wasm = await loadWorklet(this.context.rawContext, WORKLET);
        onLoad();
        catchUp?.();
        this.spaceLoad = null;
        this.outbox.unshift({ message: { type: "space", wasm } });
        this.flush();
      })
      .catch((error: Error) => this.fail(error));
  }

  /** Makes `settle` wait for a load. */
  waitFor(load: Promise<void>): void {
    const forget = (): void => void this.loads.delete(load);
    this.loads.add(load);
    load.then(forget, forget);
  }

  /** Waits for the loads and then for the processor. It rejects with the first failure, once the other loads have ended. */
  async settle(): Promise<void> {
    const results: PromiseSettledResult<unknown>[] = [];
    do {
      if (this.loads.size > 0) results.push(...(await Promise.allSettled(this.loads)));
      await this.status();
    } while (this.loads.size > 0);
    for (const result of results) if (result.status === "rejected") throw result.reason;
  }

  /** The processor answers after all that was sent before. */
  status(isLast: boolean = false): Promise<ProcessorStatus> {
    return new Promise((resolve, reject) => {
      if (this.closedBecause) return reject(this.closedBecause);
      this.awaitingStatus.push({ resolve, reject });
      this.post({ type: "status", isLast });
    });
  }

  close(reason: Error = new Error("The node was disposed of, or its offline render has ended.")): void {
    if (this.closedBecause) return;
    this.closedBecause = reason;
    this.outbox = [];
    this.leaveContext();
    this.listener?.close();
    this.closing.abort(reason);
    for (const { reject } of this.awaitingStatus.splice(0)) reject(reason);
    this.inputs.dispose();
    if (!this.node) return;
    this.node.port.postMessage({ type: "dispose" } satisfies ToProcessor<Event>);
    this.node.port.onmessage = this.node.onprocessorerror = null;
    this.node.port.close();
    this.node.disconnect();
    this.node = null;
  }

  private open({ engine, audioInputs, output }: LinkOptions, processorOptions: ProcessorOptions<unknown>): void {
    if (this.closedBecause) return;
    const node = createWorkletNode(this.context, processorName(engine), {
      numberOfInputs: 1 + audioInputs.length,
      outputChannelCount: [2],
      processorOptions,
    });
    this.node = node;
    node.onprocessorerror = (event): void =>
      this.fail(new Error(`The audio processor crashed. ${event.message ?? ""}`));
    node.port.onmessage = ({ data }: MessageEvent<FromProcessor>): void => {
      this.hasAnswered = data.type !== "building";
      if (data.type === "status") this.awaitingStatus.shift()?.resolve(data.status);
      else if (data.type === "building") {
        this.listener?.building();
        this.post({ type: "build" });
      } else if (data.type === "events") for (const event of data.events) this.onEvent?.(event);
      else if (data.type === "ended") this.listener?.ended(data.note, data.frame / this.context.sampleRate);
      else this.fail(new Error(`The audio processor stopped: ${data.message}`));
    };
    this.listener?.open();
    this.flush();
    this.inputs.connect(node);
    audioInputs.forEach((input, index) => connect(input, node, 0, 1 + index));
    connect(node, output);
    if (!isOffline(this.context.rawContext)) node.connect(silentSink(this.context));
  }

  private announce(target: string | number): void {
    const connected = !this.node || isOffline(this.context.rawContext);
    this.post({ type: "bind", target, channel: this.inputs.nextChannel, connected });
  }

  private fail(error: Error): void {
    if (this.closedBecause) return;
    this.close(error);
    this.report(error);
  }

  private post(message: ToProcessor<Event>, transfer?: Transferable[]): void {
    if (this.closedBecause) return;
    if (this.outbox.push({ message, transfer }) === 1) queueMicrotask(() => this.flush());
  }

  private flush(): void {
    this.listener?.sending();
    if (!this.node || this.spaceLoad) return;
    const outbox = this.outbox.splice(0);
    // Blocks can be rendered between messages, so `ready` must not resolve ahead of the calls made before loading.
    // A binding goes first, or the 0 that Tone sets when it connects a signal would be played before the connection.
    const rank = ({ type }: ToProcessor<Event>): number => Number(type === "status") - Number(type === "bind");
    outbox.sort((a, b) => rank(a.message) - rank(b.message));
    for (const { message, transfer = [] } of outbox) this.node.port.postMessage(message, transfer);
  }
}
