import type { EngineSetup } from "../../engine/engine.js";
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import { nextLcg } from "../../math/random.js";
import { TWO_PI } from "../../math/scalars.js";
import type { Floats } from "../../wasm/heap.js";
import { type RingOut, ringKernel } from "./gliding.kernel.js";
import * as Ring from "./gliding.layout.js";

const MAX_RESONATORS: number = 64;
/** -86 dBFS. */
const SILENT_ENERGY: number = 2.5e-9;
/** As a share of the sample rate. */
export const MAX_MODE_FREQUENCY: number = 0.47;
/** Lower, a pole would hardly decay. */
export const MIN_MODE_HZ: number = 20;

/** One complex pole. Struck, it is a ring or a bubble; driven with noise, a whistle. */
export class GlidingMode {
  real: number = NaN;
  imaginary: number = NaN;
  hz: number = NaN;
  hzPerBlock: number = NaN;
  /** What is left of the amplitude after a sample. */
  radius: number = NaN;
  drive: number = NaN;
  pan: number = NaN;
  waitSamples: number = 0;
  /** 30 bits, which V8 stores without boxing. */
  noise: number = 0;
  /** The whistle that plays it, if any. */
  owner: object | null = null;

  /** The pitch that `cosine` and `sine` were worked out for. */
  tunedHz: number = NaN;
  /** Its part of this tick is in the rings' output already. */
  hasRung: boolean = false;
  cosine: number = NaN;
  sine: number = NaN;
  left: number = NaN;
  right: number = NaN;
  leftStep: number = NaN;
  rightStep: number = NaN;
}

/** The pitched parts of a texture. They can start on any sample and glide freely. */
export class GlidingModes {
  /** The first so many of `voices` sound. */
  count: number = 0;
  /** They add to what the caller has put here for the tick. */
  readonly output: Floats;

  private readonly voices: GlidingMode[] = Array.from({ length: MAX_RESONATORS }, () => new GlidingMode());
  private readonly frequencies: Float64Array = new Float64Array(MAX_RESONATORS);
  private readonly gains: Float32Array = new Float32Array(MAX_RESONATORS);
  private readonly ringing: GlidingMode[] = [...this.voices];
  private readonly rings: Floats;
  private readonly ringOut: RingOut;

  constructor(
    private readonly setup: EngineSetup,
    private readonly width: { readonly value: number },
  ) {
    this.rings = setup.memory.floats(MAX_RESONATORS * Ring.RING_FIELDS);
    this.output = setup.memory.floats(2 * Ring.RIGHT_SIDE);
    this.ringOut = ringKernel(setup.memory);
  }

  clear(): void {
    while (this.count > 0) this.voices[--this.count].owner = null;
  }

  /** A silent resonator for the caller to fill in, before `tune`. When all are busy, the quietest ring gives way. */
  add(): GlidingMode {
    const { voices } = this;
    let voice = voices[this.count < MAX_RESONATORS ? this.count : 0];
    if (this.count < MAX_RESONATORS) this.count++;
    else {
      for (let i = 0, least = Infinity; i < MAX_RESONATORS; i++) {
        const energy = voices[i].real ** 2 + voices[i].imaginary ** 2;
        if (voices[i].drive > 0 || energy >= least) continue;
        least = energy;
        voice = voices[i];
      }
    }
    voice.real = voice.imaginary = voice.hzPerBlock = voice.drive = voice.waitSamples = 0;
    voice.left = voice.tunedHz = NaN;
    voice.hasRung = false;
    voice.owner = null;
    return voice;
  }

