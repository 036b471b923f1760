// Modal synthesis with continuous excitation, for rolling, scraping and rubbing. An exciter drives two banks of
// resonators: the object's modes, and broad bands for the surfaces in contact.
import { CONTROL_BLOCK_SAMPLES } from "../engine/control-block.js";
import type { Engine, EngineDefinition, EngineSetup } from "../engine/engine.js";
import { LN_1000 } from "../math/scalars.js";
import { DrivenModes, Tuning } from "../synthesis/modes/driven-modes.js";
import { OUTPUT } from "../synthesis/modes/driven.layout.js";
import { filterPower } from "./exciters/contact-filter.js";
import { FrictionExciter } from "./exciters/friction-exciter.js";
import { Motion } from "./exciters/motion.js";
import { NoiseExciter } from "./exciters/noise-exciter.js";
import { concatModes, fillAsStruck, followTuning, scratchModel, softClip } from "./objects/driven-model.js";
import type { ModalModel } from "./objects/modal-model.js";
import { CONTACT_DECAY_RATE, modeEnergy, surfaceBands } from "./objects/surface.js";
import {
  CONTACT_INFO,
  type ContactConfig,
  type ContactEvent,
  type ContactSignal,
  DEFAULT_POSITION,
} from "./protocol.js";

/** The surfaces' energy in the octave at 1 kHz, relative to that of the modes near it. */
const SURFACE_SHARE: number = 0.35;
/** A shorter release would click. */
const MIN_RELEASE_SECONDS: number = 0.005;

class ContactEngine implements Engine<ContactEvent> {
  private readonly model: ModalModel;
  private readonly tuning: Tuning = new Tuning();
  /** The surface bands ignore detune and damping, and follow only the release. */
  private readonly surfaceTuning: Tuning = new Tuning();
  private readonly modes: DrivenModes;
  private readonly surface: DrivenModes;
  private readonly motion: Motion;
  private readonly noise: NoiseExciter;
  private readonly friction: FrictionExciter;
  private readonly sliding: Float32Array = new Float32Array(CONTROL_BLOCK_SAMPLES);
  private isRubbed: boolean = false;
  private isTouching: boolean = false;
  private isSounding: boolean = false;
  private intoBlock: number = 0;
  /** The left and right gains at the start of the control block, and then at its end. */
  private readonly panGains: Float64Array = new Float64Array(4);

  constructor(
    private readonly setup: EngineSetup<ContactSignal>,
    config: ContactConfig,
  ) {
    const { signals, sampleRate, seed } = setup;
    this.model = scratchModel(setup);
    this.modes = new DrivenModes(setup, this.tuning);
    this.surface = new DrivenModes(setup, this.surfaceTuning);
    this.motion = new Motion(signals, sampleRate);
    this.noise = new NoiseExciter(this.motion, sampleRate, seed);
    this.friction = new FrictionExciter(this.motion, this.tuning, sampleRate, seed);
    this.motion.update(true);
    this.load(config);
  }

  handle(event: ContactEvent): void {
    if (event.type === "change") return this.load(event);
    const isNewContact = event.type === "start" && !this.isTouching;
    this.isTouching = event.type === "start";
    const release = event.type === "stop" ? (event.release ?? Infinity) : Infinity;
    this.surfaceTuning.releaseRate = LN_1000 / Math.max(MIN_RELEASE_SECONDS, release);
    if (isNewContact) this.updateControls(true);
  }

  tick(): void {
    this.intoBlock = 0;
    if (!this.isTouching && !this.isSounding) return;
    this.updateControls(false);
    this.modes.update(this.isTouching && this.motion.speed > 0);
    this.surface.update(this.isTouching && this.motion.speed > 0);
  }

  render(left: Float32Array, right: Float32Array, start: number, end: number): void {
    const from = this.intoBlock;
    const to = (this.intoBlock += end - start);
    if (!this.isTouching && !this.isSounding) return;
    const modes = this.modes.io.data;
    const surface = this.surface.io.data;
    const hasForce = this.excite(modes, surface, from, to);
    const hasModes = this.modes.process(from, to, hasForce);
    const hasSurface = this.surface.process(from, to, hasForce);
    this.isSounding = hasModes || hasSurface;
    if (!this.isSounding) return;
    const isLoud = this.mix(left, right, start, end, from);
    if (!isLoud) return;
    softClip(left, start, end);
    softClip(right, start, end);
  }

