import { expect } from "chai";
import fc from "fast-check";
import { checkShape, checkShapes, shapeNames } from "../../../src/engine/spectrum/shapes.js";
import { SpectralEnvelope } from "../../../src/engine/spectrum/spectral-envelope.js";

function envelopeOf(shapes, signals = {}) {
  const envelope = new SpectralEnvelope(checkShapes("shapes", shapes));
  for (const [name, value] of Object.entries(signals)) envelope.signals[name].value = value;
  envelope.advance(0);
  return envelope;
}

function levels(envelope, frequencies) {
  const gains = new Float32Array(frequencies.length).fill(1);
  envelope.shape(frequencies, gains, gains.length);
  return Array.from(gains, (gain) => 20 * Math.log10(gain));
}

function expectLevels(envelope, expected, tolerance = 0.001) {
  const frequencies = expected.map(([hz]) => hz);
  levels(envelope, frequencies).forEach((db, i) =>
    expect(db, `${frequencies[i]} Hz`).to.be.closeTo(expected[i][1], tolerance),
  );
}

const formant = (frequency) => ({ formants: [{ frequency, bandwidth: 20, gain: -3 }] });
const slope = {
  points: [
    [1600, -24],
    [100, 0],
  ],
};

describe("SpectralEnvelope", () => {
  it("joins points straight over log frequency, in any order, and is level beyond them", () => {
    expectLevels(envelopeOf([slope]), [
      [9000, -24],
      [400, -12],
      [0, 0],
      [200, -6],
    ]);
  });

  it("has pink at -3 dB and brown at -6 dB per octave", () => {
    expectLevels(envelopeOf(["pink"]), [
      [1000, 0],
      [2000, -3.0103],
    ]);
    expectLevels(envelopeOf(["brown"]), [
      [500, 0],
      [2000, -12.0412],
    ]);
  });

  it("gives a formant its gain at its centre and 3 dB less at its edges", () => {
    expectLevels(
      envelopeOf([formant(2000)]),
      [
        [1990, -6.01],
        [2000, -3],
        [2010, -6.01],
      ],
      0.05,
    );
  });

  it("glides formants under a morph and a ramp, where a cross-fade would leave a dip", () => {
    expectLevels(envelopeOf([formant(500), formant(2000)], { morph: 0.5 }), [[1000, -3]]);
    const envelope = envelopeOf([formant(500)]);
    envelope.glideTo([formant(2000)], 100);
    envelope.advance(50);
    expectLevels(envelope, [[1000, -3]]);
  });

  it("tilts about 1 kHz, and shifts shapes and peaks together", () => {
    expectLevels(envelopeOf(["flat"], { tilt: -6, shift: 700 }), [
      [250, 12],
      [1000, 0],
      [4000, -12],
    ]);
    expectLevels(envelopeOf([slope], { shift: 1200 }), [[800, -12]]);
    const peak = { "peak7.frequency": 3000, "peak7.bandwidth": 10, "peak7.gain": 18, shift: 1200 };
    expectLevels(
      envelopeOf(["flat"], peak),
      [
        [100, 0],
        [6000, 18],
        [6010, 9],
      ],
      0.02,
    );
  });

  it("never jumps when one glide interrupts another, and ends on the last shape", () => {
    const frequencies = Array.from({ length: 200 }, (_, i) => 30 * 1.03 ** i);
    const shape = fc.constantFrom(...shapeNames(), slope, formant(700));
    const property = fc.property(fc.array(fc.tuple(shape, fc.nat(150)), { minLength: 1 }), (glides) => {
      const envelope = envelopeOf(["a", "pink"], { morph: 0.3 });
      for (const [target, elapsed] of glides) {
        const before = levels(envelope, frequencies);
        envelope.glideTo([checkShape("shape", target)], 100);
        envelope.advance(1e-9);
        levels(envelope, frequencies).forEach((db, i) => expect(db).to.be.closeTo(before[i], 0.01));
        envelope.advance(elapsed);
      }
      envelope.advance(100);
      expect(levels(envelope, frequencies)).to.eql(levels(envelopeOf([glides.at(-1)[0]]), frequencies));
    });
    fc.assert(property, { seed: 7, numRuns: 50 });
  });

  it("stays within -300 and +60 dB at the ends of every range", () => {
    const names = Object.keys(envelopeOf(["flat"]).signals);
    const property = fc.property(
      fc.array(fc.boolean(), { minLength: names.length, maxLength: names.length }),
      (high) => {
        const envelope = envelopeOf(["brown", "soprano-u"]);
        names.forEach(
          (name, i) => (envelope.signals[name].value = envelope.signals[name].spec[high[i] ? "max" : "min"]),
        );
        envelope.advance(0);
        for (const db of levels(envelope, [0, 1, 1000, 96000])) expect(db).to.be.within(-300.001, 60.001);
      },
    );
    fc.assert(property, { seed: 8 });
  });

  it("names the part of a shape that is wrong", () => {
    expect(() => checkShapes("shapes", ["flat", "pnk"])).to.throw(/shapes\[1\] must be one of .*"pink".*got "pnk"/);
    expect(() => checkShape("shape", { points: [[100, NaN]] })).to.throw(
      /shape.points\[0\]\[1\] \(dB\).*-300 to 60, got NaN/,
    );
    expect(() => checkShape("shape", { formants: [{ frequency: 500 }] })).to.throw(
      /formants\[0\].bandwidth.*undefined/,
    );
    expect(() => checkShape("shape", null)).to.throw(/a name, { points } or { formants }, got null/);
  });
});
