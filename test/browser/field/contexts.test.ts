// Nodes beside other worklets, other copies of their libraries, and on every kind of context.
import * as AnotherTone from "another-tone";
import { expect } from "chai";
import * as Tone from "tone";
import { configure } from "tone-spectral";
import { bandDb, errorDb, firstSound, peak, powerSpectrum } from "../../support/meters.js";
import { readyForTone } from "../../support/native-context.js";
import { preload } from "../live.js";
import { RATE, between, offlineContext, render, renderOn, unrendered } from "../render.js";
import { subjects } from "../subjects/index.js";
import { AUDIBLE, describeEachNode, plainTake, playNote } from "./take.js";

/** Evaluates the script-tag build afresh, as a hot reload would. */
async function evaluatePackage() {
  const source = await (await fetch("/base/dist/tone-spectral.js")).text();
  return new Function("Tone", `${source}; return ToneSpectral;`)(Tone);
}

describeEachNode("contexts", (subject) => {
  const { create, play, voicesToEvenOut = 4 } = subject;
  let plain;
  before(async () => (plain = await plainTake(subject)));

  it("shares a context with BitCrusher, in either order", async () => {
    for (const crusherFirst of [true, false]) {
      const { left, right } = await render(0.3, () => {
        const merge = new Tone.Merge().toDestination();
        const crush = () => new Tone.Oscillator().start(0).connect(new Tone.BitCrusher(4).connect(merge, 0, 1));
        if (crusherFirst) crush();
        playNote(subject)
          .disconnect()
          .connect(new Tone.Split().connect(merge, 0, 0));
        if (!crusherFirst) crush();
      });
      expect(errorDb(left, plain)).to.be.below(-100);
      expect(peak(right)).to.be.above(0.5);
    }
  });

  it("sounds on its own context when several kinds are open at once", async () => {
    // Tone 14 cannot wrap a native context.
    const kinds = ["tone", "standardized", ...(Tone.version.startsWith("14") ? [] : ["native"])];
    const contexts = kinds.map((kind) => offlineContext(0.3, RATE, kind));
    contexts.forEach((context, index) => playNote(subject, { context, volume: -20 * index }));
    const buffers = await Promise.all(contexts.map((context) => context.render()));
    buffers.forEach((buffer, index) => {
      expect(
        errorDb(
          buffer.getChannelData(0).map((sample) => sample * 10 ** index),
          plain,
        ),
      ).to.be.below(-100);
    });
  });

  it("says so when it meets a second copy of Tone", () =>
    unrendered(() => {
      const context = new AnotherTone.OfflineContext(2, 0.1, RATE);
      expect(() => create({ context })).to.throw(/another copy of Tone/);
      expect(() => create().connect(new AnotherTone.Gain({ context }))).to.throw(/another copy of Tone/);
      expect(() => create().chain(new AnotherTone.Gain({ context }))).to.throw(/another copy of Tone/);
    }));

  it("is in the buffer when it is made inside an offline Loop", async () => {
    const { left } = await render(0.6, (context) => {
      // Before 15.5, Tone's own default context is the live one by the time that callbacks run.
      new Tone.Loop((time) => play(create({ context }).toDestination(), time, 0.1), 0.375).start(0.0625);
      context.transport.start(0);
    });
    expect(firstSound(left)).to.be.within(0.0625 * RATE, 0.0625 * RATE + (subject.isEffect ? 0.05 * RATE : 3));
    expect(peak(between(left, 0.4375, 0.55))).to.be.above(AUDIBLE);
  });

  it("gives the same sound from TypeScript kernels where WebAssembly is missing or forbidden", async () => {
    const sabotage = [
      "delete globalThis.WebAssembly",
      "WebAssembly.Module = function () { throw new Error('forbidden'); }",
    ];
    for (const source of sabotage) {
      const { left } = await render(0.3, async (context) => {
        await preload(context, source);
        expect((await playNote(subject).status()).simd).to.equal(false);
      });
      expect(errorDb(left, plain)).to.be.below(-60);
    }
    await unrendered(async () => expect((await create().status()).simd).to.equal(true));
  });

  it("gives the same samples in blocks of 64, 192 and 256", async function () {
    const rawContext = (renderSizeHint) =>
      new OfflineAudioContext({ numberOfChannels: 2, length: plain.length, sampleRate: RATE, renderSizeHint });
    if (rawContext(64).renderQuantumSize !== 64 || Tone.version.startsWith("14")) this.skip();
    for (const size of [64, 192, 256]) {
      const { left } = await renderOn(new Tone.OfflineContext(readyForTone(rawContext(size))), () => playNote(subject));
      expect(errorDb(left, plain), `blocks of ${size}`).to.be.below(-120);
    }
  });

  it("starts on the same sample, and sounds the same, ten hours into a context", async function () {
    // Only our processors' clock is moved, so an effect's input would never come.
    if (subject.isEffect) this.skip();
    const hours = 36000;
    const { left } = await render(0.3, async (context) => {
      await preload(
        context,
        `let holder = globalThis;
        while (!Object.hasOwn(holder, "currentFrame")) holder = Object.getPrototypeOf(holder);
        const { get } = Object.getOwnPropertyDescriptor(holder, "currentFrame");
        Object.defineProperty(globalThis, "currentFrame", { get: () => get.call(globalThis) + ${hours * RATE} });`,
      );
      play(create({ seed: 1 }).toDestination(), hours + 0.05, 0.2);
    });
    expect(firstSound(left)).to.equal(firstSound(plain));
    expect(errorDb(left, plain)).to.be.below(-100);
  });

  it("keeps its level from 300 to 3,000 Hz at rates from 8 to 192 kHz @long", async () => {
    // Several voices, so that a texture's chance events even out.
    async function level(sampleRate) {
      const { left } = await render(
        0.5,
        () => {
          for (let seed = 1; seed <= voicesToEvenOut; seed++) play(create({ seed }).toDestination(), 0.05, 1);
        },
        sampleRate,
      );
      return bandDb(powerSpectrum(left, 2 ** Math.round(Math.log2(sampleRate / 40))), sampleRate, 300, 3000);
    }
    const reference = await level(RATE);
    for (const rate of [8000, 16000, 22050, 48000, 96000, 192000])
      expect(await level(rate), `${rate} Hz`).to.be.closeTo(reference, 2);
  });
});

