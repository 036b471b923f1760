import { expect } from "chai";
import fc from "fast-check";
import { NOISE_ENGINE, Renderer } from "../../../../src/index.js";
import {
  DUMMY_HEAD,
  OCTAVES,
  balanceDb,
  earMeter,
  placeOfWidth,
  pointAt,
  stereoDb,
} from "../../../support/binaural.js";
import { errorDb, firstSound, peak, powerDb } from "../../../support/meters.js";
import { RATE, impulse, noise, placed, roughnessDb, tone } from "./support.js";

const river = (metres) => ({
  along: [
    [-5000, 0, -metres],
    [5000, 0, -metres],
  ],
});
const BEND = {
  along: [
    [-50, 0, -3],
    [3, 0, -3],
    [3, 0, 50],
  ],
};

/** The gain at one frequency, averaged over both ears. */
function gainDb(options, hz, sampleRate = RATE) {
  const [ours, plain] = [options, {}].map((settings) => earMeter(impulse({ ...settings, sampleRate }), sampleRate));
  const band = { octaves: hz < 1000 ? 0.3 : 0.05, reachMs: 0 };
  return ours(hz, band).db - plain(hz, band).db;
}

describe("places", () => {
  describe("distance", () => {
    it("passes a point at refDistance ahead unchanged, 192 samples later", () => {
      for (const simd of [true, false]) {
        const heard = noise({ place: { at: [0, 0, -3] }, refDistance: 3, simd }, "mono").render(0.1);
        const plain = noise({}, "mono").render(0.09).left;
        expect(errorDb(heard.left.subarray(192), plain)).to.be.below(-100);
        expect(errorDb(heard.right.subarray(192), plain)).to.be.below(-100);
      }
    });

    it("takes 6 dB from a point for each doubling, and makes it no louder inside refDistance", () => {
      for (const metres of [0.01, 0.5, 1, 2, 4, 8, 16])
        expect(gainDb({ place: { at: pointAt(40, metres) } }, 250)).to.be.closeTo(
          -20 * Math.log10(Math.max(1, metres)),
          0.1,
        );
    });

    it("takes 3 dB from a long line for each doubling, and 6 dB from a short one", () => {
      for (const metres of [0, 1, 2, 4, 8, 16, 32]) {
        const level = (place) => powerDb(gainOf(place) ** 2);
        expect(level(river(metres))).to.be.closeTo(-powerDb(Math.max(1, metres)), 0.05);
        const short = {
          along: [
            [-0.05, 0, -metres],
            [0.05, 0, -metres],
          ],
        };
        expect(level(short)).to.be.closeTo(-2 * powerDb(Math.max(1, metres)), 0.05);
      }
      const heard = (metres) => earMeter(noise({ place: river(metres) }).render(0.3), RATE)(250, { reachMs: 0 }).db;
      for (const metres of [2, 4, 8]) expect(heard(metres) - heard(2 * metres)).to.be.closeTo(3, 0.15);
    });

    it("gives a line the same level however many points it has", () => {
      const along = Array.from({ length: 1000 }, (_, i) => [i / 10 - 30, 1, -5]);
      expect(gainOf({ along })).to.be.closeTo(gainOf({ along: [along[0], along[999]] }), 1e-4);
    });

    it("is at full level inside a ball and all round", () => {
      const plain = stereoDb(noise().render(0.2));
      for (const place of ["around", { at: [3, -1, 2], radius: 10 }])
        expect(stereoDb(noise({ place }).render(0.2), 300)).to.be.closeTo(plain, 0.2);
      expect(gainOf({ at: [0, 0, 22], radius: 10 })).to.be.closeTo(0.5, 1e-9);
    });

    for (const sampleRate of [44100, 96000]) {
      it(`dulls a far sound as ISO 9613-1 says, at ${sampleRate} Hz`, () => {
        const perHundredMetres = { 250: 0.11, 500: 0.28, 1000: 0.5, 2000: 0.9, 4000: 2.3, 8000: 7.8, 16000: 28 };
        for (const metres of [100, 200]) {
          for (const [hz, db] of Object.entries(perHundredMetres)) {
            const loss = -gainDb({ place: { at: [0, 0, -metres] } }, Number(hz), sampleRate) - 20 * Math.log10(metres);
            expect(loss, `${hz} Hz`).to.be.closeTo((db * metres) / 100, 0.1 + (0.04 * db * metres) / 100);
          }
        }
      });
    }
  });

  describe("the head", () => {
    for (const placedAs of ["independent", "mono"]) {
      it(`has a dummy head's correlation at every width, from ${placedAs} channels @long`, () => {
        for (const [width, table] of Object.entries(DUMMY_HEAD)) {
          const meter = earMeter(noise({ place: placeOfWidth(width) }, placedAs).render(6), RATE);
          OCTAVES.forEach((hz, i) =>
            expect(meter(hz).correlation, `${width} at ${hz} Hz`).to.be.closeTo(table[i], hz > 1000 ? 0.2 : 0.1),
          );
        }
      });
    }

    it("is duller behind than ahead", () => {
      const loss = (hz) => gainDb({ place: { at: pointAt(0) } }, hz) - gainDb({ place: { at: pointAt(180) } }, hz);
      expect(loss(250)).to.be.closeTo(0, 0.1);
      expect(loss(6000)).to.be.within(4, 7);
    });

    it("pans at equal power for speakers, with no delay", () => {
      for (const degrees of [-90, -30, 0, 60, 150]) {
        const { left, right } = impulse({ place: { at: pointAt(degrees) }, panningModel: "equalpower" });
        const angle = (((degrees > 90 ? 180 - degrees : degrees) + 90) * Math.PI) / 360;
        expect(left[1192]).to.be.closeTo(Math.SQRT2 * Math.cos(angle), 1e-4);
        expect(right[1192]).to.be.closeTo(Math.SQRT2 * Math.sin(angle), 1e-4);
      }
    });

    it("hears the same from any pose, if the source keeps its place beside the head", () => {
      const listener = { position: { x: 10, y: 20, z: 30 }, forward: [0, 2, 0], up: [0, 1, 1] };
      const moved = impulse({ place: { at: [12, 23, 31], radius: 1 }, listener });
      expect(errorDb(moved.left, impulse({ place: { at: [2, 1, -3], radius: 1 } }).left)).to.be.below(-90);
    });
  });

  describe("movement", () => {
    /** Moves the listener once a frame, for a second. */
    function walk(renderer, poseAt) {
      for (let frame = 0; frame <= 60; frame++) renderer.setListener(poseAt(frame / 60), frame / 60);
      return renderer.render(1);
    }

    const WALKS = {
      "a turn": [{ at: [0, 0, -1] }, (t) => ({ forward: pointAt(180 * t) })],
      "entering a ball": [{ at: [0, 0, -6], radius: 3 }, (t) => ({ position: [0.5, 0, -6 * t] })],
      "passing a bend": [BEND, (t) => ({ position: [4 * t - 2, 0, 4 * t - 2] })],
      "crossing a line": [river(2), (t) => ({ position: [0, 0, -4 * t] })],
      "passing through a point": [{ at: [0, 0, 0] }, (t) => ({ position: [3 * t - 1.5, 0, 0] })],
    };
    for (const [name, [place, poseAt]] of Object.entries(WALKS)) {
      it(`makes no click in ${name}`, () => {
        const { left, right } = walk(tone(440, { place }), poseAt);
        for (const ear of [left, right]) expect(roughnessDb(ear, 440)).to.be.below(-60);
      });
    }

    it("changes level by no step on the way into a ball, or round a bend", () => {
      for (const place of [WALKS["entering a ball"][0], BEND]) {
        const renderer = noise({ place });
        const gains = Array.from({ length: 100 }, (_, step) => {
          renderer.setListener({ position: [0.04 * step, 0, -0.06 * step] }).render(512 / RATE);
          return renderer.setup.placement.gain;
        });
        gains.slice(1).forEach((gain, step) => expect(Math.abs(2 * powerDb(gain / gains[step]))).to.be.below(0.4));
      }
    });

    it("makes no click when the place jumps, changes its kind, or comes and goes", () => {
      const renderer = tone(440);
      [{ at: [2, 0, 0] }, { at: [-1, 0, 0] }, "around", BEND, null].forEach((place, i) =>
        renderer.setPlace(place, 0.15 * (i + 1)),
      );
      expect(roughnessDb(renderer.render(1).left, 440)).to.be.below(-50);
    });

    it("lets a turn be heard within 50 ms", () => {
      for (const sampleRate of [22050, 44100, 48000, 96000]) {
        const take = (from) =>
          noise({ place: { at: [2, 0, 0] }, listener: { forward: pointAt(from) }, sampleRate }, "mono")
            .setListener({ forward: pointAt(180) }, 0.0501)
            .render(0.105);
        const after = [0.095, 0.1].map((time) => Math.round(time * sampleRate));
        expect(balanceDb(take(0), ...after) / balanceDb(take(180), ...after)).to.be.above(0.85);
      }
    });

    it("moves a point along a straight line over rampTime", () => {
      const renderer = noise({ place: { at: [-10, 0, -2] } }).setPlace({ at: [10, 0, -2] }, 0.1, 0.4);
      for (const [seconds, x] of [
        [0.2, -5],
        [0.1, 0],
        [0.3, 10],
      ]) {
        renderer.render(seconds);
        expect(1 / renderer.setup.placement.gain).to.be.closeTo(Math.hypot(x, 2), 0.3);
      }
    });

    it("glides between places of different kinds over rampTime", () => {
      const heard = noise({ place: { at: [0, 0, -10] } })
        .setPlace("around", 0, 0.4)
        .render(0.5);
      const at = (time) => stereoDb(heard, time * RATE - 441, time * RATE + 441) - stereoDb(heard, 0.45 * RATE);
      expect(at(0.22)).to.be.closeTo(20 * Math.log10(0.55), 1);
    });

    it("starts from its new place after a silence", () => {
      const source = (frame) => Number(frame === 1000 || frame === 5000);
      const moved = placed(source, { place: { at: [2, 0, 0] } })
        .setPlace({ at: [-9, 0, 0] }, 5000 / RATE)
        .render(0.15);
      const there = placed(source, { place: { at: [-9, 0, 0] } }).render(0.15);
      expect(errorDb(moved.left.subarray(4000), there.left.subarray(4000))).to.be.below(-100);
    });

    it("gives the same sound with TypeScript kernels as with SIMD, while the listener turns", () => {
      const [plain, simd] = [false, true].map((simd) =>
        noise({ simd, place: { at: [1, 0, -2], radius: 1 } })
          .setListener({ forward: [1, 0, 0] }, 0.1, true)
          .render(0.1),
      );
      for (const ear of ["left", "right"]) expect(errorDb(simd[ear], plain[ear])).to.be.below(-100);
    });

    it("gives the same samples for any size of block", () => {
      const create = () =>
        noise({ place: BEND, signals: { occlusion: 0.5 } })
          .setListener({ position: [2, 0, 1] }, 0.04, true)
          .setPlace("around", 0.02);
      const pieces = create();
      const joined = Array.from({ length: 60 }, () => [...pieces.render(37 / RATE).left]).flat();
      expect(joined).to.eql([...create().render(2220 / RATE).left]);
    });

    it("stays finite and no louder than its source, wherever things are", () => {
      const metres = fc.oneof(fc.constantFrom(0, 1, -1, 1e-9, 1e9), fc.double({ min: -50, max: 50, noNaN: true }));
      const point = fc.tuple(metres, metres, metres);
      const place = fc.oneof(
        fc.constantFrom("around", null),
        fc.record({ at: point, radius: metres.map(Math.abs) }),
        fc.record({ along: fc.array(point, { minLength: 1, maxLength: 4 }) }),
      );
      const listener = fc.record({ position: point, forward: point, up: point });
      const options = fc.record({
        place,
        listener,
        refDistance: fc.constantFrom(0.001, 1, 1e9),
        sampleRate: fc.constantFrom(8000, 44100),
      });
      const check = (settings, next, pose) => {
        const heard = noise(settings).setPlace(next, 0.01, 0.01).setListener(pose, 0.015).render(0.04);
        return Math.max(peak(heard.left), peak(heard.right)) < 2 && !(stereoDb(heard) > -8.5);
      };
      fc.assert(fc.property(options, place, listener, check), { seed: 1, numRuns: 60 });
    });
  });

  describe("occlusion", () => {
    it("passes the open share, and the rest as a wooden wall does, with a place or none", () => {
      for (const [hz, wallDb] of [
        [400, -12],
        [2500, -19],
        [15000, -23],
      ]) {
        for (const occlusion of [0.5, 1]) {
          const expected = powerDb(1 - occlusion + occlusion * 10 ** (wallDb / 10));
          for (const place of [null, { at: [0, 0, -1] }])
            expect(gainDb({ place, signals: { occlusion } }, hz)).to.be.closeTo(expected, 0.5);
        }
      }
    });

    it("adds no delay, switches with no click, and leaves no trace", () => {
      expect(firstSound(impulse({ signals: { occlusion: 1 } }).left)).to.equal(1000);
      const { left } = tone(440).setSignal("occlusion", 1, 0.2).setSignal("occlusion", 0, 0.4).render(1);
      expect(roughnessDb(left, 440)).to.be.below(-50);
      expect(left.subarray(0.8 * RATE)).to.eql(
        tone(440)
          .render(1)
          .left.subarray(0.8 * RATE),
      );
    });
  });

  it("refuses a bad place by name, and changes nothing", () => {
    const renderer = noise({ place: BEND });
    const path = (length) => ({ along: Array.from({ length }, (_, i) => [i, 0, 0]) });
    for (const [place, message] of [
      [path(1001), /place.along.*1 to 1000.*1001/],
      [path(0), /place.along/],
      [{ along: [[0, 0, 0], { x: 1, y: NaN, z: 0 }] }, /place.along\[1\].y.*NaN/],
      [{ at: [0, NaN, 0] }, /place.at\[1\].*NaN/],
      [{ at: [0, 0] }, /place.at.*3.*2/],
      [{ at: [0, 0, 0], radius: -1 }, /place.radius.*-1/],
      [{ ...path(2), at: [0, 0, 0] }, /place must be/],
      ["everywhere", /"around".*"everywhere"/],
    ])
      expect(() => renderer.setPlace(place)).to.throw(message);
    expect(() => renderer.setListener({ forward: [1, 0, 0], up: [0, NaN, 0] })).to.throw(/listener.up\[1\].*NaN/);
    expect(renderer.render(0.02)).to.eql(noise({ place: BEND }).render(0.02));
    expect(() => renderer.setPlace(path(1000))).to.not.throw();
    expect(() => noise({ refDistance: 0 })).to.throw(/refDistance.*0/);
    expect(() => noise({ panningModel: "hrtf" })).to.throw(/panningModel.*"HRTF".*"hrtf"/);
    expect(() => new Renderer(NOISE_ENGINE, { place: "around" })).to.throw(/takes no place/);
  });
});

/** The gain that an engine is told of. */
function gainOf(place) {
  const renderer = noise({ place });
  renderer.render(1 / RATE);
  return renderer.setup.placement.gain;
}
