// The machines keep their beat, and follow their speed.
import { expect } from "chai";
import { cabin, fan, train } from "../../../../src/textures/recipes/index.js";
import { bandDb, levelDb, powerSpectrum } from "../../../support/meters.js";
import { highPass, mean } from "../../../support/texture-statistics.js";
import { RATE, eventsOfType, monoOf, started } from "./play.js";

/** How far the power within `widthHz` of a frequency stands above that on either side. */
function prominenceDb(samples, hz, widthHz) {
  const power = powerSpectrum(samples, 65536);
  const around = (centre) => bandDb(power, RATE, centre - widthHz, centre + widthHz);
  return around(hz) - Math.max(around(hz - 3 * widthHz), around(hz + 3 * widthHz));
}

/** `places` are the metres, or turns, at which the events of one period come. */
function expectBeat(events, { perSecond, period, places }, seconds) {
  expect(events.length).to.be.closeTo((seconds * perSecond * places.length) / period, places.length);
  events.forEach(({ frame }, index) => {
    const place = Math.floor(index / places.length) * period + places[index % places.length];
    expect(frame - events[0].frame).to.be.closeTo((RATE * place) / perSecond, 2);
  });
}

describe("the ready machines @long", () => {
  for (const speed of [0.5, 1.5]) {
    it(`roll four axles over a joint every 25 m, at ${20 * speed} m/s`, () => {
      const beat = { perSecond: 20 * speed, period: 25, places: [0, 2.6, 7.4, 10] };
      expectBeat(eventsOfType(train, "clack", 20, { speed }), beat, 20);
    });

    it(`drive two axles over a seam every 45 m, at ${27 * speed} m/s`, () => {
      const beat = { perSecond: 27 * speed, period: 45, places: [0, 2.7] };
      expectBeat(eventsOfType(cabin, "bump", 20, { speed, jet: 0, car: 1 }), beat, 20);
    });

    it(`turn five blades ${18 * speed} times a second, with a wobble at each turn`, () => {
      expectBeat(eventsOfType(fan, "turn", 20, { speed }), { perSecond: 18 * speed, period: 1, places: [0] }, 20);
      const sound = monoOf(started(fan, { signals: { speed } }).render(10));
      for (const harmonic of [1, 2, 3]) expect(prominenceDb(sound, 90 * speed * harmonic, 2)).to.be.above(8);
      const air = highPass(sound, RATE, 700);
      const turn = RATE / (18 * speed);
      const levelAt = (phase) => levelDb(air.filter((_, at) => Math.abs(((at / turn) % 1) - phase) < 0.05));
      const levels = [0.05, 0.3, 0.55, 0.8].map(levelAt);
      expect(Math.max(...levels) - Math.min(...levels)).to.be.within(0.7, 2);
    });

    it(`have engines that follow a speed of ${speed}`, () => {
      const sound = (preset) => monoOf(started(cabin, { preset, signals: { speed } }).render(15));
      expect(prominenceDb(sound("aircraft"), 243 * speed, 2)).to.be.above(5);
      expect(prominenceDb(sound("car"), 80 * speed, 2)).to.be.above(5);
    });
  }

  it("make the train's clacks stand out of its rumble, unless the rail is welded", () => {
    function riseDb(joints) {
      const { left } = started(train, { signals: { joints } }).render(20);
      const starts = Array.from({ length: 14 }, (_, rail) => (rail + 1) * 1.25 * RATE);
      return mean(starts.map((start) => levelDb(left, start, start + 1000) - levelDb(left, start - 1000, start)));
    }
    expect(riseDb(1)).to.be.within(6, 15);
    expect(riseDb(0)).to.be.closeTo(0, 2);
  });
});
