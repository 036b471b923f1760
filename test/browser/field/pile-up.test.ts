// Notes that were meant for different times must not begin together after a suspension or a load.
import { expect } from "chai";
import * as Tone from "tone";
import {
  FireTexture,
  ImpactSynth,
  PolyPartialsSynth,
  SpectralSampler,
  ThunderTexture,
  encodeModel,
} from "tone-spectral";
import { peak } from "../../support/meters.js";
import { amplitudeAt } from "../differential/tones.js";
import { createMeters, delayLoading, live, sleep, until, warningsOf } from "../live.js";
import { between, render } from "../render.js";
import { DYING_NOTE, STEADY_NOTE, slowFile } from "./files.js";

const FRAME = 0.016;
const scale = (index) => 220 * 2 ** ((index % 24) / 12);
const wood = () => new ImpactSynth({ material: "wood", seed: 1 });
const poly = () => new PolyPartialsSynth({ seed: 1 });
const sampler = (model) => () => new SpectralSampler(model, { seed: 1 });

/** What a game or a player does again and again: the node, the call, and how many of the calls may sound together. */
const HABITS = {
  knocks: [wood, (node) => node.strike({ velocity: 0.7 }), 1],
  "knocks with no look-ahead": [wood, (node) => node.strike({ time: node.immediate() }), 1],
  "knocks of many pitches": [wood, (node, call) => node.strike({ note: scale(call) }), 2],
  "knocks of many pitches, a little later": [wood, (node, call) => node.triggerAttack(scale(call), "+0.2"), 6],
  "knocks a little later": [wood, (node) => node.strike({ time: "+0.2" }), 1],
  "knocks at a place": [() => wood().set({ place: [1, 0, -1] }), (node) => node.strike({ velocity: 0.7 }), 1],
  bounces: [wood, (node) => node.bounce({ interval: 0.1 }), 1],
  breaks: [wood, (node) => node.shatter(), 1],
  pops: [() => new FireTexture({ seed: 1 }), (node) => node.pop(), 1],
  claps: [() => new ThunderTexture({ seed: 1, distance: 100 }), (node) => node.clap(), 1],
  "short notes": [poly, (node) => node.triggerAttackRelease("C4", 0.1), 1],
  "held notes of one pitch": [poly, (node) => node.triggerAttack("C4"), 1],
  "long notes of many pitches": [sampler(STEADY_NOTE), (node, call) => node.triggerAttackRelease(scale(call), 4), 6],
  "piano keys that are never released": [sampler(DYING_NOTE), (node, call) => node.triggerAttack(scale(call)), 6],
};

async function peakOfOne([create, play], sampleRate) {
  const peaks = [];
  for (const call of [0, 11, 23]) {
    const { left, right } = await render(1, () => play(create().toDestination(), call), sampleRate);
    peaks.push(peak(left), peak(right));
  }
  return Math.max(...peaks);
}

