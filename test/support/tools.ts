// ffmpeg and sox, as independent writers and readers. What uses them skips without them.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";

export const hasTools = ["ffmpeg", "sox"].every((tool) => !spawnSync(tool, ["-h"]).error);

export function describeWithTools(title, body) {
  if (hasTools) describe(title, body);
  else describe.skip(`${title} (skipped: it needs ffmpeg and sox)`, body);
}

/** Runs a command in a folder where `bytes` are in.wav, and gives the file that it names x.something. */
export function convert(bytes, command) {
  const cwd = mkdtempSync(`${tmpdir()}/tone-spectral-`);
  try {
    writeFileSync(`${cwd}/in.wav`, bytes);
    const [tool, ...words] = command.split(" ");
    execFileSync(tool, words, { cwd, stdio: "pipe" });
    return readFileSync(`${cwd}/${words.find((word) => word.startsWith("x."))}`);
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** Interleaved samples, as ffmpeg reads them. */
export const readWithFfmpeg = (bytes, options = "") =>
  new Float32Array(new Uint8Array(convert(bytes, `ffmpeg -i in.wav ${options}-f f32le x.raw`)).buffer);
