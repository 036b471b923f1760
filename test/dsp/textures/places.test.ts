import { expect } from "chai";
import { BIRD_ENGINE, FROG_ENGINE, INSECT_ENGINE, Renderer, textureEngine } from "../../../src/index.js";
import { DUMMY_HEAD, OCTAVES, balanceDb, earMeter, placeOfWidth, pointAt, stereoDb } from "../../support/binaural.js";
import { errorDb, firstSound, peak } from "../../support/meters.js";
import { expectEventsAtTheirPoints, expectLevelKept, renderWithEvents } from "../../support/places.js";
import { rendererOf } from "../../support/recipes.js";
import { START, TEXTURES, oneOff, startedTexture, stoppedTexture } from "../../support/textures.js";

const RATE = 44100;
// prettier-ignore
const colour = [[100, 0], [12000, 0]];
const BURST = { burst: { colour, seconds: 0.002 } };
const RING = { rings: [{ hz: 2000, q: 30 }] };
const LINE = {
  along: [
    [-30, -1, -4],
    [30, -1, -4],
  ],
};
const shower = (hit, perSecond) => ({
  steady: { showers: [{ type: "drop", perSecond, level: -20, scatter: 1, ...hit }] },
});
const callers = (fields, seconds = 0.01) => ({
  callers: [
    { type: "call", count: 1, perSecond: 2, level: -20, phrase: [{ syllables: [{ hz: 2000, seconds }] }], ...fields },
  ],
});

const take = (recipe, options, seconds, prepare = (renderer) => renderer) =>
  renderWithEvents(
    (watched) =>
      prepare(new Renderer(watched(textureEngine({ version: 2, ...recipe })), { seed: 1, ...options }).send(START)),
    seconds,
  );

