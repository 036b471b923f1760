import { expect } from "chai";
import * as Tone from "tone";
import { RecordedTexture, SpectralPlayer, decodeModel, encodeModel } from "tone-spectral";
import { errorDb, levelDb, peak } from "../support/meters.js";
import { RATE, between, render, unrendered } from "./render.js";

/** A tone whose amplitude is its place in the model, so that a render shows where the playhead is. */
const ramp = (duration = 1) => ({
  duration,
  tracks: [{ times: [0, duration], frequencies: [2000, 2000], amplitudes: [0, duration] }],
});

function expectPlaces(samples, places) {
  for (const [time, place] of places) {
    const amplitude = Math.SQRT2 * 10 ** (levelDb(between(samples, time - 0.002, time + 0.002)) / 20);
    expect(amplitude, `at ${time} s`).to.be.closeTo(place, 0.012);
  }
}

/** Renders a player, and logs the times of `onstop` and of each change in `state`. */
async function watch(seconds, options, play) {
  const [stops, changes] = [[], []];
  const { left } = await render(seconds, (context) => {
    const player = new SpectralPlayer(ramp(), { ...options, onstop: () => stops.push(context.now()) }).toDestination();
    let state = "stopped";
    context.on("tick", () => state !== (state = player.state) && changes.push(context.now()));
    play(player, context);
  });
  return { left, stops, changes };
}

function expectTimes(times, wanted) {
  expect(times).to.have.length(wanted.length);
  wanted.forEach((time, i) => expect(times[i]).to.be.closeTo(time, 0.012));
}

describe("SpectralPlayer", () => {
  it("ends with its model, once, and keeps a later start", async () => {
    const { left, stops, changes } = await watch(1.5, { playbackRate: 2 }, (player) =>
      player.start(0.1, 0.4).stop(0.6).start(0.8),
    );
    expectPlaces(left, [
      [0.2, 0.6],
      [0.5, 0],
      [1, 0.4],
      [1.4, 0],
    ]);
    expectTimes(stops, [0.4, 1.3]);
    expectTimes(changes, [0.1, 0.4, 0.8, 1.3]);
  });

  for (const isSynced of [false, true]) {
    const stopsOf = async (options, play) => {
      const { stops } = await watch(1.5, options, (player, { transport }) => {
        if (isSynced) transport.start(0);
        play(isSynced ? player.sync() : player);
      });
      return stops;
    };

    it(`calls onstop at a restart, and not at a seek${isSynced ? ", when synced" : ""}`, async () => {
      expectTimes(await stopsOf({}, (player) => player.start(0).seek(0.7, 0.5)), [0.8]);
      expectTimes(
        await stopsOf({}, (player) => player.start(0).seek(0.1, 0.2).seek(0, 0.2).seek(0.1, 0.4).stop(1)),
        [1],
      );
      expectTimes(await stopsOf({ fadeOut: 0.5 }, (player) => player.start(0).seek(0.9, 0.2)), [0.3]);
      expectTimes(await stopsOf({}, (player) => player.start(0).restart(0.5).seek(0.1, 0.5).stop(1)), [0.5, 1]);
      expectTimes(await stopsOf({}, (player) => player.start(0).restart(0.5, 0.7)), [0.5, 0.8]);
    });

    it(`calls onstop when a seek is taken back${isSynced ? ", when synced" : ""}`, async () => {
      expectTimes(await stopsOf({}, (player) => player.start(0).seek(0.7, 0.5).cancel(0.4)), [1]);
      expectTimes(await stopsOf({}, (player) => player.start(0).seek(0.7, 0.5).stop(0.3)), [0.3]);
      expectTimes(await stopsOf({}, (player) => player.start(0).seek(0.7, 0.5).restart(0.3, 0.5)), [0.3, 0.8]);
    });
  }

  it("knows its end under an automated rate", async () => {
    const { left, stops } = await watch(1.2, {}, (player) =>
      player.start(0, 0.5).playbackRate.setValueAtTime(0, 0.2).setValueAtTime(-2, 0.5),
    );
    const latency = 1088 / RATE;
    expectPlaces(left, [
      [0.4, 0.7 + latency],
      [0.7 + latency, 0.3 + latency],
    ]);
    expectTimes(stops, [0.85 + 1.5 * latency]);
  });

  it("plays backwards from the end, and counts a duration in the model's time", async () => {
    const { left, stops } = await watch(0.8, { playbackRate: -0.5 }, (player) => player.start(0, undefined, 0.3));
    expectPlaces(left, [
      [0.2, 0.9],
      [0.7, 0],
    ]);
    expectTimes(stops, [0.6]);
  });

  it("loops, seeks, tells its progress and runs out when the loop is let go", async () => {
    let progress;
    const { left, stops } = await watch(1.8, { loop: true, loopStart: 0.5, loopEnd: 0.7 }, (player, context) => {
      player.start(0).seek(0.3, 0.5);
      context.setTimeout(() => (progress = player.progress), 0.35);
      context.setTimeout(() => (player.loop = false), 1);
    });
    expectPlaces(left, [
      [0.1, 0.6],
      [0.25, 0.55],
      [0.6, 0.4],
      [0.95, 0.55],
      [1.3, 0.9],
    ]);
    expect(progress).to.be.closeTo(0.65, 0.01);
    expectTimes(stops, [1.4]);
  });

  it("fades in and out", async () => {
    const options = { playbackRate: 0, fadeIn: 0.2, fadeOut: 0.2 };
    const { left } = await watch(0.7, options, (player) => player.start(0, 0.8).stop(0.4));
    expectPlaces(left, [
      [0.05, 0.2],
      [0.3, 0.8],
      [0.55, 0.2],
      [0.65, 0],
    ]);
  });

  it("follows the Transport through a pause, a seek past its end and a loop", async () => {
    const paused = await watch(1.2, { playbackRate: 2 }, (player, { transport }) => {
      player.sync().start(0.1);
      transport.start(0).pause(0.3).start(0.5).stop(0.65).start(0.9, 0.7);
    });
    expectPlaces(paused.left, [
      [0.2, 0.2],
      [0.4, 0],
      [0.6, 0.6],
      [1, 0],
    ]);
    expectTimes(paused.changes, [0.1, 0.3, 0.5, 0.65]);
    const looped = await watch(1, {}, (player, { transport }) => {
      player.sync().start(0, 0.1);
      transport.setLoopPoints(0.2, 0.5).set({ loop: true }).start(0);
    });
    expectPlaces(looped.left, [
      [0.4, 0.5],
      [0.6, 0.4],
      [0.9, 0.4],
    ]);
  });

  it("takes its rate from a connected signal", async () => {
    const { left } = await watch(0.5, {}, (player) => new Tone.Signal(1.5).connect(player.start(0).playbackRate));
    expectPlaces(left, [[0.4, 0.6]]);
  });

  it("refuses loop points outside the model, and drops those outside a new one", () =>
    unrendered(() => {
      expect(() => new SpectralPlayer(ramp(), { loopEnd: 2 })).to.throw(/loopEnd.*0 to 1.*2/);
      const player = new SpectralPlayer(ramp()).setLoopPoints(0.25, 0.75);
      expect(() => player.set({ loop: true, fadeIn: -1 })).to.throw(/fadeIn.*-1/);
      player.model = ramp(0.5);
      expect(player.get()).to.include({ loop: false, loopStart: 0.25, loopEnd: 0 });
    }));
});

