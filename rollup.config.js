import { readFileSync, readdirSync } from "node:fs";
import { resolve as absolute } from "node:path";
import commonjs from "@rollup/plugin-commonjs";
import resolve from "@rollup/plugin-node-resolve";
import esbuild, { minify } from "rollup-plugin-esbuild";

const plugins = () => [esbuild({ target: "es2020", sourceMap: false }), resolve(), commonjs()];

const fftLicence = /Copyright[\s\S]*SOFTWARE\./.exec(readFileSync("node_modules/fft.js/README.md", "utf8"))[0];
export const thirdPartyNotice = `This package bundles fft.js, under the MIT License.\n\n${fftLicence}\n`;
const banner = "/*! tone-spectral, MIT. Includes fft.js, MIT, (c) Fedor Indutny. */";

/** Each file in worklets/ is one family of processors, so an app carries only the families that it imports. */
export const workletFamilies = readdirSync("worklets")
  .filter((file) => file.endsWith(".ts"))
  .map((file) => file.slice(0, -3));

/** A script with no imports, exports or globals, as standardized-audio-context requires of a worklet. */
export const selfContained = (input) => ({
  input,
  plugins: plugins(),
  output: { format: "iife", plugins: [minify({ target: "es2020" })] },
});

/**
 * It shares no module with the rest. esbuild splits at every dynamic import, even one that is never reached, and would
 * put all that the two sides share into an app that analyses nothing.
 */
export const onDemand = {
  input: "nodes/analysis/on-demand.ts",
  external: ["tone"],
  treeshake: { moduleSideEffects: false },
  plugins: plugins(),
  output: { dir: "dist/esm/nodes/analysis/generated", chunkFileNames: "[name].js" },
};

const leaveOutOnDemand = {
  name: "leave-out-on-demand",
  resolveDynamicImport: (source) =>
    source === "./on-demand.js" ? { id: absolute("nodes/analysis/generated/on-demand.js"), external: true } : null,
};

export default {
  input: ["nodes/index.ts", "src/index.ts"],
  external: ["tone"],
  plugins: [leaveOutOnDemand, ...plugins()],
  output: {
    dir: "dist/esm",
    preserveModules: true,
    preserveModulesRoot: ".",
    // npm leaves folders named node_modules out of a tarball.
    entryFileNames: ({ name }) => `${name.replace(/.*node_modules\//, "vendor/")}.js`,
  },
};

/** The whole package in one minified file: for a script tag, and for an import map. */
export const singleFiles = {
  input: "nodes/index.ts",
  external: ["tone"],
  plugins: plugins(),
  output: [
    { file: "dist/tone-spectral.js", format: "iife", name: "ToneSpectral", globals: { tone: "Tone" } },
    { file: "dist/tone-spectral.mjs", format: "es" },
  ].map((output) => ({ ...output, banner, inlineDynamicImports: true, plugins: [minify({ target: "es2020" })] })),
};
