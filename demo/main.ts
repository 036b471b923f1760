import { closeOutput, resumeOutput, saveTape } from "./audio/output.js";
import { editorPage } from "./editor/editor-page.js";
import { home } from "./pages/home.js";
import { instrumentPage } from "./pages/instrument-page.js";
import { FAMILIES, INSTRUMENTS } from "./pages/instruments.js";
import { openSettings, readAddress, updateAddress } from "./pages/settings.js";
import { whySubbands } from "./pages/why-subbands.js";
import { TOYS } from "./toys/index.js";
import { notify } from "./ui/dom.js";
import { footer } from "./ui/footer.js";
import { type Group, navigation } from "./ui/navigation.js";
import { share } from "./ui/share.js";

const GROUPS: Group[] = [
  { title: "Play", pages: [home, ...TOYS] },
  { title: "Nodes", pages: [] },
  ...FAMILIES.map((title) => ({
    title,
    pages: INSTRUMENTS.filter(({ family }) => family === title).map((instrument) =>
      instrument.played === "recipe" ? editorPage(instrument) : instrumentPage(instrument),
    ),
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
  const { id } = readAddress();
  const page = GROUPS.flatMap(({ pages }) => pages).find((candidate) => candidate.id === id) ?? home;
  if (page.id !== id) notify("This link is damaged, so the first page has opened instead.");
  document.title = `${page.title} · tone-spectral`;
  document.body.style.setProperty("--accent", page.accent);
  markPage(page);
  openSettings(page.id);
  find("main").replaceChildren();
  scrollTo(0, 0);
  silence = page.mount(find("main"), visit.signal);
  find("main").append(footer(page));
}

find("#stop").onclick = (): void => silence();
find("#save").onclick = saveTape;
find("#share").onclick = share;
// The Back button returns to the address as it was when a link was followed.
addEventListener("click", ({ target }) => (target as Element).closest?.("a[href]") && updateAddress());
addEventListener("pointerup", resumeOutput);
addEventListener("keydown", ({ key }) => key === "Escape" && silence());
addEventListener("error", ({ message }) => notify(message));
addEventListener("unhandledrejection", ({ reason }) => notify(String(reason)));
addEventListener("hashchange", showPage);
showPage();
