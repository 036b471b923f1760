import { expect } from "chai";
import { Random } from "../../../src/math/random.js";
import { EventClock } from "../../../src/synthesis/event-clock.js";
import { meanSquare } from "../../support/meters.js";
import { mean } from "../../support/texture-statistics.js";

describe("an event clock", () => {
  it("keeps its mean rate, whether regular, independent or clustered", () => {
    const deviations = [-0.65, 0, 0.5].map((clustering) => {
      const clock = new EventClock(new Random(1, 0), clustering);
      const times = [];
      for (let span = 0; span < 100000; span++) {
        clock.expected = 0.3;
        while (clock.next()) times.push(0.3 * (span + clock.position));
      }
      const gaps = times.slice(1).map((time, i) => time - times[i]);
      expect(mean(gaps)).to.be.closeTo(1, 0.03);
      return Math.sqrt(meanSquare(gaps) - mean(gaps) ** 2);
    });
    // The last is an even mixture of exponential gaps with means of 0.2 and 1.8.
    [0.35, 1, Math.sqrt(0.2 ** 2 + 1.8 ** 2 - 1)].forEach((deviation, i) =>
      expect(deviations[i]).to.be.closeTo(deviation, 0.04),
    );
  });
});
