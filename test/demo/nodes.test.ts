// The pages for single nodes, driven as a visitor would.
import { expect } from "chai";
import { PHONE, playground } from "./visit.js";

const PARTIALS =
  "par-text-partials-format\npoint-type time frequency amplitude\npartials-count 1\npartials-data\n0 2 0 1\n0 440 0.3 1 660 0.3\n";

describe("the playground's node pages", () => {
  const { go } = playground();

  it("starts and shapes the noise by drawing, and keeps the drawing in the URL", async () => {
    const { page, hears, fallsSilent, code } = await go("noise");
    const pad = page.getByRole("application", { name: "Band gains" });
    await pad.scrollIntoViewIfNeeded();
    const { x, y, width, height } = await pad.boundingBox();
    await page.mouse.move(x + 20, y + 20);
    await page.mouse.down();
    await hears();
    for (const across of [x - 5, x + width + 5, x - 5, x + width + 5]) await page.mouse.move(across, y + height + 2);
    await page.mouse.up();
    await fallsSilent();
    await page.waitForURL(/gains=/);
    const before = await code();
    await page.reload();
    expect(await code())
      .to.equal(before)
      .and.match(/gains: \[0, 0,/);
  });

  it("is worked by keyboard alone", async () => {
    const { page, hears, fallsSilent, code } = await go("choir");
    await page.keyboard.down("KeyG");
    await hears();
    await page.keyboard.press("Escape");
    await fallsSilent();
    await page.getByRole("slider", { name: "vibrato" }).press("End");
    await page.locator(".fold summary").press("Enter");
    await page.getByRole("application", { name: "Spectral envelope" }).press("ArrowUp");
    expect(await code())
      .to.match(/vibrato: 100/)
      .and.match(/points:/);
  });

  it("plays from a MIDI keyboard", async () => {
    const { hears, fakeMidi, fallsSilent } = await go("partials?reverb=0");
    const send = await fakeMidi();
    await send(0x91, 69, 100);
    await hears();
    await send(0x91, 69, 0);
    await fallsSilent();
  });

  it("plays an object from its keys and from MIDI, in the octave of its preset", async () => {
    const { page, hears, press, fallsSilent, fakeMidi } = await go("impacts");
    await press("marimba");
    await fallsSilent();
    await press("E4");
    await hears();
    await fallsSilent();
    await press("guitar");
    await page.getByText("C2 to C4").waitFor();
    await press("Octave up");
    await page.getByText("C3 to C5").waitFor();
    await press("xylophone");
    const send = await fakeMidi();
    await fallsSilent();
    await send(0x90, 69, 100);
    await hears();
  });

  it("scrolls for a swipe up over a pad, and draws for one across it", async () => {
    const { page, hears, code, swipe } = await go("noise", PHONE);
    const pad = page.getByRole("application", { name: "Band gains" });
    await swipe(pad, 0, -120);
    await page.waitForFunction("scrollY > 50");
    expect(await code()).not.to.match(/gains:/);
    await swipe(pad, 120, 0);
    await hears();
    expect(await code()).to.match(/gains:/);
  });

  it("sounds when a preset is chosen, however the node is played", async () => {
    const { page, hears, follow, fallsSilent } = await go("wind");
    for (const id of ["rain", "impacts", "partials", "vocoder", "endless"]) {
      await follow(id);
      await fallsSilent();
      await page.locator(".chip").nth(1).click();
      await hears();
    }
  });

  it("folds the equalisers away, and shows a control only while it does something", async () => {
    const { page, press } = await go("partials");
    const shown = () =>
      Promise.all(["spectrum.morph", "spectrum.shift"].map((name) => page.getByRole("slider", { name }).isVisible()));
    const pad = page.getByRole("application", { name: "Spectral envelope" });
    expect([await pad.isVisible(), ...(await shown())]).to.eql([false, false, true]);
    await press("choir");
    expect(await shown()).to.eql([true, true]);
    await press("sawtooth");
    expect(await shown()).to.eql([false, false]);
    await page.locator(".fold summary").click();
    await pad.click();
    expect(await shown()).to.eql([false, true]);
  });

  it("labels controls as the code does, and the playing button as Stop", async () => {
    const { page, press, code, hears, fallsSilent } = await go("fire");
    await page.locator(".control", { hasText: "combustion" }).getByRole("slider").press("End");
    expect(await code()).to.match(/combustion: 4/);
    await press("Play");
    await hears();
    await press("Stop");
    await fallsSilent();
  });

  it("holds a sampled note until its key lifts, and offers morph once there is a target", async () => {
    const { page, press, hears, fallsSilent, code } = await go("sampler?reverb=0");
    const morph = page.getByRole("slider", { name: "morph" });
    await press("voice");
    await hears();
    expect(await morph.isVisible()).to.equal(false);
    await press("Keep this sound as the target");
    await fallsSilent();
    await morph.press("End");
    expect(await code())
      .to.match(/morph: 1/)
      .and.match(/morphTarget:/);
    await page.keyboard.down("KeyG");
    await hears();
    await page.keyboard.up("KeyG");
    await fallsSilent();
    // A preset must leave the sounding node its recording.
    await press("moving formants");
    await hears();
  });

  it("returns from Freeze to the speed that it had", async () => {
    const { press, code } = await go("stretch?playbackRate=-0.5");
    await press("Freeze");
    expect(await code()).to.match(/playbackRate: 0\b/);
    await press("Freeze");
    expect(await code()).to.match(/playbackRate: -0.5/);
  });

  it("holds the filter's input with Capture, after the input has stopped", async () => {
    const { page, press, hears, fallsSilent, code } = await go("filter?reverb=0");
    await press("Play");
    // The loop has rests, so the page itself presses the button as soon as there is sound.
    const capture = await page.getByRole("button", { name: "Capture", exact: true }).elementHandle();
    await page.evaluate("loudest = 0");
    await page.waitForFunction((button) => globalThis.loudest > 0.05 && (button.click(), true), capture, {
      polling: 10,
    });
    expect(await code()).to.match(/freeze: 1/);
    await press("Stop");
    await page.waitForTimeout(1000);
    await page.evaluate("loudest = 0");
    await hears();
    await page.getByRole("slider", { name: "freeze" }).press("Home");
    await fallsSilent();
  });

  it("keeps one page's sound out of the next one's spectrogram and tape", async () => {
    const { page, hears, press, follow } = await go("noise");
    await press("Play");
    await hears();
    await follow("fire");
    await page.waitForTimeout(600);
    const brightest = await page.locator(".spectrogram canvas").evaluate((canvas) => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      return data.reduce((most, value, index) => (index % 4 ? most : Math.max(most, value)), 0);
    });
    expect(brightest).to.be.at.most(20);
    await press("Save WAV");
    expect(await page.getByRole("alert").textContent()).to.match(/Play something first/);
  });

  it("saves what was played as a WAV file, which it can then stretch beside the original", async () => {
    const { page, hears, press, saved } = await go("fire");
    await press("Play");
    await hears();
    await page.waitForTimeout(1500);
    const buffer = await saved("Save WAV");
    expect([buffer.toString("latin1", 8, 16), buffer.readUInt32LE(40)]).to.eql(["WAVEfmt ", buffer.length - 44]);
    await page.getByText("Recordings", { exact: true }).click();
    await page.getByRole("link", { name: "Stretch and freeze" }).click();
    await page.locator("input[type=file]").setInputFiles({ name: "fire.wav", mimeType: "audio/wav", buffer });
    await page.getByText(/fire.wav: \d/).waitFor();
    for (const name of ["Freeze", "Original"]) {
      await press(name);
      await page.waitForTimeout(500);
      await page.evaluate("loudest = 0");
      await hears();
    }
  });

  it("plays a partial file, keeps its name as text, and explains a bad file", async () => {
    const { page, hears } = await go("stretch");
    const choose = (name, text) =>
      page.locator("input[type=file]").setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
    await choose("<img src=x>.txt", PARTIALS);
    await hears();
    expect(await page.locator(".file").textContent()).to.match(/^<img src=x>.txt: 1.0 s/);
    await choose("<b>broken.txt", PARTIALS.replace("660", "oops"));
    await page
      .getByRole("alert")
      .getByText(/<b>broken.txt.*line 6/i)
      .waitFor();
  });

  it("feeds an effect from a file, and says so when the microphone is refused", async () => {
    const { page, hears, press, saved, fallsSilent } = await go("resonator?damping=1");
    await press("voice");
    await hears();
    await page.waitForTimeout(1000);
    const buffer = await saved("Save WAV");
    await page.evaluate(
      `navigator.mediaDevices.getUserMedia = () => Promise.reject(new DOMException("", "NotAllowedError")); 0`,
    );
    await press("Microphone");
    await page
      .getByRole("alert")
      .getByText(/Permission.*refused/)
      .waitFor();
    await fallsSilent();
    await page.locator("input[type=file]").setInputFiles({ name: "<i>a.wav", mimeType: "audio/wav", buffer });
    await page.getByText("Playing <i>a.wav.").waitFor();
    await hears();
    expect(await page.getByText(/headphones/).isVisible()).to.equal(true);
  });

  it("feeds an effect from the microphone, and lets go of it on Stop", async () => {
    const { page, hears, press, fakeMicrophone } = await go("resonator");
    await fakeMicrophone();
    await press("Microphone");
    await hears();
    await page.locator("#stop").click();
    expect(await page.evaluate("stream.getTracks()[0].readyState")).to.equal("ended");
  });

  it("opens a damaged link with defaults and a notice", async () => {
    const { page, code, follow } = await go("wind");
    for (const link of ["fire?intensity=9", "fire?intensity=%7B", 'fire?preset="lava"', "fire?gains=[1]", "nowhere"]) {
      await follow(link);
      expect(await page.getByRole("alert").textContent(), link).to.match(/link is damaged/);
      expect(await code(), link).to.match(link === "nowhere" ? /playPiece/ : /new FireTexture\(\)/);
    }
  });
});
