import { expect } from "chai";
import * as Tone from "tone";
import { ImpactSynth } from "tone-spectral";
import { bandDb, errorDb, firstSound, levelDb, peak, powerSpectrum } from "../support/meters.js";
import { readyForTone } from "../support/native-context.js";
import { hasAudioDevice } from "./live.js";
import { RATE, between, render, unrendered } from "./render.js";

const create = (options = {}) => new ImpactSynth({ seed: 1, ...options }).toDestination();
const tone = (frequency, decay = 100) => [{ frequency, gain: 1, decay }];
/** Over in 10 ms, so that there is exact silence between strikes. */
const TICK = { modes: tone(2000, 0.005), noise: 0 };

/** The samples that follow at least 100 of exact silence. */
function onsets(samples) {
  const found = [];
  for (let i = 0, last = -Infinity; i < samples.length; i++) {
    if (samples[i] === 0) continue;
    if (i - last > 100) found.push(i);
    last = i;
  }
  return found;
}

const frameOf = (time, rate = RATE) => Math.max(0, Math.ceil(time * rate - 1e-4));
const levelAt = (samples, hz, from, to) =>
  bandDb(powerSpectrum(between(samples, from, to), 2048), RATE, hz - 80, hz + 80);
/** The level of a custom mode whose gain is 1. */
const FULL_DB = -9.03;

