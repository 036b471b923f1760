import { expect } from "chai";
import { departures } from "./departures.js";
import { playOnNode, playOnReference, playOnTone } from "./perform.js";
import { printScore } from "./print-score.js";
import { generateScore } from "./scores.js";
import { levelDeparture } from "./sound-departures.js";
import { TONE_FAULTS, faultsOf } from "./tone-faults.js";
import { titleOf, twins } from "./twins.js";
import { judge } from "./verdict.js";

const group = (name, leastShare, has) => ({ name, leastShare, has });
const withCall = (name, isCall) => group(`With ${name}`, 1 / 6, ({ score }) => score.calls.some(isCall));

/** In each group, Tone must play at least `leastShare` of the scores as the reference does. */
const GROUPS = [
  group("All", 2 / 5, () => true),
  group("Synced", 1 / 4, ({ score }) => score.mode === "synced"),
  ...twins.map((twin) =>
    group(titleOf(twin), twin.tone === "Sampler" ? 1 / 2 : 1 / 4, (result) => result.twin === twin),
  ),
  ...["releaseAll", "seek", "loop"].map((name) => withCall(name, ({ path }) => path === `node.${name}`)),
  withCall("playbackRate", ({ setting }) => setting?.options.playbackRate),
];

async function play(twin, seed) {
  const score = generateScore(twin, seed);
  const expected = await playOnReference(twin, score);
  const ours = await playOnNode(twin, score);
  const tones = await playOnTone(twin, score);
  const [ourDepartures, tonesDepartures] = [ours, tones].map((take) => departures(take, expected, twin));
  if (!tonesDepartures.sound) ourDepartures.sound ??= levelDeparture(ours, tones, twin, expected);
  const verdict = judge(twin, ourDepartures, tonesDepartures, faultsOf(twin, score, expected));
  return { ...verdict, twin, score, isCompared: !tonesDepartures.sound && expected.sounds.length > 0 };
}

/** Plays the first `countFor(twin)` scores of each twin. To play one again, grep for its title. */
export function describeScores(title, countFor) {
  describe(title, () => {
    const plays = [];
    for (const twin of twins) {
      for (let seed = 0; seed < countFor(twin); seed++) {
        let played;
        const playOnce = () => (played ??= play(twin, seed));
        plays.push(playOnce);
        it(`${titleOf(twin)}, seed ${seed}.`, async () => {
          const { failures, score } = await playOnce();
          if (failures.length > 0) expect.fail([`Seed ${seed} fails.`, ...failures, printScore(score)].join("\n"));
        });
      }
    }

    // A part of the scores is too few to tell a share by.
    if (twins.some((twin) => countFor(twin) < twin.scoreCount)) return;

    async function playAll() {
      const all = [];
      for (const playOnce of plays) all.push(await playOnce());
      return all;
    }

    it("are often ones that Tone plays rightly, so that it vouches for the reference", async () => {
      const all = await playAll();
      const shares = GROUPS.map(({ name, leastShare, has }) => {
        const results = all.filter(has);
        const compared = results.filter(({ isCompared }) => isCompared).length;
        return { line: `${name}: ${compared} of ${results.length}`, isEnough: compared / results.length >= leastShare };
      });
      const print = (list) => list.map(({ line }) => line).join("\n");
      console.log(`Compared with Tone\n${print(shares)}`);
      expect(print(shares.filter(({ isEnough }) => !isEnough)), "too few").to.equal("");
    });

    it("need every reason that is listed for Tone to differ", async () => {
      const used = new Set((await playAll()).flatMap(({ excuses }) => excuses));
      expect(
        TONE_FAULTS.filter((fault) => !used.has(fault))
          .map(({ name }) => name)
          .join("; "),
      ).to.equal("");
    });
  });
}
