import type { EngineSetup } from "../../engine/engine.js";
import { HOP_SAMPLES } from "../../synthesis/frames/frame-size.js";
import { Random } from "../../math/random.js";
import { EventClock } from "../../synthesis/event-clock.js";
import type { PackedModel } from "../model-packing/packed-model.js";
import type { TextureMap } from "../model-packing/texture-map.js";
import type { RecordedTextureSignal } from "../protocol.js";
import type { Cue, Head } from "../model-voice/frame-parameters.js";
import type { Grain, TransientGrains } from "../model-voice/transient-grains.js";

const CANDIDATES: number = 3;
/** The events of a long recording share these counts of how often they were heard, so that loading allocates nothing. */
const COUNTERS: number = 4096;
const MAX_EVENTS_PER_HOP: number = 4;
/** How far each event may differ from the recorded one, either way. */
const PITCH_OCTAVES: number = 0.17;
const GAIN_OCTAVES: number = 0.4;
/** Events stop short of one side, where they would seem to be at the ear. */
const MAX_PAN: number = 0.7;
const DISPERSER_LOW_HZ: number = 1500;
const DISPERSER_OCTAVES: number = 3.2;
const DISPERSER_Q: number = 1.2;

/** Draws a recording's transients afresh, at random times and each time a little different. */
export class EventDrawer {
  /** The sample on which the hop in hand will be heard. */
  hopFrame: number = NaN;
  /** What is logged has yet to pass through this. */
  fade: { readonly level: number } = { level: 1 };
  private readonly dice: Random;
  private readonly clock: EventClock;
  private model: PackedModel | null = null;
  private map: TextureMap | null = null;
  private readonly plays: Int32Array = new Int32Array(COUNTERS);

  constructor(private readonly setup: EngineSetup<RecordedTextureSignal>) {
    this.dice = new Random(setup.seed, 9);
    this.clock = new EventClock(this.dice, 0);
    this.clock.restart(false);
  }

  load(model: PackedModel, map: TextureMap): void {
    this.model = model;
    this.map = map;
    this.plays.fill(0);
  }

  /** Starts the events of one hop. The head's position is in cells. */
  draw(grains: TransientGrains, cue: Cue, head: Head): void {
    const { clock, map, model, plays } = this;
    if (map === null || model === null) return;
    const { firstTransients } = map;
    // Events keep to their own cell, where the bed holds their tails and the swell that they belong to.
    const cell = Math.max(0, Math.min(firstTransients.length - 2, head.position | 0));
    const first = firstTransients[cell];
    const count = firstTransients[cell + 1] - first;
    const perSecond = (cue.gain * this.setup.signals.eventRate.value * count) / map.cellSeconds;
    clock.expected = Math.min(MAX_EVENTS_PER_HOP, (perSecond * HOP_SAMPLES) / this.setup.sampleRate);
    while (clock.next()) {
      // The least heard of a few, so that the rare loud ones neither crowd nor go missing.
      const rolled = this.dice.roll(CANDIDATES);
      let index = first + ((rolled[0] * count) | 0);
      for (let candidate = 1; candidate < CANDIDATES; candidate++) {
        const other = first + ((rolled[candidate] * count) | 0);
        if (plays[other % COUNTERS] < plays[index % COUNTERS]) index = other;
      }
      plays[index % COUNTERS]++;
      const grain = grains.start(index);
      if (grain === null) continue;
      this.vary(grain, model);
      if (this.setup.events.isWanted) this.log(grain, model, cue);
    }
  }

  /** A transient is logged at its peak, which comes a little after its first sample. */
  private log(grain: Grain, model: PackedModel, cue: Cue): void {
    const { index, position, step, leftGain, rightGain } = grain;
    const { transientSamples: samples, transientStarts: starts } = model;
    let peak = starts[index];
    for (let at = peak; at < starts[index + 1]; at++) if (Math.abs(samples[at]) > Math.abs(samples[peak])) peak = at;
    const { events } = this.setup;
    const power = (leftGain * leftGain + rightGain * rightGain) / 2;
    events.next.type = "transient";
    events.next.frame = this.hopFrame + (peak - starts[index] - position) / step;
    events.next.level = Math.abs(samples[peak]) * Math.sqrt(power) * cue.transients * this.fade.level;
    events.next.pan = (4 / Math.PI) * Math.atan2(rightGain, leftGain) - 1;
    events.add();
  }

  private vary(grain: Grain, model: PackedModel): void {
    const rolled = this.dice.roll(5);
    const { sampleRate } = this.setup;
    const pitch = 2 ** (PITCH_OCTAVES * (2 * rolled[0] - 1));
    grain.step = (pitch * model.transientRates[grain.index]) / sampleRate;
    grain.position = -this.clock.position * HOP_SAMPLES * grain.step;
    // A higher event is shorter, so it is raised to keep its energy.
    const gain = Math.sqrt(2 * pitch) * 2 ** (GAIN_OCTAVES * (2 * rolled[1] - 1));
    const pan = MAX_PAN * this.setup.signals.width.value * (2 * rolled[2] - 1);
    grain.leftGain = gain * Math.cos((Math.PI / 4) * (1 + pan));
    grain.rightGain = gain * Math.cos((Math.PI / 4) * (1 - pan));
    grain.isDispersed = true;
    const filters = grain.dispersers.fill(0);
    for (let at = 0; at < filters.length; at += 4) {
      const hz = DISPERSER_LOW_HZ * 2 ** (DISPERSER_OCTAVES * rolled[3 + (at >> 2)]);
      const angle = 2 * Math.PI * Math.min(0.45, hz / sampleRate);
      const damping = Math.sin(angle) / (2 * DISPERSER_Q);
      filters[at] = (-2 * Math.cos(angle)) / (1 + damping);
      filters[at + 1] = (1 - damping) / (1 + damping);
    }
  }
}
