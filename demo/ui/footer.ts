import type { Page } from "../pages/page.js";
import { card, el } from "./dom.js";

/** The name of the file that `npm pack` writes, put here by the build. */
declare const TARBALL: string;

/** How to install the package, and where to read about what the page shows. */
export function footer({ manual, className }: Page): HTMLElement {
  const reference = className ? `api/classes/tone-spectral.${className}.html` : "api/index.html";
  return el(
    "footer",
    { className: "pair" },
    card(
      "Install",
      "it is not on npm yet",
      el(
        "p",
        {},
        "Run ",
        el("kbd", {}, "npm install && npm pack"),
        " in a clone of the repository. Move the file that it writes into your project, and run:",
      ),
      el("pre", {}, el("kbd", {}, `npm install tone ./${TARBALL}`)),
    ),
    card(
      "Read on",
      "",
      el("a", { href: `manual/${manual}.html` }, className ? `${className} in the manual` : "The manual"),
      el("a", { href: reference }, className ? `${className} in the API reference` : "The API reference"),
    ),
  );
}
