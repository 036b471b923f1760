// The gains of a graphic equaliser's bands at control rate, from curves for all of them or from a band's own automation and input.
// They are decimated by averaging over steps of 16 samples.
import { TWO_PI } from "../../math/scalars.js";
import type { Arena } from "../../wasm/arena.js";
import type { Floats } from "../../wasm/heap.js";
import type { Inputs } from "../signals.js";
import { CONTROL_BLOCK_SAMPLES } from "../control-block.js";
import { Automation, type AutomationCall } from "../automation.js";
import { MAX_BAND_GAIN } from "./gains.js";

export const STEP_SAMPLES: number = 16;
const STEPS: number = 4;
/** An input jumps when two samples differ by more than this share of their sum. */
const JUMP: number = 0.1;

function limitGain(gain: number): number {
  // NaN fails the comparison too.
  return gain > 0 ? Math.min(gain, MAX_BAND_GAIN) : 0;
}

export class BandGains {
  /** For each band, four means: one for each step of the control block that has just passed, oldest first. */
  readonly steps: Floats;
  /**
   * Where within its step an input jumped, which a mean cannot show: the jump's Fourier coefficient at one cycle per step,
   * with phase 0 on the step's ninth sample. For each band, four real parts and then four imaginary ones.
   */
  readonly jumps: Floats;
  /** False when `jumps` is all zeros. */
  hasJumps: boolean = false;
  /** Changes whenever `steps` does. */
  revision: number = 0;
  /** Every gain is 1, so the equaliser can be skipped. */
  isFlat: boolean = false;

  /** The control block in progress, laid out like `steps`. */
  private readonly sums: Float32Array;
  private readonly pendingJumps: Float32Array;
  private hasPendingJumps: boolean = false;
  private readonly connections: { band: number; channel: number; latest: number }[] = [];
  /** The bands that no longer follow the curves. One that is waiting for its input keeps the gain that it has. */
  private readonly overrides: { band: number; automation: Automation | null; isWaiting: boolean }[] = [];
  private readonly overridesByBand: Map<number, BandGains["overrides"][number]> = new Map();
  /** The gains on either side of a jump. */
  private readonly jump: Float64Array = new Float64Array(2);
  private readonly rampStart: Float32Array;
  private readonly ramp: Float32Array[];
  private curves: Float32Array[];
  private elapsed: number = NaN;
  private duration: number = NaN;
  /** False once the scheduled gains are constant and already in `steps`. */
  private moving: boolean = false;
  private intoBlock: number = 0;
  /** Scheduled gains of the control block in progress; kept apart from `sums` because an input overrides them. */
  private readonly scheduled: Float32Array;

  constructor(
    memory: Arena,
    readonly centresHz: Float64Array,
    gains: Float32Array,
    private readonly clock: { readonly frame: number } = { frame: 0 },
  ) {
    this.steps = memory.floats(STEPS * centresHz.length);
    this.sums = new Float32Array(STEPS * centresHz.length);
    this.jumps = memory.floats(2 * STEPS * centresHz.length);
    this.pendingJumps = new Float32Array(2 * STEPS * centresHz.length);
    this.scheduled = new Float32Array(STEPS * centresHz.length);
    this.rampStart = gains.slice();
    this.curves = this.ramp = [this.rampStart, gains];
    this.elapsed = this.duration = 0;
    this.settle([], 0);
  }

  /** Multiplies each amplitude by the latest gain at its frequency, straight between band centres. Fastest when they rise. */
  equalise(frequenciesHz: ArrayLike<number>, amplitudes: Float32Array, count: number): void {
    if (this.isFlat) return;
    const centres = this.centresHz;
    const steps = this.steps.data;
    const last = centres.length - 1;
    for (let i = 0, band = 0; i < count; i++) {
      const hz = frequenciesHz[i];
      while (band > 0 && hz < centres[band]) band--;
      while (band < last && hz >= centres[band + 1]) band++;
      let gain = steps[STEPS * band + STEPS - 1];
      if (band < last && hz > centres[band]) {
        gain +=
          ((steps[STEPS * band + 2 * STEPS - 1] - gain) * (hz - centres[band])) / (centres[band + 1] - centres[band]);
      }
      amplitudes[i] *= gain;
    }
  }

  /** Runner only: the band follows such calls from now on. The first sets its gain. */
  automate(band: number, call: AutomationCall): void {
    const entry = this.overrideOf(band);
    if (entry.automation === null) entry.automation = new Automation(call);
    else entry.automation.add(call);
  }

