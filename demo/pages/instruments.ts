// What each node's page offers, as data.
import * as Spectral from "tone-spectral";
import type { Control } from "../ui/controls.js";
import type { Settings } from "./settings.js";

export const FAMILIES = ["Textures", "Objects", "Synths", "Recordings", "Effects"] as const;

export interface Instrument {
  id: string;
  title: string;
  accent: string;
  family: (typeof FAMILIES)[number];
  manual: string;
  className: Extract<
    keyof typeof Spectral,
    `${string}${"Synth" | "Texture" | "Player" | "Sampler"}` | "Resonator" | "SpectralFilter" | "Vocoder"
  >;
  tagline: string;
  played: "start" | "strikes" | "keys" | "recording" | "sampler" | "input" | "recipe";
  /** The built-in sound that an effect starts with. */
  input?: string;
  /** Whether drawing the band gains is what it is for, so that they are not folded away. */
  isDrawn?: boolean;
  presets: Record<string, Settings>;
  controls: Control[];
  /** The methods that play a single event, with their arguments. */
  oneOffs?: [method: string, ...parameters: number[]][];
  /** Settings that differ from the node's own before the user has changed any. */
  opening?: Settings;
}

const share = (path: string, hint: string): Control => ({ path, hint, unit: "%", min: 0, max: 1 });
const level = (path: string, hint: string): Control => ({ path, hint, unit: "×", min: 0, max: 4 });
const range = (path: string, hint: string, unit: string, min: number, max: number, step?: number): Control => ({
  path,
  hint,
  unit,
  min,
  max,
  step,
});
const species = (...paths: string[]): Control[] => paths.map((path) => level(path, "how many"));
const named = (names: readonly string[]): Record<string, Settings> =>
  Object.fromEntries(names.map((preset) => [preset, { preset }]));

const INTENSITY: Control = share("intensity", "");
const WIDTH: Control = share("width", "mono to wide");
const HUSH: Control = level("hush", "air between calls");
const DETUNE: Control = range("detune", "pitch", "cents", -1200, 1200, 1);

/** Only a spectrum with a shape can be heard to move. */
const isShaped: Control["acts"] = (read) =>
  Boolean(read("drawn")) || (read("spectrum.shapes") as unknown[]).some((shape) => shape !== "flat");
const hasShapes: Control["acts"] = (read) => !read("drawn") && (read("spectrum.shapes") as unknown[]).length > 1;
const whereModel = (control: Control, has: (model: Spectral.SoundModel) => unknown): Control => ({
  ...control,
  acts: (read) => !read("model") || Boolean(has(read("model") as Spectral.SoundModel)),
});

const TONAL: Control = whereModel(level("tonal", "the pitched part"), ({ tracks }) => tracks.length);
const NOISE: Control = whereModel(level("noise", "the breathy part"), ({ noise }) => noise);

export const COMMON_CONTROLS: Control[] = [
  range("spectrum.tilt", "dark to bright", "dB/oct", -12, 6, 0.1),
  { ...range("spectrum.shift", "slides the curve", "cents", -2400, 2400, 10), acts: isShaped },
  range("volume", "", "dB", -40, 12, 0.5),
  share("reverb", "a Tone.Reverb after it"),
];

const OBJECT_CONTROLS: Control[] = [
  { path: "material", choices: Spectral.ImpactSynth.materials },
  { path: "body", choices: Spectral.ImpactSynth.bodies },
];

const PARTIALS_CONTROLS: Control[] = [
  range("partialCount", "", "", 1, 1024, 1),
  { ...share("spectrum.morph", "vowel"), acts: hasShapes },
  range("inharmonicity", "stiffness", "", 0, 0.01, 0.0001),
  share("bandwidth", "pure to noisy"),
  level("noise", "breath"),
  range("vibrato", "", "cents", 0, 100, 1),
  range("envelope.attack", "", "s", 0, 2, 0.005),
  range("envelope.release", "", "s", 0, 6),
];

const combs = (gain: (band: number) => number): number[] => Array.from({ length: 134 }, (_, band) => gain(band));

