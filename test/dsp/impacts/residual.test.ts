import { expect } from "chai";
import { impactDamp, impactRelease, impactShatter, impactStrike } from "../../../src/index.js";
import { bandDb, errorDb, firstSound, levelDb, peak, powerSpectrum, repetition } from "../../support/meters.js";
import { NO_BURST, RATE, centroidHz, create, measureMode, oneMode, probe, struck } from "./support.js";

const noisy = (decays, gains = [0.1, 0.1, 0.1]) => ({
  ...oneMode(1000, 1, 0),
  residual: [1000, 2000, 4000].map((frequency, i) => ({ frequency, gain: gains[i], decay: decays[i] })),
});
const STEADY = noisy([1000, 1000, 1000]);
const between = (samples, from, to) => samples.subarray(Math.round(from * RATE), Math.round(to * RATE));
const octaveDb = (samples, hz) => bandDb(powerSpectrum(samples, 1024), RATE, hz / 1.25, hz * 1.25);

describe("a residual", () => {
  it("has the power of modes of its gains, in bands that touch", () => {
    const samples = struck(STEADY, NO_BURST, 4);
    expect(levelDb(samples)).to.be.closeTo(10 * Math.log10((3 * 0.05 ** 2) / 2), 1);
    const power = powerSpectrum(samples, 1024);
    const density = (hz) => bandDb(power, RATE, hz - 50, hz + 50);
    for (let hz = 1500; hz < 2750; hz += 100) expect(density(hz), `${hz} Hz`).to.be.closeTo(density(2000), 2.5);
    expect(density(400)).to.be.below(density(1000) - 30);
    expect(density(7000)).to.be.below(density(4000) - 30);
  });

  it("decays in each band at that band's rate, and faster when damped", () => {
    for (const damping of [0, 0.2]) {
      const samples = struck(noisy([8, 4, 2]), { signals: { noise: 0, damping } }, 1);
      [8, 4, 2].forEach((decay, band) => {
        const [early, late] = [0.1, 0.5].map((from) => octaveDb(between(samples, from, from + 0.3), 1000 * 2 ** band));
        expect(early - late).to.be.closeTo((60 * 0.4 * 32 ** damping) / decay, 2);
      });
    }
  });

  it("follows hardness, pitch, detune, the bands and a release", () => {
    const plain = struck(STEADY, NO_BURST);
    expect(centroidHz(struck({ ...STEADY, hardness: 0.1 }, NO_BURST))).to.be.below(0.8 * centroidHz(plain));
    for (const moved of [
      struck({ ...STEADY, frequency: 500 }, NO_BURST),
      struck(STEADY, { signals: { noise: 0, detune: -1200 } }),
    ])
      expect(centroidHz(moved) / centroidHz(plain)).to.be.closeTo(0.5, 0.04);
    const cut = struck(STEADY, { ...NO_BURST, gains: (hz) => (hz > 2800 ? 0.1 : 1) });
    expect(octaveDb(cut, 4000) - octaveDb(plain, 4000)).to.be.closeTo(-20, 1);
    const released = create(NO_BURST).send(impactStrike(STEADY)).send(impactRelease(0.1), 0.2).render(0.5).left;
    expect(peak(between(released, 0.32, 0.5))).to.be.below(1e-4);
  });

  it("starts on the strike's sample, and sounds the same without SIMD", () => {
    const take = (simd) =>
      create({ ...NO_BURST, simd })
        .send(impactStrike(STEADY), 1001 / RATE)
        .render(0.5).left;
    expect(firstSound(take(true))).to.equal(1001);
    expect(errorDb(take(false), take(true))).to.be.below(-80);
  });

  it("never comes round, even in one narrow band", () => {
    const residual = [4000, 4300].map((frequency, i) => ({ frequency, gain: 0.2 * i, decay: 1000 }));
    const samples = struck({ ...oneMode(1000, 1, 0), residual }, NO_BURST, 20);
    expect(repetition(samples, RATE, RATE)).to.be.below(0.4);
  });

  it("is refused without modes, as a pitch is", () => {
    expect(() => create().send(impactStrike({ residual: STEADY.residual }))).to.throw(/residual.*modes/);
    expect(() => impactStrike({ preset: "gong", pitch: 100 })).to.throw(/pitch.*modes/);
    expect(() => impactStrike(noisy([1, 0, 1]))).to.throw(/residual\[1\].decay.*0.001 to 1000.*0/);
  });
});

