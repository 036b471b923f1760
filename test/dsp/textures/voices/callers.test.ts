import { expect } from "chai";
import { textureEngine } from "../../../../src/textures/index.js";
import { levelDb, peak } from "../../../support/meters.js";
import { eventsOf, meanHz, rendererOf, soundingSpans } from "../../../support/recipes.js";
import { START, oneOff } from "../../../support/textures.js";

const RATE = 44100;
const PEEP = [{ syllables: [{ hz: 3000, seconds: 0.01 }] }];
const TUNE = [{ count: 4, syllables: [{ hz: [2000, 6000], seconds: [0.005, 0.02], gap: [0.003, 0.01] }] }];
const caller = (fields) => ({ type: "call", count: 1, perSecond: 5, level: -20, phrase: PEEP, ...fields });
const calls = (fields, seconds, options) =>
  eventsOf(textureEngine({ version: 2, callers: [caller(fields)] }), seconds, options);
const groupBy = (items, key) => [...new Set(items.map(key))].map((one) => items.filter((item) => key(item) === one));

/** The pitches of each phrase's syllables, in octaves, for one caller who calls like clockwork. */
function phrasesOf(fields, seconds) {
  const { left } = rendererOf({ callers: [caller({ regularity: 1, tempoSpread: 0, ...fields })] })
    .send(START)
    .render(seconds);
  const phrases = groupBy(soundingSpans(left), ({ start }) => Math.floor((5 * start) / RATE));
  return phrases.map((spans) => spans.map((span) => Math.log2(meanHz(left, span))));
}
const distance = (a, b) => Math.max(...a.map((octaves, i) => Math.abs(octaves - b[i])));
const distinct = (phrases, tolerance) =>
  phrases.filter((phrase, i) => phrases.slice(0, i).every((other) => distance(phrase, other) > tolerance)).length;

