import { expect } from "chai";
import { RECORDED_TEXTURE_ENGINE, Renderer, analyze, recordedTextureConfig } from "../../../src/index.js";
import { DUMMY_HEAD, OCTAVES, earMeter, placeOfWidth, stereoDb } from "../../support/binaural.js";
import { expectEventsAtTheirPoints, expectLevelKept, renderWithEvents } from "../../support/places.js";
import { harmonicTracks, startedTexture, whiteNoise } from "../../support/recorded.js";

const RATE = 44100;

/** Short clicks over a very faint noise. */
function clicks() {
  const burst = whiteNoise(200, 2, 0.2);
  return whiteNoise(2 * RATE, 1, 1e-4).map(
    (sample, i) =>
      sample + (i % 5000 >= 2000 ? (burst[(i % 5000) - 2000] ?? 0) * Math.exp((2000 - (i % 5000)) / 40) : 0),
  );
}

describe("a placed recorded texture", () => {
  it("has a dummy head's correlation from a mono or a stereo recording @long", () => {
    const noise = whiteNoise(RATE);
    const models = [analyze(noise, RATE), analyze([noise, noise.map((sample) => sample / 2)], RATE)];
    ["60", "30", "around", "around"].forEach((width, index) => {
      const table = DUMMY_HEAD[width];
      const meter = earMeter(startedTexture(models[index % 2], { place: placeOfWidth(width) }).render(5), RATE);
      OCTAVES.forEach((hz, i) =>
        expect(meter(hz).correlation, `${width} at ${hz} Hz`).to.be.closeTo(table[i], hz > 1000 ? 0.2 : 0.1),
      );
    });
  });

  it("keeps the level of its noise and its events at refDistance @long", () => {
    const [noise, events] = [whiteNoise(RATE), clicks()].map((samples) => analyze(samples, RATE));
    expectLevelKept((options) => startedTexture(noise, options), 1, 0.7);
    // A head would take treble from the events behind it.
    expectLevelKept((options) => startedTexture(events, { ...options, panningModel: "equalpower" }), 1, 0.3);
  });

  it("keeps the level of its partials at a point, and loses up to 3 dB of them all round", () => {
    const model = { duration: 2, tracks: harmonicTracks(247, 8, 2) };
    const level = (place) => stereoDb(startedTexture(model, { place }).render(0.3), 0.1 * RATE);
    expect(level({ at: [0, 0, -1] }) - level(null)).to.be.closeTo(0, 0.2);
    expect(level("around") - level(null)).to.be.within(-3.2, 0);
  });

  it("plays each event from the point that it reports, through the bands @long", () => {
    const config = recordedTextureConfig(analyze(clicks(), RATE));
    const take = (gains) =>
      renderWithEvents((watched) => {
        const options = { config, gains, place: "around", panningModel: "equalpower" };
        return new Renderer(watched(RECORDED_TEXTURE_ENGINE), options).send({ type: "start" }, 0.0103);
      }, 3);
    const heard = take(1);
    expectEventsAtTheirPoints(heard, 4000, 0.02);
    expect(stereoDb(take(0.1)) - stereoDb(heard)).to.be.closeTo(-20, 0.1);
  });
});
