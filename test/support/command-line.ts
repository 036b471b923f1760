// Runs the command line in this process, in an empty folder, and keeps what it prints.
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { run } from "../../cli/run.js";

export function inEmptyFolder() {
  let home, folder;
  beforeEach(() => {
    home = process.cwd();
    process.chdir((folder = mkdtempSync(join(tmpdir(), "tone-spectral-cli-"))));
  });
  afterEach(() => {
    process.chdir(home);
    rmSync(folder, { recursive: true, force: true });
  });
}

export const files = (folder = ".") => readdirSync(folder).sort();

/** `line` is split at spaces, and `more` are taken whole. */
export async function cli(line, ...more) {
  const { log, warn, error } = console;
  const printed = { out: "", err: "" };
  console.log = (text) => (printed.out += `${text}\n`);
  console.warn = console.error = (text) => (printed.err += `${text}\n`);
  try {
    const code = await run([...line.split(" ").filter(Boolean), ...more]);
    return { code, ...printed };
  } finally {
    Object.assign(console, { log, warn, error });
  }
}
