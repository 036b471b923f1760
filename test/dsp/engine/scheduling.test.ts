import { expect } from "chai";
import fc from "fast-check";
import { frameAt } from "../../../src/engine/commands.js";
import { EventQueue } from "../../../src/engine/event-queue.js";
import { Renderer } from "../../../src/engine/renderer.js";

const RATE = 48000;

/** An engine that plays nothing, and writes down what it was given and when. */
function probe(options = {}) {
  const log = { events: [], ticks: [], steps: [] };
  const info = {
    name: "probe",
    signals: { level: { default: 0.5, min: 0, max: 2, units: "number" } },
    latencySamples: () => 0,
  };
  const create = ({ signals, bands }) => {
    let frame = 0;
    return {
      handle: (event) => log.events.push({ event, frame, level: signals.level.value }),
      tick() {
        log.ticks.push(frame);
        log.steps.push(...bands.steps.data.subarray(0, 4));
      },
      render: (_left, _right, start, end) => (frame += end - start),
    };
  };
  return {
    log,
    renderer: new Renderer({ info, create }, { config: null, sampleRate: RATE, layout: [100, 200], ...options }),
  };
}

function renderInBlocks(renderer, length, block) {
  for (let done = 0; done < length; done += block) renderer.render(Math.min(block, length - done) / RATE);
}

describe("EventQueue", () => {
  it("gives what a stable sort gives, after any removal", () => {
    const property = fc.property(fc.array(fc.nat(20), { maxLength: 200 }), fc.nat(20), (frames, unwanted) => {
      const queue = new EventQueue();
      const items = frames.map((frame, id) => ({ frame, id, order: 0 }));
      items.forEach((item) => queue.add(item));
      queue.removeWhere(({ frame }) => frame === unwanted);
      const taken = [];
      for (; queue.size > 0; queue.remove()) taken.push(queue.peek());
      expect(taken).to.eql(items.filter(({ frame }) => frame !== unwanted).sort((a, b) => a.frame - b.frame));
    });
    fc.assert(property, { seed: 2 });
  });
});

describe("frameAt", () => {
  it("finds a sample from its time, even ten hours in, and otherwise takes the next", () => {
    const property = fc.property(fc.nat(2 ** 31 - 1), fc.constantFrom(8000, 44100, 48000, 192000), (count, rate) => {
      const frame = 4 * count;
      expect([frameAt(frame / rate, rate), frameAt((frame + 0.1) / rate, rate)]).to.eql([frame, frame + 1]);
    });
    fc.assert(property, { seed: 3, numRuns: 1000 });
  });
});

describe("Runner", () => {
  it("hands over each event on its sample and ticks every 64, in blocks of any size", () => {
    const property = fc.property(fc.array(fc.nat(999)), fc.integer({ min: 1, max: 300 }), (frames, block) => {
      const { renderer, log } = probe();
      frames.forEach((frame) => renderer.setSignal("level", frame / 1000, frame / RATE).send(frame, frame / RATE));
      renderInBlocks(renderer, 1000, block);
      expect(log.events).to.eql(
        [...frames].sort((a, b) => a - b).map((frame) => ({ event: frame, frame, level: frame / 1000 })),
      );
      expect(log.ticks).to.eql(Array.from({ length: 16 }, (_, tick) => 64 * tick));
    });
    fc.assert(property, { seed: 4 });
  });

  it("obeys a release only while its note has the voice, and takes back commands by tag", () => {
    const note = fc.record({ onset: fc.nat(400), length: fc.nat(300), isCancelled: fc.boolean() });
    const property = fc.property(fc.array(note, { maxLength: 8 }), (given) => {
      const { renderer, log } = probe();
      const notes = given.map((fields, index) => ({ ...fields, id: index + 1 }));
      const schedule = (frame, tag, monoVoice) =>
        renderer.runner.schedule({
          frame,
          tag,
          monoVoice,
          order: 0,
          command: { type: "event", event: `${monoVoice} ${tag}` },
        });
      for (const { id, onset, length } of notes) {
        schedule(onset, id, "take");
        schedule(onset + length, id, "release");
      }
      renderer.runner.cancel({ tags: new Set(notes.filter((one) => one.isCancelled).map(({ id }) => id)), frame: 0 });
      renderer.render(1000 / RATE);

      const played = notes.filter((one) => !one.isCancelled).sort((a, b) => a.onset - b.onset);
      const wanted = played.flatMap(({ id, onset, length }, index) => {
        const next = played[index + 1] ?? { onset: Infinity };
        const isTakenOver = next.onset < onset + length || (next.onset === onset + length && next.id < id);
        return isTakenOver ? [`take ${id}`] : [`take ${id}`, `release ${id}`];
      });
      expect(log.events.map(({ event }) => event)).to.eql(wanted);
    });
    fc.assert(property, { seed: 6, numRuns: 300 });
  });

  it("holds a driven signal in range, and keeps its last value through NaN", () => {
    const { renderer, log } = probe();
    renderer.drive("level", Float32Array.of(1, NaN, Infinity, -5));
    [0, 1, 2, 3].forEach((frame) => renderer.send(null, frame / RATE));
    renderer.render(4 / RATE);
    expect(log.events.map(({ level }) => level)).to.eql([1, 1, 2, 0]);
  });

  it("averages scheduled band gains as a per-sample model does", () => {
    const change = fc.record({
      frame: fc.integer({ min: 1, max: 1500 }),
      ramp: fc.constantFrom(0, 200, 700),
      gain: fc.nat(4),
    });
    const property = fc.property(
      fc.array(change, { maxLength: 6 }),
      fc.integer({ min: 1, max: 300 }),
      (changes, block) => {
        const { renderer, log } = probe();
        const model = new Float64Array(2560).fill(1);
        for (const { frame, ramp, gain } of changes) renderer.setGains(gain, frame / RATE, ramp / RATE);
        for (const { frame, ramp, gain } of [...changes].sort((a, b) => a.frame - b.frame)) {
          const from = model[frame];
          for (let i = frame; i < model.length; i++)
            model[i] = i - frame < ramp ? from + ((gain - from) * (i - frame)) / ramp : gain;
        }
        renderInBlocks(renderer, model.length, block);
        // A step that holds the corner of a ramp is read at its middle, which is off by up to slope * 16 / 8.
        log.steps.slice(4).forEach((mean, step) => {
          expect(mean).to.be.closeTo(model.subarray(16 * step, 16 * step + 16).reduce((a, b) => a + b) / 16, 0.041);
        });
        expect(log.steps.at(-1)).to.equal(model.at(-1));
      },
    );
    fc.assert(property, { seed: 5 });
  });

  it("averages a driven band, and reads NaN and negative gains as silence", () => {
    const { renderer, log } = probe();
    renderer.drive(
      0,
      Float32Array.from({ length: 65 }, (_, i) => (i < 32 ? i : i < 48 ? NaN : -1)),
    );
    renderer.render(65 / RATE);
    expect(log.steps).to.eql([0, 0, 0, 0, 7.5, 23.5, 0, 0]);
  });

  it("starts from the gains that are set on its first sample", () => {
    const { renderer, log } = probe();
    renderer.setGains(0.25, 0).render(1 / RATE);
    expect(log.steps).to.eql([0.25, 0.25, 0.25, 0.25]);
  });

  it("plays through gain curves", () => {
    const { renderer, log } = probe();
    renderer.setGainCurves([0, 64, 0], 0, 128 / RATE).render(129 / RATE);
    expect(log.steps.slice(4)).to.eql([7.5, 23.5, 39.5, 55.5, 56.5, 40.5, 24.5, 8.5]);
  });
});
