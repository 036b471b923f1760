// MIDI, and the computer's keyboard.
import { expect } from "chai";
import { playground } from "./visit.js";

const A4 = 69;
const PEDAL = [0xb0, 64];
/** Every page with keys, set so that a note ends soon after it is let go. */
const KEYED = ["partials?reverb=0", "choir?reverb=0", 'impacts?preset="vibraphone"', "sampler?reverb=0", "sound"];

describe("the playground's keys", () => {
  const { go } = playground();
  const focused = (page) => page.evaluate("document.activeElement.ariaLabel ?? document.activeElement.textContent");

  it("follow a MIDI keyboard's pedal and pitch bend on every page, which is connected once", async () => {
    const { page, press, follow, hears, hearsPitch, playsFor, fallsSilent, fakeMidi } = await go("choir");
    const send = await fakeMidi();
    for (const link of KEYED) {
      await follow(link);
      if (link.startsWith("sampler")) {
        await press("voice");
        await hears();
        await page.keyboard.press("Escape");
      }
      await fallsSilent();
      // The wheel and the pedal move before there is a node.
      await send(0xe0, 127, 127);
      await send(...PEDAL, 127);
      await send(0x90, A4, 127);
      await hearsPitch(493.9);
      await send(0x80, A4, 0);
      await playsFor(1);
      await send(0xe0, 0, 0);
      await hearsPitch(392);
      await send(...PEDAL, 0);
      await fallsSilent();
    }
  });

  it("add the bend to the page's detune, and let go when the keyboard is unplugged or asks for silence", async () => {
    const { page, follow, hearsPitch, fallsSilent, fakeMidi } = await go('impacts?preset="harp"&detune=700');
    const send = await fakeMidi();
    await send(0xe0, 0, 0);
    await send(0x90, A4, 127);
    await hearsPitch(587.3);
    await follow("partials?reverb=0");
    const unplug = `midi.dispatchEvent(Object.assign(new Event("statechange"), { port: { type: "input", state: "disconnected" } }))`;
    for (const end of [() => send(0xb0, 123, 0), () => page.evaluate(unplug)]) {
      await send(...PEDAL, 127);
      await send(0x90, A4, 127);
      await hearsPitch(440);
      await send(0xe0, 0, 0);
      await end();
      await fallsSilent();
    }
  });

  it("leave no note stuck when the focus, the octave or the window changes under a held key", async () => {
    const { page, press, hears, fallsSilent } = await go("partials?reverb=0");
    const { keyboard } = page;
    for (const [key, interrupt, isKeyupLost] of [
      ["Space", () => keyboard.press("Tab")],
      ["Enter", () => keyboard.press("ArrowRight")],
      ["KeyG", () => press("Octave up")],
      ["KeyG", () => keyboard.press("Meta"), true],
      ["KeyG", () => page.evaluate("dispatchEvent(new Event('blur'))"), true],
    ]) {
      await page.locator(".keys button").nth(4).focus();
      await keyboard.down(key);
      await hears();
      await interrupt();
      if (!isKeyupLost) await keyboard.up(key);
      expect(await page.locator(".keys .down").count(), key).to.equal(0);
      await fallsSilent();
      await keyboard.up(key);
    }
  });

  it("are one tab stop, as is the drum grid, with arrow keys to move in them", async () => {
    const { page, follow, code } = await go("choir");
    async function after(...keys) {
      for (const key of keys) await page.keyboard.press(key);
      return focused(page);
    }
    await page.getByRole("button", { name: "C3", exact: true }).focus();
    expect(await after("ArrowRight", "ArrowRight")).to.equal("D3");
    expect(await after("Tab")).to.equal("Octave down");
    expect(await after("Shift+Tab")).to.equal("D3");

    await follow("drums?bpm=100");
    await page.getByRole("slider", { name: "bpm" }).focus();
    expect(await after("Tab", "ArrowUp", "ArrowLeft")).to.equal("crash");
    expect(await after("ArrowDown", ...Array(9).fill("ArrowRight"), "Space")).to.equal("ride, step 9");
    expect(await code()).to.include('ride: "........x......."');
    expect(await after("End", "ArrowRight", "ArrowUp")).to.equal("crash, step 16");
    expect(await after("Tab")).to.equal("Copy");
    expect(await after("Shift+Tab", "Home")).to.equal("crash");
    expect(await after("Shift+Tab")).to.equal("bpm");
  });

  it("start Night camp again after Esc", async () => {
    const { page, hears, fallsSilent } = await go("");
    await page.getByRole("button", { name: "Play" }).focus();
    for (const key of ["Enter", "Enter", "Space", "ArrowRight", "5"]) {
      await page.keyboard.press(key);
      await hears();
      await page.keyboard.press("Escape");
      await fallsSilent();
    }
  });
});
