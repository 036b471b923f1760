// The recipe editor, on the page "Your own texture".
import { expect } from "chai";
import fc from "fast-check";
import { LOUDEST_DB, Leveller } from "../../demo/audio/leveller.js";
import { TextError, formatJson, readJson } from "../../demo/editor/json-text.js";
import { playground, readWav, rmsDb } from "./visit.js";

const hum = (hz, level = -26) => ({ version: 2, steady: { tones: [{ hz, level }] } });
const linkTo = (recipe, rest = "") => `custom?recipe=${encodeURIComponent(JSON.stringify(recipe))}${rest}`;

/** The RMS level of the loudest stretch of a length. */
function loudestDb(samples, length) {
  let most = -Infinity;
  for (let at = 0; at + length <= samples.length; at += length >> 3)
    most = Math.max(most, rmsDb(samples.subarray(at, at + length)));
  return most;
}

describe("the editor's JSON", () => {
  it("reads what it writes, and what JSON.stringify writes, as JSON.parse does", () => {
    fc.assert(
      fc.property(fc.json({ maxDepth: 6 }), (json) => {
        const value = JSON.parse(json);
        for (const text of [
          json,
          formatJson(value, 20),
          `\uFEFF${JSON.stringify(value, null, "\t").replaceAll("\n", "\r\n")}`,
        ])
          expect(JSON.stringify(readJson(text, "root").value)).to.equal(JSON.stringify(value));
      }),
      { seed: 1 },
    );
  });

  it("gives a value or a placed error for any text", () => {
    const piece = fc.constantFrom(...'{}[]:,"\\ \n', "a", '"b"', "-1.5e3", "null", "__proto__");
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 12 }), (pieces) => {
        try {
          readJson(pieces.join(""), "root");
        } catch (error) {
          expect(error).to.be.instanceOf(TextError);
          expect(error.span.end).to.be.within(error.span.start, pieces.join("").length);
        }
      }),
      { seed: 1, numRuns: 2000 },
    );
    expect(Object.keys(readJson("{ __proto__: { a: 1, }, }", "root").value)).to.eql(["__proto__"]);
  });
});

describe("the leveller", () => {
  function levelled(db) {
    const sine = (_, i) => (i < 24000 ? 0 : Math.SQRT2 * 10 ** (db / 20) * Math.sin(i / 3));
    const [input, left, right] = [0, 1, 2].map(() => Float32Array.from({ length: 144000 }, sine));
    new Leveller(48000).process(left, right);
    return { input, left };
  }

  it("leaves a sound under its limit as it is", () => {
    const { input, left } = levelled(LOUDEST_DB - 1);
    expect(left.every((sample, i) => sample === input[i])).to.equal(true);
  });

  it("holds a sudden sound of any level within 6 dB of its limit at the onset, and at the limit afterwards", () => {
    for (const db of [-10, 9, 45]) {
      const { left } = levelled(db);
      expect(loudestDb(left, 14400), `${db} dB`).to.be.below(LOUDEST_DB + 6);
      expect(rmsDb(left.subarray(96000)), `${db} dB`).to.be.closeTo(LOUDEST_DB, 0.1);
    }
  });
});

