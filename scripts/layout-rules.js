// ESLint rules for the direction of imports, which docs/architecture.md draws. Imports of types count too.
import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";

/** From the top. A place imports only from the rows below its own. */
const ROWS = [
  ["nodes", "cli"],
  ["worklets"],
  ["src/index.ts"],
  ["src/analysis", "src/papers"],
  ["src/noise", "src/impacts", "src/steps", "src/textures", "src/partials", "src/recordings", "src/effects"],
  ["src/synthesis"],
  ["src/engine", "src/formats"],
  ["src/model", "src/wasm"],
  ["src/math"],
];

const root = fileURLToPath(new URL("..", import.meta.url));
const nameOf = (path) => relative(root, path).replaceAll(sep, "/");
const placeOf = (path) => ROWS.flat().find((place) => `${nameOf(path)}/`.startsWith(`${place}/`));
const rowOf = (place) => ROWS.findIndex((row) => row.includes(place));

/** The files of this package that a text imports, each with where it is named. AssemblyScript leaves out the `.js`. */
function importsIn(path, text) {
  return ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
    .map(({ fileName, pos }) => ({ target: `${resolve(dirname(path), fileName.replace(/\.js$/, ""))}.ts`, pos }));
}

/** Editors keep this module loaded, so an entry lasts only until its file changes. */
const known = new Map();

function importsOf(path) {
  if (!existsSync(path)) return [];
  const { mtimeMs } = statSync(path);
  if (known.get(path)?.mtimeMs !== mtimeMs)
    known.set(path, { mtimeMs, imports: importsIn(path, readFileSync(path, "utf8")) });
  return known.get(path).imports;
}

/** A chain of imports from one file to another, if there is one. */
function chain(from, to, visited = new Set()) {
  if (from === to) return [to];
  if (visited.has(from)) return undefined;
  visited.add(from);
  for (const { target } of importsOf(from)) {
    const rest = chain(target, to, visited);
    if (rest) return [from, ...rest];
  }
  return undefined;
}

/** A rule that reports each import for which `fault(file, target)` gives a message. */
const importRule = (fault) => ({
  meta: { type: "problem" },
  create: ({ filename, sourceCode, report }) => ({
    Program() {
      for (const { target, pos } of importsIn(filename, sourceCode.text)) {
        const message = fault(filename, target);
        if (message) report({ loc: sourceCode.getLocFromIndex(pos), message });
      }
    },
  }),
});

export default {
  rules: {
    rows: importRule((file, target) => {
      const [from, to] = [placeOf(file), placeOf(target)];
      if (!from || !to) return `${nameOf(from ? target : file)} is in no row. scripts/layout-rules.js lists them.`;
      return from !== to && rowOf(to) <= rowOf(from) && `${from} may not import ${to}, which is not in a row below it.`;
    }),
    "no-circles": importRule((file, target) => {
      const circle = chain(target, file);
      return circle && `Imports run in a circle: ${[file, ...circle].map(nameOf).join(" → ")}`;
    }),
  },
};
