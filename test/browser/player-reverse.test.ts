import { expect } from "chai";
import * as Tone from "tone";
import { SpectralPlayer, encodeModel } from "tone-spectral";
import { levelDb, peak } from "../support/meters.js";
import { RATE, between, render, unrendered } from "./render.js";

/** A tone whose amplitude is its place in the recording, so that a render shows where the playhead is. */
const model = { duration: 1, tracks: [{ times: [0, 1], frequencies: [2000, 2000], amplitudes: [0, 1] }] };
const samples = () =>
  Float32Array.from({ length: RATE }, (_, i) => (i / RATE) * Math.sin((2 * Math.PI * 2000 * i) / RATE));
const amplitudeAt = (left, time) => Math.SQRT2 * 10 ** (levelDb(between(left, time - 0.002, time + 0.002)) / 20);

function wavOf(floats) {
  const text = (letters) => new DataView(new TextEncoder().encode(letters).buffer).getUint32(0, true);
  const { byteLength } = floats;
  const format = [text("fmt "), 16, 0x10003, RATE, 4 * RATE, 0x200004];
  return [Uint32Array.of(text("RIFF"), 36 + byteLength, text("WAVE"), ...format, text("data"), byteLength), floats];
}

const addressOf = (parts) => URL.createObjectURL(new Blob(parts));

const PLAYERS = {
  ours: { Class: SpectralPlayer, source: () => ({ model }), address: () => addressOf([encodeModel(model)]) },
  tone: {
    Class: Tone.Player,
    source: () => ({ url: Tone.ToneAudioBuffer.fromArray(samples()) }),
    address: () => addressOf(wavOf(samples())),
  },
};

/** Both players are at `places`, which are pairs of a time and a place in the recording as it was made. */
async function expectBothAt(places, build) {
  for (const [name, player] of Object.entries(PLAYERS)) {
    const { left } = await render(1.3, (context) => build(player, context));
    for (const [time, place] of places)
      expect(amplitudeAt(left, time), `${name} at ${time} s`).to.be.closeTo(place, 0.012);
  }
}

