import * as Spectral from "tone-spectral";
import * as READY from "tone-spectral/recipes";

const CRICKETS: Spectral.RecipeInput = {
  ...Spectral.CustomTexture.getDefaults().recipe,
  version: 2,
  presets: { evening: {}, warmNight: { intensity: 0.8, period: 0.25 }, cold: { intensity: 0.2, period: 1.2 } },
};

/** Every built-in recipe. A link names one by its key. */
export const STARTING_RECIPES: Record<string, Spectral.RecipeInput> = {
  crickets: CRICKETS,
  fire: Spectral.FireTexture.recipe,
  wind: Spectral.WindTexture.recipe,
  rain: Spectral.RainTexture.recipe,
  waves: Spectral.WaveTexture.recipe,
  stream: Spectral.StreamTexture.recipe,
  thunder: Spectral.ThunderTexture.recipe,
  birds: Spectral.BirdTexture.recipe,
  insects: Spectral.InsectTexture.recipe,
  frogs: Spectral.FrogTexture.recipe,
  ...READY,
};
