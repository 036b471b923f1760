import { expect } from "chai";
import { axeViolations } from "./axe.js";
import { PAGES, playground } from "./visit.js";

const SMALL_PHONE = { viewport: { width: 375, height: 667 }, hasTouch: true };

/** It adds WCAG 2.2's size of targets. */
const violations = (page) => axeViolations(page, { "target-size": { enabled: true } });

describe("the playground's accessibility", () => {
  const { go } = playground();

  it("has no axe-core violation on any page", async () => {
    const { page, follow } = await go("fire", { reducedMotion: "reduce" });
    const found = [];
    for (const id of PAGES) {
      await follow(id);
      if (id === "why") await page.locator("button.primary").nth(5).waitFor();
      await page.locator(".fold").evaluateAll((folds) => folds.forEach((fold) => (fold.open = true)));
      found.push(...(await violations(page)));
    }
    expect(found).to.eql([]);
  });

  it("has none on a phone, in the layouts that change, or in a notice, a fault or the menu", async () => {
    const { page, follow, press } = await go("fire", { ...SMALL_PHONE, reducedMotion: "reduce" });
    const found = [];
    for (const link of ["impacts", "drums", "mixer?lava=1", 'custom?recipe={"version":9}']) {
      await follow(link);
      found.push(...(await violations(page)));
    }
    await press("Share");
    await page.getByRole("textbox", { name: "Link" }).waitFor();
    await press("Menu");
    expect([...found, ...(await violations(page))]).to.eql([]);
  });

  it("has keys for a finger at 375 px, and shows what is played without scrolling", async () => {
    const { page, follow } = await go("fire", SMALL_PHONE);
    const boxes = (selector) =>
      page.locator(selector).evaluateAll((all) => all.map((one) => one.getBoundingClientRect().toJSON()));
    for (const id of ["impacts", "partials", "choir", "sampler", "sound"]) {
      await follow(id);
      for (const [selector, least] of Object.entries({ ".keys .white": 36, ".keys .black": 26 }))
        expect(Math.min(...(await boxes(selector)).map(({ width }) => width)), id).to.be.within(least, 60);
    }
    for (const [id, selector] of Object.entries({
      impacts: ".object",
      partials: ".keys",
      sampler: ".keys",
      walk: ".valley",
      mixer: ".shore",
      physics: ".yard",
    })) {
      await follow(id);
      expect((await boxes(selector))[0].bottom, id).to.be.at.most(SMALL_PHONE.viewport.height);
    }
  });
});
