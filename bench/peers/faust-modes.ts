import { createRequire } from "node:module";
import { BLOCK, RATE } from "../support/timing.js";

/** A function that renders the next block of a bank of Faust's `pm.modeFilter`, struck once a second. */
export async function faustModes(modes) {
  const faust = await import("@grame/faustwasm/dist/esm/index.js");
  const module = await faust.instantiateFaustModuleFromFile(
    createRequire(import.meta.url).resolve("@grame/faustwasm/libfaust-wasm/libfaust-wasm.js"),
  );
  const filters = modes.map(({ frequency, gain, decay }) => `pm.modeFilter(${frequency}, ${decay}, ${gain})`);
  const code = `import("stdfaust.lib"); process = ba.pulse(${RATE}) <: ${filters.join(", ")} :> _;`;
  const generator = new faust.FaustMonoDspGenerator();
  await generator.compile(new faust.FaustCompiler(new faust.LibFaust(module)), "modes", code, "-ftz 0");
  const { fDSPCode: dsp } = await generator.createOfflineProcessor(RATE, BLOCK);
  const outputs = [new Float32Array(BLOCK)];
  dsp.start();
  dsp.compute([], outputs);
  if (!outputs[0].some((sample) => Math.abs(sample) > 1e-6)) throw new Error("The Faust modes were silent");
  return () => dsp.compute([], outputs);
}
