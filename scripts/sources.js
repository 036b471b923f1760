// The package's TypeScript as syntax trees, for the steps of the build that must see all of it.
import { readFileSync, readdirSync } from "node:fs";
import ts from "typescript";

export const parse = (path, text) => ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);

export const sources = ["src", "worklets", "nodes"]
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => `${folder}/${file}`))
  .map((path) => path.replaceAll("\\", "/"))
  .filter((path) => path.endsWith(".ts") && !path.includes("/generated/"))
  .sort()
  .map((path) => parse(path, readFileSync(path, "utf8")));

/** A node and all that is inside it, in the order of the text. */
export function descendants(node, found = []) {
  found.push(node);
  ts.forEachChild(node, (child) => void descendants(child, found));
  return found;
}
