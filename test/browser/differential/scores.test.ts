// The quick part of the scores. soak/differential.test.ts plays them all.
import { expect } from "chai";
import * as Spectral from "tone-spectral";
import { describeScores } from "./suite.js";
import { twins } from "./twins.js";

describeScores("differential scores", (twin) => Math.ceil(twin.scoreCount / 6));

describe("differential twins", () => {
  for (const [plays, method] of [
    ["notes", "triggerAttack"],
    ["starts", "start"],
  ]) {
    it(`include every exported node that has ${method}`, () => {
      const playable = Object.keys(Spectral).filter((name) => Spectral[name]?.prototype?.[method]);
      const twinned = new Set(twins.filter((twin) => twin.plays === plays).map(({ node }) => node));
      expect([...twinned]).to.have.members(playable);
    });
  }
});
