import { expect } from "chai";
import * as Tone from "tone";
import { peak } from "../../support/meters.js";
import { live, sleep } from "../live.js";
import { between, render } from "../render.js";
import { seededRandom } from "./random.js";
import { NOTE_PITCHES, SAMPLE_RATE, SILENT } from "./tones.js";
import { createNode, twins } from "./twins.js";

/** Notes come this often, so that many stops share one of the clock's windows with an onset. */
const STEP = 0.02;
const STEPS = 8;
const AUDIBLE = 1e-3;

function play(twin, node, step, time, duration) {
  if (twin.plays === "starts") node.start(time, 0, duration);
  else node.triggerAttackRelease(...(twin.amplitude ? [NOTE_PITCHES[step % 4]] : []), duration, time);
}

const steps = Array.from({ length: STEPS }, (_, step) => step);

/** `ringing` is how long a note may last after a stop. */
const WAYS = {
  synced: {
    ringing: 0,
    schedule(twin, node) {
      node.sync();
      // So long that only the stop can end them.
      for (const step of steps) play(twin, node, step, step * STEP, 10);
    },
  },
  "from Parts": {
    ringing: 1.5 * STEP,
    schedule(twin, node) {
      const events = steps.map((step) => ({ time: step * STEP, step }));
      new Tone.Part((time, { step }) => play(twin, node, step, time, 1.5 * STEP), events).start(0);
    },
  },
};

/** The presses of Stop that no sound came before, or no silence after. */
function failures(samples, sampleRate, presses, settling) {
  return presses.flatMap(({ start, stop, next }) => {
    if (peak(between(samples, start, stop, sampleRate)) < AUDIBLE) return [`no sound before ${stop.toFixed(4)} s`];
    const after = between(samples, stop + settling, next, sampleRate);
    return after.length > 0 && peak(after) < SILENT ? [] : [`no silence after ${stop.toFixed(4)} s`];
  });
}

describe("stops at random moments", () => {
  const CYCLE = 0.25;
  // The textures are started and stopped by one base class, so one stands for them all.
  const players = twins.filter(({ node }) => !node.endsWith("Texture") || node === "RainTexture");

  for (const [way, { schedule, ringing }] of Object.entries(WAYS)) {
    for (const twin of players) {
      it(`all 200 end in silence: the ${twin.plays} of ${twin.node}, ${way}`, async () => {
        const random = seededRandom(`${twin.node} ${way}`);
        const presses = Array.from({ length: 200 }, (_, turn) => ({
          start: turn * CYCLE,
          stop: turn * CYCLE + random.between(1.5 * STEP, STEPS * STEP),
          next: (turn + 1) * CYCLE - 0.005,
        }));
        const { left } = await render(
          presses.length * CYCLE,
          (context) => {
            schedule(twin, createNode(twin).toDestination());
            for (const { start, stop } of presses) context.transport.start(start).stop(stop);
          },
          SAMPLE_RATE,
        );
        const failed = failures(left, SAMPLE_RATE, presses, ringing + 0.025);
        expect(failed.join(", "), `${failed.length} failed`).to.equal("");
      });
    }

    it(`all 12 end in silence on a live context, ${way}`, function () {
      return live(this, async ({ context, tape, recordUntil }) => {
        const nodes = players.map((twin) => createNode(twin).connect(tape));
        await Promise.all(nodes.map(({ ready }) => ready));
        nodes.forEach((node, index) => schedule(players[index], node));
        const random = seededRandom(way);
        const presses = [];
        for (let turn = 0; turn < 12; turn++) {
          const start = context.now();
          context.transport.start(start);
          await sleep(random.between(2 * STEP, STEPS * STEP));
          // A busy audio thread can stand still for as long as that sleep.
          while (context.now() < start + 2 * STEP) await sleep(0.005);
          const stop = context.now();
          context.transport.stop(stop);
          await recordUntil(stop + 0.15);
          presses.push({ stop, next: context.now() - 0.005 });
        }
        const recording = await recordUntil(context.now());
        // On a busy machine a tick can come late, and its notes with it, so sound is asked of the run as a whole.
        expect(peak(recording)).to.be.above(AUDIBLE);
        const hung = presses.filter(
          ({ next }) => peak(between(recording, next - 0.05, next, context.sampleRate)) >= SILENT,
        );
        expect(hung.map(({ stop }) => stop)).to.deep.equal([]);
        for (const node of nodes) node.dispose();
      });
    });
  }
});
