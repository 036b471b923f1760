import { readFileSync, readdirSync } from "node:fs";
import { resolve as absolute } from "node:path";
import commonjs from "@rollup/plugin-commonjs";
import resolve from "@rollup/plugin-node-resolve";
import esbuild, { minify } from "rollup-plugin-esbuild";
import { shortenPrivateMembers } from "./scripts/shorten-private-members.js";
import { leaveGeneratedUnmapped } from "./scripts/source-maps.js";

export const plugins = () => [
  esbuild({ target: "es2021" }),
  shortenPrivateMembers,
  leaveGeneratedUnmapped,
  resolve(),
  commonjs(),
];

const fftLicence = /Copyright[\s\S]*SOFTWARE\./.exec(readFileSync("node_modules/fft.js/README.md", "utf8"))[0];
export const thirdPartyNotice = `This package bundles fft.js, under the MIT License.\n\n${fftLicence}\n`;
const banner = "/*! tone-spectral, MIT. Includes fft.js, MIT, (c) Fedor Indutny. */";

/** A script with no imports, exports or globals, which a worker can run from a blob. */
export const selfContained = (input) => ({
  input,
  plugins: plugins(),
  output: { format: "iife", plugins: [minify({ target: "es2021" })] },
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

/**
 * Bundlers keep the order of imports and drop what is unused. These lines put like text together in an app, which then
 * gzips smaller: the host's code next to Tone's, then the worklets' code, then their kernels.
 */
function orderForGzip({ name }) {
  if (name !== "nodes/index") return "";
  const generated = readdirSync("nodes/host/generated").map((file) => `generated/${file.slice(0, -3)}`);
  const idOf = (file) => Number(file.split("chunk-")[1]);
  const chunks = generated.filter((file) => file.includes("chunk-")).sort((a, b) => idOf(a) - idOf(b));
  const order = new Set(["spectral-source", ...chunks, ...generated.sort()]);
  // It is fetched on first use.
  order.delete("generated/space");
  return [...order].map((file) => `export {} from "./host/${file}.js";`).join("\n");
}

export default {
  input: ["nodes/index.ts", "src/index.ts", "src/textures/recipes/index.ts", "cli/main.ts"],
  external: ["tone", /^node:/],
  plugins: [leaveOutOnDemand, ...plugins()],
  output: {
    dir: "dist/esm",
    banner: orderForGzip,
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
  plugins: [...plugins()],
  output: [
    { file: "dist/tone-spectral.js", format: "iife", name: "ToneSpectral", globals: { tone: "Tone" } },
    { file: "dist/tone-spectral.mjs", format: "es" },
  ].map((output) => ({ ...output, banner, inlineDynamicImports: true, plugins: [minify({ target: "es2021" })] })),
};
