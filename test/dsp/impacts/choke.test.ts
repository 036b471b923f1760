import { expect } from "chai";
import { IMPACT_CORE } from "../../../src/impacts/impact-engine.js";
import { IMPACT_ENGINE, Renderer, impactStrike } from "../../../src/index.js";
import { errorDb, levelDb } from "../../support/meters.js";
import { NO_BURST, RATE, create, db, oneMode, probe } from "./support.js";

describe("choke", () => {
  /** What is left of a strike from 0.2 s on, after a silent strike at 0.1 s. */
  const tail = (settings, choke, options = {}) =>
    create(options)
      .send(impactStrike(settings))
      .send(impactStrike({ preset: "hat", velocity: 0, choke }), 0.1)
      .render(0.3)
      .left.subarray(0.16 * RATE);
  const fall = (settings, choke, options?) =>
    levelDb(tail(settings, [], options)) - levelDb(tail(settings, choke, options));

  it("damps the presets that it names by 60 dB in 60 ms, and no others", () => {
    expect(fall({ preset: "openHat" }, ["crash", "openHat"])).to.be.above(60);
    expect(fall({ preset: "ride" }, ["crash", "openHat"])).to.equal(0);
  });

  it("finds strikes of the Renderer's preset, unless they have an object of their own", () => {
    expect(fall({}, ["openHat"], { preset: "openHat" })).to.be.above(60);
    expect(fall({ material: "metal" }, ["openHat"], { preset: "openHat" })).to.equal(0);
  });

  it("spares the strike that asks for it", () => {
    const take = (choke) =>
      create()
        .send(impactStrike({ preset: "openHat", choke }))
        .render(0.2).left;
    expect(errorDb(take(["openHat"]), take([]))).to.be.below(-100);
  });

  it("refuses what is not a list of presets", () => {
    expect(() => impactStrike({ choke: ["hihat"] })).to.throw(/choke\[0\] must be one of .*got "hihat"/);
    expect(() => impactStrike({ choke: "hat" })).to.throw(/choke must be a list/);
  });
});

describe("an object that a new strike damps", () => {
  /** Events reach the engine as they are, so that they can have any traits. */
  const engine = {
    ...IMPACT_CORE,
    prepare: (...given) => ({ ...IMPACT_ENGINE.prepare(...given), checkEvent: (e) => e }),
  };
  const string = { traits: { restrike: 0.05 } };
  /** The fall in dB of a strike at 1 kHz, after one that is much softer. */
  function fall(first, second) {
    const strike = impactStrike(oneMode(1000));
    const { left } = new Renderer(engine, NO_BURST)
      .send({ ...strike, ...first })
      .send({ ...strike, velocity: 0.01, ...second }, 0.1)
      .render(0.3);
    return db(probe(left, 1000, 0.05).amplitude / probe(left, 1000, 0.25).amplitude);
  }

  it("leaves only the new strike of that pitch", () => {
    expect(fall(string, string)).to.be.closeTo(40, 0.5);
  });

  it("lets other pitches and other objects ring", () => {
    expect(fall(string, { ...string, hz: 1059 })).to.be.below(0.5);
    expect(fall(string, { ...string, kind: "other" })).to.be.below(0.5);
    expect(fall({}, string)).to.be.below(0.5);
    expect(fall(string, {})).to.be.below(0.5);
  });
});
