// The modes of one note of an instrument: a stiff string or a tuned bar, in doublets, coupled to a fixed soundbox.
import { scramble } from "../../math/random.js";
import { clamp } from "../../math/scalars.js";
import type { ModeList } from "../../synthesis/modes/mode-list.js";
import { genericShape, withNodeFloor } from "./bodies.js";
import type { Instrument } from "./instruments.js";
import { HIGHEST_HZ, decayRate } from "./materials.js";

/** One string reaches 20 kHz from C1 with this many. Several strings share them. */
const MAX_HARMONICS: number = 330;
/** The inharmonicity B is least at this pitch. Lower strings are thicker, and higher ones shorter. */
const SUPPLEST_HZ: number = 260;
const LEAST_INHARMONICITY: number = 2.5e-5;
/** Higher modes die before they have beaten once, or are too faint for it to be heard. */
const DOUBLETS: number = 8;
/** A doublet's second mode is sharp by at most this share, which is 1.7 cents, and by less than 1 Hz. */
const MAX_SPLIT: number = 0.001;
/**
 * A string that moves towards the soundboard loses this many nepers per second to it, and more at its resonances. One
 * that moves along it outlasts that, and gives the aftersound.
 */
const BRIDGE_RATE: number = 0.35;
const AFTERSOUND_RATE: number = 0.6;

/** A guitar's air, top and back resonances and those above them, as multiples of the lowest. */
const BOX_RATIOS: readonly number[] = [1, 2, 2.5, 3.9, 4.5, 5.7, 7.1, 8.8, 11.2, 14.3, 18.1, 23];
/** A soundbox's peaks as the room hears them, which are wider than one mode: their Q, and their power over the rest. */
const PEAK_Q: number = 9;
const PEAK_POWER: number = 8;

/** A soundbox's gain. It has a peak at each resonance, and falls 12 dB an octave below the lowest. */
function boxGain(ratio: number, count: number): number {
  let power = 1;
  for (let i = 0; i < count; i++)
    power += PEAK_POWER / Math.sqrt(i + 1) / (1 + (PEAK_Q * (ratio / BOX_RATIOS[i] - BOX_RATIOS[i] / ratio)) ** 2);
  return Math.sqrt(power / (1 + ratio ** -4));
}

function append(modes: ModeList, hz: number, rate: number, amplitude: number): void {
  modes.hz[modes.count] = hz;
  modes.rates[modes.count] = rate;
  modes.amplitudes[modes.count++] = amplitude;
}

/** Appends the modes of the string or the bar, from the lowest up. */
export function addNoteModes(
  modes: ModeList,
  { partials, losses, doublet, box }: Instrument,
  pitchHz: number,
  size: number,
  position: number,
  stringCount: number,
): void {
  const count = partials?.length ?? MAX_HARMONICS / stringCount;
  const stiffness = (LEAST_INHARMONICITY * (pitchHz / SUPPLEST_HZ + SUPPLEST_HZ / pitchHz)) / 2;
  // A string cannot be plucked at its very ends.
  const share = clamp(position, 0.02, 0.98);
  for (let n = 1; n <= count; n++) {
    const hz = pitchHz * (partials ? partials[n - 1][0] : n * Math.sqrt((1 + stiffness * n * n) / (1 + stiffness)));
    if (n > 1 && hz >= HIGHEST_HZ) return;
    // A string's force on the bridge is scaled to have the same power wherever it is plucked.
    let amplitude = partials
      ? partials[n - 1][1] * withNodeFloor(genericShape(n - 1, position))
      : withNodeFloor(Math.sin(n * Math.PI * share)) / (2 * n * Math.sqrt(share * (1 - share)));
    const radiated = box ? boxGain((hz * size) / box[0], box[1]) : 1;
    amplitude *= radiated;
    // A soundboard gives each harmonic a different phase, which lowers the peak of their sum.
    if (scramble(n) < 0) amplitude = -amplitude;
    const rate = decayRate(losses, hz);
    if (doublet > 0 && n <= DOUBLETS) {
      append(modes, hz, rate + BRIDGE_RATE * radiated * radiated, amplitude);
      append(
        modes,
        hz + Math.tanh(MAX_SPLIT * hz) * (0.75 + 0.25 * Math.cos(hz)),
        AFTERSOUND_RATE * rate,
        doublet * amplitude,
      );
    } else append(modes, hz, rate, amplitude);
  }
}

/** Appends the soundbox's own modes. They move with `size`, but not with the note. */
export function addBoxModes(modes: ModeList, { box }: Instrument, size: number): void {
  if (!box) return;
  for (let i = 0; i < box[1]; i++) {
    const hz = (box[0] * BOX_RATIOS[i]) / size;
    if (hz < HIGHEST_HZ) append(modes, hz, (Math.PI * hz) / box[3], i % 2 ? -box[2] : box[2]);
  }
}
