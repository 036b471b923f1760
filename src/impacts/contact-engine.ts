import type { Engine, EngineDefinition, EngineSetup } from "../engine/engine.js";
import { CONTROL_BLOCK_SAMPLES } from "../engine/control-block.js";
import { LN_1000 } from "../math/scalars.js";
import { OUTPUT } from "../synthesis/modes/driven.layout.js";
import { DrivenModes, Tuning } from "../synthesis/modes/driven-modes.js";
import { filterPower } from "./exciters/contact-filter.js";
import { fillAsStruck, followTuning, joinLists, objectWorkshop, roundPeaks } from "./objects/driven-model.js";
import { Friction } from "./exciters/friction-exciter.js";
import { Motion } from "./exciters/motion.js";
import type { ObjectModes } from "./objects/modal-model.js";
import {
  CONTACT_INFO,
  type ContactConfig,
  type ContactEvent,
  type ContactSignal,
  DEFAULT_POSITION,
} from "./protocol.js";
import { RoughForce } from "./exciters/noise-exciter.js";
import { TOUCH_RATE, ringEnergy, surfaceBands } from "./objects/surface.js";

/** The surfaces' energy in the octave at 1 kHz, against that of the modes around it. */
const SURFACE_SHARE: number = 0.35;
/** Any quicker, and damping would click. */
const MIN_RELEASE_SECONDS: number = 0.005;

/** An exciter drives two banks: the object's modes, and the broad bands of the surfaces that touch. */
class ContactEngine implements Engine<ContactEvent> {
  private readonly workshop: ObjectModes;
  private readonly tuning: Tuning = new Tuning();
  /** The surfaces follow only the release. */
  private readonly surfaceTuning: Tuning = new Tuning();
  private readonly modes: DrivenModes;
  private readonly surface: DrivenModes;
  private readonly motion: Motion;
  private readonly rough: RoughForce;
  private readonly friction: Friction;
  private readonly sliding: Float32Array = new Float32Array(CONTROL_BLOCK_SAMPLES);
  private isRubbed: boolean = false;
  private isTouching: boolean = false;
  private isSounding: boolean = false;
  private intoBlock: number = 0;
  /** The gains of the two sides at the start of the tick, and at its end. */
  private readonly sides: Float64Array = new Float64Array(4);

  constructor(
    private readonly setup: EngineSetup<ContactSignal>,
    config: ContactConfig,
  ) {
    const { signals, sampleRate, seed } = setup;
    this.workshop = objectWorkshop(setup);
    this.modes = new DrivenModes(setup, this.tuning);
    this.surface = new DrivenModes(setup, this.surfaceTuning);
    this.motion = new Motion(signals, sampleRate);
    this.rough = new RoughForce(this.motion, sampleRate, seed);
    this.friction = new Friction(this.motion, this.tuning, sampleRate, seed);
    this.motion.follow(true);
    this.load(config);
  }

  handle(event: ContactEvent): void {
    if (event.type === "change") return this.load(event);
    const isFresh = event.type === "start" && !this.isTouching;
    this.isTouching = event.type === "start";
    const release = event.type === "stop" ? (event.release ?? Infinity) : Infinity;
    this.surfaceTuning.releaseRate = LN_1000 / Math.max(MIN_RELEASE_SECONDS, release);
    if (isFresh) this.follow(true);
  }

  tick(): void {
    this.intoBlock = 0;
    if (!this.isTouching && !this.isSounding) return;
    this.follow(false);
    this.modes.update(this.isTouching && this.motion.speed > 0);
    this.surface.update(this.isTouching && this.motion.speed > 0);
  }

  render(left: Float32Array, right: Float32Array, start: number, end: number): void {
    const from = this.intoBlock;
    const to = (this.intoBlock += end - start);
    if (!this.isTouching && !this.isSounding) return;
    const modes = this.modes.port.data;
    const surface = this.surface.port.data;
    const hasForce = this.push(modes, surface, from, to);
    const hasModes = this.modes.process(from, to, hasForce);
    const hasSurface = this.surface.process(from, to, hasForce);
    this.isSounding = hasModes || hasSurface;
    if (!this.isSounding) return;
    const isLoud = this.mix(left, right, start, end, from);
    if (!isLoud) return;
    roundPeaks(left, start, end);
    roundPeaks(right, start, end);
  }

