// A modal resonator bank, excited by the audio input. Mid and side each have a bank, so mono needs only one.
import { CONTROL_BLOCK_SAMPLES } from "../engine/control-block.js";
import type { Engine, EngineDefinition, EngineSetup } from "../engine/engine.js";
import { LN_1000 } from "../math/scalars.js";
import { DcBlocker } from "../synthesis/dc-blocker.js";
import { WetMix } from "../synthesis/fades/wet-mix.js";
import { DrivenModes, Tuning } from "../synthesis/modes/driven-modes.js";
import { INPUT, OUTPUT, POWER } from "../synthesis/modes/driven.layout.js";
import { concatModes, fillAsStruck, followTuning, scratchModel, softClip } from "./objects/driven-model.js";
import type { ModalModel } from "./objects/modal-model.js";
import {
  DEFAULT_POSITION,
  type ObjectData,
  RESONATOR_INFO,
  type ResonatorConfig,
  type ResonatorEvent,
  type ResonatorSignal,
} from "./protocol.js";

/** Mode shapes are tabulated at this many positions across the object, each when it is first needed. */
const POSITION_STEPS: number = 100;
/** The gain for pink noise. It leaves headroom for notes that coincide with a mode. */
const PINK_GAIN: number = 0.7;
/** Feedback compression: the input gain is halved when the modes' power reaches this. */
const COMPRESSION_POWER: number = 0.12;

/** The open strings that ring in sympathy, in semitones above the note. A harp has two octaves of a major scale. */
const GUITAR_STRINGS: readonly number[] = [0, 5, 10, 15, 19, 24];
const OPEN_STRINGS: Readonly<Record<string, readonly number[] | undefined>> = {
  guitar: GUITAR_STRINGS,
  nylonGuitar: GUITAR_STRINGS,
  pluckedBass: [0, 5, 10, 15],
  harp: [0, 2, 4, 5, 7, 9, 11, 12, 14, 16, 17, 19, 21, 23, 24],
};

class ResonatorEngine implements Engine<ResonatorEvent> {
  private readonly model: ModalModel;
  private readonly tuning: Tuning = new Tuning();
  private readonly mid: DrivenModes;
  private readonly side: DrivenModes;
  private readonly mix: WetMix;
  private readonly dryLeft: Float32Array = new Float32Array(CONTROL_BLOCK_SAMPLES);
  private readonly dryRight: Float32Array = new Float32Array(CONTROL_BLOCK_SAMPLES);
  private readonly midBlocker: DcBlocker;
  private readonly sideBlocker: DcBlocker;
  private object: ObjectData;
  private shapes: Float32Array = new Float32Array(0);
  private readonly hasShapes: Uint8Array = new Uint8Array(POSITION_STEPS + 1);
  private level: number = NaN;
  private position: number = NaN;
  private inputGain: number = NaN;
  private inputGainStep: number = NaN;
  private intoBlock: number = 0;
  private isMidDriven: boolean = false;
  private isSideDriven: boolean = false;

  constructor(
    private readonly setup: EngineSetup<ResonatorSignal>,
    config: ResonatorConfig,
  ) {
    this.model = scratchModel(setup);
    this.mid = new DrivenModes(setup, this.tuning);
    this.side = new DrivenModes(setup, this.tuning);
    this.mix = new WetMix(setup.signals.wet);
    this.midBlocker = new DcBlocker(setup.sampleRate);
    this.sideBlocker = new DcBlocker(setup.sampleRate);
    this.object = config.object;
    this.inputGain = 1;
    this.inputGainStep = 0;
    this.load();
  }

  handle({ object }: ResonatorEvent): void {
    this.object = object;
    this.load();
  }

  tick(): void {
    const { mid, side } = this;
    followTuning(this.tuning, this.setup.signals);
    if (this.setup.signals.position.value !== this.position) this.applyPosition();
    mid.update(this.isMidDriven);
    side.update(this.isSideDriven);
    this.isMidDriven = this.isSideDriven = false;
    this.mix.update();
    this.midBlocker.update();
    this.sideBlocker.update();
    const overload = ((mid.io.data[POWER] + side.io.data[POWER]) / COMPRESSION_POWER) ** 2;
    this.inputGain += this.inputGainStep * CONTROL_BLOCK_SAMPLES;
    this.inputGainStep = (1 / (1 + overload * overload) - this.inputGain) / CONTROL_BLOCK_SAMPLES;
    this.intoBlock = 0;
  }

