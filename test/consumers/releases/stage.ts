// Runs programs on one build of the package, and gives what each is seen to do.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { build } from "esbuild";
import { decodeAudio } from "../../../src/index.js";
import { wav } from "../../support/audio-files.js";
import { launch, open, serve } from "../../support/pages.js";
import { summarise } from "../../support/sound-summary.js";
import { components, mount } from "../components.js";
import { writeExampleFiles } from "../example-files.js";
import { isForNode, moduleName } from "../find-examples.js";
import { emptyProject, linkPeers } from "../project.js";

/** These need a real clock, a screen or a context of their own. They are only listened to for any sound. */
const isLive = ({ language, code }) =>
  !["js", "ts"].includes(language) || /AudioContext|requestAnimationFrame/.test(code);

/** A chime over noise and clicks. It owes nothing to the package, so that it is the same for every release. */
function recording() {
  const rate = 22050;
  let state = 1;
  const noise = () => (state = (48271 * state) % 2147483647) / 2 ** 30 - 1;
  const samples = Float32Array.from({ length: 2 * rate }, (_, i) => {
    const time = i / rate;
    const chime = [440, 1210, 2380].reduce((sum, hz) => sum + Math.sin(2 * Math.PI * hz * time), 0);
    return 0.2 * Math.exp(-2 * time) * chime + (0.02 + 0.2 * Math.exp(-(i % 5003) / 30)) * noise();
  });
  return wav([samples], rate);
}

function writeProgram(program, name, folder) {
  const constants = [...program.code.matchAll(/^const (\w+)/gm)].map(([, constant]) => constant);
  const call = moduleName(program) ? `${moduleName(program)}();` : "";
  const code =
    mount({ ...program, name }, folder) ?? `${program.code}\n${call}\nglobalThis.constants = { ${constants} };`;
  const file = join(folder, `${name}.${program.language === "tsx" ? "tsx" : "ts"}`);
  writeFileSync(file, code);
  if (call) writeFileSync(join(folder, `${moduleName(program)}.js`), program.code);
  return file;
}

/** `modules` are further files, which a page can import from built/. */
export async function openStage(release, programs, modules = []) {
  const root = emptyProject();
  for (const part of ["package.json", "dist"])
    cpSync(resolve(release, part), join(root, "node_modules/tone-spectral", part), { recursive: true });
  linkPeers(root);
  writeExampleFiles(root);
  writeFileSync(join(root, "recording.wav"), recording());
  writeFileSync(join(root, "index.html"), '<!doctype html><meta charset="utf-8"><button>Play</button><main></main>');

  mkdirSync(join(root, "programs"));
  const nameOf = (program) => `program-${programs.indexOf(program)}`;
  const scripts = programs.filter(({ language }) => language !== "html");
  const files = new Map(scripts.map((each) => [each, writeProgram(each, nameOf(each), join(root, "programs"))]));
  await build({
    entryPoints: [
      resolve("test/consumers/releases/observer.ts"),
      ...modules.map((file) => resolve(file)),
      ...scripts.filter((program) => !isForNode(program)).map((program) => files.get(program)),
    ],
    entryNames: "[name]",
    outdir: join(root, "built"),
    // Wherever a file lies, these two are the project's.
    absWorkingDir: root,
    alias: { tone: "tone", "tone-spectral": "tone-spectral" },
    tsconfigRaw: {},
    bundle: true,
    splitting: true,
    format: "esm",
    jsx: "automatic",
    mainFields: ["module", "main"],
    plugins: [components],
  });
  const [browser, server] = [await launch(), await serve(root)];
  // One tab serves all, since opening another takes longer than most programs.
  const { page, problems } = await open(browser, server.url);

  async function inPage(path, body) {
    problems.length = 0;
    await page.goto(`${server.url}/${path}`);
    const seen = await body(page);
    // WebGL without a graphics card remarks on its own speed.
    return { ...seen, problems: problems.filter((problem) => !/GPU stall/.test(problem)) };
  }

  const call = (page, name, program, more = "") =>
    page.evaluate(
      `import("./built/observer.js").then(() => ${name}(() => import("./built/${nameOf(program)}.js"), ${more}))`,
    );

  function observeLive(program) {
    const isPage = program.language === "html";
    if (isPage) writeFileSync(join(root, `${nameOf(program)}.html`), `<!doctype html>${program.code}`);
    return inPage(isPage ? `${nameOf(program)}.html` : "", async (page) => {
      if (!isPage) await call(page, "startLive", program);
      if (["tsx", "vue", "svelte"].includes(program.language)) await page.waitForSelector("main button");
      await page.evaluate("document.querySelectorAll('button').forEach((button) => button.click())");
      await page.waitForFunction("loudest > 0.002", null, { polling: 50 });
      return {};
    });
  }

  async function observeInNode(program) {
    const outfile = join(root, "programs", `${nameOf(program)}.mjs`);
    await build({ entryPoints: [files.get(program)], outfile });
    const settings = { cwd: root, encoding: "utf8", timeout: 100000 };
    const { status, stderr, error } = spawnSync(process.execPath, [outfile], settings);
    if (status !== 0) throw error ?? new Error(stderr);
    const [, written] = program.code.match(/writeFileSync\("(.*?)"/);
    const bytes = new Uint8Array(readFileSync(join(root, written)));
    const raw = () => ({ channels: [new Float32Array(bytes.buffer)], sampleRate: 44100 });
    const { channels, sampleRate } = written.endsWith(".wav") ? decodeAudio(bytes) : raw();
    return { sound: summarise(channels, sampleRate), problems: stderr ? [stderr] : [] };
  }

  /** What a program offers as a download is its sound. */
  const observeDownload = (program) =>
    inPage("", async (page) => {
      await call(page, "startLive", program);
      const [file] = await Promise.all([page.waitForEvent("download"), page.click("button")]);
      const { channels, sampleRate } = decodeAudio(readFileSync(await file.path()));
      return { sound: summarise(channels, sampleRate) };
    });

  function observe(program) {
    if (isForNode(program)) return observeInNode(program);
    if (/\bdownload:/.test(program.code)) return observeDownload(program);
    if (isLive(program)) return observeLive(program);
    const isLong = /stop\("\+10"\)|Release\(.*, 8\)/.test(program.code);
    return inPage("", (page) => call(page, "observeOffline", program, isLong));
  }

  return { observe, inPage, close: () => Promise.all([browser.close(), server.close()]) };
}
