import { expect } from "chai";
import * as Tone from "tone";
import { FireTexture, RainTexture } from "tone-spectral";
import { peak } from "../support/meters.js";
import { between, render } from "./render.js";

const SECONDS = 1.2;

/** The last part of rain, with a fire 400 m away that `route` connects, or with none. */
async function renderRain(route) {
  const { left } = await render(SECONDS, () => {
    const bus = new Tone.Gain().toDestination();
    new RainTexture({ seed: 1, place: [0, 0, -1] }).connect(bus).start(0);
    route?.(new FireTexture({ seed: 2, place: [400, 0, 0] }).start(0), bus);
  });
  return between(left, 1, SECONDS);
}

const ASLEEP = {
  "feeds the same bus": (fire, bus) => fire.connect(bus),
  "was moved to that bus, through its output": (fire, bus) =>
    Tone.connect(fire.toDestination().disconnect().output, bus),
  "has lost a second connection": (fire, bus) => fire.connect(bus).toDestination().disconnect(Tone.getDestination()),
};

const AWAKE = {
  "has a gain of its own": (fire, bus) => fire.chain(new Tone.Gain(), bus),
  "has a second connection": (fire, bus) => fire.connect(bus).toDestination(),
  "is turned up while it plays": (fire, bus) => fire.connect(bus).volume.setValueAtTime(40, 0.95),
  "has a signal on its volume": (fire, bus) => new Tone.Signal(0).connect(fire.connect(bus).volume),
};

describe("a far texture in rain", () => {
  let rain;
  async function addedBy(route) {
    rain ??= await renderRain();
    return peak((await renderRain(route)).map((sample, i) => sample - rain[i]));
  }

  for (const [name, route] of Object.entries(ASLEEP))
    it(`is not rendered if it ${name} @long`, async () => expect(await addedBy(route)).to.equal(0));

  for (const [name, route] of Object.entries(AWAKE))
    it(`is rendered if it ${name} @long`, async () => expect(await addedBy(route)).to.be.above(1e-5));
});