describe("a stopped clock", () => {
  for (const [how, pause] of [
    ["on each frame", () => sleep(FRAME)],
    ["in one loop", undefined],
  ]) {
    it(`lets no more than the latest of 48 calls ${how} sound${pause ? "" : " @long"}`, function () {
      // In one loop, calls of many pitches are a chord.
      const habits = Object.entries(HABITS).filter(([, [, , together]]) => pause || together === 1);
      return live(this, async ({ context }) => {
        const meters = await createMeters(context, habits.length);
        const nodes = habits.map(([, [create]], index) => create().connect(meters[index].input));
        await Promise.all(nodes.map((node) => node.ready));
        await context.rawContext.suspend();
        await warningsOf(async () => {
          for (let call = 0; call < 48; call++) {
            habits.forEach(([, [, play]], index) => play(nodes[index], call));
            if (pause) await pause();
          }
        });
        await context.resume();
        await until(context, context.now() + 1);
        const peaks = await Promise.all(meters.map((meter) => meter.read()));
        for (const [index, [name, habit]] of habits.entries())
          expect(peaks[index]() / (await peakOfOne(habit, context.sampleRate)), name).to.be.within(0.2, 1.5 * habit[2]);
      });
    });
  }

  it("fades in a sampler's earlier keys, so that their attacks do not add up", function () {
    const click = { time: 0.005, sampleRate: 48000, samples: new Float32Array(200).fill(0.3) };
    const habit = [sampler({ ...STEADY_NOTE, transients: [click] }), (node, call) => node.triggerAttack(scale(call))];
    return live(this, async ({ context, tape, recordUntil }) => {
      const node = habit[0]().connect(tape);
      await node.ready;
      await context.rawContext.suspend();
      await warningsOf(async () => {
        for (const call of [8, 9, 10, 11]) await sleep(0.04).then(() => habit[1](node, call));
      });
      await context.resume();
      const samples = await recordUntil(context.now() + 0.1);
      expect(peak(samples) / (await peakOfOne(habit, context.sampleRate))).to.be.within(0.6, 1.5);
    });
  });

  it("keeps held keys, a long chord and two tracks of a piece, whatever is played after them", function () {
    return live(this, async ({ context, tape, recordUntil }) => {
      const node = new SpectralSampler(STEADY_NOTE, { release: 0.01 }).connect(tape);
      await node.ready;
      await context.rawContext.suspend();
      await sleep(0.1);
      const start = context.now();
      const track = (hz) => [0, 0.3, 0.6].forEach((time) => node.triggerAttackRelease(hz, 0.25, start + time));
      const calls = [
        ...[300, 400, 500, 600].map((hz) => () => node.triggerAttack(hz)),
        () => node.triggerAttackRelease([700, 800], 60),
        () => track(900),
        () => track(1000),
        () => node.triggerAttack(1100),
        () => node.triggerRelease(1100),
        ...[1200, 1300, 1400, 1500].map((hz) => () => node.triggerAttackRelease(hz, 0.02)),
        () => node.triggerAttackRelease(1600, 0.25),
      ];
      await warningsOf(async () => {
        for (const call of calls) await sleep(0.04).then(call);
      });
      await context.resume();
      const samples = await recordUntil(start + 0.9);
      const heardAt = (time) =>
        Array.from({ length: 14 }, (_, index) => 300 + 100 * index).filter(
          (hz) => amplitudeAt(between(samples, time, time + 0.1, context.sampleRate), hz, context.sampleRate) > 0.01,
        );
      const kept = [300, 400, 500, 600, 700, 800, 900, 1000];
      expect(heardAt(start + 0.1)).to.eql([...kept, 1600]);
      expect(heardAt(start + 0.7)).to.eql(kept);
    });
  });
});

describe("a page that hangs", () => {
  it("does not play at once all that the Transport has missed, synced or not @long", function () {
    const habits = [HABITS.knocks[0], poly, sampler(DYING_NOTE)].flatMap((create) => [create, create]);
    const play = (node, time) => node.triggerAttackRelease("C4", 0.05, time);
    return live(this, async ({ context }) => {
      const meters = await createMeters(context, habits.length);
      const nodes = habits.map((create, index) => create().connect(meters[index].input));
      await Promise.all(nodes.map((node) => node.ready));
      const times = Array.from({ length: 12 }, (_, step) => 0.25 * step);
      nodes.forEach((node, index) => {
        if (index % 2) times.forEach((time) => play(node.sync(), time));
        else new Tone.Part((time) => play(node, time), times).start(0);
      });
      context.transport.start();
      await until(context, context.now() + 0.1);
      for (const end = performance.now() + 2000; performance.now() < end;);
      await until(context, context.now() + 2.2);
      const peaks = await Promise.all(meters.map((meter) => meter.read()));
      // Three can meet: the latest that is long past, one that is only just past, and the next. Eight were missed.
      for (const [index, create] of habits.entries()) {
        const one = await peakOfOne([create, (node) => play(node, 0)], context.sampleRate);
        expect(peaks[index]() / one, nodes[index].name).to.be.within(0.5, 3.1);
      }
    });
  });

  it("still plays a chord or a bounce whose time is long past", function () {
    return live(this, async ({ context, tape, recordUntil }) => {
      const [keys, ball] = [sampler(STEADY_NOTE)(), wood()].map((node) => node.connect(tape));
      await Promise.all([keys.ready, ball.ready, until(context, 1.5)]);
      const at = (samples, from, to) => between(samples, start + from, start + to, context.sampleRate);
      const start = context.currentTime;
      keys.triggerAttackRelease([300, 500], 0.6, 0);
      ball.bounce({ time: 0, interval: 1, restitution: 0.5, note: 3000 });
      const samples = await recordUntil(start + 1.4);
      for (const hz of [300, 500]) expect(amplitudeAt(at(samples, 0.3, 0.4), hz, context.sampleRate)).to.be.above(0.03);
      expect(peak(at(samples, 0.95, 1.4))).to.be.above(0.02);
    });
  });
});

