import type { BaseContext } from "tone";
import { CHANNELS_PER_INPUT, RELAY, type RelayOptions, processorName } from "../../worklets/host/messages.js";
import { createWorkletNode } from "./load-worklet.js";

/** The browser copies every channel of an input in every block, so mergers are added in rising widths. */
const MERGER_WIDTHS: readonly number[] = [4, 12, CHANNELS_PER_INPUT];

/** The audio paths of a node's touched signals: a constant source each, merged into the processor's one input. */
export class SignalInputs {
  private readonly sources: ConstantSourceNode[] = [];
  private readonly mergers: { node: ChannelMergerNode; firstChannel: number; endChannel: number }[] = [];
  private readonly relays: AudioWorkletNode[] = [];
  private processor: AudioWorkletNode | null = null;

  constructor(
    private readonly context: BaseContext,
    private readonly processorId: string,
  ) {}

  add(): { param: AudioParam; channel: number } {
    const channel = this.sources.length;
    let merger = this.mergers[this.mergers.length - 1];
    if (!merger || channel === merger.endChannel) {
      const firstChannel = channel - (channel % CHANNELS_PER_INPUT);
      const width = MERGER_WIDTHS[this.mergers.length] ?? CHANNELS_PER_INPUT;
      merger = { node: this.context.createChannelMerger(width), firstChannel, endChannel: firstChannel + width };
      this.mergers.push(merger);
      this.wire(merger.node, firstChannel);
    }
    const source = this.context.createConstantSource();
    source.connect(merger.node, 0, channel - merger.firstChannel);
    source.start(0);
    this.sources.push(source);
    return { param: source.offset, channel };
  }

  connect(processor: AudioWorkletNode): void {
    this.processor = processor;
    for (const { node, firstChannel } of this.mergers) this.wire(node, firstChannel);
  }

  dispose(): void {
    for (const source of this.sources) source.stop(0);
    for (const relay of this.relays) relay.port.close();
    const mergers = this.mergers.splice(0).map(({ node }) => node);
    for (const node of [...this.sources.splice(0), ...mergers, ...this.relays.splice(0)]) node.disconnect();
    this.processor = null;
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
