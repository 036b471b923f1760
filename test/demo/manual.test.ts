// The manual and the API reference, as built into the site.
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { expect } from "chai";
import { groupPages } from "../../scripts/manual-menu.js";
import { axeViolations } from "./axe.js";
import { PHONE, playground } from "./visit.js";

describe("the site's manual", () => {
  const { go, visit } = playground();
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
      const { width, overflowing, links } = await page.evaluate(`({
        width: document.documentElement.scrollWidth,
        overflowing: [...document.querySelectorAll("article, pre, table")].filter((box) => box.scrollWidth > box.clientWidth + 1).length,
        links: [...document.links].filter(({ host }) => host === location.host).map(({ pathname, hash }) => [pathname, hash]),
      })`);
      if (width > 360) faults.push(`${name} is ${width} wide`);
      if (overflowing) faults.push(`${name} has code or a table that does not fit`);
      for (const [path, hash] of links) {
        const leads =
          existsSync(`.${path}`) && (!hash || readFileSync(`.${path}`, "utf8").includes(`id="${hash.slice(1)}"`));
        if (!leads) faults.push(`${name} links to ${path}${hash}`);
      }
    }
    expect(faults).to.eql([]);
    expect(requests.filter((path) => !path.startsWith("/site/"))).to.eql([]);
  });

  it("groups its menu, and refuses a page that is in no group", async () => {
    const { page } = await visit("site/manual/index.html", PHONE);
    await page.getByRole("button", { name: "Menu" }).click();
    const menu = page.getByRole("navigation");
    expect(await menu.getByRole("heading").allTextContents()).to.eql(["Start", "Recipes", "Nodes", "Reference"]);
    const linked = await menu.getByRole("link").evaluateAll((links) => links.map((link) => link.getAttribute("href")));
    expect(linked).to.include.members(pages);
    expect(() => groupPages([{ source: "docs/new.md", page: "new.html" }])).to.throw("docs/new.md is in no group");
  });

  it("finds a section by its words, and shows a query only as text", async () => {
    const { page } = await visit("site/manual/index.html");
    const [form, field] = [page.getByRole("search"), page.getByRole("searchbox")];
    async function search(query) {
      await field.fill(query);
      await form.getByText(`“${query}”`).waitFor();
      return form.getByRole("link").allTextContents();
    }
    expect((await search("crackleRa"))[0]).to.match(/^FireTexture/);
    expect((await search("sustian pedal"))[0]).to.include("The sustain pedal");
    expect(await search("<b>xyzzy</b> (")).to.eql([]);
    expect(await form.locator("b").count()).to.equal(0);
    // The excerpt of this section has a <button> in its text.
    await search("button defines global");
    expect(await form.textContent()).to.include("<button>");
    expect(await form.locator("button").count()).to.equal(0);

    await search("sleep timer");
    expect(await axeViolations(page)).to.eql([]);
    await field.press("Enter");
    await page.waitForURL("**/site/manual/recipes.html#a-sleep-timer");
  });

  it("colours code without changing its text", async () => {
    const { page } = await visit("site/manual/fire-texture.html");
    const [, code] = readFileSync("docs/fire-texture.md", "utf8").match(/```ts\n([^]*?)\n```/);
    expect(await page.locator("pre").first().textContent()).to.equal(code);
    const colours = await page
      .locator("pre span")
      .evaluateAll((all) => all.map((span) => getComputedStyle(span).color));
    expect(new Set(colours).size).to.be.above(3);
  });

  // All pages share one template, and between them these have every kind of content.
  it("passes axe-core on a phone and on a desktop", async () => {
    const faults = [];
    for (const screen of [PHONE, {}]) {
      const { page } = await visit("site/manual/index.html", screen);
      for (const name of ["index.html", "frog-texture.html", "integration.html"]) {
        await page.goto(new URL(name, page.url()).href);
        faults.push(...(await axeViolations(page)));
      }
    }
    expect(faults).to.eql([]);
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
