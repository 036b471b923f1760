// What people are used to doing with Tone's own nodes.
import { expect } from "chai";
import * as Tone from "tone";
import {
  FireTexture,
  NoiseBandSynth,
  PartialsSynth,
  PolyPartialsSynth,
  RecordedTexture,
  SpectralFilter,
  SpectralPlayer,
  SpectralSampler,
  encodeModel,
} from "tone-spectral";
import { Random } from "../../../src/math/random.js";
import { errorDb, peak } from "../../support/meters.js";
import { live, sleep, strayRejections, until, warningsOf } from "../live.js";
import { RATE, between, offlineContext, render, unrendered } from "../render.js";
import { subjects } from "../subjects/index.js";
import { STEADY_NOTE, slowFile } from "./files.js";
import { AUDIBLE, SILENT } from "./take.js";

const outcomeOf = (promise) => Promise.race([promise.then(() => "resolved", String), sleep(10).then(() => "hangs")]);

describe("a quantised key that is let go early", () => {
  const envelope = { release: 0.05 };
  const mono = {
    press: (node, time) => node.triggerAttack("A3", time),
    lift: (node, time) => node.triggerRelease(time),
  };
  const poly = { ...mono, lift: (node, time) => node.triggerRelease("A3", time) };
  const all = { ...mono, lift: (node, time) => node.releaseAll(time) };
  const sampler = () => new SpectralSampler(STEADY_NOTE);
  const cases = {
    NoiseBandSynth: [
      () => new NoiseBandSynth({ envelope }),
      { ...mono, press: (node, time) => node.triggerAttack(time) },
    ],
    PartialsSynth: [() => new PartialsSynth({ envelope }), mono],
    PolyPartialsSynth: [() => new PolyPartialsSynth({ envelope }), poly],
    "PolyPartialsSynth, by releaseAll": [() => new PolyPartialsSynth({ envelope }), all],
    SpectralSampler: [sampler, poly],
    "SpectralSampler, by releaseAll": [sampler, all],
  };
  const endOf = async (build) => peak(between((await render(0.6, build)).left, 0.5, 0.6));

  for (const [name, [create, { press, lift }]] of Object.entries(cases)) {
    it(`does not hang on ${name}, but a release for later keeps its rule`, async () => {
      expect(await endOf(() => lift(press(create().toDestination(), "+0.1")))).to.be.below(SILENT);
      expect(await endOf(() => lift(press(create().toDestination(), 0.1), 0.05))).to.be.above(AUDIBLE);
    });
  }

  it("leaves alone a queued note of another pitch, and one that has an end", async () => {
    for (const create of [() => new PolyPartialsSynth({ envelope }), sampler]) {
      const node = () => create().toDestination();
      expect(await endOf(() => node().triggerAttack("B3", 0.1).triggerRelease("A3"))).to.be.above(AUDIBLE);
      expect(await endOf(() => node().triggerAttackRelease("A3", 1, 0.1).triggerRelease("A3"))).to.be.above(AUDIBLE);
    }
  });

  it("does not hang behind a note of its pitch that has a duration", async () => {
    for (const time of [0, 0.1]) {
      const timed = (Node) => new Node({ envelope }).toDestination().triggerAttackRelease("A3", 0.3, 0);
      expect(await endOf(() => poly.lift(poly.press(timed(PolyPartialsSynth), time)))).to.be.below(SILENT);
      expect(await endOf(() => mono.lift(mono.press(timed(PartialsSynth), time)))).to.be.below(SILENT);
    }
  });

  it("does not hang there when synced either", async () => {
    const play = ({ transport }) => {
      const node = new PolyPartialsSynth({ envelope }).toDestination().sync();
      node.triggerAttackRelease("A3", 0.25, 0).triggerAttack("A3", 0.0625).triggerRelease("A3", 0.125);
      transport.start(0);
    };
    expect(await endOf(play)).to.be.below(SILENT);
  });

  it("calls onsilence once, so that a Tone.PolySynth gets its voice back", async () => {
    let calls = 0;
    await render(0.5, () => mono.lift(mono.press(new PartialsSynth({ envelope, onsilence: () => calls++ }), "+0.1")));
    expect(calls).to.equal(1);
  });
});

