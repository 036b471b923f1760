// Turns the README and docs/*.md into pages of the site, with a menu and a search.
import { copyFileSync, cpSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { posix } from "node:path";
import { buildSync } from "esbuild";
import { renderMarkdown } from "./manual-markdown.js";
import { groupPages, menuHtml } from "./manual-menu.js";

const SOURCES = [
  "README.md",
  "CHANGELOG.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

const pageOf = (source) =>
  source === "README.md" ? "index.html" : `${posix.basename(source, ".md").toLowerCase()}.html`;

/** Where a link in `source` leads on the site, or nothing if it is to a file that only the repository has. */
function relink(source, href) {
  if (/^(\w+:|#)/.test(href)) return href;
  const [path, fragment] = href.split("#");
  const target = posix.join(posix.dirname(source), path);
  if (SOURCES.includes(target)) return pageOf(target) + (fragment ? `#${fragment}` : "");
  return target.startsWith("docs/figures/") ? posix.relative("docs", target) : undefined;
}

function render(source) {
  const { body, sections } = renderMarkdown(readFileSync(source, "utf8"), (href) => relink(source, href));
  return {
    source,
    page: pageOf(source),
    title: source === "README.md" ? "Start here" : sections[0].heading,
    body,
    sections,
  };
}

function buildSearch(folder, pages) {
  // The changelog describes earlier releases, so its matches would mislead.
  const sections = pages
    .filter(({ source }) => source !== "CHANGELOG.md")
    .flatMap(({ page, title, sections }) =>
      sections.map(({ anchor, heading, text }) => ({ id: `${page}#${anchor}`, title, heading, text })),
    );
  writeFileSync(`${folder}/sections.json`, JSON.stringify(sections));
  buildSync({ entryPoints: ["demo/manual.ts"], outfile: `${folder}/manual.js`, bundle: true, minify: true });
  // The script holds MiniSearch, whose licence asks to go with it.
  copyFileSync("node_modules/minisearch/LICENSE.txt", `${folder}/NOTICE`);
}

export function buildManual(folder) {
  const template = readFileSync("demo/manual.html", "utf8");
  const pages = SOURCES.map(render);
  const groups = groupPages(pages);
  mkdirSync(folder, { recursive: true });
  cpSync("docs/figures", `${folder}/figures`, { recursive: true });
  buildSearch(folder, pages);
  for (const shown of pages) {
    const parts = { ...shown, contents: menuHtml(groups, shown.page) };
    writeFileSync(
      `${folder}/${shown.page}`,
      template.replace(/{{(\w+)}}/g, (_, name) => parts[name]),
    );
  }
}
