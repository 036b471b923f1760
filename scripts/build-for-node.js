// Writes dist/node/: the nodes of dist/esm/, with Tone taken through one module that suits every version.
// Node sees Tone 14 as CommonJS with no named exports, and refuses to link a module that imports one.
import { mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join, posix, sep } from "node:path";
import { parseAst } from "rollup/parseAst";

const SOURCE = "dist/esm/nodes";
const TARGET = "dist/node";
const BRIDGE = `${TARGET}/tone.js`;

/**
 * Server bundlers read this too. They shake Tone only while each use of the namespace names a member that exists, so
 * CommonJS is reached through `require`, which shares its cache with `import`, and not through `Tone.default`.
 * `createRequire` goes by another name, or webpack would follow the call and take the whole of Tone.
 */
const bridge = (names) => `import { createRequire } from "node:module";
import * as Tone from "tone";

const fromCommonJs = (name, requireAt = createRequire) => requireAt(import.meta.url)("tone")[name];

${names.map((name) => `export const ${name} = Tone.${name} ?? /* @__PURE__ */ fromCommonJs("${name}");`).join("\n")}
`;

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

function namesTakenBy({ type, specifiers }, file) {
  const names = specifiers?.map(({ imported, local }) => (type === "ImportDeclaration" ? imported : local)?.name);
  if (!names || names.includes(undefined)) throw new Error(`${file} must take what it needs from Tone by name.`);
  return names;
}

export function buildForNode() {
  const files = readdirSync(SOURCE, { recursive: true })
    .map((file) => file.replaceAll(sep, "/"))
    // The worklets' sources are large and import nothing, so they are not copied.
    .filter((file) => file.endsWith(".js") && !file.includes("generated/"));
  const names = new Set();

  function destinationOf(statement, file) {
    if (statement.source.value === "tone") {
      for (const name of namesTakenBy(statement, file)) names.add(name);
      return BRIDGE;
    }
    const imported = posix.join(posix.dirname(file), statement.source.value);
    return posix.join(files.includes(imported) ? TARGET : SOURCE, imported);
  }

  for (const file of files) {
    let code = readFileSync(join(SOURCE, file), "utf8");
    const lazy = [...code.matchAll(/\bimport\((['"][^'"]+['"])\)/g)].map(({ index, 1: text }) => ({
      source: { value: text.slice(1, -1), start: index + 7, end: index + 7 + text.length },
    }));
    const imports = [...parseAst(code).body.filter(({ source }) => source), ...lazy];
    imports.sort((a, b) => a.source.start - b.source.start);
    for (const statement of imports.reverse()) {
      const path = posix.relative(posix.dirname(`${TARGET}/${file}`), destinationOf(statement, file));
      const specifier = JSON.stringify(path.startsWith("../") ? path : `./${path}`);
      code = code.slice(0, statement.source.start) + specifier + code.slice(statement.source.end);
    }
    // Every line is where it was, so the original's source map serves.
    const map = posix.relative(posix.dirname(`${TARGET}/${file}`), `${SOURCE}/${file}.map`);
    write(join(TARGET, file), code.replace(/(?<=^\/\/# sourceMappingURL=).*/m, map));
  }
  write(BRIDGE, bridge([...names].sort()));
}
