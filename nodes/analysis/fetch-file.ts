import { ToneAudioBuffer } from "tone";
import { checkFileSize } from "../../src/formats/file-kinds.js";
import { joinBytes } from "../../src/math/copy.js";
import { runTask, throwIfAborted } from "./run-task.js";

/** A relative URL starts from `ToneAudioBuffer.baseUrl`, as it does for a `Tone.Player`. */
export function withBaseUrl(url: string): string {
  const { baseUrl } = ToneAudioBuffer;
  return baseUrl === "" || /^([a-z][\w+.-]*:|\/\/)/i.test(url) ? url : `${baseUrl.replace(/\/$/, "")}/${url}`;
}

/** Stops as soon as the file is known to be too large. */
export async function fetchFile(url: string, name: string, signal: AbortSignal | undefined): Promise<Uint8Array> {
  const failed = (cause: unknown): never => {
    throwIfAborted(signal);
    throw new Error(`Could not load ${name}: the request failed (a wrong address, no network, or no CORS permission)`, {
      cause,
    });
  };
  const response = await fetch(withBaseUrl(url), { signal }).catch(failed);
  const reader = response.body?.getReader();
  try {
    if (!response.ok)
      throw new Error(`Could not load ${name}: the server answered ${response.status} ${response.statusText}`.trim());
    checkFileSize("A file", Number(response.headers.get("content-length")) || 0);
    const parts: Uint8Array[] = [];
    for (let size = 0, part; (part = (await reader?.read().catch(failed))?.value);) {
      checkFileSize("A file", (size += part.length));
      parts.push(part);
    }
    // A Blob would join them too, but Chromium makes the page wait for another process at each new one.
    return await runTask(joinBytes(parts), { signal });
  } finally {
    reader?.cancel().catch(() => {});
  }
}
