// Transient detection and separation. STFT band powers are scored against a running median, and each event is cut out
// with a spectral mask and overlap-add.
import { quickLog, quickMedian } from "../../../math/quick.js";
import { nearestPowerOfTwo } from "../../../math/scalars.js";
import type { Transient } from "../../../model/sound-model.js";
import { type Task, stage } from "../../../math/task.js";
import { StftFrame } from "../../stft/stft-frame.js";
import { BandMeter } from "../../stft/band-meter.js";

const WINDOW_SECONDS: number = 0.0058;
const HOPS_PER_WINDOW: number = 4;
/** What lasts longer than about half of this is background. */
const BACKGROUND_SECONDS: number = 0.15;
/** Frames between estimates of the background. */
const BACKGROUND_STEP: number = 8;
/** The share of the background that is left under an event. Neighbouring frames keep some of the event as well. */
const BACKGROUND_LEFT: number = 0.5;
/** The lowest band needs this ratio to join an event, as so short a window smears it over several octaves. */
const LOWEST_BAND_RATIO: number = 12;
/** Below about 1 kHz this share of an event stays in the noise, so that slow playback has something to make up from. */
const LOW_SHARE_LEFT: number = 0.02;
const LOW_BANDS: number = 2;
const MAX_RISE_SECONDS: number = 0.006;
const MAX_FALL_SECONDS: number = 0.04;
/** Scores are log likelihood ratios against steady Gaussian noise, which seldom reaches the first. */
const PEAK_SCORE: number = 24;
const EDGE_SCORE: number = 12;
/** A score that climbs to this many times its lowest belongs to the next event. */
const NEW_EVENT_RISE: number = 3;
/** The strongest events are kept, up to this share of the sound's length. The rest stay in the noise. */
const MAX_COVERAGE: number = 0.3;
/** A short sound may always have this much. */
const MIN_BUDGET_SECONDS: number = 0.06;
/** The share of an event's energy that may be cut from each end. */
const TRIMMED_SHARE: number = 2e-3;
/** 110 dB below full scale: rounding errors are not events. */
const POWER_FLOOR: number = 1e-11;
const FRAMES_PER_PAUSE: number = 256;

/** Both ends are included. */
interface FrameSpan {
  first: number;
  last: number;
}

/** Finds the transients, and subtracts them from `samples` in place. */
export function* extractTransients(samples: Float32Array, sampleRate: number): Task<Transient[]> {
  const finder = new TransientFinder(samples, sampleRate);
  yield* stage(finder.measure(), 0, 0.6);
  yield* stage(finder.score(), 0.6, 0.8);
  return yield* stage(finder.extract(yield* stage(finder.choose(), 0.8, 0.8)), 0.8, 1);
}

class TransientFinder {
  private readonly size: number;
  private readonly hop: number;
  private readonly frames: number;
  private readonly edgeBins: number[] = [0];
  /** For each band: about how many independent values its power is the mean of. */
  private readonly degreesOfFreedom: number[];
  private readonly meter: BandMeter;
  /** Frame after frame: each band's power, and later its ratio to the background. */
  private readonly ratios: Float32Array;
  private readonly scores: Float32Array;
  /** For each frame, the power over the background. The lowest band is left out, as its noise would dominate. */
  private readonly excesses: Float32Array;

  constructor(
    private readonly samples: Float32Array,
    private readonly sampleRate: number,
  ) {
    this.size = Math.max(32, nearestPowerOfTwo(WINDOW_SECONDS * sampleRate));
    this.hop = this.size / HOPS_PER_WINDOW;
    this.frames = Math.ceil(samples.length / this.hop);
    for (let bin = 3; bin < 0.42 * this.size; bin = Math.max(bin + 4, Math.round(1.4 * bin)))
      this.edgeBins.push(bin - 0.5);
    this.edgeBins.push(this.size / 2);
    this.degreesOfFreedom = this.edgeBins.slice(1).map((high, band) => Math.hypot(1, (high - this.edgeBins[band]) / 2));
    this.meter = new BandMeter(this.size, this.edgeBins);
    this.ratios = new Float32Array(this.frames * this.degreesOfFreedom.length);
    this.excesses = new Float32Array(this.frames);
    this.scores = new Float32Array(this.frames);
  }

  *measure(): Task<void> {
    const { frames, hop, samples, size } = this;
    // An abruptly cut recording would seem to begin and end with a click, so the window stays inside it.
    const lastStart = Math.max(0, samples.length - size);
    for (let frame = 0; frame < frames; frame++) {
      const start = Math.min(lastStart, Math.max(0, frame * hop - size / 2));
      this.meter.measure(samples, start, this.ratios, frame * this.degreesOfFreedom.length);
      if (frame % FRAMES_PER_PAUSE === 0) yield frame / frames;
    }
  }

  /** Divides each power by the median around it, and scores each frame. */
  *score(): Task<void> {
    const { frames, degreesOfFreedom, ratios } = this;
    const bands = degreesOfFreedom.length;
    const reach = this.toFrames(BACKGROUND_SECONDS / 2);
    const powers = new Float32Array(frames);
    const nearby = new Float32Array(reach + 1);
    for (let band = 0; band < bands; band++) {
      for (let frame = 0; frame < frames; frame++) powers[frame] = ratios[frame * bands + band];
      for (let first = 0; first < frames; first += BACKGROUND_STEP) {
        this.scoreStep(band, first, powers, nearby);
        if (first % (8 * FRAMES_PER_PAUSE) === 0) yield (band + first / frames) / bands;
      }
    }
  }

