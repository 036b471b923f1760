// A user's project, in a temporary folder, with the packed tarball installed.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";

const LINKED = ["tone", "react", "react-dom", "@types/react", "@types/react-dom", "@types/node"];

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

/** Tone and the rest are linked from this repository, so that no test needs the network. */
export function linkPeers(root) {
  for (const name of LINKED) {
    mkdirSync(dirname(join(root, "node_modules", name)), { recursive: true });
    symlinkSync(resolve("node_modules", name), join(root, "node_modules", name), "junction");
  }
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