describe("ImpactSynth", () => {
  const players = {
    Sequence: (strike) => new Tone.Sequence(strike, [1, 1, [1, 1]], "16n"),
    Part: (strike) => new Tone.Part(strike, [0, "16n", "8t", "4n", "4n."]),
    Loop: (strike) => new Tone.Loop(strike, "16t"),
  };
  for (const [name, player] of Object.entries(players)) {
    it(`strikes on the exact sample from a ${name}, through a tempo ramp`, async () => {
      const times = [];
      const { left } = await render(0.8, ({ transport }) => {
        const synth = create({ ...TICK, blur: name === "Loop" ? 0 : 1 });
        player((time) => times.push(time) && synth.triggerAttack(undefined, time)).start(0);
        transport.bpm.rampTo(200, 0.5, 0);
        transport.start(0.013);
      });
      expect(times.length).to.be.above(4);
      expect(onsets(left)).to.eql(times.map((time) => frameOf(time)).filter((frame) => frame < left.length));
    });
  }

  it("strikes on the exact sample when synced, through a tempo ramp", async () => {
    const times = [];
    const { left } = await render(0.8, ({ transport }) => {
      const synth = create({ ...TICK, blur: 0.5 }).sync();
      for (const position of ["0:0:1", "0:0:2", "0:1:1"]) {
        synth.triggerAttack(undefined, position);
        transport.schedule((time) => times.push(time), position);
      }
      transport.bpm.rampTo(200, 0.5, 0);
      transport.start(0.013);
    });
    expect(onsets(left))
      .to.have.length(3)
      .and.eql(times.map((time) => frameOf(time)));
  });

  const shakes = {
    "a time ahead": (synth, times) => times.forEach((time) => synth.triggerAttackRelease(undefined, 0.1, time)),
    "a Loop": (synth) => new Tone.Loop((time) => synth.strike({ time }), 0.25).start(0.25),
    "the Transport": (synth, times) => times.forEach((time) => synth.sync().strike({ time })),
  };
  for (const [name, schedule] of Object.entries(shakes)) {
    it(`begins a shake early for ${name}, so that its peak is on the beat`, async () => {
      const beats = [0.25, 0.5, 0.75, 1];
      const { left } = await render(1.1, ({ transport }) => {
        schedule(create({ preset: "shaker" }), beats);
        transport.start(0);
      });
      expect(firstSound(left) / RATE).to.be.closeTo(0.22, 0.001);
      const level = (millis) =>
        beats.reduce(
          (sum, beat) => sum + levelDb(between(left, beat + (millis - 4) / 1000, beat + (millis + 4) / 1000)),
          0,
        );
      const levels = Array.from({ length: 61 }, (_, i) => level(i - 20));
      expect(levels.indexOf(Math.max(...levels)) - 20).to.be.within(-5, 5);
    });
  }

  it("begins a shake at once when there is no time, and cancels one by its beat", async () => {
    const { left } = await render(0.1, () => create({ preset: "maraca" }).strike({ time: 0 }));
    expect(firstSound(left)).to.equal(0);
    const cancelled = await render(0.2, () => create({ preset: "maraca" }).strike({ time: 0.1 }).cancel(0.1));
    expect(peak(cancelled.left)).to.equal(0);
  });

  it("chokes the strikes of a preset, also from saved options, but not an object that has replaced it", async () => {
    const tail = async (prepare) => {
      const { left } = await render(0.3, () => {
        const synth = prepare(create({ preset: "openHat" }));
        synth.triggerAttack(undefined, 0).strike({ time: 0.1, velocity: 0, choke: ["openHat"] });
      });
      return peak(between(left, 0.2, 0.3));
    };
    expect(await tail((synth) => synth)).to.be.below(1e-4);
    expect(await tail((synth) => create(JSON.parse(JSON.stringify(synth.get()))))).to.be.below(1e-4);
    expect(await tail((synth) => synth.set({ modes: tone(500) }))).to.be.above(0.1);
  });

  it("strikes on the exact sample in a live context", async function () {
    if (!(await hasAudioDevice())) this.skip();
    const raw = readyForTone(new AudioContext());
    const context = new Tone.Context(raw);
    try {
      const source = `registerProcessor("onset", class extends AudioWorkletProcessor {
        process([[samples]]) {
          const index = samples ? samples.findIndex((sample) => sample !== 0) : -1;
          if (index >= 0) this.port.postMessage(currentFrame + index);
          return index < 0;
        }
      });`;
      await raw.audioWorklet.addModule(URL.createObjectURL(new Blob([source], { type: "text/javascript" })));
      const listener = new AudioWorkletNode(raw, "onset");
      listener.connect(raw.destination);
      const synth = new ImpactSynth({ context, blur: 1 }).connect(listener);
      await Promise.all([raw.resume(), synth.ready]);
      const time = raw.currentTime + 0.4003;
      synth.triggerAttack("C6", time);
      const heard = await new Promise((resolve) => (listener.port.onmessage = ({ data }) => resolve(data)));
      expect(heard).to.equal(frameOf(time, raw.sampleRate));
      synth.dispose();
    } finally {
      context.dispose();
    }
  });

  it("gives each strike the object that was set when it was called, in any order of time", async () => {
    const { left } = await render(0.6, () => {
      const synth = create({ modes: tone(500), noise: 0, release: 0.01 });
      synth.triggerAttackRelease(undefined, 0.1, 0.4);
      synth.set({ modes: tone(3000) }).triggerAttackRelease(undefined, 0.1, 0.2);
      synth.set({ material: "metal", body: "bar" }).triggerAttackRelease(1500, 0.1, 0);
    });
    const loudest = (from) => [500, 1500, 3000].filter((hz) => levelAt(left, hz, from, from + 0.1) > -45);
    expect([0, 0.2, 0.4].map(loudest)).to.eql([[1500], [3000], [500]]);
  });

  it("keeps each synced strike's modes on every pass of a loop", async () => {
    const { left } = await render(0.8, ({ transport }) => {
      const synth = create({ modes: tone(500), noise: 0, release: 0.01 }).sync();
      synth.triggerAttackRelease(undefined, 0.1, 0);
      synth.set({ modes: tone(3000) }).triggerAttackRelease(undefined, 0.1, 0.2);
      transport.set({ loop: true, loopEnd: 0.4 }).start(0);
    });
    [500, 3000, 500, 3000].forEach((hz, i) =>
      expect(levelAt(left, hz, 0.2 * i, 0.2 * i + 0.1)).to.be.closeTo(FULL_DB, 0.5),
    );
  });

  it("takes a strike's own settings for that strike alone", async () => {
    const own = { material: "wood", hardness: 0.9, position: 0.1 } as const;
    const expected = await render(0.1, () => create(own).triggerAttack("E4", 0, 0.5));
    const { left, right } = await render(0.1, () => {
      const synth = create({ modes: tone(500) });
      const before = synth.get();
      synth.strike({ ...own, note: "E4", time: 0, velocity: 0.5, pan: 1 });
      expect(synth.get()).to.eql(before);
    });
    expect(
      errorDb(
        right,
        expected.right.map((sample) => sample * Math.SQRT2),
      ),
    ).to.be.below(-90);
    expect(peak(left)).to.be.below(1e-6);
  });

  it("damps a timed note alone, each note of a chord in its own time, and all on triggerRelease", async () => {
    const { left } = await render(0.7, () => {
      const synth = create({ modes: tone(500), noise: 0, release: 0.02, volume: -12 });
      synth.triggerAttack(undefined, 0).triggerAttackRelease([1500, 3000], [0.1, 0.3], 0).triggerRelease(0.5);
    });
    const ringing = (from) => [500, 1500, 3000].filter((hz) => levelAt(left, hz, from, from + 0.1) > -40);
    expect([0, 0.15, 0.35, 0.55].map(ringing)).to.eql([[500, 1500, 3000], [500, 3000], [500], []]);
  });

  it("rings across a loop's edge, but ends a held note there, and all on a pause", async () => {
    const { left } = await render(0.9, ({ transport }) => {
      const synth = create({ modes: tone(500), noise: 0, release: 0.02, volume: -12 }).sync();
      synth.triggerAttack(undefined, 0.25).triggerAttackRelease(3000, 5, 0.25);
      transport.set({ loop: true, loopEnd: 0.4 }).start(0).pause(0.6);
    });
    const ringing = (from) => [500, 3000].filter((hz) => levelAt(left, hz, from, from + 0.1) > -40);
    expect([0.28, 0.45, 0.7].map(ringing)).to.eql([[500, 3000], [500], []]);
  });

  it("bounces, until cancel or the Transport stops it", async () => {
    const drop = { time: 0, interval: 0.2, restitution: 0.5 };
    const frames = [0, 0.2, 0.3, 0.35, 0.375].map((time) => frameOf(time));
    const { left } = await render(0.5, () => create(TICK).bounce(drop));
    expect(onsets(left).slice(0, 5)).to.eql(frames);
    expect(levelDb(between(left, 0.2, 0.25)) - levelDb(between(left, 0, 0.05))).to.be.closeTo(-6, 0.3);
    const cancelled = await render(0.5, () => create(TICK).bounce(drop).cancel(0.25));
    expect(onsets(cancelled.left)).to.eql(frames.slice(0, 2));
    const stopped = await render(
      0.5,
      ({ transport }) => create(TICK).sync().bounce(drop) && transport.start(0).stop(0.25),
    );
    expect(onsets(stopped.left)).to.eql(frames.slice(0, 2));
  });

  it("takes 50 strikes at equal, past and unordered times", async () => {
    const { left } = await render(0.2, () => {
      const synth = create(TICK);
      for (let i = 0; i < 50; i++) synth.triggerAttack(undefined, [0.1, -1, 0.05, 0][i % 4], 0.05);
    });
    expect(onsets(left)).to.eql([0, 2205, 4410]);
  });

  it("obeys a maxPolyphony that is set later", async () => {
    const { left } = await render(0.2, () => {
      const synth = create({ modes: tone(500), noise: 0 }).set({ maxPolyphony: 1 });
      synth.triggerAttack(undefined, 0).triggerAttack(3000, 0.02);
    });
    expect(levelAt(left, 500, 0.1, 0.2)).to.be.below(-80);
    expect(levelAt(left, 3000, 0.1, 0.2)).to.be.closeTo(FULL_DB, 0.5);
  });

  it("plays every preset alike when constructed, set after another, or copied", async () => {
    for (const preset of ImpactSynth.presets) {
      const { left, right } = await render(0.16, () => {
        const made = create({ preset }).strike({ time: 0, pan: -1 });
        const changed = create({ preset: "blurredGlass" }).set({ preset });
        expect(changed.get()).to.eql(made.get());
        expect(create(JSON.parse(JSON.stringify(made.get()))).get()).to.eql(made.get());
        changed.strike({ time: 0, pan: 1 });
      });
      expect(firstSound(left), preset).to.equal(0);
      expect(errorDb(right, left), preset).to.be.below(-90);
    }
  });

  it("lets options override a preset", () =>
    unrendered(() => {
      const options = { preset: "blurredGlass", material: "wood", blur: 0.5 } as const;
      for (const synth of [create(options), create().set(options)])
        expect(synth.get()).to.include({ ...options, modes: null, noise: 0 });
      const measured = { preset: "gong", modes: tone(500) } as const;
      for (const synth of [create(measured), create().set(measured)]) expect(synth.note).to.equal(null);
    }));

  it("queues 120,000 strikes, and their modes once", () =>
    unrendered(async () => {
      const synth = create({ modes: Array(1024).fill(tone(500)[0]) });
      for (let i = 0; i < 120000; i++) synth.triggerAttack(440, i);
      expect((await synth.status()).queuedEvents).to.equal(120001);
      synth.dispose();
    }));

  it("refuses bad input by name, and plays and changes nothing", () =>
    unrendered(async () => {
      const synth = create({ modes: tone(500) });
      const before = synth.get();
      expect(() => create({ preset: "kazoo" })).to.throw(/preset.*"wineGlass".*"kazoo"/);
      expect(() => create({ body: "cube" })).to.throw(/body.*"bar".*"cube"/);
      expect(() => create({ modes: tone(-1) })).to.throw(/modes\[0\].frequency.*1 to 96000.*-1/);
      expect(() => synth.set({ material: "wood", release: -1 })).to.throw(/release.*0 to 1000.*-1/);
      expect(() => synth.triggerAttack(["C4", "nonsense"], 0)).to.throw(/note.*"nonsense"/);
      expect(() => synth.triggerAttack("C4", 0, NaN)).to.throw(/velocity.*0 to 1.*NaN/);
      expect(() => synth.triggerAttackRelease(["C4", "E4"], [1, -1], 0)).to.throw(/duration\[1\].*-1/);
      expect(() => synth.strike({ material: "jelly" as never })).to.throw(/material.*"glass".*"jelly"/);
      expect(() => synth.bounce({ restitution: 1 })).to.throw(/restitution.*0 to 0.99.*1/);
      expect((await synth.status()).queuedEvents).to.equal(0);
      expect(() => synth.set({ preset: "gong", maxPolyphony: 0 })).to.throw(/maxPolyphony.*1 to 512.*0/);
      expect(synth.get()).to.eql(before);
    }));
});
