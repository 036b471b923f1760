import { closeOutput, resumeOutput, saveTape } from "./audio/output.js";
import { home } from "./pages/home.js";
import { instrumentPage } from "./pages/instrument-page.js";
import { FAMILIES, INSTRUMENTS } from "./pages/instruments.js";
import { whySubbands } from "./pages/why-subbands.js";
import { TOYS } from "./toys/index.js";
import { notify } from "./ui/dom.js";
import { footer } from "./ui/footer.js";
import { type Group, navigation } from "./ui/navigation.js";

const GROUPS: Group[] = [
  { title: "Play", pages: [home, ...TOYS] },
  { title: "Nodes", pages: [] },
  ...FAMILIES.map((title) => ({
    title,
    pages: INSTRUMENTS.filter(({ family }) => family === title).map(instrumentPage),
    isFolded: true,
  })),
  { title: "Learn", pages: [whySubbands] },
];
const find = (selector: string): HTMLElement => document.querySelector(selector) as HTMLElement;
const markPage = navigation(find("nav"), find("#menu"), GROUPS);
let silence = (): void => undefined;
let visit = new AbortController();

function showPage(): void {
  silence();
  visit.abort();
  visit = new AbortController();
  closeOutput();
  find("#notice").hidden = true;
  const id = location.hash.replace(/^#\/?/, "").split("?")[0];
  const page = GROUPS.flatMap(({ pages }) => pages).find((candidate) => candidate.id === id) ?? home;
  if (page.id !== id) notify("This link is damaged, so the first page has opened instead.");
  document.title = `${page.title} · tone-spectral`;
  document.body.style.setProperty("--accent", page.accent);
  markPage(page);
  find("main").replaceChildren();
  scrollTo(0, 0);
  silence = page.mount(find("main"), visit.signal);
  find("main").append(footer(page));
}

find("#stop").onclick = (): void => silence();
find("#save").onclick = saveTape;
addEventListener("pointerup", resumeOutput);
addEventListener("keydown", ({ key }) => key === "Escape" && silence());
addEventListener("error", ({ message }) => notify(message));
addEventListener("unhandledrejection", ({ reason }) => notify(String(reason)));
addEventListener("hashchange", showPage);
showPage();
