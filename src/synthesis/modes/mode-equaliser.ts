// Equalises modal synthesis by giving each mode the gain of the bands and the spectrum at its current frequency.
import type { EngineSetup } from "../../engine/engine.js";
import type { ModePool } from "./mode-pool.js";
import { BURST, EQ, FLAGS, GROUP_WORDS, HZ, SAMPLE_PERIOD, TURNS_PER_HZ } from "./modes.layout.js";

const BATCH_GROUPS: number = 32;
/** Smaller gains count as 0, which keeps their products clear of the denormal numbers. */
const MIN_GAIN: number = 1e-9;

export class ModeEqualiser {
  private readonly hz: Float64Array = new Float64Array(4 * BATCH_GROUPS);
  private readonly gains: Float32Array = new Float32Array(4 * BATCH_GROUPS);
  private revision: number = -1;

  constructor(
    private readonly setup: EngineSetup,
    private readonly pool: ModePool,
  ) {}

  /** Whether the bands or the spectrum have moved since this was last asked. */
  hasChanged(): boolean {
    const last = this.revision;
    this.revision = this.setup.bands.revision + this.setup.spectrum.revision;
    return this.revision !== last;
  }

  /** Updates the groups from `first` on. */
  apply(first: number): void {
    const { hz, gains, pool } = this;
    const { bands, spectrum, sampleRate } = this.setup;
    const groups = pool.groups.data;
    const words = pool.words();
    const pitchRatio = pool.settings.data[TURNS_PER_HZ] / pool.settings.data[SAMPLE_PERIOD];
    for (; first < pool.count; first += BATCH_GROUPS) {
      const count = 4 * Math.min(BATCH_GROUPS, pool.count - first);
      for (let i = 0; i < count; i++) {
        const group = (first + (i >> 2)) * GROUP_WORDS;
        hz[i] = groups[group + HZ + (i & 3)] * (words[group + FLAGS] & BURST ? 1 : pitchRatio);
        gains[i] = 2 * hz[i] < sampleRate ? 1 : 0;
      }
      spectrum.shape(hz, gains, count);
      bands.equalise(hz, gains, count);
      for (let i = 0; i < count; i++)
        groups[(first + (i >> 2)) * GROUP_WORDS + EQ + (i & 3)] = gains[i] > MIN_GAIN ? gains[i] : 0;
    }
  }
}
