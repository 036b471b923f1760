// Designs a minimum-phase filter for the bands and the spectrum, by folding the real cepstrum.
import type { EngineSetup } from "../../engine/engine.js";
import { nearestPowerOfTwo } from "../../math/scalars.js";
import { hann } from "../../math/windows.js";
import { Transform, sharedTable } from "../../synthesis/frames/transform.js";
import type { Floats } from "../../wasm/heap.js";
import { BinGains } from "../model-voice/bin-gains.js";

/** Of the transform. The response is half as long, which is enough to tell the lowest bands apart. */
const DESIGN_SECONDS: number = 0.09;
/** Gains are held above -80 dB, or that far under the largest if all are low, since the logarithm of 0 is not finite. */
const FLOOR: number = 1e-4;

export class MinimumPhase {
  /** The impulse response. */
  readonly response: Float32Array;
  /** The radians by which each bin is shifted. */
  readonly phases: Float32Array;
  readonly binHz: number;
  private readonly transform: Transform;
  private readonly gains: BinGains;
  private readonly taper: Floats;

  constructor(setup: EngineSetup) {
    const size = Math.max(1024, nearestPowerOfTwo(DESIGN_SECONDS * setup.sampleRate));
    this.transform = Transform.of(setup.memory, size);
    this.binHz = setup.sampleRate / size;
    this.phases = new Float32Array(size / 2 + 1);
    this.gains = new BinGains(
      setup,
      this.phases.map((_, bin) => bin * this.binHz),
    );
    this.response = new Float32Array(size / 2);
    this.taper = sharedTable(setup.memory, "half taper", size / 2, (i) => hann(Math.max(0.5, (2 * i) / size)));
  }

  update(): void {
    const { transform } = this;
    this.gains.update();
    this.setLogGains();
    transform.inverse();
    this.foldCepstrum();
    transform.forward();
    this.exponentiate();
    transform.inverse();
    this.takeResponse();
  }

  private setLogGains(): void {
    const { values } = this.gains;
    const real = this.transform.real.data;
    let largest = 1e-20;
    for (let bin = 0; bin < values.length; bin++) largest = Math.max(largest, values[bin]);
    const least = FLOOR * Math.min(1, largest);
    for (let bin = 0; bin < values.length; bin++) real[bin] = Math.log(Math.max(least, values[bin]));
    // DC and Nyquist have no mirror image, so they count half as much as the other bins.
    real[0] /= 2;
    real[values.length - 1] /= 2;
    this.transform.imag.data.fill(0);
  }

  /** Moves the anticausal half onto the causal one. The scale undoes that of the two transforms. */
  private foldCepstrum(): void {
    const { size } = this.transform;
    const frame = this.transform.frame.data;
    for (let i = 0; i <= size >> 1; i++) frame[i] *= (i === 0 || i === size >> 1 ? 1 : 2) / size;
    frame.fill(0, (size >> 1) + 1);
  }

  private exponentiate(): void {
    const { phases } = this;
    const real = this.transform.real.data;
    const imag = this.transform.imag.data;
    for (let bin = 0; bin < phases.length; bin++) {
      const mirrors = bin === 0 || bin === phases.length - 1 ? 1 : 2;
      const gain = mirrors * Math.exp((2 * real[bin]) / mirrors);
      phases[bin] = imag[bin];
      real[bin] = gain * Math.cos(phases[bin]);
      imag[bin] = gain * Math.sin(phases[bin]);
    }
  }

  private takeResponse(): void {
    const { response } = this;
    const { size } = this.transform;
    const frame = this.transform.frame.data;
    const taper = this.taper.data;
    // The threshold is inaudible, and keeps denormal numbers out.
    for (let i = 0; i < response.length; i++)
      response[i] = Math.abs(frame[i]) > 1e-9 ? (frame[i] * taper[i]) / size : 0;
  }
}
