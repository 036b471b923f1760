// Errors and warnings, which go to standard error.
import { getSystemErrorMap } from "node:util";

export function warn(message: string): void {
  console.error(`tone-spectral: warning: ${message}`);
}

export function reportError(error: unknown): void {
  console.error(`tone-spectral: ${(error as Error).message}`);
}

/** A path in full, with any control characters escaped. */
export function quote(path: string): string {
  return `"${path.replace(/\p{Cc}/gu, (character) => JSON.stringify(character).slice(1, -1))}"`;
}

/** An error that says what failed and why. A system error gives its plain words, without its call and its path. */
export function failure(what: string, cause: unknown): Error {
  const { errno = 0, message } = cause as NodeJS.ErrnoException;
  return new Error(`${what}: ${getSystemErrorMap().get(errno)?.[1] ?? message}`, { cause });
}

export function describeSize(bytes: number): string {
  return bytes < 2 ** 20 ? `${Math.ceil(bytes / 2 ** 10)} kB` : `${(bytes / 2 ** 20).toFixed(1)} MB`;
}
