import { expect } from "chai";
import * as Tone from "tone";
import { RecordedTexture, SpectralPlayer, SpectralSampler, encodeModel, encodeWav } from "tone-spectral";
import { errorDb, firstSound, levelDb, peak } from "../support/meters.js";
import { amplitudeAt } from "./differential/tones.js";
import { slowFile } from "./field/files.js";
import { live, sleep, strayRejections } from "./live.js";
import { RATE, between, render, unrendered } from "./render.js";

const tone = (hz, amplitude = 0.25, duration = 1) => ({
  duration,
  pitch: hz,
  tracks: [{ times: [0, duration], frequencies: [hz, hz], amplitudes: [amplitude, amplitude] }],
});
const urlOf = (bytes) => URL.createObjectURL(new Blob([bytes]));
const savedUrl = (...args) => urlOf(encodeModel(tone(...args)));
const sine = (hz) => Float32Array.from({ length: RATE }, (_, i) => 0.25 * Math.sin((2 * Math.PI * hz * i) / RATE));
const heardAt = (samples, hz, from, to) => amplitudeAt(between(samples, from, to), hz, RATE);
const failureOf = (promise) =>
  promise.then(
    () => undefined,
    (error) => error,
  );

const start = (node, time) => node.start(time);
for (const [Node, play] of [
  [SpectralPlayer, start],
  [RecordedTexture, start],
  [SpectralSampler, (node, time) => node.triggerAttack(440, time)],
]) {
  describe(`${Node.name} from a URL`, () => {
    it("holds an offline render, and plays as it does from the model", async () => {
      const [loaded, given] = [
        await render(0.5, () => play(new Node(savedUrl(440), { seed: 1 }).toDestination(), 0)),
        await render(0.5, () => play(new Node(tone(440), { seed: 1 }).toDestination(), 0)),
      ];
      expect(levelDb(loaded.left)).to.be.closeTo(levelDb(given.left), 0.3);
      expect(firstSound(loaded.left)).to.equal(firstSound(given.left));
    });

    it("analyses audio, from a file or from a buffer that is still loading", async () => {
      const wav = () => urlOf(encodeWav([sine(440)], { sampleRate: RATE }));
      for (const source of [wav, () => new Tone.ToneAudioBuffer(wav())]) {
        // With this seed a texture makes no jump, at which a steady tone would dip, while it is measured.
        const { left } = await render(0.5, () => play(new Node(source(), { seed: 1 }).toDestination(), 0.1));
        expect(heardAt(left, 440, 0.3, 0.35)).to.be.closeTo(0.25, 0.05);
      }
    });

    it("is waited for by Tone.loaded() and ready, calls onload once, and saves its address", () =>
      unrendered(async () => {
        const url = savedUrl(440);
        for (const wait of [() => Tone.loaded(), (node) => node.ready]) {
          let calls = 0;
          const node = new Node(url, () => calls++);
          expect(node.loaded).to.equal(false);
          await wait(node);
          await sleep(0);
          expect([node.loaded, calls]).to.eql([true, 1]);
          expect(node.get()).to.include({ url }).and.not.have.property("model");
        }
      }));

    it("gives the cause of a failure to onerror and ready, and leaves no stray rejection", () =>
      unrendered(async () => {
        const strays = await strayRejections(async () => {
          for (const [url, cause] of [
            ["/missing.wav", /missing.wav.*404/],
            [urlOf("<!doctype html><html></html>"), /web page|HTML/],
            [urlOf(encodeModel(tone(440)).subarray(0, 30)), /truncated|damaged/],
          ]) {
            const errors = [];
            const node = new Node({ url, onerror: (error) => errors.push(error) });
            const failure = await failureOf(node.ready);
            expect(failure.message).to.match(cause);
            expect(errors).to.eql([failure]);
            expect(node.loaded).to.equal(false);
          }
        });
        expect(strays).to.eql([]);
        await Tone.loaded();
      }));

    it("keeps the last file that it was given, and says nothing once disposed of", async () => {
      const calls = [];
      const { left } = await render(0.3, async () => {
        const { file, arrive } = slowFile(encodeModel(tone(440, 0.5)));
        const node = new Node(file).set({ url: savedUrl(440, 0.1) }).toDestination();
        const report = (what) => calls.push(what);
        new Node({ url: "/missing.wav", onerror: report, onload: report }).dispose();
        await node.ready;
        arrive();
        await sleep(0.05);
        play(node, 0);
      });
      expect(heardAt(left, 440, 0.2, 0.25)).to.be.closeTo(0.1, 0.02);
      expect(calls).to.eql([]);
    });

    it("keeps a start that is made while the file is on its way", function () {
      return live(this, async ({ context, tape, recordUntil }) => {
        const { file, arrive } = slowFile(encodeModel(tone(440, 0.25, 0.5)));
        const node = new Node(file).connect(tape);
        play(node, context.now());
        const before = await recordUntil(context.now() + 0.8);
        expect(node.state ?? "started").to.equal("started");
        arrive();
        await node.ready;
        const samples = await recordUntil(context.currentTime + 0.7);
        const first = firstSound(samples) / context.sampleRate;
        expect(peak(before)).to.equal(0);
        expect(peak(between(samples, first + 0.4, first + 0.45, context.sampleRate))).to.be.above(0.15);
        if (Node === SpectralPlayer) expect(node.state).to.equal("stopped");
      });
    });
  });
}

