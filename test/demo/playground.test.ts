// Every page of the built site, driven as a visitor would.
import { readFileSync } from "node:fs";
import { expect } from "chai";
import { build } from "esbuild";
import { launch, open, serve } from "../support/pages.js";

const PAGES = [
  "",
  "noise",
  "impacts",
  "contact",
  "resonator",
  "fire",
  "wind",
  "rain",
  "waves",
  "stream",
  "thunder",
  "custom",
  "partials",
  "choir",
  "filter",
  "vocoder",
  "stretch",
  "endless",
  "why",
];
const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true };
const PARTIALS =
  "par-text-partials-format\npoint-type time frequency amplitude\npartials-count 1\npartials-data\n0 2 0 1\n0 440 0.3 1 660 0.3\n";

describe("the playground", () => {
  let browser, server, visit;
  // From the repository's root, so that the site is in a subfolder.
  before(async () => ([browser, server] = [await launch(), await serve(".")]));
  after(() => Promise.all([browser?.close(), server?.close()]));
  afterEach(async () => {
    await visit.page.close();
    expect(visit.problems).to.eql([]);
  });

  async function go(hash, options = undefined) {
    visit = await open(browser, `${server.url}/site/#/${hash}`, options);
    const { page } = visit;
    const press = (name) => page.getByRole("button", { name, exact: true }).click();
    const saved = async (name) =>
      readFileSync(await (await Promise.all([page.waitForEvent("download"), press(name)]))[0].path());
    const fallsSilent = () =>
      page.waitForFunction(
        "(globalThis.quiet = loudest < 1e-4 ? (globalThis.quiet ?? 0) + 1 : 0, loudest = 0, quiet > 2)",
        null,
        { polling: 150 },
      );
    return { ...visit, press, saved, fallsSilent, code: () => page.locator("code").textContent() };
  }

  for (const id of PAGES) {
    it(`plays and stops /${id} at a safe level, by touch at phone width`, async () => {
      const { page, hears, fallsSilent, requests } = await go(id, PHONE);
      await page.locator("button.primary").first().tap();
      await hears();
      for (const preset of await page.locator(".chip").all()) await preset.dispatchEvent("click");
      expect(await page.evaluate("loudest")).to.be.below(0.71);
      expect(await page.evaluate("document.documentElement.scrollWidth")).to.be.at.most(360);
      await page.evaluate("scrollTo(0, 1e6)");
      expect((await page.locator("#stop").boundingBox()).y).to.be.within(0, 740);
      await page.locator("#stop").tap();
      await fallsSilent();
      expect(await page.locator("#notice").isVisible()).to.equal(false);
      expect(requests.filter((path) => !path.startsWith("/site/"))).to.eql([]);
    });
  }

  it("lists no page that these tests miss", async () => {
    const { page } = await go("");
    expect(await page.locator("nav a").evaluateAll((links) => links.map(({ hash }) => hash.slice(2)))).to.eql(PAGES);
  });

  it("shapes the noise by drawing, and keeps the drawing in the URL", async () => {
    const { page, hears, press, fallsSilent, code } = await go("noise");
    await press("Play");
    await hears();
    const pad = page.getByRole("application", { name: "Band gains" });
    await pad.scrollIntoViewIfNeeded();
    const { x, y, width, height } = await pad.boundingBox();
    await page.mouse.move(x + 20, y + 20);
    await page.mouse.down();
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
    await page.getByRole("slider", { name: "Vibrato" }).press("End");
    await page.getByRole("application", { name: "Spectral envelope" }).press("ArrowUp");
    expect(await code())
      .to.match(/vibrato: 100/)
      .and.match(/points:/);
  });

  it("plays from a MIDI keyboard", async () => {
    const { page, hears, press, fallsSilent } = await go("partials?reverb=0");
    await page.evaluate(`globalThis.port = new EventTarget();
      navigator.requestMIDIAccess = async () => Object.assign(new EventTarget(), { inputs: new Map([[0, port]]) }); 0`);
    await press("Use a MIDI keyboard");
    const send = (bytes) =>
      page.evaluate(`port.dispatchEvent(Object.assign(new Event("midimessage"), { data: [${bytes}] }))`);
    await send([0x91, 69, 100]);
    await hears();
    await send([0x91, 69, 0]);
    await fallsSilent();
  });

  it("shows code that plays, with a programmed step in it", async () => {
    const sources = [];
    for (const id of ["impacts", "rain?intensity=0.7", "choir", "stretch"]) {
      const { page, press, code, hears, saved } = await go(id);
      if (id === "impacts") await press("C6, step 2");
      let model;
      if (id === "stretch") {
        await press("bell");
        await hears();
        model = await saved("Save the model");
      }
      sources.push(await code());
      await page.goto(`${server.url}/bench/pages/`);
      await page.route("**/sound.tsm", (route) => route.fulfill({ body: model }));
      const settings = { bundle: true, write: false, format: "esm", tsconfigRaw: {}, mainFields: ["module", "main"] };
      const { outputFiles } = await build({
        ...settings,
        stdin: { contents: `import { start } from "tone"; await start();\n${sources.at(-1)}`, resolveDir: "." },
      });
      // As in an app, audio has been started by the time that the code runs.
      await page.addScriptTag({ type: "module", content: outputFiles[0].text });
      await hears();
      if (id !== "stretch") await page.close();
    }
    expect(sources[0]).to.match(/\[\["C5"\], \["C6"\]/);
    expect(sources[1]).to.match(/new RainTexture\({ intensity: 0.7 }\)/);
  });

  it("saves what was played as a WAV file, which it can then stretch beside the original", async () => {
    const { page, hears, press, saved } = await go("fire");
    await press("Play");
    await hears();
    await page.waitForTimeout(1500);
    const buffer = await saved("Save WAV");
    expect([buffer.toString("latin1", 8, 16), buffer.readUInt32LE(40)]).to.eql(["WAVEfmt ", buffer.length - 44]);
    await page.getByRole("link", { name: "Your own sound" }).click();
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
      .getByText(/<b>broken.txt: .*line 6/i)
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
    const { page, hears, press } = await go("resonator");
    await page.evaluate(`navigator.mediaDevices.getUserMedia = async () => {
      const context = new AudioContext();
      const tone = new OscillatorNode(context, { type: "sawtooth" });
      tone.start();
      return (globalThis.stream = tone.connect(context.createMediaStreamDestination()).stream);
    }; 0`);
    await press("Microphone");
    await hears();
    await page.locator("#stop").click();
    expect(await page.evaluate("stream.getTracks()[0].readyState")).to.equal("ended");
  });

  for (const link of ["fire?intensity=9", "fire?intensity=%7B", 'fire?preset="lava"', "fire?gains=[1]", "nowhere"]) {
    it(`opens the damaged link /${link} with defaults and a notice`, async () => {
      const { page, code } = await go(link);
      expect(await page.getByRole("alert").textContent()).to.match(/link is damaged/);
      expect(await code()).to.match(link === "nowhere" ? /playPiece/ : /new FireTexture\(\)/);
    });
  }
});
