// Sharing settings, and keeping them.
import { expect } from "chai";
import { playground } from "./visit.js";

const list = (length, value) => JSON.stringify(Array(length).fill(value));

/** Links as 0.1.0 and 0.2.0 wrote them, each with a part of the code that it must give. */
const OLD_LINKS = {
  'fire?preset="bonfire"&crackleRate=200&spectrum.tilt=-1.5': "spectrum: { tilt: -1.5 }",
  [`noise?gains=${list(134, 0.5)}`]: "gains: [0.5, 0.5,",
  "rain?surface=%22roof%22&reverb=0.4": 'surface: "roof"',
  'contact?action="rub"&material="glass"&speed=0.07': "speed: 0.07",
  "custom?intensity=0.8&period=3&width=0.1": "period: 3",
  [`custom?spectrum.shift=100&volume=12&reverb=1&gains=${list(134, 1)}&drawn=${list(25, -3)}`]: "[40, -3]",
  'mixer?fire={"preset":"embers"}&crickets={"volume":-3}': "new CustomTexture({ volume: -3 })",
  'drums?bpm=92&tom="..xx..x...xx.xxx"': 'tom: "..xx..x...xx.xxx"',
};

describe("the playground's links", () => {
  const { go, visit } = playground();

  async function shared({ page, press }) {
    await press("Share");
    const link = await page.getByRole("textbox", { name: "Link" }).inputValue();
    await press("Dismiss");
    return link;
  }

  it("opens those of earlier releases", async () => {
    const { page, follow, code } = await go("wind");
    for (const [link, part] of Object.entries(OLD_LINKS)) {
      await follow(link);
      expect(await page.locator("#notice").isVisible(), link).to.equal(false);
      expect(await code(), link).to.include(part);
    }
  });

  it("copies one with Share, which gives another visitor the same settings", async () => {
    const sender = await go("mixer", { permissions: ["clipboard-read", "clipboard-write"] });
    await sender.press("marsh");
    const link = await shared(sender);
    expect(await sender.page.evaluate("navigator.clipboard.readText()")).to.equal(link);
    // A chat or a mail program would end the link at any of these.
    expect(link).not.to.match(/[\s"{}[\]]/);
    const reader = await visit(link.slice(link.indexOf("site/")));
    expect(await reader.code())
      .to.equal(await sender.code())
      .and.include("new FrogTexture");

    await sender.follow("fire");
    await sender.page.evaluate("navigator.clipboard.writeText = () => Promise.reject(new Error('Refused')); 0");
    const plain = await shared(sender);
    await reader.follow("fire?intensity=1");
    await reader.follow(plain.split("#/")[1]);
    expect(await reader.code()).to.include("new FireTexture()");
  });

  it("does not write its settings over a link that is about to open", async () => {
    const { page, code } = await go("fire?intensity=1");
    // A press on any link writes the settings at once, here between the change of address and its event.
    await page.evaluate(`new Promise((resolve) => {
      window.onhashchange = () => resolve();
      location.hash = "#/fire?hiss=2";
      document.querySelector("nav a").dispatchEvent(new Event("click", { bubbles: true }));
    })`);
    expect(await code()).to.include("new FireTexture({ hiss: 2 })");
  });

  it("keeps each page's settings for the visitor's return, also from the manual and by Back", async () => {
    const { page, press, follow, code } = await go("");
    const end = (name) => page.getByRole("slider", { name, exact: true }).first().press("End");
    const changes = {
      fire: () => end("hiss"),
      mixer: () =>
        ["Fire", "Wind", "Waves"].reduce((last, name) => last.then(() => press(name.toLowerCase())), Promise.resolve()),
      drums: () => end("bpm"),
      song: () => press("harp"),
      recipes: () => press("fan"),
      custom: () => page.getByRole("textbox").fill("{ version: 2, steady: { tones: [{ hz: 440, level: -30 }] } }"),
    };
    const codes = {};
    for (const [id, change] of Object.entries(changes)) {
      await follow(id);
      const before = await code();
      await change();
      await page.locator("#stop").click();
      expect((codes[id] = await code()), id).not.to.equal(before);
    }
    await page.getByRole("link", { name: "Manual", exact: true }).click();
    await page.waitForURL(/manual/);
    await page.goBack();
    expect(await code()).to.equal(codes.custom);
    for (const id of Object.keys(changes)) {
      await follow(id);
      expect(await code(), id).to.equal(codes[id]);
      await page.waitForURL(/\?.+=/);
    }
  });

  it("keeps what is no part of a link too, and works where storage is blocked", async () => {
    const { page, press, follow, code } = await go("");
    await page.evaluate(
      `Object.defineProperty(window, "sessionStorage", { get() { throw new Error("Blocked"); } }); 0`,
    );
    const isPressed = (name) => page.getByRole("button", { name, exact: true }).getAttribute("aria-pressed");
    for (const [id, name] of Object.entries({ wind: "howl", choir: "Octave up", vocoder: "Chord", physics: "tile" })) {
      await follow(id);
      await press(name);
    }
    await follow("wind");
    expect(await code()).to.include("howl");
    await follow("choir");
    expect(await page.getByText("C4 to C6").count()).to.equal(1);
    await follow("vocoder");
    expect(await isPressed("Chord")).to.equal("false");
    await follow("physics");
    expect(await isPressed("tile")).to.equal("true");
  });
});
