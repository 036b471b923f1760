// Compiles AssemblyScript, which is every `*.simd.ts` in src/.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { posix } from "node:path";
import ts from "typescript";

const FLAGS = "-O3 --enable simd --runtime stub --noAssert --initialMemory 1 --use abort= -o kernels.wasm".split(" ");
const CACHE = ".cache/kernels";

export const allKernels = readdirSync("src", { recursive: true })
  .filter((file) => file.endsWith(".simd.ts"))
  .map((file) => `src/${file.replaceAll("\\", "/")}`)
  .sort();

/** The texts of some files and of all that they import, by path. */
function readSources(paths, sources = new Map()) {
  for (const path of paths) {
    if (sources.has(path)) continue;
    const text = readFileSync(path, "utf8");
    // What a kernel shares with TypeScript is whole numbers, but AssemblyScript would read `number` as a float.
    sources.set(path, path.endsWith(".simd.ts") ? text : text.replaceAll(": number =", ": i32 ="));
    const imports = ts.preProcessFile(text).importedFiles;
    readSources(
      imports.map(({ fileName }) => posix.join(posix.dirname(path), `${fileName}.ts`)),
      sources,
    );
  }
  return sources;
}

/** The bytes of one module that exports the functions of `paths`. */
export async function compileKernels(paths) {
  const sources = readSources(paths);
  const { version } = JSON.parse(readFileSync("node_modules/assemblyscript/package.json", "utf8"));
  const stamp = createHash("sha256")
    .update(JSON.stringify([version, FLAGS, ...sources]))
    .digest("hex");
  const cached = `${CACHE}/${stamp}.wasm`;
  if (!existsSync(cached)) {
    mkdirSync(CACHE, { recursive: true });
    const asc = await import("assemblyscript/asc");
    const { error } = await asc.main([...paths, ...FLAGS], {
      stderr: process.stderr,
      readFile: (path) => sources.get(path) ?? null,
      writeFile: (_, bytes) => writeFileSync(cached, bytes),
    });
    if (error) throw error;
  }
  return readFileSync(cached);
}
