// Finds the pieces of a checked recipe that can never sound. They are not refused, since version 1 accepted them.
import type * as Recipe from "./recipe.js";

type Fault = [isFaulty: boolean, path: string, reason: string];

const hasSound = ({ burst, rings = [] }: Recipe.HitSoundRecipe): boolean =>
  burst !== undefined || rings.some(({ count }) => count > 0);

const isZero = (amount?: Recipe.Amount): boolean => amount?.value === 0;

const NO_HIT: string = "it has neither a burst nor rings";
/** `by` multiplies an amount, so it cannot move one that is 0. */
const NO_RATE: string = "its perSecond is 0";

function layerFaults(path: string, layer: Partial<Recipe.RhythmRecipe>): Fault[] {
  const { beds = [], whistles = [], tones = [], showers = [], opening = [], marks = [], seconds } = layer;
  const isEmpty = [beds, whistles, tones, showers, opening, marks].every(({ length }) => length === 0);
  return [
    [isEmpty, path, "it has no parts"],
    [isZero(layer.perSecond), path, NO_RATE],
    ...showers.flatMap((shower, i): Fault[] => [
      [!hasSound(shower), `${path}.showers[${i}]`, NO_HIT],
      [isZero(shower.perSecond), `${path}.showers[${i}]`, NO_RATE],
    ]),
    ...opening.map((hit, i): Fault => [!hasSound(hit), `${path}.opening[${i}]`, NO_HIT]),
    ...tones.flatMap((tone, i): Fault[] => {
      const [at, isEndless] = [`${path}.tones[${i}]`, !tone.seconds && !seconds];
      const isLate = !tone.seconds && (tone.at?.value ?? 0) >= (seconds?.value ?? Infinity);
      return [
        [isEndless && tone.envelope?.[0][1] === 0, at, "it has no seconds, so its envelope stays at the start"],
        [isLate, at, "it starts after its gesture ends, and has no seconds of its own"],
      ];
    }),
  ];
}

function callerFaults(path: string, { count, perSecond, phrase = [], hit }: Recipe.CallerRecipe): Fault[] {
  return [
    [!hit && phrase.every(({ syllables }) => syllables.length === 0), path, "it has neither syllables nor a hit"],
    [hit !== undefined && !hasSound(hit), `${path}.hit`, NO_HIT],
    [isZero(count), path, "its count is 0"],
    [isZero(perSecond), path, NO_RATE],
  ];
}

export function warnOfSilence({ steady, recurring, rhythms, callers, oneOff }: Recipe.TextureRecipe): void {
  // The drifts of an otherwise empty steady layer can drive the rhythms.
  const isDriver = rhythms && steady?.drifts && Object.keys(steady).length === 1;
  const layers = Object.entries({ steady: isDriver ? undefined : steady, recurring, oneOff });
  const faults: Fault[] = [
    ...layers.flatMap(([name, layer]) => (layer ? layerFaults(name, layer) : [])),
    ...Object.entries({ rhythms, callers }).map(([name, list]): Fault => [list?.length === 0, name, "it is empty"]),
    ...(rhythms ?? []).flatMap((rhythm, i) => layerFaults(`rhythms[${i}]`, rhythm)),
    ...(callers ?? []).flatMap((caller, i) => callerFaults(`callers[${i}]`, caller)),
  ];
  for (const [isFaulty, path, reason] of faults)
    if (isFaulty) console.warn(`recipe.${path} makes no sound, because ${reason}.`);
}
