import { expect } from "chai";
import fc from "fast-check";
import { layoutCentres } from "../../../src/engine/bands/layouts.js";
import { Runner } from "../../../src/engine/runner.js";
import { Heap } from "../../../src/wasm/heap.js";
import { bandDb, correlation, errorDb, firstSound, levelDb, peak, powerSpectrum } from "../../support/meters.js";
import { START, TEXTURES, oneOff, startedTexture, stoppedTexture } from "../../support/textures.js";

const RATE = 44100;
const minus = (a, b) => a.map((sample, i) => sample - b[i]);

for (const [name, { info }] of Object.entries(TEXTURES)) {
  // A peal is long, and from afar has no top to shape.
  const [oneOffSeconds, near] = name === "thunder" ? [22, { distance: 100 }] : [5.3, {}];

  describe(`${name} engine`, () => {
    it("is at full level from the sample of a start, and fades in straight lines", () => {
      const take = (fadeSeconds) =>
        stoppedTexture(name)
          .send({ type: "start", fadeSeconds }, 1001 / RATE)
          .send({ type: "stop", fadeSeconds }, 0.2)
          .render(0.35).left;
      const [abrupt, faded] = [take(0), take(0.1)];
      expect(firstSound(abrupt)).to.equal(1001);
      expect(levelDb(abrupt, 1001, 1033)).to.be.above(levelDb(abrupt, 1001, 5000) - 15);
      expect(peak(abrupt, 0.2 * RATE)).to.equal(0);
      for (const share of [0.1, 0.5, 1])
        expect(faded[1000 + share * 4410] / abrupt[1000 + share * 4410]).to.be.closeTo(share, 1e-4);
      expect(peak(faded, 0.29 * RATE, 0.3 * RATE)).to.be.above(0);
      expect(peak(faded, 0.3 * RATE)).to.equal(0);
    });

    it("starts a one-off on its sample: stopped, playing, or over another", () => {
      const check = (frame, playing, overAnother) => {
        const take = (withIt) => {
          const renderer = playing ? startedTexture(name) : stoppedTexture(name);
          if (overAnother) renderer.send(oneOff(), 0);
          return (withIt ? renderer.send(oneOff(), frame / RATE) : renderer).render(0.03).left;
        };
        expect(firstSound(minus(take(true), take(false)))).to.equal(frame);
      };
      fc.assert(fc.property(fc.integer({ min: 1, max: 1000 }), fc.boolean(), fc.boolean(), check), {
        seed: 1,
        numRuns: 12,
      });
    });

    it("ends a one-off in silence, and makes it quieter with velocity", () => {
      const [loud, soft] = [1, 0.25].map(
        (velocity) =>
          stoppedTexture(name)
            .send(oneOff(velocity))
            .render(oneOffSeconds + 0.2).left,
      );
      expect(peak(loud)).to.be.within(0.1, 1);
      expect(levelDb(soft) - levelDb(loud)).to.be.closeTo(-12, 2);
      expect(peak(loud, oneOffSeconds * RATE)).to.equal(0);
      expect(peak(stoppedTexture(name).send(oneOff(0)).render(0.1).left)).to.equal(0);
    });

    it("shapes one-offs by the bands and the spectrum", () => {
      const levels = (options) => {
        const renderer = stoppedTexture(name, near, options);
        for (let i = 1; i < 9; i++) renderer.send(oneOff(), 0.11 * i);
        const power = powerSpectrum(renderer.render(1.2).left, 2048);
        return [bandDb(power, RATE, 300, 700), bandDb(power, RATE, 3000, 6000)];
      };
      const plain = levels({});
      // prettier-ignore
      for (const options of [{ gains: (hz) => (hz < 1500 ? 1 : 0.25) }, { shapes: [{ points: [[1400, 0], [1600, -12]] }] }]) {
        const [low, high] = minus(levels(options), plain);
        expect(low).to.be.closeTo(0, 1);
        expect(high).to.be.closeTo(-12, 2);
      }
      expect(peak(stoppedTexture(name, {}, { gains: 0 }).send(oneOff()).render(0.1).left)).to.equal(0);
    });

    it("drops a one-off that is more than 0.25 s late", () => {
      const heard = (lateSeconds) => {
        const centresHz = layoutCentres("erb");
        const options = {
          seed: 1,
          centresHz,
          gains: new Float32Array(134).fill(1),
          signals: {},
          shapes: {},
          config: null,
        };
        const runner = new Runner(TEXTURES[name], options, RATE, new Heap(null));
        runner.schedule({ frame: 0, order: 0, command: { type: "event", event: oneOff() } });
        runner.frame = lateSeconds * RATE;
        const left = new Float32Array(128);
        runner.render(left, new Float32Array(128), 128, []);
        return peak(left) > 0;
      };
      expect([heard(0.24), heard(0.26)]).to.eql([true, false]);
    });

    const script = (options) =>
      stoppedTexture(name, { intensity: 0.8 }, options)
        .send({ type: "start", fadeSeconds: 0.01 }, 0.0013)
        .send(oneOff(), 0.0311)
        .send(oneOff(0.5), 0.0457)
        .setSignal("width", 0.2, 0.05)
        .setGains(0.5, 0.06, 0.05)
        .send({ type: "stop", fadeSeconds: 0.003 }, 0.1)
        .send(START, 0.1409);

    it("gives the same samples in blocks of any size", () => {
      const whole = script({}).render(0.25);
      for (const size of [1, 37, 64, 128, 192, 256]) {
        const renderer = script({});
        const [left, right] = [whole.left, whole.right].map(({ length }) => new Float32Array(length));
        for (let at = 0; at < left.length; at += size)
          renderer.fill(left.subarray(at, at + size), right.subarray(at, at + size));
        expect(Math.max(errorDb(left, whole.left), errorDb(right, whole.right)), `${size}`).to.be.below(-100);
      }
    });

    it("sounds the same on the TypeScript kernels", () => {
      const [simd, reference] = [script({}), script({ simd: false })];
      expect(simd.heap.simd).to.not.equal(null);
      expect(errorDb(simd.render(0.25).right, reference.render(0.25).right)).to.be.below(-90);
    });

    it("runs from mono to wide at one level, and two seeds share nothing", () => {
      // A bubble has one place, and so is the same on both sides.
      const noise = name === "stream" ? { bubbles: 0 } : {};
      const [mono, wide] = [0, 1].map((width) => startedTexture(name, { width, ...noise }).render(3));
      expect(errorDb(mono.left, mono.right)).to.be.below(-120);
      expect(Math.abs(correlation(wide.left, wide.right))).to.be.below(0.15);
      expect((levelDb(wide.left) + levelDb(wide.right)) / 2).to.be.closeTo(levelDb(mono.left), 0.5);
      expect(
        Math.abs(correlation(mono.left, startedTexture(name, { width: 0 }, { seed: 2 }).render(3).left)),
      ).to.be.below(0.1);
    });

    it("eases into a jump of any signal", () => {
      const plain = startedTexture(name).render(0.4).left;
      for (const [signal, { max }] of Object.entries(info.signals)) {
        const change = minus(startedTexture(name).setSignal(signal, max, 0.2).render(0.4).left, plain);
        expect(peak(change, 0, 0.202 * RATE), signal).to.be.below(0.01 * peak(plain));
      }
    });

    it("stays finite under extreme signals and floods of one-offs, at any rate, and falls silent after", () => {
      // Rain with no surface has no drip.
      const signal = fc.tuple(
        fc.constantFrom(...Object.keys(info.signals).filter((target) => target !== "leaves")),
        fc.constantFrom(NaN, Infinity, -Infinity, 0, 1e-30),
      );
      const check = (sampleRate, signals) => {
        const renderer = startedTexture(name, {}, { sampleRate }).send({ type: "stop", fadeSeconds: 0 }, 0.1);
        for (const [target, value] of signals) renderer.drive(target, new Float32Array(200000).fill(value));
        for (let i = 0; i < 100; i++) renderer.send(oneOff(1, 0.02), i / 1000);
        expect(peak(renderer.render(0.15).left)).to.be.within(1e-3, 20);
        if (sampleRate === 8000)
          expect(peak(renderer.render(oneOffSeconds + 0.7).left, (oneOffSeconds + 0.5) * sampleRate)).to.equal(0);
      };
      const rates = fc.constantFrom(8000, 22050, 96000, 192000);
      const examples = [[8000, Object.keys(info.signals).map((target) => [target, Infinity])]];
      fc.assert(fc.property(rates, fc.array(signal), check), { seed: 1, numRuns: 6, examples });
    });
  });
}

