import { expect } from "chai";
import { FootstepSynth } from "tone-spectral";
import { errorDb, firstSound, levelDb, peak } from "../support/meters.js";
import { RATE, between, render, unrendered } from "./render.js";

const take = async (seconds, options, play) =>
  (await render(seconds, (context) => void play(new FootstepSynth({ seed: 1, ...options }).toDestination(), context)))
    .left;

describe("footsteps", () => {
  it("are reported as each foot lands", async () => {
    const events = [];
    const sound = await take(1.4, { onevent: (event) => events.push(event) }, (node) => node.start(0.1));
    expect(events.map(({ type }) => type)).to.eql(["left", "right", "left"]);
    for (const { time, level } of events) {
      expect(level).to.be.within(0.7, 1.3);
      expect(peak(between(sound, time, time + 0.01))).to.be.above(0.05);
      expect(peak(between(sound, time - 0.02, time - 0.001))).to.be.below(0.005);
    }
  });

  it("can be taken singly, on any surface, without a start", async () => {
    const snow = await take(0.5, { surface: "snow" }, (node) => node.step({ time: 0.1 }));
    expect(firstSound(snow)).to.equal(0.1 * RATE);
    const many = await take(0.5, {}, (node) => {
      for (let i = 0; i < 200; i++) node.step({ time: 0.1, surface: "snow", velocity: 9 });
      expect(node.state).to.equal("stopped");
    });
    expect(errorDb(many, snow)).to.be.below(-100);
    const soft = await take(0.5, { surface: "snow" }, (node) => node.step({ time: 0.1, velocity: 0.5 }));
    expect(levelDb(soft) - levelDb(snow)).to.be.closeTo(-6, 0.5);
  });

  it("change surface at the next step @long", async () => {
    const plain = await take(0.8, { surface: "gravel" }, (node) => node.start(0));
    const changed = await take(0.8, { surface: "gravel" }, (node, context) => {
      node.start(0);
      context.setTimeout(() => (node.surface = "wood"), 0.05);
    });
    expect(changed.findIndex((sample, i) => sample !== plain[i]) / RATE).to.be.within(0.49, 0.55);
  });

  it("refuse a bad surface, shoe or velocity by name", () =>
    unrendered(() => {
      const node = new FootstepSynth();
      expect(() => (node.surface = "lava")).to.throw(/surface.*"gravel".*"lava"/);
      expect(() => node.set({ surface: "wood", shoe: "clog" })).to.throw(/shoe.*"boot".*"clog"/);
      expect(() => node.step({ surface: "lava" })).to.throw(/surface.*"lava"/);
      expect(() => node.step({ velocity: NaN })).to.throw(/velocity.*NaN/);
      expect(() => node.step(0.5)).to.throw(/options.*0.5/);
      expect(node.get()).to.include({ surface: "stone", shoe: "boot", speed: 1.4, weight: 75 });
    }));
});