  /** Retires the silent, and sets the pitch and gains of the rest for a tick; or, in mid-tick, of new ones alone. */
  tune(onlyNew: boolean): void {
    const { voices, frequencies, gains } = this;
    const { sampleRate, bands, spectrum } = this.setup;
    if (this.count === 0) return;
    for (let i = this.count - 1; i >= 0; i--) {
      const voice = voices[i];
      if (voice.drive > 0 || voice.real ** 2 + voice.imaginary ** 2 > SILENT_ENERGY) continue;
      voice.owner = null;
      voices[i] = voices[--this.count];
      voices[this.count] = voice;
    }
    for (let i = 0; i < this.count; i++) {
      frequencies[i] = voices[i].hz;
      gains[i] = voices[i].hz < MAX_MODE_FREQUENCY * sampleRate ? 1 : 0;
    }
    bands.equalise(frequencies, gains, this.count);
    spectrum.shape(frequencies, gains, this.count);
    for (let i = 0; i < this.count; i++) {
      const voice = voices[i];
      const isNew = voice.left !== voice.left;
      if (onlyNew && !isNew) continue;
      voice.hasRung = false;
      if (voice.hz !== voice.tunedHz) {
        const angle = (TWO_PI * (voice.tunedHz = voice.hz)) / sampleRate;
        const cosine = Math.cos(angle);
        voice.cosine = voice.radius * cosine;
        // Every bubble is tuned in every tick, and a root costs less than a sine.
        voice.sine = voice.radius * Math.sqrt(1 - cosine * cosine);
      }
      if (voice.waitSamples < CONTROL_BLOCK_SAMPLES) voice.hz += voice.hzPerBlock;
      const pan = voice.pan * this.width.value;
      const left = gains[i] * Math.sqrt(1 - pan);
      const right = gains[i] * Math.sqrt(1 + pan);
      if (isNew || voice.waitSamples > 0) {
        voice.left = left;
        voice.right = right;
      }
      voice.leftStep = (left - voice.left) / CONTROL_BLOCK_SAMPLES;
      voice.rightStep = (right - voice.right) / CONTROL_BLOCK_SAMPLES;
    }
  }

  /** Plays, to the end of the tick, those that have yet to play in it. */
  renderFrom(start: number): void {
    const { ringing } = this;
    const rings = this.rings.data;
    let count = 0;
    for (let index = 0; index < this.count; index++) {
      const voice = this.voices[index];
      if (voice.hasRung) continue;
      voice.hasRung = true;
      const first = start + voice.waitSamples;
      voice.waitSamples = Math.max(0, first - CONTROL_BLOCK_SAMPLES);
      if (first >= CONTROL_BLOCK_SAMPLES) continue;
      if (voice.drive > 0) this.blow(voice, first);
      else {
        const at = count * Ring.RING_FIELDS;
        ringing[count++] = voice;
        rings[at + Ring.REAL] = voice.real;
        rings[at + Ring.IMAGINARY] = voice.imaginary;
        rings[at + Ring.COSINE] = voice.cosine;
        rings[at + Ring.SINE] = voice.sine;
        rings[at + Ring.LEFT] = voice.left;
        rings[at + Ring.RIGHT] = voice.right;
        rings[at + Ring.LEFT_STEP] = voice.leftStep;
        rings[at + Ring.RIGHT_STEP] = voice.rightStep;
        rings[at + Ring.FIRST_SAMPLE] = first;
      }
      voice.left += voice.leftStep * (CONTROL_BLOCK_SAMPLES - first);
      voice.right += voice.rightStep * (CONTROL_BLOCK_SAMPLES - first);
    }
    if (count > 0) this.ringOut(this.rings, count, this.output);
    for (let index = 0; index < count; index++) {
      ringing[index].real = rings[index * Ring.RING_FIELDS + Ring.REAL];
      ringing[index].imaginary = rings[index * Ring.RING_FIELDS + Ring.IMAGINARY];
    }
  }

  private blow(voice: GlidingMode, first: number): void {
    const output = this.output.data;
    const { cosine, sine, leftStep, rightStep } = voice;
    const drive = voice.drive / 2 ** 29;
    let { real, imaginary, left, right, noise } = voice;
    for (let i = first; i < CONTROL_BLOCK_SAMPLES; i++) {
      noise = nextLcg(noise) & 0x3fffffff;
      const driven = real + drive * (noise - 2 ** 29);
      real = driven * cosine - imaginary * sine;
      imaginary = driven * sine + imaginary * cosine;
      output[i] += imaginary * (left += leftStep);
      output[Ring.RIGHT_SIDE + i] += imaginary * (right += rightStep);
    }
    voice.real = real;
    voice.imaginary = imaginary;
    voice.noise = noise;
  }
}
