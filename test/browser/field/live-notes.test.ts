// What only a running clock shows.
import { expect } from "chai";
import * as Tone from "tone";
import { FireTexture, ImpactSynth, NoiseBandSynth, SpectralPlayer } from "tone-spectral";
import { MAX_LATE_SECONDS } from "../../../src/engine/commands.js";
import { errorDb, firstSound, levelDb, peak } from "../../support/meters.js";
import { delayLoading, live, preload, sleep } from "../live.js";
import { between, render } from "../render.js";
import { subjects } from "../subjects/index.js";
import { edgesOf } from "./spans.js";
import { AUDIBLE, SILENT } from "./take.js";

/** Runs `body` as on a slow device: each slice of a processor's build does the least that it can, and the page is slow to ask for the next. */
async function withSlowBuilds(context, body) {
  await preload(context, "let calls = 0; Date.now = () => calls++;");
  const { postMessage } = MessagePort.prototype;
  MessagePort.prototype.postMessage = function (message, transfer) {
    if (message?.type === "build") setTimeout(() => postMessage.call(this, message), 30);
    else postMessage.call(this, message, transfer);
  };
  try {
    return await body();
  } finally {
    MessagePort.prototype.postMessage = postMessage;
  }
}

describe("live", () => {
  it("lets a fade be heard out by a node that disposes of itself in onstop", function () {
    return live(this, async ({ context, tape, recordUntil }) => {
      const fire = new FireTexture({ fadeOut: 1, onstop: () => fire.dispose() }).connect(tape);
      await fire.ready;
      const stop = context.now() + 0.3;
      fire.start().stop(stop);
      const samples = await recordUntil(stop + 1.3);
      expect(edgesOf(samples, context.sampleRate).at(-1)).to.be.closeTo(stop + 1, 0.02);
      expect(fire.disposed).to.equal(true);
    });
  });

  it("ends a start whose cancellation a busy page has held up", function () {
    return live(this, async ({ context, tape, recordUntil }) => {
      const synth = new NoiseBandSynth().connect(tape);
      await synth.ready;
      await synth.start("+0.2").status();
      synth.stop();
      for (const end = performance.now() + 600; performance.now() < end;);
      await sleep(0);
      const from = context.now() + 0.3;
      expect(peak(between(await recordUntil(from + 0.1), from, from + 0.1, context.sampleRate))).to.be.below(SILENT);
    });
  });

  it("lets time pass for a node that is disconnected", function () {
    return live(this, async ({ context, tape, recordUntil }) => {
      const nodes = subjects.map(({ create }) => create().connect(tape));
      await Promise.all(nodes.map((node) => node.ready));
      const start = context.now() + 0.2;
      subjects.forEach(({ play }, index) => play(nodes[index], start, 0.4));
      await recordUntil(start);
      for (const node of nodes) node.disconnect();
      await recordUntil(start + 1.2);
      for (const node of nodes) node.connect(tape);
      const samples = await recordUntil(context.currentTime + 0.4);
      expect(peak(between(samples, start, start + 0.4, context.sampleRate))).to.be.above(0);
      expect(peak(between(samples, start + 1, Infinity, context.sampleRate))).to.be.below(SILENT);
    });
  });

  it("does not move a band by reading it in mid-ramp", function () {
    return live(this, async ({ context, tape, recordUntil }) => {
      const layout = [4000, 10000, 16000];
      const synth = new NoiseBandSynth({ layout, gains: [0, 1, 0] }).connect(tape).start();
      await synth.ready;
      const start = context.now() + 0.3;
      synth.setGains(0, start, 1.5);
      await recordUntil(start + 0.8);
      synth.band(1);
      const samples = await recordUntil(start + 1.5);
      const level = (from, to) => levelDb(between(samples, start + from, start + to, context.sampleRate));
      for (let time = 0.7; time < 1.3; time += 0.05) {
        const wanted = 20 * Math.log10(1 - (time + 0.025) / 1.5);
        expect(level(time, time + 0.05) - level(-0.2, 0), `${time} s into the ramp`).to.be.closeTo(wanted, 1.5);
      }
    });
  });

  it("gives each strike of one update the settings made before it", function () {
    return live(this, async ({ context, tape, recordUntil }) => {
      const modes = [{ frequency: 3000, gain: 0.5, decay: 0.005 }];
      const impact = new ImpactSynth({ modes, noise: 0 }).connect(tape);
      await impact.ready;
      context.lookAhead = 0.4;
      const times = [];
      const strike = (time) => impact.set({ detune: times.push(time) % 2 ? 0 : -2400 }).triggerAttack(undefined, time);
      context.transport.scheduleRepeat(strike, "64n", 0, "1m");
      const start = context.now() + 0.1;
      context.transport.start(start);
      const samples = await recordUntil(start + 2.1);
      const crossings = times.map((time) => {
        const ring = between(samples, time + 0.0005, time + 0.0035, context.sampleRate);
        return ring.filter((sample, index) => index > 0 && sample * ring[index - 1] < 0).length;
      });
      expect(times.length).to.be.above(60);
      // 3 ms hold 18 crossings of 3 kHz, and 4 or 5 two octaves down.
      crossings.forEach((count, index) => expect(count, crossings.join()).to.be.closeTo(index % 2 ? 4.5 : 18, 2));
    });
  });

  it("hears from the engine when a driven player has run out", function () {
    return live(this, async ({ context, tape, recordUntil }) => {
      const model = { duration: 0.5, tracks: [{ times: [0, 0.5], frequencies: [900, 900], amplitudes: [0.2, 0.2] }] };
      const stops = [];
      const player = new SpectralPlayer(model, { onstop: () => stops.push(context.currentTime) }).connect(tape);
      new Tone.Signal(-0.5).connect(new Tone.Gain().connect(player.playbackRate));
      await player.ready;
      const start = context.now() + 0.2;
      player.start(start);
      await recordUntil(start + 0.6);
      expect([player.state, stops]).to.eql(["started", []]);
      const samples = await recordUntil(start + 1.4);
      expect(edgesOf(samples, context.sampleRate).at(-1)).to.be.closeTo(start + 1, 0.02);
      expect([player.state, stops.length]).to.eql(["stopped", 1]);
      expect(stops[0]).to.be.above(start + 0.98);
    });
  });

  it("plays the latest strike made during a load of nearly 2 s, once", function () {
    const modes = [{ frequency: 1000, gain: 0.5, decay: 0.3 }];
    const make = () => new ImpactSynth({ modes, noise: 0, seed: 1 });
    return live(this, async ({ context, tape, recordUntil }) => {
      let finishLoading;
      delayLoading(context, new Promise((resolve) => (finishLoading = resolve)));
      const start = context.now();
      const impact = make().connect(tape);
      for (const hz of [400, 500, 600]) impact.triggerAttack(hz, start + (hz - 400) / 1000);
      await recordUntil(start + 1.7);
      finishLoading();
      await impact.ready;
      const samples = await recordUntil(context.currentTime + 1);
      const alone = (await render(0.8, () => make().toDestination().triggerAttack(600, 0), context.sampleRate)).left;
      const heard = samples.subarray(firstSound(samples) - firstSound(alone)).subarray(0, alone.length);
      expect(peak(heard)).to.be.above(AUDIBLE);
      expect(errorDb(heard, alone)).to.be.below(-60);
    });
  });

  it("plays a strike that has waited for a slow device to build the processor, once, and for its whole duration", function () {
    const make = () => new ImpactSynth({ modes: [{ frequency: 1000, gain: 0.5, decay: 3 }], noise: 0, seed: 1 });
    return live(this, async ({ context, tape, recordUntil }) => {
      const start = context.now();
      const impact = await withSlowBuilds(context, async () => {
        const node = make().connect(tape).triggerAttackRelease(600, 0.2, start);
        await node.ready;
        return node;
      });
      expect(impact.immediate() - start).to.be.above(MAX_LATE_SECONDS);
      const samples = await recordUntil(context.currentTime + 1);
      const play = () => make().toDestination().triggerAttackRelease(600, 0.2, 0);
      const alone = (await render(0.8, play, context.sampleRate)).left;
      const heard = samples.subarray(firstSound(samples) - firstSound(alone)).subarray(0, alone.length);
      expect(peak(heard)).to.be.above(AUDIBLE);
      const opening = (take) => between(take, 0, 0.1, context.sampleRate);
      expect(errorDb(opening(heard), opening(alone))).to.be.below(-60);
      // A busy Chromium gives a new processor a stale frame, which moves the release by some blocks.
      const endOf = (take) => edgesOf(take, context.sampleRate).at(-1);
      expect(endOf(heard)).to.be.closeTo(endOf(alone), 0.06);
    });
  });

  it("refuses status() once the context has closed, and reports no failure", async () => {
    const context = new Tone.Context();
    const errors = [];
    const node = new NoiseBandSynth({ context, onerror: (error) => errors.push(error) });
    await node.ready;
    await context.close();
    const answer = await Promise.race([node.status().catch(String), sleep(3)]);
    context.dispose();
    expect(answer).to.match(/context was closed/);
    expect(errors).to.eql([]);
  });
});
