import type { PointsShape } from "../../engine/spectrum/shapes.js";
import { checkChoice } from "../../math/checks.js";
import { type PartialsPatch, defaultPatch } from "./patch.js";

export type PartialsPreset = "sawtooth" | "choir" | "flute" | "string" | "bell" | "organ";

type Group = "envelope" | "spectrum" | "noiseSpectrum";
/** Where a preset differs from the default sound. */
type Departures = Partial<Omit<PartialsPatch, Group>> & { [Name in Group]?: Partial<PartialsPatch[Name]> };

/** Hz and dB in turn. */
function points(...values: number[]): PointsShape {
  return { points: Array.from({ length: values.length / 2 }, (_, i) => [values[2 * i], values[2 * i + 1]]) };
}

function series(length: number, amplitude: (harmonic: number) => number): number[] {
  return Array.from({ length }, (_, i) => amplitude(i + 1));
}

/** Keyframes in which each frequency dies away at its own steady rate, in dB per second. */
function decays(dbPerSecond: (hz: number) => number): PartialsPatch["keyframes"] {
  const octaves = [125, 250, 500, 1000, 2000, 4000, 8000, 16000];
  return [0, 1, 4, 16].map((time) => ({
    time,
    shape: points(...octaves.flatMap((hz) => [hz, Math.max(-300, 0 - time * dbPerSecond(hz))])),
  }));
}

/** The first three resonances in Hz of a, e, i, o and u, between those of men and of women. */
const VOWELS: number[][] = [
  [750, 1150, 2750],
  [480, 1900, 2650],
  [320, 2250, 2950],
  [480, 820, 2750],
  [350, 750, 2600],
];

/**
 * A throat's resonances act in series, so the valleys between them are far deeper than in a sum of formants. The
 * pockets beside the larynx cut a notch near 4.6 kHz.
 */
function vowel(lowest: number[]): PointsShape {
  const resonances = [...lowest, ...series(12, (n) => 2500 + 1050 * n)];
  const pole = (hz: number, centre: number, width: number): number =>
    -20 * Math.log10(Math.hypot(1 - (hz / centre) ** 2, (hz * width) / centre ** 2));
  const level = (hz: number): number => resonances.reduce((db, centre) => db + pole(hz, centre, 70 + 0.04 * centre), 0);
  const grid = series(64, (n) => Math.round(60 * n + 1.1 * n * n));
  // The resonances above the last, which a tube has without end, lift the treble.
  const lift = (hz: number): number => (8.686 * hz * hz) / (1050 * 15600);
  const notch = (hz: number): number => -18 / (1 + ((hz - 4600) / 500) ** 2);
  const curve = grid.flatMap((hz) => [hz, Math.round(10 * (level(hz) + lift(hz) + notch(hz))) / 10 + 0]);
  return points(...curve, 16000, -40);
}

