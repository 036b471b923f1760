// Builds dist/. `--kernels` stops after the WebAssembly, which is all that src/ needs; `--no-types` skips declarations;
// `--if-changed` does nothing if the last build was a whole one of the same files. npm prepares a git install twice.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { rollup } from "rollup";
import modules, { onDemand, selfContained, singleFiles, thirdPartyNotice } from "../rollup.config.js";
import { allKernels, compileKernels, compileSideBySide, encodeWasm, kernelsIn } from "./compile-kernels.js";
import { buildForNode } from "./build-for-node.js";
import { buildSchema } from "./build-schema.js";
import { buildWorklets } from "./build-worklets.js";
import { withSourceMap } from "./source-maps.js";
import { sources } from "./sources.js";

const STAMP = ".cache/built";
/** The family that is fetched on first use, and so shares no module with the rest. */
const FETCHED = "space";
/** All but the library's sources that decides what is built. */
const SETTINGS = [
  ...["package.json", "rollup.config.js", "tsconfig.json", "tsconfig.types.json"],
  ...["scripts", "cli"]
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => `${folder}/${file}`))
    .filter((path) => /\.[jt]s$/.test(path))
    .sort(),
];

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

const writeGenerated = (path, ...lines) => write(path, ["// Written by scripts/build.js.", ...lines, ""].join("\n"));
const constant = (name, text) => `export const ${name}: string = ${JSON.stringify(text)};`;

const writeMapped = (path, code, map) => withSourceMap(path, code, map).forEach((file) => write(...file));

/** Writes each output that has a place on disk, and returns the chunk of the last. */
async function bundle({ output, ...input }) {
  const build = await rollup(input);
  let chunks;
  for (const options of [output].flat()) {
    const folder = options.file ? dirname(options.file) : options.dir;
    const generated = await build.generate({ ...options, sourcemap: folder ? "hidden" : false });
    chunks = generated.output.filter(({ type }) => type === "chunk");
    if (folder) for (const { fileName, code, map } of chunks) writeMapped(`${folder}/${fileName}`, code, map);
  }
  await build.close();
  return chunks[0];
}

const { version } = JSON.parse(readFileSync("package.json", "utf8"));
const hash = createHash("sha256")
  .update(JSON.stringify([sources.map(({ text }) => text), SETTINGS.map((path) => readFileSync(path, "utf8"))]))
  .digest("hex");
const isBuilt = existsSync("dist") && existsSync(STAMP) && readFileSync(STAMP, "utf8") === hash;
if (isBuilt && process.argv.includes("--if-changed")) process.exit();
rmSync(STAMP, { force: true });

// Installs from git share a version, but shorten names differently, so their code must not meet on an audio thread.
writeGenerated("worklets/host/generated/version.ts", constant("VERSION", `${version}+${hash.slice(0, 8)}`));
writeGenerated("src/wasm/generated/wasm.ts", constant("ALL_KERNELS", encodeWasm(await compileKernels(allKernels))));

if (!process.argv.includes("--kernels")) {
  for (const folder of ["dist", "nodes/host/generated", "nodes/analysis/generated"])
    rmSync(folder, { recursive: true, force: true });
  const { families, chunks, start, end, whole } = await buildWorklets();
  const kernels = await compileSideBySide(families.map(({ modules }) => kernelsIn(modules)));
  writeGenerated("nodes/host/generated/linker.ts", constant("SCRIPT_START", start), constant("SCRIPT_END", end));
  // A file for each chunk lets an app's bundler put it with the families that use it.
  for (const id of new Set(families.flatMap(({ name, ids }) => (name === FETCHED ? [] : ids))))
    writeGenerated(`nodes/host/generated/chunk-${id}.ts`, constant(`CHUNK_${id}`, chunks[id]));
  families.forEach(({ name, ids }, index) => {
    const isFetched = name === FETCHED;
    // A node has sent the chunks that all families share before it fetches more.
    const own = ids.filter((id) => !families.every((family) => family.ids.includes(id)));
    const texts = isFetched ? own.map((id) => JSON.stringify(chunks[id])) : ids.map((id) => `CHUNK_${id}`);
    writeGenerated(
      `nodes/host/generated/${name}.ts`,
      ...(isFetched ? [] : ids).map((id) => `import { CHUNK_${id} } from "./chunk-${id}.js";`),
      `export const WORKLET = { chunks: [${texts}], kernels: ${JSON.stringify(encodeWasm(kernels[index]))} };`,
    );
  });
  const worker = await bundle(selfContained("nodes/analysis/worker.ts"));
  writeGenerated("nodes/analysis/generated/worker.ts", constant("WORKER", worker.code));
  writeMapped("dist/worklet.js", whole.code, whole.map);
  write("dist/recipe.schema.json", buildSchema());
  write("dist/NOTICE", thirdPartyNotice);
  await bundle(modules);
  await bundle(onDemand);
  buildForNode();
  await bundle(singleFiles);
  if (!process.argv.includes("--no-types")) {
    execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.types.json"], {
      stdio: "inherit",
    });
    write(STAMP, hash);
  }
}
