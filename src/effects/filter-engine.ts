import type { Engine, EngineDefinition, EngineSetup } from "../engine/engine.js";
import { CONTROL_BLOCK_SAMPLES } from "../engine/control-block.js";
import { WetMix } from "../synthesis/fades/wet-mix.js";
import { Convolver, convolverSize } from "./filter/convolver.js";
import { Freezer, freezerTapeSamples } from "./freeze/freezer.js";
import { FILTER_INFO, type FilterEvent, type FilterSignal, filterPlan } from "./protocol.js";
import { Tape } from "./input/input-history.js";

/** The input, or the moment of it that is frozen, through the bands and the spectrum. */
class FilterEngine implements Engine<FilterEvent> {
  private readonly live: Tape;
  private readonly mixed: Tape;
  private readonly freezer: Freezer;
  private readonly convolver: Convolver;
  private readonly mix: WetMix;
  private readonly hop: number;
  private readonly latency: number;
  private intoHop: number;
  private intoBlock: number = 0;

  constructor(private readonly setup: EngineSetup<FilterSignal>) {
    const { memory, sampleRate, bands, signals } = setup;
    const { reach, hop } = filterPlan(sampleRate, bands.centresHz);
    this.hop = this.intoHop = hop;
    this.latency = reach + hop;
    this.live = new Tape(memory, Math.max(this.latency, freezerTapeSamples(sampleRate)));
    this.mixed = new Tape(memory, convolverSize(reach, hop));
    this.freezer = new Freezer(setup, this.live, this.mixed);
    this.convolver = new Convolver(setup, this.mixed, reach, hop);
    this.mix = new WetMix(signals.wet);
  }

  handle(): void {
    this.freezer.capture();
  }

  tick(): void {
    this.freezer.mixTick();
    this.live.tick();
    this.mixed.tick();
    this.freezer.tick();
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
    if (convolver.isSilent && live.quietFor > this.latency + CONTROL_BLOCK_SAMPLES) return;
    for (let side = 0; side < 2; side++) {
      const output = side === 0 ? left : right;
      const filtered = convolver.outputs[side];
      if (!convolver.isSilent) for (let at = start, i = intoHop; at < end; at++, i++) output[at] = filtered[i];
      this.mix.blend(output, start, live.sides[side].data, from, to, live.now - this.latency);
    }
  }
}

/** As the worklet runs it. definitions.ts adds the checks. */
export const FILTER_CORE: EngineDefinition<null, FilterEvent, FilterSignal> = {
  info: FILTER_INFO,
  create: (setup) => new FilterEngine(setup),
};
