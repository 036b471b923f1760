import { expect } from "chai";
import * as Tone from "tone";
import { PartialsSynth, PolyPartialsSynth } from "tone-spectral";
import { bandDb, errorDb, firstSound, levelDb, peak, powerSpectrum } from "../support/meters.js";
import { live, sleep } from "./live.js";
import { RATE, between, render, unrendered } from "./render.js";

const SINE = { partials: [1], envelope: { attack: 0, release: 0 } };

/** From the first and last rising crossings of zero. */
function pitchOf(samples) {
  const crossings = [];
  for (let n = 1; n < samples.length; n++)
    if (samples[n - 1] < 0 && samples[n] >= 0) crossings.push(n - samples[n] / (samples[n] - samples[n - 1]));
  return (RATE * (crossings.length - 1)) / (crossings.at(-1) - crossings[0]);
}

/** The number of runs of sound, with at least 100 silent samples between them. */
function countNotes(samples) {
  let [count, last] = [0, -Infinity];
  samples.forEach((sample, n) => {
    if (Math.abs(sample) < 1e-3) return;
    if (n - last > 100) count++;
    last = n;
  });
  return count;
}

describe("PartialsSynth", () => {
  it("plays a sine from its sample, and changes note on a sample, whether or not `frequency` is touched", async () => {
    const exact = Float64Array.from({ length: 0.2 * RATE }, (_, n) => {
      const turns = (441 * Math.min(n - 441, 3969) + 700 * Math.max(0, n - 4410)) / RATE;
      return n < 441 ? 0 : 0.5 * Math.sin(2 * Math.PI * turns);
    });
    for (const touch of [() => undefined, (synth) => synth.frequency]) {
      const { left } = await render(0.2, () => {
        const synth = new PartialsSynth(SINE).toDestination();
        touch(synth);
        synth.triggerAttack(441, 0.01).setNote(700, 0.1);
      });
      expect(errorDb(left, exact)).to.be.below(-90);
    }
  });

  it("glides between notes that overlap, and not from silence", async () => {
    for (const touch of [() => undefined, (synth) => synth.frequency]) {
      const { left } = await render(0.7, () => {
        const synth = new PartialsSynth({ ...SINE, portamento: 0.2 }).toDestination();
        touch(synth);
        synth.triggerAttack(400, 0).triggerAttackRelease(1600, 0.3, 0.1).triggerAttack(300, 0.5);
      });
      expect(pitchOf(between(left, 0.19, 0.21))).to.be.closeTo(800, 30);
      expect(pitchOf(between(left, 0.32, 0.39))).to.be.closeTo(1600, 0.1);
      expect(pitchOf(between(left, 0.5, 0.55))).to.be.closeTo(300, 0.1);
    }
  });

  it("has a `frequency` and a `detune` that are whole signals", async () => {
    const { left } = await render(0.2, () => {
      const leader = new PartialsSynth().triggerAttack(300, 0);
      const follower = new PartialsSynth(SINE).toDestination().triggerAttack(1000, 0);
      expect(leader.frequency).to.be.instanceOf(Tone.Signal);
      leader.frequency.connect(follower.frequency);
      follower.detune.value = 1200;
    });
    expect(pitchOf(between(left, 0.05, 0.2))).to.be.closeTo(600, 0.1);
  });

  it("does not retune a held note for one that is cancelled", async () => {
    const { left } = await render(0.3, () => {
      new PartialsSynth(SINE).toDestination().triggerAttack(300, 0).triggerAttack(900, 0.1).cancel(0.05);
    });
    expect(pitchOf(between(left, 0.15, 0.3))).to.be.closeTo(300, 0.1);
  });

  it("calls onsilence once for each silence, in whatever order notes are given", async () => {
    const times = [];
    await render(2, (context) => {
      const synth = new PartialsSynth({ envelope: { release: 0.1 }, onsilence: () => times.push(context.now()) });
      synth.triggerAttackRelease("C4", 0.1, 0.6).triggerRelease(0.75);
      synth.triggerAttackRelease("C4", 0.1, 0).triggerAttackRelease("D4", 0.1, 0.15).triggerRelease(0.5);
      expect(synth.getLevelAtTime(0.05)).to.equal(1);
      expect(synth.getLevelAtTime(0.5)).to.equal(0);
      synth.envelope.sustain = 0;
      synth.triggerAttackRelease("C4", 0.4, 1).triggerAttack("C4", 1.7).cancel(1.6);
    });
    expect(times).to.have.length(3);
    [0.35, 0.8, 1.105].forEach((time, i) => expect(times[i]).to.be.closeTo(time, 0.01));
  });

  it("keeps its lists in step, and refuses those that are not", () =>
    unrendered(() => {
      const synth = new PartialsSynth({ partialCount: 3 });
      expect([synth.partials, synth.ratios]).to.eql([
        [1, 1 / 2, 1 / 3],
        [1, 2, 3],
      ]);
      synth.set({ partials: Float32Array.of(1, 0.5), ratios: [1, 2.5] });
      expect(synth.partialCount).to.equal(2);
      synth.partialCount = 3;
      expect(synth.get()).to.deep.include({ partials: [1, 0.5, 0], ratios: [1, 2.5, 3] });
      const before = synth.get();
      expect(() => (synth.partials = [1])).to.throw(/ratios.*3.*partials.*1/);
      expect(() => synth.set({ noise: 1, partials: [1, NaN, 1] })).to.throw(/partials\[1\].*NaN/);
      expect(() => synth.set({ preset: "bell", portamento: -1 })).to.throw(/portamento.*-1/);
      expect(() => (synth.preset = "kazoo")).to.throw(/preset.*"choir".*"kazoo"/);
      expect(() => (synth.partialCount = 20000)).to.throw(/partialCount.*16384.*20000/);
      expect(() => synth.triggerAttack("H9")).to.throw(/note.*"H9"/);
      expect(synth.get()).to.eql(before);
    }));

  it("morphs its partials over a ramp", async () => {
    const { left } = await render(0.6, () => {
      new PartialsSynth(SINE).toDestination().triggerAttack(1000, 0).setPartials([0], 0.1, 0.4);
    });
    expect(peak(between(left, 0.302, 0.304))).to.be.closeTo(0.25, 0.01);
    expect(peak(between(left, 0.51, 0.6))).to.equal(0);
  });

  it("leaves nothing of one preset in the next", () =>
    unrendered(() => {
      const synth = new PartialsSynth({ seed: 1 });
      for (const preset of [...PartialsSynth.presets].reverse())
        expect(synth.set({ preset }).get()).to.eql(new PartialsSynth({ preset, seed: 1 }).get());
      expect(new PartialsSynth({ preset: "organ", partialCount: 6, noise: 0 }).get()).to.include({
        partialCount: 6,
        noise: 0,
      });
    }));

  for (const preset of PartialsSynth.presets.filter((name) => name !== "sawtooth")) {
    it(`plays "${preset}" at an even level from C2 to C7`, async () => {
      const { left } = await render(6, () => {
        const synth = new PartialsSynth({ preset, seed: 1, envelope: { release: 0.05 } }).toDestination();
        for (let octave = 0; octave < 6; octave++) synth.triggerAttackRelease(`C${octave + 2}`, 0.8, octave);
      });
      const levels = [0, 1, 2, 3, 4, 5].map((start) => levelDb(between(left, start, start + 0.4)));
      expect(Math.max(...levels) - Math.min(...levels)).to.be.below(4);
      expect(levels[2]).to.be.closeTo(-21, 2);
      expect(peak(left)).to.be.below(0.6);
    });
  }
});

