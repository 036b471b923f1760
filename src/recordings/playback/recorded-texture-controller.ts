// Unit selection for concatenative synthesis: plays a run of cells, then cross-fades to a cell that has a similar
// spectrum and has been played least. Gusts keep their shape, and all parts are heard equally often.
import type { EngineSetup } from "../../engine/engine.js";
import { Random } from "../../math/random.js";
import { HOP_SAMPLES } from "../../synthesis/frames/frame-size.js";
import { MAX_CELLS, RANGES, type TextureMap } from "../model-packing/texture-map.js";
import { type FrameParameters, type PlaybackController, ReadPointer } from "../model-voice/frame-parameters.js";
import type { TransientGrains } from "../model-voice/transient-grains.js";
import type { PackedTexture, RecordedTextureSignal } from "../protocol.js";
import { TransientScheduler } from "./transient-scheduler.js";

/** Playback follows the recording for this many cells before it jumps. */
const MIN_RUN_CELLS: number = 2;
const MAX_RUN_CELLS: number = 8;
/** A longer cross-fade would level out the gusts. */
const FADE_CELLS: number = 0.4;
/** Each run is up to this many octaves faster or slower than the recording. */
const RATE_OCTAVES: number = 0.25;
/** The cells of a very short recording are slowed to this length, or the jumps would be heard as flutter. */
const MIN_CELL_SECONDS: number = 0.1;
/** Below this `width`, a stereo recording's image closes up too. */
const WHOLE_IMAGE_WIDTH: number = 0.5;
/** Random frequencies supply the rest of the amplitude fluctuation of Gaussian noise, as measured on white noise. */
const GAUSSIAN_GRAIN: number = 0.7;
const CANDIDATES: number = 8;
/** A cell that has been heard once more than another must be this much more alike to be chosen. */
const DB_PER_VISIT: number = 9;

export class RecordedTextureController implements PlaybackController {
  readonly pointerCount: number = 2;
  readonly transients: TransientScheduler;
  private readonly random: Random;
  private readonly hopSeconds: number;
  /** Positions here are in cells. */
  private readonly pointers: readonly [ReadPointer, ReadPointer] = [new ReadPointer(), new ReadPointer()];
  private map: TextureMap | null = null;
  private readonly allVisits: Int32Array = new Int32Array(MAX_CELLS);
  private visits: Int32Array = this.allVisits;
  private leading: number = 0;
  /** The cells played in the present run, which ends at `runCells`. */
  private cellsPlayed: number = NaN;
  private runCells: number = 0;

  constructor(private readonly setup: EngineSetup<RecordedTextureSignal>) {
    this.random = new Random(setup.seed, 8);
    this.transients = new TransientScheduler(setup);
    this.hopSeconds = HOP_SAMPLES / setup.sampleRate;
  }

  load({ model, map }: PackedTexture): void {
    this.map = map.cellSeconds > 0 ? map : null;
    this.visits = this.allVisits.fill(0).subarray(0, map.levelsDb.length / RANGES);
    this.transients.load(model, map);
    this.beginRun(map, Math.floor(this.random.uniforms(1)[0] * this.visits.length));
    // There is nothing to fade from.
    this.pointers[this.leading].share = 1;
  }

  nextFrame(params: FrameParameters, grains: TransientGrains): void {
    const { pointers, map } = this;
    const { intensity, width } = this.setup.signals;
    // A half plays the recording as it is; 0 is 12 dB softer, and 1 is 5 dB louder.
    params.transients = map === null ? 0 : 0.25 + 1.5 * intensity.value;
    // A place needs independent channels. Partials are the same in both, and would gain 3 dB where those are added.
    const { share } = this.setup.placement;
    params.noise = 1 + share * (Math.SQRT2 - 1);
    params.gain = params.transients / params.noise;
    params.width = width.value + share * (1 - width.value);
    params.image = (1 - share) * Math.min(1, width.value / WHOLE_IMAGE_WIDTH);
    this.transients.hopFrame += HOP_SAMPLES;
    if (map === null) return;
    params.noiseGrain = GAUSSIAN_GRAIN * (map.grain ?? 0);
    if (this.cellsPlayed >= this.runCells) this.beginRun(map, this.chooseCell(map));
    const leader = pointers[this.leading];
    const follower = pointers[1 - this.leading];
    leader.share = Math.max(leader.share, Math.min(1, this.cellsPlayed / FADE_CELLS));
    follower.share = 1 - leader.share;
    this.transients.schedule(grains, params, leader);
    const cellsPerHop = this.hopSeconds / map.cellSeconds;
    for (let i = 0; i < pointers.length; i++) {
      const pointer = pointers[i];
      params.pointers[i].position = map.startSeconds + pointer.position * map.cellSeconds;
      params.pointers[i].rate = pointer.rate;
      params.pointers[i].share = pointer.share;
      // A pointer that is fading out reverses at the end, so that it stays inside the recording.
      if (pointer.position + pointer.rate * cellsPerHop >= this.visits.length) pointer.rate = -pointer.rate;
      pointer.position += pointer.rate * cellsPerHop;
    }
    this.cellsPlayed += Math.abs(leader.rate) * cellsPerHop;
  }

  private beginRun(map: TextureMap, cell: number): void {
    const { visits } = this;
    const draws = this.random.uniforms(2);
    const pointer = this.pointers[(this.leading = 1 - this.leading)];
    pointer.position = cell;
    pointer.share = this.cellsPlayed = 0;
    pointer.rate = 2 ** (RATE_OCTAVES * (2 * draws[0] - 1)) * Math.min(1, map.cellSeconds / MIN_CELL_SECONDS);
    this.runCells = Math.min(
      visits.length - cell,
      MIN_RUN_CELLS + ((draws[1] * (MAX_RUN_CELLS + 1 - MIN_RUN_CELLS)) | 0),
    );
    for (let i = 0; i < this.runCells; i++) {
      // The run ends early if the next cell has been played more often than its first.
      if (i >= MIN_RUN_CELLS && visits[cell + i] > visits[cell]) this.runCells = i;
      else visits[cell + i]++;
    }
  }

  private chooseCell({ levelsDb }: TextureMap): number {
    const { visits } = this;
    const draws = this.random.uniforms(CANDIDATES);
    const present = Math.min(visits.length - 1, Math.round(this.pointers[this.leading].position));
    let best = 0;
    let lowestCost = Infinity;
    for (let candidate = 0; candidate < CANDIDATES; candidate++) {
      const cell = (draws[candidate] * visits.length) | 0;
      let squares = 0;
      for (let i = 0; i < RANGES; i++) squares += (levelsDb[RANGES * cell + i] - levelsDb[RANGES * present + i]) ** 2;
      const cost = Math.sqrt(squares / RANGES) + DB_PER_VISIT * visits[cell];
      if (cost < lowestCost) best = cell;
      lowestCost = Math.min(lowestCost, cost);
    }
    return best;
  }
}
