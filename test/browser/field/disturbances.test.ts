// Seeded playing on every node, while the context suspends and resumes, loads drag or fail, and nodes are disposed of.
import { expect } from "chai";
import * as Tone from "tone";
import { Random } from "../../../src/math/random.js";
import { peak } from "../../support/meters.js";
import { createMeters, live, sleep, strayRejections, until, warningsOf } from "../live.js";
import { render } from "../render.js";
import { STEPS, performers } from "./performers.js";
import { SILENT } from "./take.js";

/** The longest that a released note takes to fall silent. */
const TAIL_SECONDS = 2;
/** The nodes play in this many takes. All at once, they can overload the audio thread of a small machine. */
const GROUPS = 2;

/** Holds each worklet's load for a while, and fails some. */
function disturbLoading({ rawContext: { audioWorklet } }, random) {
  const addModule = audioWorklet.addModule.bind(audioWorklet);
  const longestWait = random.uniform() < 0.5 ? 0 : 1.5;
  audioWorklet.addModule = async (url) => {
    const [wait, fails] = [random.between(0, longestWait), random.uniform() < 0.1];
    await sleep(wait);
    if (fails) throw new Error("The connection was lost.");
    return addModule(url);
  };
}

/** Plays the steps live. Returns each node's peaks, and the times of its steps on a clock that never stopped. */
async function playDisturbed(context, parts, seed, promises) {
  const random = new Random(seed, 1);
  const raw = context.rawContext;
  const meters = await createMeters(context, parts.length);
  // Its own stream, so that the order in which loads begin cannot move the suspensions.
  disturbLoading(context, new Random(seed, 0));
  const clocks = () => ({ wall: performance.now() / 1000, audio: raw.currentTime, runs: raw.state === "running" });
  const stages = meters.map(({ input }) => ({ context, destination: input, promises, isDisturbed: true }));
  const performances = parts.map((part, index) => part.perform(stages[index]));
  const times = parts.map(() => []);
  let [before, time] = [clocks(), 0];
  for (let step = 0; step < STEPS; step++) {
    if (random.uniform() < (step === 0 ? 0.4 : 0.04)) promises.push(before.runs ? raw.suspend() : raw.resume());
    await sleep(random.between(0.01, 0.04));
    performances.forEach((performance, index) => {
      const now = clocks();
      times[index].push((time += before.runs && now.runs ? now.audio - before.audio : now.wall - before.wall));
      before = now;
      performance.step(step);
    });
  }
  await raw.resume();
  await Promise.race([Promise.allSettled(promises), sleep(20)]);
  const end = context.now() + TAIL_SECONDS;
  await until(context, end + 0.1);
  const peaks = await Promise.all(meters.map((meter) => meter.read()));
  // The context is about to close under loads that never end.
  for (const performance of performances) performance.stall();
  return { times, peaks: peaks.map((between) => ({ loudest: between(), atEnd: between(end) })) };
}

async function peakUndisturbed(part, times, sampleRate) {
  const play = (context, take = 0) => {
    const performance = part.perform({ context, destination: context.destination, promises: [], take });
    times.forEach((time, step) => context.setTimeout(() => performance.step(step), time));
  };
  // A texture's events come by chance, and a fade can hide the loudest of them in one take and not in another.
  const playThrough = () => part.create().toDestination().start(0);
  // A one-off's size is drawn by chance too: a single drip can be 6 dB over all those of another take.
  const otherDraws = part.ringsOn ? [1, 2].map((take) => (context) => play(context, take)) : [];
  let loudest = 0;
  for (const build of /^\w+Texture$/.test(part.name) ? [play, playThrough] : [play, ...otherDraws]) {
    const { left, right } = await render(times.at(-1) + 0.6, build, sampleRate);
    loudest = Math.max(loudest, peak(left), peak(right));
  }
  return loudest;
}

async function check(test, seed, group) {
  const parts = performers(seed).filter((_, index) => index % GROUPS === group);
  const promises = [];
  let take, sampleRate;
  const strays = await strayRejections(() =>
    warningsOf(() =>
      live(test, async ({ context }) => {
        sampleRate = context.sampleRate;
        take = await playDisturbed(context, parts, seed, promises);
      }),
    ),
  );
  const unsettled = new Set(promises);
  const settled = promises.map((promise) => Promise.allSettled([promise]).then(() => unsettled.delete(promise)));
  await Promise.race([Promise.all([...settled, Tone.loaded()]), sleep(20)]);
  expect([...unsettled].map(({ label }) => label)).to.eql([]);
  expect(Tone.ToneAudioBuffer.downloads).to.eql([]);
  expect(strays).to.eql([]);
  expect(take.peaks.filter(({ loudest }) => loudest > SILENT).length, "nodes that sounded").to.be.above(4);
  for (const [index, part] of parts.entries()) {
    const { loudest, atEnd } = take.peaks[index];
    if (!part.ringsOn) expect(atEnd, `${part.name} at the end`).to.be.below(SILENT);
    const undisturbed = await peakUndisturbed(part, take.times[index], sampleRate);
    expect(loudest, `${part.name}'s peak`).to.be.at.most(10 ** (6 / 20) * undisturbed);
  }
}

describe("disturbed playing", () => {
  for (let seed = 0; seed < 6; seed++) {
    for (let group = 0; group < GROUPS; group++) {
      it(`leaves no note hanging, no promise unsettled and no peak 6 dB up, seed ${seed}, take ${group} @long`, function () {
        return check(this, seed, group);
      });
    }
  }
});
