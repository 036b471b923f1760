// Modal synthesis for textures: a bank of complex one-pole resonators that start on any sample and glide at control rate.
import type { EngineSetup } from "../../engine/engine.js";
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import type { Outlet } from "../../engine/places/outlets.js";
import { nextLcg } from "../../math/random.js";
import { TWO_PI } from "../../math/scalars.js";
import type { Floats } from "../../wasm/heap.js";
import { type RenderPoles, poleKernel } from "./gliding.kernel.js";
import * as Pole from "./gliding.layout.js";

const CAPACITY: number = 64;
/** -86 dBFS. */
const SILENT_ENERGY: number = 2.5e-9;
/** As a share of the sample rate. */
export const MAX_GLIDING_FREQUENCY: number = 0.47;
/** Below this, a pole would hardly decay. */
export const MIN_GLIDING_HZ: number = 20;

/** A texture's width. While it has a place, its two channels must be independent, so each tone lies in only one of them. */
export interface TextureWidth {
  readonly value: number;
  /** From 0, with no place, to 1, with one. */
  readonly placed: number;
}

/** One complex pole. Decaying freely, it is an impact's mode or a bubble. Driven with noise, it is a whistle. */
export class GlidingMode {
  real: number = NaN;
  imaginary: number = NaN;
  hz: number = NaN;
  hzPerBlock: number = NaN;
  radius: number = NaN;
  drive: number = NaN;
  pan: number = NaN;
  waitSamples: number = 0;
  /** 30 bits, which V8 stores without boxing. */
  noise: number = 0;
  /** The whistle that plays it, if any. */
  owner: object | null = null;
  /** Its way to a point of its own, if it has one. */
  outlet: Outlet | null = null;
  /** The channel that it lies in while its texture has a place: -1 or 1. */
  side: number = 1;

  /** The pitch that `cosine` and `sine` were worked out for. */
  tunedHz: number = NaN;
  /** Whether it has been added to the output of this control block. */
  isRendered: boolean = false;
  cosine: number = NaN;
  sine: number = NaN;
  left: number = NaN;
  right: number = NaN;
  leftStep: number = NaN;
  rightStep: number = NaN;
}

export class GlidingModes {
  /** How many of `modes` are sounding. They come first. */
  count: number = 0;
  /** The modes add to what the caller has written here for the control block. */
  readonly output: Floats;

  private readonly modes: GlidingMode[] = Array.from({ length: CAPACITY }, () => new GlidingMode());
  private readonly frequencies: Float64Array = new Float64Array(CAPACITY);
  private readonly gains: Float32Array = new Float32Array(CAPACITY);
  private readonly decaying: GlidingMode[] = [...this.modes];
  private readonly poles: Floats;
  private readonly renderPoles: RenderPoles;
  private side: number = 1;

  constructor(
    private readonly setup: EngineSetup,
    private readonly width: TextureWidth,
  ) {
    this.poles = setup.memory.floats(CAPACITY * Pole.POLE_FIELDS);
    this.output = setup.memory.floats(2 * Pole.RIGHT_SIDE);
    this.renderPoles = poleKernel(setup.memory);
  }

  clear(): void {
    while (this.count > 0) this.modes[--this.count].owner = null;
  }

  /** Returns a silent mode to fill in before `tune`. When all are busy, the quietest undriven mode is stolen. */
  add(): GlidingMode {
    const { modes } = this;
    let mode = modes[this.count < CAPACITY ? this.count : 0];
    if (this.count < CAPACITY) this.count++;
    else {
      for (let i = 0, least = Infinity; i < CAPACITY; i++) {
        const energy = modes[i].real ** 2 + modes[i].imaginary ** 2;
        if (modes[i].drive > 0 || energy >= least) continue;
        least = energy;
        mode = modes[i];
      }
    }
    mode.real = mode.imaginary = mode.hzPerBlock = mode.drive = mode.waitSamples = 0;
    mode.left = mode.tunedHz = NaN;
    mode.isRendered = false;
    mode.owner = mode.outlet = null;
    mode.side = this.side = -this.side;
    return mode;
  }

