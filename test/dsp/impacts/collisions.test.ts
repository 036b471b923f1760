import { expect } from "chai";
import fc from "fast-check";
import { Collisions, impactOf } from "../../../src/impacts/sequences/collisions.js";
import { Random } from "../../../src/math/random.js";

const create = () => new Collisions(new Random(1));

/** The indices of the speeds that are impacts, when one pair is reported at a steady rate. */
function impactsAmong(speeds, secondsApart) {
  const collisions = create();
  return speeds.flatMap((speed, index) => (collisions.report("pair", speed, index * secondsApart) ? [index] : []));
}

describe("collisions", () => {
  it("are not made by bodies that rest or part", () => {
    expect(impactsAmong([0.16, 0, -3, 0.33], 1)).to.eql([]);
  });

  it("are made once by bodies that are pressed together", () => {
    expect(impactsAmong(Array(100).fill(1), 1 / 30)).to.eql([0]);
  });

  it("are made again by a box that topples, and by each bounce, but not within 50 ms", () => {
    expect(impactsAmong([3, 0, 2, 0.1, 0.1, 2], 1 / 60)).to.eql([0, 5]);
    expect(impactsAmong([3, 2, 1.3, 0.9], 0.06)).to.eql([0, 1, 2, 3]);
  });

  it("remember only the latest pairs, even if the clock stands still", () => {
    for (const [secondsApart, most] of [
      [0.001, 51],
      [0, 4096],
    ]) {
      const collisions = create();
      for (let id = 0; id < 20000; id++) collisions.report(String(id), 2, id * secondsApart);
      expect(collisions.pairs.size).to.be.within(1, most);
    }
  });

  it("share a bounded power among any impacts, and leave a lone one as it is", () => {
    const mass = fc.constantFrom(1e-320, 0.005, 1, 1e300, Infinity);
    const impact = fc.tuple(fc.double({ min: 0.36, max: 1000, noNaN: true }), mass, mass);
    const steps = fc.array(fc.array(impact, { minLength: 1, maxLength: 40 }), { minLength: 1, maxLength: 6 });
    const property = fc.property(steps, (given) => {
      const collisions = create();
      const impacts = given.map((step) => step.map((values) => impactOf(...values)));
      const played = impacts.flatMap((step) => collisions.share(step, 0));
      expect(played.reduce((sum, { velocity }) => sum + 2 * velocity ** 2, 0)).to.be.within(0, 1);
      const [lone] = impacts[0];
      expect(collisions.share([lone], 1)).to.eql([{ ...lone, delay: 0 }]);
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });
});
