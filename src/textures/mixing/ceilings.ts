// The limiter's ceilings. They are meant to bound only the recipe, so they rise with the user's own gains and
// equalisation.
import type { EngineSetup } from "../../engine/engine.js";
import { dbToGain } from "../../math/scalars.js";
import type { TextureRecipe } from "../format/recipe.js";
import type { ModSource, ModSources } from "../parts/modulation.js";

/** +12 dBFS, rounded down. */
const MAX_PEAK: number = 3.98;
/** A boost that has ended is still in the band noise for some milliseconds, so the ceilings come down no faster than this. */
const FALL_DB_PER_SECOND: number = 120;

export class Ceilings {
  /** The ceilings of each bus and of their sum, as of the last `update`. */
  continuous: number = NaN;
  oneOffs: number = NaN;
  total: number = NaN;
  /** While neither bus passes this, no ceiling is reached. */
  readonly safePeak: number;

  private readonly recipePeak: number;
  /** In version 1, `maxPeakDb` does not apply to one-offs. */
  private readonly limitsOneOffs: boolean;
  /** The recipe's gain signals, and the highest value that its default or a preset gives to each. */
  private readonly levels: ModSource[];
  private readonly referenceLevels: Float64Array;
  private readonly bandGains: Float32Array;
  private readonly logFallPerSample: number;
  private boost: number = NaN;
  private revision: number = -1;
  private updatedFrame: number = NaN;

  constructor(
    private readonly setup: EngineSetup,
    sources: ModSources,
    { version, maxPeakDb, signals = {}, presets = {} }: TextureRecipe,
  ) {
    const names = Object.keys(signals).filter((name) => signals[name].units === "gain");
    this.levels = names.map((name) => sources[name]);
    this.referenceLevels = Float64Array.from(names, (name) =>
      Math.max(1, signals[name].default, ...Object.values(presets).map((preset) => preset[name] ?? 0)),
    );
    this.recipePeak = maxPeakDb === undefined ? MAX_PEAK : dbToGain(maxPeakDb);
    this.limitsOneOffs = version > 1;
    this.safePeak = Math.min(this.recipePeak, MAX_PEAK / 2);
    this.bandGains = new Float32Array(setup.bands.centresHz.length);
    this.logFallPerSample = Math.log(dbToGain(-FALL_DB_PER_SECOND / setup.sampleRate));
    this.continuous = this.total = this.updatedFrame = 0;
  }

  update(): void {
    const { levels, referenceLevels } = this;
    const { frame } = this.setup.events.clock;
    const decay = Math.exp(this.logFallPerSample * (frame - this.updatedFrame));
    this.updatedFrame = frame;
    this.followBoost();
    let raised = 1;
    for (let i = 0; i < levels.length; i++) raised = Math.max(raised, levels[i].value / referenceLevels[i]);
    this.continuous = Math.max(decay * this.continuous, this.boost * this.recipePeak * raised);
    this.total = Math.max(decay * this.total, this.boost * MAX_PEAK);
    this.oneOffs = this.limitsOneOffs ? this.continuous : this.total;
  }

  /** Finds the largest gain that the bands and the spectrum give to any band. */
  private followBoost(): void {
    const { bandGains } = this;
    const { bands, spectrum } = this.setup;
    if (this.revision === bands.revision + spectrum.revision) return;
    this.revision = bands.revision + spectrum.revision;
    bands.equalise(bands.centresHz, bandGains.fill(1), bandGains.length);
    spectrum.shape(bands.centresHz, bandGains, bandGains.length);
    let boost = 1;
    for (let band = 0; band < bandGains.length; band++) boost = Math.max(boost, Math.abs(bandGains[band]));
    this.boost = boost;
  }
}
