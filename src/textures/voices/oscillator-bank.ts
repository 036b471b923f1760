// The oscillators of one bus, and their reverb. A tone can start on any sample, even in a control block that has begun.
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import type { EngineSetup } from "../../engine/engine.js";
import type { ReverbRecipe } from "../format/recipe.js";
import type { BusContext } from "../parts/part.js";
import { Oscillator, OscillatorScratch } from "./oscillator.js";
import { Reverb } from "./reverb.js";
import type { Timbre } from "./timbre.js";

const CAPACITY: number = 48;

export class OscillatorBank {
  private readonly scratch: OscillatorScratch;
  /** Those that are sounding come first. */
  private readonly oscillators: Oscillator[];
  private readonly reverb: Reverb | null;
  private count: number = 0;

  constructor(
    setup: EngineSetup,
    private readonly bus: BusContext,
    reverb: ReverbRecipe | undefined,
  ) {
    this.scratch = new OscillatorScratch(setup.memory);
    this.oscillators = Array.from(
      { length: CAPACITY },
      (_, index) => new Oscillator(setup, this.scratch, bus.random, bus.width, index % 2 ? 1 : -1),
    );
    this.reverb = reverb ? new Reverb(reverb, setup, bus.width) : null;
  }

  get isSounding(): boolean {
    return this.count > 0 || (this.reverb !== null && this.reverb.blocksLeft > 0);
  }

  clear(): void {
    while (this.count > 0) this.oscillators[--this.count].owner = null;
    this.scratch.send.data.fill(0);
    this.reverb?.clear();
  }

  /** Returns an oscillator to fill in, or null if all are busy. None is stolen, as that would click. */
  add(owner: object, timbre: Timbre, waitSamples: number): Oscillator | null {
    if (this.count === CAPACITY) return null;
    const oscillator = this.oscillators[this.count++];
    oscillator.restart(owner, timbre, waitSamples);
    return oscillator;
  }

  /** The reverb is fed with the last control block, which no further tone can join. */
  startBlock(): void {
    const { oscillators, reverb } = this;
    const { send } = this.scratch;
    if (reverb !== null && this.count > 0) reverb.blocksLeft = reverb.tailBlocks;
    reverb?.render(send, this.bus.resonators.output);
    if (this.count > 0) send.data.fill(0);
    for (let i = this.count - 1; i >= 0; i--) {
      const oscillator = oscillators[i];
      oscillator.isRendered = false;
      if (!oscillator.contour.hasEnded) continue;
      oscillator.owner = null;
      oscillators[i] = oscillators[--this.count];
      oscillators[this.count] = oscillator;
    }
  }

  /** Renders, to the end of the control block, the tones that have not yet been rendered in it. */
  renderFrom(start: number): void {
    const { output } = this.bus.resonators;
    for (let i = 0; i < this.count; i++) {
      const oscillator = this.oscillators[i];
      if (oscillator.isRendered) continue;
      oscillator.isRendered = true;
      const first = start + oscillator.waitSamples;
      oscillator.waitSamples = Math.max(0, first - CONTROL_BLOCK_SAMPLES);
      if (first < CONTROL_BLOCK_SAMPLES) oscillator.render(output, this.reverb, first);
    }
  }
}