describe("SpectralPlayer's load", () => {
  it("rejects with the cause, and keeps the model that it had", () =>
    unrendered(async () => {
      const url = savedUrl(440);
      const player = await new SpectralPlayer().load(url);
      expect((await failureOf(player.load("/missing.wav"))).message).to.match(/404/);
      expect([player.loaded, player.get().url, player.model.duration]).to.eql([true, url, 1]);
      expect(() => player.set({ url, model: tone(440) })).to.throw(/not both/);
    }));
});

describe("SpectralSampler", () => {
  it("chooses among recordings as Tone.Sampler does", async () => {
    const levels = { A3: 0.1, Db4: 0.2, 69: 0.3, "F#5": 0.4 };
    const hzOf = (key) => Tone.Frequency(Number(key) || key, Number(key) ? "midi" : undefined).toFrequency();
    const urlsOf = (create) =>
      Object.fromEntries(Object.entries(levels).map(([key, level]) => [key, create(hzOf(key), level)]));
    const buffer = (hz, level) => Tone.ToneAudioBuffer.fromArray(sine(hz).map((sample) => 4 * level * sample));
    const notes = Array.from({ length: 30 }, (_, i) => hzOf(String(52 + i)));
    const heard = async (create) => {
      const { left } = await render(3, async () => {
        const sampler = create().toDestination();
        await Tone.loaded();
        notes.forEach((hz, i) => sampler.triggerAttackRelease(hz, 0.08, i / 10));
      });
      return notes.map((hz, i) => heardAt(left, hz, i / 10 + 0.02, i / 10 + 0.07).toFixed(1));
    };
    const ours = await heard(() => new SpectralSampler(urlsOf(tone), { release: 0.01 }));
    expect(ours).to.eql(await heard(() => new Tone.Sampler({ urls: urlsOf(buffer), release: 0.01 })));
    expect(new Set(ours).size).to.equal(4);
  });

  it("tunes a recording to its key, in any octave", async () => {
    for (const [key, heardHz] of [
      ["A4", 440],
      ["A3", 880],
    ]) {
      const { left } = await render(0.9, () =>
        new SpectralSampler({ [key]: tone(446) }).toDestination().triggerAttack("A4", 0),
      );
      expect(heardAt(left, heardHz, 0.1, 0.9)).to.be.closeTo(0.25, 0.005);
    }
  });

  it("takes baseUrl, later recordings and a morph target", async () => {
    let added = 0;
    const { left } = await render(0.6, async () => {
      const missing = new SpectralSampler({ A4: "a.wav" }, () => {}, "/notes/").set({ onerror() {} });
      expect((await failureOf(missing.ready)).message).to.include('"/notes/a.wav"');
      const sampler = new SpectralSampler({ morphTarget: savedUrl(300, 0.4) }).toDestination();
      expect(() => sampler.triggerAttack("A4")).to.throw(/has no recording/);
      sampler.add("A4", savedUrl(440, 0.1), () => added++).triggerAttack("A4", 0);
      sampler.morph.setValueAtTime(1, 0.3);
    });
    expect([heardAt(left, 440, 0.1, 0.25), heardAt(left, 440, 0.4, 0.55)].map((level) => level.toFixed(2))).to.eql([
      "0.10",
      "0.40",
    ]);
    expect(added).to.equal(1);
  });

  it("refuses a bad key, source or setting by name, and changes nothing", async () => {
    const take = (spoil) =>
      render(0.2, () => {
        const sampler = new SpectralSampler(tone(440), { seed: 1 }).toDestination();
        spoil?.(sampler);
        sampler.triggerAttack("C5", 0);
      });
    const { left } = await take((sampler) => {
      expect(() => sampler.set({ urls: { H4: tone(440) } })).to.throw(/key of urls.*"H4"/);
      expect(() => sampler.set({ urls: { A4: 3 } })).to.throw(/urls.A4.*3/);
      expect(() => sampler.set({ attack: 1, url: { duration: 1 } })).to.throw(/model.tracks/);
      expect(() => sampler.set({ url: tone(440, 0.1), maxPolyphony: 0 })).to.throw(/maxPolyphony.*1.*128/);
      expect(() => sampler.add(200, tone(440))).to.throw(/note.*127/);
    });
    expect(errorDb(left, (await take()).left)).to.equal(-Infinity);
  });
});
