// Reads a recording: uncompressed audio as the nodes do, and with ffmpeg whatever they would leave to a browser.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { resolve } from "node:path";
import { buffer, text } from "node:stream/consumers";
import { MAX_AUDIO_SECONDS, checkAudioSeconds } from "../../src/analysis/check-channels.js";
import { withoutTags } from "../../src/formats/audio/compressed.js";
import { readContainer, readSamplerChunk } from "../../src/formats/audio/containers.js";
import type { RecordedAudio } from "../../src/formats/audio/decode-audio.js";
import { type SampleLayout, readSamples } from "../../src/formats/audio/samples.js";
import { leadingText, recognise } from "../../src/formats/file-kinds.js";
import { finish } from "../../src/math/task.js";
import { quote, warn } from "../messages.js";
import { readInput } from "./read-file.js";

function readUncompressed(bytes: Uint8Array, layout: SampleLayout): RecordedAudio {
  const { frames, sampleRate } = layout;
  if (frames === 0) throw new Error("it holds no samples");
  checkAudioSeconds(frames / sampleRate);
  return { channels: finish(readSamples(bytes, layout)), sampleRate, ...readSamplerChunk(bytes, frames) };
}

/** `reason` says why the package could not read the file. */
async function readWithFfmpeg(path: string, reason: string): Promise<RecordedAudio> {
  // With its protocol named, no file name is taken for an option or an address, and no playlist reaches the network.
  const input = ["-nostdin", "-v", "error", "-protocol_whitelist", "file", "-i", `file:${resolve(path)}`];
  const output = ["-vn", "-t", `${MAX_AUDIO_SECONDS + 1}`, "-c:a", "pcm_f32le", "-f", "wav", "-"];
  const ffmpeg = spawn("ffmpeg", [...input, ...output], { stdio: ["ignore", "pipe", "pipe"] });
  const ending = Promise.all([buffer(ffmpeg.stdout), text(ffmpeg.stderr), once(ffmpeg, "close")]);
  const [wav, log, [code]] = await ending.catch((cause) => {
    const advice = "Install it, or convert the file to plain PCM WAV";
    const trouble = cause.code === "ENOENT" ? "is not installed" : `could not be run (${cause.code})`;
    throw new Error(`${reason}, and ffmpeg, which reads other formats, ${trouble}. ${advice}`, { cause });
  });
  const complaint = log
    .trim()
    .split("\n")
    .at(-1)
    ?.replace(/^(\[.*?\]|file:.*:) /, "");
  if (/does not contain any stream/.test(log)) throw new Error("it has no sound in it");
  if (code !== 0) throw new Error(`${reason}, and ffmpeg could not decode it: ${complaint || "it was stopped"}`);
  const layout = readContainer(wav) as SampleLayout;
  if (layout.frames / layout.sampleRate > MAX_AUDIO_SECONDS + 0.5)
    throw new Error(`it lasts more than ${MAX_AUDIO_SECONDS / 60} minutes, which is the most that is analysed`);
  const audio = readUncompressed(wav, layout);
  if (complaint) warn(`${quote(path)} may be damaged. ffmpeg said: ${complaint}`);
  return audio;
}

/** An error gives the cause alone, for the caller to name the file. */
export async function readAudio(path: string): Promise<RecordedAudio> {
  const whole = readInput(path);
  const bytes = withoutTags(whole);
  let layout;
  try {
    layout = readContainer(bytes);
  } catch (damage) {
    return readWithFfmpeg(path, (damage as Error).message);
  }
  if (layout && "frames" in layout) return readUncompressed(bytes, layout);
  const kind = recognise(leadingText(whole));
  if (kind && !kind.includes("like audio")) throw new Error(kind);
  return readWithFfmpeg(path, layout ? `it is compressed as ${layout.codec}` : "it is not uncompressed audio");
}
