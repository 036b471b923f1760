// npm run papers [-- name of an experiment ...]
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { EXPERIMENTS } from "./experiments.js";
import { markdown, print, verdict } from "./results.js";

const PAGE = "docs/methods.md";
const names = Object.keys(EXPERIMENTS);
const wanted = process.argv.length > 2 ? process.argv.slice(2) : names;
const unknown = wanted.find((name) => !names.includes(name));
if (unknown) throw new Error(`There is no experiment "${unknown}". There are: ${names.join(", ")}.`);

mkdirSync("docs/figures", { recursive: true });
const results = wanted.map((name) => {
  const result = EXPERIMENTS[name]();
  print(result);
  for (const file in result.figures) writeFileSync(`docs/figures/papers-${file}`, result.figures[file]());
  return result;
});
if (wanted === names) {
  const table = /(?<=<!-- prettier-ignore-start -->\n)[^]*(?=<!-- prettier-ignore-end -->)/;
  writeFileSync(
    PAGE,
    readFileSync(PAGE, "utf8").replace(table, () => `${markdown(results)}\n`),
  );
}

const verdicts = results.flatMap(({ rows }) => rows.map(verdict));
const count = (kind) => verdicts.filter((other) => other === kind).length;
console.log(
  `\n${count("ok")} ok, ${count("not reproduced")} not reproduced for the reasons given, ${count("MISS")} missed.`,
);
if (count("MISS") > 0) process.exitCode = 1;
