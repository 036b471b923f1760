// The quick part of the scores. soak/differential.test.ts plays them all.
import { expect } from "chai";
import * as Spectral from "tone-spectral";
import { STALLED_CASES, describeStalledScores } from "./stalls/suite.js";
import { describeScores } from "./suite.js";
import { twins } from "./twins.js";
import { judge } from "./verdict.js";

describeScores("differential scores", (twin) => Math.ceil(twin.scoreCount / 8));

const QUICK_STALLS = { ImpactSynth: "suspended", SpectralSampler: "file" };
describeStalledScores(
  "differential scores in a stall",
  STALLED_CASES.filter(({ twin, stall, seed }) => seed === 1 && QUICK_STALLS[twin.node] === stall),
);

describe("differential verdicts", () => {
  const [twin] = twins;
  const [general, ofState] = [{ name: "general" }, { name: "of state", spoils: ["state"] }];
  const wrong = { sound: "too loud" };

  it("excuse Tone only where it differs, for a reason that covers that aspect", () => {
    expect(judge(twin, {}, {}, [general])).to.eql({ failures: [], excuses: [] });
    expect(judge(twin, {}, wrong, [general, ofState])).to.eql({ failures: [], excuses: [general] });
    expect(judge(twin, {}, wrong, [ofState]).failures).to.have.length(1);
  });

  it("never excuse our node", () => {
    expect(judge(twin, wrong, wrong, [general]).failures).to.have.length(1);
  });
});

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
