import { expect } from "chai";
import { Renderer } from "../../../../src/engine/renderer.js";
import { textureEngine } from "../../../../src/textures/index.js";
import { bandDb, errorDb, powerDb, powerSpectrum } from "../../../support/meters.js";
import { octaveCorrelations } from "../../../support/texture-statistics.js";
import { START } from "../../../support/textures.js";

const RATE = 44100;
const OCTAVES = [125, 250, 1000, 4000, 8000];

/** Pink noise, whose pan is `intensity` minus 0.5. */
function pink(signals, seconds = 8) {
  // prettier-ignore
  const beds = [{ colour: [[30, 0], [16000, 0]], level: { db: -24 }, pan: { intensity: 1 } }];
  return new Renderer(textureEngine({ version: 1, steady: { beds } }), { seed: 1, signals })
    .send(START)
    .render(seconds);
}

describe("a texture's width", () => {
  it("gives by default the correlation of recordings: 0.85 at 250 Hz and 0.03 at 8 kHz", () => {
    const [low, high] = octaveCorrelations(pink({}), RATE, [250, 8000]);
    expect(low).to.be.closeTo(0.85, 0.03);
    expect(high).to.be.closeTo(0.03, 0.02);
  });

  it("is mono at 0, and independent in every octave at 1", () => {
    const mono = pink({ width: 0, intensity: 1 }, 1);
    expect(errorDb(mono.left, mono.right)).to.be.below(-120);
    for (const value of octaveCorrelations(pink({ width: 1 }), RATE, OCTAVES)) expect(value).to.be.closeTo(0, 0.08);
  });

  it("lowers the correlation as it rises, from the top down", () => {
    const rows = [0.3, 0.6, 0.9].map((width) => octaveCorrelations(pink({ width }, 3), RATE, [250, 1000, 8000]));
    rows.forEach((row, i) =>
      row.forEach((value, octave) => {
        if (i > 0) expect(value).to.be.below(rows[i - 1][octave]);
        if (octave > 0) expect(value).to.be.below(row[octave - 1]);
      }),
    );
  });

  it("keeps the power of every octave, and pans them all alike", () => {
    const mono = powerSpectrum(pink({ width: 0 }).left);
    const [left, right] = Object.values(pink({ width: 0.5, intensity: 1 })).map((samples) => powerSpectrum(samples));
    const pan = 0.5 * Math.sin(Math.PI / 4);
    for (const hz of OCTAVES) {
      const octave = (power) => bandDb(power, RATE, hz / Math.SQRT2, hz * Math.SQRT2);
      expect(octave(left) - octave(mono), `${hz} Hz`).to.be.closeTo(powerDb(1 - pan), 0.2);
      expect(octave(right) - octave(mono), `${hz} Hz`).to.be.closeTo(powerDb(1 + pan), 0.2);
    }
  });
});
