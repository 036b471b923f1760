// The vocoder's short-time Fourier transform (STFT): its windows, and the power spectral density in each band.
import type { EngineSetup } from "../../engine/engine.js";
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import { hann, sine } from "../../math/windows.js";
import type { Floats } from "../../wasm/heap.js";
import { BandMapping } from "./band-mapping.js";
import type { InputHistory } from "../input/input-history.js";
import { OverlapAdd } from "../../synthesis/frames/overlap-add.js";
import { Transform, sharedTable } from "../../synthesis/frames/transform.js";

/** Below about 600 Hz a third of an octave spans only one to three bands, so those are halved, giving this many. */
export const LOW_BANDS: number = 28;

function splitLowBands(centresHz: Float64Array): Float64Array {
  const lows = Array.from({ length: LOW_BANDS }, (_, band) => (centresHz[band >> 1] + centresHz[(band + 1) >> 1]) / 2);
  return Float64Array.of(...lows, ...centresHz.subarray(LOW_BANDS / 2));
}

export class VocoderStft {
  readonly hop: number;
  readonly transform: Transform;
  readonly mapping: BandMapping;
  /** Its synthesis window undoes the scaling of `analyse`. */
  readonly overlapAdd: OverlapAdd;

  private readonly window: Floats;
  private readonly powers: Floats;

  constructor(
    { memory, sampleRate, bands }: EngineSetup,
    readonly size: number,
  ) {
    const hop = (this.hop = Math.max(CONTROL_BLOCK_SAMPLES, size / 4));
    const transform = (this.transform = Transform.of(memory, size));
    this.mapping = new BandMapping(splitLowBands(bands.centresHz), transform.bins, sampleRate / size);
    // The squares of either window sum to a constant at its overlap.
    const [shape, meanSquare] = size === 2 * hop ? [sine, 0.5] : [hann, 0.375];
    const toDensity = 1 / Math.sqrt(2 * meanSquare * size * sampleRate);
    this.window = sharedTable(memory, "vocoder window", size, (i) => toDensity * shape(i / size));
    const back = hop / (toDensity * meanSquare * size * size);
    const synthesisWindow = sharedTable(memory, "vocoder synthesis window", size, (i) => back * shape(i / size));
    this.overlapAdd = new OverlapAdd(memory, transform.frame, synthesisWindow);
    this.powers = memory.shared(`powers ${size}`, (shared) => shared.floats(transform.bins));
  }

  /** Writes each band's mean square per hertz, from `firstBin` up, and leaves the latest frame's bins in the transform. */
  analyse(history: InputHistory, channel: number, densities: Float64Array, firstBin: number = 0): void {
    const { transform, size } = this;
    transform.vectors.multiply(history.channels[channel], history.now - size, this.window, 0, transform.frame, 0, size);
    transform.forward();
    transform.measure(this.powers);
    this.mapping.gather(this.powers.data.fill(0, 0, firstBin), densities);
  }
}
