import { expect } from "chai";
import {
  analyze,
  analyzeImpact,
  decodeAudio,
  encodeModel,
  encodeSdif,
  encodeWav,
  loadModel,
  saveModel,
} from "tone-spectral";
import {
  aiff,
  au,
  big,
  caf,
  carelessWavs,
  flac,
  join,
  liveWebm,
  oggOpus,
  paddedWav,
  wav,
  wave64,
  withId3,
} from "../support/audio-files.js";
import { errorDb } from "../support/meters.js";

const RATE = 22050;
const NOTE = Float32Array.from(
  { length: 0.4 * RATE },
  (_, i) => ((16000 * Math.exp(-i / 3000) * Math.sin(i / 5)) | 0) / 32768,
);

const failure = (promise) =>
  promise.then(
    () => expect.fail("it resolved"),
    (error) => error,
  );

/** Runs `body` with a member of an object replaced. */
async function withMember(owner, name, value, body) {
  const original = owner[name];
  owner[name] = value;
  try {
    return await body();
  } finally {
    owner[name] = original;
  }
}

describe("files as people have them", () => {
  let wanted;
  before(async () => (wanted = await loadModel(wav([NOTE], RATE))));

  it("reads a plain WAV", () => expect(wanted.pitch).to.be.closeTo(RATE / (10 * Math.PI), 0.5));

  for (const [name, write] of Object.entries({
    "64-bit floats": () => wav([NOTE], RATE, { bits: 64, isFloat: true }),
    "a big-endian WAV": () => wav([NOTE], RATE, { kind: "RIFX" }),
    RF64: () => wav([NOTE], RATE, { kind: "RF64" }),
    "a WAV whose data size is 0": () => wav([NOTE], RATE, { dataSize: 0 }),
    AIFF: () => aiff([NOTE], RATE),
    AIFC: () => aiff([NOTE], RATE, { code: "sowt" }),
    CAF: () => caf([NOTE], RATE, { bits: 24 }),
    Wave64: () => wave64([NOTE], RATE),
    AU: () => au([NOTE], RATE),
    "ALSA's S24_LE": () => paddedWav([NOTE], RATE, (code) => code),
    ...Object.fromEntries(carelessWavs(NOTE, RATE).map(([fault, file]) => [`a WAV with ${fault}`, () => file])),
  })) {
    it(`reads ${name} as the plain WAV`, async () => expect(await loadModel(new Blob([write()]))).to.eql(wanted));
  }

  it("reads FLAC behind an ID3 tag as the plain WAV", async () => {
    const { duration, tracks } = await loadModel(withId3(flac(NOTE, RATE)));
    expect(duration).to.equal(wanted.duration);
    // Browsers scale whole numbers by 32,767 or by 32,768.
    const loudest = (list) => list.reduce((a, b) => (Math.max(...b.amplitudes) > Math.max(...a.amplitudes) ? b : a));
    expect(errorDb(loudest(tracks).amplitudes, loudest(wanted.tracks).amplitudes)).to.be.below(-60);
  });

  it("asks the browser for a file that its own reader gives up on", async () => {
    const file = wav([NOTE], RATE, { strays: Array(12000).fill({ name: "JUNK", body: join("ab") }) });
    expect(() => decodeAudio(file)).to.throw(/damaged/);
    const { pitch, duration } = await loadModel(file);
    expect(pitch).to.be.closeTo(wanted.pitch, 0.5);
    expect(duration).to.be.closeTo(wanted.duration, 0.001);
  });

  it("names the format and a remedy for what it cannot read", async () => {
    const movie = (handler, codec) =>
      join(
        big(4, 16),
        "ftypM4A \0\0\0\0",
        big(4, 20),
        "hdlr",
        big(8, 0),
        handler,
        big(4, 24),
        "stsd",
        big(4, 0, 1, 8),
        codec,
      );
    for (const [bytes, cause] of [
      [wav([NOTE], RATE, { tag: 0x11 }), /compressed as ADPCM.*Convert it to plain PCM WAV/],
      [aiff([NOTE], RATE, { code: "ima4" }), /compressed as ADPCM.*Convert it to plain PCM WAV/],
      [join("\x30\x26\xb2\x75\x8e\x66\xcf\x11", new Uint8Array(200)), /Windows Media.*Convert it to plain PCM WAV/],
      [movie("soun", "alac"), /Apple Lossless.*Convert it to plain PCM WAV/],
      [movie("vide", "avc1"), /video with no sound/],
      [liveWebm(5, "V_VP8"), /video with no sound/],
      [wav([NOTE], RATE).subarray(0, 38), /damaged: it has no whole "data" chunk/],
      [wav([[]], RATE), /holds no samples/],
    ])
      expect((await failure(loadModel(bytes))).message).to.match(cause);
  });

  it("refuses an hour without decoding it, and reads a short live recording", async () => {
    const decode = () => expect.fail("it was decoded");
    for (const bytes of [liveWebm(3600), oggOpus(3600), flac(NOTE, RATE, 3600 * RATE)]) {
      const error = await withMember(BaseAudioContext.prototype, "decodeAudioData", decode, () =>
        failure(analyze(bytes)),
      );
      expect(error.message).to.match(/at most 10 minutes.*got 3[56]\d\d/);
    }
    expect((await analyze(liveWebm(5))).duration).to.be.closeTo(5, 0.1);
  });

  it("tells a saved model, SDIF and SPEAR text by their content", async () => {
    const model = { duration: 1, tracks: [{ times: [0, 1], frequencies: [300, 400], amplitudes: [0.5, 0.5] }] };
    const text =
      "par-text-partials-format\npoint-type time frequency amplitude\npartials-count 1\npartials-data\n0 2 0 1\n0 300 0.5 1 400 0.5\n";
    const utf16 = Uint16Array.from(`\ufeff${text}`, (character) => character.charCodeAt(0));
    for (const content of [await saveModel(model), encodeSdif(model), text, utf16])
      expect([...(await loadModel(new File([content], "sound.wav"))).tracks[0].frequencies]).to.eql([300, 400]);
    const cut = new File([encodeModel(model).subarray(0, 30)], "fire.tsm");
    expect((await failure(loadModel(cut))).message).to.match(/"fire.tsm".*truncated/);
  });

  it("writes a WAV that the browser reads", async () => {
    const buffer = new AudioBuffer({ length: NOTE.length, numberOfChannels: 2, sampleRate: RATE });
    buffer.copyToChannel(NOTE, 1);
    for (const bits of [16, 24, 32]) {
      const read = await new OfflineAudioContext(1, 1, RATE).decodeAudioData(encodeWav(buffer, { bits }).buffer);
      expect([read.length, read.numberOfChannels]).to.eql([NOTE.length, 2]);
      expect(errorDb(read.getChannelData(1), NOTE)).to.be.below(-80);
    }
  });
});

