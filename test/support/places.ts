// Checks that the tests of placed textures share.
import { expect } from "chai";
import { balanceDb, earMeter, pointAt, stereoDb } from "./binaural.js";

const RATE = 44100;

/** Renders, and also gives what `onevent` would be told. */
export function renderWithEvents(create, seconds) {
  let log;
  const watched = (engine) => ({
    ...engine,
    create(setup, config) {
      (log = setup.events).isWanted = true;
      return engine.create(setup, config);
    },
  });
  const renderer = create(watched);
  const length = 128 * Math.ceil((seconds * RATE) / 128);
  const heard = { left: new Float32Array(length), right: new Float32Array(length), events: [] };
  for (let at = 0; at < length; at += 128) {
    renderer.fill(heard.left.subarray(at, at + 128), heard.right.subarray(at, at + 128));
    if (log.isDue) heard.events.push(...log.take().map((event) => structuredClone(event)));
  }
  return heard;
}

/** Each event that is `seconds` clear of the others must come from the point that it reports, for a listener at the origin. */
export function expectEventsAtTheirPoints({ left, right, events }, hz, seconds) {
  const span = seconds * RATE;
  const isAlone = (event) => events.every((other) => other === event || Math.abs(other.frame - event.frame) > span);
  const alone = events.filter((event) => isAlone(event) && event.frame > 200);
  expect(alone.length).to.be.above(7);
  for (const { frame, place, pan } of alone) {
    const cut = (samples) => samples.subarray(frame - 200, frame + span / 2);
    const heard = { left: cut(left), right: cut(right) };
    const lateral = place[0] / Math.hypot(...place);
    expect(pan).to.be.closeTo(lateral, 1e-6);
    // Equal-power panning gives the right channel (1 + lateral) / 2 of the power.
    const ratio = 10 ** (balanceDb(heard) / 10);
    expect((ratio - 1) / (ratio + 1)).to.be.closeTo(lateral, 0.05);
    expect(earMeter(heard, RATE, 1024)(hz, { reachMs: 0 }).correlation).to.be.above(0.95);
  }
  const pans = alone.map(({ pan }) => pan);
  expect(Math.max(...pans) - Math.min(...pans)).to.be.above(0.7);
}

/** At `refDistance` a texture has the level that it has with no place, whatever the shape. */
export function expectLevelKept(create, seconds, toleranceDb) {
  const plain = stereoDb(create({}).render(seconds));
  const line = { along: [pointAt(-89.9, 573), pointAt(89.9, 573)] };
  for (const place of [{ at: [0, 0, -1] }, line, "around"])
    expect(stereoDb(create({ place }).render(seconds)), JSON.stringify(place)).to.be.closeTo(plain, toleranceDb);
}
