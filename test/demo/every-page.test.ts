// What holds for every page of the playground.
import { existsSync } from "node:fs";
import { expect } from "chai";
import { PAGES, PHONE, playground } from "./visit.js";
import { snippetRunner } from "./snippets.js";

describe("every page of the playground", () => {
  const { go, visit } = playground();
  const runSnippet = snippetRunner(visit);

  for (const id of PAGES) {
    it(`plays and stops /${id} at a safe level by touch at phone width, and its code plays`, async () => {
      const { page, hears, fallsSilent, requests, code, saved } = await go(id, PHONE);
      await page.locator("button.primary").first().tap();
      await hears();
      const source = id === "why" ? undefined : await code();
      await page.locator(".chip").evaluateAll((chips) => chips.forEach((chip) => chip.click()));
      expect(await page.evaluate("document.documentElement.scrollWidth")).to.be.at.most(360);
      await page.evaluate("scrollTo(0, 1e6)");
      expect((await page.locator("#stop").boundingBox()).y).to.be.within(0, 60);
      expect(await page.evaluate("loudest")).to.be.below(0.71);
      await page.locator("#stop").tap();
      await fallsSilent();
      expect(await page.locator("#notice").isVisible()).to.equal(false);
      expect(requests.filter((path) => !path.startsWith("/site/"))).to.eql([]);

      expect(await page.locator("footer").textContent()).to.match(/npm install tone \.\/tone-spectral-[\d.]+tgz/);
      const links = await page.locator("footer a").evaluateAll((all) => all.map(({ pathname }) => pathname.slice(1)));
      expect(links.filter(existsSync).map((path) => path.split("/")[1])).to.eql(["manual", "api"]);

      const files = source?.includes("sound.tsm") ? { "sound.tsm": await saved("Save the model") } : {};
      await page.close();
      if (source) await runSnippet(source, files);
    });
  }

  it("is listed here", async () => {
    const { page } = await go("");
    const ids = await page.locator("nav a[href^='#']").evaluateAll((links) => links.map(({ hash }) => hash.slice(2)));
    expect(ids).to.eql(PAGES);
  });

  it("is reached through the menu and its group on a phone", async () => {
    const { page, press } = await go("", PHONE);
    const link = page.getByRole("link", { name: "Vocoder", exact: true });
    await press("Menu");
    expect(await link.isVisible()).to.equal(false);
    await page.getByText("Effects", { exact: true }).tap();
    await link.tap();
    await page.getByRole("heading", { name: "Vocoder" }).waitFor();
    expect(await page.locator("nav").isVisible()).to.equal(false);
  });

  it("shows its other kinds of code so that they play too", async () => {
    const { page, hears, press, code, saved } = await go("sound");
    await press("bell");
    await hears();
    await page.getByText(/It rings at/).waitFor();
    await press("Strike the object");
    await page.waitForTimeout(1000);
    const sources = [await code()];
    await page.getByRole("slider", { name: "Waveform" }).click();
    sources.push(await code());
    await press("C4");
    sources.push(await code());
    const files = { "sound.tsm": await saved("Save the model"), "recording.wav": await saved("Save WAV") };
    await page.close();
    expect(sources.map((source) => /new (\w+)\((model|object)/.exec(source)[1])).to.eql([
      "ImpactSynth",
      "SpectralPlayer",
      "SpectralSampler",
    ]);
    for (const source of sources) await runSnippet(source, files);
  });
});
