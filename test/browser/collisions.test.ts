import * as CANNON from "cannon-es";
import { expect } from "chai";
import { ImpactSynth } from "tone-spectral";
import { bandDb, errorDb, firstSound, levelDb, peak, powerSpectrum } from "../support/meters.js";
import { createMeters, live, sleep, until, warningsOf } from "./live.js";
import { RATE, between, render, unrendered } from "./render.js";

const create = (options = {}) => new ImpactSynth({ seed: 1, material: "wood", ...options }).toDestination();
const FLOOR = { id: "floor", material: "stone" };
const ringing = (id, frequency) => ({ id, modes: [{ frequency, gain: 1, decay: 1 }], noise: 0, position: 0.4 });
const peakOf = ({ left, right }) => Math.max(peak(left), peak(right));

/** Drops a leaning stack of boxes, and reports every contact of every step. Returns how many there were at the end. */
function dropStack(seconds, stepsPerSecond, report) {
  const world = new CANNON.World({ gravity: new CANNON.Vec3(0, -9.82, 0) });
  const floor = new CANNON.Body({ mass: 0, shape: new CANNON.Plane() });
  // The fall is chaotic, so it avoids sines and powers, whose last digits differ between browsers.
  floor.quaternion.set(-Math.SQRT1_2, 0, 0, Math.SQRT1_2);
  const box = {
    mass: 2,
    linearDamping: 0,
    angularDamping: 0,
    shape: new CANNON.Box(new CANNON.Vec3(0.25, 0.25, 0.25)),
  };
  world.addBody(floor);
  for (let i = 0; i < 6; i++)
    world.addBody(new CANNON.Body({ ...box, position: new CANNON.Vec3(0.14 * i, 0.8 + 0.55 * i, 0.02 * i) }));
  const sound = ({ id, mass }) => (mass ? { id, mass, size: 2 } : FLOOR);
  let time = 0;
  // The solver is about to take the closing speeds away.
  const solve = world.solver.solve.bind(world.solver);
  world.solver.solve = (...given) => {
    for (const contact of world.contacts)
      report({ a: sound(contact.bi), b: sound(contact.bj), speed: contact.getImpactVelocityAlongNormal(), time });
    return solve(...given);
  };
  for (; time < seconds; time += 1 / stepsPerSecond) world.step(1 / stepsPerSecond);
  return world.contacts.length;
}

