import { readFileSync } from "node:fs";
import { expect } from "chai";
import { loudness } from "../../support/texture-statistics.js";
import { startedTexture } from "../../support/textures.js";

/** Each preset's options as 0.2.0 saved them, and its loudness then over a long take. */
const SAVED = JSON.parse(readFileSync(new URL("levels-0.2.0.json", import.meta.url), "utf8"));
const SECONDS = { wind: 40, rain: 8, wave: 24, stream: 3, thunder: 120 };

describe("textures saved by 0.2.0", () => {
  for (const [name, rows] of Object.entries(SAVED)) {
    it(`keep the loudness of ${name} within 3 dB @long`, () => {
      for (const { preset, lufs, ...saved } of rows) {
        const sound = startedTexture(name, saved, { preset }).render(SECONDS[name]);
        expect(loudness(sound), preset).to.be.closeTo(lufs, 3);
      }
    });
  }
});