describe("SpectralPlayer's reverse", () => {
  const cases = [
    ["plays from the end", {}, (player) => player.start(0.1), { 0.05: 0, 0.2: 0.9, 0.9: 0.2, 1.2: 0 }],
    ["counts an offset and a duration", {}, (player) => player.start(0, 0.3, 0.4), { 0.1: 0.6, 0.35: 0.35, 0.45: 0 }],
    ["counts a seek", {}, (player) => player.start(0).seek(0.1, 0.5), { 0.4: 0.6, 0.6: 0.8 }],
    ["loops the whole", { loop: true }, (player) => player.start(0), { 0.9: 0.1, 1.2: 0.8 }],
    [
      "counts loop points",
      { loop: true, loopStart: 0.1, loopEnd: 0.4 },
      (player) => player.start(0),
      { 0.1: 0.8, 0.25: 0.65, 0.35: 0.85, 1.1: 0.7 },
    ],
    [
      "resumes with the Transport",
      {},
      (player, { transport }) => player.sync().start(0, 0.1) && transport.start(0).pause(0.3).start(0.6),
      { 0.2: 0.7, 0.5: 0, 0.8: 0.4 },
    ],
    ["is turned off by set", {}, (player) => player.set({ reverse: false }).start(0), { 0.2: 0.2 }],
    [
      "is set as a property",
      { reverse: false },
      (player) => Object.assign(player, { reverse: true }).start(0),
      { 0.2: 0.8 },
    ],
  ];
  for (const [what, options, play, places] of cases) {
    it(`${what}, as on Tone.Player`, () =>
      expectBothAt(
        Object.entries(places).map(([time, place]) => [Number(time), place]),
        ({ Class, source }, context) =>
          play(new Class({ ...source(), reverse: true, ...options }).toDestination(), context),
      ));
  }

  it("holds for a file, as on Tone.Player", () =>
    expectBothAt([[0.2, 0.5]], async ({ Class, address }) => {
      const player = new Class({ url: address(), reverse: true }).toDestination();
      await Tone.loaded();
      player.start(0, 0.3);
    }));

  it("holds for a start that waits for its file", async () => {
    const { left } = await render(0.3, () =>
      new SpectralPlayer(PLAYERS.ours.address(), { reverse: true }).toDestination().start(0, 0.3),
    );
    expect(amplitudeAt(left, 0.2)).to.be.closeTo(0.5, 0.012);
  });

  // Offline, Tone.Player's buffer is turned round before any of it plays, so only its progress can be compared.
  it("keeps its progress and its end when it is changed during play, as on Tone.Player", async () => {
    const progress = [];
    let stoppedAt;
    const { left } = await render(1.2, (context) => {
      const ours = new SpectralPlayer({ model, onstop: () => (stoppedAt = context.now()) }).toDestination();
      for (const player of [ours, new Tone.Player(PLAYERS.tone.source())]) {
        player.start(0);
        context.setTimeout(() => (player.reverse = true), 0.2);
        context.setTimeout(() => "progress" in player && progress.push(player.progress), 0.4);
        context.setTimeout(() => (player.reverse = false), 0.7);
      }
    });
    for (const [time, place] of Object.entries({ 0.1: 0.1, 0.4: 0.6, 0.6: 0.4, 0.9: 0.9, 1.1: 0 }))
      expect(amplitudeAt(left, Number(time)), time).to.be.closeTo(place, 0.012);
    expect(progress).to.not.be.empty;
    for (const seconds of progress) expect(seconds).to.be.closeTo(0.4, 0.01);
    expect(stoppedAt).to.be.closeTo(1, 0.012);
    // A tone of 2 kHz and amplitude 1 moves by 0.285 in a sample, and a cut between the two places by up to 1.
    expect(peak(left.map((sample, i) => sample - (left[i - 1] ?? 0)))).to.be.below(0.29);
  });

  it("plays forwards at a rate below 0, and holds the end at a rate of 0", async () => {
    for (const [playbackRate, place] of [
      [-1, 0.2],
      [0, 1],
    ]) {
      const { left } = await render(0.3, () =>
        new SpectralPlayer({ model, reverse: true, playbackRate }).toDestination().start(0),
      );
      expect(amplitudeAt(left, 0.2), `at rate ${playbackRate}`).to.be.closeTo(place, 0.012);
    }
  });

  it("turns transients round, to the sample", async () => {
    const click = Array.from({ length: 200 }, (_, i) => 0.5 * Math.exp(-i / 40) * Math.cos(0.6 * i));
    const clicks = { duration: 0.5, tracks: [], transients: [{ time: 0.1, sampleRate: RATE, samples: click }] };
    const { left } = await render(0.5, () => new SpectralPlayer(clicks, { reverse: true }).toDestination().start(0));
    click.slice(0, 190).forEach((sample, i) => expect(left[0.4 * RATE - i]).to.be.closeTo(sample, 0.01));
  });

  it("is saved by get, with autostart, and takes only true or false", () =>
    unrendered(() => {
      const saved = new SpectralPlayer({ model }).set({ reverse: true, autostart: true }).get();
      const player = new SpectralPlayer(JSON.parse(JSON.stringify(saved)));
      expect([player.reverse, player.autostart]).to.eql([true, true]);
      expect(() => (player.reverse = "yes")).to.throw(/reverse must be true or false.*"yes"/);
    }));
});

describe("SpectralPlayer's autostart", () => {
  it("starts a file after onload, as on Tone.Player", () =>
    expectBothAt([[0.3, 0.7]], async ({ Class, address }) => {
      let state;
      const player = new Class({
        url: address(),
        autostart: true,
        reverse: true,
        onload: () => (state = player.state),
      });
      player.toDestination();
      await Tone.loaded();
      expect(state).to.equal("stopped");
    }));

  it("may be set while the file loads, and follows sync, as on Tone.Player", () =>
    expectBothAt(
      [
        [0.3, 0],
        [0.8, 0.3],
      ],
      async ({ Class, address }, { transport }) => {
        new Class(address()).toDestination().sync().autostart = true;
        await Tone.loaded();
        transport.start(0.5);
      },
    ));

  // Tone.Player starts twice here, and throws.
  it("starts after each load", async () => {
    const { left } = await render(0.4, async () => {
      const player = new SpectralPlayer(model).toDestination().start(0, 0.5);
      player.autostart = true;
      await player.load(PLAYERS.ours.address());
    });
    expect(amplitudeAt(left, 0.3)).to.be.closeTo(0.3, 0.012);
  });

  it("starts a model, and a file that nobody waits for", async () => {
    for (const source of [model, PLAYERS.ours.address()]) {
      const { left } = await render(0.4, () => new SpectralPlayer(source, { autostart: true }).toDestination());
      expect(amplitudeAt(left, 0.3)).to.be.closeTo(0.3, 0.012);
    }
  });

  it("gives way to a start made while it loads, and to disposal", async () => {
    for (const source of [model, PLAYERS.ours.address()]) {
      const { left } = await render(0.4, () => {
        new SpectralPlayer(source, { autostart: true }).toDestination().start(0.2, 0.5);
        new SpectralPlayer(source, { autostart: true }).toDestination().dispose();
      });
      expect(amplitudeAt(left, 0.15)).to.be.below(0.001);
      expect(amplitudeAt(left, 0.3)).to.be.closeTo(0.6, 0.012);
    }
  });
});
