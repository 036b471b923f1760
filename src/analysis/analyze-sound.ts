import { checkBoolean, checkObject, checkSampleRate } from "../checks.js";
import { type Task, finish, stage } from "../engine/task.js";
import { extractTransients } from "./find-transients.js";
import { measureNoise } from "./measure-noise.js";
import type { SoundModel } from "./sound-model.js";
import { trackPartials } from "./track-partials.js";

/** Which parts to look for; all, by default. Partials and transients that are not looked for stay in the noise. */
export interface SoundParts {
  partials?: boolean;
  noise?: boolean;
  transients?: boolean;
}

export function checkSoundParts(parts: SoundParts): Required<SoundParts> {
  const { partials = true, noise = true, transients = true } = checkObject("options", parts);
  return {
    partials: checkBoolean("partials", partials),
    noise: checkBoolean("noise", noise),
    transients: checkBoolean("transients", transients),
  };
}

/** Takes the partials out of a sound, then the transients, and measures what is left. The samples must be finite. */
export function* soundAnalysis(samples: Float32Array, sampleRate: number, parts: SoundParts = {}): Task<SoundModel> {
  const wanted = checkSoundParts(parts);
  const afterPartials = wanted.partials ? 0.75 : 0;
  const afterTransients = afterPartials + (wanted.transients ? 0.3 * (1 - afterPartials) : 0);
  const { tracks, residual } = wanted.partials
    ? yield* stage(trackPartials(samples, sampleRate), 0, afterPartials)
    : { tracks: [], residual: samples.slice() };
  const transients = wanted.transients
    ? yield* stage(extractTransients(residual, sampleRate), afterPartials, afterTransients)
    : [];
  const noise = wanted.noise ? yield* stage(measureNoise(residual, sampleRate), afterTransients, 1) : undefined;
  return { duration: samples.length / sampleRate, tracks, ...(noise && { noise }), transients };
}

/** What `analyze` does, on one channel and without pausing. */
export function analyzeSamples(samples: Float32Array, sampleRate: number, parts: SoundParts = {}): SoundModel {
  return finish(soundAnalysis(samples, checkSampleRate(sampleRate), parts));
}
