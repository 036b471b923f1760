import { expect } from "chai";
import * as Tone from "tone";
import { SpectralSampler, encodeWav } from "tone-spectral";
import { errorDb, peak } from "../support/meters.js";
import { harmonicNote, heldNote, struckNote, withSamplerChunk } from "../support/played-notes.js";
import { harmonicTracks, whiteNoise } from "../support/recorded.js";
import { amplitudeAt } from "./differential/tones.js";
import { slowFile } from "./field/files.js";
import { live, sleep, warningsOf } from "./live.js";
import { RATE, between, render, unrendered } from "./render.js";

const wav = (...channels) => encodeWav(channels, { sampleRate: RATE });
const urlOf = (bytes) => URL.createObjectURL(new Blob([bytes]));
const heardAt = (samples, hz, from, to, rate = RATE) => amplitudeAt(between(samples, from, to, rate), hz, rate);

/** Runs `body`, and counts its requests for `urls`, and its analyses. */
async function workOf(urls, body) {
  const work = { requests: 0, analyses: 0 };
  const [{ fetch }, { postMessage }] = [globalThis, Worker.prototype];
  globalThis.fetch = (...args) => ((work.requests += Number(urls.includes(args[0]))), fetch(...args));
  Worker.prototype.postMessage = function (message, ...rest) {
    if (message?.channels) work.analyses++;
    postMessage.call(this, message, ...rest);
  };
  try {
    await body(work);
  } finally {
    globalThis.fetch = fetch;
    Worker.prototype.postMessage = postMessage;
  }
  return work;
}

