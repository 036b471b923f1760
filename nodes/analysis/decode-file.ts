import { MAX_AUDIO_SECONDS, checkAudioSeconds } from "../../src/analysis/check-channels.js";
import { REMEDY, explainRefusal, readAudioHeader, withoutTags } from "../../src/formats/audio/compressed.js";
import { type Compressed, readContainer, readSamplerChunk } from "../../src/formats/audio/containers.js";
import type { RecordedAudio } from "../../src/formats/audio/decode-audio.js";
import { type SampleLayout, readSamples } from "../../src/formats/audio/samples.js";
import { leadingText, recognise } from "../../src/formats/file-kinds.js";
import { joinBytes } from "../../src/math/copy.js";
import { clamp } from "../../src/math/scalars.js";
import { type LoadedFile, channelsOf } from "./load-source.js";
import { runTask, takeTurn } from "./run-task.js";

/** For a file that does not say, such as Opus or AAC. */
const USUAL_RATE: number = 48000;

/** Smaller files are decoded, and refused if need be, about as soon as their length could be asked for. */
const PROBED_BYTES: number = 2 ** 21;
const PROBE_MS: number = 1000;

/** An estimate, without decoding: hours of compressed audio would fill the memory. 0 if the browser will not tell. */
function estimateSeconds(file: Blob): Promise<number> {
  if (typeof Audio === "undefined") return Promise.resolve(0);
  return new Promise((resolve) => {
    const audio = new Audio();
    const url = URL.createObjectURL(file);
    const finish = (): void => {
      resolve(Number.isFinite(audio.duration) ? audio.duration : 0);
      clearTimeout(timer);
      audio.onloadedmetadata = audio.onerror = null;
      audio.removeAttribute("src");
      audio.load();
      URL.revokeObjectURL(url);
    };
    const timer = setTimeout(finish, PROBE_MS);
    audio.onloadedmetadata = audio.onerror = finish;
    audio.preload = "metadata";
    audio.src = url;
  });
}

/**
 * Uncompressed audio is read here, so that all browsers agree, and the rest by the browser, which also gets what seems
 * damaged. Both read at the file's own rate, where it is known, and never at that of the listener's sound card.
 */
export async function decodeFile({ bytes: whole, name }: LoadedFile, signal?: AbortSignal): Promise<RecordedAudio> {
  const refuse = (reason: string, cause?: unknown): never => {
    throw new Error(`Could not decode ${name} as audio: ${reason}`, { cause });
  };
  if (whole.length === 0) refuse("it is empty");
  const bytes = withoutTags(whole);
  let layout: SampleLayout | Compressed | undefined;
  let damage: Error | undefined;
  try {
    layout = readContainer(bytes);
  } catch (error) {
    // The browser may yet make sense of it.
    damage = error as Error;
  }
  if (layout && "frames" in layout) {
    if (layout.frames === 0) refuse("it holds no samples");
    checkAudioSeconds(layout.frames / layout.sampleRate);
    const channels = await runTask(readSamples(bytes, layout), { signal });
    return { channels, sampleRate: layout.sampleRate, ...readSamplerChunk(bytes, layout.frames) };
  }
  const compressed = layout && `it is compressed as ${layout.codec}, which is not read here. ${REMEDY}`;
  // Browsers disagree on the other codecs that these containers can hold, and some give noise.
  if (compressed && !/MP3|ALAC|AAC|FLAC/.test(layout?.codec ?? "")) refuse(compressed);

  // Decoding empties the buffer that it is given.
  const copy = await runTask(joinBytes([bytes]), { signal });
  const { sampleRate = layout?.sampleRate || USUAL_RATE, seconds } = readAudioHeader(bytes);
  if (seconds !== undefined) checkAudioSeconds(seconds);
  else if (copy.length > PROBED_BYTES) {
    const estimate = await estimateSeconds(new Blob([copy]));
    // At a variable bit rate the estimate can be far out.
    if (estimate > 2 * MAX_AUDIO_SECONDS) checkAudioSeconds(estimate);
  }
  if (typeof OfflineAudioContext === "undefined")
    refuse(damage?.message ?? "it is not plain PCM WAV or AIFF, and there is no Web Audio here to read it", damage);
  try {
    const context = new OfflineAudioContext(1, 1, clamp(sampleRate, 8000, 96000));
    const decoded = await context.decodeAudioData(copy.buffer);
    // Files can finish together, and Firefox copies the samples when they are first read.
    await takeTurn();
    return channelsOf(decoded);
  } catch (cause) {
    const kind = recognise(leadingText(bytes));
    const unknown = `it is damaged, or in a format that this browser does not read. ${REMEDY}`;
    return refuse(
      damage?.message ?? compressed ?? explainRefusal(bytes) ?? (kind && !kind.includes("like audio") ? kind : unknown),
      cause,
    );
  }
}
