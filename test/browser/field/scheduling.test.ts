// Awkward times, and the Transport's stops, pauses, jumps and loops.
import { expect } from "chai";
import * as Tone from "tone";
import { NoiseBandSynth } from "tone-spectral";
import { errorDb, firstSound, levelDb, peak } from "../../support/meters.js";
import { RATE, between, render, unrendered } from "../render.js";
import { AUDIBLE, SILENT, describeEachSource } from "./take.js";

describeEachSource("scheduling", ({ create, play }) => {
  it("takes 50 notes in one tick, at equal, past and unordered times", async () => {
    const { left } = await render(1, () => {
      const node = create({ volume: -20 }).toDestination();
      for (let i = 0; i < 50; i++) play(node, [0.3, 0.3, -1, 0, 0.5, 0.1, 0.45][i % 7], 0.1);
    });
    expect(peak(left)).to.be.within(AUDIBLE / 10, 10);
    expect(peak(between(left, 0.92, 1))).to.be.below(SILENT);
  });

  const synced = async (seconds, duration, drive) => {
    const { left } = await render(seconds, ({ transport }) => {
      play(create({ seed: 1 }).toDestination().sync(), 0.1, duration);
      drive(transport);
    });
    return left;
  };

  it("hangs no note when the Transport pauses, or jumps past the note's end", async () => {
    const paused = await synced(0.7, 5, (transport) => transport.start(0).pause(0.3));
    expect(peak(between(paused, 0.1, 0.3))).to.be.above(AUDIBLE);
    expect(peak(between(paused, 0.62, 0.7))).to.be.below(SILENT);
    const jumped = await synced(0.7, 5, (transport) => {
      transport.context.setTimeout(() => (transport.seconds = 10), 0.3);
      transport.start(0);
    });
    expect(peak(between(jumped, 0.63, 0.7))).to.be.below(SILENT);
  });

  it("ends a note at the loop's edge, and plays one layer on each pass", async () => {
    const { left } = await render(2, ({ transport }) => {
      play(create({ seed: 1 }).toDestination().sync(), 0.375, 5);
      transport.set({ loop: true, loopStart: 0, loopEnd: 0.5 }).start(0);
    });
    for (const pass of [0.5, 1, 1.5]) {
      expect(peak(between(left, pass + 0.32, pass + 0.374))).to.be.below(SILENT);
      expect(peak(between(left, pass + 0.375, pass + 0.5))).to.be.above(AUDIBLE);
    }
  });

  it("refuses a time that is not one", () =>
    unrendered(() => {
      for (const time of [NaN, Infinity, "soon", {}])
        expect(() => play(create(), time, 0.1), String(time)).to.throw(/time must be/);
      expect(() => play(create(), 0, -1)).to.throw(/duration must be.*-1/);
    }));
});

describe("scheduling a source", () => {
  const sharp = { seed: 1, envelope: { attack: 0, release: 0 } };

  /** The stretches that sound, in milliseconds. */
  async function spans(seconds, build) {
    const { left } = await render(seconds, (context) => build(new NoiseBandSynth(sharp).toDestination(), context));
    const edges = [];
    for (let i = 0; i <= left.length; i++)
      if (Boolean(left[i]) !== Boolean(left[i - 1])) edges.push(Math.round((1000 * i) / RATE));
    return edges;
  }

  it("starts, restarts and stops as Tone.Noise does", async () => {
    expect(await spans(0.5, (node) => node.start(0.1).stop(0.2).start(0.3, 0, 0.1))).to.eql([100, 200, 300, 400]);
    expect(await spans(0.5, (node) => node.start(0.3).stop(0.1))).to.eql([]);
    expect(await spans(0.5, (node) => node.start(0.1).stop(0.4).stop(0.2))).to.eql([100, 200]);
    expect(await spans(0.5, (node) => node.start(0.1, 0, 0.2).restart(0.2).restart(0))).to.eql([100, 500]);
  });

  it("reports its state, and calls onstop once for each stop that happens", async () => {
    const states = [];
    const stops = [];
    await spans(0.5, (node, context) => {
      node.onstop = () => stops.push(Math.round(10 * context.now()));
      node.start(0.1).stop(0.4).stop(0.2);
      for (const time of [0.05, 0.15, 0.25]) context.setTimeout(() => states.push(node.state), time);
    });
    expect(states).to.eql(["stopped", "started", "stopped"]);
    expect(stops).to.eql([2]);
  });

  it("resumes in mid-sound when synced: after a pause, from an offset and round a loop", async () => {
    const sync = (drive) => spans(1, (node, { transport }) => drive(transport, node.sync().start(0.125).stop(0.375)));
    expect(await sync((transport) => transport.start(0).pause(0.25).start(0.5))).to.eql([125, 250, 500, 625]);
    expect(await sync((transport) => transport.start(0.1, 0.25))).to.eql([100, 225]);
    const loop = { loop: true, loopStart: 0.25, loopEnd: 0.5 };
    expect(await sync((transport) => transport.set(loop).start(0))).to.eql([125, 375, 500, 625, 750, 875]);
  });

  it("joins a Transport that is already running, and stops when told to", async () => {
    const edges = await spans(0.5, (node, context) => {
      context.transport.start(0);
      context.setTimeout(() => node.sync().start(0), 0.1);
      context.setTimeout(() => node.stop(), 0.3);
    });
    expect(edges).to.have.length(2);
    expect(edges[0]).to.be.within(100, 104);
    expect(edges[1]).to.be.within(300, 304);
  });
});

