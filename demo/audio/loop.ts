// Textures as a file that loops without a seam.
import { RainTexture, type RecipeInput, type Shape } from "tone-spectral";
import { type LoopOptions, type Stereo, renderLoopInSteps } from "tone-spectral/dsp";
import { LOUDEST_DB } from "./leveller.js";

export const LOOP_RATE: number = 44100;
const HIGHEST_PEAK: number = 0.98;
/** How long the work goes on before the page gets a turn. */
const SLICE_MILLIS: number = 12;

export interface LoopLayer {
  recipe: RecipeInput;
  /** As a texture's node takes them. */
  options: Record<string, unknown>;
}

/** A renderer has no `volume`, and takes the spectrum and the rain's surface as signals. */
function rendererOptions({ recipe, options }: LoopLayer): Partial<LoopOptions> {
  const { preset, gains, spectrum, surface } = options as Partial<LoopOptions> & Record<string, unknown>;
  const { shapes, ...colour } = (spectrum ?? {}) as { shapes?: Shape[] };
  const surfaces = typeof surface === "string" ? RainTexture.surfaces : [];
  const names = ["intensity", "width", ...Object.keys(recipe.signals ?? {})];
  const signals = Object.fromEntries([
    ...Object.entries(options).filter(([name]) => names.includes(name)),
    ...Object.entries(colour).map(([name, value]) => [`spectrum.${name}`, value]),
    ...surfaces.map((name) => [name, Number(name === surface)]),
  ]);
  return { preset, gains, shapes, signals };
}

/** A message is used, because a hidden tab's timers fire only once a second. */
function nextTask(): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(null);
  return new Promise((resolve) => (port1.onmessage = resolve)).finally(() => port1.close());
}

/** The gain, up to 1, that keeps a loop from clipping and from being far louder than any built-in texture. */
function safeGain({ left, right }: Stereo): number {
  const window = Math.min(left.length, LOOP_RATE);
  const powerAt = (i: number): number => (left[i] ** 2 + right[i] ** 2) / (2 * window);
  let [peak, power, mostPower] = [0, 0, 0];
  for (let i = 0; i < left.length; i++) {
    peak = Math.max(peak, Math.abs(left[i]), Math.abs(right[i]));
    power += powerAt(i) - (i < window ? 0 : powerAt(i - window));
    mostPower = Math.max(mostPower, power);
  }
  return Math.min(1, HIGHEST_PEAK / peak, 10 ** (LOUDEST_DB / 20) / Math.sqrt(mostPower));
}

/** The layers' sum, each with a new seed, and the gain that it was given. It gives nothing once `signal` aborts. */
export async function renderLayers(
  layers: LoopLayer[],
  seconds: number,
  onprogress: (share: number) => void,
  signal: AbortSignal,
): Promise<{ loop: Stereo; gain: number } | undefined> {
  const frames = Math.round(seconds * LOOP_RATE);
  const loop = { left: new Float32Array(frames), right: new Float32Array(frames) };
  for (const [index, layer] of layers.entries()) {
    const seed = Math.floor(2 ** 31 * Math.random());
    const steps = renderLoopInSteps(layer.recipe, { ...rendererOptions(layer), seconds, seed, sampleRate: LOOP_RATE });
    let step = steps.next();
    for (let pauseAt = 0; !step.done; step = steps.next()) {
      if (performance.now() < pauseAt) continue;
      onprogress((index + step.value) / layers.length);
      await nextTask();
      if (signal.aborted) return undefined;
      pauseAt = performance.now() + SLICE_MILLIS;
    }
    const volume = 10 ** (Number(layer.options.volume ?? 0) / 20);
    for (const side of ["left", "right"] as const)
      for (let i = 0; i < frames; i++) loop[side][i] += volume * step.value[side][i];
  }
  const gain = safeGain(loop);
  for (const side of [loop.left, loop.right]) for (let i = 0; i < frames; i++) side[i] *= gain;
  return { loop, gain };
}
