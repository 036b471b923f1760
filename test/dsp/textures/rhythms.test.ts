import { expect } from "chai";
import fc from "fast-check";
import { textureEngine } from "../../../src/textures/index.js";
import { meanSquare } from "../../support/meters.js";
import { eventsOf, rendererOf, soundingSpans } from "../../support/recipes.js";
import { START, oneOff } from "../../support/textures.js";

const RATE = 44100;
const CLICK = { level: -20, rings: [{ hz: 3000, q: 1 }] };
const startsIn = (samples) => soundingSpans(samples).map(({ start }) => start);

/** Each is the sample that is nearest to its exact time. */
function expectTimes(starts, first, period, count) {
  expect(starts).to.have.length.of.at.least(count);
  starts.forEach((start, i) => expect(start, `number ${i}`).to.be.closeTo(first + i * period, 0.501));
}

describe("a recipe's recurring gestures", () => {
  for (const version of [1, 2]) {
    it(`come on the exact sample of a regular period, in version ${version}`, () => {
      const signals = { period: { default: 0.025, min: 0.02, max: 1 } };
      const recurring = { seconds: 0.01, regularity: 1, opening: [CLICK], marks: [{ type: "tick", level: -20 }] };
      const { left } = rendererOf({ version, signals, recurring })
        .send(START, 21 / RATE)
        .render(1);
      expectTimes(startsIn(left), 21, 1102.5, 40);
      const events = eventsOf(textureEngine({ version, signals, recurring }), 0.3, { startFrame: 21 });
      expectTimes(
        events.map(({ frame }) => frame),
        21,
        1102.5,
        12,
      );
    });
  }

  it("each keep their own clock and offset, from any start and at any sample rate", () => {
    const check = (frame, first, second, offset, sampleRate) => {
      const rhythms = [
        { perSecond: first, seconds: 0.005, opening: [{ ...CLICK, pan: -1 }] },
        { perSecond: second, offset, seconds: 0.005, tones: [{ hz: 1000, level: -20, pan: 1 }] },
      ];
      const { left, right } = rendererOf({ rhythms }, { sampleRate, signals: { width: 1 } })
        .send(START, frame / sampleRate)
        .render(0.5);
      expectTimes(startsIn(left), frame, sampleRate / first, 3);
      expectTimes(startsIn(right), frame + (offset * sampleRate) / second, sampleRate / second, 3);
    };
    const rate = fc.integer({ min: 800, max: 5000 }).map((hundredths) => hundredths / 100);
    const offset = fc.nat(100).map((percent) => percent / 100);
    fc.assert(fc.property(fc.nat(200), rate, rate, offset, fc.constantFrom(22050, 44100, 48000), check), {
      seed: 2,
      numRuns: 15,
    });
  });

  it("do not drift in a minute @long", () => {
    const { left } = rendererOf({ rhythms: [{ perSecond: 7.3, seconds: 0.01, opening: [CLICK] }] })
      .send(START)
      .render(60);
    expectTimes(startsIn(left), 0, RATE / 7.3, 438);
  });

  it("have hits at set moments, which follow a signal for speed", () => {
    const signals = { speed: { default: 1, min: 0.1, max: 4, inOctaves: true } };
    const opening = [0, 0.04, 0.2].map((value) => ({ ...CLICK, at: { value, by: { speed: -1 } } }));
    const rhythms = [{ perSecond: { value: 2, times: ["speed"] }, seconds: 0.1, opening }];
    for (const speed of [1, 2]) {
      const { left } = rendererOf({ signals, rhythms }, { signals: { speed } })
        .send(START, 5 / RATE)
        .render(0.9 / speed);
      expect(startsIn(left)).to.eql([0, 0.04, 0.2, 0.5, 0.54, 0.7].map((at) => 5 + Math.round((at * RATE) / speed)));
    }
  });

  it("have them in a one-off too, however it overlaps another", () => {
    const recipe = { oneOff: { seconds: 0.001, opening: [{ ...CLICK, at: 0.1 }] } };
    const { left } = rendererOf(recipe)
      .send(oneOff(), 30 / RATE)
      .send(oneOff(), 1001 / RATE)
      .render(0.2);
    expect(startsIn(left)).to.eql([4440, 5411]);
  });

  it("begin a whistle on their sample", () => {
    const rhythms = [{ perSecond: 9, seconds: 0.01, whistles: [{ hz: 3000, q: 2, level: -20 }] }];
    expectTimes(startsIn(rendererOf({ rhythms }).send(START).render(0.5).left), 0, 4900, 5);
  });

  it("overlap four at a time, and share seven beyond the first of each", () => {
    // prettier-ignore
    const rhythm = { perSecond: 50, seconds: 10, beds: [{ colour: [[500, 0], [16000, 0]], level: -40 }] };
    const sounding = (count) => {
      const { left } = rendererOf({ rhythms: new Array(count).fill(rhythm) })
        .send(START)
        .render(1);
      return meanSquare(left, 8820) / 1e-4;
    };
    expect(sounding(2)).to.be.closeTo(8, 0.45);
    expect(sounding(6)).to.be.closeTo(13, 0.9);
  });

  it("stand still at a rate of 0", () => {
    const rhythms = [{ perSecond: { value: 20, times: ["intensity"] }, seconds: 0.01, opening: [CLICK] }];
    expect(
      startsIn(
        rendererOf({ rhythms }, { signals: { intensity: 0 } })
          .send(START)
          .render(0.3).left,
      ),
    ).to.eql([]);
  });
});
