// The manual and the API reference, as built into the site.
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { expect } from "chai";
import { PHONE, playground } from "./visit.js";

describe("the site's manual", () => {
  const { go } = playground();
  const pages = [
    "index.html",
    ...readdirSync("docs")
      .filter((name) => name.endsWith(".md"))
      .map((name) => name.replace(/md$/, "html")),
  ];

  it("has every page of docs/, each as narrow as a phone, with no broken link or picture", async () => {
    const { page, requests } = await go("", PHONE);
    const faults = [];
    for (const name of pages) {
      await page.goto(new URL(`/site/manual/${name}`, page.url()).href);
      const { width, links } = await page.evaluate(`({
        width: document.documentElement.scrollWidth,
        links: [...document.links].filter(({ host }) => host === location.host).map(({ pathname, hash }) => [pathname, hash]),
      })`);
      if (width > 360) faults.push(`${name} is ${width} wide`);
      for (const [path, hash] of links) {
        const leads =
          existsSync(`.${path}`) && (!hash || readFileSync(`.${path}`, "utf8").includes(`id="${hash.slice(1)}"`));
        if (!leads) faults.push(`${name} links to ${path}${hash}`);
      }
    }
    expect(faults).to.eql([]);
    expect(requests.filter((path) => !path.startsWith("/site/"))).to.eql([]);
  });

  it("leads from a node's page to the reference, the manual and back", async () => {
    const { page, requests } = await go("fire");
    await page.getByRole("link", { name: "FireTexture in the API reference" }).click();
    await page.getByRole("heading", { name: "crackleRate" }).waitFor();
    await page.getByRole("link", { name: "Manual", exact: true }).click();
    await page.locator("nav").getByRole("link", { name: "FireTexture" }).click();
    await page.getByRole("cell", { name: "crackleRate" }).waitFor();
    await page.locator("nav").getByRole("link", { name: "Playground" }).first().click();
    await page.getByRole("button", { name: "Play", exact: true }).waitFor();
    expect(requests.filter((path) => !path.startsWith("/site/"))).to.eql([]);
  });
});
