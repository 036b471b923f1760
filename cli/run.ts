// Chooses the command, and turns its failure into a message and an exit code.
import { createRequire } from "node:module";
import { checkChoice } from "../src/math/checks.js";
import { ANALYZE } from "./commands/analyze.js";
import type { Command } from "./commands/command.js";
import { LIST } from "./commands/list.js";
import { RENDER } from "./commands/render.js";
import { reportError } from "./messages.js";

const COMMANDS: Record<string, Command> = { render: RENDER, analyze: ANALYZE, list: LIST };

const HELP: string = `Usage: tone-spectral COMMAND [options]

Commands:
  render NAME -o FILE.wav      Write a texture or a recipe to a WAV file, or to a seamless loop
  analyze FILE... -o FOLDER    Write a model of each recording, so that a page skips the analysis
  list [NAME...]               Show the names that render takes, with their presets and signals

"tone-spectral COMMAND --help" gives a command's options, and "tone-spectral --version" the version.`;

const isHelp = (word: string): boolean => word === "--help" || word === "-h";

async function dispatch([first = "help", ...rest]: string[]): Promise<boolean> {
  const commandNamed = (name: string): Command =>
    COMMANDS[checkChoice("The command", name === "analyse" ? "analyze" : name, Object.keys(COMMANDS))];
  const options = rest.includes("--") ? rest.slice(0, rest.indexOf("--")) : rest;
  if (first === "--version" || first === "-v")
    console.log(createRequire(import.meta.url)("tone-spectral/package.json").version);
  else if (first === "help" || isHelp(first)) console.log(rest.length > 0 ? commandNamed(rest[0]).help : HELP);
  else if (options.some(isHelp)) console.log(commandNamed(first).help);
  else return commandNamed(first).run(rest);
  return true;
}

/** Runs a command line, less the program's name, and gives its exit code. */
export async function run(words: string[]): Promise<number> {
  try {
    return (await dispatch(words)) ? 0 : 1;
  } catch (error) {
    reportError(error);
    return 1;
  }
}
