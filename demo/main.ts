import { clearTape, saveTape } from "./audio/output.js";
import { home } from "./pages/home.js";
import { instrumentPage } from "./pages/instrument-page.js";
import { INSTRUMENTS } from "./pages/instruments.js";
import type { Page } from "./pages/page.js";
import { whySubbands } from "./pages/why-subbands.js";
import { el, notify } from "./ui/dom.js";

const PAGES: Page[] = [home, ...INSTRUMENTS.map(instrumentPage), whySubbands];
const find = (selector: string): HTMLElement => document.querySelector(selector) as HTMLElement;
const links = PAGES.map(({ id, title, accent }) => {
  const link = el("a", { href: `#/${id}` }, title);
  link.style.setProperty("--accent", accent);
  return link;
});
let silence = (): void => undefined;
let visit = new AbortController();

function showPage(): void {
  silence();
  visit.abort();
  visit = new AbortController();
  clearTape();
  find("#notice").hidden = true;
  const id = location.hash.replace(/^#\/?/, "").split("?")[0];
  const page = PAGES.find((candidate) => candidate.id === id) ?? home;
  if (page.id !== id) notify("This link is damaged, so the first page has opened instead.");
  document.title = `${page.title} · tone-spectral`;
  document.body.style.setProperty("--accent", page.accent);
  links.forEach((link, index) => (link.ariaCurrent = PAGES[index] === page ? "page" : null));
  links[PAGES.indexOf(page)].scrollIntoView({ block: "nearest", inline: "center" });
  find("main").replaceChildren();
  scrollTo(0, 0);
  silence = page.mount(find("main"), visit.signal);
}

find("nav").append(...links);
find("#stop").onclick = (): void => silence();
find("#save").onclick = saveTape;
addEventListener("keydown", ({ key }) => key === "Escape" && silence());
addEventListener("error", ({ message }) => notify(message));
addEventListener("unhandledrejection", ({ reason }) => notify(String(reason)));
addEventListener("hashchange", showPage);
showPage();
