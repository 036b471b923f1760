// The long runs. They are part of .ci/run, not of npm test.
import { expect } from "chai";
import * as Tone from "tone";
import { ImpactSynth, NoiseBandSynth } from "tone-spectral";
import { errorDb, peak } from "../../support/meters.js";
import { AUDIBLE, describeEachNode } from "../field/take.js";
import { live } from "../live.js";
import { between, render, unrendered } from "../render.js";
import { subjects } from "../subjects/index.js";

describeEachNode("endurance", ({ create, play }) => {
  for (const seconds of [0.05, 5]) {
    it(`renders ${seconds} s a hundred times alike, and still has SIMD kernels`, async () => {
      const take = async () => {
        const { left } = await render(
          seconds,
          async ({ transport }) => {
            const node = create({ seed: 1 }).toDestination();
            play(node, 0, seconds / 4);
            transport.schedule((time) => play(node, time, seconds / 4), seconds / 2);
            transport.start(0);
          },
          22050,
        );
        return left;
      };
      const first = await take();
      expect(peak(between(first, seconds / 2, seconds, 22050))).to.be.above(AUDIBLE / 10);
      for (let turn = 1; turn < 100; turn++) expect(errorDb(await take(), first), `render ${turn}`).to.equal(-Infinity);
      await unrendered(async () => expect((await create().status()).simd).to.equal(true));
    });
  }
});

describe("endurance of all", () => {
  it("lets go of 200 nodes whose offline renders have ended", async function () {
    if (!globalThis.gc) this.skip();
    const nodes = [];
    for (let turn = 0; turn < 200; turn++) {
      await render(0.05, () => void nodes.push(new WeakRef(new NoiseBandSynth().toDestination().start(0))));
    }
    for (let pass = 0; pass < 3; pass++) await globalThis.gc({ type: "major", execution: "async" });
    expect(nodes.filter((node) => node.deref()).length).to.be.below(10);
  });

  it("holds 300 idle nodes in under 256 kB each", () =>
    unrendered(async () => {
      const nodes = Array.from({ length: 300 }, (_, i) => subjects[i % subjects.length].create());
      await Promise.all(nodes.map((node) => node.ready));
      const { processors, heapBytes } = await nodes[0].status();
      expect(processors).to.equal(300);
      expect(heapBytes / 300).to.be.below(256 * 1024);
    }));

  it("keeps heap and queue flat through ten minutes at 16 strikes a second", async function () {
    if (!OfflineAudioContext.prototype.suspend) this.skip();
    const raw = new OfflineAudioContext(1, 600 * 8000, 8000);
    const synth = new ImpactSynth({ context: new Tone.OfflineContext(raw) }).toDestination();
    const readings = [];
    for (let from = 0; from < 600; from += 10) {
      raw.suspend(from).then(async () => {
        for (let strike = 0; strike < 160; strike++) synth.triggerAttack(200 + strike, from + 0.1 + strike / 16);
        readings.push({ ...(await synth.status()), notes: synth.timeline.notes.length });
        raw.resume();
      });
    }
    const output = (await raw.startRendering()).getChannelData(0);
    expect(peak(between(output, 599, 600, 8000))).to.be.above(AUDIBLE);
    expect(readings.at(-1)).to.eql(readings[5]);
  });

  it("queues a million events, and refuses more without hanging a note", () =>
    unrendered(() => {
      const node = new NoiseBandSynth({ layout: [1000] });
      for (let i = 0; i < 999_999; i++) node.set({ width: 0 });
      node.triggerAttackRelease(1, 0);
      expect(() => node.triggerAttack(2)).to.throw(RangeError, /1000000 events/);
      node.cancel(0).triggerAttack(2).dispose();
    }));

  it("keeps its main-thread records short while gains and shapes are drawn live", function () {
    return live(this, async ({ context, tape, recordUntil }) => {
      const synth = new NoiseBandSynth().connect(tape).start();
      for (let stroke = 0; stroke < 300; stroke++) {
        synth
          .setGains(stroke % 2, undefined, 0.05)
          .set({ width: stroke % 2 })
          .spectrum.setShape(stroke % 2 ? "a" : "pink", undefined, 0.05);
        await recordUntil(context.currentTime + 0.01);
      }
      // The build shortens the names of private fields, so each `History` is found by its shape.
      const historyIn = (owner) => Object.values(owner ?? {}).find((value) => Array.isArray(value?.entries));
      const bands = Object.values(synth).find((value) => historyIn(value)?.entries[0].curves);
      expect(historyIn(bands).entries.length).to.be.below(50);
      expect(historyIn(synth.spectrum).entries.length).to.be.below(80);
      expect((await synth.status()).queuedEvents).to.be.below(150);
    });
  });
});
