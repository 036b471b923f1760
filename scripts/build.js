// Builds dist/. `--kernels` stops after the WebAssembly, which is all that src/ needs; `--no-types` skips declarations.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { rollup } from "rollup";
import modules, { onDemand, selfContained, singleFiles, thirdPartyNotice, workletFamilies } from "../rollup.config.js";
import { allKernels, compileKernels, compileSideBySide, kernelsIn } from "./compile-kernels.js";
import { buildForNode } from "./build-for-node.js";

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

const writeConstant = (path, declaration, value) =>
  write(path, `// Written by scripts/build.js.\nexport const ${declaration} = ${JSON.stringify(value)};\n`);

/** Writes each output that has a place on disk, and returns the chunk of the last. */
async function bundle({ output, ...input }) {
  const build = await rollup(input);
  let result;
  for (const options of [output].flat())
    result = await (options.dir || options.file ? build.write(options) : build.generate(options));
  await build.close();
  return result.output[0];
}

const { version } = JSON.parse(readFileSync("package.json", "utf8"));
writeConstant("worklets/host/generated/version.ts", "VERSION: string", version);
writeConstant("src/wasm/generated/wasm.ts", "ALL_KERNELS: string", (await compileKernels(allKernels)).toString("hex"));

if (!process.argv.includes("--kernels")) {
  for (const folder of ["dist", "nodes/host/generated", "nodes/analysis/generated"])
    rmSync(folder, { recursive: true, force: true });
  const worklets = [];
  for (const family of workletFamilies) worklets.push(await bundle(selfContained(`worklets/${family}.ts`)));
  const kernels = await compileSideBySide(worklets.map(kernelsIn));
  workletFamilies.forEach((family, index) => {
    const worklet = { source: worklets[index].code, kernels: kernels[index].toString("hex") };
    writeConstant(`nodes/host/generated/${family}.ts`, "WORKLET: { source: string; kernels: string }", worklet);
  });
  const worker = await bundle(selfContained("nodes/analysis/worker.ts"));
  writeConstant("nodes/analysis/generated/worker.ts", "WORKER: string", worker.code);
  write("dist/worklet.js", worklets.map(({ code }) => code).join(""));
  write("dist/NOTICE", thirdPartyNotice);
  await bundle(modules);
  await bundle(onDemand);
  buildForNode();
  await bundle(singleFiles);
  if (!process.argv.includes("--no-types")) {
    execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.types.json"], {
      stdio: "inherit",
    });
  }
}
