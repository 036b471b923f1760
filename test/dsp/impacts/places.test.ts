import { expect } from "chai";
import { CONTACT_ENGINE, Renderer, impactRelease, impactShatter, impactStrike } from "../../../src/index.js";
import { balanceDb, pointAt, stereoDb } from "../../support/binaural.js";
import { errorDb, peak } from "../../support/meters.js";
import { NO_BURST, RATE, create, oneMode } from "./support.js";

const bell = (settings) => impactStrike({ ...oneMode(2000, 10), ...settings });

describe("placed objects", () => {
  for (const sampleRate of [16000, 44100, 96000]) {
    it(`plays a strike from its own point as from the engine's place, at ${sampleRate} Hz`, () => {
      const take = (own, shared) =>
        create({ sampleRate, place: shared, refDistance: 2 })
          .send(impactStrike({ place: own, pan: 0.7 }), 0.0123)
          .render(0.1);
      const [own, shared] = [take([3, 1, -2], null), take(null, { at: [3, 1, -2] })];
      expect(errorDb(own.left, shared.left)).to.be.below(-80);
      expect(errorDb(own.right, shared.right)).to.be.below(-80);
    });
  }

  it("leaves a ringing strike where it is, beside later ones with another place or none", () => {
    const strikes = [bell({ place: [-2, 0, 0] }), bell({ frequency: 700 }), bell({ place: [3, 0, 1], frequency: 900 })];
    const take = (only) => {
      const renderer = create(NO_BURST);
      strikes.forEach((strike, i) => renderer.send({ ...strike, velocity: (only ?? i) === i ? 1 : 1e-6 }, 0.031 * i));
      return renderer.render(0.15).left;
    };
    const apart = [0, 1, 2].map(take);
    expect(
      errorDb(
        take(undefined),
        apart[0].map((sample, i) => sample + apart[1][i] + apart[2][i]),
      ),
    ).to.be.below(-80);
  });

  it("keeps a ringing strike in the world as the listener turns and leaves, and as the engine's place moves", () => {
    const heard = create({ ...NO_BURST, place: "around" })
      .send(bell({ place: { x: -2, y: 0, z: 0 } }))
      .setPlace({ at: [50, 0, 0] }, 0.05)
      .setListener({ forward: pointAt(180) }, 0.2)
      .setListener({ position: [6, 0, 0] }, 0.3)
      .render(0.4);
    const span = (time) => [time * RATE, time * RATE + 1000].map(Math.round);
    expect(balanceDb(heard, ...span(0.15))).to.be.below(-6);
    expect(balanceDb(heard, ...span(0.26))).to.be.above(6);
    // It also decays by 0.6 dB in that time.
    expect(stereoDb(heard, ...span(0.26)) - stereoDb(heard, ...span(0.36))).to.be.closeTo(12.6, 0.3);
  });

  it("scatters strikes over a place that has a size, each at the level of the whole", () => {
    const renderer = create({
      ...NO_BURST,
      place: {
        along: [
          [-20, 0, -4],
          [20, 0, -4],
        ],
      },
      panningModel: "equalpower",
    });
    const takes = Array.from({ length: 30 }, () => renderer.send(impactStrike(oneMode(500, 0.02))).render(0.04));
    const balances = takes.map((take) => balanceDb(take));
    expect(Math.min(...balances)).to.be.below(-8);
    expect(Math.max(...balances)).to.be.above(8);
    const plain = stereoDb(
      create(NO_BURST)
        .send(impactStrike(oneMode(500, 0.02)))
        .render(0.04),
    );
    for (const take of takes)
      expect(stereoDb(take) - plain).to.be.closeTo(10 * Math.log10(Math.atan(5) / 4 / Math.atan(20)), 0.3);
  });

  it("breaks an object at its place", () => {
    const renderer = create({ panningModel: "equalpower" });
    for (const { delay, event } of impactShatter({ place: [2, 0, 0], pieces: 4 })) renderer.send(event, delay);
    expect(balanceDb(renderer.render(0.3))).to.be.above(80);
  });

  it("damps and steals placed strikes, and ends in silence", () => {
    const renderer = create({ maxPolyphony: 4 });
    for (let i = 0; i < 12; i++) renderer.send(bell({ place: pointAt(30 * i, 2) }), 0.005 * i);
    const { left } = renderer.send(impactRelease(0.02), 0.1).render(0.2);
    expect(peak(left, 0.09 * RATE)).to.be.above(0.05);
    expect(peak(left, 0.18 * RATE)).to.equal(0);
  });

  it("refuses a shape or a NaN as a strike's place", () => {
    expect(() => impactStrike({ place: [0, NaN, 0] })).to.throw(/place\[1\].*NaN/);
    expect(() => create().send({ type: "strike", place: "around" })).to.throw(/place must be a point/);
  });

  it("places a contact, whatever its pan", () => {
    const take = (options) => new Renderer(CONTACT_ENGINE, options).send({ type: "start" }).render(0.2);
    const placed = take({ place: { at: [4, 0, 0] }, signals: { pan: -1 } });
    expect(balanceDb(placed)).to.be.above(4);
    expect(stereoDb(placed) - stereoDb(take({}))).to.be.closeTo(-12, 0.5);
  });
});
