import type { EngineSetup } from "../../engine/engine.js";
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import { hann, sine } from "../../math/windows.js";
import type { Floats } from "../../wasm/heap.js";
import { BandScale } from "./band-mapping.js";
import type { Tape } from "../input/input-history.js";
import { OverlapAdd } from "../../synthesis/frames/overlap-add.js";
import { Transform, sharedTable } from "../../synthesis/frames/transform.js";

/** Up to about 600 Hz, a third of an octave is only a band or three wide. So there the bands are halved, which makes this many. */
export const LOW_BANDS: number = 28;

function withLowsHalved(centresHz: Float64Array): Float64Array {
  const lows = Array.from({ length: LOW_BANDS }, (_, band) => (centresHz[band >> 1] + centresHz[(band + 1) >> 1]) / 2);
  return Float64Array.of(...lows, ...centresHz.subarray(LOW_BANDS / 2));
}

/** The vocoder's short frames: their window, and their bins and bands. */
export class VocoderFrames {
  readonly hop: number;
  readonly transform: Transform;
  readonly scale: BandScale;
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
    this.scale = new BandScale(withLowsHalved(bands.centresHz), transform.bins, sampleRate / size);
    // Both have squares that sum to a constant at their overlap.
    const [shape, meanSquare] = size === 2 * hop ? [sine, 0.5] : [hann, 0.375];
    const toDensity = 1 / Math.sqrt(2 * meanSquare * size * sampleRate);
    this.window = sharedTable(memory, "vocoder window", size, (i) => toDensity * shape(i / size));
    const back = hop / (toDensity * meanSquare * size * size);
    const synthesisWindow = sharedTable(memory, "vocoder synthesis window", size, (i) => back * shape(i / size));
    this.overlapAdd = new OverlapAdd(memory, transform.frame, synthesisWindow);
    this.powers = memory.shared(`powers ${size}`, (shared) => shared.floats(transform.bins));
  }

  /** Leaves the bins of the tape's latest frame in the transform, and writes each band's mean square per hertz, from `firstBin` up. */
  analyse(tape: Tape, side: number, densities: Float64Array, firstBin: number = 0): void {
    const { transform, size } = this;
    transform.vectors.multiply(tape.sides[side], tape.now - size, this.window, 0, transform.frame, 0, size);
    transform.forward();
    transform.measure(this.powers);
    this.scale.gather(this.powers.data.fill(0, 0, firstBin), densities);
  }
}
