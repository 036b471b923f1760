// A user's project, in a temporary folder, with the packed tarball installed.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";

const LINKED = [
  "react",
  "react-dom",
  "@types/react",
  "@types/react-dom",
  "@types/node",
  "@types/three",
  "three",
  "cannon-es",
  "vue",
  "svelte",
  "@tonejs/midi",
  "web-audio-api",
  "node-web-audio-api",
];

export function run(command, args, cwd = ".") {
  try {
    return execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe", shell: process.platform === "win32" });
  } catch (error) {
    throw new Error(`${command} ${args.join(" ")} failed:\n${error.stdout}${error.stderr}`, { cause: error });
  }
}

export const tool = (name) => resolve("node_modules/.bin", name);

export function emptyProject() {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "tone-spectral-app-")));
  process.on("exit", () => rmSync(root, { recursive: true, force: true }));
  writeFileSync(join(root, "package.json"), '{ "private": true, "type": "module" }');
  return root;
}

function link(root, name) {
  mkdirSync(dirname(join(root, "node_modules", name)), { recursive: true });
  symlinkSync(resolve("node_modules", name), join(root, "node_modules", name), "junction");
}

/** Tone and the rest are linked from this repository, so that no test needs the network. */
export function linkPeers(root) {
  for (const name of ["tone", ...LINKED]) link(root, name);
}

let shared;

export function project() {
  if (shared) return shared;
  const root = emptyProject();
  const tarball = join(
    root,
    run("npm", ["pack", "--silent", "--ignore-scripts", "--pack-destination", root]).trim().split("\n").at(-1),
  );
  run("npm", ["install", "--offline", "--legacy-peer-deps", tarball], root);
  linkPeers(root);
  cpSync("test/consumers/apps", root, { recursive: true });
  return (shared = { root, tarball });
}

/** Each version of Tone, by the name that it is installed under here. */
export const TONES = ["tone-14", "tone-15", "tone"];

const byTone = new Map();

/** A project on one of `TONES`. It is copied, since Vite treats a linked package as the app's own source. */
export function projectOn(tone) {
  if (byTone.has(tone)) return byTone.get(tone);
  const root = emptyProject();
  const modules = join(root, "node_modules");
  cpSync(join(project().root, "node_modules/tone-spectral"), join(modules, "tone-spectral"), { recursive: true });
  for (const part of ["package.json", "build"]) {
    const filter = (path) => !/\.(map|ts)$/.test(path);
    cpSync(join("node_modules", tone, part), join(modules, "tone", part), { recursive: true, filter });
  }
  for (const name of ["standardized-audio-context", "tslib", ...LINKED]) link(root, name);
  cpSync("test/consumers/apps", root, { recursive: true });
  byTone.set(tone, root);
  return root;
}
