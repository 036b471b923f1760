// Renders a texture as a loop, by time aliasing: one pass is played until all of it has died away, and what lies past
// the end is added to the start. Events begin only within the pass. Steady noise fades in, and out after the end, at
// equal power, and the rates of steady showers do likewise. The fades act before the resonators, which ring on.
import { Renderer, type RendererOptions, type Stereo } from "../../engine/renderer.js";
import { checkNumber, checkObject } from "../../math/checks.js";
import { Random } from "../../math/random.js";
import { clamp, dbToGain } from "../../math/scalars.js";
import { type ProgressOptions, type Task, checkProgress, finish, stage } from "../../math/task.js";
import { type TextureDefinition, textureEngine } from "../definition.js";
import type { PartRecipe, SignalRecipe, TextureRecipe } from "../format/recipe.js";
import type { RecipeInput } from "../format/shorthand.js";
import { chooseStart, rotate } from "./choose-start.js";
import { SteadyTone } from "./steady-tones.js";
import { BLOCK_SAMPLES, type LoopSettings, Take } from "./take.js";

export interface LoopOptions extends Omit<RendererOptions<null, string>, "config">, ProgressOptions {
  /** The length of the loop, from 0.1 to 600. It is rounded to the nearest sample. */
  seconds: number;
}

/** The longest loop. A loop is made in memory, and this one takes 212 MB at 44.1 kHz. */
export const MAX_LOOP_SECONDS: number = 600;
export const MIN_LOOP_SECONDS: number = 0.1;
const CROSSFADE_SECONDS: number = 0.5;
/** A pass has died away once it has stayed under -110 dBFS for this long, with no gesture or call under way. */
const QUIET_SECONDS: number = 0.1;
const QUIET_PEAK: number = 3e-6;
/** No recipe can sound for longer than this after its last event has begun, except by slowing its calls. */
const MAX_TAIL_SECONDS: number = 1200;
/** A stream of the seed that neither the engine nor a drift uses. */
const OFFSET_STREAM: number = 15;

/** The signals that fade the steady layer. No recipe can give a signal such a name. */
const AMPLITUDE: string = "loop amplitude";
const POWER: string = "loop power";

/** The recipe less its steady tones, with its other steady parts under the two fading signals. */
function recipeForPass(recipe: TextureRecipe, seed: number): TextureRecipe {
  const random = new Random(seed, OFFSET_STREAM);
  const { steady = {} } = recipe;
  const fade: SignalRecipe = { default: 0, min: 0, max: 1 };
  const faded = <Part extends PartRecipe>(part: Part): Part => ({
    ...part,
    level: { ...part.level, times: [...(part.level.times ?? []), AMPLITUDE] },
  });
  return {
    ...recipe,
    signals: { ...recipe.signals, [AMPLITUDE]: fade, [POWER]: fade },
    // Irregular rhythms come together only as a texture starts. Regular ones keep their places against each other.
    rhythms: recipe.rhythms?.map((rhythm) =>
      (rhythm.regularity ?? 1) < 1 ? { ...rhythm, offset: random.uniform() } : rhythm,
    ),
    steady: {
      ...steady,
      tones: [],
      beds: steady.beds?.map(faded),
      whistles: steady.whistles?.map(faded),
      showers: steady.showers?.map(({ perSecond, ...shower }) => ({
        ...shower,
        perSecond: { ...perSecond, times: [...(perSecond.times ?? []), POWER] },
      })),
    },
  };
}

function peakOf({ left, right }: Stereo): number {
  let peak = 0;
  for (let i = 0; i < left.length; i++) peak = Math.max(peak, Math.abs(left[i]), Math.abs(right[i]));
  return peak;
}

