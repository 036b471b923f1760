import { expect } from "chai";
import fc from "fast-check";
import { FILTER_ENGINE, Renderer } from "../../../src/index.js";
import { levelDb, peak } from "../../support/meters.js";
import { probe } from "../impacts/support.js";
import { RATE, between, noise, sine, sound, through } from "./support.js";

const CAPTURE = { type: "capture" };
const PITCHES = [400, 1200, 2000];
/** Each pitch for half a second, and then silence. */
const NOTES = sound(1.5, (time) => 0.3 * sine(PITCHES[Math.floor(2 * time)], time));
const create = () => new Renderer(FILTER_ENGINE, { seed: 1 });
const heard = (samples, time) => PITCHES.map((hz) => +probe(samples, hz, time).amplitude.toFixed(2));

describe("a new moment for the freeze", () => {
  it("is taken however briefly `freeze` is 0, wherever that falls in a control block", () => {
    for (const samples of [0, 1, 44]) {
      for (const place of [0, 1, 10, 63]) {
        const time = (64 * 620 + place) / RATE;
        const renderer = create().setSignal("freeze", 1, 0.4);
        renderer.setSignal("freeze", 0, time).setSignal("freeze", 1, time + samples / RATE);
        expect(heard(through(renderer, NOTES).left, 1.3), `${samples} at ${place}`).to.eql([0, 0.3, 0]);
      }
    }
  });

  it("is taken by each capture, of which the first freezes", () => {
    const renderer = create().send(CAPTURE, 0.4).send(CAPTURE, 0.9).send(CAPTURE, 1.4).setSignal("freeze", 0, 2);
    const { left } = through(renderer, NOTES, 2.3);
    expect([0.8, 1.3, 1.9].map((time) => heard(left, time))).to.eql([
      [0.3, 0, 0],
      [0, 0.3, 0],
      [0, 0, 0.3],
    ]);
    expect(peak(between(left, 2.2, 2.3))).to.equal(0);
  });

  it("cross-fades from the last, with no click and none of the input between them", () => {
    // The input moves on to its third note just after the capture.
    const { left } = through(create().send(CAPTURE, 0.4).send(CAPTURE, 1), NOTES);
    const steps = Array.from({ length: 60 }, (_, i) =>
      PITCHES.map((hz) => probe(left, hz, 0.98 + i / 500, 0.01).amplitude),
    );
    for (const [last, next, input] of steps) {
      expect(last + next).to.be.closeTo(0.3, 0.01);
      expect(input).to.be.below(0.002);
    }
    expect(steps.filter(([last]) => last > 0.03 && last < 0.27)).to.have.length.within(10, 14);
  });

  it("keeps the level of noise through the cross-fade", () => {
    const renderer = create();
    for (let i = 0; i < 60; i++) renderer.send(CAPTURE, 0.3 + i / 20);
    expect(levelDb(between(through(renderer, noise(3.3)).left, 0.5, 3.2))).to.be.closeTo(-20, 0.3);
  });

  it("leaves `freeze` where it is, unless that is 0", () => {
    const renderer = create().setSignal("freeze", 0.5, 0.4).send(CAPTURE, 0.9);
    expect(heard(through(renderer, NOTES).left, 1.3)).to.eql([0, 0.15, 0.15]);
  });

  it("is the same for a hundred captures at one time as for one", () => {
    const take = (count) => {
      const renderer = create();
      for (let i = 0; i < count; i++) renderer.send(CAPTURE, 0.4).send(CAPTURE, 0.9);
      return through(renderer, NOTES).left;
    };
    expect(take(100)).to.eql(take(1));
  });

  it("ends on the last one asked for, and is never loud, after any flurry of calls", () => {
    const call = fc.tuple(fc.constantFrom(null, 0, 0.5, 1), fc.integer({ min: 0.75 * RATE, max: 0.85 * RATE }));
    const check = (calls) => {
      const renderer = create().setSignal("freeze", 1, 0.4);
      for (const [value, frame] of calls)
        if (value === null) renderer.send(CAPTURE, frame / RATE);
        else renderer.setSignal("freeze", value, frame / RATE);
      const { left } = through(renderer.setSignal("freeze", 1, 0.85).send(CAPTURE, 0.85), NOTES);
      expect(heard(left, 1.3)).to.eql([0, 0.3, 0]);
      expect(peak(left)).to.be.below(0.4);
    };
    fc.assert(fc.property(fc.array(call, { maxLength: 30 }), check), { seed: 22, numRuns: 20 });
  });
});
