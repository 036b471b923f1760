// Additive synthesis by inverse FFT and overlap-add (Rodet and Depalle). Amplitudes are linear between frame centres.
import type { Arena } from "../../wasm/arena.js";
import type { Floats } from "../../wasm/heap.js";
import { type InverseFft, createInverseFft } from "./fft.kernel.js";
import { FFT_SIZE, HOP_SAMPLES } from "./frame-size.js";
import { NOISE_ROW, RADIANS_PER_ROW, STEADY_ROW, buildLobeTable } from "./lobe-table.js";
import { type LobeKernels, type LobeWorkspace, lobeKernels } from "./lobes.kernel.js";
import * as Layout from "./lobes.layout.js";
import type { NoiseBins } from "./noise-bins.js";
import { OverlapAdd } from "./overlap-add.js";
import type { PartialSet } from "./partial-set.js";

/** Gives a complex number made of two random 32-bit integers a mean power of 1. */
const NOISE_SCALE: number = Math.sqrt(1.5) / 2 ** 31;

/** For each hop, add sets of partials as they are at the centre of the next frame, and then call `finish`. */
export class PartialFrames {
  private readonly kernels: LobeKernels;
  private readonly inverseFft: InverseFft;
  private readonly workspace: LobeWorkspace;
  private readonly overlapAdd: OverlapAdd;
  private readonly real: Floats;
  private readonly imag: Floats;
  private readonly frame: Floats;
  private readonly hopSeconds: number;

  constructor(memory: Arena, sampleRate: number) {
    const { table, window } = memory.sharedInSteps("lobes", buildLobeTable);
    this.kernels = lobeKernels(memory);
    this.inverseFft = createInverseFft(memory, FFT_SIZE);
    this.real = memory.floats(FFT_SIZE / 2 + 1);
    this.imag = memory.floats(FFT_SIZE / 2 + 1);
    this.frame = memory.floats(FFT_SIZE);
    this.overlapAdd = new OverlapAdd(memory, this.frame, window, FFT_SIZE - HOP_SAMPLES, 0);
    this.hopSeconds = HOP_SAMPLES / sampleRate;
    const settings = memory.floats(Layout.SETTINGS_LENGTH);
    this.workspace = { table, settings, sums: memory.floats(Layout.SUMS_LENGTH), noiseKeys: memory.ints(2) };
    settings.data[Layout.BINS_PER_HZ] = FFT_SIZE / sampleRate;
    settings.data[Layout.ROWS_PER_CHIRP] = (Math.PI * this.hopSeconds ** 2) / RADIANS_PER_ROW;
  }

  /** Adds partials whose phases are given at the frame's centre. Amplitudes, phases and noisiness must be finite. */
  add(set: PartialSet): void {
    this.addLobes(set, STEADY_ROW);
  }

  /**
   * Adds partials and integrates their phases, so that frames agree in the middle of their overlap. Before the call
   * `set.phases` are those half a hop before the frame's centre, and after it those half a hop later.
   */
  addRunning(set: PartialSet): void {
    this.runPhases(set, -1);
    this.add(set);
    this.runPhases(set, 1);
  }

  /** Adds broadband noise, whose power stays constant through the overlap. */
  addNoise(noise: NoiseBins): void {
    this.addLobes(noise.toSet(), NOISE_ROW);
  }

  /**
   * Ends the frame. `output` is `2 * HOP_SAMPLES` long, and is the caller's to keep from hop to hop: its first half
   * becomes the samples from the last frame's centre up to this one's, and its second half is carried over.
   */
  finish(output: Floats): void {
    this.kernels.gather(this.workspace.sums, this.real, this.imag);
    this.inverseFft(this.real, this.imag, this.frame);
    this.overlapAdd.shiftIn(output);
  }

  private addLobes(set: PartialSet, row: number): void {
    const settings = this.workspace.settings.data;
    settings[Layout.GAIN] = set.gain;
    if (set.isNoisy) {
      const draw = Math.floor(set.noisePosition);
      const angle = 0.5 * Math.PI * (set.noisePosition - draw);
      settings[Layout.OLD_NOISE_WEIGHT] = NOISE_SCALE * Math.cos(angle);
      settings[Layout.NEW_NOISE_WEIGHT] = NOISE_SCALE * Math.sin(angle);
      for (let i = 0; i < 2; i++) {
        const bits = Math.imul(draw + i, 0x2c1b3c6d) ^ set.seed;
        this.workspace.noiseKeys.data[i] = Math.imul(bits ^ (bits >>> 15), 0x297a2d39);
      }
    }
    this.kernels.add(set, this.workspace, row);
  }

  /**
   * Moves the phases on by the half hop before (`side` -1) or after the centre. Goodwin and Rodet's match has 1/8 for the
   * chirp term; 1/12 also keeps to the true phase of a curving track.
   */
  private runPhases(set: PartialSet, side: number): void {
    const phases = set.phases.data;
    const frequencies = set.frequencies.data;
    const chirps = set.chirps.data;
    const perHz = this.hopSeconds / 2;
    const perChirp = set.isChirped ? (side * this.hopSeconds ** 2) / 12 : 0;
    for (let i = 0; i < set.count; i++) {
      const phase = phases[i] + frequencies[i] * perHz + chirps[i] * perChirp;
      phases[i] = phase - Math.floor(phase);
    }
  }
}
