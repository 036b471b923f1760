import type { EngineDefinition } from "../../src/engine/engine.js";
import type { Runner } from "../../src/engine/runner.js";
import { CHANNELS_PER_INPUT, type FromProcessor, type ProcessorOptions, RELAY, type ToProcessor } from "./messages.js";
import { RelayProcessor } from "./relay.js";
import { RunnerBuilder } from "./runner-builder.js";
import { globals, registerOnce, scope } from "./scope.js";

/** A new input that has stayed at 0 for this long is taken to be connected, and really 0. */
const CONNECTION_SECONDS: number = 0.03;

/** A page that has been too busy to answer for this many blocks is not waited for. */
const PATIENT_BLOCKS: number = 4;

/** Hosts a runner. A failure silences this node alone, and is reported to it. */
class EngineProcessor<Config, Event> extends globals.AudioWorkletProcessor {
  private runner: Runner<Config, Event> | null = null;
  private builder: RunnerBuilder<Config, Event> | null;
  private waitedBlocks: number = 0;
  /** What came before the runner was built. */
  private readonly early: ToProcessor<Event>[] = [];
  private heldOver: number[] = [];
  private readonly id: string;
  private readonly channels: (Float32Array | undefined)[] = [];
  private directChannels: number = 0;
  /** Inputs announced but not yet seen. Following one too early would drop its signal to 0 for a block. */
  private readonly connecting: { target: string | number; channel: number; deadline: number }[] = [];

  constructor(definition: EngineDefinition<Config, Event>, options: ProcessorOptions<Config>) {
    super();
    this.id = options.id;
    this.port.onmessage = ({ data }: MessageEvent<ToProcessor<Event>>): void => {
      try {
        this.receive(data);
      } catch (error) {
        this.fail(error);
      }
    };
    scope.channels.set(this.id, this.channels);
    this.builder = new RunnerBuilder(definition, options);
    this.build(true);
  }

  process(inputs: Float32Array[][], outputs: Float32Array[][]): boolean {
    if (this.builder !== null && ++this.waitedBlocks > PATIENT_BLOCKS) this.build(false);
    const runner = this.runner;
    if (runner === null) return this.builder !== null;
    const left = outputs[0][0];
    const right = outputs[0][1];
    try {
      // A processor joins in mid-piece; and Chromium's count can lag by a block, so it never pulls ours back.
      if (globals.currentFrame > runner.frame) runner.frame = globals.currentFrame;
      if (this.directChannels > 0) this.gatherInputs(runner, inputs[0]);
      for (let i = 1; i < inputs.length; i++) runner.audio.connect(i - 1, inputs[i]);
      runner.render(left, right, left.length, this.channels);
      if (runner.endedNote !== 0) this.reply({ type: "ended", note: runner.endedNote, frame: runner.endedFrame });
      runner.endedNote = 0;
      if (runner.events.isDue) this.reply({ type: "events", events: runner.events.take() });
    } catch (error) {
      left.fill(0);
      right.fill(0);
      this.fail(error);
    }
    return true;
  }

  private build(asksForMore: boolean): void {
    const { builder } = this;
    if (builder === null) return;
    this.waitedBlocks = 0;
    try {
      this.runner = builder.step();
      if (this.runner === null) return asksForMore ? this.reply({ type: "building" }) : undefined;
      builder.dispose();
      this.builder = null;
      for (const message of this.early.splice(0)) this.receive(message);
      for (const note of this.heldOver) this.runner.postpone(note, globals.currentFrame);
    } catch (error) {
      this.fail(error);
    }
  }

  private gatherInputs(runner: Runner<Config, Event>, input: Float32Array[]): void {
    for (let i = 0; i < this.directChannels; i++) this.channels[i] = i < input.length ? input[i] : undefined;
    for (let i = this.connecting.length - 1; i >= 0; i--) {
      const { target, channel, deadline } = this.connecting[i];
      if (!this.channels[channel]?.[0] && runner.frame < deadline) continue;
      runner.bind(target, channel);
      this.connecting.splice(i, 1);
    }
  }

  private receive(message: ToProcessor<Event>): void {
    const runner = this.runner;
    if (message.type === "dispose") return this.release();
    if (message.type === "build") return this.build(true);
    if (message.type === "holdOver") return void (this.heldOver = message.notes);
    if (runner === null) return void this.early.push(message);
    switch (message.type) {
      case "commands":
        for (const timed of message.commands) runner.schedule(timed);
        return;
      case "automation":
        for (const call of message.calls) runner.automate(call);
        return;
      case "cancel":
        return runner.cancel(message);
      case "bind": {
        const { target, channel } = message;
        while (this.channels.length <= (channel | (CHANNELS_PER_INPUT - 1))) this.channels.push(undefined);
        this.directChannels = Math.min(CHANNELS_PER_INPUT, Math.max(this.directChannels, channel + 1));
        if (message.connected) return runner.bind(target, channel);
        runner.expectInput(target);
        this.connecting.push({
          target,
          channel,
          deadline: globals.currentFrame + CONNECTION_SECONDS * globals.sampleRate,
        });
        return;
      }
      case "listen":
        runner.events.isWanted = message.isWanted;
        return;
      case "space":
        scope.heap!.load(message.wasm);
        return runner.allowPlaces(scope.createSpace!);
      case "status": {
        // After an offline render there is no later block to send the last events.
        if (runner.events.isWanted && message.isLast) this.reply({ type: "events", events: runner.events.take() });
        const { heap, channels } = scope;
        const shared = { simd: Boolean(heap?.simd), processors: channels.size, heapBytes: heap?.bytesInUse ?? 0 };
        return this.reply({ type: "status", status: { ...shared, queuedEvents: runner.queued } });
      }
    }
  }

  private reply(message: FromProcessor): void {
    this.port.postMessage(message);
  }

  private fail(error: unknown): void {
    this.reply({ type: "error", message: String(error) });
    this.release();
  }

  private release(): void {
    this.runner?.dispose();
    this.builder?.dispose();
    this.runner = this.builder = null;
    this.port.onmessage = null;
    this.port.close();
    scope.channels.delete(this.id);
    // Chromium has address space for only about a hundred WebAssembly memories, and keeps ended offline contexts for long.
    if (scope.channels.size === 0) scope.heap = undefined;
  }
}

/** All that a file in worklets/ has to call, once for each of its engines. */
export function registerEngine<Config, Event>(definition: EngineDefinition<Config, Event>): void {
  registerOnce(RELAY, RelayProcessor);
  registerOnce(
    definition.info.name,
    class extends EngineProcessor<Config, Event> {
      constructor({ processorOptions }: { processorOptions: ProcessorOptions<Config> }) {
        super(definition, processorOptions);
      }
    },
  );
}
