// Installs what is lacking, so that each npm script works on a fresh clone. With `--build`, it also builds.
// The root's dependencies are the build's alone, because an install from git fetches them all. The rest are installed
// in tools/, and linked into the root's node_modules, where every folder finds them.
import { execSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { dirname, parse, relative } from "node:path";

const manifest = (folder) => JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
const lacking = (names) => names.filter((name) => !existsSync(`node_modules/${name}`));
const npm = (command, cwd) => execSync(`npm ${command}`, { cwd, stdio: "inherit" });

function link(name) {
  const [path, target] = [`node_modules/${name}`, `tools/node_modules/${name}`];
  mkdirSync(dirname(path), { recursive: true });
  rmSync(path, { force: true });
  symlinkSync(relative(dirname(path), target), path, "junction");

  // npm's launchers find their package by a relative path, so copies of them work through the link.
  const { bin = {} } = manifest(target);
  const commands = typeof bin === "string" ? [parse(name).base] : Object.keys(bin);
  for (const file of readdirSync("tools/node_modules/.bin").filter((file) => commands.includes(parse(file).name))) {
    rmSync(`node_modules/.bin/${file}`, { force: true });
    cpSync(`tools/node_modules/.bin/${file}`, `node_modules/.bin/${file}`, { verbatimSymlinks: true });
  }
}

// Installing the root's dependencies also builds, through the `prepare` script.
const isFresh = lacking(Object.keys(manifest(".").devDependencies)).length > 0;
if (isFresh) npm("ci --include=dev", ".");

const tools = lacking(Object.keys(manifest("tools").devDependencies));
// When `npm install` in the root removes a link, it can also remove packages behind it, so tools/ is installed afresh.
if (tools.length > 0) npm("ci --include=dev", "tools");
// A second copy in a bundle would break `connect`. Without it, the older versions of Tone find the root's.
rmSync("tools/node_modules/standardized-audio-context", { recursive: true, force: true });
tools.forEach(link);

if (!isFresh && process.argv.includes("--build")) npm("run --silent build", ".");