describe("SpectralSampler's recordings", () => {
  it("sound as in Tone.Sampler when they are struck, in stereo, under either curve", async () => {
    const channels = [struckNote(220), struckNote(220, 0.6, 0.1, { turn: 0.1 })];
    for (const curve of ["linear", "exponential"]) {
      const take = (Node) =>
        render(0.5, async () => {
          const urls = { A3: Tone.ToneAudioBuffer.fromArray(channels) };
          const sampler = new Node({ urls, attack: 0.1, release: 0.2, curve }).toDestination();
          await Tone.loaded();
          sampler.triggerAttackRelease("A3", 0.2, 0, 0.5);
        });
      const [ours, theirs] = [await take(SpectralSampler), await take(Tone.Sampler)];
      for (const side of ["left", "right"]) expect(errorDb(ours[side], theirs[side]), curve).to.be.below(-35);
    }
  });

  it("are chosen by velocity, take turns, and survive get() and JSON", async () => {
    const layers = [0.3, 1, 1].map((velocity, i) => ({
      url: urlOf(wav(struckNote(440, 0.6, 0.1 * (i + 1)))),
      velocity,
    }));
    const velocities = [0.2, 0.9, 0.6, 0.7, 1];
    let saved;
    const heard = async (options) => {
      const { left } = await render(0.5, () => {
        const sampler = new SpectralSampler(options).toDestination();
        saved = JSON.parse(JSON.stringify(sampler.get()));
        velocities.forEach((velocity, i) => sampler.triggerAttackRelease("A4", 0.06, i / 10, velocity));
      });
      return velocities.map((velocity, i) => Math.round((11.6 * heardAt(left, 440, i / 10, i / 10 + 0.05)) / velocity));
    };
    expect(await heard({ urls: { A4: layers }, release: 0.01 })).to.eql([1, 2, 1, 3, 2]);
    expect(saved.urls).to.eql({ A4: layers });
    expect(await heard(saved)).to.eql([1, 2, 1, 3, 2]);
  });

  it("refuse a bad layer or curve by name", () =>
    unrendered(() => {
      const create = (A4) => () => new SpectralSampler({ urls: { A4 } });
      expect(create([{ url: "a.wav", velocity: 100 }])).to.throw(/urls.A4\[0\].velocity.*0 to 1.*100/);
      expect(create([{ velocity: 1 }])).to.throw(/urls.A4\[0\].url/);
      expect(create([])).to.throw(/urls.A4/);
      expect(() => new SpectralSampler({ curve: "sine" })).to.throw(/curve.*linear.*"sine"/);
    }));

  it("play though one is missing, which rejects `ready`, and keep one that is added at once", async () => {
    const [errors, shares] = [[], []];
    const { left } = await render(0.2, async () => {
      const urls = { A2: "/missing.wav", A3: urlOf(wav(struckNote(220, 0.6, 0.1))) };
      const [onerror, onprogress] = [errors, shares].map((list) => (value) => list.push(value));
      const sampler = new SpectralSampler({ urls, onerror, onprogress, onload: onerror }).toDestination();
      sampler.add("C6", urlOf(wav(struckNote(1046.5, 0.6, 0.3))));
      for (const { reason } of await Promise.allSettled([sampler.ready, Tone.loaded()]))
        expect(String(reason)).to.match(/missing.wav.*404/);
      expect(sampler.loaded).to.equal(true);
      sampler.triggerAttack(["A3", "C6"], 0);
    });
    expect(heardAt(left, 220, 0, 0.05)).to.be.closeTo(0.086, 0.01);
    expect(heardAt(left, 1046.5, 0, 0.05)).to.be.closeTo(0.258, 0.02);
    expect(errors.map(String))
      .to.have.length(1)
      .and.match(/missing.wav.*404/);
    expect(shares)
      .to.have.length.above(2)
      .and.eql([...new Set(shares)].sort());
    expect(shares.at(-1)).to.equal(1);
  });

  it("play as each arrives, while a note far from all of them waits for its own", function () {
    return live(this, async ({ context, tape, recordUntil }) => {
      const files = [110, 1760].map((hz) => slowFile(wav(struckNote(hz, 0.6, 0.21))));
      let arrived;
      const first = new Promise((resolve) => (arrived = resolve));
      const sampler = new SpectralSampler({ urls: { A2: files[0].file, A6: files[1].file }, onprogress: arrived });
      sampler.connect(tape);
      files[0].arrive();
      await first.then(() => sleep(0)).then(() => sampler.status());
      sampler.triggerAttack(["A2", "A6"]);
      await sampler.status();
      const split = context.now() + 0.8;
      const before = await recordUntil(split);
      expect(sampler.loaded).to.equal(false);
      files[1].arrive();
      await sampler.ready;
      const after = (await recordUntil(context.now() + 0.3)).subarray(before.length);
      const loudest = (samples, hz) =>
        Math.max(
          ...Array.from({ length: samples.length / 2048 - 2 }, (_, i) =>
            amplitudeAt(samples.subarray(2048 * i, 2048 * i + 4096), hz, context.sampleRate),
          ),
        );
      expect(loudest(before, 110)).to.be.above(0.05);
      expect(loudest(before, 1760)).to.be.below(0.005);
      expect(loudest(after, 1760)).to.be.above(0.05);
    });
  });

  it("are prepared one slice at a time, so that the page's own tasks come between", () =>
    unrendered(async () => {
      const urls = Object.fromEntries([0, 1, 2, 3, 4, 5].map((i) => [60 + i, wav(struckNote(262 + 16 * i, 0.2))]));
      const { postMessage } = MessagePort.prototype;
      let [waiting, most] = [0, 0];
      MessagePort.prototype.postMessage = function (message, ...rest) {
        if (message === null) most = Math.max(most, ++waiting);
        postMessage.call(this, message, ...rest);
      };
      const { close } = MessagePort.prototype;
      MessagePort.prototype.close = function () {
        waiting = Math.max(0, waiting - 1);
        close.call(this);
      };
      await new SpectralSampler(urls).ready.finally(() => Object.assign(MessagePort.prototype, { postMessage, close }));
      // The code that is fetched on demand has turns of its own.
      expect(most).to.be.within(1, 2);
    }));

  it("are fetched together, are analysed only when that is needed, and only once @long", () =>
    unrendered(async () => {
      const urls = { A3: urlOf(wav(struckNote(220, 0.7))), A4: urlOf(wav(struckNote(440, 0.7))) };
      const [samplers, files] = [[], Object.values(urls)];
      const create = (options) => samplers[samplers.push(new SpectralSampler({ urls, ...options })) - 1].ready;
      const first = await workOf(files, (work) => {
        const ready = create();
        expect(work.requests).to.equal(2);
        return ready;
      });
      expect(first).to.eql({ requests: 2, analyses: 0 });
      expect(await workOf(files, () => (samplers[0].tonal.rampTo(0, 1), Tone.loaded()))).to.eql({
        requests: 0,
        analyses: 2,
      });
      expect(await workOf(files, () => create({ playbackRate: 0.5 }))).to.eql({ requests: 0, analyses: 0 });
      samplers.forEach((sampler) => sampler.dispose());
      expect(await workOf(files, () => create())).to.include({ requests: 2 });
    }));

  it("render alike each time, when a signal asks for a model during the render @long", async () => {
    const url = urlOf(wav(struckNote(220, 0.8)));
    const take = () =>
      render(1.5, (context) => {
        const sampler = new SpectralSampler({ A3: url }, { seed: 1 }).toDestination().triggerAttack("A3", 0);
        context.setTimeout(() => (sampler.playbackRate.value = 0), 0.2);
      });
    const [{ left }, again] = [await take(), await take()];
    expect(heardAt(left, 220, 1.3, 1.5)).to.be.closeTo(0.2 * Math.exp(-1.2), 0.005);
    expect(errorDb(left, again.left)).to.equal(-Infinity);
  });

  it("take a WAV file's root note and loop, but not a middle C that its pitch denies @long", async () => {
    const brief = wav(harmonicNote(441, 0.15, 3, (number) => 0.2 / number));
    const play = (file, note, options) =>
      render(1, () => new SpectralSampler(file, options).toDestination().triggerAttack(note, 0));
    const { left } = await play(withSamplerChunk(brief, 62, [2000, 5999]), "D5");
    const exact = harmonicNote(882, 1, 3, (number) => 0.2 / number);
    expect(errorDb(between(left, 0.1, 1), between(exact, 0.1, 1))).to.be.below(-30);
    const once = await play(withSamplerChunk(brief, 62, [2000, 5999]), "D4", { sustain: false });
    expect(peak(between(once.left, 0.2, 1))).to.equal(0);
    const denied = await play(withSamplerChunk(wav(heldNote(440)), 60), "A4");
    expect(heardAt(denied.left, 440, 0.3, 0.5)).to.be.closeTo(0.2, 0.01);
  });

  it("give a warning if they have no pitch and no key @long", () =>
    unrendered(async () => {
      const file = wav(whiteNoise(RATE / 4));
      expect(await warningsOf(() => new SpectralSampler({ C4: file }).ready)).to.eql([]);
      expect(await warningsOf(() => new SpectralSampler(file).ready))
        .to.have.length(1)
        .and.match(/no pitch.*C4/);
    }));

  it("are checked at the call if they are large models, count as loaded, and play from its time @long", async () => {
    const large = { duration: 5, pitch: 110, tracks: harmonicTracks(110, 40, 5, undefined, 0) };
    const { left } = await render(0.3, () => {
      const sampler = new SpectralSampler(large).toDestination().triggerAttack("A2", 0);
      expect(sampler.loaded).to.equal(true);
      expect(() => sampler.add("A4", { ...large, pitch: -1 })).to.throw(RangeError, "model.pitch");
      expect(sampler.add("A4", wav(struckNote(440, 0.3))).loaded).to.equal(false);
    });
    expect(heardAt(left, 110, 0, 0.3)).to.be.closeTo(0.2, 0.005);
  });

  it("keep a held note through any number of short ones, and release it", async () => {
    const tone = (hz, duration) => ({
      duration,
      pitch: hz,
      tracks: [{ times: [0, duration], frequencies: [hz, hz], amplitudes: [0.1, 0.1] }],
    });
    const { left } = await render(1.3, async () => {
      const sampler = new SpectralSampler({ A3: tone(220, 1), A6: tone(1760, 0.01) }).toDestination();
      sampler.triggerAttack("A3", 0);
      for (let note = 1; note <= 600; note++) sampler.triggerAttack("A6", note / 700);
      Tone.getContext().setTimeout(() => sampler.triggerRelease("A3"), 1);
    });
    expect(heardAt(left, 220, 0.9, 1)).to.be.closeTo(0.1, 0.005);
    expect(peak(between(left, 1.2, 1.3))).to.equal(0);
  });
});
