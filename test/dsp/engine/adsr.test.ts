import { expect } from "chai";
import fc from "fast-check";
import { Adsr, levelAfterAttack, levelAfterRelease } from "../../../src/engine/adsr.js";

const RATE = 1000;
const seconds = fc.nat(50).map((samples) => samples / RATE);
const curve = fc.constantFrom("linear", "exponential");
const level = fc.nat(10).map((tenths) => tenths / 10);
const settings = fc.record({
  attack: seconds,
  decay: seconds,
  sustain: level,
  release: seconds,
  attackCurve: curve,
  decayCurve: curve,
  releaseCurve: curve,
});

describe("Adsr", () => {
  it("follows its closed form, and ends on exactly 0", () => {
    const property = fc.property(settings, level, fc.integer({ min: 1, max: 120 }), (envelope, velocity, held) => {
      const adsr = new Adsr(RATE);
      const levels = new Float32Array(held + 51);
      adsr.attack(envelope, velocity);
      adsr.fill(levels, 0, held);
      adsr.release(envelope);
      adsr.fill(levels, held, levels.length);
      levels.forEach((value, i) => {
        // With no decay, the last sample of the attack is still at the peak.
        if (envelope.decay === 0 && i + 1 === Math.round(envelope.attack * RATE)) return;
        const released = levelAfterRelease(
          envelope,
          levelAfterAttack(envelope, velocity, 0, held / RATE),
          (i + 1 - held) / RATE,
        );
        expect(value).to.be.closeTo(
          i < held ? levelAfterAttack(envelope, velocity, 0, (i + 1) / RATE) : released,
          1e-6,
        );
      });
      expect([levels.at(-1), adsr.silent]).to.eql([0, true]);
    });
    fc.assert(property, { seed: 6, numRuns: 300 });
  });
});
