import type { EngineSetup } from "../../engine/engine.js";
import { TICK_SAMPLES } from "../../engine/tick.js";
import { TWO_PI } from "../../math/scalars.js";

const MAX_RESONATORS: number = 64;
/** -86 dBFS. */
const SILENT_ENERGY: number = 2.5e-9;
/** As a share of the sample rate. */
export const HIGHEST_FREQUENCY: number = 0.47;

/** One complex pole. Struck, it is a ring or a bubble; driven with noise, a whistle. */
export class Resonator {
  real: number = NaN;
  imaginary: number = NaN;
  hz: number = NaN;
  hzPerTick: number = NaN;
  /** What is left of the amplitude after a sample. */
  radius: number = NaN;
  drive: number = NaN;
  pan: number = NaN;
  waitSamples: number = 0;
  /** 30 bits, which V8 stores without boxing. */
  noise: number = 0;
  /** The whistle that plays it, if any. */
  owner: object | null = null;

  cosine: number = NaN;
  sine: number = NaN;
  left: number = NaN;
  right: number = NaN;
  leftStep: number = NaN;
  rightStep: number = NaN;
}

/** The pitched parts of a texture. They are made sample by sample, so they can start on any sample and glide freely. */
export class Resonators {
  /** The first so many of `voices` sound. */
  count: number = 0;

  private readonly voices: Resonator[] = Array.from({ length: MAX_RESONATORS }, () => new Resonator());
  private readonly frequencies: Float64Array = new Float64Array(MAX_RESONATORS);
  private readonly gains: Float32Array = new Float32Array(MAX_RESONATORS);

  constructor(
    private readonly setup: EngineSetup,
    private readonly width: { readonly value: number },
  ) {}

  clear(): void {
    while (this.count > 0) this.voices[--this.count].owner = null;
  }

  /** A silent resonator for the caller to fill in, before `tune`. When all are busy, the quietest ring gives way. */
  add(): Resonator {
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
    voice.real = voice.imaginary = voice.hzPerTick = voice.drive = voice.waitSamples = 0;
    voice.left = NaN;
    voice.owner = null;
    return voice;
  }

  /** Retires the silent, and sets the pitch and gains of the rest for a tick; or, in mid-tick, of new ones alone. */
  tune(onlyNew: boolean): void {
    const { voices, frequencies, gains } = this;
    const { sampleRate, bands, spectrum } = this.setup;
    for (let i = this.count - 1; i >= 0; i--) {
      const voice = voices[i];
      if (voice.drive > 0 || voice.real ** 2 + voice.imaginary ** 2 > SILENT_ENERGY) continue;
      voice.owner = null;
      voices[i] = voices[--this.count];
      voices[this.count] = voice;
    }
    for (let i = 0; i < this.count; i++) {
      frequencies[i] = voices[i].hz;
      gains[i] = voices[i].hz < HIGHEST_FREQUENCY * sampleRate ? 1 : 0;
    }
    bands.equalise(frequencies, gains, this.count);
    spectrum.shape(frequencies, gains, this.count);
    for (let i = 0; i < this.count; i++) {
      const voice = voices[i];
      const isNew = voice.left !== voice.left;
      if (onlyNew && !isNew) continue;
      const angle = (TWO_PI * voice.hz) / sampleRate;
      voice.cosine = voice.radius * Math.cos(angle);
      voice.sine = voice.radius * Math.sin(angle);
      if (voice.waitSamples < TICK_SAMPLES) voice.hz += voice.hzPerTick;
      const pan = voice.pan * this.width.value;
      const left = gains[i] * Math.sqrt(1 - pan);
      const right = gains[i] * Math.sqrt(1 + pan);
      if (isNew || voice.waitSamples > 0) {
        voice.left = left;
        voice.right = right;
      }
      voice.leftStep = (left - voice.left) / TICK_SAMPLES;
      voice.rightStep = (right - voice.right) / TICK_SAMPLES;
    }
  }

  /** Adds to `[start, end)`. */
  render(leftOutput: Float32Array, rightOutput: Float32Array, start: number, end: number): void {
    for (let index = 0; index < this.count; index++) {
      const voice = this.voices[index];
      const wait = Math.min(voice.waitSamples, end - start);
      voice.waitSamples -= wait;
      const { cosine, sine, leftStep, rightStep } = voice;
      const drive = voice.drive / 2 ** 29;
      let { real, imaginary, left, right, noise } = voice;
      for (let i = start + wait; i < end; i++) {
        noise = (Math.imul(noise, 1664525) + 1013904223) & 0x3fffffff;
        const driven = real + drive * (noise - 2 ** 29);
        real = driven * cosine - imaginary * sine;
        imaginary = driven * sine + imaginary * cosine;
        leftOutput[i] += imaginary * (left += leftStep);
        rightOutput[i] += imaginary * (right += rightStep);
      }
      voice.real = real;
      voice.imaginary = imaginary;
      voice.left = left;
      voice.right = right;
      voice.noise = noise;
    }
  }
}
