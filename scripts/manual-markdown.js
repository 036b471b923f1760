// Renders one page of the manual: its HTML, and the plain text of each section for the search.
import hljs from "highlight.js";
import { Marked } from "marked";
import { gfmHeadingId } from "marked-gfm-heading-id";

/** highlight.js colours these components as HTML with a script in it. */
const LANGUAGES = { vue: "html", svelte: "html" };
/** A table whose rows need more characters than this is too wide for a phone, where each row becomes a block. */
const PHONE_CHARACTERS = 44;
const ENTITIES = { "&amp;": "&", "&lt;": "<", "&gt;": ">", "&quot;": '"', "&#39;": "'" };

const withoutTags = (html) => html.replace(/<[^>]*>/g, "");
const plainText = (html) =>
  withoutTags(html)
    .replace(/&(amp|lt|gt|quot|#39);/g, (entity) => ENTITIES[entity])
    .replace(/\s+/g, " ")
    .trim();

const renderer = {
  // `false` leaves it to the usual renderer.
  link({ href, tokens }) {
    return href ? false : this.parser.parseInline(tokens);
  },
  code({ text, lang }) {
    const { value } = hljs.highlight(text, { language: LANGUAGES[lang] ?? (lang || "text") });
    // On a phone, a long chain of calls wraps between two calls, and not within a name.
    return `<pre><code>${value.replace(/\)(?=\??\.)/g, ")<wbr>")}</code></pre>\n`;
  },
  table({ header, rows }) {
    const [heads, ...body] = [header, ...rows].map((row) => row.map(({ tokens }) => this.parser.parseInline(tokens)));
    const columnWidth = (column) => Math.max(...[heads, ...body].map((row) => plainText(row[column]).length)) + 2;
    const isWide = heads.reduce((sum, _, column) => sum + columnWidth(column), 0) > PHONE_CHARACTERS;
    // The roles are written out because some browsers drop them when a table is laid out as blocks.
    const row = (cells) => `<tr role="row">${cells.join("\n")}</tr>\n`;
    const head = (html) => `<th role="columnheader">${html}</th>`;
    const cell = (html, column) => `<td role="cell" data-label="${withoutTags(heads[column])}">${html}</td>`;
    return `<table role="table"${isWide ? ' class="wide"' : ""}>
<thead>${row(heads.map(head))}</thead>
<tbody>${body.map((cells) => row(cells.map(cell))).join("")}</tbody>
</table>\n`;
  },
};

/** `relink` gives a link's address on the site, or nothing to leave the link as plain text. */
export function renderMarkdown(markdown, relink) {
  const walkTokens = (token) => {
    if (token.type === "link" || token.type === "image") token.href = relink(token.href);
  };
  const body = new Marked(gfmHeadingId(), { walkTokens, renderer }).parse(markdown);
  const sections = [...body.matchAll(/<h\d id="(.*?)">(.*?)<\/h\d>([^]*?)(?=<h\d id=|$)/g)].map(
    ([, anchor, heading, html]) => ({ anchor, heading: plainText(heading), text: plainText(html) }),
  );
  return { body, sections };
}
