import { readFileSync, statSync } from "node:fs";
import { checkFileSize } from "../../src/formats/file-kinds.js";

/** An error gives the cause alone, for the caller to name the file. */
export function readInput(path: string): Buffer {
  const stats = statSync(path);
  if (stats.isDirectory()) throw new Error("it is a folder");
  if (stats.isCharacterDevice() || stats.isBlockDevice()) throw new Error("it is a device");
  checkFileSize("a file", stats.size);
  const bytes = readFileSync(path);
  if (bytes.length === 0) throw new Error("it is empty");
  return bytes;
}
