// Nodes that are used, dropped or broken at awkward moments.
import { expect } from "chai";
import * as Tone from "tone";
import { NoiseBandSynth } from "tone-spectral";
import { errorDb, firstSound, levelDb, peak } from "../../support/meters.js";
import { delayLoading, live, preload, sleep, statusWith, strayRejections } from "../live.js";
import { between, render, unrendered } from "../render.js";
import { sources, subjects } from "../subjects/index.js";
import { AUDIBLE, SILENT, describeEachNode, describeEachSource, plainTake, playNote } from "./take.js";

describeEachNode("lifecycle", (subject) => {
  const { create } = subject;

  it("is one voice after mounting, disposing and mounting again before the load ends", async () => {
    let take;
    const stray = await strayRejections(async () => {
      take = await render(0.3, () => {
        playNote(subject).dispose().dispose();
        playNote(subject);
      });
    });
    expect(stray).to.eql([]);
    expect(take.left).to.eql(await plainTake(subject));
  });

  it("reports a context that closes during the load, and leaves no stray rejection", async () => {
    const errors = [];
    const stray = await strayRejections(async () => {
      const context = new Tone.Context();
      const node = create({ context, onerror: (error) => errors.push(error.message) });
      const unwatched = create({ context, onerror: () => undefined });
      await context.close();
      await node.ready.catch((error) => errors.push(error.message));
      [node, unwatched, context].forEach((item) => item.dispose());
    });
    expect(stray).to.eql([]);
    expect(errors).to.eql(["The audio context was closed.", "The audio context was closed."]);
  });

  it("reports a crash to onerror, and leaves the other nodes playing", async () => {
    const errors = [];
    const { left } = await render(0.3, () => {
      const victim = create({ onerror: (error) => errors.push(error) }).toDestination();
      // No public call can do this, so the command is put on the wire by hand.
      victim.link.schedule({ type: "gains", curves: null }, 0.1);
      playNote(subject);
    });
    await sleep(0.05);
    expect(errors.map(String))
      .to.have.length(1)
      .and.match(/processor stopped: TypeError/);
    expect(left).to.eql(await plainTake(subject));
  });
});

describeEachSource("lifecycle", ({ create, play }) => {
  it("makes no later sound once ten queued seconds are cancelled or disposed of", async () => {
    const { left } = await render(
      10,
      () => {
        const [cancelled, disposed] = [create().toDestination(), create().toDestination()];
        for (let time = 0; time < 10; time += 0.25) [cancelled, disposed].forEach((node) => play(node, time, 0.1));
        cancelled.cancel(1);
        disposed.dispose();
      },
      16000,
    );
    expect(peak(between(left, 0.75, 0.85, 16000))).to.be.above(AUDIBLE);
    expect(peak(between(left, 1.2, 10, 16000))).to.be.below(SILENT);
  });
});

