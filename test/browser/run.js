// Runs the browser tests on the built package: node test/browser/run.js [--firefox] [--grep text] [part of a file name ...]
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { build } from "esbuild";
import karma from "karma";
import { CHROMIUM_FLAGS, FIREFOX_PREFERENCES, findChromium, findFirefox } from "../../scripts/browsers.js";

const { values: options, positionals: filters } = parseArgs({
  allowPositionals: true,
  options: { firefox: { type: "boolean" }, grep: { type: "string" } },
});

const files = readdirSync("test/browser", { recursive: true })
  .filter((file) => file.endsWith(".test.ts") && (filters.length === 0 || filters.some((part) => file.includes(part))))
  .sort();
if (files.length === 0) throw new Error(`No browser test has ${filters.join(" or ")} in its name.`);

mkdirSync(".cache", { recursive: true });
const folder = mkdtempSync(".cache/karma-");
await build({
  stdin: {
    contents: files.map((file) => `import ${JSON.stringify(`./${file}`)};`).join("\n"),
    resolveDir: "test/browser",
  },
  bundle: true,
  outfile: `${folder}/tests.js`,
  // Without the repository's path aliases, "tone-spectral" means dist/, as it does for users.
  tsconfigRaw: {},
  banner: { js: "self.TONE_SILENCE_LOGGING = true;" },
  ignoreAnnotations: true,
});

if (options.firefox && !findFirefox())
  throw new Error("No Firefox found. Install it (Debian: `apt-get install firefox-esr`), or set FIREFOX_BIN.");
if (options.firefox) process.env.FIREFOX_BIN = findFirefox();
else process.env.CHROME_BIN = await findChromium();

const served = (pattern) => ({ pattern: resolve(pattern), included: false, nocache: true });
const config = await karma.config.parseConfig(
  null,
  {
    basePath: resolve("."),
    plugins: ["karma-mocha", "karma-chrome-launcher", "karma-firefox-launcher"],
    frameworks: ["mocha"],
    files: [
      `${folder}/tests.js`,
      served("dist/*.js"),
      ...(existsSync("../shared") ? [served("../shared/{recordings,partials}/**/*.*")] : []),
    ],
    proxies: { "/shared/": `/absolute${resolve("../shared")}/` },
    browsers: [options.firefox ? "Firefox" : "Chromium"],
    customLaunchers: {
      Chromium: { base: "ChromeHeadless", flags: [...CHROMIUM_FLAGS, "--remote-debugging-port=0"] },
      Firefox: { base: "FirefoxHeadless", prefs: FIREFOX_PREFERENCES },
    },
    client: { mocha: { timeout: 120000, grep: options.grep } },
    listenAddress: "127.0.0.1",
    hostname: "127.0.0.1",
    colors: Boolean(process.stdout.isTTY),
    reporters: ["dots"],
    logLevel: "warn",
    singleRun: true,
    autoWatch: false,
    captureTimeout: 180000,
    pingTimeout: 180000,
    browserNoActivityTimeout: 300000,
    reportSlowerThan: 5000,
  },
  { promiseConfig: true, throwErrors: true },
);
new karma.Server(config, (code) => {
  rmSync(folder, { recursive: true, force: true });
  process.exit(code);
}).start();
