// Builds the audio thread's code, as chunks that the families share. worklets/host/link.ts joins them again.
import { readdirSync } from "node:fs";
import { posix } from "node:path";
import { rollup } from "rollup";
import { parseAst } from "rollup/parseAst";
import { plugins } from "../rollup.config.js";
import { minifyWorklets } from "./minify-worklets.js";

/** Each file in worklets/ is one family of processors, so an app carries only the families that it imports. */
const FAMILIES = readdirSync("worklets").filter((file) => file.endsWith(".ts"));

async function chunksOf(input) {
  const build = await rollup({ input, plugins: plugins(), treeshake: { moduleSideEffects: false } });
  const { output } = await build.generate({ dir: "dist", sourcemap: "hidden", hoistTransitiveImports: false });
  await build.close();
  return output.filter(({ type }) => type === "chunk");
}

/** A chunk and all that it imports, each after its own imports. */
function withImports(chunk, all, chain = []) {
  if (chain.includes(chunk))
    throw new Error(`The worklets' chunks import each other: ${chain.map(({ name }) => name)}`);
  const imported = all.filter(({ fileName }) => chunk.imports.includes(fileName));
  return [...new Set([...imported.flatMap((other) => withImports(other, all, [...chain, chunk])), chunk])];
}

/**
 * Rewrites a module as a `CodeChunk`, with its code on the same lines. Imports become constants, which cost a hot loop no
 * more than the chunk's own. They would not follow a variable, so none may be exported.
 */
function asChunk(chunk, all) {
  const { body } = parseAst(chunk.code);
  const variables = body.filter(({ kind }) => kind && kind !== "const").flatMap(({ declarations }) => declarations);
  const imports = [];
  let { code } = chunk;
  let exported = [];
  for (const { type, source, specifiers, start, end } of body.filter(({ specifiers }) => specifiers).reverse()) {
    const local = (side, name) => specifiers.find((specifier) => specifier[side].name === name)?.local.name;
    let text = "";
    if (type === "ImportDeclaration") {
      const id = all.findIndex(({ fileName }) => fileName === posix.normalize(source.value));
      imports.unshift(id);
      text = `const [${all[id].exports.map((name) => local("imported", name))}] = $exports[${id}];`;
    } else exported = chunk.exports.map((name) => local("exported", name));
    code = code.slice(0, start) + text + code.slice(end);
  }
  const shared = variables.find(({ id }) => exported.includes(id.name));
  if (shared) throw new Error(`${shared.id.name} is shared between families, so it must be a constant.`);
  return {
    code: `[${all.indexOf(chunk)}, [${imports}], ($exports) => {\n${code}\nreturn [${exported}]; }],`,
    map: chunk.map,
  };
}

/** Joins texts by lines. In each that has a map, the mapped code begins on the second line. */
function concatenate(pieces) {
  const sections = [];
  let line = 0;
  for (const { code, map } of pieces) {
    if (map) sections.push({ offset: { line: line + 1, column: 0 }, map });
    line += code.split("\n").length;
  }
  return { code: pieces.map(({ code }) => code).join("\n"), map: { version: 3, sections } };
}

/** The outermost array literal at the end of a syntax tree. */
function lastArrayIn(node) {
  if (node?.type === "ArrayExpression") return node;
  const children = node instanceof Object ? Object.values(node) : [];
  return children.map(lastArrayIn).findLast(Boolean);
}

/**
 * Gives `whole`, the script with every chunk, and its pieces: any of `chunks`, joined by commas between `start` and
 * `end`, make a script too. Like standardized-audio-context's, it has no imports, exports or globals.
 */
export async function buildWorklets() {
  const unordered = await chunksOf(FAMILIES.map((file) => `worklets/${file}`));
  const entries = unordered.filter(({ isEntry }) => isEntry);
  const all = [...new Set(entries.flatMap((entry) => withImports(entry, unordered)))];
  const [linker] = await chunksOf("worklets/host/link.ts");
  const script = concatenate([
    { code: `(() => { "use strict";\n${linker.code.replace(/^export .*/m, "")}link([`, map: linker.map },
    ...all.map((chunk) => asChunk(chunk, all)),
    { code: "]); })();" },
  ]);
  const whole = await minifyWorklets(script);

  const { elements } = lastArrayIn(parseAst(whole.code));
  return {
    whole,
    start: whole.code.slice(0, elements[0].start),
    end: whole.code.slice(elements.at(-1).end),
    chunks: elements.map(({ start, end }) => whole.code.slice(start, end)),
    families: entries.map((entry) => {
      const used = withImports(entry, all);
      return {
        name: entry.name,
        ids: used.map((chunk) => all.indexOf(chunk)),
        modules: used.flatMap(({ modules }) => Object.keys(modules).filter((id) => modules[id].renderedLength > 0)),
      };
    }),
  };
}