describe("Tone.PolySynth of PartialsSynth", () => {
  const BLIP = { partials: [1], envelope: { attack: 0.001, release: 0.001 } };

  it("plays 500 notes offline, and gets every voice back", async () => {
    let poly;
    const { left } = await render(5.2, () => {
      poly = new Tone.PolySynth(PartialsSynth, BLIP).toDestination();
      for (let i = 0; i < 500; i++) poly.triggerAttackRelease(1000 + 7 * i, 0.004, 0.05 + i / 100);
    });
    expect(firstSound(left)).to.be.within(2205, 2206);
    expect([countNotes(left), poly.activeVoices]).to.eql([500, 0]);
  });

  it("plays 500 notes live, and gets every voice back", function () {
    return live(this, async ({ context, tape, recordUntil }) => {
      // Chords of 25 pitches, so that each note can be found in a spectrum.
      const pitches = Array.from({ length: 25 }, (_, i) => 1000 * 1.1 ** i);
      const poly = new Tone.PolySynth(PartialsSynth, { partials: [0.05], envelope: { release: 0.01 } }).connect(tape);
      poly.maxPolyphony = 200;
      await new PartialsSynth().ready;
      context.lookAhead = 0.4;
      const start = context.now() + 0.2;
      for (let chord = 0; chord < 20; chord++) poly.triggerAttackRelease(pitches, 0.15, start + 0.2 * chord);
      const recording = await recordUntil(start + 4.1);
      let heard = 0;
      for (let chord = 0; chord < 20; chord++) {
        const from = start + 0.2 * chord;
        const power = powerSpectrum(between(recording, from + 0.09, from + 0.15, context.sampleRate), 2048);
        heard += pitches.filter((hz) => bandDb(power, context.sampleRate, hz - 45, hz + 45) > -38).length;
      }
      for (let tries = 0; poly.activeVoices > 0 && tries < 50; tries++) await sleep(0.02);
      expect([heard, poly.activeVoices]).to.eql([500, 0]);
      poly.dispose();
    });
  });

  it("gives every voice, early or late, the preset and what was laid over it", () =>
    unrendered(() => {
      const poly = new Tone.PolySynth(PartialsSynth, { noise: 0, preset: "flute", envelope: { attack: 1 } });
      const same = (options) => ({ ...new PartialsSynth(options).get(), seed: 0, frequency: 0 });
      expect({ ...poly.get(), seed: 0, frequency: 0 }).to.eql(
        same({ preset: "flute", noise: 0, envelope: { attack: 1 } }),
      );
      poly
        .triggerAttack("C4", 0)
        .set({ noise: 2 })
        .set({ preset: "bell" })
        .set({ partialCount: 5 })
        .triggerAttack("E4", 0);
      expect(poly._voices).to.have.length(2);
      for (const voice of poly._voices)
        expect({ ...voice.get(), seed: 0, frequency: 0 }).to.eql(same({ preset: "bell", partialCount: 5 }));
    }));

  it("repeats itself for a seed, with independent noise in each voice", async () => {
    const take = async (notes) =>
      (
        await render(0.5, () => {
          new Tone.PolySynth(PartialsSynth, { partials: [0], noise: 1, seed: 5 })
            .toDestination()
            .triggerAttack(notes, 0);
        })
      ).left;
    const chord = await take(["C4", "E4"]);
    expect(errorDb(await take(["C4", "E4"]), chord)).to.be.below(-120);
    expect(levelDb(chord) - levelDb(await take(["C4"]))).to.be.closeTo(3, 0.3);
  });
});

