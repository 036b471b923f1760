// Compiles AssemblyScript, which is every `*.simd.ts` in src/.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { posix, resolve } from "node:path";
import ts from "typescript";

const FLAGS =
  "-O3 --enable simd --runtime stub --noAssert --importMemory --initialMemory 1 --use abort= -o kernels.wasm".split(
    " ",
  );
const CACHE = ".cache/kernels";
/** The optimiser takes the addresses below this to be unused. */
const FIRST_CONSTANT = 1024;
/** A `Heap` leaves the first page of its memory to the constants. */
const PAGE_BYTES = 65536;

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

/** The bytes of one module that exports the functions of `kernels`, with its constants from the address `base` on. */
export async function compileKernels(kernels, base = FIRST_CONSTANT) {
  const paths = [...new Set([...kernels, "src/wasm/heap.simd.ts"])].sort();
  const flags = [...FLAGS, "--memoryBase", String(base)];
  const sources = readSources(paths);
  const { version } = JSON.parse(readFileSync("node_modules/assemblyscript/package.json", "utf8"));
  const stamp = createHash("sha256")
    .update(JSON.stringify([version, flags, ...sources]))
    .digest("hex");
  const cached = `${CACHE}/${stamp}.wasm`;
  if (!existsSync(cached)) {
    mkdirSync(CACHE, { recursive: true });
    const asc = await import("assemblyscript/asc");
    const { error } = await asc.main([...paths, ...flags], {
      stderr: process.stderr,
      readFile: (path) => sources.get(path) ?? null,
      writeFile: (_, bytes) => writeFileSync(cached, bytes),
    });
    if (error) throw error;
  }
  return readFileSync(cached);
}

/** The twins of the `*.kernel.ts` files among some modules. */
export const kernelsIn = (modules) =>
  allKernels.filter((path) => modules.includes(resolve(path.replace(/simd\.ts$/, "kernel.ts"))));

/** A module for each list of kernels. They can share a memory, because their constants lie apart. */
export async function compileSideBySide(lists) {
  const env = { memory: new WebAssembly.Memory({ initial: 1 }) };
  const modules = [];
  let base = FIRST_CONSTANT;
  for (const kernels of lists) {
    modules.push(await compileKernels(kernels, base));
    base = (await WebAssembly.instantiate(modules.at(-1), { env })).instance.exports.constantsEnd();
    if (base > PAGE_BYTES) throw new Error("The kernels' constants have outgrown the first page of memory.");
  }
  return modules;
}

/** The text that src/wasm/decode.ts reads. It gzips a tenth smaller than hexadecimal, and a fifth smaller than Base64. */
export const encodeWasm = (bytes) =>
  Array.from(bytes, (byte) => (byte + 3) % 256)
    .map((value) => ["", "#", "$", "%"][Math.floor(value / 80)] + String.fromCharCode(40 + (value % 80)))
    .join("");