describe("ImpactSynth.collide", () => {
  for (const stepsPerSecond of [30, 60, 120]) {
    it(`plays a stack of boxes that falls in cannon-es at ${stepsPerSecond} Hz, and then rests in silence @long`, async () => {
      let resting;
      const take = await render(10, () => {
        const synth = create();
        resting = dropStack(10, stepsPerSecond, (contact) => synth.collide(contact));
      });
      // The lowest box falls 0.55 m.
      expect(firstSound(take.left) / RATE).to.be.closeTo(Math.sqrt((2 * 0.55) / 9.82), 1.5 / stepsPerSecond);
      expect(peakOf(take)).to.be.within(0.1, 1);
      expect(peak(between(take.left, 1, 2))).to.be.above(0.02);
      expect(resting).to.be.above(15);
      expect(peak(between(take.left, 7, 10))).to.equal(0);
    });
  }

  it("rings both bodies on the exact sample, once for all the points of a contact, and as hard as the fastest", async () => {
    const [a, b] = [ringing(1, 700), ringing(2, 1900)];
    const take = async (...contacts) => {
      const { left } = await render(0.3, () => contacts.reduce((synth, contact) => synth.collide(contact), create()));
      return left;
    };
    const once = await take({ a, b, speed: 3, time: 0.1 });
    expect(firstSound(once)).to.equal(0.1 * RATE);
    const levels = [700, 1900].map((hz) => bandDb(powerSpectrum(between(once, 0.1, 0.3)), RATE, hz - 80, hz + 80));
    expect(levels[0]).to.be.above(-30).and.closeTo(levels[1], 0.5);
    const points = [1, 3, 2].map((speed) => ({ a, b, speed, time: 0.1 }));
    expect(errorDb(await take(...points, { a: b, b: a, speed: 9, time: 0.13 }), once)).to.be.below(-100);
  });

  it("is louder when faster or heavier, and brighter when lighter", async () => {
    const take = async (speed, mass) => {
      const contact = { a: { id: 1, mass, position: 0.3 }, b: { id: 2, position: 0.3 }, speed, time: 0 };
      return (await render(0.1, () => create({ material: "metal" }).collide(contact))).left;
    };
    const [plain, fast, heavy, light] = [await take(1, 1), await take(2, 1), await take(1, 16), await take(1, 0.1)];
    expect(levelDb(fast) - levelDb(plain)).to.be.closeTo(6, 1);
    expect(levelDb(heavy) - levelDb(plain)).to.be.closeTo(6, 1);
    const treble = (samples) => bandDb(powerSpectrum(samples, 1024), RATE, 6000, 16000) - levelDb(samples);
    expect(treble(light)).to.be.above(treble(plain) + 3);
    expect(treble(heavy)).to.be.below(treble(plain) - 3);
  });

  it("keeps thirty bodies that land at once under full scale, wherever they are @long", async () => {
    const presets = ["kick", "snare", "crash", "marimba", "cowbell"];
    const objects = [
      ...ImpactSynth.materials.map((material) => ({ material })),
      ...presets.map((preset) => ({ preset })),
    ];
    for (const where of [{}, { pan: -1 }, { place: [1, 0, 0] }]) {
      const take = await render(0.4 * objects.length, () => {
        const synth = create({ release: 0 });
        objects.forEach((object, index) => {
          const [b, time] = [{ ...object, id: "floor" }, 0.4 * index];
          for (let id = 0; id < 30; id++)
            synth.collide({ a: { ...object, id, mass: 5 }, b, speed: 10, time, ...where });
          synth.triggerRelease(time + 0.3);
        });
      });
      objects.forEach((object, index) => {
        const [left, right] = [take.left, take.right].map((side) => between(side, 0.4 * index, 0.4 * (index + 1)));
        expect(peakOf({ left, right }), JSON.stringify([object, where])).to.be.within(0.1, 1);
      });
    }
  });

  it("sounds from its place", async () => {
    const contact = { a: { id: 1 }, b: FLOOR, speed: 3, time: 0, place: { x: -1, y: 0, z: 0 } };
    const { left, right } = await render(0.2, () => create().collide(contact));
    expect(levelDb(left) - levelDb(right)).to.be.above(3);
  });

  it("can be cancelled or disposed of at once, and takes the context's time when synced", async () => {
    const contact = { a: { id: 1 }, b: FLOOR, speed: 3, time: 0.05 };
    expect(peakOf(await render(0.1, () => create().collide(contact).cancel(0)))).to.equal(0);
    expect(peakOf(await render(0.1, () => create().collide(contact).dispose()))).to.equal(0);
    expect(firstSound((await render(0.1, () => create().sync().collide(contact))).left)).to.equal(0.05 * RATE);
  });

  it("refuses bad input at the call, and plays as if it had not been given", async () => {
    const contact = { a: { id: 1 }, b: FLOOR, speed: 3, time: 0 };
    const { left } = await render(0.1, () => {
      const synth = create();
      for (const [changes, message] of [
        [{ speed: NaN }, /speed must be a finite number, got NaN/],
        [{ a: {} }, /a\.id must be a string or a number, got undefined/],
        [{ b: undefined }, /b must be an object/],
        [{ a: { id: 1, mass: -1 } }, /a\.mass must be a finite number of 0 or more, got -1/],
        [{ a: { id: 1, material: "oak" }, speed: 9 }, /material must be one of/],
        [{ place: [0, NaN, 0] }, /place\[1\]/],
      ])
        expect(() => synth.collide({ ...contact, ...changes })).to.throw(message);
      synth.collide(contact);
    });
    expect(errorDb(left, (await render(0.1, () => create().collide(contact))).left)).to.be.below(-100);
    const misspelt = { ...contact, a: { id: 1, materail: "wood" }, sped: 1 };
    expect(await warningsOf(() => unrendered(() => create().collide(misspelt)))).to.have.length(2);
  });

  it("plays only the latest of the collisions that come while the clock stands still, at its full level", function () {
    const hit = (id) => ({ a: { id, position: 0.4 }, b: { id: "floor", position: 0.4 }, speed: 1 });
    return live(this, async ({ context }) => {
      const one = peakOf(await render(0.3, () => create().collide(hit(0)), context.sampleRate));
      const [meter] = await createMeters(context, 1);
      const synth = new ImpactSynth({ context, seed: 1, material: "wood" }).connect(meter.input);
      await synth.ready;
      await context.rawContext.suspend();
      await warningsOf(async () => {
        for (let id = 0; id < 30; id++) await sleep(0.025).then(() => synth.collide({ ...hit(id), speed: 10 }));
        await sleep(0.3).then(() => synth.collide(hit(29)));
      });
      await context.resume();
      await until(context, context.now() + 0.3);
      expect((await meter.read())() / one).to.be.within(0.6, 1.6);
    });
  });
});
