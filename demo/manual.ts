// The script of the manual's pages: the menu and the search.
import MiniSearch, { type SearchResult } from "minisearch";

const MOST_RESULTS: number = 12;
const EXCERPT_CHARACTERS: number = 170;
const CHARACTERS_BEFORE_MATCH: number = 50;

const find = <Found extends HTMLElement>(selector: string): Found => document.querySelector(selector) as Found;
const menu = find("#menu");
const form = find("[role=search]");
const input = find<HTMLInputElement>("[role=search] input");
const status = find("[role=search] [role=status]");
const list = find("[role=search] ol");
let index: Promise<MiniSearch> | undefined;

/** Only `textContent` is ever set, so neither a query nor an excerpt can become markup. */
function element<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, textContent: string): HTMLElementTagNameMap[Tag] {
  return Object.assign(document.createElement(tag), { textContent });
}

async function loadIndex(): Promise<MiniSearch> {
  const fields = ["title", "heading", "text"];
  const loaded = new MiniSearch({
    fields,
    storeFields: fields,
    // A name such as FireTexture is also found by "fire" and by "texture".
    processTerm: (term) => [...new Set([term, ...term.split(/(?<=[a-z])(?=[A-Z])/)])].map((word) => word.toLowerCase()),
    searchOptions: {
      processTerm: (term) => term.toLowerCase(),
      boost: { heading: 4, title: 2 },
      combineWith: "AND",
      prefix: (term) => term.length > 2,
      fuzzy: (term) => term.length > 4 && 0.25,
    },
  });
  loaded.addAll(await (await fetch("sections.json")).json());
  return loaded;
}

function excerpt(text: string, terms: string[]): string {
  const firstMatch = terms.map((term) => text.toLowerCase().indexOf(term)).find((at) => at >= 0) ?? 0;
  const start = text.lastIndexOf(" ", firstMatch - CHARACTERS_BEFORE_MATCH) + 1;
  const end = text.indexOf(" ", start + EXCERPT_CHARACTERS);
  return (start > 0 ? "… " : "") + (end < 0 ? text.slice(start) : `${text.slice(start, end)} …`);
}

function resultItem({ id, title, heading, text, terms }: SearchResult): HTMLElement {
  const item = document.createElement("li");
  const link = Object.assign(element("a", heading === title ? title : `${title}: ${heading}`), { href: id });
  item.append(link, element("p", excerpt(text, terms)));
  return item;
}

function show(message: string, results: SearchResult[] = []): void {
  status.textContent = message;
  list.replaceChildren(...results.slice(0, MOST_RESULTS).map(resultItem));
}

async function search(): Promise<void> {
  const loaded = await (index ??= loadIndex()).catch(() => (index = undefined));
  // The query is read after the wait, so that the results are those of the latest keystroke.
  const query = input.value.trim();
  if (!query) return show("");
  if (!loaded) return show("The search could not be loaded. Check your connection, and type again.");
  const results = loaded.search(query);
  const count = results.length === 1 ? "1 section matches" : `${results.length} sections match`;
  const shown = results.length > MOST_RESULTS ? ` These are the best ${MOST_RESULTS}.` : "";
  show(`${count} “${query}”.${shown}`, results);
}

input.addEventListener("input", search);
form.addEventListener("submit", async (event) => {
  event.preventDefault();
  await search();
  list.querySelector("a")?.click();
});

menu.addEventListener("click", () => menu.setAttribute("aria-expanded", String(menu.ariaExpanded !== "true")));
// The menu is longer than most screens, so it is scrolled to the present page.
find("nav").scrollTop = find("nav [aria-current]").offsetTop - innerHeight / 2;