describe("a strike's own settings", () => {
  it("move `pitch` to the note, and not the lowest mode", () => {
    const modes = [40, 800].map((frequency) => ({ frequency, gain: 0.3, decay: 5 }));
    expect(measureMode(struck({ modes, pitch: 800, frequency: 440 }, NO_BURST), 440, 0.1, 0.3).cents).to.be.closeTo(
      0,
      0.1,
    );
  });

  it("make a larger object lower, with the decay of that pitch", () => {
    const [large, low] = [{ size: 2 }, { frequency: 1046.5 / 2 }].map((settings) => struck(settings));
    expect(errorDb(large, low)).to.be.below(-100);
  });

  it("damp one strike alone, as much as the signal would", () => {
    const renderer = create(NO_BURST).send(impactStrike({ ...oneMode(500, 4), damping: 0.4 }));
    const samples = renderer.send(impactStrike(oneMode(1300, 4))).render(0.5).left;
    expect(measureMode(samples, 500, 0.1, 0.3).decay).to.be.closeTo(1, 0.01);
    expect(measureMode(samples, 1300, 0.1, 0.3).decay).to.be.closeTo(4, 0.04);
  });

  it("let one pitch be damped while the semitone above rings on", () => {
    const renderer = create(NO_BURST);
    for (const hz of [880, 932.33]) renderer.send(impactStrike(oneMode(hz)));
    const samples = renderer.send(impactDamp(880), 0.1).render(1).left;
    expect(probe(samples, 880, 0.7, 0.4).amplitude).to.be.below(1e-4);
    expect(probe(samples, 932.33, 0.7, 0.4).amplitude).to.be.closeTo(0.5, 0.01);
  });
});

describe("a break", () => {
  const play = (settings) => {
    const renderer = create();
    for (const { delay, event } of impactShatter(settings)) renderer.send(event, delay);
    return renderer.render(2.5).left;
  };

  it("has pieces that thin out, soften and rise in pitch", () => {
    const pieces = [0, 1, 2, 3]
      .flatMap((seed) => impactShatter({ seed }))
      .filter(({ event }) => event.body === "plate");
    const [early, middle, late] = [0, 0.25, 0.5].map((from) =>
      pieces.filter(({ delay }) => delay > from && delay < from + 0.25),
    );
    const mean = (strikes, name) => strikes.reduce((sum, { event }) => sum + event[name], 0) / strikes.length;
    for (const [before, after] of [
      [early, middle],
      [middle, late],
    ]) {
      expect(after.length).to.be.below(before.length);
      for (const name of ["velocity", "size"]) expect(mean(after, name), name).to.be.below(mean(before, name));
    }
  });

  it("of glass is bright and brief, as recorded ones are, and differs each time", () => {
    const samples = play({ seed: 1 });
    expect(centroidHz(samples)).to.be.within(2300, 10000);
    expect(levelDb(between(samples, 0.5, 1))).to.be.below(levelDb(between(samples, 0, 0.5)) - 10);
    expect(errorDb(play({ seed: 2 }), samples)).to.be.above(-3);
  });

  it("stays within full scale in any object, with few pieces or many", () => {
    for (const object of [{ material: "metal" }, { material: "stone" }, { preset: "marimba" }, { size: 100 }])
      for (const pieces of [1, 64]) expect(peak(play({ ...object, pieces }))).to.be.within(0.02, 1);
    expect(() => impactShatter({ pieces: 65 })).to.throw(/pieces.*1 to 64.*65/);
  });
});
