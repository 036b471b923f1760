import { expect } from "chai";
import { HUT, MAP, Walker } from "../../demo/toys/walk-world.js";
import { Random } from "../../src/math/random.js";
import { PHONE, playground } from "./visit.js";

describe("the walker", () => {
  it("reaches any goal, and passes the hut's wall only at its door", () => {
    const random = new Random(1);
    const walker = new Walker();
    const isInside = ({ x, z }) => Math.hypot(x - HUT.x, z - HUT.z) < HUT.radius;
    let crossings = 0;
    for (let trip = 0; trip < 200; trip++) {
      const goal = { x: HUT.x + random.between(-6, 6), z: HUT.z + random.between(-6, 6) };
      walker.goal = goal;
      for (let frame = 0; walker.goal && frame < 3000; frame++) {
        const from = walker.spot;
        walker.advance(random.between(0.01, 0.1), 0, 0, false);
        if (isInside(from) === isInside(walker.spot)) continue;
        crossings++;
        expect(Math.hypot(walker.spot.x - (HUT.x - HUT.radius), walker.spot.z - HUT.z)).to.be.below(1);
      }
      expect(Math.hypot(walker.spot.x - goal.x, walker.spot.z - goal.z), `trip ${trip}`).to.be.below(0.4);
    }
    expect(crossings).to.be.above(40);
  });
});

describe("the playground's walk", () => {
  const { go } = playground();
  const tells = (page, text) => page.getByRole("status").filter({ hasText: text }).waitFor();

  /** The median of the peaks of twenty tenths of a second. */
  async function level(page) {
    const peaks = [];
    for (let tenth = 0; tenth < 20; tenth++) {
      await page.evaluate("loudest = 0");
      await page.waitForTimeout(100);
      peaks.push(await page.evaluate("loudest"));
    }
    return peaks.sort((a, b) => a - b)[10];
  }

  it("goes where the map is tapped, and is muffled in the hut", async () => {
    const { page, press, hears } = await go("walk", PHONE);
    await press("Play");
    await hears();
    const outside = await level(page);
    const { width, height } = await page.locator("canvas").boundingBox();
    const position = { x: width * (0.5 + (HUT.x + 1) / MAP.width), y: height * (0.5 + HUT.z / MAP.depth) };
    await page.locator("canvas").tap({ position });
    await tells(page, "well inside the hut");
    await page.waitForTimeout(2000);
    expect(await level(page)).to.be.within(outside / 100, outside / 2);
  });

  it("starts at a key, and walks while it is held", async () => {
    const { page, hears } = await go("walk");
    await tells(page, "on grass");
    await page.keyboard.down("Shift");
    await page.keyboard.down("ArrowDown");
    await tells(page, "on water");
    await hears();
  });
});