  /** Frees silent modes, and sets the pitch and gains of the rest for a control block. Within a block, pass `onlyNew`. */
  tune(onlyNew: boolean): void {
    const { modes, frequencies, gains } = this;
    const { sampleRate, bands, spectrum } = this.setup;
    if (this.count === 0) return;
    for (let i = this.count - 1; i >= 0; i--) {
      const mode = modes[i];
      if (mode.drive > 0 || mode.real ** 2 + mode.imaginary ** 2 > SILENT_ENERGY) continue;
      mode.owner = null;
      modes[i] = modes[--this.count];
      modes[this.count] = mode;
    }
    for (let i = 0; i < this.count; i++) {
      frequencies[i] = modes[i].hz;
      gains[i] = modes[i].hz < MAX_GLIDING_FREQUENCY * sampleRate ? 1 : 0;
    }
    bands.equalise(frequencies, gains, this.count);
    spectrum.shape(frequencies, gains, this.count);
    for (let i = 0; i < this.count; i++) {
      const mode = modes[i];
      const isNew = mode.left !== mode.left;
      if (onlyNew && !isNew) continue;
      mode.isRendered = false;
      if (mode.hz !== mode.tunedHz) {
        const angle = (TWO_PI * (mode.tunedHz = mode.hz)) / sampleRate;
        const cosine = Math.cos(angle);
        mode.cosine = mode.radius * cosine;
        // Every bubble is retuned in every control block, and a square root costs less than a sine.
        mode.sine = mode.radius * Math.sqrt(1 - cosine * cosine);
      }
      if (mode.waitSamples < CONTROL_BLOCK_SAMPLES) mode.hz += mode.hzPerBlock;
      const { value, placed } = this.width;
      const pan = mode.outlet === null ? mode.pan * value * (1 - placed) + mode.side * placed : 0;
      const left = gains[i] * Math.sqrt(1 - pan);
      const right = gains[i] * Math.sqrt(1 + pan);
      if (isNew || mode.waitSamples > 0) {
        mode.left = left;
        mode.right = right;
      }
      mode.leftStep = (left - mode.left) / CONTROL_BLOCK_SAMPLES;
      mode.rightStep = (right - mode.right) / CONTROL_BLOCK_SAMPLES;
    }
  }

  /** Renders, to the end of the control block, the modes that have not yet been rendered in it. */
  renderFrom(start: number): void {
    const { decaying } = this;
    const poles = this.poles.data;
    let count = 0;
    for (let index = 0; index < this.count; index++) {
      const mode = this.modes[index];
      if (mode.isRendered) continue;
      mode.isRendered = true;
      const first = start + mode.waitSamples;
      mode.waitSamples = Math.max(0, first - CONTROL_BLOCK_SAMPLES);
      if (first >= CONTROL_BLOCK_SAMPLES) continue;
      if (mode.drive > 0 || mode.outlet !== null) this.renderAlone(mode, first);
      else {
        const at = count * Pole.POLE_FIELDS;
        decaying[count++] = mode;
        poles[at + Pole.REAL] = mode.real;
        poles[at + Pole.IMAGINARY] = mode.imaginary;
        poles[at + Pole.COSINE] = mode.cosine;
        poles[at + Pole.SINE] = mode.sine;
        poles[at + Pole.LEFT] = mode.left;
        poles[at + Pole.RIGHT] = mode.right;
        poles[at + Pole.LEFT_STEP] = mode.leftStep;
        poles[at + Pole.RIGHT_STEP] = mode.rightStep;
        poles[at + Pole.FIRST_SAMPLE] = first;
      }
      mode.left += mode.leftStep * (CONTROL_BLOCK_SAMPLES - first);
      mode.right += mode.rightStep * (CONTROL_BLOCK_SAMPLES - first);
    }
    if (count > 0) this.renderPoles(this.poles, count, this.output);
    for (let index = 0; index < count; index++) {
      decaying[index].real = poles[index * Pole.POLE_FIELDS + Pole.REAL];
      decaying[index].imaginary = poles[index * Pole.POLE_FIELDS + Pole.IMAGINARY];
    }
  }

  private renderAlone(mode: GlidingMode, first: number): void {
    const output = (mode.outlet?.write() ?? this.output).data;
    const { cosine, sine, leftStep, rightStep } = mode;
    const drive = mode.drive / 2 ** 29;
    let { real, imaginary, left, right, noise } = mode;
    for (let i = first; i < CONTROL_BLOCK_SAMPLES; i++) {
      noise = nextLcg(noise) & 0x3fffffff;
      const driven = real + drive * (noise - 2 ** 29);
      real = driven * cosine - imaginary * sine;
      imaginary = driven * sine + imaginary * cosine;
      output[i] += imaginary * (left += leftStep);
      output[Pole.RIGHT_SIDE + i] += imaginary * (right += rightStep);
    }
    mode.real = real;
    mode.imaginary = imaginary;
    mode.noise = noise;
  }
}
