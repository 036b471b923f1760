// The things to play.
import { expect } from "chai";
import { PHONE, playground } from "./visit.js";

describe("the playground's toys", () => {
  const { go } = playground();

  it("mixes every texture, and keeps the mix in the URL", async () => {
    const { page, press, hears, fallsSilent, code } = await go("mixer?fire={}");
    await press("fire");
    for (const name of [
      "wind",
      "rain",
      "thunder",
      "waves",
      "stream",
      "birds",
      "frogs",
      "insects",
      "crickets",
      "fire",
    ]) {
      await press(name);
      await hears();
      await press(name);
      await fallsSilent();
    }
    const rain = page.getByRole("region", { name: "rain" });
    await rain.getByRole("combobox").selectOption("roof");
    await rain.getByRole("slider", { name: "volume" }).press("Home");
    await page.waitForURL(/-40/);
    await page.reload();
    expect((await code()).match(/new .*/g)).to.eql(['new RainTexture({ preset: "roof", volume: -40 });']);
  });

  it("plays each ready recipe and its one-off, and keeps its signals in the URL", async () => {
    const { page, press, hears, fallsSilent, code } = await go("recipes");
    for (const name of ["fan", "cabin", "underwater", "wind chimes", "stones", "applause", "train"]) {
      await press(name);
      await hears();
      await page.locator("#stop").click();
      await fallsSilent();
    }
    await press("Horn");
    await hears();
    await press("cabin");
    await press("car");
    expect(await page.getByRole("slider", { name: "jet" }).inputValue()).to.equal("0");
    await page.getByRole("slider", { name: "speed" }).press("Home");
    await page.waitForURL(/0\.25/);
    await page.reload();
    expect(await code()).to.include('new CustomTexture(cabin, { preset: "car", speed: 0.25 })');
  });

  it("moves the mixer's scene for events, when nothing else in it moves", async () => {
    const { page, press } = await go('mixer?rain={"preset":"garden"}', { reducedMotion: "reduce" });
    async function picture() {
      await page.waitForTimeout(200);
      return page.locator("canvas").evaluate((canvas) => canvas.toDataURL());
    }
    const still = await picture();
    expect((await picture()) === still).to.equal(true);
    await press("Play");
    await page.waitForFunction((still) => document.querySelector("canvas").toDataURL() !== still, still);
  });

  it("has things that strike, roll, slide and break, each of which sounds", async () => {
    const { page, press, hears, fallsSilent } = await go("physics");
    const tells = (text) => page.locator(".caption", { hasText: text }).waitFor();
    for (const [thing, action] of [
      ["wooden ball", "rolls"],
      ["crate", "slides"],
    ]) {
      await press(thing);
      await tells(`The ${thing} ${action}.`);
      // Until the strikes of its landing have died, so that only the contact is left.
      await page.waitForFunction(
        `(globalThis.steady = /^The [a-z ]+(rolls|slides).$/.test(document.querySelector(".caption").textContent)
          ? (globalThis.steady ?? 0) + 1 : 0, steady < 2 && (loudest = 0), steady > 1 && loudest > 0.002)`,
        null,
        { polling: 60 },
      );
      await press("Clear");
      await fallsSilent();
    }
    await press("bottle");
    await tells("The bottle breaks.");
    await hears();
  });

  it("drops a thing where the yard is pressed, and lets it be lifted and dropped again", async () => {
    const { page, press, hears, fallsSilent } = await go("physics");
    await press("tile");
    await press("Clear");
    const { x, y, width, height } = await page.locator("canvas").boundingBox();
    const across = x + 0.9 * width;
    await page.mouse.click(across, y + height - 50);
    await page.locator(".caption", { hasText: "The tile strikes." }).waitFor();
    await hears();
    await fallsSilent();
    await page.mouse.move(across, y + height - 6);
    await page.mouse.down();
    await page.mouse.move(across, y + 60, { steps: 10 });
    await page.waitForTimeout(700);
    await page.mouse.up();
    await page.locator(".caption", { hasText: "The tile breaks." }).waitFor();
  });

  it("records a sound, and plays it in each way", async () => {
    const { page, press, hears, fallsSilent, fakeMicrophone } = await go("sound");
    await fakeMicrophone();
    await press("Record");
    await page.getByText(/Recording, for up to/).waitFor();
    await page.waitForTimeout(2000);
    await press("Finish recording");
    await page.getByText(/Your recording: \d/).waitFor();
    expect(await page.evaluate("stream.getTracks()[0].readyState")).to.equal("ended");
    await page.getByText(/It rings at/).waitFor();
    async function scrub() {
      const { x, y, width } = await page.getByRole("slider", { name: "Waveform" }).boundingBox();
      await page.mouse.move(x + 2, y + 20);
      await page.mouse.down();
      await page.mouse.move(x + 0.4 * width, y + 20, { steps: 10 });
    }
    for (const play of [() => undefined, scrub, () => press("Strike the object"), () => page.keyboard.down("KeyG")]) {
      await play();
      await hears();
      await page.mouse.up();
      await page.keyboard.press("Escape");
      await fallsSilent();
    }
  });

  it("lets go of the microphone when the page is left in mid-recording", async () => {
    const { page, press, fakeMicrophone } = await go("sound");
    await fakeMicrophone();
    await press("Record");
    await page.getByText(/Recording, for up to/).waitFor();
    await page.getByRole("link", { name: "Drum machine" }).click();
    await page.waitForFunction("stream.getTracks()[0].readyState === 'ended'", null, { timeout: 5000 });
  });

  it("plays each drum by its label, and a programmed bar at its tempo", async () => {
    const { page, press, hears, fallsSilent, code } = await go("drums?bpm=50", PHONE);
    for (const name of [
      "kick",
      "snare",
      "tom",
      "hat",
      "open hat",
      "crash",
      "ride",
      "clap",
      "shaker",
      "maraca",
      "tambourine",
    ]) {
      await page.getByRole("button", { name, exact: true }).first().tap();
      await hears();
      await page.keyboard.press("Escape");
      await fallsSilent();
    }
    await press("Play");
    await page.getByRole("slider", { name: "bpm" }).press("End");
    expect(await page.evaluate("loudest")).to.be.below(1e-4);
    await press("snare, step 13");
    await hears();
    // A bar lasts 1.2 s at 200 beats a minute, and 4.8 s at the 50 that it began with.
    // A light can be drawn a quarter of a second late, so the steps are counted over two bars.
    const millisPerStep = await page.evaluate(`new Promise((resolve) => {
      let [last, began, steps] = [undefined, 0, 0];
      new MutationObserver(() => {
        const step = Number(/\\d+/.exec(document.querySelector(".step.now")?.ariaLabel));
        if (!step || step === last) return;
        if (last === undefined) began = performance.now();
        else steps += (step - last + 16) % 16;
        last = step;
        if (steps >= 32) resolve((performance.now() - began) / steps);
      }).observe(document.querySelector("main"), { subtree: true, attributeFilter: ["class"] });
    })`);
    expect(millisPerStep).to.be.closeTo(75, 20);
    await page.waitForURL(/snare=/);
    await page.reload();
    expect(await code())
      .to.include('{ snare: "............x..." }')
      .and.include("bpm: 200");
  });

  it("plays the piece on the Transport, in which each part can be muted, and starts it afresh", async () => {
    const { page, press, hears, fallsSilent, code } = await go(
      "song?bpm=140&guitar=false&harp=false&bass=false&rain=false",
    );
    const reaches = (bar) =>
      page.waitForFunction(`Number(document.querySelector(".bars [aria-current]")?.textContent) >= ${bar}`);
    await press("Play");
    // The kit comes in with the third bar.
    await hears();
    await reaches(3);
    await press("kit");
    await fallsSilent();
    for (const part of ["guitar", "bass", "rain", "harp"]) {
      await press(part);
      await hears();
      await press(part);
      await fallsSilent();
    }
    expect((await code()).match(/mute = true/g)).to.have.length(5);
    await page.keyboard.press("Escape");
    expect(await page.locator(".bars [aria-current]").count()).to.equal(0);
    await press("guitar");
    await press("Play");
    await hears();
  });

  it("opens a damaged link with defaults and a notice", async () => {
    const { page, follow } = await go("wind");
    for (const link of [
      'mixer?fire={"volume":99}',
      "mixer?fire=null",
      "mixer?lava={}",
      'drums?kick="x"',
      "drums?bpm=0",
    ]) {
      await follow(link);
      expect(await page.getByRole("alert").textContent(), link).to.match(/link is damaged/);
      expect(await page.locator(".chip").first().getAttribute("aria-pressed"), link).to.equal("true");
    }
  });
});
