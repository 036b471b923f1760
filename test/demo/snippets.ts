// Runs the code that a page shows, as it is, in an empty page.
import { mkdirSync, writeFileSync } from "node:fs";
import { expect } from "chai";
import { build, transform } from "esbuild";

const FOLDER = ".cache/snippets";
const IMPORTS = { tone: "./tone.js", "tone-spectral": "./spectral.js", "tone-spectral/recipes": "./recipes.js" };

/** Call it in a `describe`, with the `visit` of `playground`. */
export function snippetRunner(visit) {
  before(async () => {
    mkdirSync(FOLDER, { recursive: true });
    // Without the repository's path aliases, "tone-spectral" means dist/.
    const settings = { bundle: true, minify: true, format: "esm", tsconfigRaw: {}, mainFields: ["module", "main"] };
    for (const [name, file] of Object.entries(IMPORTS)) {
      const stdin = { contents: `export * from "${name}";`, resolveDir: "." };
      await build({ ...settings, stdin, outfile: `${FOLDER}/${file}`, external: name === "tone" ? [] : ["tone"] });
    }
  });

  return async function run(source, files) {
    expect(source).to.include("await Tone.start()");
    const { code } = await transform(source, { loader: "ts" });
    for (const [name, bytes] of Object.entries({ ...files, "snippet.js": code }))
      writeFileSync(`${FOLDER}/${name}`, bytes);
    // A script that the test runs counts as a click, so the page itself notes that sound was off.
    writeFileSync(
      `${FOLDER}/index.html`,
      `<script type="importmap">${JSON.stringify({ imports: IMPORTS })}</script>
      <script type="module">
        import "./snippet.js";
        import { getContext } from "tone";
        getContext();
        globalThis.hadClick = navigator.userActivation.hasBeenActive;
        addEventListener("pointerdown", () => (globalThis.stateAtClick = getContext().state));
      </script>`,
    );
    const { page, problems, hears } = await visit(`${FOLDER}/`);
    await page.mouse.click(100, 100);
    expect(await page.evaluate("[hadClick, stateAtClick]")).to.eql([false, "suspended"]);
    // The browser warns of the context that it held back.
    problems.splice(0, Infinity, ...problems.filter((text) => !text.includes("AudioContext was not allowed to start")));
    await hears();
    await page.close();
  };
}
