import { MAX_AUDIO_SECONDS, checkAudioSeconds } from "../../src/analysis/mix-channels.js";
import { readAudioHeader } from "../../src/formats/audio-header.js";
import { checkFileSize, opening, recognise } from "../../src/formats/file-kinds.js";
import { clamp } from "../../src/math/scalars.js";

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

/** Decodes at the file's own rate, so that the result does not depend on the listener's sound card. */
export async function decodeAudio(file: Blob, name: string): Promise<AudioBuffer> {
  checkFileSize("An audio file", file.size);
  if (file.size === 0) throw new Error(`Could not decode ${name}: it is empty`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const { sampleRate = USUAL_RATE, seconds } = readAudioHeader(bytes);
  if (seconds !== undefined) checkAudioSeconds(seconds);
  else if (file.size > PROBED_BYTES) {
    const estimate = await estimateSeconds(file);
    // At a variable bit rate the estimate can be far out.
    if (estimate > 2 * MAX_AUDIO_SECONDS) checkAudioSeconds(estimate);
  }
  if (typeof OfflineAudioContext === "undefined")
    throw new Error(`Could not decode ${name}: there is no Web Audio here. tone-spectral/dsp analyses plain samples`);
  const kind = recognise(opening(bytes));
  try {
    return await new OfflineAudioContext(1, 1, clamp(sampleRate, 8000, 96000)).decodeAudioData(bytes.buffer);
  } catch (cause) {
    const reason =
      kind && !kind.includes("like audio") ? kind : "it is damaged, or in a format that this browser does not read";
    throw new Error(`Could not decode ${name} as audio: ${reason}`, { cause });
  }
}