describe("lifecycle", () => {
  it("keeps time when built and played while the load takes half a second", function () {
    return live(this, async ({ context, tape, recordUntil }) => {
      let finishLoading;
      delayLoading(context, new Promise((resolve) => (finishLoading = resolve)));
      const at = (from, to, samples) => between(samples, from, to, context.sampleRate);
      const start = context.now();
      const held = new NoiseBandSynth({ gains: 0 }).connect(tape).start();
      held.bandAt(1000).rampTo(8, 0.05);
      await recordUntil(start + 0.5);
      // Chosen before loading, but far enough ahead for a slow machine.
      const future = Math.ceil(context.now()) + 1.5;
      held.stop(future - 0.3);
      const later = new NoiseBandSynth().connect(tape).start(future);
      const missed = peak(at(0, start + 0.5, await recordUntil(0)));
      finishLoading();
      await later.ready;
      const samples = await recordUntil(future + 0.1);
      expect(missed).to.equal(0);
      // One band at a gain of 8 is near -27 dB; all of them at 1 would be far louder.
      expect(peak(at(start, future - 0.3, samples))).to.be.within(0.03, 0.25);
      expect(firstSound(at(future - 0.1, future + 0.1, samples))).to.equal(0.1 * context.sampleRate);
    });
  });

  it("starts every node's held note late, and its future note on time, after a slow load @long", function () {
    return live(this, async ({ context, tape, recordUntil }) => {
      let finishLoading;
      delayLoading(context, new Promise((resolve) => (finishLoading = resolve)));
      const start = context.now();
      const future = Math.ceil(start) + 3;
      const nodes = sources.map(({ create, play }, index) => {
        const node = create().connect(tape);
        play(node, start, 2);
        play(node, future + 0.5 * index, 0.1);
        return node;
      });
      await recordUntil(start + 0.5);
      finishLoading();
      await Promise.all(nodes.map((node) => node.ready));
      const samples = await recordUntil(future + 0.5 * sources.length);
      const at = (from, to) => between(samples, from, to, context.sampleRate);
      expect(peak(at(start + 0.5, start + 2))).to.be.above(AUDIBLE);
      sources.forEach(({ name }, index) => {
        const onset = future + 0.5 * index;
        expect(peak(at(onset - 0.05, onset)), name).to.be.below(SILENT);
        expect(peak(at(onset, onset + 0.05)), name).to.be.above(10 * SILENT);
      });
    });
  });

  it("plays a 2,000-point curve whole when it was set before the context ran", function () {
    return live(this, async ({ context, tape, recordUntil }) => {
      await context.rawContext.suspend();
      const start = context.now() + 0.2;
      const synth = new NoiseBandSynth({ gains: 0, layout: [8000, 12000, 16000] }).connect(tape).start(start);
      const curve = Array.from({ length: 2000 }, (_, i) => (Math.floor(i / 250) % 2 === 0 ? 1 : 0));
      synth.band(1).setValueCurveAtTime(curve, start, 0.8);
      await context.resume();
      const samples = await recordUntil(start + 0.8);
      for (let part = 0; part < 8; part++) {
        const level = peak(between(samples, start + 0.1 * part + 0.02, start + 0.1 * part + 0.09, context.sampleRate));
        expect(level > 0.02, `part ${part} has a peak of ${level}`).to.equal(part % 2 === 0);
      }
    });
  });

  it("does not dip when signals are first touched in mid-note, even past 32 of them", function () {
    return live(this, async ({ context, tape, recordUntil }) => {
      const layout = Array.from({ length: 40 }, (_, band) => 500 * band + 250);
      const [touched, twin] = [0, 1].map(() => new NoiseBandSynth({ seed: 1, layout }));
      await Promise.all([touched.ready, twin.ready]);
      touched.connect(tape).start();
      const start = context.now() + 0.05;
      await recordUntil(start);
      for (let band = 0; band < 40; band++) {
        touched.band(band);
        await sleep(0.005);
      }
      const end = context.now() + 0.1;
      for (let band = 0; band < 40; band++) touched.band(band).setValueAtTime(0, end + 0.2);
      const samples = await recordUntil(end + 0.4);
      const at = (from, to) => between(samples, from, to, context.sampleRate);
      const usual = levelDb(at(start, end));
      for (let time = start; time < end; time += 0.003) expect(levelDb(at(time, time + 0.003))).to.be.above(usual - 4);
      expect(peak(at(end + 0.25, end + 0.4))).to.equal(0);
    });
  });

  it("leaves nothing behind when 500 nodes come and go, some while suspended", function () {
    return live(this, async ({ context, tape }) => {
      const witness = new NoiseBandSynth();
      const before = await witness.status();
      for (let round = 0; round < 10; round++) {
        const nodes = Array.from({ length: 50 }, (_, i) => subjects[i % subjects.length].create().connect(tape));
        nodes.forEach((node, i) => i % 5 === 0 && node.band(i));
        if (round % 3 > 0) await Promise.all(nodes.map((node) => node.ready));
        if (round % 2 === 1) await context.rawContext.suspend();
        nodes.forEach((node) => node.dispose());
        await context.rawContext.resume();
      }
      expect(await statusWith(witness, 1)).to.eql(before);
    });
  });

  it("reports a node for which there is no memory, and plays on", async () => {
    const errors = [];
    let survivor;
    const { left } = await render(0.3, async (context) => {
      survivor = playNote(subjects[0]);
      await survivor.ready;
      await preload(context, "WebAssembly.Memory.prototype.grow = () => { throw new RangeError('out of memory'); }");
      const greedy = Array.from(
        { length: 60 },
        () => new NoiseBandSynth({ layout: "uniform", onerror: (error) => errors.push(error) }),
      );
      await Promise.allSettled(greedy.map((node) => node.ready));
    });
    expect(String(errors[0])).to.match(/out of memory/);
    expect(errorDb(left, await plainTake(subjects[0]))).to.equal(-Infinity);
  });

  it("logs a failure once when there is no handler", async () => {
    const { error } = console;
    const logged = [];
    console.error = (...parts) => logged.push(parts.join(" "));
    try {
      await unrendered(async (context) => {
        delayLoading(context, Promise.reject(new Error("offline")));
        const node = new NoiseBandSynth().start().stop(1);
        await node.ready.catch(() => undefined);
        node.start(2).set({ gains: 0 }).width.rampTo(1, 1);
      });
    } finally {
      console.error = error;
    }
    expect(logged)
      .to.have.length(1)
      .and.match(/NoiseBandSynth.*did not load.*offline/);
  });
});
