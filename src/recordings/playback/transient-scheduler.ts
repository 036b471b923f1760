// Granular synthesis from a recording's transients: random onsets, each with a random pitch, gain, pan and phase.
import type { EngineSetup } from "../../engine/engine.js";
import { Random } from "../../math/random.js";
import { EventClock } from "../../synthesis/event-clock.js";
import { HOP_SAMPLES } from "../../synthesis/frames/frame-size.js";
import type { PackedModel } from "../model-packing/packed-model.js";
import type { TextureMap } from "../model-packing/texture-map.js";
import type { FrameParameters, ReadPointer } from "../model-voice/frame-parameters.js";
import type { PlacedGrains } from "../model-voice/placed-grains.js";
import type { Grain, TransientGrains } from "../model-voice/transient-grains.js";
import type { RecordedTextureSignal } from "../protocol.js";

const CANDIDATES: number = 3;
/** The events of a long recording share these counts of how often they were heard, so that loading allocates nothing. */
const COUNTERS: number = 4096;
const MAX_EVENTS_PER_HOP: number = 4;
/** How far each event may differ from the recorded one, either way. */
const PITCH_OCTAVES: number = 0.17;
const GAIN_OCTAVES: number = 0.4;
/** Events are not panned fully to one side, where they would seem to be at the ear. */
const MAX_PAN: number = 0.7;
const ALL_PASS_LOW_HZ: number = 1500;
const ALL_PASS_OCTAVES: number = 3.2;
const ALL_PASS_Q: number = 1.2;

export class TransientScheduler {
  /** The sample on which the present hop will be heard. */
  hopFrame: number = NaN;
  /** The voice's fade, which scales the levels that are logged. */
  fade: { readonly level: number } = { level: 1 };
  /** Set once the texture has had a place. */
  lanes: PlacedGrains | null = null;
  private readonly random: Random;
  private readonly clock: EventClock;
  private model: PackedModel | null = null;
  private map: TextureMap | null = null;
  private readonly plays: Int32Array = new Int32Array(COUNTERS);

  constructor(private readonly setup: EngineSetup<RecordedTextureSignal>) {
    this.random = new Random(setup.seed, 9);
    this.clock = new EventClock(this.random, 0);
    this.clock.restart(false);
  }

  load(model: PackedModel, map: TextureMap): void {
    this.model = model;
    this.map = map;
    this.plays.fill(0);
  }

  /** Starts the events of one hop. The pointer's position is in cells. */
  schedule(grains: TransientGrains, params: FrameParameters, pointer: ReadPointer): void {
    const { clock, map, model, plays } = this;
    if (map === null || model === null) return;
    const { firstTransients } = map;
    // Events come from the present cell, whose noise holds their tails and has the level that they belong to.
    const cell = Math.max(0, Math.min(firstTransients.length - 2, pointer.position | 0));
    const first = firstTransients[cell];
    const count = firstTransients[cell + 1] - first;
    const perSecond = (params.transients * this.setup.signals.eventRate.value * count) / map.cellSeconds;
    clock.expected = Math.min(MAX_EVENTS_PER_HOP, (perSecond * HOP_SAMPLES) / this.setup.sampleRate);
    while (clock.next()) {
      // The least played of a few candidates wins, so that rare loud events neither cluster nor go missing.
      const draws = this.random.uniforms(CANDIDATES);
      let index = first + ((draws[0] * count) | 0);
      for (let candidate = 1; candidate < CANDIDATES; candidate++) {
        const other = first + ((draws[candidate] * count) | 0);
        if (plays[other % COUNTERS] < plays[index % COUNTERS]) index = other;
      }
      plays[index % COUNTERS]++;
      const grain = grains.start(index);
      if (grain === null) continue;
      const isSpread = this.lanes !== null && this.setup.placement.space?.isExtended === true;
      grain.lane = isSpread ? (this.lanes as PlacedGrains).open() : null;
      this.randomise(grain, model);
      // An event that has joined the whole of a place does not stand out.
      if (this.setup.events.isWanted && (grain.lane !== null || !isSpread)) this.log(grain, model, params);
    }
  }

  /** A transient is logged at its peak, which comes a little after its first sample. */
  private log(grain: Grain, model: PackedModel, params: FrameParameters): void {
    const { index, position, step, leftGain, rightGain } = grain;
    const { transientSamples: samples, transientStarts: starts } = model;
    let peak = starts[index];
    for (let at = peak; at < starts[index + 1]; at++) if (Math.abs(samples[at]) > Math.abs(samples[peak])) peak = at;
    const { events } = this.setup;
    const power = (leftGain * leftGain + rightGain * rightGain) / 2;
    events.next.type = "transient";
    events.next.frame = this.hopFrame + (peak - starts[index] - position) / step;
    events.next.level = Math.abs(samples[peak]) * Math.sqrt(power) * params.transients * this.fade.level;
    events.next.pan = (4 / Math.PI) * Math.atan2(rightGain, leftGain) - 1;
    events.point = grain.lane && grain.lane.point;
    events.add();
  }

  private randomise(grain: Grain, model: PackedModel): void {
    const draws = this.random.uniforms(5);
    const { sampleRate } = this.setup;
    const pitch = 2 ** (PITCH_OCTAVES * (2 * draws[0] - 1));
    grain.step = (pitch * model.transientRates[grain.index]) / sampleRate;
    grain.position = -this.clock.position * HOP_SAMPLES * grain.step;
    // A higher event is shorter, so it is raised to keep its energy.
    const gain = Math.sqrt(2 * pitch) * 2 ** (GAIN_OCTAVES * (2 * draws[1] - 1));
    // With a place, the channels must be independent, so an event that has no lane lies in only one.
    const side = grain.lane !== null ? 0 : draws[2] < 0.5 ? -1 : 1;
    const pan = this.setup.placement.share > 0.5 ? side : MAX_PAN * this.setup.signals.width.value * (2 * draws[2] - 1);
    grain.leftGain = gain * Math.cos((Math.PI / 4) * (1 + pan));
    grain.rightGain = gain * Math.cos((Math.PI / 4) * (1 - pan));
    grain.usesAllPasses = true;
    const filters = grain.allPasses.fill(0);
    for (let at = 0; at < filters.length; at += 4) {
      const hz = ALL_PASS_LOW_HZ * 2 ** (ALL_PASS_OCTAVES * draws[3 + (at >> 2)]);
      const angle = 2 * Math.PI * Math.min(0.45, hz / sampleRate);
      const damping = Math.sin(angle) / (2 * ALL_PASS_Q);
      filters[at] = (-2 * Math.cos(angle)) / (1 + damping);
      filters[at + 1] = (1 - damping) / (1 + damping);
    }
  }
}
