import { expect } from "chai";
import * as Tone from "tone";
import { NoiseBandSynth } from "tone-spectral";
import { nearestBand } from "../../src/engine/bands/layouts.js";
import {
  bandDb,
  correlation,
  errorDb,
  kurtosis,
  levelDb,
  meanSquare,
  peak,
  powerDb,
  powerSpectrum,
  repetition,
} from "../support/meters.js";
import { noise, onlyBand } from "../support/noise.js";
import { departuresFromWhite, isolation, rippleDb } from "../support/noise-meters.js";
import { RATE, between, render, unrendered } from "./render.js";

/** Marelli, Aramaki, Kronland-Martinet and Verron, section VI-B: each band's frequency and its decay per second. */
const GLASS = [
  [1051, 4.948],
  [1849, 6.397],
  [3388, 10.78],
  [5339, 21.26],
  [7606, 47.49],
  [10163, 110.4],
];
const IMPACT = 0.1;

/** Renders each node that `build` returns to a channel of its own. */
async function renderEach(seconds, sampleRate, count, build) {
  const context = new Tone.OfflineContext(count, seconds, sampleRate);
  const original = Tone.getContext();
  Tone.setContext(context);
  const merger = new Tone.Merge(count).toDestination();
  build().forEach((node, channel) => node.start(0).connect(merger, 0, channel));
  Tone.setContext(original);
  const buffer = await context.render(false);
  return Array.from({ length: count }, (_, channel) => buffer.getChannelData(channel));
}

/** For each of 32 seeds: the glass, the same noise with each band's gain applied per sample, and that noise held at 1. */
async function strikeGlass(sampleRate) {
  const seconds = 0.6;
  let nodes;
  const strike = (_, seed) => {
    const node = new NoiseBandSynth({ seed, gains: 0 });
    for (const [hz, decay] of GLASS)
      node
        .bandAt(hz)
        .setValueAtTime(1, IMPACT)
        .setTargetAtTime(0, IMPACT, 1 / decay);
    return node;
  };
  const channels = await renderEach(seconds, sampleRate, 32, () => (nodes = Array.from({ length: 32 }, strike)));
  const latency = Math.round(nodes[0].latency * sampleRate);
  const onset = Math.round(IMPACT * sampleRate) + latency;
  const takes = channels.map((struck, seed) => {
    const [exact, held] = [new Float32Array(struck.length), new Float32Array(struck.length)];
    for (const [hz, decay] of GLASS) {
      const gains = onlyBand(nearestBand(nodes[0].frequencies, hz));
      const { left } = noise({ seed, sampleRate, gains }).render(seconds);
      for (let at = 0; at < held.length; at++) {
        held[at] += left[at];
        if (at >= onset) exact[at] += left[at] * Math.exp((-decay * (at - onset)) / sampleRate);
      }
    }
    return { struck, exact, held };
  });
  return { takes, onset, latency };
}

