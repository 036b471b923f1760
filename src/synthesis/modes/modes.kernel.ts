// Modal synthesis: each mode is an exponentially decaying sinusoid times a complex gain that ramps linearly.
import { TWO_PI } from "../../math/scalars.js";
import type { Arena } from "../../wasm/arena.js";
import type { Floats } from "../../wasm/heap.js";
import * as Layout from "./modes.layout.js";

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
 * Adds groups `[first, end)` to the output from `offset` to the end of the frame, and advances them. `retune` says that
 * pitch or damping has changed.
 */
export type RingModes = (first: number, end: number, offset: number, frameSamples: number, retune: boolean) => void;

interface ModeExports {
  ringModes(...addressesAndCounts: number[]): void;
}

function referenceKernel(buffers: ModeBuffers): RingModes {
  function updateGain(groups: Float32Array, words: Int32Array, mode: number, group: number): void {
    const noise = buffers.noise.data;
    const settings = buffers.settings.data;
    const at = 2 * (words[mode + Layout.NOISE_AT] >>> 21);
    const fraction = (words[mode + Layout.NOISE_AT] & 0x1fffff) / 0x200000;
    const own = groups[group + Layout.OWN_NOISE_SHARE];
    const share = own > 0 ? own : settings[Layout.NOISE_SHARE];
    const re =
      (own > 0 ? Math.sqrt(1 - own * own) : settings[Layout.TONE_SHARE]) +
      share * (noise[at] + (noise[at + 2] - noise[at]) * fraction);
    const presence = 1 - words[group + Layout.FADED] / Layout.FADE_FRAMES;
    const gain = groups[mode + Layout.EQ] * groups[group + Layout.GROUP_GAIN] * presence;
    groups[mode + Layout.GAIN_RE] = gain * re;
    groups[mode + Layout.GAIN_IM] = gain * share * (noise[at + 1] + (noise[at + 3] - noise[at + 1]) * fraction);
  }

  return (first, end, offset, frameSamples) => {
    const groups = buffers.groups.data;
    const words = buffers.words();
    const settings = buffers.settings.data;
    const output = buffers.output.data;
    const samples = frameSamples - offset;
    for (let group = first * Layout.GROUP_WORDS; group < end * Layout.GROUP_WORDS; group += Layout.GROUP_WORDS) {
      const isBurst = (words[group + Layout.FLAGS] & Layout.BURST) !== 0;
      const isNoisy = groups[group + Layout.OWN_NOISE_SHARE] > 0 || settings[Layout.NOISE_SHARE] !== 0;
      const speed = words[group + Layout.FLAGS] & Layout.RESIDUAL ? settings[Layout.RESIDUAL_SPEED] | 0 : 256;
      const damping = words[group + Layout.FLAGS] & Layout.HELD ? 0 : isBurst ? 1 : settings[Layout.RATE_SCALE];
      const side = groups[group + Layout.SIDE];
      const faded = words[group + Layout.FADED];
      const isMasked = (words[group + Layout.FLAGS] & Layout.MASKED) !== 0;
      const isSkipped = isMasked && faded === Layout.FADE_FRAMES;
      if (!isSkipped) words[group + Layout.FADED] = isMasked ? faded + 1 : Math.max(0, faded - 1);
      for (let mode = group; mode < group + 4; mode++) {
        const amplitude = groups[mode + Layout.AMPLITUDE];
        if (amplitude === 0) continue;
        if (!(words[group + Layout.FLAGS] & Layout.STARTED)) updateGain(groups, words, mode, group);
        const gainRe = groups[mode + Layout.GAIN_RE];
        const gainIm = groups[mode + Layout.GAIN_IM];
        if (isNoisy && !isSkipped)
          words[mode + Layout.NOISE_AT] += Math.imul(words[mode + Layout.NOISE_STEP] >> 8, speed * samples);
        updateGain(groups, words, mode, group);
        const riseRe = (groups[mode + Layout.GAIN_RE] - gainRe) / samples;
        const riseIm = (groups[mode + Layout.GAIN_IM] - gainIm) / samples;

        const turns = Math.fround(
          groups[mode + Layout.HZ] * settings[isBurst ? Layout.SAMPLE_PERIOD : Layout.TURNS_PER_HZ],
        );
        const step = Math.min(FULL_TURN / 2 - 1, Math.trunc(turns * FULL_TURN));
        const rate = groups[mode + Layout.RATE] * damping + groups[group + Layout.RELEASE_RATE];
        const nepers = Math.min(MAX_NEPERS_PER_SAMPLE, rate * settings[Layout.SAMPLE_PERIOD]);
        const poleRe = Math.exp(-nepers) * Math.cos((TWO_PI * step) / FULL_TURN);
        const poleIm = Math.exp(-nepers) * Math.sin((TWO_PI * step) / FULL_TURN);
        let re = amplitude * Math.cos((TWO_PI * words[mode + Layout.PHASE]) / FULL_TURN);
        let im = amplitude * Math.sin((TWO_PI * words[mode + Layout.PHASE]) / FULL_TURN);
        for (let i = isSkipped ? samples : 0; i < samples; i++) {
          const mid = re * (gainIm + i * riseIm) + im * (gainRe + i * riseRe);
          output[offset + i] += mid * (1 + side);
          output[Layout.RIGHT_OUTPUT + offset + i] += mid * (1 - side);
          const nextRe = re * poleRe - im * poleIm;
          im = re * poleIm + im * poleRe;
          re = nextRe;
        }
        const next = amplitude * Math.exp(-nepers * samples);
        groups[mode + Layout.AMPLITUDE] =
          next * Math.max(1, groups[mode + Layout.EQ]) > groups[group + Layout.FLOOR] ? next : 0;
        words[mode + Layout.PHASE] += step * samples;
      }
      words[group + Layout.FLAGS] |= Layout.STARTED;
    }
  };
}

export function modeKernel(memory: Arena, buffers: ModeBuffers): RingModes {
  return memory.kernels(referenceKernel(buffers), ({ ringModes }: ModeExports): RingModes => {
    const buses = memory.floats(4 * Layout.BUS_WORDS + 2 ** Layout.SLOT_BITS / 2);
    return (first, end, offset, frameSamples, retune) =>
      ringModes(
        buffers.groups.address + 4 * Layout.GROUP_WORDS * first,
        buffers.groups.address + 4 * Layout.GROUP_WORDS * end,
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