describe("placed textures", () => {
  it("have a dummy head's correlation at every width @long", () => {
    for (const [width, table] of Object.entries(DUMMY_HEAD)) {
      const meter = earMeter(startedTexture("rain", {}, { place: placeOfWidth(width) }).render(4), RATE);
      OCTAVES.forEach((hz, i) =>
        expect(meter(hz).correlation, `${width} at ${hz} Hz`).to.be.closeTo(table[i], hz > 1000 ? 0.2 : 0.1),
      );
    }
  });

  const PARTS = {
    "a panned bed": { steady: { beds: [{ colour, level: -24, pan: 0.8 }] } },
    bursts: shower(BURST, 600),
    rings: shower({ rings: [{ hz: [300, 5000], q: 30 }] }, 600),
    whistles: { steady: { whistles: [{ hz: 700, q: 5, level: -24 }] } },
    tones: { steady: { tones: [{ hz: 700, level: -24 }] } },
    calls: { ...callers({ count: 6, perSecond: 8 }), reverb: { db: -3, seconds: 0.2 } },
  };
  for (const [name, recipe] of Object.entries(PARTS)) {
    it(`keep the level of ${name} at refDistance @long`, () =>
      expectLevelKept((options) => rendererOf(recipe, options).send(START), 1, 0.7));
  }

  for (const [name, recipe] of Object.entries({
    bursts: shower(BURST, 8),
    rings: shower(RING, 8),
    calls: callers({ count: 8, perSecond: 1 }),
  })) {
    it(`play ${name} each from the point of the shape that they report @long`, () => {
      const ball = { at: [0, 1, -3], radius: 2.5 };
      for (const place of [LINE, ball, "around"]) {
        const heard = take(recipe, { place, panningModel: "equalpower" }, 3);
        expectEventsAtTheirPoints(heard, 2000, 0.04);
        for (const {
          place: [x, y, z],
        } of heard.events) {
          if (place === LINE) expect([Math.abs(x) <= 30, y, z]).to.eql([true, -1, -4]);
          if (place === ball) expect(Math.hypot(x, y - 1, z + 3)).to.be.at.most(2.5);
        }
      }
    });
  }

  it("draw events from a line as its parts are heard: half within 45° of the nearest point @long", () => {
    const { events } = take(
      shower(RING, 20),
      {
        place: {
          along: [
            [-900, 0, -4],
            [900, 0, -4],
          ],
        },
      },
      20,
    );
    expect(events.filter(({ place }) => Math.abs(place[0]) < 4).length / events.length).to.be.closeTo(0.5, 0.07);
  });

  it("report the point itself, and the time at which the event is heard", () => {
    const [plain, placed] = [null, { at: [3, 0, -4] }].map((place) => take(shower(RING, 8), { place }, 0.6));
    expect(plain.events[0].place).to.eql([NaN, NaN, NaN]);
    expect(placed.events[0]).to.deep.include({ frame: plain.events[0].frame + 192, place: [3, 0, -4] });
    expect(placed.events[0].pan).to.be.closeTo(0.6, 1e-9);
  });

  const LONG_SOUNDS = {
    "a ring": { oneOff: { seconds: 0.1, opening: [{ type: "drop", level: -20, rings: [{ hz: 2000, q: 2000 }] }] } },
    "a burst": { oneOff: { seconds: 0.1, opening: [{ type: "drop", level: -20, burst: { colour, seconds: 0.5 } }] } },
    "a call": callers({}, 0.5),
  };
  for (const [name, recipe] of Object.entries(LONG_SOUNDS)) {
    it(`leave ${name} where it is as the head turns`, () => {
      const options = { place: "around", panningModel: "equalpower" };
      const heard = take(recipe, options, 0.3, (renderer) =>
        (recipe.oneOff ? renderer.send(oneOff(), 0.0103) : renderer).setListener({ forward: [1, 0, 0] }, 0.15),
      );
      const [x, , z] = heard.events[0].place;
      const lateralAt = (time) => Math.tanh((balanceDb(heard, time * RATE, (time + 0.04) * RATE) * Math.LN10) / 20);
      expect(lateralAt(0.1)).to.be.closeTo(x / Math.hypot(x, z), 0.02);
      expect(lateralAt(0.2)).to.be.closeTo(z / Math.hypot(x, z), 0.02);
    });
  }

  it("keep a caller on its perch as the head turns, and give it another once it has been left behind", () => {
    const { events } = take(callers({ perSecond: 10 }), { place: "around" }, 1.2, (renderer) =>
      renderer
        .setListener({ forward: [1, 0, 0] }, 0.3)
        .setPlace("around", 0.4)
        .setListener({ position: [100, 0, 0] }, 0.7),
    );
    const perches = (from, to) => [
      ...new Set(events.filter(({ frame }) => frame > from * RATE && frame < to * RATE).map(({ place }) => place[0])),
    ];
    expect(perches(0, 0.7)).to.have.length(1);
    expect(perches(0.75, 2)).to.have.length(1);
    expect(perches(0.75, 2)[0]).to.be.closeTo(100, 8);
  });

  it("put birds, insects and frogs in their place, at the level that they have with none @long", () => {
    for (const engine of [BIRD_ENGINE, INSECT_ENGINE, FROG_ENGINE]) {
      const [plain, placed] = [null, { at: [4, 0, 0], radius: 3 }].map((place) => {
        const options = { seed: 1, place, panningModel: "equalpower", signals: { intensity: 1 } };
        return renderWithEvents((watched) => new Renderer(watched(engine), options).send(START), 1.5);
      });
      expect(stereoDb(placed)).to.be.closeTo(stereoDb(plain), 1);
      expect(balanceDb(placed)).to.be.above(6);
      expect(placed.events).to.not.eql([]);
      for (const { place } of placed.events) expect(Math.hypot(place[0] - 4, place[1], place[2])).to.be.at.most(3);
    }
  });

  it("keep a long call in earshot of a listener who walks on", () => {
    const heard = take(callers({}, 5), { place: "around" }, 0.6, (renderer) =>
      renderer.setListener({ position: [100, 0, 0] }, 0.6, true),
    );
    expect(stereoDb(heard, 0.3 * RATE) - stereoDb(take(callers({}, 5), {}, 0.6), 0.3 * RATE)).to.be.within(-6, 0.5);
  });

  it("change by under 1 dB in each ear on turning in even rain @long", () => {
    for (const place of ["around", { at: [4, -2, 3], radius: 40 }]) {
      const [ahead, ...others] = [0, 90, 200].map((degrees) =>
        startedTexture("rain", {}, { place, listener: { forward: pointAt(degrees) } }).render(1.5),
      );
      const turning = startedTexture("rain", {}, { place });
      for (let frame = 0; frame < 90; frame++) turning.setListener({ forward: pointAt(4 * frame) }, frame / 60);
      for (const heard of [...others, turning.render(1.5)]) {
        expect(stereoDb(heard)).to.be.closeTo(stereoDb(ahead), 0.5);
        expect(balanceDb(heard)).to.be.closeTo(0, 1);
      }
    }
  });

  it("fade, equalise and limit the sounds that have their own points", () => {
    const create = (hit, options) =>
      rendererOf({ maxPeakDb: -12, ...shower(hit, 40) }, { place: "around", ...options });
    const fading = create(RING)
      .send({ type: "start", fadeSeconds: 30 })
      .send({ type: "stop", fadeSeconds: 0 }, 0.3)
      .render(0.4).left;
    expect(peak(fading)).to.be.within(1e-5, 0.003);
    expect(peak(fading, 0.32 * RATE)).to.equal(0);
    for (const hit of [BURST, RING]) {
      const level = (options) => stereoDb(create(hit, options).send(START).render(0.2));
      expect(level({ gains: 0.1 }) - level({})).to.be.closeTo(-20, 0.3);
    }
    const tilted = (tilt) =>
      earMeter(
        create(BURST, { signals: { "spectrum.tilt": tilt } })
          .send(START)
          .render(0.2),
        RATE,
      )(4000, { reachMs: 0 }).db;
    expect(tilted(-6) - tilted(0)).to.be.closeTo(-12, 1.5);
    // The nearer ear gains up to 3 dB.
    expect(
      peak(
        create({ ...RING, level: 0 })
          .send(START)
          .render(0.3).left,
      ),
    ).to.be.within(0.15, 0.25 * Math.SQRT2);
  });

  it("sound from a one-off's sample while stopped, and give the same samples for any size of block", () => {
    const create = () =>
      stoppedTexture("fire", {}, { place: LINE }).send(oneOff(), 0.0103).send(START, 0.02).send(oneOff(), 0.0317);
    const whole = create().render(4440 / RATE).left;
    expect(firstSound(whole)).to.be.within(455, 455 + 192 + 64);
    const pieces = create();
    const joined = Array.from({ length: 120 }, () => [...pieces.render(37 / RATE).left]).flat();
    expect(errorDb(joined, whole)).to.be.below(-120);
  });

  it("give the same samples with and without SIMD, although outlets make the heap grow", () => {
    const [ours, reference] = [true, false].map((simd) =>
      startedTexture("rain", {}, { place: "around", simd }).send(oneOff(), 0.05).render(0.12),
    );
    expect(errorDb(ours.left, reference.left)).to.be.below(-70);
  });

  it("stay finite and within 3 dB of full scale in every preset, at any rate, as the place comes and goes @long", () => {
    const places = [{ at: [1, 0, 0] }, "around", null, LINE];
    Object.entries(TEXTURES).forEach(([name, { presets }]) =>
      Object.keys(presets).forEach((preset, i) => {
        const renderer = startedTexture(
          name,
          { intensity: 1 },
          { preset, sampleRate: [44100, 8000, 96000][i % 3], simd: i !== 1 },
        );
        places.forEach((place, step) => renderer.setPlace(place, 0.1 * step));
        const { left, right } = renderer.render(0.45);
        expect(Math.max(peak(left), peak(right)), `${name} ${preset}`).to.be.below(Math.SQRT2);
      }),
    );
  });

  it("leave a recipe's own signal named occlusion to the recipe", () => {
    const create = (name) =>
      rendererOf({ signals: { [name]: { default: 1, min: 0, max: 1 } }, ...PARTS.bursts }).send(START);
    expect(create("occlusion").render(0.05)).to.eql(create("other").render(0.05));
  });
});
