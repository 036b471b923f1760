// npm run bench [-- name of a suite ...]
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { missCount } from "./support/report.js";

const suites = readdirSync("bench/suites")
  .filter((file) => file.endsWith(".ts"))
  .map((file) => file.slice(0, -3));
const wanted = process.argv.length > 2 ? process.argv.slice(2) : suites;
const unknown = wanted.find((name) => !suites.includes(name));
if (unknown) throw new Error(`There is no suite "${unknown}". There are: ${suites.join(", ")}.`);

if (wanted.length === 1) {
  await (await import(`./suites/${wanted[0]}.js`)).default();
  if (missCount() > 0) console.log(`\n  ${missCount()} of these figures missed their targets.`);
} else {
  console.log(
    `${cpus().length} x ${cpus()[0].model}, Node ${process.version}. Times are per block of 128 frames at 44.1 kHz.`,
  );
  // A process each, so that one suite's engines do not change how the next one's are compiled.
  for (const name of wanted)
    execFileSync(process.execPath, [...process.execArgv, process.argv[1], name], { stdio: "inherit" });
}
