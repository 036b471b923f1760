import { expect } from "chai";
import { ImpactSynth, PolyPartialsSynth, SpectralSampler } from "tone-spectral";
import { Random } from "../../src/math/random.js";
import { amplitudeAt } from "./differential/tones.js";
import { STEADY_NOTE } from "./field/files.js";
import { live, sleep, warningsOf } from "./live.js";
import { between, render } from "./render.js";

const RATE = 16000;
const STEP = 0.1;
const ringing = () =>
  new ImpactSynth({
    modes: [0, 1].map((gain) => ({ frequency: 1000, gain, decay: 1000 })),
    noise: 0,
    release: 0.01,
    seed: 1,
  });
const NODES = {
  ImpactSynth: [ringing, (node, hz, time) => node.damp(hz, time)],
  PolyPartialsSynth: [
    () => new PolyPartialsSynth({ partials: [1], envelope: { attack: 0.005, sustain: 1, release: 0.01 }, seed: 1 }),
  ],
  SpectralSampler: [() => new SpectralSampler(STEADY_NOTE, { release: 0.01, seed: 1 })],
};

/** For each pitch, a character for each tenth of a second, which says whether it sounds in the middle of it. */
function roll(samples, pitches, steps, rate = RATE, start = 0) {
  const sounds = (hz, time) => amplitudeAt(between(samples, time + 0.04, time + 0.09, rate), hz, rate) > 0.003;
  return pitches.map((hz) =>
    Array.from({ length: steps }, (_, i) => (sounds(hz, start + i * STEP) ? "#" : ".")).join(""),
  );
}

for (const [name, [create, release = (node, hz, time) => node.triggerRelease(hz, time)]] of Object.entries(NODES)) {
  describe(`${name}'s sustain pedal`, () => {
    const heard = async (pitches, play) =>
      roll((await render(8 * STEP, (context) => play(create().toDestination(), context), RATE)).left, pitches, 8);

    it("delays releases until it is lifted, and leaves a key that is still down", async () => {
      const rolls = await heard([400, 700, 1000], (node) => {
        node.triggerAttackRelease(400, 0.1, 0).triggerAttack([700, 1000], 0.1);
        node.pedalDown(0.05).pedalUp(0.4);
        release(node, 700, 0.2);
        release(node, 1000, 0.2);
        release(node.triggerAttack(1000, 0.3), 1000, 0.6);
      });
      expect(rolls.slice(0, 2)).to.eql(["####....", ".###...."]);
      expect(rolls[2].slice(4)).to.equal("##..");
    });

    it("gives the same whatever the order of the calls", async () => {
      for (let seed = 0; seed < 3; seed++) {
        const random = new Random(seed);
        const calls = [
          (node) => node.pedalDown(0.05),
          (node) => node.pedalUp(0.3).pedalDown(0.3),
          (node) => node.pedalUp(0.6),
          (node) => node.triggerAttackRelease(400, 0.3, 0),
          (node) => node.triggerAttackRelease(700, 0.1, 0.3),
          (node) => node.triggerAttackRelease(1000, 0.1, 0.6),
        ].map((call) => ({ call, rank: random.uniform() }));
        const rolls = await heard([400, 700, 1000], async (node) => {
          for (const { call } of calls.sort((a, b) => a.rank - b.rank)) await sleep(0).then(() => call(node));
        });
        expect(rolls).to.eql(["###.....", "...###..", "......#."]);
      }
    });

    it("holds a release of all notes, and is lifted though later notes are cancelled", async () => {
      const rolls = await heard([400, 700], (node) => {
        node.triggerAttack(400, 0).pedalDown(0.1).pedalUp(0.5).pedalDown(0.6).triggerAttackRelease(700, 0.1, 0.3);
        (node.releaseAll ?? node.triggerRelease).call(node, 0.2).cancel(0.25);
      });
      expect(rolls).to.eql(["#####...", "........"]);
    });

    it("follows the Transport through a loop, a stop and a start within a pedalled passage", async () => {
      const score = (node) => node.sync().pedalDown(0).triggerAttackRelease(400, 0.1, 0.1).pedalUp(1);
      const looped = await heard([400], (node, { transport }) => {
        score(node);
        transport.setLoopPoints(0, 0.3).set({ loop: true }).start(0).stop(0.6);
      });
      expect(looped).to.eql([".##.##.."]);
      const joined = await heard([400], (node, { transport }) => {
        score(node).pedalUp(0.5);
        transport.start(0.05, 0.05);
      });
      expect(joined).to.eql([".####..."]);
    });

    it("works when it is pressed while the node loads and the clock stands still @long", function () {
      return live(this, async ({ context, tape, recordUntil }) => {
        await context.rawContext.suspend();
        await sleep(0.1);
        const node = create().connect(tape);
        const start = context.now();
        await warningsOf(() => node.pedalDown().triggerAttackRelease(400, 0.1).ready);
        await context.resume();
        await recordUntil(start + 0.5);
        await node.pedalUp().status();
        const lifted = context.now();
        const samples = await recordUntil(lifted + 0.2);
        expect(roll(samples, [400], 3, context.sampleRate, start + 0.2)).to.eql(["###"]);
        expect(roll(samples, [400], 1, context.sampleRate, lifted + 0.1)).to.eql(["."]);
      });
    });
  });
}
