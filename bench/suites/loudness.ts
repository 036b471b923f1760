// Holds the table in docs/loudness.md to what the nodes play.
import { readFileSync } from "node:fs";
import { inBrowser } from "../support/browser.js";
import { heading, report } from "../support/report.js";

const TOLERANCE_DB = 1;
const COLUMNS = [
  ["average", "LUFS"],
  ["loudest", "LUFS"],
  ["peak", "dBFS"],
];

export default async function run() {
  const lines = readFileSync("docs/loudness.md", "utf8").split("\n");
  heading("Default loudness, beside the manual's table");
  for (const [name, measured] of Object.entries(await inBrowser("Chromium", "bench/pages/loudness.ts"))) {
    const row = lines.find((line) => line.startsWith("|") && line.split("|")[1].includes(`\`${name}\``));
    if (!row) throw new Error(`docs/loudness.md has no row for ${name}, which measures ${JSON.stringify(measured)}.`);
    const printed = row
      .split("|")
      .slice(-1 - COLUMNS.length, -1)
      .map(Number);
    COLUMNS.forEach(([column, unit], index) => {
      if (measured[column] === null) return;
      const target = { atLeast: printed[index] - TOLERANCE_DB, atMost: printed[index] + TOLERANCE_DB };
      report(`${name}: ${column}`, measured[column], unit, target);
    });
  }
}