  /** Pans the outputs of both banks. Returns whether they may have a peak to round off. */
  private mix(left: Float32Array, right: Float32Array, start: number, end: number, from: number): boolean {
    const { sides } = this;
    const modes = this.modes.port.data;
    const surface = this.surface.port.data;
    const leftStep = (sides[2] - sides[0]) / CONTROL_BLOCK_SAMPLES;
    const rightStep = (sides[3] - sides[1]) / CONTROL_BLOCK_SAMPLES;
    let leftGain = sides[0] + from * leftStep;
    let rightGain = sides[1] + from * rightStep;
    let energy = 0;
    for (let i = OUTPUT + from, at = start; at < end; i++, at++) {
      const sample = modes[i] + surface[i];
      left[at] = sample * (leftGain += leftStep);
      right[at] = sample * (rightGain += rightStep);
      energy += sample * sample;
    }
    return energy >= 0.25;
  }

  /** Writes the inputs of both banks, which begin their ports. */
  private push(modes: Float32Array, surface: Float32Array, from: number, to: number): boolean {
    if (this.isRubbed) {
      if (this.friction.fill(modes, surface, from, to, this.isTouching)) {
        if (this.friction.slideGain > 0) this.slide(modes, surface, from, to);
        return true;
      }
    } else if (this.isTouching && this.rough.fill(modes, from, to)) {
      for (let i = from; i < to; i++) surface[i] = modes[i];
      return true;
    }
    modes.fill(0, from, to);
    surface.fill(0, from, to);
    return false;
  }

  /** Adds the noise of a finger on an object that does not sing. */
  private slide(modes: Float32Array, surface: Float32Array, from: number, to: number): void {
    const { sliding } = this;
    const { slideGain } = this.friction;
    if (!this.rough.fill(sliding, from, to)) return;
    for (let i = from; i < to; i++) {
      modes[i] += slideGain * sliding[i];
      surface[i] += slideGain * sliding[i];
    }
  }

  private follow(isFresh: boolean): void {
    const { motion, sides } = this;
    const isAtOnce = isFresh && !this.isSounding;
    motion.follow(isAtOnce);
    followTuning(this.tuning, this.setup.signals);
    this.tuning.releaseRate = this.isTouching && !this.isRubbed ? TOUCH_RATE : this.surfaceTuning.releaseRate;
    if (this.isRubbed) this.friction.tick(this.isTouching);
    this.rough.tick(isFresh);
    if (isFresh && !isAtOnce) return;
    const pulse = this.isRubbed ? this.friction.pulse * this.friction.gain : 1;
    for (let side = 0; side < 2; side++) {
      // Equal power, with a gain of 1 in each channel at the centre.
      const gain = pulse * Math.sqrt(1 + (2 * side - 1) * Math.sin((motion.pan * Math.PI) / 2));
      sides[side] = isAtOnce ? gain : sides[2 + side];
      sides[2 + side] = gain;
    }
  }

  private load({ object, action }: ContactConfig): void {
    const { workshop } = this;
    fillAsStruck(workshop, object, DEFAULT_POSITION);
    const modes = joinLists(workshop.modes);
    let energy = 0;
    for (let i = 0; i < modes.count; i++)
      energy += ringEnergy(modes, i, TOUCH_RATE) * filterPower(modes.hz[i] / 1000, Infinity);
    // An object with no gain at all still has its surface.
    const surface = surfaceBands(workshop.residual, SURFACE_SHARE * energy + 1e-12);
    // States are kept in range by amplitudes of about 1.
    const scale = 1 / Math.max(modes.strongest(), surface.strongest());
    modes.scale(scale);
    surface.scale(scale);
    this.modes.load(modes);
    this.surface.load(surface);
    if (action === "rub") this.friction.load(modes, surface, workshop.pitchHz, object.size ?? 1);
    this.rough.load(action, [modes, surface], object.size ?? 1);
    if (this.isRubbed !== (action === "rub")) this.swapExciter();
    if (this.isRubbed) this.friction.follow();
  }

  /** Rubbing has a gain at the output. What is ringing is scaled to make up for it, so that its level does not jump. */
  private swapExciter(): void {
    const { friction, sides } = this;
    this.isRubbed = !this.isRubbed;
    if (this.isRubbed) friction.restart();
    const before = Math.sqrt((sides[2] ** 2 + sides[3] ** 2) / 2);
    if (before === 0) return;
    const change = (this.isRubbed ? friction.gain : 1) / before;
    for (let i = 0; i < sides.length; i++) sides[i] *= change;
    this.modes.amplify(1 / change);
    this.surface.amplify(1 / change);
  }
}

/** As the worklet runs it. driven-definitions.ts adds the presets and the checks. */
export const CONTACT_ENGINE: EngineDefinition<ContactConfig, ContactEvent, ContactSignal> = {
  info: CONTACT_INFO,
  create: (setup, config) => new ContactEngine(setup, config),
};
