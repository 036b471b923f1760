// The manual's menu. Each group lists its pages in reading order, by their names in docs/.
const GROUPS = {
  Start: ["index", "every-node", "timing", "loudness", "integration", "playground"],
  Recipes: ["recipes", "ready-recipes", "adding-a-texture", "places", "command-line", "without-tone"],
  Nodes: [
    "textures",
    "fire-texture",
    "wind-texture",
    "rain-texture",
    "wave-texture",
    "stream-texture",
    "thunder-texture",
    "bird-texture",
    "insect-texture",
    "frog-texture",
    "impact-synth",
    "instruments",
    "objects",
    "contact-synth",
    "resonator",
    "footstep-synth",
    "noise-band-synth",
    "partials-synth",
    "poly-partials-synth",
    "spectral-player",
    "spectral-sampler",
    "recorded-texture",
    "spectral-filter",
    "vocoder",
  ],
  Reference: [
    "analysis",
    "partial-files",
    "model-format",
    "benchmarks",
    "accuracy",
    "texture-accuracy",
    "methods",
    "architecture",
    "changelog",
  ],
};

/** Sorts pages into the menu's groups. It throws if a page is in none, since no reader would find that page. */
export function groupPages(pages) {
  const groups = Object.entries(GROUPS).map(([heading, names]) => ({
    heading,
    pages: names.flatMap((name) => pages.filter(({ page }) => page === `${name}.html`)),
  }));
  const stray = pages.find((page) => !groups.some((group) => group.pages.includes(page)));
  if (stray) throw new Error(`${stray.source} is in no group of the manual's menu. Add it to scripts/manual-menu.js.`);
  return groups;
}

export function menuHtml(groups, currentPage) {
  const link = ({ page, title }) =>
    `<a href="${page}"${page === currentPage ? ' aria-current="page"' : ""}>${title}</a>`;
  return groups.flatMap(({ heading, pages }) => [`<h2>${heading}</h2>`, ...pages.map(link)]).join("\n");
}
