import type { ToneAudioBuffer } from "tone";
import { describe } from "../../src/math/checks.js";
import { asBytes, checkFileSize } from "../../src/formats/file-kinds.js";
import type { DecodedAudio } from "../../src/formats/audio/decode-audio.js";
import { fetchFile } from "./fetch-file.js";
import { pause } from "./run-task.js";

/** A URL, a file as a `Blob` or as bytes, or decoded audio. */
export type AudioSource = string | URL | Blob | ArrayBuffer | ArrayBufferView | AudioBuffer | ToneAudioBuffer;

export interface LoadedFile {
  /** It may be the user's own, so it must not be changed. */
  bytes: Uint8Array;
  /** For messages. */
  name: string;
}

export type Loaded = LoadedFile | DecodedAudio;

/** Whether `loadSource` would try it. */
export function isSource(value: unknown): value is AudioSource {
  const isKnown = ["href", "getChannelData", "arrayBuffer"].some((member) => member in Object(value));
  return typeof value === "string" || isKnown || asBytes(value) !== undefined;
}

async function readBlob(file: Blob, name: string): Promise<LoadedFile> {
  checkFileSize("A file", file.size);
  return { bytes: new Uint8Array(await file.arrayBuffer()), name };
}

export function channelsOf(buffer: AudioBuffer): DecodedAudio {
  const channels = Array.from({ length: buffer.numberOfChannels }, (_, channel) => buffer.getChannelData(channel));
  return { channels, sampleRate: buffer.sampleRate };
}

/** Sources are duck-typed, as they may come from another frame or another copy of Tone. */
export async function loadSource(source: AudioSource, signal: AbortSignal | undefined): Promise<Loaded> {
  const has = (member: string): boolean => member in Object(source);
  if ((typeof source === "string" && source !== "") || has("href")) {
    const url = String(source);
    const name = JSON.stringify(url.length > 300 ? `${url.slice(0, 300)}…` : url);
    return { bytes: await fetchFile(url, name, signal), name };
  }
  if (has("getChannelData"))
    return channelsOf(has("loaded") ? await whenLoaded(source as ToneAudioBuffer) : (source as AudioBuffer));
  if (has("arrayBuffer") && has("size"))
    return readBlob(source as Blob, has("name") ? describe((source as File).name) : "the Blob");

  if (source instanceof Float32Array || source instanceof Float64Array)
    throw new TypeError(
      "source is a list of samples, which has no sample rate: put it in an AudioBuffer, or use tone-spectral/dsp",
    );
  const bytes = asBytes(source);
  if (!bytes)
    throw new TypeError(
      `source must be a URL, Blob, ArrayBuffer, AudioBuffer or ToneAudioBuffer, got ${describe(source)}`,
    );
  checkFileSize("A file", bytes.length);
  return { bytes, name: "the bytes" };
}

/** Our own entries in Tone's downloads. They may be waiting for a buffer, so a buffer must not wait for them. */
export const ownDownloads: WeakSet<Promise<void>> = /* @__PURE__ */ new WeakSet();

/** Tone does not say which download is this buffer's, and its `onload` is the user's. */
async function whenLoaded(buffer: ToneAudioBuffer): Promise<AudioBuffer> {
  const { downloads = [] } = buffer.constructor as Partial<typeof ToneAudioBuffer>;
  while (!buffer.loaded) {
    const others = downloads.filter((download) => !ownDownloads.has(download));
    if (others.length === 0)
      throw new Error("The ToneAudioBuffer holds no audio: it is empty, disposed or failed to load");
    await Promise.race(others).catch(() => {});
    await pause();
  }
  return buffer.get()!;
}