describe("a signal's value", () => {
  const model = { duration: 3, tracks: [{ times: [0, 3], frequencies: [500, 500], amplitudes: [0.3, 0.3] }] };

  it("moves a player's progress by the integral of two approaches, and leaves its stop in force", async () => {
    const seen = {};
    const { left } = await render(1.6, (context) => {
      const player = new SpectralPlayer(model, { onstop: () => (seen.stop = context.now()) }).toDestination().start(0);
      player.playbackRate.setTargetAtTime(4, 0, 2).setTargetAtTime(1, 2.5, 1);
      context.setTimeout(() => (seen.progress = player.progress), 0.5);
      context.setTimeout(() => player.stop(1.2), 1);
    });
    expect(seen.progress).to.be.closeTo(4 * 0.5 - 6 * (1 - Math.exp(-0.25)), 0.02);
    expect(seen.stop).to.be.closeTo(1.2, 0.01);
    expect(peak(between(left, 1.1, 1.2))).to.be.above(0.2);
    expect(peak(between(left, 1.25, 1.6))).to.be.below(SILENT);
  });

  it("holds on an exponential ramp that would cross 0, as the browser's does", async () => {
    const progress = [];
    let latency;
    await render(1.6, (context) => {
      const player = new SpectralPlayer(model).start(0);
      player.playbackRate.exponentialRampTo(-1, 1);
      ({ latency } = player);
      for (const time of [0.5, 1.5]) context.setTimeout(() => progress.push(player.progress), time);
    });
    expect(progress[0]).to.be.closeTo(0.5, 0.02);
    expect(progress[1]).to.be.closeTo(0.5 + 2 * latency, 0.02);
  });

  it("is what a native param plays, for seeded automation", async () => {
    for (let seed = 0; seed < 20; seed++) {
      const random = new Random(seed);
      const raw = new OfflineAudioContext(1, RATE, RATE);
      const source = new ConstantSourceNode(raw);
      source.connect(raw.destination);
      source.start(0);
      const calls = [["setValueAtTime", 1, 0]];
      for (let time = 0.02; time < 1; time += random.between(0.02, 0.1)) {
        const kind = random.uniform();
        const value = random.between(-3, 3);
        // Browsers disagree on a ramp that follows an approach.
        const canRamp = calls.at(-1)[0] !== "setTargetAtTime";
        if (kind < 0.2 && canRamp) calls.push(["linearRampToValueAtTime", value, time]);
        else if (kind < 0.4 && canRamp) calls.push(["exponentialRampToValueAtTime", value, time]);
        else if (kind < 0.55) calls.push(["setValueAtTime", value, time]);
        else calls.push(["setTargetAtTime", value, time, random.between(0.05, 0.3)]);
      }
      for (const [method, ...args] of calls) source.offset[method](...args);
      const played = (await raw.startRendering()).getChannelData(0);
      await unrendered(() => {
        const { playbackRate } = new SpectralPlayer(model);
        for (const [method, ...args] of calls) playbackRate[method](...args);
        for (let at = 100; at < RATE; at += 997) {
          if (calls.some(([, , time]) => Math.abs(time * RATE - at) < 2)) continue;
          expect(playbackRate.getValueAtTime(at / RATE), `seed ${seed}, sample ${at}`).to.be.closeTo(played[at], 0.01);
        }
      });
    }
  });

  it("follows an approach that is renewed on every frame, after the first have been forgotten", async () => {
    let value;
    await render(4, (context) => {
      const { intensity } = new FireTexture({ intensity: 0 });
      context.on("tick", () => intensity.setTargetAtTime(1, context.now(), 8));
      context.setTimeout(() => (value = intensity.value), 3.995);
    });
    expect(value).to.be.closeTo(1 - Math.exp(-0.5), 0.002);
  });

  it("goes on from an approach that is under way when a ramp is added", function () {
    return live(this, async ({ context }) => {
      const { intensity } = new FireTexture({ intensity: 0 });
      intensity.setTargetAtTime(1, context.now(), 0.01);
      await until(context, context.now() + 0.2);
      expect(intensity.linearRampToValueAtTime(0, "+100").value).to.be.closeTo(1, 0.02);
    });
  });

  it("is set, and not added to, by a Tone.Param that is made around it", async () => {
    const take = (prepare) =>
      render(0.3, () => {
        const filter = new SpectralFilter({ wet: 0.5, gains: 0 }).toDestination();
        new Tone.Oscillator().connect(filter).start(0);
        prepare(filter.wet);
      });
    for (const value of [0.2, 1]) {
      const direct = await take((wet) => wet.setValueAtTime(value, 0).linearRampTo(0.6, 0.1, 0.15));
      const wrapped = await take((wet) => {
        new Tone.Param({ param: wet, value }).linearRampTo(0.6, 0.1, 0.15);
        expect(wet.value).to.equal(value);
      });
      expect(errorDb(wrapped.left, direct.left)).to.be.below(-80);
    }
  });
});