describe("PolyPartialsSynth", () => {
  it("ends each note after its own duration, though another has its pitch", async () => {
    const { left } = await render(0.6, () => {
      const synth = new PolyPartialsSynth(SINE).toDestination();
      synth.triggerAttackRelease([500, 2000], [0.4, 0.2], 0, 0.5).triggerAttackRelease(500, 0.1, 0.1, 0.25);
    });
    expect(peak(between(left, 0.21, 0.39))).to.be.closeTo(0.25, 1e-3);
    expect(pitchOf(between(left, 0.21, 0.39))).to.be.closeTo(500, 0.1);
    expect(peak(between(left, 0.4, 0.6))).to.be.below(1e-5);
  });

  it("releases by pitch or all at once, and counts its voices", async () => {
    const counts = [];
    const { left } = await render(1, (context) => {
      const synth = new PolyPartialsSynth({ ...SINE, maxPolyphony: 3, envelope: { release: 0.1 } }).toDestination();
      synth.triggerAttack(["C3", "A3", "A4", "A5"], 0.1).triggerRelease(["A3", 880], 0.3).releaseAll(0.7);
      for (const time of [0.05, 0.2, 0.35, 0.5, 0.9]) context.setTimeout(() => counts.push(synth.activeVoices), time);
    });
    expect(counts).to.eql([0, 3, 3, 1, 0]);
    expect(pitchOf(between(left, 0.45, 0.65))).to.be.closeTo(440, 0.1);
    expect(peak(between(left, 0.81, 1))).to.equal(0);
  });
});
