import { createRequire } from "node:module";
import { BLOCK, RATE } from "../support/timing.js";

const require = createRequire(import.meta.url);

/** A function that renders the next block of one noise through a sixth-order band-pass and a gain for each band. */
export async function faustBands(centresHz) {
  const faust = await import("@grame/faustwasm/dist/esm/index.js");
  const module = await faust.instantiateFaustModuleFromFile(
    require.resolve("@grame/faustwasm/libfaust-wasm/libfaust-wasm.js"),
  );
  const bands = Array.from(centresHz, (hz, band) => {
    const half = Math.abs(hz - centresHz[band > 0 ? band - 1 : 1]) / 2;
    return `fi.bandpass(3, ${Math.max(5, hz - half)}, ${hz + half}) * hslider("gain${band}", 1, 0, 4, 0.001)`;
  });
  const code = `import("stdfaust.lib"); process = no.noise * 0.2 <: ${bands.join(", ")} :> _;`;
  const generator = new faust.FaustMonoDspGenerator();
  await generator.compile(new faust.FaustCompiler(new faust.LibFaust(module)), "bands", code, "-ftz 0");
  const { fDSPCode: dsp } = await generator.createOfflineProcessor(RATE, BLOCK);
  const outputs = [new Float32Array(BLOCK)];
  dsp.start();
  dsp.compute([], outputs);
  if (!outputs[0].some((sample) => Math.abs(sample) > 1e-6)) throw new Error("The Faust bands were silent");
  return () => dsp.compute([], outputs);
}
