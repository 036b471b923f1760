import { gzipSync } from "node:zlib";
import { build } from "esbuild";

async function bundle(contents, resolveDir) {
  const settings = {
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
    format: "esm",
    mainFields: ["module", "main"],
    tsconfigRaw: {},
  };
  const { outputFiles, metafile } = await build({ ...settings, stdin: { contents, resolveDir } });
  const inputs = Object.entries(Object.values(metafile.outputs)[0].inputs);
  return {
    bytes: gzipSync(outputFiles[0].contents).length,
    text: outputFiles[0].text,
    modules: inputs.filter(([, input]) => input.bytesInOutput > 0).map(([path]) => path),
  };
}

/** What an app that already plays a `Tone.Synth` gains by importing `names`: bytes, minified and gzipped, and modules. */
export async function costOfImporting(names, resolveDir = ".") {
  const app = 'import { Synth } from "tone"; console.log(Synth);';
  const before = await bundle(app, resolveDir);
  const after = await bundle(`${app} import { ${names} } from "tone-spectral"; console.log(${names});`, resolveDir);
  return {
    bytes: after.bytes - before.bytes,
    text: after.text,
    modules: after.modules.filter((path) => !before.modules.includes(path)),
  };
}
