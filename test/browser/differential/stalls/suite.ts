import { expect } from "chai";
import { live } from "../../live.js";
import { printScore } from "../print-score.js";
import { type Fault, TONE_FAULTS, faultsOf } from "../tone-faults.js";
import { titleOf, twins } from "../twins.js";
import { judge } from "../verdict.js";
import { stalledDepartures, withFates } from "./departures.js";
import { ourPlayer, playStalled, tonesPlayer, withDelayedFiles } from "./perform.js";
import { generateStalledScore } from "./scores.js";

/** Tone's default `lookAhead`. */
const LOOK_AHEAD_SECONDS = 0.1;

const STALL_FAULTS: Fault[] = [
  {
    name: "what is asked for now piles up on a suspended context",
    of: ["PolySynth", "Sampler"],
    applies: ({ stall }, { sounds }) => stall === "suspended" && sounds.some(({ fate }) => fate === "dropped"),
  },
  {
    name: "a call throws until the file has loaded",
    of: ["Player", "Sampler"],
    applies: ({ stall }) => stall === "file",
  },
  {
    name: "there is no worklet, so no strike waits for one",
    applies: ({ stall }, _, twin) => stall === "worklet" && twin.isStruck,
  },
  {
    name: "notes begin and end from timers, which are late on a busy page",
    of: ["PolySynth"],
    applies: (_, { longestTick }) => longestTick > LOOK_AHEAD_SECONDS,
  },
];

/** Our node and Tone's play side by side, each on a live context of its own. */
function play(test, twin, score) {
  return withDelayedFiles(async (delayFile) => {
    let takes;
    await live(test, (first) =>
      live(test, async (second) => {
        takes = await Promise.all([
          playStalled(twin, score, ourPlayer(twin), first, delayFile),
          playStalled(twin, score, tonesPlayer(twin), second, delayFile),
        ]);
      }),
    );
    const expected = takes.map((take) => withFates(twin, score, take.expected));
    const [ours, tones] = takes.map((take, index) => stalledDepartures(take, expected[index], twin));
    const faults = faultsOf(twin, score, expected[1], [...TONE_FAULTS, ...STALL_FAULTS]);
    return { ...judge(twin, ours, tones, faults), isCompared: !tones.sound };
  });
}

/** Each twin, with each stall that it can meet, and each seed. Notes that share no voice get the most seeds. */
export const STALLED_CASES = twins.flatMap((twin) =>
  ["suspended", "worklet", ...(twin.file ? ["file"] : [])].flatMap((stall) => {
    // The textures share their code for starts, so RecordedTexture stands for them all.
    if (twin.node.endsWith("Texture") && !twin.file) return [];
    const seeds = twin.isPolyphonic ? [1, 2] : [1];
    return [...(stall === "suspended" ? [0] : []), ...seeds].map((seed) => ({ twin, stall, seed }));
  }),
);

export function describeStalledScores(title, cases) {
  describe(title, () => {
    const compared = [];
    for (const { twin, stall, seed } of cases) {
      it(`${titleOf(twin)}, ${stall === "suspended" ? "while suspended" : `while its ${stall} loads`}, seed ${seed}.`, async function () {
        const score = generateStalledScore(twin, stall, seed);
        const { failures, isCompared } = await play(this, twin, score);
        compared.push(isCompared);
        const moments = score.moments.map(printScore).join("\n// A pause.\n");
        if (failures.length > 0) expect.fail([`Seed ${seed} fails.`, ...failures, moments].join("\n"));
      });
    }
    if (cases.length === STALLED_CASES.length)
      after(() =>
        console.log(`Compared with Tone after a stall: ${compared.filter(Boolean).length} of ${compared.length}`),
      );
  });
}
