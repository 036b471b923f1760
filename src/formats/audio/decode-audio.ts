import { describe } from "../../math/checks.js";
import { finish } from "../../math/task.js";
import { asBytes, checkFileSize, leadingText, recognise } from "../file-kinds.js";
import { withoutTags } from "./compressed.js";
import { readContainer } from "./containers.js";
import { readSamples } from "./samples.js";

export interface DecodedAudio {
  /** From -1 to 1, unless the file holds floats. */
  channels: Float32Array[];
  sampleRate: number;
}

/** With what a file says about playing it as a note. */
export interface RecordedAudio extends DecodedAudio {
  rootHz?: number;
  /** The first sample of the loop, and the one after its last. */
  loop?: [start: number, end: number];
}

/**
 * Reads uncompressed WAV, RF64, Wave64, AIFF, AIFC, CAF and AU, with no browser.
 * @example
 * const { channels, sampleRate } = decodeAudio(await (await fetch("recording.wav")).arrayBuffer());
 * console.log(channels[0].length / sampleRate, "seconds");
 */
export function decodeAudio(bytes: ArrayBufferLike | ArrayBufferView): DecodedAudio {
  const given = asBytes(bytes);
  if (!given) throw new TypeError(`bytes must be a Uint8Array or an ArrayBuffer, got ${describe(bytes)}`);
  checkFileSize("An audio file", given.length);
  const file = withoutTags(given);
  try {
    const layout = readContainer(file);
    if (layout && "frames" in layout)
      return { channels: finish(readSamples(file, layout)), sampleRate: layout.sampleRate };
    const kind = given.length === 0 ? "it is empty" : recognise(leadingText(given));
    if (!layout && !kind?.includes("like audio"))
      throw new Error(kind ?? `it begins ${describe(leadingText(file).slice(0, 8))}`);
    throw new Error(`it is compressed${layout ? ` as ${layout.codec}` : ""}. Convert it to plain PCM WAV or AIFF`);
  } catch (cause) {
    throw new Error(`Could not decode the bytes as uncompressed audio: ${(cause as Error).message}`, { cause });
  }
}
