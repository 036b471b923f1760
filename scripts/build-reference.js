// Writes the API reference into the site, by typedoc.json, with links back to the rest.
import { Application, JSX } from "typedoc";

const LINKS = { Playground: "../index.html", Manual: "../manual/index.html" };

export async function buildReference(folder) {
  // `npm run lint` checks the types, and `npm run docs` shows the warnings.
  const app = await Application.bootstrap({ logLevel: "Error", skipErrorChecking: true, hideGenerator: true });
  app.renderer.hooks.on("sidebar.begin", (page) =>
    JSX.createElement(
      "nav",
      { class: "tsd-navigation" },
      ...Object.entries(LINKS).map(([name, url]) => JSX.createElement("a", { href: page.relativeURL(url) }, name)),
    ),
  );
  const project = await app.convert();
  if (project) await app.generateDocs(project, folder);
  if (!project || app.logger.hasErrors()) throw new Error("The API reference could not be built.");
}
