import type { BaseContext } from "tone";
import { CHANNELS_PER_INPUT, RELAY, type RelayOptions, processorName } from "../../../worklets/host/messages.js";
import { createWorkletNode } from "../processor/load-worklet.js";

/** The browser copies every channel of an input in every block, so mergers are added in rising widths. */
const MERGER_WIDTHS: readonly number[] = [4, 12, CHANNELS_PER_INPUT];

export interface SignalInput {
  /** Its gain, and its output, is the scheduled value. */
  readonly scheduled: GainNode;
  /** Makes a node whose input is added to the signal. */
  createInlet(): GainNode;
}

/**
 * The audio paths of a node's signals, merged into the processor's one input. A native param is a gain on a constant 1. A
 * constant source of its own would leak NaN, since standardized-audio-context wires every one of those to the speakers.
 */
export class SignalInputs {
  private one: ConstantSourceNode | null = null;
  private readonly gains: GainNode[] = [];
  private readonly mergers: { node: ChannelMergerNode; firstChannel: number; endChannel: number }[] = [];
  private readonly relays: AudioWorkletNode[] = [];
  private processor: AudioWorkletNode | null = null;
  private channels: number = 0;
  private isDisposed: boolean = false;

  constructor(
    private readonly context: BaseContext,
    private readonly processorId: string,
  ) {}

  /** The channel that is added next. */
  get nextChannel(): number {
    return this.channels;
  }

  add(): SignalInput {
    const createInlet = this.addChannel();
    const scheduled = createInlet();
    this.feed(scheduled);
    return { scheduled, createInlet };
  }

  /** A param at 0, whose value goes into an inlet. */
  paramInto(inlet: GainNode): AudioParam {
    const gain = this.context.createGain();
    gain.gain.value = 0;
    this.feed(gain);
    gain.connect(inlet);
    this.gains.push(gain);
    return gain.gain;
  }

  /** Returns the function that makes inlets to it. */
  addChannel(): () => GainNode {
    const channel = this.channels++;
    const createGain = (): GainNode => this.context.createGain();
    if (this.isDisposed) return createGain;
    let merger = this.mergers[this.mergers.length - 1];
    if (!merger || channel === merger.endChannel) {
      const firstChannel = channel - (channel % CHANNELS_PER_INPUT);
      const width = MERGER_WIDTHS[this.mergers.length] ?? CHANNELS_PER_INPUT;
      merger = { node: this.context.createChannelMerger(width), firstChannel, endChannel: firstChannel + width };
      this.mergers.push(merger);
      this.wire(merger.node, firstChannel);
    }
    return (): GainNode => {
      const node = createGain();
      node.connect(merger.node, 0, channel - merger.firstChannel);
      this.gains.push(node);
      return node;
    };
  }

  connect(processor: AudioWorkletNode): void {
    this.processor = processor;
    for (const { node, firstChannel } of this.mergers) this.wire(node, firstChannel);
  }

  dispose(): void {
    this.isDisposed = true;
    this.one?.stop(0);
    this.one?.disconnect();
    for (const relay of this.relays) relay.port.close();
    const mergers = this.mergers.splice(0).map(({ node }) => node);
    for (const node of [...this.gains.splice(0), ...mergers, ...this.relays.splice(0)]) node.disconnect();
    this.processor = this.one = null;
  }

  private feed(gain: GainNode): void {
    // A signal first touched after disposal still needs a param, but no running source.
    if (!this.one && !this.isDisposed) (this.one = this.context.createConstantSource()).start(0);
    this.one?.connect(gain);
  }

  private wire(merger: ChannelMergerNode, firstChannel: number): void {
    if (!this.processor) return;
    let destination = this.processor;
    if (firstChannel > 0) {
      const processorOptions: RelayOptions = { id: this.processorId, firstChannel };
      destination = createWorkletNode(this.context, processorName(RELAY), {
        outputChannelCount: [1],
        processorOptions,
      });
      destination.connect(this.processor);
      this.relays.push(destination);
    }
    merger.connect(destination);
  }
}
