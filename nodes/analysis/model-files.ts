import type { ProgressOptions } from "../../src/analysis/analysis.js";
import type { ModelAnalysisOptions } from "../../src/analysis/sounds/analyze-sound.js";
import { leadingText } from "../../src/formats/file-kinds.js";
import { modelDecoding, modelEncoding } from "../../src/formats/model/model-file.js";
import type { SoundModel, SoundModelLike } from "../../src/model/sound-model.js";
import { type AudioSource, type LoadedFile, loadSource } from "./load-source.js";
import { type AbortOptions, type TaskControl, checkTaskControl, runTask, unlessAborted } from "./run-task.js";

/** The build keeps this code apart only when it is imported by this very path. */
export const importOnDemand = (): Promise<typeof import("./on-demand.js")> => import("./on-demand.js");

/** Gives undefined for a file that is no saved model, SDIF or SPEAR text. */
export async function readModelFile(
  { bytes, name }: LoadedFile,
  control: TaskControl,
): Promise<SoundModel | undefined> {
  const start = leadingText(bytes);
  let task;
  if (start.slice(0, 6).includes("TSM")) task = modelDecoding(bytes);
  // SPEAR's text may be in UTF-16.
  else if (/^SDIF|^\W*par-/i.test(start.replaceAll("\0", ""))) task = (await importOnDemand()).partialsParsing(bytes);
  if (!task) return undefined;
  return runTask(task, control).catch((cause) => {
    throw control.signal?.aborted ? cause : new Error(`Could not load ${name}. ${cause.message}`, { cause });
  });
}

/**
 * A model from audio, a saved model, SDIF or SPEAR text, whatever the file is called. The options are those of `analyze`.
 * @example
 * const model = await loadModel("recording.wav");
 * new RecordedTexture(model).toDestination().start();
 */
export async function loadModel(
  source: AudioSource,
  options: ModelAnalysisOptions & AbortOptions = {},
): Promise<SoundModel> {
  const control = checkTaskControl(options);
  const loaded = await unlessAborted(loadSource(source, control.signal), control.signal);
  const model = "bytes" in loaded && (await readModelFile(loaded, control));
  if (model) return model;
  const { analyzeLoaded } = await importOnDemand();
  return (await analyzeLoaded("model", loaded, options, control)) as SoundModel;
}

/**
 * Like `encodeModel`, without holding up the page.
 * @example
 * const bytes = await saveModel(await analyze("recording.wav"));
 * new SpectralPlayer(new Blob([bytes])).toDestination().start();
 */
export async function saveModel(
  model: SoundModelLike,
  options: ProgressOptions & AbortOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  return runTask(modelEncoding(model), checkTaskControl(options));
}
