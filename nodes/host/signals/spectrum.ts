import type { BaseContext, Param, Unit } from "tone";
import { checkInteger } from "../../../src/math/checks.js";
import { gainToDb } from "../../../src/math/scalars.js";
import { type Shape, type ShapeData, checkShape, checkShapes } from "../../../src/engine/spectrum/shapes.js";
import { MAX_PEAKS, SPECTRUM_SIGNALS } from "../../../src/engine/spectrum/signals.js";
import { SpectralEnvelope } from "../../../src/engine/spectrum/spectral-envelope.js";
import { History } from "./history.js";
import type { LazySignals } from "./lazy-signals.js";
import { OptionGroup, copyData } from "../options/options.js";
import type { ProcessorLink } from "../processor/processor-link.js";
import { PEAK_FIELDS, type SpectrumOptions, checkSpectrumOptions } from "../options/spectrum-options.js";
import { toDuration, toHz, toTime } from "../options/units.js";

/** A movable resonance. */
export interface Peak {
  readonly frequency: Param<"frequency">;
  /** Hz between the points at which it has half its gain in dB. */
  readonly bandwidth: Param<"positive">;
  /** dB. At 0, the default, the peak does nothing. */
  readonly gain: Param<"number">;
}

interface ShapeChange {
  time: number;
  rampTime: number;
  shapes: Shape[];
  data: ShapeData[];
}

/** How many glides `getGainAt` looks back through when each has interrupted the last. */
const GLIDES_REMEMBERED: number = 32;

/** A node's spectral envelope: a gain at every frequency, which shapes whatever the node plays. */
export class Spectrum extends OptionGroup<SpectrumOptions> {
  private readonly changes: History<ShapeChange>;
  private drawn: { time: number; envelope: SpectralEnvelope } | null = null;

  /** @internal */
  constructor(
    private readonly context: BaseContext,
    private readonly link: ProcessorLink<unknown>,
    private readonly signals: LazySignals,
    name: string,
    shapes: Shape[],
  ) {
    super(name);
    this.changes = new History({ time: 0, rampTime: 0, shapes: copyData(shapes), data: checkShapes(name, shapes) });
  }

  /** The shapes that `morph` moves across. */
  get shapes(): Shape[] {
    return copyData(this.changes.at(this.context.now()).shapes);
  }
  set shapes(shapes: Shape[]) {
    this.set({ shapes });
  }

  /** From the first shape at 0 to the last at 1. */
  get morph(): Param<"normalRange"> {
    return this.signals.param(`${this.name}.morph`);
  }

  /** dB per octave about 1 kHz. */
  get tilt(): Param<"number"> {
    return this.signals.param(`${this.name}.tilt`);
  }

  /** Slides the shapes and peaks along frequency, in cents. */
  get shift(): Param<"cents"> {
    return this.signals.param(`${this.name}.shift`);
  }

  /** One of eight resonances, numbered from 0. */
  peak(index: number): Peak {
    const prefix = `${this.name}.peak${checkInteger("peak index", index, 0, MAX_PEAKS - 1)}`;
    const peak = {};
    for (const field of PEAK_FIELDS) {
      const get = (): Param => this.signals.param(`${prefix}.${field}`);
      const set = (value: number | Param): unknown => value === get() || (get().value = value as number);
      Object.defineProperty(peak, field, { enumerable: true, get, set });
    }
    return peak as Peak;
  }

  /** From `time`, glides to one shape, which then replaces `shapes`. */
  setShape(shape: Shape, time?: Unit.Time, rampTime: Unit.Time = 0): this {
    const data = [checkShape("shape", shape)];
    const start = time === undefined ? undefined : toTime(this.context, "time", time);
    this.schedule([shape], data, start, toDuration(this.context, "rampTime", rampTime));
    return this;
  }

  /** The present gain in dB, for drawing. It follows scheduled values, but cannot see an LFO or other connected signal. */
  getGainAt(frequency: Unit.Frequency): number {
    const hz = toHz(this.context, "frequency", frequency);
    const time = this.context.now();
    if (this.drawn?.time !== time) this.drawn = { time, envelope: this.replayShapes(time) };
    const gain = Float32Array.of(1);
    this.updateSignals(this.drawn.envelope, time).shape([hz], gain, 1);
    return gainToDb(gain[0]);
  }

  get(): SpectrumOptions {
    const read = (key: string): number => this.signals.read(`${this.name}.${key}`);
    const isDefault = (peak: number): boolean =>
      PEAK_FIELDS.every((field) => read(`peak${peak}.${field}`) === SPECTRUM_SIGNALS[`peak${peak}.${field}`].default);
    let length = MAX_PEAKS;
    while (length > 0 && isDefault(length - 1)) length--;
    const peaks = Array.from({ length }, (_, peak) =>
      Object.fromEntries(PEAK_FIELDS.map((field) => [field, read(`peak${peak}.${field}`)])),
    );
    return { shapes: this.shapes, morph: read("morph"), tilt: read("tilt"), shift: read("shift"), peaks };
  }

  /** @internal */
  prepare(options: Partial<SpectrumOptions>): () => void {
    const { shapes, signals } = checkSpectrumOptions(this.context, this.name, options);
    return () => {
      if (shapes) this.schedule(options.shapes as Shape[], shapes, undefined, 0);
      for (const [name, value] of Object.entries(signals))
        if (value !== this.signals.read(name)) this.signals.write(name, value);
    };
  }

  private schedule(shapes: Shape[], data: ShapeData[], start: number | undefined, rampTime: number): void {
    const time = Math.max(start ?? this.context.now(), this.link.renderedTime);
    const rampSamples = rampTime * this.context.sampleRate;
    this.link.change(this.name, { type: "shapes", spectrum: this.name, shapes: data, rampSamples }, start, rampTime);
    this.changes.forgetBefore(this.link.renderedTime, GLIDES_REMEMBERED);
    this.changes.add({ time, rampTime, shapes: copyData(shapes), data });
    this.drawn = null;
  }

  /** Builds what the audio thread has at `time`, counting in seconds where it counts in samples. */
  private replayShapes(time: number): SpectralEnvelope {
    const { entries } = this.changes;
    const last = this.changes.indexAt(time);
    const endOf = (index: number): number => (index === last ? time : entries[index + 1].time);
    let first = last;
    while (first > 0 && entries[first].time + entries[first].rampTime > endOf(first)) first--;
    const envelope = new SpectralEnvelope(entries[first].data);
    for (let index = first + 1; index <= last; index++) {
      const change = entries[index];
      this.updateSignals(envelope, change.time).glideTo(change.data, change.rampTime);
      envelope.advance(endOf(index) - change.time);
    }
    return envelope;
  }

  private updateSignals(envelope: SpectralEnvelope, time: number): SpectralEnvelope {
    for (const key in envelope.signals) envelope.signals[key].value = this.signals.read(`${this.name}.${key}`, time);
    envelope.advance(0);
    return envelope;
  }
}
