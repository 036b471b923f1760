// Steps beside recordings of real ones. Each surface but snow has two sets, whose names begin differently.
import { readFileSync, readdirSync } from "node:fs";
import { expect } from "chai";
import { SURFACE_NAMES } from "../../../src/steps/checks.js";
import { SHARED, describeWithShared } from "../../support/recordings.js";
import { strikeErrorDb } from "../../support/strike-error.js";
import { readWithFfmpeg } from "../../support/tools.js";
import { RATE, median, shapeOf, singleSteps } from "./play.js";

/** For snow: the least that two sets lie apart on any other surface. */
const CLOSEST_SETS_DB = 7;

function recordedSteps(surface) {
  const folder = `${SHARED}/recordings/kinds/step-${surface}`;
  return readdirSync(folder).map((name) => ({
    set: name.split("_")[0],
    samples: readWithFfmpeg(readFileSync(`${folder}/${name}`), `-ac 1 -ar ${RATE} `),
  }));
}

const toNearest = (samples, real) => Math.min(...real.map((step) => strikeErrorDb(step.samples, samples, RATE)));

describeWithShared("footsteps beside recordings", () => {
  for (const surface of SURFACE_NAMES) {
    it(`on ${surface}, are as near to real ones as another real set is, and as long and as quick`, function () {
      const [real, ours] = [recordedSteps(surface), singleSteps(9, { surface })];
      const across = real.map(({ set, samples }) =>
        toNearest(
          samples,
          real.filter((other) => other.set !== set),
        ),
      );
      const limit = surface === "snow" ? CLOSEST_SETS_DB : median(across);
      expect(median(ours.slice(0, 5).map((samples) => toNearest(samples, real)))).to.be.at.most(limit);
      for (const figure of ["length", "rise"]) {
        const measured = real.map(({ samples }) => shapeOf(samples)[figure]);
        const range = [Math.floor(Math.min(...measured)), Math.ceil(Math.max(...measured))];
        expect(median(ours.map((samples) => shapeOf(samples)[figure])), figure).to.be.within(...range);
      }
    });
  }
});