  /** Runner only: `bind` will follow, once the browser has made the connection. */
  expectInput(band: number): void {
    this.overrideOf(band).isWaiting = true;
  }

  /** Runner only: the band follows an input from now on, on top of any automation. */
  bind(band: number, channel: number): void {
    const entry = this.overrideOf(band);
    entry.isWaiting = false;
    this.connections.push({ band, channel, latest: NaN });
    entry.automation?.read();
    const missing = this.steps.data[STEPS * band + STEPS - 1] - (entry.automation?.value ?? 0);
    // The input missed the start of this control block, so the band's last gain fills the gap.
    for (let step = 0; step < STEPS; step++) {
      const missed = Math.max(0, Math.min(STEP_SAMPLES, this.intoBlock - step * STEP_SAMPLES));
      this.sums[STEPS * band + step] = missed * missing;
    }
  }

  /** Runner only: takes over from whatever was playing. */
  play(curves: Float32Array[], durationSamples: number, lateSamples: number): void {
    if (this.moving) this.elapsed -= lateSamples;
    else this.sumScheduled(0, this.intoBlock);
    if (curves.length === 1) {
      this.readScheduled(this.rampStart);
      this.ramp[1] = curves[0];
    }
    this.curves = curves.length === 1 ? this.ramp : curves;
    this.duration = durationSamples;
    this.elapsed = lateSamples;
    this.moving = true;
  }

  /** Runner only: `count` samples have passed, from `start` in the inputs and from `intoBlock` in the control block. */
  advance(inputs: Inputs, start: number, intoBlock: number, count: number): void {
    if (this.moving) this.sumScheduled(intoBlock, count);
    this.intoBlock = intoBlock + count;
    const sums = this.sums;
    for (let i = 0; i < this.connections.length; i++) {
      const connection = this.connections[i];
      const { band, channel } = connection;
      const samples = inputs[channel];
      if (samples === undefined) continue;
      let latest = connection.latest;
      for (let at = intoBlock, index = start; at < this.intoBlock;) {
        const step = (at / STEP_SAMPLES) | 0;
        const end = Math.min(this.intoBlock, (step + 1) * STEP_SAMPLES);
        let sum = sums[STEPS * band + step];
        for (; at < end; at++, index++) {
          const sample = samples[index];
          sum += sample;
          if (Math.abs(sample - latest) > JUMP * Math.abs(sample + latest)) {
            this.jump[0] = latest;
            this.jump[1] = sample;
            this.addJump(band, at);
          }
          latest = sample;
        }
        sums[STEPS * band + step] = sum;
      }
      connection.latest = latest;
    }
  }

  /** Runner only: publishes the control block that has just passed. */
  finishTick(): void {
    this.intoBlock = 0;
    const steps = this.steps.data;
    let changed = this.moving;
    if (changed) {
      const scheduled = this.scheduled;
      for (let i = 0; i < scheduled.length; i++) steps[i] = scheduled[i] / STEP_SAMPLES;
      scheduled.fill(0);
      // One whole control block must pass at the final gains before summing can stop.
      this.moving = this.elapsed - CONTROL_BLOCK_SAMPLES < this.duration;
    }
    for (let i = 0; i < this.overrides.length; i++) {
      const { band, automation, isWaiting } = this.overrides[i];
      if (isWaiting) continue;
      if (automation !== null) this.sumAutomation(automation, band);
      for (let at = STEPS * band, end = at + STEPS; at < end; at++) {
        const gain = Math.fround(limitGain(this.sums[at] / STEP_SAMPLES));
        if (gain !== steps[at]) changed = true;
        steps[at] = gain;
        this.sums[at] = 0;
      }
    }
    if (changed) this.publish();
    if (this.hasJumps || this.hasPendingJumps) {
      this.jumps.data.set(this.pendingJumps);
      this.pendingJumps.fill(0);
      this.hasJumps = this.hasPendingJumps;
      this.hasPendingJumps = false;
    }
  }

  /** Runner only: publishes the gains as they are on one sample, as if they had always been so. */
  settle(inputs: Inputs, index: number): void {
    const present = this.scheduled;
    this.readScheduled(present);
    for (let i = 0; i < this.overrides.length; i++) {
      const { band, automation, isWaiting } = this.overrides[i];
      if (isWaiting) continue;
      present[band] = 0;
      if (automation === null) continue;
      automation.at = this.clock.frame;
      automation.seek();
      automation.read();
      present[band] = automation.value;
    }
    for (let i = 0; i < this.connections.length; i++)
      present[this.connections[i].band] += inputs[this.connections[i].channel]?.[index] ?? 0;
    for (let i = 0; i < present.length; i++) this.steps.data[i] = limitGain(present[(i / STEPS) | 0]);
    present.fill(0);
    this.publish();
  }

