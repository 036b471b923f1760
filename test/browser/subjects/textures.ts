import {
  BirdTexture,
  CustomTexture,
  FireTexture,
  FrogTexture,
  InsectTexture,
  RainTexture,
  StreamTexture,
  ThunderTexture,
  WaveTexture,
  WindTexture,
} from "tone-spectral";
import { PLACE } from "./place.js";

function subject(name, Texture, signals, options) {
  return {
    name,
    create: (given) => new Texture(given),
    play: (node, time, duration) => node.start(time, 0, duration),
    signals: { intensity: 0.75, width: 0.25, occlusion: 0.25, ...signals },
    options: { fadeIn: 0.01, fadeOut: 0.05, ...PLACE, ...options },
  };
}

// prettier-ignore
const colour = [[100, 0], [12000, 0]];
const burst = { colour, octaves: 1, seconds: [0.001, 0.002], tail: [-20, 0.01] };
const PATTER = {
  version: 1,
  presets: { calm: { intensity: 0.2 } },
  steady: {
    beds: [{ colour, level: { db: -28, by: { intensity: 12 } } }],
    showers: [{ perSecond: { value: 100 }, level: { db: -22 }, rangeDb: 10, scatter: 0.8, burst }],
  },
};

export const subjects = [
  subject(
    "FireTexture",
    FireTexture,
    { combustion: 0.5, hiss: 2, crackle: 0.75, crackleRate: 50 },
    { preset: "fireplace" },
  ),
  subject("WindTexture", WindTexture, { gustiness: 0.25, whistle: 0.75, rustle: 0.5 }, { preset: "howl" }),
  subject("RainTexture", RainTexture, { bed: 0.5, drops: 0.75, dropRate: 200 }, { preset: "pond", surface: "roof" }),
  subject("WaveTexture", WaveTexture, { period: 2, foam: 0.75 }, { preset: "lapping" }),
  subject("StreamTexture", StreamTexture, { bubbles: 0.5 }, { preset: "waterfall" }),
  {
    ...subject("ThunderTexture", ThunderTexture, { distance: 500, period: 4, hush: 2 }, { preset: "overhead" }),
    voicesToEvenOut: 16,
  },
  subject(
    "BirdTexture",
    BirdTexture,
    { blackbirds: 0.5, robins: 2, warblers: 1.5, finches: 0.25, hush: 2 },
    { preset: "dawn" },
  ),
  subject(
    "InsectTexture",
    InsectTexture,
    { temperature: 25, crickets: 2, cicadas: 1.5, hush: 2 },
    { preset: "cicadas" },
  ),
  subject(
    "FrogTexture",
    FrogTexture,
    { chorusFrogs: 0.5, peepers: 2, treefrogs: 1.5, toads: 0.25, bullfrogs: 3, hush: 2 },
    { preset: "toads" },
  ),
  {
    ...subject("CustomTexture", CustomTexture, {}, { preset: "calm" }),
    create: (given) => new CustomTexture({ recipe: PATTER, ...given }),
  },
];
