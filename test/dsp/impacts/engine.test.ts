import { expect } from "chai";
import fc from "fast-check";
import { Runner } from "../../../src/engine/runner.js";
import { BODY_NAMES, IMPACT_INFO, MATERIAL_NAMES } from "../../../src/impacts/protocol.js";
import { impactConfig, IMPACT_ENGINE, impactRelease, impactStrike, layoutCentres } from "../../../src/index.js";
import { Heap } from "../../../src/wasm/heap.js";
import { bandDb, errorDb, firstSound, levelDb, peak, powerSpectrum } from "../../support/meters.js";
import { NO_BURST, RATE, create, oneMode, probe, struck } from "./support.js";

const between = (min, max) => fc.double({ min, max, noNaN: true });
const rates = fc.constantFrom(8000, 16000, 22050, 44100, 48000, 96000, 192000);
const strikes = fc.record({
  material: fc.constantFrom(...MATERIAL_NAMES),
  body: fc.constantFrom(...BODY_NAMES),
  frequency: between(20, 3000),
  velocity: between(0.1, 1),
  hardness: between(0, 1),
  position: between(0, 1),
  pan: between(-0.9, 0.9),
});
const times = fc.integer({ min: 0, max: 400 }).map((step) => step / 10000);
const changes = fc.oneof(
  ...Object.entries(IMPACT_INFO.signals).map(([name, { min, max }]) =>
    fc.tuple(fc.constant(name), between(min, max), times),
  ),
  fc.tuple(fc.constant("spectrum.tilt"), between(-6, 6), times),
);
const scenes = fc.record({
  sampleRate: rates,
  hits: fc.array(fc.tuple(strikes, times), { minLength: 1, maxLength: 8 }),
  moves: fc.array(changes, { maxLength: 6 }),
  release: times,
});

function play({ sampleRate, hits, moves, release }, options = {}) {
  const renderer = create({ sampleRate, maxPolyphony: 4, ...options });
  for (const [settings, time] of hits) renderer.send(impactStrike(settings), time);
  for (const [name, value, time] of moves) renderer.setSignal(name, value, time);
  return renderer.send(impactRelease(0.1), release);
}

const check = (property, numRuns = 40) => fc.assert(property, { seed: 3, numRuns });

