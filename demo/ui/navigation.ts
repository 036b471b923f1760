import type { Page } from "../pages/page.js";
import { el } from "./dom.js";

export interface Group {
  title: string;
  pages: Page[];
  /** A folded group opens while one of its pages is shown. */
  isFolded?: boolean;
}

/** Fills `nav`, and returns the function that marks the present page. */
export function navigation(nav: HTMLElement, menu: HTMLElement, groups: Group[]): (page: Page) => void {
  const links = new Map<Page, HTMLElement>();
  function link(page: Page): HTMLElement {
    const element = el("a", { href: `#/${page.id}` }, page.title);
    element.style.setProperty("--accent", page.accent);
    links.set(page, element);
    return element;
  }
  for (const { title, pages, isFolded } of groups) {
    if (isFolded) nav.append(el("details", { name: "family" }, el("summary", {}, title), ...pages.map(link)));
    else nav.append(el("h2", {}, title), ...pages.map(link));
  }
  nav.append(el("a", { href: "manual/index.html" }, "Manual"), el("a", { href: "api/index.html" }, "API reference"));
  menu.onclick = (): void => void (menu.ariaExpanded = String(menu.ariaExpanded !== "true"));
  nav.onclick = ({ target }): void => void (target instanceof HTMLAnchorElement && (menu.ariaExpanded = "false"));

  return (shown) => {
    links.forEach((element, page) => (element.ariaCurrent = page === shown ? "page" : null));
    for (const group of nav.querySelectorAll("details")) group.open = group.contains(links.get(shown) ?? null);
    links.get(shown)?.scrollIntoView({ block: "nearest" });
  };
}
