// What every node promises. A new node joins by adding itself to subjects/.
import { expect } from "chai";
import * as Tone from "tone";
import * as Spectral from "tone-spectral";
import { bandDb, errorDb, firstSound, levelDb, peak, powerSpectrum } from "../support/meters.js";
import { statusWith } from "./live.js";
import { stoppedClockTake } from "./stopped-clock-take.js";
import { RATE, between, offlineContext, render, unrendered } from "./render.js";
import { subjects } from "./subjects/index.js";
import { playInto } from "./wild-source.js";

const SILENT = 1e-4;

describe("contract", () => {
  it("covers every exported node", () => {
    const nodes = Object.entries(Spectral).filter(([, value]) => value.prototype instanceof Tone.ToneAudioNode);
    expect(subjects.map(({ name }) => name)).to.have.members(nodes.map(([name]) => name));
  });

  for (const subject of subjects) describe(subject.name, () => contract(subject));
});

function contract({ name, create, play, signals, options, isEffect }) {
  const itIfSource = isEffect ? () => undefined : it;
  /** A note from 0.05 to 0.45 s, after `prepare` has had its way with the node. */
  async function sound(settings = {}, prepare = undefined) {
    const { left } = await render(0.5, () => {
      const node = create({ seed: 1, ...settings }).toDestination();
      prepare?.(node);
      play(node, 0.05, 0.4);
    });
    return left;
  }

  let plain;
  let delay;
  before(async () => (plain = await sound({}, (node) => (delay = isEffect ? node.latency * RATE : 0))));

  /** The change in level from the plain note, at 300-700 Hz and at 3-6 kHz. */
  function change(samples, from = 0, to = 0.5) {
    const [ours, theirs] = [samples, plain].map((signal) => powerSpectrum(between(signal, from, to), 2048));
    const difference = (low, high) => bandDb(ours, RATE, low, high) - bandDb(theirs, RATE, low, high);
    return { low: difference(300, 700), high: difference(3000, 6000) };
  }

  it("is a named Tone node with defaults", () =>
    unrendered((context) => {
      const node = create();
      expect(node).to.be.instanceOf(Tone.ToneAudioNode).and.instanceOf(Spectral[name]);
      expect([node.name, node.context, node.numberOfInputs, node.numberOfOutputs]).to.eql([
        name,
        context,
        isEffect ? 1 : 0,
        1,
      ]);
      expect(Spectral[name].getDefaults()).to.include({ context, volume: 0, gains: 1 });
      expect(Spectral[name].getDefaults()).to.include.keys(Object.keys({ ...node.get(), ...signals, ...options }));
      expect(node.latency).to.be.within(0, 0.05);
      expect(node.seed).to.not.equal(create().seed);
      const chained = [
        node.toDestination(),
        node.chain(new Tone.Gain()),
        node.fan(new Tone.Gain()),
        node.set({}),
        node.sync(),
        node.unsync(),
        node.cancel(),
        node.setGains(1),
        node.dispose(),
      ];
      for (const result of chained) expect(result).to.equal(node);
    }));

  it("sounds from its note's sample, without clipping", () => {
    expect(firstSound(plain)).to.be.within(0.05 * RATE, 0.05 * RATE + delay + 2);
    expect(peak(plain)).to.be.within(0.01, 1);
  });

  // Transport times lie on its ticks here, because Tone 14 rounds to them.
  it("gives the same samples for a seed, from Transport callbacks too, in 50 ms", async () => {
    const take = () =>
      render(0.05 + delay / RATE, ({ transport }) => {
        const node = create({ seed: 7 }).toDestination();
        transport.schedule((time) => play(node, time, 0.02), 1 / 64);
        transport.start(0);
      });
    const first = await take();
    expect(firstSound(first.left)).to.be.within(690, 692 + delay);
    expect(await take()).to.eql(first);
  });

  it("gets what was set, and a copy made from get() through JSON sounds the same", async () => {
    const spectrum = {
      shapes: [
        "pink",
        {
          points: [
            [100, 0],
            [5000, -9],
          ],
        },
      ],
      morph: 0.25,
      tilt: 1,
      shift: 50,
    };
    const peaks = [{ frequency: 600, bandwidth: 300, gain: 6 }];
    const settings = { ...options, ...signals, volume: -3, gains: 0.5, spectrum: { ...spectrum, peaks } };
    let saved;
    const original = await sound(settings, (node) => (saved = JSON.parse(JSON.stringify(node.get()))));
    expect(saved).to.deep.include({ ...signals, seed: 1, gains: 0.5, spectrum: settings.spectrum });
    expect(errorDb(await sound({ ...saved }), original)).to.be.below(-100);
    await unrendered(() => {
      const got = create({ seed: 1 }).set(settings).get();
      expect(got.volume).to.be.closeTo(-3, 1e-6);
      expect({ ...got, volume: 0 }).to.eql({ ...saved, volume: 0 });
    });
  });

  it("has signals that Tone can drive", async () => {
    const set = await sound(signals);
    const driven = await sound(signals, (node) => {
      for (const [signal, value] of Object.entries(signals)) {
        expect(node[signal] instanceof Tone.Param || node[signal] instanceof Tone.Signal, signal).to.equal(true);
        expect(node[signal].value, signal).to.equal(value);
        new Tone.Signal(value).connect(node[signal]);
      }
    });
    expect(errorDb(set, plain), "the values make a difference").to.be.above(-30);
    expect(levelDb(driven)).to.be.closeTo(levelDb(set), 0.2);
  });

  it("refuses a bad option by name, and changes nothing", () =>
    unrendered(() => {
      const node = create();
      const before = node.get();
      for (const signal of Object.keys(signals)) {
        expect(() => create({ [signal]: NaN })).to.throw(new RegExp(`${signal}.*NaN`));
        expect(() => node.set({ ...options, volume: -9, [signal]: NaN })).to.throw(new RegExp(`${signal}.*NaN`));
      }
      expect(() => (node.gains = -1)).to.throw(/gains.*0 to 1000.*-1/);
      expect(() => node.setGains([1, 2])).to.throw(/gains.*134.*2/);
      expect(() => node.band(134)).to.throw(/band index.*0 to 133.*134/);
      expect(() => (node.band(3).value = NaN)).to.throw(/band\(3\).*NaN/);
      expect(() => node.spectrum.setShape("purple")).to.throw(/shape.*"pink".*"purple"/);
      expect(() => node.set({ gains: 0, spectrum: { morph: 2 } })).to.throw(/spectrum.morph.*0 to 1.*2/);
      expect(node.get()).to.eql(before);
    }));

  it("stays on the context that it is given", async () => {
    const context = offlineContext(0.5);
    const node = create({ context, seed: 1 }).toDestination();
    node.band(3).value = 1;
    play(node, 0.05, 0.4);
    expect(errorDb((await context.render()).getChannelData(0), plain)).to.be.below(-80);
  });

  it("obeys volume", async () => {
    expect(levelDb(await sound({ volume: -12 })) - levelDb(plain)).to.be.closeTo(-12, 0.01);
    expect(peak(await sound({}, (node) => (node.volume.value = -Infinity)))).to.equal(0);
  });

  itIfSource("follows the Transport when synced, and leaves it when unsynced", async () => {
    const take = (prepare) =>
      render(1, ({ transport }) => {
        const node = create({ seed: 1 }).toDestination().sync();
        play(node, 0.125, 5);
        prepare(node, transport);
      });
    const { left } = await take((_, transport) => transport.start(0.25).stop(0.5));
    expect(firstSound(left)).to.be.within(0.375 * RATE, 0.375 * RATE + 3);
    expect(peak(between(left, 0.85, 1))).to.be.below(SILENT);
    expect(peak((await take(() => undefined)).left)).to.equal(0);
    expect(peak((await take((node, transport) => node.unsync() && transport.start(0))).left)).to.equal(0);
  });

  itIfSource("cancels what is queued, and still ends what has begun", async () => {
    const { left } = await render(1, () => {
      const node = create({ seed: 1 }).toDestination();
      play(node, 0, 0.2);
      play(node, 0.6, 0.3);
      node.cancel(0.1);
    });
    expect(peak(between(left, 0, 0.2))).to.be.above(0.005);
    expect(peak(between(left, 0.55, 1))).to.be.below(SILENT);
  });

  itIfSource("does not pile up what is asked for while the clock stands still, and warns once", async function () {
    const { single, piledUp, piledAhead, piece, warnings } = await stoppedClockTake(this, name);
    expect(piledUp / single, "for now").to.be.within(0.25, 2);
    expect(piledAhead / single, "for a little later").to.be.within(0.25, 2);
    // A texture's later notes have other events in them.
    for (const level of piece) expect(level / single, "a piece scheduled ahead").to.be.above(0.1);
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.match(/suspended.*Tone\.start\(\)/);
  });

  it("frees all that it holds when disposed of", () =>
    unrendered(async () => {
      const witness = create();
      const before = await witness.status();
      const node = create().toDestination();
      play(node, 0, 0.1);
      const touched = [
        node.band(2),
        node.spectrum.tilt,
        node.volume,
        ...Object.keys(signals).map((signal) => node[signal]),
      ];
      await node.ready;
      expect((await node.status()).heapBytes).to.be.above(before.heapBytes);
      node.dispose().dispose();
      expect([node, ...touched].filter(({ disposed }) => !disposed)).to.eql([]);
      expect(await statusWith(witness, before.processors)).to.eql(before);
    }));

  it("has one gain per band, however it is reached", () =>
    unrendered(() => {
      const node = create({ gains: (hz, band) => band / 100 });
      expect(node.frequencies).to.have.length(134);
      expect(node.bandAt(node.frequencies[20] + 3)).to.equal(node.band(20));
      expect(node.band(20).value).to.equal(0.2);
      node.band(20).value = 3;
      expect(node.gains.slice(19, 22)).to.eql([0.19, 3, 0.21]);
      node.gains = 0.1;
      expect([node.band(20).value, node.band(21).value]).to.eql([0.1, 0.1]);
    }));

  it("is equalised by its bands", async () => {
    const lowPass = (hz) => (hz < 1500 ? 1 : 0.25);
    const cut = await sound({ gains: lowPass });
    expect(change(cut).low).to.be.closeTo(0, 0.5);
    expect(change(cut).high).to.be.closeTo(-12, 1);
    const touched = await sound({}, (node) =>
      node.frequencies.forEach((hz, band) => hz > 1500 && (node.band(band).value = 0.25)),
    );
    expect(errorDb(touched, cut)).to.be.below(-60);
    const ramped = await sound({}, (node) => node.setGains(lowPass, 0.1, 0.05).setGainCurves([lowPass, 0], 0.3, 0.05));
    expect(change(ramped, 0.2, 0.3).high).to.be.closeTo(-12, 2);
    expect(peak(between(ramped, 0.42, 0.5))).to.be.below(SILENT);
  });

  it("is shaped by its spectrum", async () => {
    const shelf = {
      points: [
        [1200, 0],
        [2000, -12],
      ],
    };
    const shaped = change(await sound({ spectrum: { shapes: [shelf] } }));
    expect(shaped.low).to.be.closeTo(0, 0.5);
    expect(shaped.high).to.be.closeTo(-12, 1);
    const moved = await sound({ spectrum: { shapes: ["flat", shelf] } }, (node) =>
      node.spectrum.morph.rampTo(0.5, 0.01, 0),
    );
    expect(change(moved).high).to.be.closeTo(-6, 1);
    const glided = await sound({}, (node) => node.spectrum.setShape(shelf, 0.1, 0.05));
    expect(change(glided, 0.2, 0.45).high).to.be.closeTo(-12, 1.5);
  });

  it("plays on through NaN on its signals", async () => {
    const output = await sound({}, (node) => {
      for (const signal of [node.band(20), node.spectrum.tilt, ...Object.keys(signals).map((own) => node[own])]) {
        playInto(signal, new Float32Array(0.1 * RATE).fill(NaN), 0.1);
      }
    });
    expect(peak(output)).to.be.below(2);
    expect(levelDb(between(output, 0.3, 0.45))).to.be.closeTo(levelDb(between(plain, 0.3, 0.45)), 10);
  });
}
