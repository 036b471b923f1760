// The textures and recipes by the names that the command line takes.
import { existsSync } from "node:fs";
import * as dsp from "../src/textures/definition.js";
import type { RecipeInput } from "../src/textures/format/shorthand.js";
import { applause, cabin, fan, stones, train, underwater, windChimes } from "../src/textures/recipes/index.js";
import { readJson } from "./files/read-json.js";
import { failure, quote } from "./messages.js";

export type Sound = ReturnType<typeof dsp.textureEngine>;

export const TEXTURES: Record<string, Sound> = {
  fire: dsp.FIRE_ENGINE,
  wind: dsp.WIND_ENGINE,
  rain: dsp.RAIN_ENGINE,
  wave: dsp.WAVE_ENGINE,
  stream: dsp.STREAM_ENGINE,
  thunder: dsp.THUNDER_ENGINE,
  bird: dsp.BIRD_ENGINE,
  insect: dsp.INSECT_ENGINE,
  frog: dsp.FROG_ENGINE,
};

const RECIPES: Record<string, RecipeInput> = { applause, cabin, fan, stones, train, underwater, windChimes };

export const NAMES: string[] = [...Object.keys(TEXTURES), ...Object.keys(RECIPES)];

/** This makes one name of `bird`, `birds` and `BirdTexture`, and of `windChimes` and `wind-chimes`. */
const plain = (name: string): string => name.toLowerCase().replace(/[-_ ]|(texture|s)$/g, "");

/** A built-in name comes before a file of that name. */
export function findSound(given: string): Sound {
  const name = NAMES.find((each) => plain(each) === plain(given));
  if (name) return TEXTURES[name] ?? dsp.textureEngine(RECIPES[name]);
  if (!/[./\\]/.test(given) && !existsSync(given))
    throw new Error(`${quote(given)} is no texture, recipe or file. The names are ${NAMES.join(", ")}.`);
  try {
    return dsp.textureEngine(readJson(given) as RecipeInput);
  } catch (error) {
    throw failure(`Could not read the recipe ${quote(given)}`, error);
  }
}
