// What each node's page offers, as data.
import * as Spectral from "tone-spectral";
import type { Control } from "../ui/controls.js";
import type { Settings } from "./settings.js";

export interface Instrument {
  id: string;
  title: string;
  accent: string;
  className: Extract<
    keyof typeof Spectral,
    `${string}${"Synth" | "Texture" | "Player"}` | "Resonator" | "SpectralFilter" | "Vocoder"
  >;
  tagline: string;
  played: "start" | "strikes" | "keys" | "recording" | "input";
  /** The built-in sound that an effect starts with. */
  input?: string;
  presets: Record<string, Settings>;
  controls: Control[];
  /** The methods that play a single event, with their arguments. */
  oneOffs?: [method: string, ...parameters: number[]][];
  /** Settings that differ from the node's own before the user has changed any. */
  opening?: Settings;
}

const share = (path: string, label: string): Control => ({ path, label, unit: "%", min: 0, max: 1 });
const level = (path: string, label: string): Control => ({ path, label, unit: "×", min: 0, max: 4 });
const range = (path: string, label: string, unit: string, min: number, max: number, step?: number): Control => ({
  path,
  label,
  unit,
  min,
  max,
  step,
});
const named = (names: readonly string[]): Record<string, Settings> =>
  Object.fromEntries(names.map((preset) => [preset, { preset }]));

const INTENSITY: Control = share("intensity", "Intensity");
const WIDTH: Control = share("width", "Stereo width");
const DETUNE: Control = range("detune", "Pitch", "cents", -1200, 1200, 1);

export const COMMON_CONTROLS: Control[] = [
  range("spectrum.tilt", "Tilt", "dB/oct", -12, 6, 0.1),
  range("spectrum.shift", "Envelope shift", "cents", -2400, 2400, 10),
  range("volume", "Volume", "dB", -40, 12, 0.5),
  share("reverb", "Tone.Reverb"),
];

const OBJECT_CONTROLS: Control[] = [
  { path: "material", label: "Material", choices: Spectral.ImpactSynth.materials },
  { path: "body", label: "Body", choices: Spectral.ImpactSynth.bodies },
];

const PARTIALS_CONTROLS: Control[] = [
  range("partialCount", "Partials", "", 1, 1024, 1),
  share("spectrum.morph", "Morph"),
  range("inharmonicity", "Inharmonicity", "", 0, 0.01, 0.0001),
  share("bandwidth", "Bandwidth"),
  level("noise", "Breath"),
  range("vibrato", "Vibrato", "cents", 0, 100, 1),
  range("envelope.attack", "Attack", "s", 0, 2, 0.005),
  range("envelope.release", "Release", "s", 0, 6),
];

const combs = (gain: (band: number) => number): number[] => Array.from({ length: 134 }, (_, band) => gain(band));

