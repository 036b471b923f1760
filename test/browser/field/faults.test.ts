// Random calls and wild signals: the output stays finite, and the node sounds right again afterwards.
import { expect } from "chai";
import { shapeNames } from "tone-spectral";
import { Random } from "../../../src/math/random.js";
import { levelDb, peak } from "../../support/meters.js";
import { RATE, between, render } from "../render.js";
import { playInto } from "../wild-source.js";
import { SILENT, describeEachNode } from "./take.js";

const WILD = [NaN, Infinity, -Infinity, 3e38, -3e38, 1e-42, 0, -1, 1, 1e6];
const [CHAOS_ENDS, CALM] = [0.5, 1.2];

describeEachNode("faults", ({ create, play, signals }) => {
  const signalsOf = (node) => {
    const { morph, tilt, shift } = node.spectrum;
    return [
      ...Object.keys(signals).map((name) => node[name]),
      morph,
      tilt,
      shift,
      ...Object.values(node.spectrum.peak(0)),
      node.band(12),
      node.band(90),
    ];
  };

  /** Holds the level of a last note, played after `disturb`, against that of a node left in peace. */
  async function expectRecovery(disturb) {
    const take = async (seeds, action) => {
      const { left } = await render(CALM + 0.5, () => {
        for (const seed of seeds) {
          const errors = (error) => expect.fail(error.message);
          const node = create({ seed, onerror: errors }).toDestination();
          play(node, 0, CHAOS_ENDS);
          action?.(node, new Random(seed));
          play(node, CALM, 0.5);
        }
      });
      return left;
    };
    const seeds = [1, 2, 3, 4];
    const [disturbed, calm] = [await take(seeds, disturb), await take(seeds)];
    expect(Number.isFinite(peak(disturbed))).to.equal(true);
    expect(peak(between(disturbed, CALM - 0.05, CALM))).to.be.below(SILENT + peak(disturbed) * 1e-7);
    expect(levelDb(between(disturbed, CALM, CALM + 0.5))).to.be.closeTo(levelDb(between(calm, CALM, CALM + 0.5)), 6);
  }

  it("recovers from extreme and non-finite signals @long", () =>
    expectRecovery((node, random) => {
      for (const signal of signalsOf(node)) {
        const samples = new Float32Array(CHAOS_ENDS * RATE);
        for (let at = 0; at < samples.length; at += 1 + Math.floor(3000 * random.uniform() ** 3)) {
          samples.fill(WILD[Math.floor(random.between(0, WILD.length))], at);
        }
        playInto(signal, samples, 0);
      }
    }));

  it("recovers from random calls, good and bad", () =>
    expectRecovery((node, random) => {
      const pick = (list) => list[Math.floor(random.between(0, list.length))];
      const time = () => random.between(-0.05, CHAOS_ENDS - 0.1);
      const short = () => pick([0, 1e-9, random.between(0, 0.1)]);
      const number = () => pick([...WILD, random.uniform(), random.uniform(), random.between(0, 2000)]);
      const params = signalsOf(node);
      const values = params.map((param) => param.value);
      const calls = [
        () => play(node, time(), short()),
        () => play(node, pick([time(), NaN]), pick([-1, NaN, short()])),
        () => node.setGains(pick([number(), [1], () => random.uniform()]), time(), short()),
        () => node.setGainCurves([number(), 1, () => random.uniform()], time(), short()),
        () =>
          node.spectrum.setShape(
            pick([...shapeNames(), "nothing", { points: [[number(), number()]] }]),
            time(),
            short(),
          ),
        () => pick(params).setValueAtTime(number(), Math.max(0, time())),
        () => pick(params).rampTo(number(), short(), Math.max(0, time())),
        () => node.set({ [pick(Object.keys(signals))]: number() }),
        () => node.cancel(Math.max(0.01, time())),
        () => node.get(),
      ];
      for (let call = 0; call < 100; call++) {
        try {
          pick(calls)();
        } catch (error) {
          expect(error.message).to.match(/must be .*got /);
        }
      }
      const later = CHAOS_ENDS + 0.1;
      node.setGains(1, later).spectrum.setShape("flat", later);
      for (const [index, param] of params.entries()) param.setValueAtTime(values[index], later);
    }));
});
