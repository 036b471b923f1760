import { TWO_PI } from "../../math/scalars.js";
import type { Arena } from "../../wasm/arena.js";
import type { Floats } from "../../wasm/heap.js";

// Modes lie in groups of four, all of one strike. These are offsets into a group, in 32-bit words.
// First come the fields that have a word for each mode. Phases and places in the noise are integers that wrap.
export const HZ: number = 0;
/** Nepers per second. */
export const RATE: number = 4;
export const AMPLITUDE: number = 8;
export const PHASE: number = 12;
/** The gain to reach by the end of the frame. */
export const EQ: number = 16;
export const NOISE_AT: number = 20;
export const NOISE_STEP: number = 24;
const GAIN_RE: number = 28;
const GAIN_IM: number = 32;
// Words 36 to 63 are the SIMD kernel's coefficients. The rest have one word for the group.
export const FLAGS: number = 64;
/** Left is mid times `1 + side`, and right is mid times `1 - side`. */
export const SIDE: number = 65;
export const RELEASE_RATE: number = 66;
/** A mode ends below this amplitude, long before it could become a denormal number. */
export const FLOOR: number = 67;
/** Four words from here are the caller's, and the SIMD kernel works in the rest. */
export const SPARE: number = 68;
export const GROUP_WORDS: number = 88;

/** Flag: pure noise, which detune and damping pass over. */
export const BURST: number = 1;
const STARTED: number = 2;
/** Flag: the coefficients are current. Clear it after changing a rate. */
export const TUNED: number = 4;
/** Flags from this one up are the caller's. */
export const SPARE_FLAG: number = 16;

// Offsets into the settings.
export const SAMPLE_PERIOD: number = 0;
/** The sample period times the detune ratio. */
export const TURNS_PER_HZ: number = 1;
export const RATE_SCALE: number = 2;
/** The shares of sinusoid and of noise in a mode, as amplitudes. */
export const TONE_SHARE: number = 3;
export const NOISE_SHARE: number = 4;

/** The noise is a loop of this many complex points, with the first repeated at the end. */
export const NOISE_POINTS: number = 2048;
/** Where the right channel starts in the output. Each has room for a frame of 64 and the kernel's overrun. */
export const RIGHT_OUTPUT: number = 72;
export const FULL_TURN: number = 2 ** 32;

const MAX_NEPERS_PER_SAMPLE: number = 0.25;

export interface ModeBuffers {
  groups: Floats;
  /** The memory of `groups`, as integers. */
  words(): Int32Array;
  readonly settings: Floats;
  readonly noise: Floats;
  readonly output: Floats;
}

/**
 * Adds groups `[first, end)` to the output from `offset` to the end of the frame, and moves them on. Each mode is a
 * decaying sinusoid times a complex gain that moves in a straight line. `retune` says that pitch or damping has changed.
 */
export type RingModes = (first: number, end: number, offset: number, frameSamples: number, retune: boolean) => void;

interface ModeExports {
  ringModes(...addressesAndCounts: number[]): void;
}

function referenceKernel(buffers: ModeBuffers): RingModes {
  function updateGain(groups: Float32Array, words: Int32Array, mode: number, isBurst: boolean): void {
    const noise = buffers.noise.data;
    const settings = buffers.settings.data;
    const at = 2 * (words[mode + NOISE_AT] >>> 21);
    const fraction = (words[mode + NOISE_AT] & 0x1fffff) / 0x200000;
    const share = isBurst ? 1 : settings[NOISE_SHARE];
    const re = (isBurst ? 0 : settings[TONE_SHARE]) + share * (noise[at] + (noise[at + 2] - noise[at]) * fraction);
    groups[mode + GAIN_RE] = groups[mode + EQ] * re;
    groups[mode + GAIN_IM] = groups[mode + EQ] * share * (noise[at + 1] + (noise[at + 3] - noise[at + 1]) * fraction);
  }

  return (first, end, offset, frameSamples) => {
    const groups = buffers.groups.data;
    const words = buffers.words();
    const settings = buffers.settings.data;
    const output = buffers.output.data;
    const samples = frameSamples - offset;
    for (let group = first * GROUP_WORDS; group < end * GROUP_WORDS; group += GROUP_WORDS) {
      const isBurst = (words[group + FLAGS] & BURST) !== 0;
      const side = groups[group + SIDE];
      for (let mode = group; mode < group + 4; mode++) {
        const amplitude = groups[mode + AMPLITUDE];
        if (amplitude === 0) continue;
        if (!(words[group + FLAGS] & STARTED)) updateGain(groups, words, mode, isBurst);
        const gainRe = groups[mode + GAIN_RE];
        const gainIm = groups[mode + GAIN_IM];
        if (isBurst || settings[NOISE_SHARE] !== 0) words[mode + NOISE_AT] += words[mode + NOISE_STEP] * samples;
        updateGain(groups, words, mode, isBurst);
        const riseRe = (groups[mode + GAIN_RE] - gainRe) / samples;
        const riseIm = (groups[mode + GAIN_IM] - gainIm) / samples;

        const turns = Math.fround(groups[mode + HZ] * settings[isBurst ? SAMPLE_PERIOD : TURNS_PER_HZ]);
        const step = Math.min(FULL_TURN / 2 - 1, Math.trunc(turns * FULL_TURN));
        const rate = groups[mode + RATE] * (isBurst ? 1 : settings[RATE_SCALE]) + groups[group + RELEASE_RATE];
        const nepers = Math.min(MAX_NEPERS_PER_SAMPLE, rate * settings[SAMPLE_PERIOD]);
        const poleRe = Math.exp(-nepers) * Math.cos((TWO_PI * step) / FULL_TURN);
        const poleIm = Math.exp(-nepers) * Math.sin((TWO_PI * step) / FULL_TURN);
        let re = amplitude * Math.cos((TWO_PI * words[mode + PHASE]) / FULL_TURN);
        let im = amplitude * Math.sin((TWO_PI * words[mode + PHASE]) / FULL_TURN);
        for (let i = 0; i < samples; i++) {
          const mid = re * (gainIm + i * riseIm) + im * (gainRe + i * riseRe);
          output[offset + i] += mid * (1 + side);
          output[RIGHT_OUTPUT + offset + i] += mid * (1 - side);
          const nextRe = re * poleRe - im * poleIm;
          im = re * poleIm + im * poleRe;
          re = nextRe;
        }
        const next = amplitude * Math.exp(-nepers * samples);
        groups[mode + AMPLITUDE] = next * Math.max(1, groups[mode + EQ]) > groups[group + FLOOR] ? next : 0;
        words[mode + PHASE] += step * samples;
      }
      words[group + FLAGS] |= STARTED;
    }
  };
}

export function modeKernel(memory: Arena, buffers: ModeBuffers): RingModes {
  return memory.kernels(referenceKernel(buffers), ({ ringModes }: ModeExports): RingModes => {
    const buses = memory.floats(4 * 4 * 64);
    return (first, end, offset, frameSamples, retune) =>
      ringModes(
        buffers.groups.address + 4 * GROUP_WORDS * first,
        buffers.groups.address + 4 * GROUP_WORDS * end,
        buffers.settings.address,
        buffers.noise.address,
        buses.address,
        buffers.output.address + 4 * offset,
        frameSamples - offset,
        offset === 0 ? 1 : 0,
        retune ? 1 : 0,
      );
  });
}
