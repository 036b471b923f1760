import { expect } from "chai";
import { departures } from "./departures.js";
import { playOnNode, playOnReference, playOnTone } from "./perform.js";
import { printScore } from "./print-score.js";
import { generateScore } from "./scores.js";
import { unspoiltAspects } from "./tone-faults.js";
import { titleOf, twins } from "./twins.js";

/** Of all the scores, and of the synced ones, at least this share must be ones that Tone plays rightly too. */
const LEAST_SHARE_WITH_TONE = { all: 1 / 4, synced: 1 / 8 };

/** A score, what should be heard, and the aspects in which Tone must agree. */
async function prepare(twin, seed) {
  const score = generateScore(twin, seed);
  const expected = await playOnReference(twin, score);
  return { seed, score, expected, unspoilt: unspoiltAspects(twin, score, expected) };
}

async function check(twin, { seed, score, expected, unspoilt }) {
  const ours = departures(await playOnNode(twin, score), expected, twin);
  const tones = unspoilt.length > 0 ? departures(await playOnTone(twin, score), expected, twin, unspoilt) : [];
  const lines = [...ours.map((line) => `${twin.node}: ${line}`), ...tones.map((line) => `Tone.${twin.tone}: ${line}`)];
  if (lines.length > 0)
    expect.fail([`Seed ${seed} departs from the reference.`, ...lines, printScore(score)].join("\n"));
}

/** Plays the first `countFor(twin)` scores of each twin. To play one again, grep for its title. */
export function describeScores(title, countFor) {
  describe(title, () => {
    const preparations = [];
    for (const twin of twins) {
      for (let seed = 0; seed < countFor(twin); seed++) {
        let prepared;
        const prepareOnce = () => (prepared ??= prepare(twin, seed));
        preparations.push(prepareOnce);
        it(`${titleOf(twin)}, seed ${seed}.`, async () => check(twin, await prepareOnce()));
      }
    }

    // A part of the scores is too few to tell a share by.
    if (twins.some((twin) => countFor(twin) < twin.scoreCount)) return;
    it("are often ones that Tone plays rightly, so that it vouches for the reference", async () => {
      const all = [];
      for (const prepareOnce of preparations) all.push(await prepareOnce());
      const isCompared = ({ expected, unspoilt }) => expected.sounds.length > 0 && unspoilt.includes("sound");
      const share = (scores) => scores.filter(isCompared).length / scores.length;
      const synced = all.filter(({ score }) => score.mode === "synced");
      expect(share(all), "of all").to.be.at.least(LEAST_SHARE_WITH_TONE.all);
      expect(share(synced), "of the synced").to.be.at.least(LEAST_SHARE_WITH_TONE.synced);
    });
  });
}
