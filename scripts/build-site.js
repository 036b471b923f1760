// Builds the playground, the manual and the API reference into site/, from the built package.
// Its URLs are relative, so any folder of any static host will do.
import { copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { buildManual } from "./build-manual.js";
import { buildReference } from "./build-reference.js";

const { name, version } = JSON.parse(readFileSync("package.json", "utf8"));

rmSync("site", { recursive: true, force: true });
await build({
  entryPoints: { main: "demo/main.ts", processors: "demo/audio/processors.ts", style: "demo/style.css" },
  outdir: "site",
  bundle: true,
  minify: true,
  format: "iife",
  mainFields: ["module", "main"],
  // Without the repository's path aliases, "tone-spectral" means dist/, as it does for users.
  tsconfigRaw: {},
  define: {
    PIECE_SOURCE: JSON.stringify(readFileSync("demo/piece.ts", "utf8")),
    SONG_SOURCE: JSON.stringify(readFileSync("demo/song.ts", "utf8")),
    TARBALL: JSON.stringify(`${name}-${version}.tgz`),
  },
});
copyFileSync("demo/index.html", "site/index.html");
// The bundle holds these libraries, whose licences ask to go with them.
const notices = ["dist/NOTICE", "node_modules/tone/LICENSE.md", "node_modules/planck/LICENSE.txt"];
writeFileSync("site/NOTICE", notices.map((file) => readFileSync(file, "utf8")).join("\n\n"));
buildManual("site/manual");
await buildReference("site/api");