describe("the impact engine", () => {
  it("starts a strike on its exact sample, at any blur and rate", () =>
    check(
      fc.property(
        strikes,
        rates,
        fc.nat(300),
        between(0, 1),
        fc.constantFrom(0, 1),
        (settings, sampleRate, frame, blur, noise) => {
          const renderer = create({ sampleRate, signals: { blur, noise } });
          const { left } = renderer.send(impactStrike(settings), frame / sampleRate).render(400 / sampleRate);
          expect(firstSound(left)).to.equal(frame);
        },
      ),
      100,
    ));

  it("gives the same samples at any block size", () =>
    check(
      fc.property(scenes, fc.constantFrom(1, 37, 64, 128, 192, 256), (scene, size) => {
        const whole = play(scene).render(0.05);
        const renderer = play(scene);
        const [left, right] = [whole.left, whole.right].map(({ length }) => new Float32Array(length));
        for (let at = 0; at < left.length; at += size)
          renderer.fill(left.subarray(at, at + size), right.subarray(at, at + size));
        expect(left.every((sample, i) => sample === whole.left[i] && right[i] === whole.right[i])).to.equal(true);
      }),
    ));

  it("sounds the same with either kernel", () =>
    check(
      fc.property(scenes, (scene) => {
        const [simd, plain] = [true, false].map((simd) => play(scene, { simd }));
        expect([simd.heap.simd !== null, plain.heap.simd !== null]).to.eql([true, false]);
        const [ours, reference] = [simd.render(0.06), plain.render(0.06)];
        for (const side of ["left", "right"])
          if (peak(ours[side]) + peak(reference[side]) > 0)
            expect(errorDb(ours[side], reference[side])).to.be.below(-75);
      }),
    ));

  it("stays finite through extreme strikes and signals, and plays rightly afterwards", () => {
    const wild = fc.array(fc.constantFrom(NaN, Infinity, -Infinity, 0, 1e-40, 1, 1e30), { minLength: 7, maxLength: 7 });
    const ends = (...values) => fc.constantFrom(...values);
    const mode = fc.record({ frequency: ends(1, 4000, 96000), gain: ends(0, 1e-30, 1000), decay: ends(0.001, 1000) });
    const strike = fc.record({
      frequency: ends(undefined, 1, 96000),
      velocity: ends(0, 1e-30, 1),
      modes: fc.option(fc.array(mode, { minLength: 1, maxLength: 6 }), { nil: undefined }),
    });
    check(
      fc.property(rates, wild, fc.array(strike, { maxLength: 9 }), (sampleRate, values, hits) => {
        const renderer = create({ sampleRate });
        const inputs = Object.entries(IMPACT_INFO.signals).map(([name, spec], offset) => {
          const samples = Float32Array.from({ length: 0.1 * sampleRate }, (_, i) => values[((i >> 6) + offset) % 7]);
          renderer.drive(name, samples);
          return () => samples.fill(name === "noise" ? 0 : spec.default);
        });
        hits.forEach((settings, i) => renderer.send(impactStrike(settings), i / 200));
        expect(peak(renderer.send(impactRelease(0), 0.06).render(0.09).left)).to.be.below(50);
        for (const calm of inputs) calm();
        const { left } = renderer.send(impactStrike(oneMode(1000))).render(0.09);
        expect(probe(left, 1000, 0.05, 0.05, sampleRate).amplitude).to.be.closeTo(0.5, 0.001);
      }),
    );
  });

  it("ends every tail in exact silence", () => {
    const samples = struck({ material: "metal" }, { signals: { blur: 0.3 } }, 9);
    expect(peak(samples, 8.5 * RATE)).to.equal(0);
    expect(samples.some((sample) => sample !== 0 && Math.abs(sample) < 1e-30)).to.equal(false);
  });

  it("fades the quietest strike past maxPolyphony, without a click", () => {
    const renderer = create({ ...NO_BURST, maxPolyphony: 2 });
    renderer.send(impactStrike(oneMode(700))).send(impactStrike(oneMode(300, 1000, 0.5)), 0.01);
    // The newcomer is faint, so that its own attack cannot hide a click.
    const { left } = renderer.send(impactStrike(oneMode(1100, 1000, 0.001)), 0.1037).render(0.3);
    expect(probe(left, 300, 0.06).amplitude).to.be.closeTo(0.25, 0.002);
    expect(probe(left, 300, 0.2).amplitude).to.be.below(1e-4);
    expect(probe(left, 700, 0.2).amplitude).to.be.closeTo(0.5, 0.002);
    expect(probe(left, 1100, 0.2).amplitude).to.be.closeTo(0.0005, 0.00005);
    const around = powerSpectrum(left.subarray(0.1 * RATE - 850), 2048);
    const moment = powerSpectrum(left.slice(0.1 * RATE - 850, 0.1 * RATE + 1198), 2048);
    expect(bandDb(moment, RATE, 4000, 20000) - bandDb(around, RATE, 100, 1000)).to.be.below(-80);
  });

  it("holds its memory and level at 1,000 strikes a second, and under 5,000 at once @long", () => {
    const renderer = create();
    const strike = impactStrike({ material: "metal" });
    const spans = [0, 0.5, 1, 1.5].map((start) => {
      for (let i = 0; i < 500; i++) renderer.send(strike, start + i / 1000);
      return { level: levelDb(renderer.render(0.5).left), bytes: renderer.heap.bytesInUse };
    });
    expect(spans[3].bytes).to.equal(spans[0].bytes);
    expect(spans[3].level).to.be.closeTo(spans[1].level, 2);
    for (let i = 0; i < 5000; i++) renderer.send(strike);
    expect(peak(renderer.render(0.1).left)).to.be.below(100);
    expect(renderer.heap.bytesInUse).to.be.below(3e6);
  });

  /** A runner whose clock has jumped to `seconds`, with one strike due at `due`. */
  function after(seconds, due) {
    const centresHz = layoutCentres("erb");
    const gains = new Float32Array(centresHz.length).fill(1);
    const options = { seed: 0, centresHz, gains, signals: {}, shapes: {}, config: impactConfig() };
    const runner = new Runner(IMPACT_ENGINE, options, RATE, new Heap(null));
    runner.frame = seconds * RATE;
    const command = { type: "event", event: impactStrike() } as const;
    runner.schedule({ frame: Math.round(due * RATE), onsetFrame: -1, order: 0, command });
    const left = new Float32Array(1000);
    runner.render(left, new Float32Array(1000), 1000, []);
    return left;
  }

  it("plays a strike that is up to 0.25 s late at once, and drops a later one", () => {
    expect(after(1, 0.75)).to.eql(after(1, 1));
    expect(peak(after(1, 0.749))).to.equal(0);
  });

  it("plays the same after twenty hours", () => {
    expect(firstSound(after(72000, 72000.01))).to.equal(441);
    expect(after(72000, 72000.01)).to.eql(after(0, 0.01));
  });

  it("refuses bad settings by name", () => {
    const mode = { frequency: 440, gain: 1, decay: 1 };
    expect(() => impactStrike({ material: "jelly" as never })).to.throw(/material.*"glass".*"jelly"/);
    expect(() => impactStrike({ modes: [] })).to.throw(/modes.*1 to 1024.*0/);
    expect(() => impactStrike({ modes: Array(1025).fill(mode) })).to.throw(/modes.*1 to 1024.*1025/);
    expect(() => impactStrike({ modes: [mode, { ...mode, decay: 0 }] })).to.throw(/modes\[1\].decay.*0.001 to 1000.*0/);
    expect(() => impactStrike({ pan: 2 })).to.throw(/pan.*-1 to 1.*2/);
    expect(() => impactConfig({ maxPolyphony: 0 })).to.throw(/maxPolyphony.*1 to 512.*0/);
    expect(() => impactRelease(-1)).to.throw(/release.*0 to 1000.*-1/);
  });
});