export const INSTRUMENTS: Instrument[] = [
  {
    id: "noise",
    title: "Noise bands",
    accent: "#b9e36b",
    className: "NoiseBandSynth",
    played: "start",
    tagline: "134 narrow bands of noise. Draw their gains, and hear the line that you drew.",
    opening: { reverb: 0.3 },
    presets: {
      white: {},
      rumble: { "spectrum.tilt": -6, volume: -6 },
      whistles: { gains: combs((band) => ([20, 30, 45, 56].includes(band) ? 4 : 0)) },
      "airy chord": { gains: combs((band) => (band > 0 && band < 46 && band % 5 === 0 ? 3 : 0.05)), width: 1 },
    },
    controls: [WIDTH, range("envelope.attack", "Attack", "s", 0, 2, 0.005)],
  },
  {
    id: "impacts",
    title: "Impacts",
    accent: "#7fe0d4",
    className: "ImpactSynth",
    played: "strikes",
    tagline: "Glass, metal, wood and stone. Where and how hard you strike changes what rings.",
    presets: named(Spectral.ImpactSynth.presets),
    oneOffs: [["bounce"], ["shatter"]],
    controls: [
      ...OBJECT_CONTROLS,
      share("hardness", "Hardness"),
      share("damping", "Damping"),
      share("blur", "Blur"),
      level("noise", "Contact noise"),
      DETUNE,
    ],
  },
  {
    id: "contact",
    title: "Contact",
    accent: "#e0c27f",
    className: "ContactSynth",
    played: "start",
    tagline: "The same objects, rolled, scraped, or rubbed until they sing.",
    opening: { material: "wood" },
    presets: {
      "wooden ball": {},
      "marble in a bowl": { material: "glass", size: 0.5, speed: 0.8 },
      boulder: { material: "stone", size: 6, speed: 2.5, roughness: 0.9 },
      "dragged crate": { action: "scrape", size: 3, speed: 0.5, force: 0.9 },
      "knife on steel": { action: "scrape", material: "metal", body: "bar", speed: 2.5, roughness: 0.2 },
      "singing glass": { action: "rub", material: "glass", speed: 0.07 },
    },
    controls: [
      { path: "action", label: "Action", choices: Spectral.ContactSynth.actions },
      ...OBJECT_CONTROLS,
      range("speed", "Speed", "m/s", 0, 4),
      share("force", "Force"),
      share("roughness", "Roughness"),
      range("size", "Size", "×", 0.25, 8, 0.05),
      share("damping", "Damping"),
    ],
  },
  {
    id: "resonator",
    title: "Resonator",
    accent: "#9fe07f",
    className: "Resonator",
    played: "input",
    input: "drums",
    tagline: "Any sound, played through a bell, a gong or a cymbal.",
    opening: { preset: "churchBell", wet: 0.8, volume: 3 },
    presets: named(["churchBell", "singingBowl", "wineGlass", "gong", "marimba", "tile", "snare", "ride"]),
    controls: [
      share("wet", "Wet"),
      ...OBJECT_CONTROLS,
      share("damping", "Damping"),
      share("position", "Position"),
      DETUNE,
    ],
  },
  {
    id: "fire",
    title: "Fire",
    accent: "#ff9d4d",
    className: "FireTexture",
    played: "start",
    tagline: "Roar, hiss and crackle, from embers to a blaze. It never loops.",
    presets: named(Spectral.FireTexture.presets),
    oneOffs: [["pop"]],
    controls: [
      INTENSITY,
      level("combustion", "Roar"),
      level("hiss", "Hiss"),
      level("crackle", "Crackle"),
      range("crackleRate", "Crackles", "per s", 0, 200, 1),
      WIDTH,
    ],
  },
  {
    id: "wind",
    title: "Wind",
    accent: "#c9d6e8",
    className: "WindTexture",
    played: "start",
    tagline: "Gusts, rustling leaves, and whistles that rise as the air speeds up.",
    presets: named(Spectral.WindTexture.presets),
    oneOffs: [["whoosh", 1]],
    controls: [
      INTENSITY,
      share("gustiness", "Gustiness"),
      share("whistle", "Whistle"),
      share("rustle", "Rustle"),
      WIDTH,
    ],
  },
  {
    id: "rain",
    title: "Rain",
    accent: "#84b8ff",
    className: "RainTexture",
    played: "start",
    tagline: "A distant wash, and single drops on leaves, a roof or water.",
    presets: named(Spectral.RainTexture.presets),
    oneOffs: [["drip"]],
    controls: [
      INTENSITY,
      { path: "surface", label: "Surface", choices: Spectral.RainTexture.surfaces },
      level("bed", "Wash"),
      level("drops", "Drops"),
      range("dropRate", "Drop rate", "per s", 0, 600, 1),
      WIDTH,
    ],
  },
  {
    id: "waves",
    title: "Waves",
    accent: "#5fd3f3",
    className: "WaveTexture",
    played: "start",
    tagline: "Swell, break and foam, with no two waves alike.",
    presets: named(Spectral.WaveTexture.presets),
    oneOffs: [["crash"]],
    controls: [INTENSITY, range("period", "Period", "s", 1, 16, 0.1), share("foam", "Foam"), WIDTH],
  },
  {
    id: "stream",
    title: "Stream",
    accent: "#7fe0c8",
    className: "StreamTexture",
    played: "start",
    tagline: "Running water made of bubbles, from a trickle to a waterfall.",
    presets: named(Spectral.StreamTexture.presets),
    oneOffs: [["splash"]],
    controls: [INTENSITY, level("bubbles", "Bubbles"), WIDTH],
  },
  {
    id: "thunder",
    title: "Thunder",
    accent: "#b9a7ff",
    className: "ThunderTexture",
    played: "start",
    tagline: "Peals that you will never learn by heart. Distance darkens them as air does.",
    presets: named(Spectral.ThunderTexture.presets),
    oneOffs: [["clap"]],
    controls: [
      INTENSITY,
      range("distance", "Distance", "m", 100, 10000, 50),
      range("period", "Period", "s", 2, 60, 1),
      level("hush", "Hush"),
      WIDTH,
    ],
  },
  {
    id: "custom",
    title: "Your own texture",
    accent: "#b8e07f",
    className: "CustomTexture",
    played: "start",
    tagline: "A texture is a recipe of plain data. This one, which plays when you give none, is crickets.",
    presets: { evening: {}, "warm night": { intensity: 0.8, period: 0.25 }, cold: { intensity: 0.2, period: 1.2 } },
    controls: [INTENSITY, range("period", "Period", "s", 0.2, 3, 0.05), WIDTH],
  },
  {
    id: "partials",
    title: "Partials",
    accent: "#ffd166",
    className: "PartialsSynth",
    played: "keys",
    tagline: "One voice of up to 16,384 partials, under a spectral envelope that stays put as the pitch moves.",
    opening: { preset: "flute", reverb: 0.25 },
    presets: named(Spectral.PartialsSynth.presets),
    controls: [...PARTIALS_CONTROLS, range("portamento", "Glide", "s", 0, 0.5)],
  },
  {
    id: "choir",
    title: "Poly partials",
    accent: "#e6a8ff",
    className: "PolyPartialsSynth",
    played: "keys",
    tagline: "Up to 64 voices through one transform. Hold a chord, and morph the vowel.",
    opening: { preset: "choir", reverb: 0.35 },
    presets: named(Spectral.PolyPartialsSynth.presets),
    controls: PARTIALS_CONTROLS,
  },
  {
    id: "filter",
    title: "Filter and freeze",
    accent: "#8fd0ff",
    className: "SpectralFilter",
    played: "input",
    input: "chords",
    tagline: "Draw on any sound with 134 narrow bands, or hold one moment of it for ever.",
    presets: {
      open: {},
      telephone: { gains: combs((band) => Number(band > 6 && band < 66)) },
      comb: { gains: combs((band) => (band % 5 === 0 ? 2 : 0)) },
      muffled: { "spectrum.tilt": -6, volume: -9 },
    },
    controls: [share("freeze", "Freeze"), share("wet", "Wet")],
  },
  {
    id: "vocoder",
    title: "Vocoder",
    accent: "#ffa8e0",
    className: "Vocoder",
    played: "input",
    input: "voice",
    tagline: "A voice makes a chord speak. With no chord, it whispers.",
    presets: { plain: {}, giant: { formant: -600 }, tiny: { formant: 700 }, smeared: { attack: 0.05, release: 0.6 } },
    controls: [
      range("formant", "Formant", "cents", -1200, 1200, 10),
      level("noise", "Noise"),
      range("attack", "Attack", "s", 0, 0.2, 0.001),
      range("release", "Release", "s", 0, 1, 0.001),
      share("wet", "Wet"),
    ],
  },
  {
    id: "stretch",
    title: "Your own sound",
    accent: "#ff8fa8",
    className: "SpectralPlayer",
    played: "recording",
    tagline: "Drop in a recording or a partial file. Then slow it, freeze it, reverse it or retune it.",
    opening: { loop: true },
    presets: {
      "as recorded": {},
      stretched: { playbackRate: 0.125 },
      backwards: { playbackRate: -1 },
      "octave down": { detune: -1200 },
    },
    controls: [
      range("playbackRate", "Speed", "×", -2, 2, 0.005),
      DETUNE,
      { path: "preserveFormants", label: "Keep formants", choices: [false, true] },
      level("tonal", "Partials"),
      level("noise", "Noise"),
      level("transients", "Transients"),
      share("density", "Noise density"),
    ],
  },
  {
    id: "endless",
    title: "Endless texture",
    accent: "#f2c9a0",
    className: "RecordedTexture",
    played: "recording",
    tagline: "A few seconds of your own fire, rain or stream, made to go on for ever.",
    presets: { "as recorded": {}, calm: { intensity: 0.25, eventRate: 0.4 }, busy: { intensity: 0.7, eventRate: 3 } },
    controls: [INTENSITY, level("eventRate", "Event rate"), WIDTH],
  },
];
