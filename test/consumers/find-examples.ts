// The examples in the README, the docs and the @example comments of a built copy of the project.
import { readFileSync, readdirSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";

export function findExamples(folder = ".") {
  const filesIn = (part, ending) =>
    readdirSync(resolve(folder, part), { recursive: true })
      .filter((file) => file.endsWith(ending) && !/generated|^api/.test(file))
      .map((file) => `${part}/${file}`);

  function matches(path, pattern) {
    const text = readFileSync(resolve(folder, path), "utf8");
    return [...text.matchAll(pattern)].map((match) => ({
      ...match.groups,
      place: `${path}:${text.slice(0, match.index).split("\n").length}`,
      section: `${path}: ${text
        .slice(0, match.index)
        .match(/(?<=^#+ ).*/gm)
        ?.at(-1)}`,
    }));
  }

  return {
    blocks: ["README.md", ...filesIn("docs", ".md")].flatMap((path) =>
      matches(path, /^```(?<language>tsx?|js|html|vue|svelte)\n(?<code>[^]*?)^```/gm),
    ),
    comments: [...filesIn("nodes", ".ts"), ...filesIn("src", ".ts")].flatMap((path) =>
      matches(path, /@example\n(?<code>[^]*?)(?=\*\/|\* @)/g),
    ),
  };
}

/** A comment's example may take Tone and the package's exports for granted. */
export async function withImports({ place, code }, folder = ".") {
  const body = code.replace(/^\s*\* ?/gm, "").replace(/^```.*$/gm, "");
  if (/^import /m.test(body)) return body;
  const entry = place.startsWith("src") ? "tone-spectral/dsp" : "tone-spectral";
  const index = resolve(folder, `dist/esm/${place.split("/")[0]}/index.js`);
  const names = Object.keys(await import(pathToFileURL(index).href)).filter((name) =>
    new RegExp(`(?<![.\\w])${name}\\b`).test(body),
  );
  return `${/\bTone\./.test(body) ? 'import * as Tone from "tone";' : ""}\nimport { ${names} } from "${entry}";\n${body}`;
}

export const isForNode = ({ code }) => /from "node:/.test(code);

/** An example that names its file in its first line can be imported by others, and exports a function of that name. */
export const moduleName = ({ code }) => code.match(/^\/\/ (\w+)\.js\n/)?.[1];
