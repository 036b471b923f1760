// What `width` does to band noise: it scales the pans, and sets the correlation of the channels in each band. Sound from
// many directions reaches two ears or microphones in phase at long wavelengths and with unrelated phases at short ones, so
// the correlation is 1 / (1 + (f / corner)^1.5), and a wider field has a lower corner.
import type { TextureWidth } from "../../synthesis/modes/gliding-modes.js";
import type { Arena } from "../../wasm/arena.js";
import type { Floats } from "../../wasm/heap.js";

/** The corner at a width of 0.5. At 0.8 it is 800 Hz, for the 0.85 at 250 Hz and 0.03 at 8 kHz of recorded textures. */
const MIDDLE_CORNER_HZ: number = 3200;

export class StereoWidth {
  /** For each band, the right channel's gains for the left's noise and for its own. The first is the correlation. */
  readonly blends: Floats;
  /** The factor for the pan of every bed and burst. */
  panScale: number = NaN;
  private appliedWidth: number = NaN;
  private appliedPlaced: number = NaN;

  constructor(
    memory: Arena,
    private readonly centresHz: Float64Array,
    private readonly width: TextureWidth,
  ) {
    this.blends = memory.floats(2 * (centresHz.length + 3));
  }

  update(): void {
    const { centresHz } = this;
    const width = this.width.value;
    if (width === this.appliedWidth && this.width.placed === this.appliedPlaced) return;
    this.appliedWidth = width;
    this.appliedPlaced = this.width.placed;
    this.panScale = Math.sin((Math.PI / 2) * width) * (1 - this.appliedPlaced);
    const blends = this.blends.data;
    const inverseCorner = width / (MIDDLE_CORNER_HZ * Math.max(0, 1 - width));
    for (let band = 0; band < centresHz.length; band++) {
      const ratio = centresHz[band] * inverseCorner;
      const correlation = 1 / (1 + ratio * Math.sqrt(ratio));
      blends[2 * band] = correlation;
      blends[2 * band + 1] = Math.sqrt(1 - correlation * correlation);
    }
  }
}