for (const Node of [SpectralPlayer, RecordedTexture]) {
  describe(`${Node.name}'s model`, () => {
    const noise = (level) => ({ duration: 1, tracks: [], noise: { edges: [500, 9000], interval: 1, levels: [level] } });
    const sound = async (create) => (await render(0.4, (context) => create(context).toDestination().start(0))).left;

    it("is left intact, and travels in get()", async () => {
      const model = decodeModel(encodeModel({ ...noise(0.1), tracks: ramp().tracks }));
      let saved;
      const original = await sound(() => {
        const node = new Node(model, { seed: 1 });
        saved = node.get();
        return node;
      });
      expect(model.noise.levels).to.have.length(1);
      expect(saved.model).to.equal(model);
      expect(errorDb(await sound(() => new Node(JSON.parse(JSON.stringify(saved)))), original)).to.be.below(-100);
      expect(errorDb(await sound(() => new Node(model, saved)), original)).to.be.below(-100);
    });

    it("can be changed while it plays", async () => {
      const output = await sound((context) => {
        const node = new Node(noise(0.1), { seed: 1 });
        context.setTimeout(() => (node.model = noise(0.01)), 0.2);
        return node;
      });
      expect(levelDb(between(output, 0.05, 0.2))).to.be.closeTo(-20, 1);
      expect(levelDb(between(output, 0.25, 0.4))).to.be.closeTo(-40, 1);
      expect(peak(output)).to.be.below(0.6);
    });

    it("is asked for by name when it is missing or wrong", () =>
      unrendered(() => {
        expect(() => new Node().start()).to.throw(/has no model/);
        expect(() => new Node({ model: "fire.wav" })).to.throw(/SoundModel from analyze.*"fire.wav"/);
        expect(() => new Node(Promise.resolve(noise(1)))).to.throw(/await/);
        expect(() => new Node({ duration: 1 })).to.throw(/model.tracks/);
      }));
  });
}