describe("a band's signal", () => {
  const layout = [4000, 8000, 12000];

  it("takes an LFO before or after loading, and gives it up, as a Tone.Gain does", async () => {
    for (const afterLoading of [false, true]) {
      for (const disconnect of [false, true]) {
        const { left, right } = await render(0.3, async () => {
          const merge = new Tone.Merge().toDestination();
          const [driven, steady] = [0, 1].map(() => new NoiseBandSynth({ seed: 1, layout, gains: [0, 1, 0] }).start(0));
          const gain = new Tone.Gain(1);
          driven.connect(merge, 0, 0);
          steady.chain(gain).connect(new Tone.Gain(0).connect(merge, 0, 1));
          gain.connect(merge, 0, 1);
          if (afterLoading) await driven.ready;
          for (const param of [driven.band(1), gain.gain]) {
            const lfo = new Tone.LFO(2, 0.2, 2).start(0).connect(param);
            if (disconnect) lfo.disconnect(param);
          }
          expect(driven.band(1).value).to.equal(gain.gain.value);
        });
        if (peak(right) === 0) expect(peak(left)).to.equal(0);
        else expect(errorDb(left, right), `after loading ${afterLoading}, disconnected ${disconnect}`).to.be.below(-30);
      }
    }
  });

  it("sounds the same whether it is touched before or after gains are scheduled, in any order", async () => {
    const take = async (touch) => {
      const { left } = await render(0.5, () => {
        const synth = new NoiseBandSynth({ seed: 1, layout }).toDestination().start(0);
        if (touch === "before") synth.band(1);
        synth.setGains(2, 0.3, 0.1).setGains(0, 0.05, 0.4).setGainCurves([1, 0.1, 3], 0.15, 0.1).setGains(0.5, 0.35);
        if (touch === "after") synth.band(1);
      });
      return left;
    };
    const untouched = await take("never");
    expect(levelDb(between(untouched, 0.26, 0.3)) - levelDb(between(untouched, 0.4, 0.5))).to.be.closeTo(15.6, 1);
    for (const touch of ["before", "after"]) expect(errorDb(await take(touch), untouched), touch).to.be.below(-45);
  });

  it("changes on the sample of a note that is given the same time", async () => {
    // In floating point 0.07 * 44100 is a little over 3087.
    const { left } = await render(0.1, () => {
      const synth = new NoiseBandSynth({ layout, gains: 0, envelope: { attack: 0 } }).toDestination().start(0);
      const source = synth.context.createConstantSource();
      Tone.connect(source, synth.context.destination);
      const NativeParam = Object.getPrototypeOf(synth.band(0).constructor);
      const param = new NativeParam(synth.context, { scheduled: { gain: source.offset } }, "probe", {
        min: 0,
        max: 1,
        units: "gain",
      });
      param.setValueAtTime(0, 0).setValueAtTime(1, 0.07);
      source.start(0);
    });
    expect(firstSound(left)).to.equal(3087);
    const stepAt = async (time) => {
      const build = () => new NoiseBandSynth({ seed: 1, layout, gains: 0 }).toDestination().start(0).band(1);
      return (await render(0.1, () => build().setValueAtTime(1, time))).left;
    };
    const onTime = await stepAt(0.07);
    expect(errorDb(onTime, await stepAt(3086.5 / 44100))).to.equal(-Infinity);
    expect(errorDb(onTime, await stepAt(3087.5 / 44100))).to.be.above(-60);
  });
});

describe("a spectrum", () => {
  it("reports its gain for drawing, through morphs and glides", async () => {
    const readings = [];
    await render(0.5, (context) => {
      const level = (db) => ({ points: [[1000, db]] });
      const { spectrum } = new NoiseBandSynth({ spectrum: { shapes: [level(0), level(-20)], morph: 0.5, tilt: -3 } });
      spectrum.peak(2).frequency.value = "A4";
      spectrum.setShape(level(-30), 0.1, 0.2).setShape(level(0), 0.2, 0.2);
      for (const time of [0.05, 0.15, 0.3, 0.45])
        context.setTimeout(() => readings.push(spectrum.getGainAt(2000)), time);
      expect(spectrum.get().peaks).to.have.length(3).and.deep.include({ frequency: 440, bandwidth: 200, gain: 0 });
    });
    [-13, -18, -13, -3].forEach((db, i) => expect(readings[i]).to.be.closeTo(db, 0.4));
  });
});
