// Reverberation from a feedback delay network of four lines with a Hadamard matrix, behind three all-pass diffusers.
import type { BandGains } from "../../engine/bands/band-gains.js";
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import type { EngineSetup } from "../../engine/engine.js";
import { LN_1000, dbToGain, nextPowerOfTwo } from "../../math/scalars.js";
import type { Floats } from "../../wasm/heap.js";
import type { ReverbRecipe } from "../format/recipe.js";
import { type DelayNetwork, type RenderReverb, reverbKernel } from "./reverb.kernel.js";
import { DIFFUSERS, DIFFUSION, MID, OFFSET, SIDE } from "./reverb.layout.js";

const DELAY_SECONDS: number[] = [0.0031, 0.0073, 0.0119, 0.0193, 0.0371, 0.0593, 0.0839];

export class Reverb {
  /** It is rendered until it has fallen by 80 dB. */
  readonly tailBlocks: number;
  blocksLeft: number = 0;
  /**
   * Tones are equalised before they are sent here, so a fade by the bands would leave the tail sounding. To prevent that,
   * what is sent is divided by the largest of the bands' gains, and the output is multiplied by it.
   */
  inputGain: number = NaN;

  private readonly network: DelayNetwork;
  private readonly renderReverb: RenderReverb;
  private readonly gain: number;
  private readonly bands: BandGains;
  private bandsRevision: number = -1;
  private bandGain: number = NaN;

  constructor(
    { db, seconds }: ReverbRecipe,
    { memory, sampleRate, bands }: EngineSetup,
    private readonly width: { readonly value: number },
  ) {
    const taps = [0];
    for (const delay of DELAY_SECONDS) taps.push(taps[taps.length - 1] + 4 * Math.ceil((delay * sampleRate) / 4));
    const length = nextPowerOfTwo(taps[DELAY_SECONDS.length] + 4);
    this.network = {
      buffer: memory.floats(length),
      mask: length - 1,
      head: 0,
      taps: memory.ints(taps.length),
      gains: memory.floats(OFFSET + 1),
    };
    // The loss of each line, with the matrix's scale of a half.
    const feedback = DELAY_SECONDS.slice(DIFFUSERS).map((delay) => Math.exp((-LN_1000 * delay) / seconds) / 2);
    const gains = this.network.gains.data;
    this.network.taps.data.set(taps);
    gains.set(feedback);
    gains[DIFFUSION] = 0.6;
    gains[OFFSET] = 1e-18;
    // This share of the energy survives each pass, and the mid and the side are each the sum of two lines.
    const kept = feedback.reduce((sum, gain) => sum + gain * gain, 0);
    this.gain = dbToGain(db) * Math.sqrt((1 - kept) / 2);
    this.tailBlocks = Math.ceil((((80 / 60) * seconds + 0.2) * sampleRate) / CONTROL_BLOCK_SAMPLES);
    this.bands = bands;
    this.bandGain = this.inputGain = 1;
    this.renderReverb = reverbKernel(memory);
  }

  clear(): void {
    this.network.buffer.data.fill(0);
    this.blocksLeft = 0;
  }

  /** Adds one control block to `output`, unless the tail has ended. */
  render(input: Floats, output: Floats): void {
    const { network } = this;
    this.followBands();
    if (this.blocksLeft === 0) return;
    network.gains.data[MID] = this.gain * this.bandGain * Math.cos((Math.PI / 4) * this.width.value);
    network.gains.data[SIDE] = this.gain * this.bandGain * Math.sin((Math.PI / 4) * this.width.value);
    this.renderReverb(network, input, output);
    network.head = (network.head + CONTROL_BLOCK_SAMPLES) & network.mask;
    this.blocksLeft--;
  }

  private followBands(): void {
    const { bands, bandGain: last } = this;
    if (bands.revision !== this.bandsRevision) {
      const steps = bands.steps.data;
      let largest = 0;
      // The last of each band's four steps.
      for (let at = 3; at < 4 * bands.centresHz.length; at += 4) if (steps[at] > largest) largest = steps[at];
      this.bandGain = largest;
      this.bandsRevision = bands.revision;
    }
    // A tone's gain ramps from the last value to this one.
    this.inputGain = 1 / Math.max(1e-3, last, this.bandGain);
  }
}
