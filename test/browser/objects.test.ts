// What the three exciters of an object add to the contract.
import { expect } from "chai";
import * as Tone from "tone";
import { ContactSynth, ImpactSynth, Resonator, analyzeImpact } from "tone-spectral";
import { bandDb, errorDb, firstSound, levelDb, peak, powerSpectrum } from "../support/meters.js";
import { RATE, between, render, unrendered } from "./render.js";
import { feed, noise } from "./subjects/input.js";

const tone = (frequency, decay = 100) => [{ frequency, gain: 1, decay }];
const levelAt = (samples, hz, from, to) =>
  bandDb(powerSpectrum(between(samples, from, to), 4096), RATE, hz - 30, hz + 30);
const struck = async (options, play, seconds = 0.4) =>
  (await render(seconds, () => play(new ImpactSynth({ seed: 1, ...options }).toDestination()))).left;

describe("objects", () => {
  for (const Class of [ImpactSynth, ContactSynth, Resonator]) {
    it(`name what a preset of modes is made of, and keep a saved material, on ${Class.name}`, () =>
      unrendered(() => {
        const made = { wood: "marimba kick snare tom", metal: "cowbell hat openHat crash ride", glass: "blurredGlass" };
        for (const [material, presets] of Object.entries(made))
          for (const preset of presets.split(" ")) {
            const node = new Class({ preset });
            expect([node.material, node.get().material], preset).to.eql([material, material]);
            const saved = { ...node.get(), material: "glass" };
            expect(new Class(saved).get()).to.eql(saved);
          }
      }));

    it(`are set, saved and refused alike on ${Class.name}`, () =>
      unrendered(() => {
        const node = new Class({ preset: "snare" });
        expect(node.residual).to.have.length.above(5);
        expect(new Class(JSON.parse(JSON.stringify(node.get()))).get()).to.eql(node.get());
        node.material = "rubber";
        expect(node.get()).to.include({ material: "rubber", modes: null, residual: null, pitch: null });
        const before = node.get();
        const residual = tone(100);
        expect(() => new Class({ residual })).to.throw(/residual.*with modes/);
        expect(() => (node.pitch = 100)).to.throw(/pitch.*with modes/);
        expect(() => node.set({ modes: residual, residual: tone(100, -1) })).to.throw(/residual\[0\].decay.*-1/);
        expect(() => (node.preset = "anvil")).to.throw(/preset.*"kick".*"anvil"/);
        expect(node.get()).to.eql(before);
      }));
  }
});

describe("instruments", () => {
  it("ring on under the sustain pedal, where a new pluck still damps the last", async () => {
    const take = (play) => struck({ preset: "guitar", release: 0.02 }, play, 0.6);
    const free = await take((synth) => synth.triggerAttack("A4", 0));
    const pedalled = (synth) => synth.pedalDown(0).triggerAttackRelease("A4", 0.05, 0).pedalUp(0.4);
    const held = await take(pedalled);
    expect(errorDb(between(held, 0, 0.39), between(free, 0, 0.39))).to.be.below(-80);
    expect(peak(between(held, 0.5, 0.6))).to.be.below(1e-5);
    const again = await take((synth) => pedalled(synth).triggerAttack("A4", 0.1, 0.01));
    expect(levelAt(held, 440, 0.2, 0.39) - levelAt(again, 440, 0.2, 0.39)).to.be.within(30, 45);
  });

  for (const [Class, play] of [
    [ImpactSynth, (node) => node.triggerAttack("A3", 0)],
    [ContactSynth, (node) => node.start(0)],
    [Resonator, (node) => new Tone.Oscillator(110, "sawtooth").connect(node).start(0)],
  ]) {
    it(`are saved whole, and become a plain body with another material, on ${Class.name}`, async () => {
      const take = async (make) => (await render(0.2, () => play(make().toDestination()))).left;
      const guitar = () => new Class({ preset: "guitar", seed: 1 });
      const own = await take(guitar);
      expect(errorDb(await take(() => new Class(JSON.parse(JSON.stringify(guitar().get())))), own)).to.be.below(-90);
      const plain = (material) => take(() => new Class({ ...guitar().get(), preset: null, material }));
      expect(errorDb(await plain("metal"), own)).to.be.above(-40);
      expect(errorDb(await take(() => guitar().set({ material: "wood" })), await plain("wood"))).to.be.below(-60);
    });
  }
});

