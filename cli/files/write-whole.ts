// Writes a file whole or not at all. It is written beside its place under a hidden name, and is then moved there.
import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { failure, quote } from "../messages.js";

export type Write = (bytes: Uint8Array, position: number) => void;

const SIGNALS: readonly NodeJS.Signals[] = ["SIGINT", "SIGTERM", "SIGHUP"];
const EXISTS: string = "it exists. --force replaces it";

/** Where the file will be, after any link. It throws if the file may not be written. */
function findTarget(path: string, mayReplace: boolean): string {
  if (!fs.existsSync(dirname(path))) throw new Error(`the folder ${quote(dirname(path))} does not exist`);
  if (!fs.lstatSync(path, { throwIfNoEntry: false })) return path;
  const present = fs.statSync(path, { throwIfNoEntry: false });
  if (present && !present.isFile()) throw new Error(`it is ${present.isDirectory() ? "a folder" : "not a plain file"}`);
  if (!mayReplace) throw new Error(EXISTS);
  return present ? fs.realpathSync(path) : path;
}

/** Unlike a rename, a link fails if the file has appeared in the meantime. Some file systems have no links. */
function moveWithoutReplacing(from: string, to: string): void {
  try {
    fs.linkSync(from, to);
  } catch (cause) {
    if (fs.existsSync(to)) throw new Error(EXISTS, { cause });
    fs.renameSync(from, to);
  }
}

/** `fill` is called once the file is known to be writable, so that no long work is wasted. */
export async function writeWhole<Result>(
  path: string,
  mayReplace: boolean,
  fill: (write: Write) => Promise<Result>,
): Promise<Result> {
  const attempt = <Value>(action: () => Value): Value => {
    try {
      return action();
    } catch (error) {
      throw failure(`Could not write ${quote(path)}`, error);
    }
  };
  const target = attempt(() => findTarget(path, mayReplace));
  const temporary = join(dirname(target), `.tone-spectral-${randomUUID()}.tmp`);
  let file: number | undefined;
  const close = (): void => {
    const open = file;
    file = undefined;
    if (open !== undefined) fs.closeSync(open);
  };
  const cleanUp = (): void => {
    for (const signal of SIGNALS) process.off(signal, interrupt);
    close();
    if (fs.existsSync(temporary)) fs.rmSync(temporary);
  };
  // The signal is raised again, so that a shell's loop sees the interruption and stops too.
  const interrupt = (signal: NodeJS.Signals): void => {
    cleanUp();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    const open = (file = attempt(() => fs.openSync(temporary, "wx")));
    const result = await fill((bytes, position) => {
      for (let done = 0; done < bytes.length;)
        done += attempt(() => fs.writeSync(open, bytes, done, bytes.length - done, position + done));
    });
    attempt(() => {
      // Some file systems report a full disk only now.
      fs.fsyncSync(open);
      close();
      (mayReplace ? fs.renameSync : moveWithoutReplacing)(temporary, target);
    });
    return result;
  } finally {
    // A signal that came in the last step is still waiting, and would be lost with its listener. Two turns of the event
    // loop always include a poll.
    await setImmediate();
    await setImmediate();
    cleanUp();
  }
}
