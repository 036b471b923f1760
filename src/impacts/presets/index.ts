import { checkChoice, checkList } from "../../math/checks.js";
import { LN_1000 } from "../../math/scalars.js";
import type { InstrumentName } from "../objects/instruments.js";
import {
  IMPACT_INFO,
  type ImpactBand,
  type ImpactBody,
  type ImpactMaterial,
  type ImpactMode,
  type StrikeTraits,
} from "../protocol.js";
import { type DrumPreset, drumKit, modeRows } from "./drum-kit.js";

export type ImpactPreset =
  | "wineGlass"
  | "blurredGlass"
  | "churchBell"
  | "singingBowl"
  | "chime"
  | "gong"
  | "cowbell"
  | "marimba"
  | "woodBlock"
  | "tile"
  | "pebble"
  | "bucket"
  | "drum"
  | InstrumentName
  | DrumPreset;

/** All that a preset sets. */
export interface ImpactSound {
  material: ImpactMaterial;
  /** `null` is the material's own. */
  body: ImpactBody | null;
  modes: ImpactMode[] | null;
  residual: ImpactBand[] | null;
  pitch: number | null;
  /** `null` is the material's own pitch, or the modes as given. */
  note: string | null;
  hardness: number;
  position: number;
  damping: number;
  blur: number;
  noise: number;
  /** They hold while the object is the preset's own. */
  traits?: StrikeTraits;
}

/** A mallet stops a ringing bar less abruptly than a finger stops a string. */
const MALLET: StrikeTraits = { restrike: 0.2 };

/** Marelli, Aramaki, Kronland-Martinet and Verron, section VI-B. Its "time constants" are read as rates per second. */
function paperGlass(): ImpactMode[] {
  const rates = [4.948, 6.397, 10.78, 21.26, 47.49, 110.4];
  return [1051, 1849, 3388, 5339, 7606, 10163].map((frequency, i) => ({
    frequency,
    gain: 0.12,
    decay: LN_1000 / rates[i],
  }));
}

/** What a preset leaves out goes back to its default. Beside `modes`, `material` is heard only in the splinters of a break. */
export function impactPresets(): Record<ImpactPreset, Partial<ImpactSound>> {
  return {
    wineGlass: { material: "glass", body: "bowl", note: "G6", hardness: 0.6 },
    blurredGlass: { material: "glass", modes: paperGlass(), blur: 1, noise: 0 },
    churchBell: { material: "metal", body: "bell", note: "G3", hardness: 0.55 },
    singingBowl: { material: "metal", body: "bowl", note: "A3", hardness: 0.25, noise: 0.3 },
    chime: { material: "metal", body: "bar", note: "C6", position: 0.46, noise: 0.6 },
    gong: { material: "metal", body: "plate", note: "A2", hardness: 0.5, position: 0.3, blur: 0.05, noise: 0.5 },
    cowbell: {
      material: "metal",
      modes: modeRows(0.2, [
        [645, 0.55, 0.8],
        [1150, 0.2, 0.5],
        [1610, 1, 0.6],
        [2755, 0.2, 0.3],
        [3500, 0.25, 0.45],
        [3930, 0.35, 0.3],
        [4090, 0.35, 0.35],
        [4750, 0.2, 0.15],
        [6030, 0.2, 0.25],
        [7100, 0.15, 0.2],
        [7360, 0.2, 0.15],
      ]),
      noise: 1.5,
    },
    // A marimba's bar is carved to put its overtones at 4 and 10 times its pitch.
    marimba: {
      material: "wood",
      modes: modeRows(0.23, [
        [261.63, 1, 0.9],
        [1046.5, 0.4, 0.25],
        [2616.3, 0.15, 0.08],
        [4630, 0.04, 0.04],
      ]),
      noise: 0.6,
    },
    woodBlock: { material: "wood", body: "bar", note: "A5", position: 0.47, noise: 0.7 },
    tile: { material: "ceramic", body: "plate", note: "A4", position: 0.3 },
    pebble: { material: "stone", body: "bar", note: "D6", hardness: 0.6 },
    bucket: { material: "plastic", body: "plate", note: "D3" },
    drum: { material: "wood", body: "membrane", note: "A2", hardness: 0.4, position: 0.33, noise: 0.7 },
    // These say how each instrument is played. Its physical constants are in objects/instruments.ts.
    guitar: { material: "metal", body: "string", note: "E2", position: 0.19, hardness: 0.55 },
    nylonGuitar: { material: "plastic", body: "string", note: "E2", position: 0.17, hardness: 0.4 },
    harp: { material: "plastic", body: "string", note: "C3", position: 0.43, hardness: 0.35 },
    pluckedBass: { material: "metal", body: "string", note: "E1", position: 0.17, hardness: 0.3 },
    kalimba: { material: "metal", body: "bar", note: "C4", hardness: 0.4 },
    musicBox: { material: "metal", body: "bar", note: "C6", hardness: 0.65 },
    handpan: { material: "metal", body: "bowl", note: "D3", hardness: 0.3, traits: MALLET },
    vibraphone: { material: "metal", body: "bar", note: "F4", hardness: 0.4, traits: MALLET },
    xylophone: { material: "wood", body: "bar", note: "C5", hardness: 0.55, traits: MALLET },
    glockenspiel: { material: "metal", body: "bar", note: "C6", hardness: 0.6, traits: MALLET },
    ...drumKit(),
  };
}

/** Made on first use, since every strike that names a preset reads it. */
let presets: ReturnType<typeof impactPresets> | undefined;

export function impactPresetNames(): ImpactPreset[] {
  return Object.keys((presets ??= impactPresets())) as ImpactPreset[];
}

export function checkChoke(choke: unknown): ImpactPreset[] {
  const names = impactPresetNames();
  return checkList("choke", choke, 0, names.length, (name, preset) => checkChoice(name, preset, names));
}

/** The whole sound of a preset, or for `null` the default sound. Its lists are shared, so they must not be changed. */
export function impactSound(preset: ImpactPreset | null): ImpactSound {
  const { hardness, position, damping, blur, noise } = IMPACT_INFO.signals;
  return {
    material: "glass",
    body: null,
    modes: null,
    residual: null,
    pitch: null,
    note: null,
    hardness: hardness.default,
    position: position.default,
    damping: damping.default,
    blur: blur.default,
    noise: noise.default,
    ...(preset === null ? {} : (presets ??= impactPresets())[checkChoice("preset", preset, impactPresetNames())]),
  };
}