describe("a recipe's callers", () => {
  it("each keep a place, a level and a pitch, and report each call on its sample @long", () => {
    const fields = { count: 4, perSecond: 3, pitchSpread: 0.5, variation: 0, falloffDb: 4 };
    const events = calls(fields, 4, { signals: { width: 1 } });
    const { left, right } = rendererOf({ callers: [caller(fields)] }, { signals: { width: 1 } })
      .send(START)
      .render(4.1);
    const alone = events.filter((event) =>
      events.every((other) => other === event || Math.abs(other.frame - event.frame) > 700),
    );
    const starts = soundingSpans(left).map(({ start }) => start);
    const individuals = groupBy(alone, ({ pan }) => pan).sort((a, b) => b[0].level - a[0].level);
    expect(individuals).to.have.length(4);
    const pitches = individuals.map((own, rank) => {
      const heard = own.map(({ frame, level, pan }) => {
        expect(starts).to.include(frame);
        expect(20 * Math.log10(level)).to.be.closeTo(-20 - 4 * Math.log2(1 + rank), 0.01);
        expect(peak(right, frame, frame + 400)).to.be.closeTo(level * Math.sqrt(2 + 2 * pan), 0.02 * level);
        return meanHz(left, { start: frame + 100, end: frame + 300 });
      });
      expect(Math.max(...heard) / Math.min(...heard)).to.be.below(1.003);
      expect(Math.abs(Math.log2(heard[0] / 3000))).to.be.below(0.5);
      return [Math.log2(heard[0])];
    });
    expect(distinct(pitches, 0.1)).to.equal(4);
  });

  it("repeat a stock of phrases, and never one twice in a row", () => {
    const phrases = phrasesOf({ phrase: TUNE, stock: 3, variation: 0 }, 4);
    expect(phrases.map(({ length }) => length)).to.eql(new Array(20).fill(4));
    expect(distinct(phrases, 0.005)).to.equal(3);
    phrases.slice(1).forEach((phrase, i) => expect(distance(phrase, phrases[i])).to.be.above(0.05));
  });

  it("change a phrase each time, but leave it recognisable", () => {
    const phrases = phrasesOf({ phrase: TUNE, stock: 3 }, 4);
    expect(distinct(phrases, 0.001)).to.equal(20);
    expect(distinct(phrases, 0.1)).to.equal(3);
  });

  it("repeat a syllable with its gap and steps, at their tempo", () => {
    const syllable = { hz: 4000, seconds: 0.02, gap: 0.01, repeats: 4, stepOctaves: -0.25, stepDb: -3 };
    const fields = {
      phrase: [{ syllables: [syllable] }],
      variation: 0,
      pitchSpread: 0,
      tempoSpread: 0,
      tempo: 1,
      pitch: 0.5,
    };
    const { left } = rendererOf({ callers: [caller({ ...fields, scatter: 0 })] })
      .send(START)
      .render(0.1);
    const spans = soundingSpans(left);
    expect(spans).to.have.length(4);
    spans.forEach((span, i) => {
      expect(span.start).to.be.closeTo(661.5 * i, 0.51);
      expect(Math.log2(meanHz(left, span) / 4000)).to.be.closeTo(0.5 - 0.25 * i, 0.005);
      expect(levelDb(left, span.start + 100, span.end - 100)).to.be.closeTo(-20 - 3 * i, 0.2);
    });
  });

  it("call as often as their count, rate and bouts say @long", () => {
    const rate = (fields) =>
      calls({ perSecond: 10, tempoSpread: 0, phrase: undefined, hit: { rings: [{ hz: 900, q: 3 }] }, ...fields }, 20)
        .length / 20;
    expect(rate({ count: 3 })).to.be.closeTo(30, 1.5);
    expect(rate({ count: 0.3 })).to.be.closeTo(3, 0.8);
    expect(rate({ count: 8, bout: { seconds: 0.5, restSeconds: 1.5 } })).to.be.closeTo(20, 2.5);
  });

  it("fade out of a long call when they are no longer counted", () => {
    const phrase = [{ syllables: [{ hz: 500, seconds: 30 }] }];
    const recipe = {
      callers: [caller({ count: { value: 1, times: ["some"] }, phrase })],
      signals: { some: { default: 1, min: 0, max: 1 } },
    };
    const { left } = rendererOf(recipe).send(START).setSignal("some", 0, 0.1).render(1);
    expect(peak(left, 0.25 * RATE, 0.3 * RATE)).to.be.above(0.05);
    expect(peak(left, 0.8 * RATE)).to.equal(0);
    expect(peak(left.subarray(1).map((sample, i) => sample - left[i]))).to.be.below(0.014);
  });

  it("give their hits their own place and pitch", () => {
    const fields = { phrase: undefined, hit: { rings: [{ hz: 2000, q: 20 }] }, pitchSpread: 1, regularity: 1 };
    const { left, right } = rendererOf({ callers: [caller(fields)] })
      .send(START)
      .render(0.9);
    const [{ pan }] = calls(fields, 0.1);
    const spans = soundingSpans(left);
    expect(spans).to.have.length.within(4, 5);
    expect(Math.abs(Math.log2(meanHz(left, spans[0]) / 2000))).to.be.within(0.02, 1);
    for (const span of spans) {
      expect(meanHz(left, span)).to.be.closeTo(meanHz(left, spans[0]), 1);
      expect(right[span.start] / left[span.start]).to.be.closeTo(Math.sqrt((1 + pan) / (1 - pan)), 1e-4);
    }
  });

  it("are the one-off of a recipe that has none: the nearest of a kind that is present", () => {
    const absent = caller({ count: { value: 1, times: ["intensity"] }, pitch: -2 });
    const recipe = { callers: [absent, caller({ variation: 0 })] };
    const options = { signals: { intensity: 0 } };
    const started = rendererOf(recipe, options).send(START).render(0.02).left;
    const renderer = rendererOf(recipe, options);
    for (let i = 0; i < 8; i++) renderer.send(oneOff(0.5), (77 + 4000 * i) / RATE);
    const { left } = renderer.render(1);
    expect(soundingSpans(left).map(({ start }) => start)).to.eql([0, 1, 2, 3, 4, 5, 6, 7].map((i) => 77 + 4000 * i));
    for (const span of soundingSpans(left)) {
      expect(meanHz(left, span)).to.be.closeTo(meanHz(started, soundingSpans(started)[0]), 2);
      expect(peak(left, span.start, span.end) / peak(started)).to.be.closeTo(0.5, 0.01);
    }
  });
});
