// Voice allocation for one gesture, whose layers are built as they are needed.
import type { Layer } from "./layer.js";

export class LayerPool {
  private readonly layers: Layer[] = [];

  constructor(
    private readonly build: () => Layer,
    private readonly limit: number,
  ) {}

  /** Reuses a layer that has ended, or builds one, or steals the one nearest its end. */
  allocate(): Layer {
    const { layers } = this;
    let chosen = 0;
    for (let i = 1; i < layers.length; i++) if (layers[i].endRank > layers[chosen].endRank) chosen = i;
    const isFree = layers.length > 0 && !layers[chosen].isActive;
    return layers[isFree || layers.length === this.limit ? chosen : layers.push(this.build()) - 1];
  }
}
