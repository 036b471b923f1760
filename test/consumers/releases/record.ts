// Records what a release does, for later versions to be held to. A record that exists is never written again.
//   npx tsx test/consumers/releases/record.ts [folder of the built release]
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { digest, modelSounds, recipeSound } from "../../support/stored-sound.js";
import { findExamples, withImports } from "../find-examples.js";
import { callbackPrograms } from "./callbacks.js";
import { openStage } from "./stage.js";
import { RATE, stereoSignal } from "./stereo-signal.js";

const release = process.argv[2] ?? ".";
const { version } = JSON.parse(readFileSync(resolve(release, "package.json"), "utf8"));
const dsp = await import(pathToFileURL(resolve(release, "dist/esm/src/index.js")).href);

/** `make` gives bytes, or a list, which is written with a line for each item. */
async function record(path, make) {
  if (existsSync(path)) return console.log(`${path} is kept.`);
  const made = await make();
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, Array.isArray(made) ? `[\n${made.map((item) => JSON.stringify(item)).join(",\n")}\n]\n` : made);
  console.log(`${path} is written.`);
}

const { blocks, comments } = findExamples(release);
const programs = [
  ...blocks.map(({ place, language, code }) => ({ place, language, code })),
  ...(await Promise.all(
    comments.map(async (comment) => ({
      place: comment.place,
      language: "ts",
      code: await withImports(comment, release),
    })),
  )),
  ...callbackPrograms(version),
];
// The first release had no recipes and no stereo models, and its saved options were recorded without their sound.
const isFirst = version === "0.1.0";
const stage = await openStage(release, programs, isFirst ? [] : ["test/consumers/releases/save-options.ts"]);

async function save(name) {
  const script = `import("./built/save-options.js").then((module) => module.${name}())`;
  const { problems, ...result } = await stage.inPage("", (page) => page.evaluate(script));
  if (problems.length > 0) throw new Error(problems.join("\n"));
  return result;
}

try {
  await record(`test/consumers/fixtures/programs-${version}.json`, async () => {
    const recorded = [];
    for (const program of programs) recorded.push({ ...program, seen: await stage.observe(program) });
    return recorded;
  });
  if (!isFirst) {
    await record(`test/browser/fixtures/options-${version}.json`, async () => (await save("saveOptions")).saved);
    const stored = "test/dsp/formats/fixtures";
    await record(`${stored}/recipes-${version}.json`, async () =>
      Object.entries((await save("saveRecipes")).recipes).map(([name, recipe]) => ({
        name,
        recipe,
        sound: recipeSound(dsp, recipe),
      })),
    );
    await record(`${stored}/stereo-${version}.tsm`, () => dsp.encodeModel(dsp.analyze(stereoSignal(), RATE)));
    await record(`${stored}/stereo-${version}.json`, () => {
      const model = dsp.decodeModel(readFileSync(`${stored}/stereo-${version}.tsm`));
      return [digest(model), modelSounds(dsp, model)];
    });
  }
} finally {
  await stage.close();
}