  /** Pans the outputs of both banks. Returns whether they may need soft clipping. */
  private mix(left: Float32Array, right: Float32Array, start: number, end: number, from: number): boolean {
    const { panGains } = this;
    const modes = this.modes.io.data;
    const surface = this.surface.io.data;
    const leftStep = (panGains[2] - panGains[0]) / CONTROL_BLOCK_SAMPLES;
    const rightStep = (panGains[3] - panGains[1]) / CONTROL_BLOCK_SAMPLES;
    let leftGain = panGains[0] + from * leftStep;
    let rightGain = panGains[1] + from * rightStep;
    let energy = 0;
    for (let i = OUTPUT + from, at = start; at < end; i++, at++) {
      const sample = modes[i] + surface[i];
      left[at] = sample * (leftGain += leftStep);
      right[at] = sample * (rightGain += rightStep);
      energy += sample * sample;
    }
    return energy >= 0.25;
  }

  /** Writes the excitation to the start of each bank's port. Returns whether there is any. */
  private excite(modes: Float32Array, surface: Float32Array, from: number, to: number): boolean {
    if (this.isRubbed) {
      if (this.friction.fill(modes, surface, from, to, this.isTouching)) {
        if (this.friction.slideGain > 0) this.addSlidingNoise(modes, surface, from, to);
        return true;
      }
    } else if (this.isTouching && this.noise.fill(modes, from, to)) {
      for (let i = from; i < to; i++) surface[i] = modes[i];
      return true;
    }
    modes.fill(0, from, to);
    surface.fill(0, from, to);
    return false;
  }

  /** Adds the sliding noise of a finger on an object that is too damped to self-oscillate. */
  private addSlidingNoise(modes: Float32Array, surface: Float32Array, from: number, to: number): void {
    const { sliding } = this;
    const { slideGain } = this.friction;
    if (!this.noise.fill(sliding, from, to)) return;
    for (let i = from; i < to; i++) {
      modes[i] += slideGain * sliding[i];
      surface[i] += slideGain * sliding[i];
    }
  }

  private updateControls(isNewContact: boolean): void {
    const { motion, panGains } = this;
    const skipsSmoothing = isNewContact && !this.isSounding;
    motion.update(skipsSmoothing);
    followTuning(this.tuning, this.setup.signals);
    this.tuning.releaseRate = this.isTouching && !this.isRubbed ? CONTACT_DECAY_RATE : this.surfaceTuning.releaseRate;
    if (this.isRubbed) this.friction.update(this.isTouching);
    this.noise.update(isNewContact);
    if (isNewContact && !skipsSmoothing) return;
    const pulse = this.isRubbed ? this.friction.pulse * this.friction.gain : 1;
    const pan = motion.pan * (1 - this.setup.placement.share);
    for (let side = 0; side < 2; side++) {
      // Equal power, with a gain of 1 in each channel at the centre.
      const gain = pulse * Math.sqrt(1 + (2 * side - 1) * Math.sin((pan * Math.PI) / 2));
      panGains[side] = skipsSmoothing ? gain : panGains[2 + side];
      panGains[2 + side] = gain;
    }
  }

  private load({ object, action }: ContactConfig): void {
    const { model } = this;
    fillAsStruck(model, object, DEFAULT_POSITION);
    const modes = concatModes(model.modes);
    let energy = 0;
    for (let i = 0; i < modes.count; i++)
      energy += modeEnergy(modes, i, CONTACT_DECAY_RATE) * filterPower(modes.hz[i] / 1000, Infinity);
    // An object with no gain at all still has its surface.
    const surface = surfaceBands(model.residual, SURFACE_SHARE * energy + 1e-12);
    // Normalising the amplitudes keeps the filter states within range.
    const scale = 1 / Math.max(modes.strongest(), surface.strongest());
    modes.scale(scale);
    surface.scale(scale);
    this.modes.load(modes);
    this.surface.load(surface);
    if (action === "rub") this.friction.load(modes, surface, model.pitchHz, object.size ?? 1);
    this.noise.load(action, [modes, surface], object.size ?? 1);
    if (this.isRubbed !== (action === "rub")) this.swapExciter();
    if (this.isRubbed) this.friction.readControls();
  }

  /** Rubbing has a gain at the output. What is ringing is scaled to make up for it, so that its level does not jump. */
  private swapExciter(): void {
    const { friction, panGains } = this;
    this.isRubbed = !this.isRubbed;
    if (this.isRubbed) friction.restart();
    const before = Math.sqrt((panGains[2] ** 2 + panGains[3] ** 2) / 2);
    if (before === 0) return;
    const change = (this.isRubbed ? friction.gain : 1) / before;
    for (let i = 0; i < panGains.length; i++) panGains[i] *= change;
    this.modes.amplify(1 / change);
    this.surface.amplify(1 / change);
  }
}

export const CONTACT_CORE: EngineDefinition<ContactConfig, ContactEvent, ContactSignal> = {
  info: CONTACT_INFO,
  create: (setup, config) => new ContactEngine(setup, config),
};
