// Loops a steady tone. Two copies of a tone can cancel in a crossfade, so it is first retuned, by at most half a cycle
// in the whole loop, to end in the phase in which it began. Its pulses and its vibrato are fitted in the same way.
import type { Stereo } from "../../engine/renderer.js";
import { clamp } from "../../math/scalars.js";
import { type Task, stage } from "../../math/task.js";
import type { Amount, TextureRecipe, ToneRecipe } from "../format/recipe.js";
import { ModulatedValue } from "../parts/modulation.js";
import { BLOCK_SAMPLES, type LoopSettings, Take } from "./take.js";

const CROSSFADE_SECONDS: number = 0.1;
/** The time that a tone is given to reach its level, besides that of its reverb. */
const SETTLING_SECONDS: number = 0.1;
/** The lowest pitch of a tone, whose half period is the furthest that its phase is searched for. */
const LOWEST_HZ: number = 20;

/** The start of a loop, and what follows its end. Each has a margin before and after the crossfade. */
interface Ends {
  head: Stereo;
  tail: Stereo;
  meanHz: number;
  meanPulsesPerSecond: number;
}

const scaled = (amount: Amount, factor: number): Amount => ({ ...amount, value: amount.value * factor });

/** The factor that makes a whole number of `cycles`. */
const toWhole = (cycles: number): number => (cycles > 0 ? Math.max(1, Math.round(cycles)) / cycles : 1);

export class SteadyTone {
  private readonly fadeSamples: number;
  private readonly margin: number;
  /** The frame of a take at which the loop's crossfade begins. */
  private readonly start: number;

  constructor(
    private readonly recipe: TextureRecipe,
    private tone: ToneRecipe,
    private readonly settings: LoopSettings,
  ) {
    const { sampleRate, loopSamples } = settings;
    this.fadeSamples = Math.min(loopSamples, Math.round(CROSSFADE_SECONDS * sampleRate));
    this.margin = Math.ceil(sampleRate / (2 * LOWEST_HZ)) + 1;
    this.start = Math.round((SETTLING_SECONDS + (recipe.reverb?.seconds ?? 0)) * sampleRate) + this.margin;
  }

  /** Calls `add` with each sample of the looped tone and its frame, which may lie past the end of the loop. */
  *render(add: (frame: number, left: number, right: number) => void): Task<void> {
    const { fadeSamples, margin, start } = this;
    const { loopSamples, sampleRate } = this.settings;
    const { pulses, vibrato } = this.tone;
    const seconds = loopSamples / sampleRate;
    if (vibrato) this.tone = { ...this.tone, vibrato: { ...vibrato, hz: vibrato.hz * toWhole(vibrato.hz * seconds) } };
    if (pulses) {
      const { meanPulsesPerSecond } = yield* stage(this.play(), 0, 1 / 3);
      const perSecond = scaled(pulses.perSecond, toWhole(meanPulsesPerSecond * seconds));
      this.tone = { ...this.tone, pulses: { ...pulses, perSecond } };
    }
    const [from, middle] = pulses ? [1 / 3, 2 / 3] : [0, 1 / 2];
    const lag = this.findLag(yield* stage(this.play(), from, middle));
    this.tone = { ...this.tone, hz: scaled(this.tone.hz, 1 + lag / loopSamples) };

    const ends = yield* stage(this.play(add), middle, 1);
    const { head, tail } = ends;
    const correlation = this.correlate(ends, 0);
    for (let i = 0, at = margin; i < fadeSamples; i++, at++) {
      const rising = Math.sin((Math.PI / 2) * (i / fadeSamples)) ** 2;
      const falling = 1 - rising;
      // This keeps the power level, both for a pure tone and for one that is partly noise.
      const gain = 1 / Math.sqrt(rising ** 2 + falling ** 2 + 2 * Math.max(0, correlation) * rising * falling);
      const mix = (side: keyof Stereo): number => gain * (rising * head[side][at] + falling * tail[side][at]);
      add(start + i, mix("left"), mix("right"));
    }
  }

  /** Plays the tone alone. `add` is given all of the loop but the crossfade. */
  private *play(add?: (frame: number, left: number, right: number) => void): Task<Ends> {
    const { recipe, tone, fadeSamples, margin, start } = this;
    const { loopSamples } = this.settings;
    const take = new Take(
      {
        ...recipe,
        steady: { drifts: recipe.steady?.drifts, air: recipe.steady?.air, tones: [{ ...tone, at: undefined }] },
        recurring: undefined,
        rhythms: [],
        // The callers stay, in silence, so that the drifts are made in the same order in every take.
        callers: recipe.callers?.map((caller) => ({ ...caller, count: { value: 0 } })),
      },
      this.settings,
    );
    const length = fadeSamples + 2 * margin;
    const [head, tail] = [0, 1].map(() => ({ left: new Float32Array(length), right: new Float32Array(length) }));
    const rates = [tone.hz, tone.pulses?.perSecond ?? { value: 0 }].map(
      (amount) => new ModulatedValue(take.steadySources, amount),
    );
    const means = [0, 0];
    const end = start + loopSamples + fadeSamples + margin;
    while (take.frame < end) {
      const first = take.frame;
      const { left, right } = take.renderBlock();
      rates.forEach((rate, i) => {
        rate.update();
        means[i] += (rate.value * clamp(loopSamples - first, 0, BLOCK_SAMPLES)) / loopSamples;
      });
      keep(head, start - margin - first, left, right);
      keep(tail, start + loopSamples - margin - first, left, right);
      const last = Math.min(BLOCK_SAMPLES, start + loopSamples - first);
      if (add) for (let i = Math.max(0, start + fadeSamples - first); i < last; i++) add(first + i, left[i], right[i]);
      yield Math.min(1, take.frame / end);
    }
    return { head, tail, meanHz: means[0], meanPulsesPerSecond: means[1] };
  }

  /** How many samples after the end of the loop the tone is in the phase of its start, within half a period. */
  private findLag(ends: Ends): number {
    const reach = Math.min(this.margin - 1, Math.ceil(this.settings.sampleRate / (2 * ends.meanHz)));
    let [best, highest] = [0, 0];
    for (let lag = -reach; lag <= reach; lag++) {
      const correlation = this.correlate(ends, lag);
      if (correlation > highest) [best, highest] = [lag, correlation];
    }
    const [before, after] = [this.correlate(ends, best - 1), this.correlate(ends, best + 1)];
    const curvature = before - 2 * highest + after;
    return curvature < 0 ? best + clamp((before - after) / (2 * curvature), -1, 1) : best;
  }

  private correlate({ head, tail }: Ends, lag: number): number {
    let [product, headEnergy, tailEnergy] = [0, 0, 0];
    for (let i = this.margin; i < this.margin + this.fadeSamples; i++) {
      const early = head.left[i] + head.right[i];
      const late = tail.left[i + lag] + tail.right[i + lag];
      product += early * late;
      headEnergy += early * early;
      tailEnergy += late * late;
    }
    return product / Math.sqrt(headEnergy * tailEnergy) || 0;
  }
}

/** Copies the part of a block that falls in `stretch`, which begins `offset` samples after the block does. */
function keep(stretch: Stereo, offset: number, left: Float32Array, right: Float32Array): void {
  const [from, to] = [Math.max(0, offset), Math.min(left.length, offset + stretch.left.length)];
  if (from >= to) return;
  stretch.left.set(left.subarray(from, to), from - offset);
  stretch.right.set(right.subarray(from, to), from - offset);
}