describe("texture engine", () => {
  it("takes a step of its spectrum at once, and ends a sweep on its last value", () => {
    const [blockSeconds, at] = [64 / RATE, 130];
    const play = (renderer) => renderer.render(0.4).left;
    const [flat, tilted] = [0, -3].map((tilt) => play(startedTexture("wind", { "spectrum.tilt": tilt })));
    for (let later = 0; later < 4; later++) {
      const stepped = play(startedTexture("wind").setSignal("spectrum.tilt", -3, (at + later) * blockSeconds));
      expect(firstSound(minus(stepped, flat))).to.be.within(64 * (at + later), 64 * (at + later + 1));
      const swept = startedTexture("wind");
      for (let step = 0; step <= 9 + later; step++)
        swept.setSignal("spectrum.tilt", -3 + (9 + later - step) / 5, (at + step) * blockSeconds);
      expect(errorDb(play(swept).subarray(RATE / 4), tilted.subarray(RATE / 4))).to.be.below(-100);
    }
  });

  it("smooths away the steps of a control that is set 60 times a second", () => {
    const sweep = (seconds) => 1 + 0.9 * Math.sin(2 * Math.PI * 2 * seconds);
    const smooth = Float32Array.from({ length: RATE }, (_, i) => sweep(i / RATE));
    const stepped = smooth.map((_, i) => sweep((Math.floor((60 * i) / RATE) + 0.5) / 60));
    const take = (values) => startedTexture("rain", { drops: 0 }).drive("bed", values).render(1).left.subarray(4410);
    expect(errorDb(take(stepped), take(smooth))).to.be.below(errorDb(stepped, smooth) - 20);
  });

  it("has the same level and rate of events at every sample rate", () => {
    const level = (sampleRate, signals) => {
      const takes = [1, 2, 3, 4, 5, 6].map((seed) => {
        const { left, right } = startedTexture("rain", { width: 0, ...signals }, { sampleRate, seed }).render(0.4);
        return bandDb(
          powerSpectrum(
            left.map((sample, i) => sample + right[i]),
            1024,
          ),
          sampleRate,
          500,
          3000,
        );
      });
      return takes.reduce((sum, take) => sum + take) / takes.length;
    };
    for (const signals of [{ drops: 0 }, { bed: 0, dropRate: 1000 }]) {
      const usual = level(RATE, signals);
      for (const sampleRate of [8000, 22050, 96000, 192000])
        expect(level(sampleRate, signals), `${sampleRate}`).to.be.closeTo(usual, 1);
    }
  });
});