const PRESETS: Record<PartialsPreset, () => Departures> = {
  sawtooth: () => ({}),

  // Three unison voices, each with its own slide up to the note, detuning and jitter.
  choir: () => ({
    partials: series(80, (harmonic) => 1 / harmonic),
    phases: "random",
    spectrum: { shapes: VOWELS.map(vowel) },
    envelope: { attack: 0.15, release: 0.6 },
    evenLoudness: true,
    unison: 3,
    unisonDetune: 20,
    jitter: 11,
    scoop: 120,
    vibrato: 40,
    vibratoRate: 5.3,
    noise: 0.03,
    noiseSpectrum: { shapes: [points(300, -12, 1000, 0, 1900, -12, 3200, 0, 4600, -14, 7000, -6, 14000, -24)] },
  }),

  // A jet that is aimed near the edge favours odd harmonics. Above C#5 the player overblows.
  flute: () => ({
    partials: series(24, (harmonic) => (harmonic % 2 === 1 ? 1 : 0.6) * harmonic ** -1.5),
    spectrum: { shapes: [points(900, 0, 2200, -6, 4500, -24, 10000, -42)] },
    keyframes: [
      { time: 0, shape: points(500, 0, 3000, -18) },
      { time: 0.15, shape: "flat" },
    ],
    envelope: { attack: 0.06, decay: 0.3, sustain: 0.9, release: 0.2 },
    evenLoudness: true,
    shimmer: 0.9,
    jitter: 2,
    bandwidth: 0.001,
    spread: 60,
    vibrato: 4,
    tremolo: 0.4,
    vibratoRate: 5,
    noise: 0.08,
    noiseResonance: 1,
    overblow: 570,
    noiseSpectrum: { shapes: [points(150, -6, 700, 0, 2200, -1, 5000, -10, 14000, -24)] },
  }),

  // Struck an eighth of the way along, which leaves every eighth harmonic weak.
  string: () => ({
    partials: series(128, (harmonic) => Math.sin(0.39 * harmonic) / harmonic),
    phases: "random",
    spectrum: { shapes: [points(1000, 0, 3000, -4, 10000, -22)] },
    keyframes: decays((hz) => 3.5 + 0.004 * hz + 2e-7 * hz * hz),
    envelope: { attack: 0.002, decay: 20, sustain: 0, decayCurve: "linear", release: 0.3 },
    evenLoudness: true,
    inharmonicity: 0.0004,
  }),

  // Hum, prime, tierce, quint, nominal and the partials above. Most come in close pairs, which beat.
  bell: () => ({
    ratios: [0.5, 0.5012, 1, 1.0021, 1.2, 1.2033, 1.5, 2, 2.0035, 2.51, 2.66, 3.01, 3.016, 4.16, 5.43, 6.79, 8.21],
    partials: [0.45, 0.15, 0.6, 0.25, 0.7, 0.25, 0.2, 1, 0.35, 0.25, 0.2, 0.55, 0.2, 0.45, 0.3, 0.18, 0.1],
    phases: "random",
    keyframes: decays((hz) => 3 + 0.004 * hz),
    envelope: { attack: 0.001, decay: 20, sustain: 0, decayCurve: "linear", release: 4 },
    evenLoudness: true,
  }),

  // Ranks of pipes at 16, 8, 4, 2 2/3, 2, 1 1/3 and 1 feet, each a little out of tune, with six harmonics apiece.
  organ: () => {
    const ranks = [0.5, 1, 2.001, 2.998, 4.003, 6.005, 7.994];
    const levels = [0.45, 1, 0.7, 0.35, 0.45, 0.22, 0.2];
    return {
      ratios: ranks.flatMap((rank) => series(6, (harmonic) => rank * harmonic)),
      partials: levels.flatMap((level) => series(6, (harmonic) => level * harmonic ** -1.7)),
      phases: "random",
      spectrum: { shapes: [points(2000, 0, 6000, -9, 16000, -30)] },
      keyframes: [
        { time: 0, shape: points(100, -18, 2000, 3) },
        { time: 0.09, shape: "flat" },
      ],
      envelope: { attack: 0.025, release: 0.25 },
      evenLoudness: true,
      bandwidth: 0.002,
      spread: 20,
      noise: 0.012,
      noiseSpectrum: { shapes: ["pink"] },
    };
  },
};

export function patchNames(): PartialsPreset[] {
  return Object.keys(PRESETS) as PartialsPreset[];
}

/** Gives every option, so that none of the previous preset remains. */
export function presetPatch(preset: unknown): PartialsPatch {
  const own = PRESETS[checkChoice("preset", preset, patchNames())]();
  const base = defaultPatch();
  return {
    ...base,
    ...own,
    partialCount: own.partials?.length ?? base.partialCount,
    envelope: { ...base.envelope, ...own.envelope },
    spectrum: { ...base.spectrum, ...own.spectrum },
    noiseSpectrum: { ...base.noiseSpectrum, ...own.noiseSpectrum },
  };
}