describe("a slow load", () => {
  const keys = {
    "one key, pressed again and again": [STEADY_NOTE, (node) => node.triggerAttack("C4"), 1],
    "short notes": [STEADY_NOTE, (node, call) => node.triggerAttackRelease(scale(call), 0.02), 0],
    "piano keys that are never released": [DYING_NOTE, (node, call) => node.triggerAttack(scale(call)), 3],
  };

  it("of the code for places plays only the latest strike, and none twice", function () {
    const modes = [{ frequency: 1000, gain: 0.5, decay: 5 }];
    const bell = () => new ImpactSynth({ modes, noise: 0, seed: 1, panningModel: "equalpower" });
    const place = [0, 0, -1];
    return live(this, async ({ context, tape, recordUntil }) => {
      const [stale, piled] = [bell().connect(tape), bell().connect(tape)];
      await Promise.all([stale.ready, piled.ready]);
      let loadPlaces;
      delayLoading(context, new Promise((resolve) => (loadPlaces = resolve)));
      const start = context.now();
      // This one is sent before the load begins, and sounds during it.
      piled.triggerAttackRelease(3000, 0.05, start + 0.3);
      await sleep(0);
      stale.strike({ note: 500, place, time: start });
      for (let call = 0; call < 6; call++) piled.strike({ note: 1000, place, time: start + 0.1 + 0.03 * call });
      await recordUntil(start + 0.8);
      const from = context.currentTime;
      loadPlaces();
      await Promise.all([stale.status(), piled.status()]);
      const loaded = context.currentTime;
      const samples = await recordUntil(loaded + 0.4);
      const heard = (hz, begin) =>
        amplitudeAt(between(samples, begin, loaded + 0.4, context.sampleRate), hz, context.sampleRate);
      const one = peak((await render(0.1, () => bell().toDestination().strike({ place, time: 0 }))).left);
      for (const hz of [500, 1000]) expect(heard(hz, loaded + 0.3) / one, `${hz} Hz`).to.be.within(0.3, 1);
      expect(heard(3000, from) / one).to.be.below(0.01);
    });
  });

  for (const what of ["file", "worklet"]) {
    it(`of a sampler's ${what} drops the stale notes`, function () {
      return live(this, async ({ context }) => {
        const cases = Object.entries(keys);
        const meters = await createMeters(context, cases.length);
        const files = cases.map(([, [model]]) => slowFile(encodeModel(model)));
        let loadWorklet = () => undefined;
        if (what === "worklet") delayLoading(context, new Promise((resolve) => (loadWorklet = resolve)));
        const nodes = cases.map(([, [model]], index) =>
          new SpectralSampler(what === "file" ? files[index].file : model).connect(meters[index].input),
        );
        for (let call = 0; call < 16; call++) {
          cases.forEach(([, [, play]], index) => play(nodes[index], call));
          await until(context, context.currentTime + 0.03);
        }
        await until(context, context.now() + 0.05);
        loadWorklet();
        for (const { arrive } of files) arrive();
        await Promise.all(nodes.map((node) => node.ready));
        await until(context, context.currentTime + 0.4);
        const peaks = await Promise.all(meters.map((meter) => meter.read()));
        for (const [index, [name, [model, play, count]]] of cases.entries()) {
          const one = await peakOfOne([sampler(model), play], context.sampleRate);
          expect(peaks[index]() / one, name).to.be.within(0.5 * Math.min(1, count), 1.1 * count);
        }
      });
    });
  }
});