  render(left: Float32Array, right: Float32Array, start: number, end: number): void {
    const { dryLeft, dryRight } = this;
    const { audio } = this.setup;
    const from = this.intoBlock;
    const to = (this.intoBlock += end - start);
    const hasLeft = audio.read(0, 0, start, end, dryLeft, from);
    const hasInput = audio.read(0, 1, start, end, dryRight, from) || hasLeft || this.midBlocker.hasTail;
    const hasSideInput = this.encodeMidSide(from, to) || this.sideBlocker.hasTail;
    if (hasInput) this.conditionInput(this.mid.io.data, this.midBlocker, from, to);
    if (hasSideInput) this.conditionInput(this.side.io.data, this.sideBlocker, from, to);
    this.isMidDriven ||= hasInput;
    this.isSideDriven ||= hasSideInput;
    const hasMid = this.mid.process(from, to, hasInput);
    const hasSide = this.side.process(from, to, hasSideInput);
    if (!hasMid && !hasSide) return;
    this.decodeMidSide(left, right, start, from, to);
    softClip(left, start, end);
    softClip(right, start, end);
    this.mix.blend(left, start, dryLeft, from, to);
    this.mix.blend(right, start, dryRight, from, to);
  }

  /** Writes mid and side to the two banks. Returns whether left and right differ. */
  private encodeMidSide(from: number, to: number): boolean {
    const { dryLeft, dryRight } = this;
    const mid = this.mid.io.data;
    const side = this.side.io.data;
    let hasSideInput = false;
    for (let i = from; i < to; i++) {
      mid[INPUT + i] = (dryLeft[i] + dryRight[i]) / 2;
      side[INPUT + i] = (dryLeft[i] - dryRight[i]) / 2;
      if (dryLeft[i] !== dryRight[i]) hasSideInput = true;
    }
    return hasSideInput;
  }

  /** Blocks DC, which the residual would turn into noise, and applies the input gain. */
  private conditionInput(port: Float32Array, blocker: DcBlocker, from: number, to: number): void {
    const { inputGain, inputGainStep } = this;
    blocker.apply(port, INPUT + from, INPUT + to);
    for (let i = from; i < to; i++) port[INPUT + i] *= inputGain + i * inputGainStep;
  }

  private decodeMidSide(left: Float32Array, right: Float32Array, start: number, from: number, to: number): void {
    const mid = this.mid.io.data;
    const side = this.side.io.data;
    for (let i = OUTPUT + from, at = start; i < OUTPUT + to; i++, at++) {
      left[at] = mid[i] + side[i];
      right[at] = mid[i] - side[i];
    }
  }

  private fillModel(position: number): void {
    fillAsStruck(this.model, this.object, position, OPEN_STRINGS[this.object.kind ?? ""]);
  }

  private load(): void {
    const { model } = this;
    const { sampleRate } = this.setup;
    this.fillModel(DEFAULT_POSITION);
    const list = concatModes(model.modes, model.residual);
    const firstNoisy = model.modes.count;
    // Each mode passes its energy times the density of pink noise at its frequency. The noise spans 20 Hz to 20 kHz.
    let pinkPower = 0;
    for (let i = 0; i < list.count; i++)
      pinkPower += (list.amplitudes[i] * sampleRate) ** 2 / (8 * list.rates[i] * Math.max(20, list.hz[i]) * LN_1000);
    this.level = pinkPower > 0 ? PINK_GAIN / Math.sqrt(pinkPower) : 0;
    this.shapes = new Float32Array((POSITION_STEPS + 1) * list.count);
    this.hasShapes.fill(0);
    this.mid.modes = list;
    this.applyPosition();
    this.mid.load(list, firstNoisy);
    this.side.load(list, firstNoisy);
  }

  private applyPosition(): void {
    const { shapes } = this;
    const { amplitudes, count } = this.mid.modes;
    this.position = this.setup.signals.position.value;
    const step = Math.min(POSITION_STEPS - 1, Math.floor(this.position * POSITION_STEPS)) | 0;
    const share = this.position * POSITION_STEPS - step;
    this.computeShapes(step);
    this.computeShapes(step + 1);
    for (let i = 0, at = step * count; i < count; i++, at++)
      amplitudes[i] = this.level * (shapes[at] + (shapes[at + count] - shapes[at]) * share);
    this.mid.invalidateGains();
    this.side.invalidateGains();
  }

  private computeShapes(step: number): void {
    if (this.hasShapes[step]) return;
    const { modes, residual } = this.model;
    this.fillModel(step / POSITION_STEPS);
    const first = step * this.mid.modes.count;
    for (let i = 0; i < modes.count; i++) this.shapes[first + i] = modes.amplitudes[i];
    for (let i = 0; i < residual.count; i++) this.shapes[first + modes.count + i] = residual.amplitudes[i];
    this.hasShapes[step] = 1;
  }
}

export const RESONATOR_CORE: EngineDefinition<ResonatorConfig, ResonatorEvent, ResonatorSignal> = {
  info: RESONATOR_INFO,
  create: (setup, config) => new ResonatorEngine(setup, config),
};
