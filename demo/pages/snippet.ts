// The code that pages show. Each piece runs as it is, in an empty page.
import type { Settings } from "./settings.js";

/** What is `false` is left out. */
type Statements = (string | false)[];

export const LOAD_MODEL: string = `// The file from "Save the model", or any recording.
const model = await loadModel("sound.tsm");`;

export function whenClicked(statements: Statements): string {
  const body = ["await Tone.start();", ...statements].filter(Boolean).join("\n").replace(/^/gm, "  ");
  return `// Browsers keep sound off until the first click.
addEventListener("click", async () => {
${body}
}, { once: true });`;
}

/** `recipe` is a name to import from `tone-spectral/recipes`. */
export function snippet(imports: string[], statements: Statements, recipe?: string): string {
  return `import * as Tone from "tone";
import { ${imports.join(", ")} } from "tone-spectral";
${recipe ? `import { ${recipe} } from "tone-spectral/recipes";\n` : ""}
${whenClicked(statements)}`;
}

/** Options as a programmer would type them, or nothing if there are none. */
export function optionsCode(options: Settings): string {
  const literal = (value: unknown): string =>
    JSON.stringify(value)
      .replace(/"(\w+)":/g, "$1: ")
      .replace(/,/g, ", ")
      .replace(/{/g, "{ ")
      .replace(/}/g, " }");
  if (Object.keys(options).length === 0) return "";
  if (literal(options).length < 50) return literal(options);
  return `{\n${Object.entries(options)
    .map(([name, value]) => `  ${name}: ${literal(value)},\n`)
    .join("")}}`;
}
