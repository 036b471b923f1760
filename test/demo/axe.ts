import { readFileSync } from "node:fs";

const AXE = readFileSync("node_modules/axe-core/axe.min.js", "utf8");

/** What axe-core finds on a page, with every rule that is on by default, and with `rules`. */
export async function axeViolations(page, rules = {}) {
  if (!(await page.evaluate("'axe' in globalThis"))) await page.evaluate(AXE);
  const { violations } = await page.evaluate(`axe.run(${JSON.stringify({ rules, resultTypes: ["violations"] })})`);
  return violations.flatMap(({ id, nodes }) =>
    nodes.map(({ html }) => `${page.url().slice(0, 100)} ${id}: ${html.slice(0, 120)}`),
  );
}
