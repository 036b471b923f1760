import { expect } from "chai";
import { Renderer, SAMPLER_ENGINE, samplerConfig } from "../../../src/index.js";
import { harmonicTracks } from "../../support/recorded.js";
import { probe } from "../impacts/support.js";

const PITCHES = [300, 500, 700, 900, 1100];
const SINE = { duration: 2, pitch: 440, tracks: harmonicTracks(440, 1, 2, () => 0.2, 0) };

/** Plays a note every 0.1 s on three voices, and gives the pitches that sound at the end. */
function survivors(count, release = undefined) {
  const renderer = new Renderer(SAMPLER_ENGINE, { config: samplerConfig([SINE], { maxPolyphony: 3 }) });
  PITCHES.slice(0, count).forEach((frequency, i) => renderer.send({ type: "attack", id: i + 1, frequency }, i / 10));
  if (release) renderer.send({ type: "release", id: release, release: 10 }, 0.25);
  const { left } = renderer.render(0.7);
  return PITCHES.filter((hz) => probe(left, hz, 0.6, 0.1).amplitude > 0.01);
}

describe("the sampler, when it runs out of voices", () => {
  it("steals the oldest note", () => {
    expect(survivors(3)).to.eql([300, 500, 700]);
    expect(survivors(4)).to.eql([500, 700, 900]);
    expect(survivors(5)).to.eql([700, 900, 1100]);
  });

  it("steals a released note before an older one that is held", () => {
    expect(survivors(3, 2)).to.eql([300, 500, 700]);
    expect(survivors(4, 2)).to.eql([300, 700, 900]);
  });
});
