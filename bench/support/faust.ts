import { createRequire } from "node:module";
import { BLOCK, RATE } from "./timing.js";

let compiler;

/** A function that renders the next block of a Faust `process` with one output, compiled to WebAssembly. */
export async function faustBlock(name, process) {
  const faust = await import("@grame/faustwasm/dist/esm/index.js");
  const path = createRequire(import.meta.url).resolve("@grame/faustwasm/libfaust-wasm/libfaust-wasm.js");
  compiler ??= new faust.FaustCompiler(new faust.LibFaust(await faust.instantiateFaustModuleFromFile(path)));
  const generator = new faust.FaustMonoDspGenerator();
  await generator.compile(compiler, name, `import("stdfaust.lib"); process = ${process};`, "-ftz 0");
  const { fDSPCode: dsp } = await generator.createOfflineProcessor(RATE, BLOCK);
  const outputs = [new Float32Array(BLOCK)];
  dsp.start();
  dsp.compute([], outputs);
  if (!outputs[0].some((sample) => Math.abs(sample) > 1e-6)) throw new Error(`The Faust ${name} were silent`);
  return () => dsp.compute([], outputs);
}
