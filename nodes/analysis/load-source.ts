import type { ToneAudioBuffer } from "tone";
import { describe } from "../../src/math/checks.js";
import { asBytes, checkFileSize } from "../../src/formats/file-kinds.js";
import { decodeAudio } from "./decode-audio.js";
import { fetchAudio } from "./fetch-audio.js";
import { pause } from "./run-task.js";

/** A URL, an audio file as a `Blob` or as bytes, or decoded audio. */
export type AudioSource = string | URL | Blob | ArrayBuffer | ArrayBufferView | AudioBuffer | ToneAudioBuffer;

/** Sources are told by what they can do, as they may come from another frame or another copy of Tone. */
export async function loadSource(source: AudioSource, signal: AbortSignal | undefined): Promise<AudioBuffer> {
  const has = (member: string): boolean => member in Object(source);
  if ((typeof source === "string" && source !== "") || has("href")) {
    const url = String(source);
    const name = JSON.stringify(url.length > 300 ? `${url.slice(0, 300)}…` : url);
    return decodeAudio(await fetchAudio(url, name, signal), name);
  }
  if (has("getChannelData")) return has("loaded") ? whenLoaded(source as ToneAudioBuffer) : (source as AudioBuffer);
  if (has("arrayBuffer") && has("size"))
    return decodeAudio(source as Blob, has("name") ? describe((source as File).name) : "the Blob");

  if (source instanceof Float32Array || source instanceof Float64Array)
    throw new TypeError(
      "source is a list of samples, which has no sample rate: put it in an AudioBuffer, or use tone-spectral/dsp",
    );
  const bytes = asBytes(source);
  if (!bytes)
    throw new TypeError(
      `source must be a URL, Blob, ArrayBuffer, AudioBuffer or ToneAudioBuffer, got ${describe(source)}`,
    );
  checkFileSize("An audio file", bytes.length);
  // The Blob is a copy: decoding empties the buffer that it is given.
  return decodeAudio(
    new Blob([bytes.buffer instanceof ArrayBuffer ? (bytes as BlobPart) : bytes.slice()]),
    "the bytes",
  );
}

/** Tone does not say which download is this buffer's, and its `onload` is the user's. */
async function whenLoaded(buffer: ToneAudioBuffer): Promise<AudioBuffer> {
  const { downloads = [] } = buffer.constructor as Partial<typeof ToneAudioBuffer>;
  while (!buffer.loaded) {
    if (downloads.length === 0)
      throw new Error("The ToneAudioBuffer holds no audio: it is empty, disposed or failed to load");
    await Promise.race(downloads).catch(() => {});
    await pause();
  }
  return buffer.get()!;
}