describe("the recipe editor", () => {
  const { go } = playground();
  const parts = (page) => ({
    area: page.getByRole("textbox", { name: "Recipe" }),
    mark: page.locator(".editor mark"),
    remark: page.locator(".remark"),
  });

  it("starts from each built-in recipe, with its signals, and downloads what it shows", async () => {
    const { page, press, hears, saved } = await go("custom");
    const { area, remark } = parts(page);
    const names = await page.getByRole("group", { name: "Start from" }).getByRole("button").allTextContents();
    expect(names).to.have.length(17).and.include.members(["crickets", "fire", "frogs", "wind chimes"]);
    for (const name of names) {
      await press(name);
      expect(await remark.textContent(), name).to.equal("");
      const { signals } = JSON.parse(await area.inputValue());
      const sliders = await page.getByRole("slider").evaluateAll((all) => all.map(({ ariaLabel }) => ariaLabel));
      expect(sliders, name).to.include.members(Object.keys(signals));
    }
    await hears();
    await press("train");
    await page.getByRole("combobox", { name: "preset" }).selectOption("express");
    const file = await saved("Download JSON");
    const recipe = JSON.parse(file);
    expect(recipe).to.eql(JSON.parse(await area.inputValue()));
    expect(Number(await page.getByRole("slider", { name: "speed" }).inputValue())).to.equal(
      recipe.presets.express.speed,
    );

    await press("fire");
    await page
      .locator("input[type=file]")
      .setInputFiles({ name: "a.json", mimeType: "application/json", buffer: file });
    await page.getByRole("slider", { name: "joints" }).waitFor();
  });

  it("plays each edit, and keeps the last good one through a fault, which it marks at its field", async () => {
    const { page, problems, follow, hearsPitch, playsFor } = await go("custom");
    const { area, mark, remark } = parts(page);
    await area.click();
    for (const hz of [440, 554]) {
      await area.fill(JSON.stringify(hum(hz)));
      await hearsPitch(hz);
    }
    const tones = (second) =>
      `{\n version: 2,\n steady: { tones: [\n  { hz: 554, level: -26 },\n  ${second},\n ] },\n}`;
    for (const [second, marked, message] of [
      ["{ hz: 5, level: -30 }", "hz: 5", /tones\[1\]\.hz must .* 20 to 20000, got 5/],
      ["{ hz: 99, level: { db: 3 } }", "db: 3", /tones\[1\]\.level\.db must/],
      ["{ hz: 99, levle: -30 }", "levle: -30", /levle is not a field/],
      ["{ hz: 99 }", "{", /tones\[1\]\.level/],
      ["{ hz: 99 level: -30 }", "99", /Expected a comma/],
      ["{ hz: 99, hz: 98 }", "hz", /given twice/],
    ]) {
      await area.fill(tones(second));
      await remark.filter({ hasText: message }).waitFor();
      expect(await mark.textContent()).to.equal(marked);
      expect(await page.locator(".verdict").textContent()).to.match(/^Line 5 has a fault/);
      const [field, note] = [await mark.boundingBox(), await remark.boundingBox()];
      expect(note.y - field.y - field.height).to.be.within(0, 10);
    }
    expect(await page.getByRole("button", { name: "Download JSON" }).isDisabled()).to.equal(true);
    await playsFor(0.5);
    await hearsPitch(554);

    // A draft is kept, even if the page is left before the typing has paused.
    await area.fill("{ 50% & a+b #");
    await follow("fire");
    await follow("custom");
    await page.waitForURL(/recipe=/);
    await page.reload();
    expect(await area.inputValue()).to.equal("{ 50% & a+b #");
    await area.fill("{ version: 2, steady: { showers: [{ perSecond: 1, level: -20 }] } }");
    await remark.filter({ hasText: "makes no sound" }).waitFor();
    expect(await area.getAttribute("aria-invalid")).to.equal("false");
    // The package writes the same warning to the console.
    await page.close();
    problems.splice(0, Infinity, ...problems.filter((text) => !text.includes("makes no sound")));
  });

  it("keeps a link's recipe as text, checks it, and plays nothing until it is asked to", async () => {
    const { page, follow, code, requests } = await go("fire");
    const { area, remark } = parts(page);
    const markup = '</textarea></script><img src=x onerror="globalThis.ran=1">';
    for (const [recipe, message] of [
      [markup, /Expected/],
      [{ ...hum(440), [markup]: 1 }, /<img src=x.* is not a field/],
      [{ ...hum(440), signals: { constructor: { default: 0, min: 0, max: 1 } } }, /must be named/],
      ['{ "__proto__": { "ran": 1 }, "version": 2 }', /__proto__ is not a field/],
      ["[".repeat(90000), /16 deep/],
      [`"${'\\"'.repeat(40000)}`, /Expected/],
      [{ version: 2, steady: { tones: Array(2000).fill({ hz: 99, level: 0 }) } }, /0 to 6 items/],
      [null, /must be an object/],
    ]) {
      await follow(linkTo(recipe));
      expect(await remark.textContent()).to.match(message);
      expect(await page.getByRole("button", { name: "Play" }).isDisabled()).to.equal(true);
    }
    await follow(linkTo({ $schema: markup, ...hum(440) }));
    expect(JSON.parse(await area.inputValue()).$schema).to.equal(markup);
    expect(await code())
      .to.include("new CustomTexture(recipe)")
      .and.not.include("img");
    for (const link of [linkTo(" ".repeat(100001)), linkTo(hum(440), "&period=1"), 'custom?recipe="fire"&volume=99']) {
      await follow(link);
      expect(await page.getByRole("alert").textContent()).to.match(/link is damaged/);
    }
    expect(await page.evaluate("[document.images.length, globalThis.ran, {}.ran, loudest]")).to.eql([
      0,
      undefined,
      undefined,
      0,
    ]);
    expect(requests.filter((path) => path.endsWith("/x"))).to.eql([]);
  });

  it("turns down the loudest and busiest recipe that a link can hold, live and in a loop", async () => {
    const colour = [[50, 0], [16000, 0]]; // prettier-ignore
    const shower = {
      perSecond: 8000,
      level: 0,
      burst: { colour, seconds: 2 },
      rings: [{ hz: 3000, q: 2000, count: 12 }],
    };
    const steady = { tones: Array(6).fill({ hz: 3000, level: 0 }), showers: Array(8).fill(shower) };
    const link = linkTo({ version: 2, steady }, `&volume=12&gains=[${Array(134).fill(4)}]`);
    const { page, press, hears, saved, fallsSilent, playsFor } = await go(link);
    await press("Play");
    await hears();
    await page.getByText(/very loud/).waitFor();
    await playsFor(0.5);
    await page.keyboard.press("Escape");
    await fallsSilent();
    const { left, sampleRate } = readWav(await saved("Save WAV"));
    expect(loudestDb(left, Math.round(0.3 * sampleRate))).to.be.within(-30, -16);

    await page.getByRole("textbox", { name: "Recipe" }).fill(JSON.stringify(hum(3000, 0)));
    await page.getByRole("spinbutton", { name: "seconds" }).fill("1");
    expect(rmsDb(readWav(await saved("Save loop")).left)).to.be.closeTo(LOUDEST_DB, 0.2);
  });
});
