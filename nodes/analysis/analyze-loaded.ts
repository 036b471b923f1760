import { checkAudioSeconds } from "../../src/analysis/check-channels.js";
import type { AnalysisName } from "../../src/analysis/jobs.js";
import type { RecordedAudio } from "../../src/formats/audio/decode-audio.js";
import { decodeFile } from "./decode-file.js";
import type { Loaded } from "./load-source.js";
import { runAnalysis } from "./run-analysis.js";
import { type TaskControl, unlessAborted } from "./run-task.js";

export async function decodeLoaded(loaded: Loaded, signal: AbortSignal | undefined): Promise<RecordedAudio> {
  const audio = "bytes" in loaded ? await unlessAborted(decodeFile(loaded, signal), signal) : loaded;
  checkAudioSeconds((audio.channels[0]?.length ?? 0) / audio.sampleRate);
  return audio;
}

export async function analyzeLoaded(
  name: AnalysisName,
  loaded: Loaded,
  options: object,
  control: TaskControl,
): Promise<object> {
  return runAnalysis(name, await decodeLoaded(loaded, control.signal), options, control);
}