/** Plays all but the steady tones into `add`, and returns the highest peak that the engine let through. */
function* playPass(
  recipe: TextureRecipe,
  settings: LoopSettings,
  add: (frame: number, left: number, right: number) => void,
): Task<number> {
  const { loopSamples, sampleRate } = settings;
  const fadeSamples = Math.min(loopSamples, CROSSFADE_SECONDS * sampleRate);
  const [amplitudes, powers] = [new Float32Array(BLOCK_SAMPLES), new Float32Array(BLOCK_SAMPLES)];
  const take = new Take(recipeForPass(recipe, settings.options.seed ?? 0), settings);
  take.renderer.drive(AMPLITUDE, amplitudes).drive(POWER, powers);
  let highest = 0;
  let lastSound = loopSamples + fadeSamples;
  while (take.frame < Math.min(lastSound + QUIET_SECONDS * sampleRate, loopSamples + MAX_TAIL_SECONDS * sampleRate)) {
    const first = take.frame;
    for (let i = 0; i < BLOCK_SAMPLES; i++) {
      const share = clamp(Math.min(first + i, loopSamples + fadeSamples - first - i) / fadeSamples, 0, 1);
      const amplitude = (amplitudes[i] = share === 1 ? 1 : Math.sin((Math.PI / 2) * share));
      powers[i] = amplitude * amplitude;
    }
    const block = take.renderBlock();
    for (let i = 0; i < BLOCK_SAMPLES; i++) add(first + i, block.left[i], block.right[i]);
    const peak = peakOf(block);
    highest = Math.max(highest, peak);
    if (peak > QUIET_PEAK || take.isBusy) lastSound = Math.max(lastSound, take.frame);
    // The length of the tail is not known until it ends, so its share of the progress is only approached.
    yield take.frame / (Math.max(take.frame, loopSamples) + 5 * sampleRate);
  }
  return highest;
}

function* playLoop(recipe: TextureRecipe, settings: LoopSettings): Task<Stereo> {
  const { loopSamples, sampleRate } = settings;
  const loop = { left: new Float32Array(loopSamples), right: new Float32Array(loopSamples) };
  const add = (frame: number, left: number, right: number): void => {
    const at = frame % loopSamples;
    loop.left[at] += left;
    loop.right[at] += right;
  };
  // A steady tone that has a length of its own sounds only once, as part of the texture's start.
  const tones = recipe.steady?.tones?.filter(({ seconds }) => !seconds) ?? [];
  const share = 1 / (1 + tones.length);
  const highest = yield* stage(playPass(recipe, settings, add), 0, share);
  for (const [i, tone] of tones.entries())
    yield* stage(new SteadyTone(recipe, tone, settings).render(add), (i + 1) * share, (i + 2) * share);

  // The engine's limiter has not seen the sums. One gain for the whole loop leaves the seam as it is.
  const gain = Math.max(highest, dbToGain(recipe.maxPeakDb ?? 12)) / peakOf(loop);
  if (gain < 1) for (const side of [loop.left, loop.right]) for (let i = 0; i < loopSamples; i++) side[i] *= gain;
  rotate(loop, chooseStart(loop, sampleRate));
  return loop;
}

/**
 * `renderLoop` for a page, which must stay responsive. Each `next()` renders about a thousand samples and gives the
 * share that is done, until the last gives the loop.
 */
export function renderLoopInSteps(
  texture: TextureDefinition<string> | RecipeInput,
  loopOptions: Omit<LoopOptions, "onprogress">,
): Generator<number, Stereo, void> {
  const isEngine = "create" in checkObject("texture", texture);
  const engine = isEngine ? (texture as TextureDefinition<string>) : textureEngine(texture as RecipeInput);
  if (!engine.recipe) throw new TypeError("texture must be a recipe, or a texture's engine such as RAIN_ENGINE");
  checkObject("options", loopOptions);
  const { seconds, ...options } = loopOptions;
  checkNumber("seconds", seconds, MIN_LOOP_SECONDS, MAX_LOOP_SECONDS);
  // This checks the other options at the call, and against the texture's own signals.
  const { sampleRate } = new Renderer(engine, options);
  return playLoop(engine.recipe, { options, sampleRate, loopSamples: Math.round(seconds * sampleRate) });
}

/**
 * A texture or a recipe as a loop of exactly `seconds`, which has no step, dip or cut event at its seam. The other
 * options are those of a `Renderer`.
 * @example
 * const loop = renderLoop(RAIN_ENGINE, { seconds: 4, preset: "garden", signals: { intensity: 0.8 }, seed: 1 });
 * console.log(encodeWav(loop).length, "bytes");
 */
export function renderLoop(texture: TextureDefinition<string> | RecipeInput, options: LoopOptions): Stereo {
  checkProgress(options);
  const { onprogress, ...rest } = options;
  return finish(renderLoopInSteps(texture, rest), onprogress);
}