describe("contexts", () => {
  it("takes the package evaluated twice, and 20 nodes in one tick", async () => {
    const packages = [await evaluatePackage(), await evaluatePackage()];
    const { left } = await render(1, async () => {
      const nodes = Array.from({ length: 20 }, (_, i) =>
        new packages[i % 2].NoiseBandSynth({ envelope: { release: 0 } }).toDestination(),
      );
      nodes.forEach((node, i) => node.triggerAttackRelease(0.05, 0.05 * i));
      await Promise.all(nodes.map((node) => node.ready));
    });
    for (let i = 0; i < 20; i++) expect(peak(between(left, 0.05 * i, 0.05 * (i + 1))), `node ${i}`).to.be.above(0.1);
  });

  it("loads every node from the worklet file, and names the file if it is missing", async () => {
    try {
      const plains = [];
      for (const subject of subjects) plains.push(await plainTake(subject));
      configure({ workletUrl: "/base/dist/worklet.js" });
      for (const [index, subject] of subjects.entries())
        expect(await plainTake(subject), subject.name).to.eql(plains[index]);
      configure({ workletUrl: "/base/dist/absent.js" });
      const errors = [];
      await render(0.05, async () => {
        const rejection = await subjects[0]
          .create({ onerror: (error) => errors.push(error) })
          .ready.catch((error) => error);
        expect(errors).to.eql([rejection]);
      });
      expect(errors[0].message).to.match(/did not load.*absent\.js/);
    } finally {
      configure({ workletUrl: null });
    }
  });
});
