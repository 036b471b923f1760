// Voice allocation for one gesture, whose layers are built as they are needed.
import type { Layer } from "./layer.js";

/** How many more layers some pools may build between them, beyond the first of each. */
export interface SpareLayers {
  left: number;
}

export class LayerPool {
  private readonly layers: Layer[] = [];

  constructor(
    private readonly build: () => Layer,
    private readonly limit: number,
    private readonly spare: SpareLayers,
  ) {}

  /** Reuses a layer that has ended, or builds one, or steals the one nearest its end. */
  allocate(): Layer {
    const { layers } = this;
    let chosen = 0;
    for (let i = 1; i < layers.length; i++) if (layers[i].endRank > layers[chosen].endRank) chosen = i;
    if (layers.length > 0) {
      if (!layers[chosen].isActive || layers.length === this.limit || this.spare.left === 0) return layers[chosen];
      this.spare.left--;
    }
    return layers[layers.push(this.build()) - 1];
  }
}
