import { gzipSync } from "node:zlib";
import { build } from "esbuild";

async function bundle(contents, resolveDir) {
  const settings = {
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
    format: "esm",
    // As in Vite and webpack, what is imported on demand is not in the first download.
    splitting: true,
    outdir: "app",
    mainFields: ["module", "main"],
    tsconfigRaw: {},
  };
  const { outputFiles, metafile } = await build({ ...settings, stdin: { contents, resolveDir } });
  const paths = new Set(["app/stdin.js"]);
  for (const path of paths)
    for (const next of metafile.outputs[path].imports) if (next.kind === "import-statement") paths.add(next.path);
  const inputs = [...paths].flatMap((path) => Object.entries(metafile.outputs[path].inputs));
  const text = [...paths].map((path) => outputFiles.find((file) => file.path.endsWith(path)).text).join("\n");
  return {
    bytes: gzipSync(text).length,
    text,
    modules: inputs.filter(([, input]) => input.bytesInOutput > 0).map(([path]) => path),
  };
}

/** What an app that already plays a `Tone.Synth` gains by importing `names`: bytes, minified and gzipped, and modules. */
export async function costOfImporting(names, resolveDir = ".", entry = "tone-spectral") {
  const app = 'import { Synth } from "tone"; console.log(Synth);';
  const before = await bundle(app, resolveDir);
  const after = await bundle(`${app} import { ${names} } from "${entry}"; console.log(${names});`, resolveDir);
  return {
    bytes: after.bytes - before.bytes,
    text: after.text,
    modules: after.modules.filter((path) => !before.modules.includes(path)),
  };
}