describe("ImpactSynth", () => {
  it("plays any preset in one strike as a node with that preset would, and stays as it was", async () => {
    for (const preset of ImpactSynth.presets) {
      const own = await struck({ preset }, (synth) => synth.strike({ time: 0 }), 0.1);
      const lent = await struck(
        { preset: "marimba", note: "C2", hardness: 0.9 },
        (synth) => expect(synth.strike({ preset, time: 0 }).preset).to.equal("marimba"),
        0.1,
      );
      expect(errorDb(lent, own), preset).to.be.below(-80);
    }
  });

  it("damps the named pitches alone, synced too", async () => {
    for (const isSynced of [false, true]) {
      const samples = await struck({ modes: tone(1000), noise: 0, release: 0.02 }, (synth) => {
        if (isSynced) synth.sync().context.transport.start(0);
        synth.triggerAttack(["A4", "E5", "A5"], 0, 0.5).damp(["A4", 880], 0.125);
      });
      expect(levelAt(samples, 659.3, 0.2, 0.4)).to.be.above(-20);
      for (const hz of [440, 880]) expect(levelAt(samples, hz, 0.2, 0.4)).to.be.below(-70);
    }
  });

  it("breaks differently each time, in its own modes too, and can be cancelled", async () => {
    for (const options of [{}, { preset: "cowbell" }]) {
      const samples = await struck(options, (synth) => synth.shatter({ time: 0.1 }).shatter({ time: 3.1 }), 6);
      expect(firstSound(samples)).to.equal(0.1 * RATE);
      expect(peak(samples)).to.be.within(0.1, 1);
      expect(errorDb(between(samples, 3, 6), between(samples, 0, 3))).to.be.above(-3);
    }
    expect(peak(await struck({}, (synth) => synth.shatter({ time: 0.1 }).cancel(0)))).to.equal(0);
    await unrendered(() => {
      expect(() => new ImpactSynth().shatter({ pieces: 0 })).to.throw(/pieces.*1 to 64.*0/);
      expect(() => new ImpactSynth().strike({ size: 0 })).to.throw(/size.*0.01 to 100.*0/);
    });
  });

  it("lands an analysed strike's heard pitch on the note", async () => {
    const modes = [...tone(32, 3), ...tone(2000, 1)];
    const recording = await Tone.Offline(
      () => void new ImpactSynth({ modes }).toDestination().strike({ time: 0.1 }),
      1.5,
    );
    const samples = await struck(await analyzeImpact(recording), (synth) => synth.triggerAttack("C5", 0));
    expect(levelAt(samples, 523.25, 0.05, 0.3)).to.be.above(levelDb(between(samples, 0.05, 0.3)) - 12);
  });
});

describe("ContactSynth", () => {
  it("rolls with no options, and rings on after a stop until onstop", async () => {
    let calledAt;
    const { left } = await render(3.5, (context) => {
      const onstop = () => (calledAt = context.currentTime);
      new ContactSynth({ onstop }).toDestination().start(0).stop(0.5);
    });
    expect(levelDb(between(left, 0, 0.5))).to.be.within(-38, -24);
    expect(peak(between(left, 0.6, 0.7))).to.be.above(0.001);
    expect(calledAt).to.be.within(2, 3.2);
    expect(peak(between(left, calledAt, 3.5))).to.be.below(1e-4);
  });

  it("changes its note and action while it sounds", async () => {
    const { left } = await render(2.5, (context) => {
      const glass = new ContactSynth({ seed: 1, speed: 0.07 }).toDestination().start(0);
      context.setTimeout(() => glass.set({ action: "rub", note: "A5" }), 0.5);
    });
    expect(levelAt(left, 880, 0, 0.5)).to.be.below(-50);
    expect(levelAt(left, 880, 1.5, 2.5)).to.be.above(-44);
  });
});

describe("Resonator", () => {
  it("goes in a chain after one of Tone's synths, and moves to a note on time", async () => {
    const { left } = await render(0.8, () => {
      const resonator = new Resonator({ modes: tone(1000, 4) }).setNote(1500, 0.4);
      new Tone.MembraneSynth().chain(resonator, Tone.getDestination()).triggerAttackRelease(1000, 0.01, 0);
    });
    expect(levelAt(left, 1000, 0.2, 0.4)).to.be.above(levelAt(left, 1500, 0.2, 0.4) + 40);
    expect(levelAt(left, 1500, 0.4, 0.6)).to.be.above(levelAt(left, 1000, 0.4, 0.6) + 40);
  });

  it("keeps the sides apart, and gives mono to both", async () => {
    const input = noise(4410);
    const take = (channels) => render(0.2, () => void feed(new Resonator({ wet: 0.5 }).toDestination(), channels));
    const [mono, one] = [await take([input]), await take([input, new Float32Array(4410)])];
    expect(mono.right).to.eql(mono.left);
    expect(peak(one.right)).to.be.below(1e-5);
    expect(errorDb(one.left, mono.left)).to.be.below(-40);
  });
});