export const INSTRUMENTS: Instrument[] = [
  {
    id: "noise",
    title: "Noise bands",
    accent: "#b9e36b",
    family: "Synths",
    className: "NoiseBandSynth",
    manual: "noise-band-synth",
    isDrawn: true,
    played: "start",
    tagline: "134 narrow bands of noise. Draw their gains, and hear the line that you drew.",
    opening: { reverb: 0.3 },
    presets: {
      white: {},
      rumble: { "spectrum.tilt": -6, volume: -6 },
      whistles: { gains: combs((band) => ([20, 30, 45, 56].includes(band) ? 4 : 0)) },
      "airy chord": { gains: combs((band) => (band > 0 && band < 46 && band % 5 === 0 ? 3 : 0.05)), width: 1 },
    },
    controls: [WIDTH, range("envelope.attack", "", "s", 0, 2, 0.005)],
  },
  {
    id: "impacts",
    title: "Impacts",
    accent: "#7fe0d4",
    family: "Objects",
    className: "ImpactSynth",
    manual: "impact-synth",
    played: "strikes",
    tagline: "Glass, wood, drums and strings. Play a tune on the keys, or choose where and how hard to strike.",
    presets: named(Spectral.ImpactSynth.presets),
    oneOffs: [["bounce"], ["shatter"]],
    controls: [
      ...OBJECT_CONTROLS,
      share("hardness", "felt to steel"),
      share("damping", "shortens the ring"),
      share("blur", "tones to noise"),
      level("noise", "of the contact"),
      DETUNE,
    ],
  },
  {
    id: "contact",
    title: "Contact",
    accent: "#e0c27f",
    family: "Objects",
    className: "ContactSynth",
    manual: "contact-synth",
    played: "start",
    tagline: "The same objects, rolled, scraped, or rubbed until they sing.",
    opening: { material: "wood" },
    presets: {
      "wooden ball": {},
      "marble in a bowl": { material: "glass", size: 0.5, speed: 0.8 },
      boulder: { material: "stone", size: 6, speed: 2.5, roughness: 0.9 },
      "dragged crate": { action: "scrape", size: 3, speed: 0.5, force: 0.9 },
      "knife on steel": { action: "scrape", material: "metal", body: "bar", speed: 2.5, roughness: 0.2 },
      "singing glass": { action: "rub", material: "glass" },
    },
    controls: [
      { path: "action", choices: Spectral.ContactSynth.actions },
      ...OBJECT_CONTROLS,
      range("speed", "", "m/s", 0, 4),
      share("force", "pressure"),
      share("roughness", "polished to gritty"),
      range("size", "", "×", 0.25, 8, 0.05),
      share("damping", "shortens the ring"),
    ],
  },
  {
    id: "footsteps",
    title: "Footsteps",
    accent: "#d9a98c",
    family: "Objects",
    className: "FootstepSynth",
    manual: "footstep-synth",
    played: "start",
    tagline: "Someone walks or runs on eight kinds of ground, and no two steps are alike.",
    presets: {
      "boots on stone": {},
      "heels in a hall": { shoe: "heel", speed: 1.6, weight: 60 },
      "barefoot upstairs": { surface: "wood", shoe: "bare", speed: 1 },
      "gravel path": { surface: "gravel" },
      "deep snow": { surface: "snow", speed: 0.7 },
      "jog in the park": { surface: "grass", shoe: "trainer", speed: 3 },
      "chase on a gantry": { surface: "metal", speed: 6 },
      wading: { surface: "water", speed: 0.6 },
    },
    oneOffs: [["step"]],
    controls: [
      { path: "surface", choices: Spectral.FootstepSynth.surfaces },
      { path: "shoe", choices: Spectral.FootstepSynth.shoes },
      range("speed", "runs from 2.5", "m/s", 0, 8, 0.05),
      range("weight", "", "kg", 15, 200, 1),
    ],
  },
  {
    id: "resonator",
    title: "Resonator",
    accent: "#9fe07f",
    family: "Objects",
    className: "Resonator",
    manual: "resonator",
    played: "input",
    input: "drums",
    tagline: "Any sound, played through a bell, a cymbal or the strings of a harp.",
    opening: { preset: "churchBell", wet: 0.8, volume: 3 },
    presets: named([
      "churchBell",
      "singingBowl",
      "wineGlass",
      "gong",
      "marimba",
      "tile",
      "snare",
      "ride",
      "guitar",
      "harp",
    ]),
    controls: [
      share("wet", "dry to effect"),
      ...OBJECT_CONTROLS,
      share("damping", "shortens the ring"),
      share("position", "where sound enters"),
      DETUNE,
    ],
  },
  {
    id: "fire",
    title: "Fire",
    accent: "#ff9d4d",
    family: "Textures",
    className: "FireTexture",
    manual: "fire-texture",
    played: "start",
    tagline: "Roar, hiss and crackle, from embers to a blaze. It never loops.",
    presets: named(Spectral.FireTexture.presets),
    oneOffs: [["pop"]],
    controls: [
      INTENSITY,
      level("combustion", "level of the roar"),
      level("hiss", "level"),
      level("crackle", "level"),
      range("crackleRate", "how often", "per s", 0, 200, 1),
      WIDTH,
    ],
  },
  {
    id: "wind",
    title: "Wind",
    accent: "#c9d6e8",
    family: "Textures",
    className: "WindTexture",
    manual: "wind-texture",
    played: "start",
    tagline: "Gusts, rustling leaves, and whistles that rise as the air speeds up.",
    presets: named(Spectral.WindTexture.presets),
    oneOffs: [["whoosh", 1]],
    controls: [
      INTENSITY,
      share("gustiness", "steady to squally"),
      share("whistle", "level"),
      share("rustle", "leaves"),
      WIDTH,
    ],
  },
  {
    id: "rain",
    title: "Rain",
    accent: "#84b8ff",
    family: "Textures",
    className: "RainTexture",
    manual: "rain-texture",
    played: "start",
    tagline: "A distant wash, and single drops on leaves, a roof, water, a tent or a window.",
    presets: named(Spectral.RainTexture.presets),
    oneOffs: [["drip"]],
    controls: [
      INTENSITY,
      { path: "surface", choices: Spectral.RainTexture.surfaces },
      share("density", "first drops to steady rain"),
      level("bed", "distant rain"),
      level("drops", "near drops"),
      range("dropRate", "how often", "per s", 0, 600, 1),
      WIDTH,
    ],
  },
  {
    id: "waves",
    title: "Waves",
    accent: "#5fd3f3",
    family: "Textures",
    className: "WaveTexture",
    manual: "wave-texture",
    played: "start",
    tagline: "Swell, break and foam, with no two waves alike.",
    presets: named(Spectral.WaveTexture.presets),
    oneOffs: [["crash"]],
    controls: [INTENSITY, range("period", "time between", "s", 1, 16, 0.1), share("foam", "fizz after a break"), WIDTH],
  },
  {
    id: "stream",
    title: "Stream",
    accent: "#7fe0c8",
    family: "Textures",
    className: "StreamTexture",
    manual: "stream-texture",
    played: "start",
    tagline: "Running water made of bubbles, from a trickle to a waterfall.",
    presets: named(Spectral.StreamTexture.presets),
    oneOffs: [["splash"]],
    controls: [INTENSITY, level("bubbles", "level"), WIDTH],
  },
  {
    id: "thunder",
    title: "Thunder",
    accent: "#b9a7ff",
    family: "Textures",
    className: "ThunderTexture",
    manual: "thunder-texture",
    played: "start",
    tagline: "Peals that you will never learn by heart. Distance darkens them as air does.",
    presets: named(Spectral.ThunderTexture.presets),
    oneOffs: [["clap"]],
    controls: [
      INTENSITY,
      range("distance", "", "m", 100, 10000, 50),
      range("period", "time between", "s", 2, 60, 1),
      level("hush", "air between peals"),
      WIDTH,
    ],
  },
  {
    id: "birds",
    title: "Birds",
    accent: "#ffe08a",
    family: "Textures",
    className: "BirdTexture",
    manual: "bird-texture",
    played: "start",
    tagline: "Each bird keeps its perch and its own songs, and never sings one the same way twice.",
    presets: named(Spectral.BirdTexture.presets),
    oneOffs: [["call"]],
    controls: [INTENSITY, ...species("blackbirds", "robins", "warblers", "finches"), HUSH, WIDTH],
  },
  {
    id: "insects",
    title: "Insects",
    accent: "#d3e86b",
    family: "Textures",
    className: "InsectTexture",
    manual: "insect-texture",
    played: "start",
    tagline: "Crickets and cicadas. Count the chirps, and you know the temperature.",
    presets: named(Spectral.InsectTexture.presets),
    oneOffs: [["call"]],
    controls: [INTENSITY, range("temperature", "", "°C", 5, 45, 0.5), ...species("crickets", "cicadas"), HUSH, WIDTH],
  },
  {
    id: "frogs",
    title: "Frogs",
    accent: "#7fd98c",
    family: "Textures",
    className: "FrogTexture",
    manual: "frog-texture",
    played: "start",
    tagline: "Five kinds of frog and toad, from one in a ditch to a whole marsh.",
    presets: named(Spectral.FrogTexture.presets),
    oneOffs: [["call"]],
    controls: [INTENSITY, ...species("chorusFrogs", "peepers", "treefrogs", "toads", "bullfrogs"), HUSH, WIDTH],
  },
  {
    id: "custom",
    title: "Your own texture",
    accent: "#b8e07f",
    family: "Textures",
    className: "CustomTexture",
    manual: "adding-a-texture",
    played: "recipe",
    tagline: "A texture is a recipe of plain data. Start from any of ours, change a number, and hear what it does.",
    // Its presets and controls come from its recipe.
    presets: {},
    controls: [],
  },
  {
    id: "partials",
    title: "Partials",
    accent: "#ffd166",
    family: "Synths",
    className: "PartialsSynth",
    manual: "partials-synth",
    played: "keys",
    tagline: "One voice of up to 16,384 partials, under a spectral envelope that stays put as the pitch moves.",
    opening: { preset: "flute", reverb: 0.25 },
    presets: named(Spectral.PartialsSynth.presets),
    controls: [...PARTIALS_CONTROLS, range("portamento", "glide", "s", 0, 0.5)],
  },
  {
    id: "choir",
    title: "Poly partials",
    accent: "#e6a8ff",
    family: "Synths",
    className: "PolyPartialsSynth",
    manual: "poly-partials-synth",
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
    family: "Effects",
    className: "SpectralFilter",
    manual: "spectral-filter",
    isDrawn: true,
    played: "input",
    input: "chords",
    tagline: "Draw on any sound with 134 narrow bands, or hold one moment of it for ever.",
    presets: {
      open: {},
      telephone: { gains: combs((band) => Number(band > 6 && band < 66)) },
      comb: { gains: combs((band) => (band % 5 === 0 ? 2 : 0)) },
      muffled: { "spectrum.tilt": -6, volume: -9 },
    },
    controls: [share("freeze", "holds the moment"), share("wet", "dry to effect")],
  },
  {
    id: "vocoder",
    title: "Vocoder",
    accent: "#ffa8e0",
    family: "Effects",
    className: "Vocoder",
    manual: "vocoder",
    played: "input",
    input: "voice",
    tagline: "A voice makes a chord speak. With no chord, it whispers.",
    presets: { plain: {}, giant: { formant: -600 }, tiny: { formant: 700 }, smeared: { attack: 0.05, release: 0.6 } },
    controls: [
      range("formant", "giant to tiny", "cents", -1200, 1200, 10),
      level("noise", "whisper"),
      range("attack", "follows a rise", "s", 0, 0.2, 0.001),
      range("release", "follows a fall", "s", 0, 1, 0.001),
      share("wet", "dry to effect"),
    ],
  },
  {
    id: "stretch",
    title: "Stretch and freeze",
    accent: "#ff8fa8",
    family: "Recordings",
    className: "SpectralPlayer",
    manual: "spectral-player",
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
      range("playbackRate", "", "×", -2, 2, 0.005),
      DETUNE,
      { path: "preserveFormants", choices: [false, true], acts: (read) => read("detune") !== 0 },
      TONAL,
      NOISE,
      whereModel(level("transients", "the clicks"), ({ transients }) => transients?.length),
      whereModel(share("density", "of the noise"), ({ noise }) => noise),
    ],
  },
  {
    id: "sampler",
    title: "Sampler",
    accent: "#ffb38f",
    family: "Recordings",
    className: "SpectralSampler",
    manual: "spectral-sampler",
    played: "sampler",
    tagline: "One recorded note on every key. A voice or a violin keeps its colour, and lasts while you hold it.",
    opening: { reverb: 0.2 },
    presets: {
      "as recorded": {},
      pad: { attack: 1, release: 3, playbackRate: 0.25 },
      whisper: { tonal: 0, noise: 4 },
      "moving formants": { preserveFormants: false },
    },
    controls: [
      { ...share("morph", "to the target"), acts: (read) => Boolean(read("morphTarget")) },
      range("attack", "", "s", 0, 2, 0.005),
      range("release", "", "s", 0, 6),
      { path: "curve", choices: ["mixed", "linear", "exponential"] },
      range("playbackRate", "speed", "×", 0, 4),
      DETUNE,
      { path: "preserveFormants", choices: [false, true] },
      { path: "sustain", choices: [false, true] },
      TONAL,
      NOISE,
    ],
  },
  {
    id: "endless",
    title: "Endless texture",
    accent: "#f2c9a0",
    family: "Recordings",
    className: "RecordedTexture",
    manual: "recorded-texture",
    played: "recording",
    tagline: "A few seconds of your own fire, rain or stream, made to go on for ever.",
    presets: { "as recorded": {}, calm: { intensity: 0.25, eventRate: 0.4 }, busy: { intensity: 0.7, eventRate: 3 } },
    controls: [
      INTENSITY,
      whereModel(level("eventRate", "crackles and drops"), ({ transients }) => transients?.length),
      WIDTH,
    ],
  },
];