describe("a context that has not been started", () => {
  it("gets no warning from a node that is only made, or from a render", async () => {
    const context = new Tone.Context();
    await context.rawContext.suspend();
    const warnings = await warningsOf(async () => {
      await new FireTexture({ context }).stop().ready;
      await render(0.01, () => new FireTexture().start(0));
    });
    context.dispose();
    expect(warnings).to.eql([]);
  });
});

describe("a context that has closed", () => {
  it("is named as the cause by every node that is made on it after it has played", async () => {
    const context = new Tone.Context();
    await Promise.all(subjects.map(({ create }) => create({ context }).ready));
    await context.rawContext.close();
    for (const { name, create } of subjects) {
      const errors = [];
      const node = create({ context, onerror: (error) => errors.push(String(error)) });
      expect(await outcomeOf(node.ready), name).to.match(/context was closed/);
      expect(errors, name).to.eql(["Error: The audio context was closed."]);
    }
    context.dispose();
  });
});

for (const Node of [SpectralPlayer, RecordedTexture, SpectralSampler]) {
  describe(`${Node.name}'s download`, () => {
    /** Runs `body` with a `fetch` that never answers, and gives it the requests' signals. */
    async function stalled(body) {
      const { fetch } = globalThis;
      const signals = [];
      globalThis.fetch = (url, options) =>
        String(url).endsWith(".wav") ? new Promise(() => signals.push(options.signal)) : fetch(url, options);
      try {
        expect(await strayRejections(() => body(signals))).to.eql([]);
      } finally {
        globalThis.fetch = fetch;
      }
    }

    it("is aborted when the context closes, and fails ready but not Tone.loaded()", () =>
      stalled(async (signals) => {
        const context = new Tone.Context();
        const errors = [];
        const node = new Node({ context, url: "stalled.wav", onerror: (error) => errors.push(error) });
        await node.status();
        const all = Tone.loaded();
        await context.rawContext.close();
        expect(await outcomeOf(node.ready)).to.match(/context was closed/);
        expect(await outcomeOf(all)).to.equal("resolved");
        expect([signals.map(({ aborted }) => aborted), errors.length, node.loaded]).to.eql([[true], 1, false]);
        context.dispose();
      }));

    it("is refused after disposal", () =>
      stalled((signals) =>
        unrendered(async () => {
          let report;
          const reported = new Promise((_, reject) => (report = reject));
          const node = new Node({ onerror: report }).dispose();
          const loading = node.load?.("late.wav") ?? (node.add("A4", "late.wav") && reported);
          expect(await outcomeOf(loading)).to.match(/disposed/);
          expect([signals, node.loaded]).to.eql([[], false]);
        }),
      ));

    it("holds nothing up once the node is disposed of", () =>
      unrendered(async () => {
        const node = new Node(slowFile(encodeModel(STEADY_NOTE)).file);
        const all = Tone.loaded();
        expect(await outcomeOf(node.dispose().ready)).to.match(/disposed/);
        expect(await outcomeOf(all)).to.equal("resolved");
      }));
  });
}

describe("a Tone that lacks a private member", () => {
  for (const [member, ownerOn] of [
    ["_scheduledEvents", ({ transport }) => transport],
    ["_syncedSignals", ({ transport }) => transport],
    ["_constantSource", ({ transport }) => transport.bpm],
    ["_param", ({ destination }) => destination.volume],
    ["_events", ({ destination }) => destination.volume],
    ["_initialValue", ({ destination }) => destination.volume],
  ]) {
    it(`is refused by its version, for ${member}`, () => {
      const context = offlineContext(0.01);
      delete ownerOn(context)[member];
      expect(() => new FireTexture({ context })).to.throw(new RegExp(`Tone ${Tone.version}, .*\\.${member}\\b`));
    });
  }
});
