import { TWO_PI } from "../../math/scalars.js";
import type { Arena } from "../../wasm/arena.js";
import type { Floats } from "../../wasm/heap.js";
import {
  AMPLITUDE,
  BURST,
  BUS_WORDS,
  EQ,
  FLAGS,
  FLOOR,
  GAIN_IM,
  GAIN_RE,
  GROUP_WORDS,
  HZ,
  NOISE_AT,
  NOISE_SHARE,
  NOISE_STEP,
  OWN_NOISE_SHARE,
  PHASE,
  RATE,
  RATE_SCALE,
  RELEASE_RATE,
  RESIDUAL,
  RESIDUAL_SPEED,
  RIGHT_OUTPUT,
  SAMPLE_PERIOD,
  SIDE,
  STARTED,
  TONE_SHARE,
  TURNS_PER_HZ,
} from "./modes.layout.js";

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
  function updateGain(groups: Float32Array, words: Int32Array, mode: number, group: number): void {
    const noise = buffers.noise.data;
    const settings = buffers.settings.data;
    const at = 2 * (words[mode + NOISE_AT] >>> 21);
    const fraction = (words[mode + NOISE_AT] & 0x1fffff) / 0x200000;
    const own = groups[group + OWN_NOISE_SHARE];
    const share = own > 0 ? own : settings[NOISE_SHARE];
    const re =
      (own > 0 ? Math.sqrt(1 - own * own) : settings[TONE_SHARE]) +
      share * (noise[at] + (noise[at + 2] - noise[at]) * fraction);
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
      const isNoisy = groups[group + OWN_NOISE_SHARE] > 0 || settings[NOISE_SHARE] !== 0;
      const speed = words[group + FLAGS] & RESIDUAL ? settings[RESIDUAL_SPEED] | 0 : 256;
      const side = groups[group + SIDE];
      for (let mode = group; mode < group + 4; mode++) {
        const amplitude = groups[mode + AMPLITUDE];
        if (amplitude === 0) continue;
        if (!(words[group + FLAGS] & STARTED)) updateGain(groups, words, mode, group);
        const gainRe = groups[mode + GAIN_RE];
        const gainIm = groups[mode + GAIN_IM];
        if (isNoisy) words[mode + NOISE_AT] += Math.imul(words[mode + NOISE_STEP] >> 8, speed * samples);
        updateGain(groups, words, mode, group);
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
    const buses = memory.floats(4 * BUS_WORDS);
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
