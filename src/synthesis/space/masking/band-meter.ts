// The power at each ear by third octaves, in Hann windows that do not overlap. Bands in the bass are at least two bins wide.
import { nearestPowerOfTwo } from "../../../math/scalars.js";
import type { Arena } from "../../../wasm/arena.js";
import type { Floats } from "../../../wasm/heap.js";
import { Transform, sharedTable } from "../../frames/transform.js";

const BIN_HZ: number = 21.5;
const HIGHEST_HZ: number = 20000;
/** The mean square of a Hann window. */
const WINDOW_POWER: number = 0.375;

export class MeterBands {
  /** The samples in a window. */
  readonly size: number;
  readonly count: number;
  /** Each band's first bin, and then the end of the last. */
  readonly edges: number[] = [0];
  readonly binHz: number;

  constructor(sampleRate: number) {
    this.size = Math.max(512, nearestPowerOfTwo(sampleRate / BIN_HZ));
    this.binHz = sampleRate / this.size;
    const end = Math.min(this.size / 2, Math.round(HIGHEST_HZ / this.binHz));
    for (let bin = 3; bin < end / 1.1; bin = Math.max(bin + 2, Math.round(bin * Math.cbrt(2)))) this.edges.push(bin);
    this.count = this.edges.push(end) - 1;
  }
}

export class BandMeter {
  /** What `measure` found: the mean squares of the left ear's bands, and then of the right's. */
  readonly powers: Float64Array;
  private readonly ears: Float32Array[];
  private readonly transform: Transform;
  private readonly window: Floats;

  constructor(
    memory: Arena,
    private readonly bands: MeterBands,
  ) {
    const { size } = bands;
    this.powers = new Float64Array(2 * bands.count);
    this.ears = [new Float32Array(size), new Float32Array(size)];
    this.transform = Transform.of(memory, size);
    this.window = sharedTable(memory, "meter window", size, (i) => Math.sin((Math.PI * i) / size) ** 2 / size);
  }

  /** Copies `[start, end)` to the window, from `first` on. */
  write(left: Float32Array, right: Float32Array, start: number, end: number, first: number): void {
    const leftEar = this.ears[0];
    const rightEar = this.ears[1];
    for (let at = start, i = first; at < end; at++, i++) {
      leftEar[i] = left[at];
      rightEar[i] = right[at];
    }
  }

  measure(): void {
    const { transform, powers } = this;
    const { frame } = transform;
    const { edges, count, size } = this.bands;
    for (let ear = 0; ear < 2; ear++) {
      frame.data.set(this.ears[ear]);
      transform.vectors.multiply(frame, 0, this.window, 0, frame, 0, size);
      transform.forward();
      transform.measure(frame);
      const squares = frame.data;
      for (let band = 0; band < count; band++) {
        let sum = 0;
        for (let bin = edges[band]; bin < edges[band + 1]; bin++) sum += squares[bin];
        powers[ear * count + band] = sum / (2 * WINDOW_POWER);
      }
    }
  }
}