  private overrideOf(band: number): BandGains["overrides"][number] {
    let entry = this.overridesByBand.get(band);
    if (!entry) {
      this.overridesByBand.set(band, (entry = { band, automation: null, isWaiting: false }));
      this.overrides.push(entry);
    }
    return entry;
  }

  /** Adds the control block that has just passed. Only one in which a call begins is taken sample by sample. */
  private sumAutomation(automation: Automation, band: number): void {
    const { jump, sums } = this;
    const first = this.clock.frame - CONTROL_BLOCK_SAMPLES;
    if (automation.end > first + CONTROL_BLOCK_SAMPLES - 1) {
      for (let step = 0; step < STEPS; step++) {
        automation.at = first + STEP_SAMPLES * (step + 0.5) - 0.5;
        automation.read();
        sums[STEPS * band + step] += STEP_SAMPLES * automation.value;
      }
      return;
    }
    automation.at = first - 1;
    automation.read();
    for (let at = 0; at < CONTROL_BLOCK_SAMPLES; at++) {
      jump[0] = automation.value;
      automation.at = first + at;
      automation.seek();
      automation.read();
      sums[STEPS * band + ((at / STEP_SAMPLES) | 0)] += jump[1] = automation.value;
      if (Math.abs(jump[1] - jump[0]) > JUMP * (jump[1] + jump[0])) this.addJump(band, at);
    }
  }

  private addJump(band: number, intoBlock: number): void {
    const to = Math.max(0, Math.min(MAX_BAND_GAIN, this.jump[1]));
    const height = (to - Math.max(0, Math.min(MAX_BAND_GAIN, this.jump[0]))) / TWO_PI;
    if (height === 0) return;
    // The jump lies half a sample before the one that shows it.
    const angle = TWO_PI * ((intoBlock - 0.5) / STEP_SAMPLES - 0.5);
    const at = 2 * STEPS * band + ((intoBlock / STEP_SAMPLES) | 0);
    this.pendingJumps[at] -= height * Math.sin(angle);
    this.pendingJumps[at + STEPS] -= height * Math.cos(angle);
    this.hasPendingJumps = true;
  }

  private publish(): void {
    const steps = this.steps.data;
    let i = 0;
    while (i < steps.length && steps[i] === 1) i++;
    this.isFlat = i === steps.length;
    this.revision = (this.revision + 1) & 0xfffffff;
  }

  private readScheduled(gains: Float32Array): void {
    const last = this.curves.length - 1;
    const position = this.elapsed < this.duration ? (last * Math.max(0, this.elapsed)) / this.duration : last;
    const index = Math.min(last - 1, Math.floor(position));
    const from = this.curves[index];
    const to = this.curves[index + 1];
    for (let band = 0; band < to.length; band++)
      gains[band] = from[band] + (to[band] - from[band]) * (position - index);
  }

  /** Adds up a span, taking each step's gains at its middle, so that the sum does not depend on where spans are cut. */
  private sumScheduled(intoBlock: number, count: number): void {
    const scheduled = this.scheduled;
    const last = this.curves.length - 1;
    for (let at = intoBlock; at < intoBlock + count;) {
      const step = (at / STEP_SAMPLES) | 0;
      let length = Math.min(intoBlock + count, (step + 1) * STEP_SAMPLES) - at;
      if (this.elapsed < this.duration) {
        // The value at the middle equals the mean only along a straight line, so stop at the next curve.
        const corner = ((Math.floor((last * this.elapsed) / this.duration) + 1) * this.duration) / last;
        length = Math.max(1, Math.min(length, Math.ceil(corner - this.elapsed))) | 0;
      }
      const middle = this.elapsed + (length - 1) / 2;
      const position = middle < this.duration ? (last * middle) / this.duration : last;
      const index = Math.min(last - 1, Math.floor(position));
      const from = this.curves[index];
      const to = this.curves[index + 1];
      const toShare = (position - index) * length;
      const fromShare = length - toShare;
      for (let band = 0; band < to.length; band++)
        scheduled[STEPS * band + step] += from[band] * fromShare + to[band] * toShare;
      this.elapsed += length;
      at += length;
    }
  }
}
