import type { EngineSetup } from "../../engine/engine.js";
import { HOP_SAMPLES } from "../../synthesis/frames/frame-size.js";
import { Random } from "../../math/random.js";
import { MAX_CELLS, RANGES, type TextureMap } from "../model-packing/texture-map.js";
import type { PackedTexture, RecordedTextureSignal } from "../protocol.js";
import { type Conductor, type Cue, Head } from "../model-voice/frame-parameters.js";
import type { TransientGrains } from "../model-voice/transient-grains.js";
import { EventDrawer } from "./transient-scheduler.js";

/** The bed follows the recording for this many cells before it moves elsewhere. */
const MIN_RUN_CELLS: number = 2;
const MAX_RUN_CELLS: number = 8;
/** A longer cross-fade would level out the gusts. */
const FADE_CELLS: number = 0.4;
/** Each run is up to this many octaves faster or slower than the recording. */
const PACE_OCTAVES: number = 0.25;
/** The cells of a very short recording are slowed to this, or the wandering would flutter. */
const MIN_CELL_SECONDS: number = 0.1;
/** Below this `width`, a stereo recording's image closes up too. */
const WHOLE_IMAGE_WIDTH: number = 0.5;
/** The sinusoids' random frequencies give the rest of Gaussian noise's unevenness, as measured on white noise. */
const GAUSSIAN_GRAIN: number = 0.7;
const CANDIDATES: number = 8;
/** A cell that has been heard once more than another must be this much more alike to be chosen. */
const DB_PER_VISIT: number = 9;

/**
 * Wanders through a recording for ever. It follows it for a while, then cross-fades to a place that sounds alike and has
 * been heard least, so that gusts and swells keep their shape and every part gets its share of the time.
 */
export class TextureConductor implements Conductor {
  readonly headCount: number = 2;
  readonly events: EventDrawer;
  private readonly dice: Random;
  private readonly hopSeconds: number;
  /** Positions here are in cells. */
  private readonly heads: readonly [Head, Head] = [new Head(), new Head()];
  private map: TextureMap | null = null;
  private readonly allVisits: Int32Array = new Int32Array(MAX_CELLS);
  private visits: Int32Array = this.allVisits;
  private leading: number = 0;
  /** Cells since the leading head began its run, and at which it will hand over. */
  private travelled: number = NaN;
  private runCells: number = 0;

  constructor(private readonly setup: EngineSetup<RecordedTextureSignal>) {
    this.dice = new Random(setup.seed, 8);
    this.events = new EventDrawer(setup);
    this.hopSeconds = HOP_SAMPLES / setup.sampleRate;
  }

  load({ model, map }: PackedTexture): void {
    this.map = map.cellSeconds > 0 ? map : null;
    this.visits = this.allVisits.fill(0).subarray(0, map.levelsDb.length / RANGES);
    this.events.load(model, map);
    this.beginRun(map, Math.floor(this.dice.roll(1)[0] * this.visits.length));
    // There is nothing to fade from.
    this.heads[this.leading].share = 1;
  }

  conduct(cue: Cue, grains: TransientGrains): void {
    const { heads, map } = this;
    const { intensity, width } = this.setup.signals;
    // A half plays the recording as it is; 0 is 12 dB softer, and 1 is 5 dB louder.
    cue.gain = cue.transients = map === null ? 0 : 0.25 + 1.5 * intensity.value;
    cue.width = width.value;
    cue.image = Math.min(1, width.value / WHOLE_IMAGE_WIDTH);
    this.events.hopFrame += HOP_SAMPLES;
    if (map === null) return;
    cue.grain = GAUSSIAN_GRAIN * (map.grain ?? 0);
    if (this.travelled >= this.runCells) this.beginRun(map, this.chooseCell(map));
    const leader = heads[this.leading];
    const follower = heads[1 - this.leading];
    leader.share = Math.max(leader.share, Math.min(1, this.travelled / FADE_CELLS));
    follower.share = 1 - leader.share;
    this.events.draw(grains, cue, leader);
    const cellsPerHop = this.hopSeconds / map.cellSeconds;
    for (let i = 0; i < heads.length; i++) {
      const head = heads[i];
      cue.heads[i].position = map.startSeconds + head.position * map.cellSeconds;
      cue.heads[i].rate = head.rate;
      cue.heads[i].share = head.share;
      // A head that is fading out turns back at the end, so that it never plays what is not there.
      if (head.position + head.rate * cellsPerHop >= this.visits.length) head.rate = -head.rate;
      head.position += head.rate * cellsPerHop;
    }
    this.travelled += Math.abs(leader.rate) * cellsPerHop;
  }

  private beginRun(map: TextureMap, cell: number): void {
    const { visits } = this;
    const rolled = this.dice.roll(2);
    const head = this.heads[(this.leading = 1 - this.leading)];
    head.position = cell;
    head.share = this.travelled = 0;
    head.rate = 2 ** (PACE_OCTAVES * (2 * rolled[0] - 1)) * Math.min(1, map.cellSeconds / MIN_CELL_SECONDS);
    this.runCells = Math.min(
      visits.length - cell,
      MIN_RUN_CELLS + ((rolled[1] * (MAX_RUN_CELLS + 1 - MIN_RUN_CELLS)) | 0),
    );
    for (let i = 0; i < this.runCells; i++) {
      // It leaves early sooner than enter a cell that has had more than its share.
      if (i >= MIN_RUN_CELLS && visits[cell + i] > visits[cell]) this.runCells = i;
      else visits[cell + i]++;
    }
  }

  private chooseCell({ levelsDb }: TextureMap): number {
    const { visits } = this;
    const rolled = this.dice.roll(CANDIDATES);
    const present = Math.min(visits.length - 1, Math.round(this.heads[this.leading].position));
    let best = 0;
    let lowestCost = Infinity;
    for (let candidate = 0; candidate < CANDIDATES; candidate++) {
      const cell = (rolled[candidate] * visits.length) | 0;
      let squares = 0;
      for (let i = 0; i < RANGES; i++) squares += (levelsDb[RANGES * cell + i] - levelsDb[RANGES * present + i]) ** 2;
      const cost = Math.sqrt(squares / RANGES) + DB_PER_VISIT * visits[cell];
      if (cost < lowestCost) best = cell;
      lowestCost = Math.min(lowestCost, cost);
    }
    return best;
  }
}