  private scoreStep(band: number, first: number, powers: Float32Array, nearby: Float32Array): void {
    const { frames, degreesOfFreedom, ratios, scores } = this;
    const reach = nearby.length - 1;
    const middle = first + BACKGROUND_STEP / 2;
    let count = 0;
    for (let frame = Math.max(0, middle - reach); frame <= middle + reach && frame < frames; frame += 2)
      nearby[count++] = powers[frame];
    // The median of a gamma distribution lies below its mean.
    const background = POWER_FLOOR + quickMedian(nearby, count) / (1 - 0.31 / degreesOfFreedom[band]);
    for (let frame = first; frame < Math.min(frames, first + BACKGROUND_STEP); frame++) {
      const ratio = (ratios[frame * degreesOfFreedom.length + band] = powers[frame] / background);
      if (ratio <= 1) continue;
      scores[frame] += degreesOfFreedom[band] * (ratio - 1 - quickLog(ratio));
      if (band > 0) this.excesses[frame] += powers[frame] - background;
    }
  }

  /** The events to keep, in order of time. */
  *choose(): Task<FrameSpan[]> {
    const { frames, scores } = this;
    const peaks: number[] = [];
    for (let frame = 0; frame < frames; frame++) {
      const score = scores[frame];
      if (score > PEAK_SCORE && !(scores[frame - 1] >= score) && !(scores[frame + 1] > score)) peaks.push(frame);
    }
    yield 0;
    // Events are ranked by both their score and their power.
    peaks.sort((a, b) => scores[b] * this.excesses[b] - scores[a] * this.excesses[a]);
    yield 0;
    const taken = new Uint8Array(frames);
    const reach = (peak: number, step: number, seconds: number): number => {
      const limit = peak + step * this.toFrames(seconds);
      let frame = peak;
      for (let lowest = scores[peak]; frame !== limit && taken[frame + step] === 0; frame += step) {
        const next = scores[frame + step];
        if (next < EDGE_SCORE || next > NEW_EVENT_RISE * lowest) break;
        lowest = Math.min(lowest, next);
      }
      return frame;
    };
    const spans: FrameSpan[] = [];
    let budget = Math.max(MAX_COVERAGE * frames, this.toFrames(MIN_BUDGET_SECONDS));
    for (const peak of peaks) {
      if (taken[peak]) continue;
      const span = { first: reach(peak, -1, MAX_RISE_SECONDS), last: reach(peak, 1, MAX_FALL_SECONDS) };
      // The windows at the two ends add about two hops.
      budget -= span.last - span.first + 3;
      if (budget < 0) break;
      taken.fill(1, span.first, span.last + 1);
      spans.push(span);
    }
    return spans.sort((a, b) => a.first - b.first);
  }

  *extract(spans: FrameSpan[]): Task<Transient[]> {
    const { hop, samples, sampleRate, size } = this;
    const transients: Transient[] = [];
    const removals: { start: number; removed: Float32Array }[] = [];
    for (const [index, span] of spans.entries()) {
      const start = span.first * hop - size / 2;
      // The two shares add up to the whole in power, not in amplitude, as the background will be played as fresh noise.
      const event = this.filter(span, (background) => Math.sqrt(1 - background));
      removals.push({ start, removed: this.filter(span, (background) => 1 - Math.sqrt(background)) });
      const [from, to] = trim(event, Math.max(0, -start), Math.min(event.length, samples.length - start));
      if (to > from) transients.push({ time: (start + from) / sampleRate, sampleRate, samples: event.slice(from, to) });
      yield index / spans.length;
    }
    for (const { start, removed } of removals) {
      for (let i = Math.max(0, -start); i < removed.length && start + i < samples.length; i++)
        samples[start + i] -= removed[i];
    }
    return transients.sort((a, b) => a.time - b.time);
  }

  /** A span's samples, with each band scaled by a function of the background's share of its power. */
  private filter({ first, last }: FrameSpan, gainFor: (backgroundShare: number) => number): Float32Array {
    const { edgeBins, degreesOfFreedom, hop, size } = this;
    const { window } = this.meter;
    const spectrum = StftFrame.of(size);
    const { transform } = spectrum;
    const output = new Float32Array((last - first) * hop + size);
    // Hann windows, applied twice, overlap to 3/8 for each hop in a window.
    const scale = 8 / (3 * HOPS_PER_WINDOW * size);
    for (let frame = first; frame <= last; frame++) {
      spectrum.measure(this.samples, frame * hop - size / 2, window);
      for (let band = 0, bin = 0; band < degreesOfFreedom.length; band++) {
        const ratio = this.ratios[frame * degreesOfFreedom.length + band];
        // A band within one standard deviation of the background is left alone.
        const isEvent = ratio > (band === 0 ? LOWEST_BAND_RATIO : 1 + 1 / Math.sqrt(degreesOfFreedom[band]));
        const gain = isEvent ? gainFor(Math.max(BACKGROUND_LEFT / ratio, band < LOW_BANDS ? LOW_SHARE_LEFT : 0)) : 0;
        for (; bin <= edgeBins[band + 1]; bin++) {
          transform.real.data[bin] *= gain;
          transform.imag.data[bin] *= gain;
        }
      }
      spectrum.overlapAdd(output, (frame - first) * hop, window, scale);
    }
    return output;
  }

  private toFrames(seconds: number): number {
    return Math.ceil((seconds * this.sampleRate) / this.hop);
  }
}

/** Narrows `[from, to)` to where nearly all of the energy is. */
function trim(samples: Float32Array, from: number, to: number): [number, number] {
  const spare = TRIMMED_SHARE * samples.subarray(from, to).reduce((sum, sample) => sum + sample * sample, 0);
  for (let cut = 0; from < to && (cut += samples[from] ** 2) <= spare;) from++;
  for (let cut = 0; from < to && (cut += samples[to - 1] ** 2) <= spare;) to--;
  return [from, to];
}
