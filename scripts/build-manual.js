// Turns the README and docs/*.md into pages of the site.
import { cpSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { posix } from "node:path";
import { Marked } from "marked";
import { gfmHeadingId } from "marked-gfm-heading-id";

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
  const marked = new Marked(gfmHeadingId(), {
    walkTokens(token) {
      if (token.type === "link" || token.type === "image") token.href = relink(source, token.href);
    },
    renderer: {
      // `false` leaves it to the usual renderer.
      link({ href, tokens }) {
        return href ? false : this.parser.parseInline(tokens);
      },
    },
  });
  const body = marked.parse(readFileSync(source, "utf8"));
  const title = /<h1.*?>(.*)<\/h1>/.exec(body)[1].replace(/<.*?>/g, "");
  return { page: pageOf(source), title, body };
}

export function buildManual(folder) {
  const template = readFileSync("demo/manual.html", "utf8");
  const [first, ...rest] = SOURCES.map(render);
  const pages = [{ ...first, title: "Start here" }, ...rest.sort((a, b) => a.title.localeCompare(b.title, "en"))];
  mkdirSync(folder, { recursive: true });
  cpSync("docs/figures", `${folder}/figures`, { recursive: true });
  for (const shown of pages) {
    const contents = pages
      .map(({ page, title }) => `<a href="${page}"${page === shown.page ? ' aria-current="page"' : ""}>${title}</a>`)
      .join("\n");
    const parts = { ...shown, contents };
    writeFileSync(
      `${folder}/${shown.page}`,
      template.replace(/{{(\w+)}}/g, (_, name) => parts[name]),
    );
  }
}
