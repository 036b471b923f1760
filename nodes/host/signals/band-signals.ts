import type { BaseContext, Param } from "tone";
import { MAX_BAND_GAIN } from "../../../src/engine/bands/gains.js";
import type { SignalSpec } from "../../../src/engine/signals.js";
import { clamp, lerp } from "../../../src/math/scalars.js";
import { History } from "./history.js";
import type { ProcessorLink } from "../processor/processor-link.js";
import { SentParam } from "./sent-param.js";
import type { SignalParam } from "./signal-param.js";

const BAND_SIGNAL: SignalSpec = { default: 1, min: 0, max: MAX_BAND_GAIN, units: "gain" };

/** One scheduled change of all gains. A ramp's first curve is whatever the gains are when it starts. */
interface Change {
  time: number;
  duration: number;
  isRamp: boolean;
  curves: Float32Array[];
}

/** Single precision would turn a user's 0.1 into 0.10000000149. */
function tidy(gain: number): number {
  return Number(gain.toPrecision(7));
}

function gainsAt({ time: start, duration, curves }: Change, time: number): Float32Array {
  const last = curves.length - 1;
  if (time >= start + duration) return curves[last];
  const position = (last * Math.max(0, time - start)) / duration;
  const index = Math.min(last - 1, Math.floor(position));
  return curves[index].map((gain, band) => lerp(gain, curves[index + 1][band], position - index));
}

/** A node's band gains. Changes to all of them travel as messages, and are mirrored on the bands that have a `Param`. */
export class BandSignals {
  private readonly changes: History<Change>;
  private readonly params: Map<number, SignalParam> = new Map();

  constructor(
    private readonly context: BaseContext,
    private readonly link: ProcessorLink<unknown>,
    gains: Float32Array,
  ) {
    this.changes = new History<Change>({ time: 0, duration: 0, isRamp: true, curves: [gains, gains] });
  }

  param(band: number): Param<"gain"> {
    return (this.params.get(band) ?? this.touch(band)) as Param<"gain"> & SignalParam;
  }

  read(): number[] {
    const now = this.context.now();
    const gains = Array.from(gainsAt(this.changes.at(now), now), tidy);
    for (const [band, param] of this.params) gains[band] = clamp(param.getValueAtTime(now), 0, MAX_BAND_GAIN);
    return gains;
  }

  /** One curve is a ramp over `duration`, and several are played through. Without a `time` it starts now. */
  play(curves: Float32Array[], time: number | undefined, duration: number): void {
    const start = Math.max(time ?? this.context.now(), this.link.renderedTime);
    const durationSamples = duration * this.context.sampleRate;
    this.link.change("gains", { type: "gains", curves, durationSamples }, time, duration);

    const { entries } = this.changes;
    const isRamp = curves.length === 1;
    this.changes.forgetBefore(this.link.renderedTime);
    const added = this.changes.add({ time: start, duration, isRamp, curves: isRamp ? [curves[0], curves[0]] : curves });
    const previous = entries[added - 1];
    // A lone step at a given time leaves a band's own later automation alone, as setValueAtTime does.
    const isLoneStep =
      time !== undefined &&
      duration === 0 &&
      added === entries.length - 1 &&
      previous.time + previous.duration <= start;
    for (let index = added; index < entries.length; index++) {
      const change = entries[index];
      if (change.isRamp) change.curves[0] = gainsAt(entries[index - 1], change.time);
      for (const [band, param] of this.params) this.mirror(change, param, band, !isLoneStep);
    }
    for (const [band, param] of time === undefined && duration === 0 ? this.params : [])
      this.link.recent.remember(`gains[${band}]`, (sooner) => param.setValueAtTime(tidy(curves[0][band]), sooner));
  }

  dispose(): void {
    for (const param of this.params.values()) param.dispose();
  }

  private touch(band: number): SignalParam {
    const param = new SentParam(this.context, this.link, band, BAND_SIGNAL);
    this.params.set(band, param);
    const present = this.link.renderedTime;
    this.changes.forgetBefore(present);
    param.setValueAtTime(tidy(gainsAt(this.changes.entries[0], present)[band]), 0);
    for (const change of this.changes.entries) this.mirror(change, param, band, true);
    this.link.recent.follow(`gains[${band}]`, param);
    return param;
  }

  /** Leaves out what has been played already, which the browser would play again from now. */
  private mirror(change: Change, param: SignalParam, band: number, takeOver: boolean): void {
    const { time, duration, isRamp, curves } = change;
    const from = Math.max(time, this.link.renderedTime);
    if (takeOver) param.cancelAndHoldAtTime(from);
    if (!isRamp || duration === 0) param.setValueAtTime(tidy(gainsAt(change, from)[band]), from);
    curves.forEach((curve, index) => {
      const corner = time + (duration * index) / (curves.length - 1);
      if (corner > from) param.linearRampToValueAtTime(tidy(curve[band]), corner);
    });
  }
}
