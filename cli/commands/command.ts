// What the commands share: their interface, and the reading of their options.
import { type ParseArgsConfig, parseArgs } from "node:util";
import { checkNumber } from "../../src/math/checks.js";

export interface Command {
  help: string;
  /** Gives false if some of its work failed, which it has reported. Any other failure is thrown. */
  run(words: string[]): Promise<boolean>;
}

export const WRITING_OPTIONS = {
  output: { type: "string", short: "o" },
  force: { type: "boolean", short: "f", default: false },
  quiet: { type: "boolean", short: "q", default: false },
} as const;

export function parseWords<Options extends ParseArgsConfig["options"]>(
  words: string[],
  options: Options,
): ReturnType<typeof parseArgs<{ options: Options; allowPositionals: true }>> {
  // `parseArgs` would take a negative value for an option.
  const args: string[] = [];
  for (const word of words) {
    if (/^-[\d.]/.test(word) && /^--[a-z]+$/.test(args.at(-1) ?? "")) args[args.length - 1] += `=${word}`;
    else args.push(word);
  }
  try {
    return parseArgs({ args, options, allowPositionals: true as const });
  } catch (cause) {
    throw new Error(`${(cause as Error).message.split(/\.\s/)[0]}. --help lists the options.`, { cause });
  }
}

/** `Number` alone would read an empty text as 0, and would accept hexadecimal. */
export function parseNumber(name: string, text: string, min?: number, max?: number): number {
  const isDecimal = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text.trim());
  return checkNumber(name, isDecimal ? Number(text) : text, min, max);
}