function atRate(sampleRate) {
  const play = async (seconds, options, prepare = undefined) => {
    const build = () => [new NoiseBandSynth({ seed: 1, ...options })].map((node) => (prepare?.(node), node));
    return (await renderEach(seconds, sampleRate, 1, build))[0];
  };

  it("is white, Gaussian, steady and never repeats", async () => {
    const samples = await play(90);
    expect(peak(departuresFromWhite(samples, sampleRate, 39, 17000))).to.be.below(0.5);
    expect(levelDb(samples)).to.be.closeTo(-18, 0.2);
    expect(kurtosis(samples)).to.be.closeTo(3, 0.02);
    expect(rippleDb(samples, 64)).to.be.below(0.15);
    expect(repetition(between(samples, 0, 15, sampleRate), 1000, 8192)).to.be.below(0.08);
  });

  it("keeps every band 50 dB down beyond its neighbours", async () => {
    let centresHz;
    const samples = await play(134, { gains: 0 }, (node) => {
      centresHz = node.frequencies;
      for (let band = 0; band < 134; band++) node.setGains(onlyBand(band), band);
    });
    centresHz.forEach((_, band) => {
      const alone = between(samples, band + 0.01, band + 1, sampleRate);
      const { level, leak } = isolation(alone, sampleRate, centresHz, band);
      expect(level, `band ${band}`).to.be.closeTo(0, 2.5);
      expect(leak, `band ${band}`).to.be.below(-50);
    });
  });

  it("strikes the paper's glass as sharply as the paper @long", async () => {
    const { takes, onset, latency } = await strikeGlass(sampleRate);
    const errors = takes.map(({ struck, exact }) => 10 ** (errorDb(struck, exact) / 10));
    expect(powerDb(errors.reduce((sum, error) => sum + error) / takes.length)).to.be.below(-27.15);

    const power = (name, at) => takes.reduce((sum, take) => sum + meanSquare(take[name], at - 2, at + 3), 0);
    const rise = Array.from({ length: 400 }, (_, i) => onset - 200 + i).map((at) =>
      Math.sqrt(power("struck", at) / power("held", at)),
    );
    const [begins, ends] = [0.1, 0.9].map((share) => rise.findIndex((level) => level > share));
    expect(200).to.be.within(begins, ends);
    expect((ends - begins) / sampleRate).to.be.below(0.0015);
    expect(latency).to.be.at.most(128);
  });

  // Each driver is at one value 0.1 s in and at another 0.3 s in, where it must sound like a node that was given them.
  const spectrum = { shapes: ["pink", "a"], morph: 0.5, peaks: [{ frequency: 2000, bandwidth: 900, gain: 12 }] };
  const signals = {
    band: [(node) => node.bandAt(3000), 5, 20],
    morph: [(node) => node.spectrum.morph, 0.1, 0.9],
    tilt: [(node) => node.spectrum.tilt, 1, 4],
    shift: [(node) => node.spectrum.shift, 100, 700],
    "peak frequency": [(node) => node.spectrum.peak(0).frequency, 500, 3000],
    "peak bandwidth": [(node) => node.spectrum.peak(0).bandwidth, 100, 3000],
    "peak gain": [(node) => node.spectrum.peak(0).gain, 2, 20],
  };
  const drivers = {
    "Tone.LFO": (signal, min, max) => {
      // Tone caches waves by phase across contexts, and one made at another sample rate runs at the wrong speed.
      const lfo = new Tone.LFO({ frequency: 2.5, phase: 180 + sampleRate / 1e7, min, max });
      lfo.connect(signal).start(0);
    },
    "Tone.Envelope": (signal, min, max) => {
      const envelope = new Tone.Envelope({ attack: 0.02, sustain: 1 });
      envelope.chain(new Tone.Scale(min, max), signal).triggerAttack(0.2);
    },
    rampTo: (signal, from, to) => signal.setValueAtTime(from, 0).rampTo(to, 0.02, 0.2),
  };

  it("lets an LFO, an envelope and a ramp drive a band and each spectrum signal", async () => {
    for (const [name, [signalOf, from, to]] of Object.entries(signals)) {
      const settings = [from, to].map((value) => (signal) => (signal.value = value));
      const [before, after, ...driven] = await renderEach(0.4, sampleRate, 5, () =>
        [...settings, ...Object.values(drivers)].map((drive) => {
          const node = new NoiseBandSynth({ seed: 1, spectrum });
          drive(signalOf(node), from, to);
          return node;
        }),
      );
      const error = (a, b, time) =>
        errorDb(...[a, b].map((take) => between(take, time - 0.002, time + 0.006, sampleRate)));
      expect(error(before, after, 0.3), name).to.be.above(-15);
      Object.keys(drivers).forEach((driver, index) => {
        expect(error(driven[index], before, 0.1), `${name} before ${driver}`).to.be.below(-35);
        expect(error(driven[index], after, 0.3), `${name} after ${driver}`).to.be.below(-35);
      });
    }
  });

  it("refuses bad input clearly, and plays on", async () => {
    const samples = await play(0.1, {}, (node) => {
      expect(() => node.setGains(NaN)).to.throw(/gains.*NaN/);
      expect(() => node.setGains((_, band) => (band === 7 ? -1 : 0))).to.throw(/gains\[7\].*-1/);
      expect(() => (node.gains = [0, 0])).to.throw(/gains.*134.*2/);
      expect(() => node.spectrum.setShape("purple")).to.throw(/"purple"/);
      expect(() => node.set({ gains: 0, layout: "uniform" })).to.throw(/layout is fixed/);
      expect(() => node.triggerAttack(0, NaN)).to.throw(/velocity.*NaN/);
      expect(() => node.triggerAttackRelease(-1)).to.throw(/duration.*-1/);
      expect(() => new NoiseBandSynth({ layout: [300, 200] })).to.throw(/layout\[1\] is 200 after 300/);
      expect(() => new NoiseBandSynth({ layout: "mel" })).to.throw(/layout.*"erb".*"mel"/);
    });
    expect(errorDb(samples, await play(0.1))).to.equal(-Infinity);
  });
}

describe("NoiseBandSynth", () => {
  for (const sampleRate of [44100, 48000]) describe(`at ${sampleRate} Hz`, () => atRate(sampleRate));

  it("shapes a note by its envelope and velocity, sample for sample", async () => {
    const envelope = {
      attack: 0.1,
      decay: 0.1,
      sustain: 0.5,
      release: 0.1,
      decayCurve: "linear",
      releaseCurve: "linear",
    };
    const take = async (play) => (await render(0.6, () => play(new NoiseBandSynth({ seed: 1 }).toDestination()))).left;
    const steady = await take((node) => node.start(0));
    const note = await take((node) => node.set({ envelope }).triggerAttackRelease(0.3, 0.1, 0.8));
    const levels = [0, 0, 0.8, 0.4, 0.4, 0, 0];
    const expected = steady.map((sample, at) => {
      const position = (10 * at) / RATE;
      const stage = Math.floor(position);
      return sample * (levels[stage] + (levels[stage + 1] - levels[stage]) * (position - stage));
    });
    expect(errorDb(note, expected)).to.be.below(-60);
  });

  it("plays a layout of the user's, in stereo", async () => {
    const { left, right } = await render(2, () => {
      new NoiseBandSynth({ seed: 1, layout: [500, 1000, 1500], gains: [0, 1, 0], width: 1 }).toDestination().start(0);
    });
    expect(bandDb(powerSpectrum(left), RATE, 500, 1500)).to.be.closeTo(levelDb(left), 0.2);
    expect(correlation(left, right)).to.be.closeTo(0, 0.08);
  });

  it("keeps its layout through get()", () =>
    unrendered(() => {
      for (const layout of ["erb", "uniform", [100, 200]]) {
        const node = new NoiseBandSynth({ layout });
        expect(node.set(node.get()).get().layout).to.eql(layout);
        expect(new NoiseBandSynth(node.get()).frequencies).to.eql(node.frequencies);
      }
    }));
});
