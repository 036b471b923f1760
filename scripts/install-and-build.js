// Lets `npm start` and `npm test` work on a fresh clone. Installing also builds, through the `prepare` script.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const { devDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const installed = Object.keys(devDependencies).every((name) => existsSync(`node_modules/${name}`));
execSync(installed ? "npm run --silent build" : "npm ci --include=dev", { stdio: "inherit" });