describe("long work in a page", () => {
  const column = (value) => Float32Array.from({ length: 2000 }, (_, i) => value(i));
  const track = {
    times: column((i) => i / 100),
    frequencies: column((i) => 400 + (i % 7)),
    amplitudes: column(() => 0.1),
  };
  const model = { duration: 20, tracks: Array(500).fill(track) };
  const recording = encodeWav(
    Float32Array.from({ length: 20 * 44100 }, (_, i) => Math.sin(i / 9) * Math.sin(i / 7777)),
  );
  let frame;
  let bytes;

  /** Its Worker is under the policy. */
  before(async () => {
    bytes = encodeModel(model);
    frame = document.createElement("iframe");
    frame.srcdoc = `<meta http-equiv="Content-Security-Policy" content="worker-src 'none'">`;
    await new Promise((resolve) => (document.body.appendChild(frame).onload = resolve));
  });
  after(() => frame.remove());

  /** Gives what `body` does, and the answers that came from workers. */
  async function watching(Kind, body) {
    // A worker from an earlier test is kept for a second, and would take the job unwatched.
    await new Promise((resolve) => setTimeout(resolve, 1100));
    const answered = [];
    function Watched(url) {
      const worker = new Kind(url);
      worker.addEventListener("message", ({ data }) => /result|error/.test(data.type) && answered.push(data));
      return worker;
    }
    return [await withMember(self, "Worker", Watched, body), answered];
  }
  const forbidding = async (body) => (await watching(frame.contentWindow.Worker, body))[0];

  for (const [name, run] of Object.entries({
    saveModel: (options) => saveModel(model, options),
    "loadModel of a saved model": (options) => loadModel(bytes, options),
    "analyze in a worker": (options) => analyze(recording, options),
    "analyze where workers are forbidden": (options) => forbidding(() => analyze(recording, options)),
  })) {
    it(`${name} reports rising progress, with other tasks in between`, async () => {
      const reports = [];
      const { port1, port2 } = new MessageChannel();
      const seen = new Set();
      port1.onmessage = () => seen.add(reports.length);
      await run({ onprogress: (fraction) => port2.postMessage(reports.push(fraction)) });
      port1.close();
      expect(reports).to.eql([...reports].sort((a, b) => a - b));
      expect(reports.indexOf(1)).to.equal(reports.length - 1);
      expect(seen.size).to.be.above(1);
    });

    it(`${name} stops when aborted, with the reason`, async () => {
      const [controller, reason, reports] = [new AbortController(), new Error("enough"), []];
      const onprogress = (fraction) => (reports.push(fraction), controller.abort(reason));
      expect(await failure(run({ signal: controller.signal, onprogress }))).to.equal(reason);
      await new Promise((resolve) => setTimeout(resolve, 100));
      expect(reports).to.have.length(1);
      expect(reports[0]).to.be.below(1);
    });
  }

  it("gives the same results and errors with a worker and where the policy forbids one", async () => {
    const file = wav([NOTE, NOTE.map((_, i) => NOTE[i - 9] ?? 0)], RATE);
    const all = async () => [
      await analyze(file),
      await analyzeImpact(file),
      String(await failure(analyze(file, { noise: {} }))),
      String(await failure(analyzeImpact(file, { maxModes: 0 }))),
    ];
    const [inWorker, answers] = await watching(Worker, all);
    const [inPage, none] = await watching(frame.contentWindow.Worker, all);
    expect([answers.length, none.length]).to.eql([4, 0]);
    expect(inPage).to.eql(inWorker);
    expect(inPage[0].image.balance).not.to.be.empty;
  });
});
