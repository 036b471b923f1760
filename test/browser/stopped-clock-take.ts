// The contract's one live take, which all the nodes share so that it costs seconds and not minutes.
import { peak } from "../support/meters.js";
import { createMeters, hasAudioDevice, live, sleep, until, warningsOf } from "./live.js";
import { render } from "./render.js";
import { sources } from "./subjects/index.js";

const NOTE = 0.15;
const PIECE = [0, 0.5, 1];
const CALLS = 20;

/** Each node is asked for a note on every frame of a suspended game, and its twins for a later note and for a piece. */
async function record(test) {
  const takes = {};
  await live(test, async ({ context }) => {
    const meters = await createMeters(context, 3 * sources.length);
    const nodes = meters.map(({ input }, index) => sources[Math.floor(index / 3)].create({ seed: 1 }).connect(input));
    await Promise.all(nodes.map((node) => node.ready));
    await context.rawContext.suspend();
    const warnings = sources.map(() => []);
    let start;
    await warningsOf(async () => {
      await sleep(0.1);
      start = context.now();
      sources.forEach(({ play }, index) => PIECE.forEach((time) => play(nodes[3 * index + 2], start + time, NOTE)));
      for (let call = 0; call < CALLS; call++) {
        await sleep(0.016);
        for (const [index, { play }] of sources.entries()) {
          warnings[index].push(...(await warningsOf(() => play(nodes[3 * index], context.now(), NOTE))));
          play(nodes[3 * index + 1], context.now() + 0.3, NOTE);
        }
      }
    });
    await context.resume();
    await until(context, start + PIECE.at(-1) + NOTE + 0.05);
    const peaks = await Promise.all(meters.map((meter) => meter.read()));
    for (const [index, { name }] of sources.entries()) {
      const [now, later, piece] = peaks.slice(3 * index);
      takes[name] = {
        piledUp: now(),
        piledAhead: later(),
        piece: PIECE.map((time) => piece(start + time, start + time + NOTE)),
        warnings: warnings[index],
        sampleRate: context.sampleRate,
      };
    }
  });
  return takes;
}

let recording;

/** A node's peaks in that take, beside `single`, the peak of its one note in a render. */
export async function stoppedClockTake(test, name) {
  const takes = await (recording ??= hasAudioDevice().then((canPlay) => canPlay && record(test)));
  const take = takes ? takes[name] : test.skip();
  const { create, play } = sources.find((source) => source.name === name);
  const playOnce = () => play(create({ seed: 1 }).toDestination(), 0.05, NOTE);
  const { left, right } = await render(0.3, playOnce, take.sampleRate);
  return { ...take, single: Math.max(peak(left), peak(right)) };
}
