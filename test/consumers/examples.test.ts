// Every example in the README, the docs and the @example comments: type-checked against the tarball, and then run.
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { build } from "esbuild";
import { launch, open, serve } from "../support/pages.js";
import { components, mount } from "./components.js";
import { writeExampleFiles } from "./example-files.js";
import { findExamples, isForNode, moduleName, withImports } from "./find-examples.js";
import { project, run, tool } from "./project.js";
import { METER, RECIPES } from "./recipes.js";

const { blocks, comments } = findExamples();

describe("examples", () => {
  const examples = [...blocks, ...comments].map((example, index) => ({ ...example, name: `example-${index}` }));
  const scripts = examples.filter(({ language }) => language !== "html");
  let root, browser, server;

  before(async () => {
    ({ root } = project());
    mkdirSync(join(root, "examples"), { recursive: true });
    writeExampleFiles(root);
    // Examples run as they would after the click that starts audio.
    const start = join(root, "examples", "start.ts");
    writeFileSync(start, 'import { start } from "tone"; await start();');
    for (const example of examples) {
      example.code = example.language ? example.code : await withImports(example);
      example.file = join(root, "examples", `${example.name}.${example.language === "tsx" ? "tsx" : "ts"}`);
      const script = `${RECIPES[example.section] ? METER : ""}<button>Play</button><main></main><script type="module">await import("./built/start.js"); await import("./built/${example.name}.js");</script>`;
      writeFileSync(
        join(root, `${example.name}.html`),
        `<!doctype html><meta charset="utf-8">${example.language === "html" ? example.code : script}`,
      );
      // The mark tells the test when any top-level await is over.
      const mark = `Object.assign(globalThis, { finished: true, ${RECIPES[example.section]?.uses ?? ""} });`;
      // A module is heard by calling the function that it is named after.
      const call = moduleName(example) ? `${moduleName(example)}();` : "";
      const code = mount(example, join(root, "examples")) ?? example.code;
      if (example.language !== "html") writeFileSync(example.file, `${code}\n${call}\nexport {};\n${mark}`);
    }
    // Others import a module as it is, and for its types.
    for (const { code } of examples.filter(moduleName)) {
      const name = moduleName({ code });
      for (const ending of ["js", "ts"]) writeFileSync(join(root, "examples", `${name}.${ending}`), code);
    }
    const settings = {
      bundle: true,
      splitting: true,
      format: "esm",
      jsx: "automatic",
      mainFields: ["module", "main"],
      plugins: [components],
    };
    const forPages = scripts.filter((example) => !isForNode(example));
    await build({
      ...settings,
      entryPoints: [start, ...forPages.map(({ file }) => file)],
      outdir: join(root, "built"),
    });
    [browser, server] = [await launch(), await serve(root)];
  });
  after(() => Promise.all([browser?.close(), server?.close()]));

  /** The file that a section's last example offers at a click. */
  async function download(section) {
    const { name } = examples.findLast((example) => example.section === section);
    const { page, problems } = await open(browser, `${server.url}/${name}.html`);
    await page.waitForFunction("globalThis.finished");
    const [file] = await Promise.all([page.waitForEvent("download"), page.click("button")]);
    const bytes = readFileSync(await file.path());
    await page.close();
    expect(problems).to.eql([]);
    return bytes;
  }

  it("type-check in strict TypeScript", () => {
    expect(blocks.length).to.be.above(20);
    expect(comments.length).to.be.above(9);
    const settings =
      "--noEmit --strict --skipLibCheck --target es2022 --module esnext --moduleResolution bundler --jsx react-jsx --types node";
    const typed = scripts.filter(({ language }) => !["vue", "svelte"].includes(language));
    try {
      run(tool("tsc"), [...settings.split(" "), ...typed.map(({ file }) => file)], root);
    } catch (error) {
      expect.fail(error.cause.stdout.replace(/examples\/example-(\d+)\.tsx?/g, (_, index) => examples[index].place));
    }
  });

  it("include every recipe that has a check of its own", () =>
    expect(examples.map(({ section }) => section)).to.include.members(Object.keys(RECIPES)));

  for (const example of examples) {
    const recipe = moduleName(example) ? undefined : RECIPES[example.section];
    it(`runs ${example.place}${recipe ? `, a recipe that ${recipe.does}` : ""}`, async () => {
      if (isForNode(example)) {
        // Node loads the packages itself, as it would for a user.
        const outfile = join(root, "examples", `${example.name}.js`);
        await build({ entryPoints: [example.file], outfile });
        const { status, stderr } = spawnSync(process.execPath, [outfile], { cwd: root, encoding: "utf8" });
        expect({ status, stderr }).to.eql({ status: 0, stderr: "" });
        return recipe?.check({ root, download });
      }
      const { page, problems, hears } = await open(browser, `${server.url}/${example.name}.html`);
      try {
        while (example.language !== "html" && problems.length === 0 && !(await page.evaluate("globalThis.finished")))
          await page.waitForTimeout(20);
        if (recipe) {
          await recipe.check({ page, download });
          // WebGL without a graphics card remarks on its own speed.
          return void expect(problems.filter((problem) => !/GPU stall/.test(problem))).to.eql([]);
        }
        for (const button of await page.locator("button").all()) await button.click();
        // What is rendered offline is heard only if the example goes on to play it.
        if (
          /toDestination|getDestination/.test(example.code) &&
          (!/Offline/.test(example.code) || /Tone\.Player/.test(example.code))
        )
          await hears();
        expect(problems).to.eql([]);
      } finally {
        await page.close();
      }
    });
  }
});
