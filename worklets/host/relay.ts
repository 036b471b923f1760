import { CHANNELS_PER_INPUT, type RelayOptions } from "./messages.js";
import { globals, scope } from "./scope.js";

/**
 * Hands 32 more signals to a processor, which then needs only one input however many are touched. The relay's silent
 * output feeds that processor, so that in each block the relay runs first.
 */
export class RelayProcessor extends globals.AudioWorkletProcessor {
  private readonly options: RelayOptions;

  constructor({ processorOptions }: { processorOptions: RelayOptions }) {
    super();
    this.options = processorOptions;
  }

  process(inputs: Float32Array[][]): boolean {
    const channels = scope.channels.get(this.options.id);
    if (channels === undefined) return false;
    const input = inputs[0];
    for (let i = 0; i < CHANNELS_PER_INPUT; i++)
      channels[this.options.firstChannel + i] = i < input.length ? input[i] : undefined;
    return true;
  }
}
