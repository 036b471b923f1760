// Finds the browsers that tests and benchmarks run in.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

function firstInstalled(setting, commands, paths) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const onPath = commands.flatMap((command) => folders.map((folder) => join(folder, command)));
  return [process.env[setting], ...onPath, ...paths].find((path) => path && existsSync(path));
}

const onWindows = (path) =>
  [process.env.PROGRAMFILES, process.env["PROGRAMFILES(X86)"], process.env.LOCALAPPDATA].map(
    (root) => root && join(root, path),
  );

/** The npm build of Chromium is for Linux on x64, and brings the system libraries that a bare machine lacks. */
async function packagedChromium() {
  if (process.platform !== "linux" || process.arch !== "x64") return undefined;
  const { default: chromium, inflate } = await import("@sparticuz/chromium");
  const path = await chromium.executablePath();
  const libraries = await inflate("node_modules/@sparticuz/chromium/bin/al2023.tar.br");
  process.env.LD_LIBRARY_PATH = [process.env.LD_LIBRARY_PATH, join(libraries, "lib")].filter(Boolean).join(delimiter);
  return path;
}

export async function findChromium() {
  const installed = firstInstalled(
    "CHROME_BIN",
    ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"],
    [
      "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
      "/Applications/Chromium.app/Contents/MacOS/Chromium",
      ...onWindows("Google/Chrome/Application/chrome.exe"),
    ],
  );
  const path = installed ?? (await packagedChromium());
  if (path) return path;
  throw new Error(
    "No Chrome or Chromium found. Install Google Chrome (Debian: `apt-get install chromium`), or set CHROME_BIN.",
  );
}

export function findFirefox() {
  return firstInstalled(
    "FIREFOX_BIN",
    ["firefox", "firefox-esr"],
    ["/Applications/Firefox.app/Contents/MacOS/firefox", ...onWindows("Mozilla Firefox/firefox.exe")],
  );
}

export function findWebKit() {
  const folders = ["x86_64", "aarch64"].flatMap((cpu) =>
    ["4.1", "4.0"].map((api) => `/usr/lib/${cpu}-linux-gnu/webkit2gtk-${api}`),
  );
  return firstInstalled(
    "WEBKIT_BIN",
    [],
    folders.map((folder) => `${folder}/MiniBrowser`),
  );
}

export function findPulseAudio() {
  return firstInstalled("PULSEAUDIO_BIN", ["pulseaudio"], []);
}

export const CHROMIUM_FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-dev-shm-usage",
  "--mute-audio",
  "--autoplay-policy=no-user-gesture-required",
  "--js-flags=--expose-gc",
  // Chromium refuses to start as root with its sandbox on.
  ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
];

export const FIREFOX_PREFERENCES = {
  "media.autoplay.default": 0,
  "media.autoplay.block-webaudio": false,
  "media.volume_scale": "0.0",
  "dom.max_script_run_time": 0,
  "privacy.reduceTimerPrecision": false,
  "app.update.enabled": false,
  "app.normandy.enabled": false,
  "browser.safebrowsing.malware.enabled": false,
  "browser.safebrowsing.phishing.enabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "network.dns.forceResolve": "127.0.0.1",
};
