// Runs the browser tests on the built package.
//   node test/browser/run.js [--firefox | --webkit] [--tone 14|15] [--context native|standardized] [--soak] [--halves] [--quick | --long | --grep text] [part of a file name ...]
// With REQUIRE_AUDIO=1, a live test that finds no audio device in Chromium or Firefox fails, and is not skipped.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { build } from "esbuild";
import karma from "karma";
import { browserSettings } from "./launchers.js";

const { values: options, positionals: filters } = parseArgs({
  allowPositionals: true,
  options: {
    firefox: { type: "boolean" },
    webkit: { type: "boolean" },
    tone: { type: "string" },
    context: { type: "string", default: "tone" },
    soak: { type: "boolean", default: false },
    halves: { type: "boolean", default: false },
    quick: { type: "boolean", default: false },
    long: { type: "boolean", default: false },
    grep: { type: "string" },
  },
});

/** The long sweeps, and the shared suites on the textures that differ from fire only in their recipes. */
const LONG = /@long|^\w+ (Wind|Rain|Wave|Stream|Thunder|Bird|Insect|Frog)Texture |^\w+ FootstepSynth\b/;
// Mocha inverts whenever the key is there.
const choice = {
  grep: options.quick || options.long ? LONG.source : options.grep,
  ...(options.quick && { invert: true }),
};

const files = readdirSync("test/browser", { recursive: true })
  .filter((file) => file.endsWith(".test.ts") && file.startsWith("soak") === options.soak)
  .filter((file) => filters.length === 0 || filters.some((part) => file.includes(part)))
  .sort();
if (files.length === 0) throw new Error(`No browser test has ${filters.join(" or ")} in its name.`);

// Much of the time goes in waiting for live contexts, so two browsers side by side nearly halve it.
if (options.halves) {
  const isShared = (file) => /^(contract|field)/.test(file);
  const flags = process.argv.slice(2).filter((word) => word !== "--halves" && !filters.includes(word));
  const runs = [files.filter(isShared), files.filter((file) => !isShared(file))]
    .filter((half) => half.length > 0)
    .map((half) => once(spawn(process.execPath, [process.argv[1], ...flags, ...half], { stdio: "inherit" }), "exit"));
  process.exit((await Promise.all(runs)).every(([code]) => code === 0) ? 0 : 1);
}

mkdirSync(".cache", { recursive: true });
const folder = mkdtempSync(".cache/karma-");
await build({
  stdin: {
    contents: ["seeded-random.ts", ...files].map((file) => `import ${JSON.stringify(`./${file}`)};`).join("\n"),
    resolveDir: "test/browser",
  },
  bundle: true,
  outfile: `${folder}/tests.js`,
  // Without the repository's path aliases, "tone-spectral" means dist/, as it does for users.
  tsconfigRaw: {},
  mainFields: ["module", "main"],
  alias: {
    ...(options.tone && { tone: `tone-${options.tone}` }),
    "another-tone": options.tone === "15" ? "tone-14" : "tone-15",
  },
  define: {
    CONTEXT_KIND: JSON.stringify(options.context),
    REQUIRE_AUDIO: String(Boolean(process.env.REQUIRE_AUDIO)),
    // WebKit is given no sound server. A live context starts there, but even with no nodes of ours it can crash on resuming.
    CAN_PLAY_LIVE: String(!options.webkit),
  },
  banner: { js: "self.TONE_SILENCE_LOGGING = true;" },
  ignoreAnnotations: true,
});

const served = (pattern) => ({ pattern: resolve(pattern), included: false, nocache: true });
const shared = existsSync("../shared") ? [served("../shared/{recordings,partials}/**/*.*")] : [];
const config = await karma.config.parseConfig(
  null,
  {
    ...(await browserSettings(options.firefox ? "Firefox" : options.webkit ? "WebKit" : "Chromium")),
    basePath: resolve("."),
    frameworks: ["mocha"],
    files: [`${folder}/tests.js`, served("dist/*.js"), ...shared],
    proxies: { "/shared/": `/absolute${resolve("../shared")}/` },
    client: { mocha: { timeout: options.soak ? 600000 : 120000, ...choice } },
    listenAddress: "127.0.0.1",
    hostname: "127.0.0.1",
    colors: Boolean(process.stdout.isTTY),
    reporters: ["dots"],
    logLevel: "warn",
    singleRun: true,
    autoWatch: false,
    captureTimeout: 180000,
    pingTimeout: 180000,
    browserNoActivityTimeout: 600000,
    reportSlowerThan: 5000,
  },
  { promiseConfig: true, throwErrors: true },
);
new karma.Server(config, (code) => {
  rmSync(folder, { recursive: true, force: true });
  process.exit(code);
}).start();
