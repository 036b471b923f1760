import { expect } from "chai";
import { Renderer, IMPACT_ENGINE, layoutCentres } from "../../../../src/index.js";
import { Colour } from "../../../../src/textures/parts/colour.js";
import { Arena } from "../../../../src/wasm/arena.js";

describe("a colour", () => {
  // It falls 6 dB an octave from 100 Hz to 6.4 kHz.
  const points = [
    [100, 0],
    [6400, -36],
  ];
  const centresHz = layoutCentres("erb");

  for (const simd of [true, false]) {
    it(`has its slope between its ends, and nothing beyond them, ${simd ? "with" : "without"} SIMD`, () => {
      const memory = new Arena(new Renderer(IMPACT_ENGINE, { simd }).heap);
      const colour = new Colour(memory, points, centresHz);
      const count = centresHz.length;
      const rows = memory.floats(2 * count + 3);
      const air = Float32Array.from(centresHz, (hz) => 1 / (1 + hz / 1000));
      Object.assign(colour, { octaves: 0.5, left: 1, right: 0.25, air }).addTo(rows, 0, count);
      Object.assign(colour, { air: null }).addTo(rows, 0, count);
      // Squared gains are powers per Hz, which are the powers per octave over the frequency.
      const expected = (band) => ((1 + air[band]) * 10 ** (-0.6 * Math.log2(centresHz[band]))) / centresHz[band];
      const middle = centresHz.findIndex((hz) => hz > 1000);
      centresHz.forEach((hz, band) => {
        const ratio = rows.data[band] / rows.data[middle];
        if (hz < 100 * Math.SQRT2 || hz > 6400 * Math.SQRT2) expect(ratio, `${hz} Hz`).to.equal(0);
        else if (hz < 8900) expect(ratio / (expected(band) / expected(middle)), `${hz} Hz`).to.be.closeTo(1, 0.001);
        expect(rows.data[count + band]).to.equal(0.25 * rows.data[band]);
      });
    });
  }
});
