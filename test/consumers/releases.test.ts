// The examples of each release, and programs that pin its callbacks, do today what they did on that release's build.
// releases/record.ts wrote the fixtures. Never edit them: name a change below, and in the changelog.
import { readFileSync, readdirSync } from "node:fs";
import { expect } from "chai";
import { soundChanges } from "../support/sound-summary.js";
import { allowanceFor } from "../support/revoicings.js";
import { openStage } from "./releases/stage.js";

const FOLDER = "test/consumers/fixtures";
const CALLBACK_SECONDS = 0.05;

const recorded = readdirSync(FOLDER).flatMap((file) =>
  JSON.parse(readFileSync(`${FOLDER}/${file}`, "utf8")).map((program) => ({
    ...program,
    version: file.match(/^programs-(.*)\.json$/)[1],
  })),
);

/** Where two releases disagree on a program's callbacks, the one that today's build follows. */
const FOLLOWS = {
  "onstop with a seek": "0.1.0",
  "onstop that disposes": "0.1.0",
  "onstop with a restart": "0.2.0",
  // Since 0.2.0 it comes after the fade, so that it is safe to dispose there.
  "onstop of noise": "0.2.0",
  "onstop of a texture that fades": "0.2.0",
};

/** Tone's own warning, which a node gives once if it is played before its context runs. */
const withoutSuspendedWarning = (problems) =>
  problems.filter((_, index) => index !== problems.findIndex((problem) => /AudioContext is "suspended"/.test(problem)));

/** What an example prints depends on analysis and chance, so only its words are compared. */
const wordsOf = (log = []) => [...new Set(log.map(([, text]) => text.match(/^[^a-z]*([a-z]{2,})?/i)[1] ?? ""))].sort();

function expectCallbacks(log, wanted) {
  expect(log.map(([, text]) => text)).to.eql(wanted.map(([, text]) => text));
  log.forEach(([time, text], index) => expect(time, text).to.be.closeTo(wanted[index][0], CALLBACK_SECONDS));
}

describe("programs written for a release", () => {
  // An example that has stayed the same is run once, and held to each release's record.
  const programs = recorded.filter(({ code }, index) => recorded.findIndex((other) => other.code === code) === index);
  const observations = new Map();
  let stage;

  before(async () => (stage = await openStage(".", programs)));
  after(() => stage?.close());

  it("include those of 0.1.0 and 0.2.0", () =>
    expect(recorded.map(({ version }) => version)).to.include.members(["0.1.0", "0.2.0"]));

  for (const { version: own, place, code, pinsLog } of recorded) {
    const version = FOLLOWS[place] ?? own;
    const { seen: then } = recorded.find((other) => other.version === version && other.place === place);

    it(`${own}, ${place}: does as in ${version}`, async () => {
      if (!observations.has(code)) observations.set(code, stage.observe(programs.find((each) => each.code === code)));
      const now = await observations.get(code);
      // Only a program on a live context has no record of its states.
      const problems = now.states ? now.problems : withoutSuspendedWarning(now.problems);
      expect(
        problems.filter((problem) => !then.problems.includes(problem)),
        "errors and warnings",
      ).to.eql([]);
      expect(now.states, "states").to.eql(then.states);
      if (pinsLog) expectCallbacks(now.log, then.log);
      else expect(wordsOf(now.log), "what it prints").to.eql(wordsOf(then.log));

      const [sounds, oldSounds] = [now, then].map(({ sound = null, renders = [] }) => [sound, ...renders]);
      expect(sounds).to.have.length(oldSounds.length);
      const changes = sounds.flatMap((sound, i) => soundChanges(sound, oldSounds[i], allowanceFor(version, code)));
      expect(changes.join("; "), "its sound").to.equal("");
    });
  }
});
