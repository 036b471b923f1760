// The engine of `SpectralFilter`: a spectral freeze, then a linear-phase FIR filter that follows the bands and the spectrum.
import type { Engine, EngineDefinition, EngineSetup } from "../engine/engine.js";
import { CONTROL_BLOCK_SAMPLES } from "../engine/control-block.js";
import { WetMix } from "../synthesis/fades/wet-mix.js";
import { Convolver, convolverSize } from "./filter/convolver.js";
import { Freezer, freezerHistorySamples } from "./freeze/freezer.js";
import { FILTER_INFO, type FilterEvent, type FilterSignal, filterPlan } from "./protocol.js";
import { InputHistory } from "./input/input-history.js";

class FilterEngine implements Engine<FilterEvent> {
  private readonly live: InputHistory;
  private readonly mixed: InputHistory;
  private readonly freezer: Freezer;
  private readonly convolver: Convolver;
  private readonly mix: WetMix;
  private readonly hop: number;
  private readonly latency: number;
  private intoHop: number;
  private intoBlock: number = 0;

  constructor(private readonly setup: EngineSetup<FilterSignal>) {
    const { memory, sampleRate, bands, signals } = setup;
    const { halfLength, hop } = filterPlan(sampleRate, bands.centresHz);
    this.hop = this.intoHop = hop;
    this.latency = halfLength + hop;
    this.live = new InputHistory(memory, Math.max(this.latency, freezerHistorySamples(sampleRate)));
    this.mixed = new InputHistory(memory, convolverSize(halfLength, hop));
    this.freezer = new Freezer(setup, this.live, this.mixed);
    this.convolver = new Convolver(setup, this.mixed, halfLength, hop);
    this.mix = new WetMix(signals.wet);
  }

  handle(): void {
    this.freezer.capture();
  }

  tick(): void {
    this.freezer.mixBlock();
    this.live.advance();
    this.mixed.advance();
    this.freezer.update();
    this.mix.update();
    this.intoBlock = 0;
    if (this.intoHop < this.hop) return;
    this.intoHop = 0;
    this.convolver.next();
  }

  render(left: Float32Array, right: Float32Array, start: number, end: number): void {
    const { live, convolver, intoHop } = this;
    const from = this.intoBlock;
    const to = (this.intoBlock += end - start);
    this.intoHop += end - start;
    live.record(this.setup.audio, 0, start, end, from);
    if (convolver.isSilent && live.silentSamples > this.latency + CONTROL_BLOCK_SAMPLES) return;
    for (let channel = 0; channel < 2; channel++) {
      const output = channel === 0 ? left : right;
      const filtered = convolver.outputs[channel];
      if (!convolver.isSilent) for (let at = start, i = intoHop; at < end; at++, i++) output[at] = filtered[i];
      this.mix.blend(output, start, live.channels[channel].data, from, to, live.now - this.latency);
    }
  }
}

export const FILTER_CORE: EngineDefinition<null, FilterEvent, FilterSignal> = {
  info: FILTER_INFO,
  create: (setup) => new FilterEngine(setup),
};
