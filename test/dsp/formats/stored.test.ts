// A stereo model and texture recipes as 0.2.0 stored them, with what it read and played from each. Never write them again.
import { readFileSync, readdirSync } from "node:fs";
import { expect } from "chai";
import * as dsp from "../../../src/index.js";
import { checkRecipe } from "../../../src/textures/checks.js";
import { soundChanges } from "../../support/sound-summary.js";
import { digest, modelSounds, recipeSound } from "../../support/stored-sound.js";

const FOLDER = "test/dsp/formats/fixtures";
const read = (file) => JSON.parse(readFileSync(`${FOLDER}/${file}`, "utf8"));
const named = (pattern) => readdirSync(FOLDER).filter((file) => pattern.test(file));

function expectSameSound(now, then, name) {
  expect(soundChanges(now.summary, then.summary, { levelDb: 1 }), name).to.eql([]);
  for (const side of ["left", "right"])
    then[side].forEach((db, octave) =>
      expect(now[side][octave], `${name}, ${side}, octave ${octave}`).to.be.closeTo(db, 2),
    );
}

for (const file of named(/\.tsm$/)) {
  describe(`the stored model ${file}`, () => {
    const [contents, sounds] = read(file.replace(/tsm$/, "json"));
    const open = () => dsp.decodeModel(readFileSync(`${FOLDER}/${file}`));

    it("opens whole, with its pitch, grain and stereo image", () => {
      const model = open();
      expect(digest(model)).to.eql(contents);
      // The signal had a note of 220 Hz, 8 dB louder on the left.
      expect(model.pitch).to.be.closeTo(220, 1);
      expect(model.noise.grain).to.be.above(0);
      expect(model.image.balance[model.image.edges.findIndex((hz) => hz > 220) - 1]).to.be.below(-0.5);
    });

    it("sounds as it did", () => {
      const now = modelSounds(dsp, open());
      for (const [name, then] of Object.entries(sounds)) {
        expectSameSound(now[name], then, name);
        expect(now[name].correlation, `${name}, correlation`).to.be.closeTo(then.correlation, 0.1);
      }
    });
  });
}

for (const file of named(/^recipes/)) {
  describe(`the stored recipes of ${file}`, () => {
    for (const { name, recipe, sound } of read(file)) {
      it(`open whole: ${name}`, () => expect(checkRecipe(structuredClone(recipe))).to.eql(recipe));
      // Their correlation is not held, because `width` now acts by frequency.
      it(`sound as they did: ${name} @long`, () => expectSameSound(recipeSound(dsp, recipe), sound, name));
    }
  });
}
