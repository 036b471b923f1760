// Builds the playground into site/, from the built package. Its URLs are relative, so any folder of any static host will do.
import { copyFileSync, readFileSync, rmSync } from "node:fs";
import { build } from "esbuild";

rmSync("site", { recursive: true, force: true });
await build({
  entryPoints: { main: "demo/main.ts", "tape-worklet": "demo/audio/tape-worklet.ts", style: "demo/style.css" },
  outdir: "site",
  bundle: true,
  minify: true,
  format: "iife",
  mainFields: ["module", "main"],
  // Without the repository's path aliases, "tone-spectral" means dist/, as it does for users.
  tsconfigRaw: {},
  define: { PIECE_SOURCE: JSON.stringify(readFileSync("demo/piece.ts", "utf8")) },
});
copyFileSync("demo/index.html", "site/index.html");
copyFileSync("dist/NOTICE", "site/NOTICE");
