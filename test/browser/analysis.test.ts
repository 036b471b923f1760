import { expect } from "chai";
import * as Tone from "tone";
import {
  ImpactSynth,
  NoiseBandSynth,
  SpectralPlayer,
  analyze,
  analyzeImpact,
  analyzeSpectrum,
  parsePartials,
} from "tone-spectral";
import { bandDb, errorDb, levelDb, powerSpectrum } from "../support/meters.js";
import { RATE, render } from "./render.js";

const strike = (seconds, rate = RATE) =>
  Float32Array.from(
    { length: seconds * rate },
    (_, i) => 0.5 * 1000 ** (-i / rate) * Math.sin((2 * Math.PI * 660 * i) / rate),
  );

function wav(samples, rate = RATE) {
  const header = new Uint32Array([
    0x46464952,
    36 + 2 * samples.length,
    0x45564157,
    0x20746d66,
    16,
    0x10001,
    rate,
    2 * rate,
    0x100002,
    0x61746164,
    2 * samples.length,
  ]);
  return new Blob([header, Int16Array.from(samples, (sample) => 32767 * sample)]);
}

function audioBuffer(channels, sampleRate = RATE) {
  const buffer = new AudioBuffer({ length: channels[0].length, numberOfChannels: channels.length, sampleRate });
  channels.forEach((samples, channel) => buffer.copyToChannel(samples, channel));
  return buffer;
}

const failure = (promise) =>
  promise.then(
    () => expect.fail("it resolved"),
    (error) => error,
  );

describe("analysis in a page", () => {
  const samples = strike(0.4);
  const file = wav(samples);

  it("gives the same from every kind of source, and leaves the user's bytes alone", async () => {
    const url = URL.createObjectURL(file);
    const bytes = await file.arrayBuffer();
    const view = new Uint8Array([0, ...new Uint8Array(bytes)]).subarray(1);
    const antiphase = audioBuffer([samples, samples.map((sample) => -sample)]);
    const sources = [
      new Tone.ToneAudioBuffer(url),
      url,
      new URL(url),
      file,
      bytes,
      view,
      antiphase,
      new Tone.ToneAudioBuffer(antiphase),
    ];
    for (const source of sources) {
      const [{ times, frequencies, amplitudes }] = (await analyze(source, { noise: false, transients: false })).tracks;
      expect(frequencies[20]).to.be.closeTo(660, 1);
      expect(amplitudes[20]).to.be.closeTo(0.5 * 1000 ** -times[20], 0.005);
    }
    expect([bytes.byteLength, view.length]).to.deep.equal([file.size, file.size]);
  });

  it("decodes a file at its own rate", async () => {
    const { points } = await analyzeSpectrum(wav(strike(0.4, 16000), 16000));
    expect(points.at(-1)[0]).to.be.within(7000, 8000);
  });

  it("gives what the nodes play", async () => {
    const [model, impact, shape] = await Promise.all([analyze(file), analyzeImpact(file), analyzeSpectrum(file)]);
    const played = await render(0.4, () => new SpectralPlayer(model).toDestination().start(0));
    // The player softens the first two frames of a sound that starts at full level.
    expect(errorDb(played.left.subarray(256), samples.subarray(256))).to.be.below(-20);
    const builders = [
      () => new ImpactSynth(impact).toDestination().strike({ time: 0 }),
      () => new NoiseBandSynth({ spectrum: { shapes: [shape] } }).toDestination().start(0),
    ];
    for (const build of builders) {
      const power = powerSpectrum((await render(0.4, build)).left);
      expect(bandDb(power, RATE, 550, 770) - bandDb(power, RATE, 20, 20000)).to.be.above(-2);
    }
  });

  it("lets the page run, reports progress and stops when aborted", async () => {
    const long = audioBuffer([Float32Array.from({ length: 60 * RATE }, (_, i) => Math.sin(i / 9))]);
    const controller = new AbortController();
    const reports = [];
    const onprogress = (fraction) => {
      // A timer fires only if the analysis gives way.
      if (reports.push(fraction) === 5) setTimeout(() => controller.abort());
    };
    expect((await failure(analyze(long, { signal: controller.signal, onprogress }))).name).to.equal("AbortError");
    expect(reports.at(-1)).to.be.below(0.5);
    expect((await failure(analyzeImpact("/never-fetched.wav", { signal: controller.signal }))).name).to.equal(
      "AbortError",
    );

    reports.length = 0;
    await analyze(file, { onprogress: (fraction) => reports.push(fraction) });
    expect(reports).to.deep.equal([...reports].sort((a, b) => a - b));
    expect(reports.at(-1)).to.equal(1);
  });

  it("names the cause of a failure", async () => {
    const revoked = URL.createObjectURL(file);
    URL.revokeObjectURL(revoked);
    const megabyte = new Blob([new Uint8Array(2 ** 20)]);
    const cases = [
      ["/missing.wav", /"\/missing.wav": the server answered 404/],
      [revoked, /the request failed/],
      [new File(["<!doctype html>"], "rain.mp3"), /decode "rain.mp3" as audio: it looks like a web page/],
      [file.slice(0, 30), /damaged/],
      [new ArrayBuffer(0), /empty/],
      [new Blob(Array(257).fill(megabyte)), /at most 256 MB, got 257 MB/],
      [wav(new Float32Array(601 * 3000), 3000), /10 minutes/],
      [audioBuffer([new Float32Array(601 * 8000)], 8000), /10 minutes/],
      [new Tone.ToneAudioBuffer(), /holds no audio/],
      [samples, /no sample rate/],
      [null, /source must be .* got null/],
    ];
    for (const [source, message] of cases) expect((await failure(analyze(source))).message).to.match(message);
    expect((await failure(analyze(file, { noise: 1 }))).message).to.match(/noise must be true or false/);
  });
});

describe("other people's files, where ../shared has them @shared", () => {
  before(async function () {
    if (!(await fetch("/shared/partials/spear_frames_log_drum.txt")).ok) this.skip();
  });

  const FILES = [
    "cnmat_1trc_lick.sdif",
    "ircam_pm2_1trc.sdif",
    "ircam_pm2_chordseq_1mrk.sdif",
    "loris_rbep_f64.sdif",
    "pysdif3_rbep_tuning_fork.sdif",
    "spear_frames_log_drum.txt",
  ];
  for (const name of FILES) {
    it(`plays ${name} at the level of its partials`, async () => {
      const model = parsePartials(await (await fetch(`/shared/partials/${name}`)).arrayBuffer());
      let energy = 0;
      for (const { times, amplitudes: a } of model.tracks) {
        for (let i = 1; i < times.length; i++)
          energy += ((times[i] - times[i - 1]) * (a[i] ** 2 + a[i] * a[i - 1] + a[i - 1] ** 2)) / 6;
      }
      const { left } = await render(model.duration, () => new SpectralPlayer(model).toDestination().start(0));
      expect(levelDb(left)).to.be.closeTo(10 * Math.log10(energy / model.duration), 1);
    });
  }

  it("brings a sung note back from its URL within 20 dB", async () => {
    const url = "/shared/recordings/notes/voice_soprano_E4_vibrato.wav";
    const model = await analyze(url);
    const original = await new OfflineAudioContext(1, 1, RATE).decodeAudioData(await (await fetch(url)).arrayBuffer());
    const { left } = await render(model.duration + 0.01, () =>
      new SpectralPlayer(model, { noise: 0 }).toDestination().start(0),
    );
    expect(errorDb(left, original.getChannelData(0))).to.be.below(-20);
  });
});
