import { expect } from "chai";
import fc from "fast-check";
import { explainRefusal, readAudioHeader, withoutTags } from "../../../src/formats/audio/compressed.js";
import { decodeAudio, encodeWav } from "../../../src/index.js";
import {
  aiff,
  au,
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
} from "../../support/audio-files.js";
import { peak } from "../../support/meters.js";
import { convert, describeWithTools, readWithFfmpeg } from "../../support/tools.js";
import { cycle, sound } from "../analysis/signals.js";

const STEREO = [440, 1000].map((hz) => sound(0.05, (time) => ((20000 * cycle(hz * time)) | 0) / 32768));
const interleave = (channels) => Array.from(channels[0], (_, i) => channels.map((channel) => channel[i])).flat();

const WRITERS = {
  wav,
  rifx: (channels, rate, options) => wav(channels, rate, { ...options, kind: "RIFX" }),
  rf64: (channels, rate, options) => wav(channels, rate, { ...options, kind: "RF64" }),
  extensible: (channels, rate, options) => wav(channels, rate, { ...options, isExtensible: true }),
  tagged: (...given) => withId3(wav(...given)),
  wave64,
  aiff,
  sowt: (channels, rate, options) => aiff(channels, rate, { ...options, code: options.isFloat ? undefined : "sowt" }),
  caf,
  au,
};
const FORMATS = [8, 16, 24, 32].map((bits) => ({ bits })).concat([32, 64].map((bits) => ({ bits, isFloat: true })));

const recordings = fc
  .record({
    format: fc.constantFrom(...FORMATS),
    rate: fc.constantFrom(8000, 11025, 44100, 96000),
    count: fc.integer({ min: 1, max: 6 }),
    codes: fc.array(fc.integer({ min: -128, max: 127 }), { minLength: 1, maxLength: 40 }),
  })
  .map(({ format, rate, count, codes }) => {
    // The lower bytes are used too, where there are any.
    const fine = format.bits === 8 ? 0 : format.bits === 16 ? 77 / 256 : 19789 / 65536;
    const channels = Array.from({ length: count }, (_, channel) =>
      Float32Array.from(codes, (_, i) => (codes[(i + channel) % codes.length] + fine) / 128),
    );
    return { channels, sampleRate: rate, format };
  });

const written = (kinds, options) =>
  fc.tuple(fc.constantFrom(...kinds), recordings, fc.record(options)).map(([kind, { format, ...audio }, chosen]) => {
    // These would claim that samples of 24 bits are padded, which has tests of its own.
    if (format.bits === 24 && chosen.blockAlign === 4 * audio.channels.length) chosen = { ...chosen, blockAlign: 0 };
    return { ...audio, bytes: WRITERS[kind](audio.channels, audio.sampleRate, { ...format, ...chosen }) };
  });

const shortBody = fc.option(fc.uint8Array({ maxLength: 9 }));
const files = written(Object.keys(WRITERS), { before: shortBody, after: shortBody });

const carelessFiles = (kinds, pad, zeros) =>
  written(kinds, {
    blockAlign: fc.constantFrom(undefined, 0, 1, 2, 4, 8, 16, 32),
    byteRate: fc.constantFrom(undefined, 0, 44100, 176400),
    packetBytes: fc.constantFrom(undefined, 0),
    strays: fc.array(
      fc.record({
        name: fc.constantFrom("JUNK", "note", "id3\0", "\xa9nam", "\0\0\0\0", "\xff\x01ab", "Cr8r"),
        body: fc.oneof(fc.uint8Array({ maxLength: 130, size: "max" }), fc.constant(join("metadata, fmt  SSND"))),
        pad,
        zeros,
      }),
      { maxLength: 4 },
    ),
  });
const padByte = fc.constantFrom(0, 32, 100, 255);

const edits = fc.array(fc.tuple(fc.nat(140), fc.oneof(fc.constantFrom(0, 127, 128, 255), fc.nat(255))), {
  minLength: 1,
  maxLength: 6,
});
function edited(bytes, changes) {
  const copy = bytes.slice();
  for (const [at, value] of changes) copy[at % copy.length] = value;
  return copy;
}

/** Nothing, if it is refused with a cause. */
function tryDecoding(bytes) {
  try {
    return decodeAudio(bytes);
  } catch (error) {
    expect(error.message).to.match(/^Could not decode the bytes as uncompressed audio: it (is|begins|looks) /);
  }
}

describe("decodeAudio", () => {
  it("reads every container and sample format exactly", () => {
    const property = fc.property(files, ({ bytes, ...audio }) => void expect(decodeAudio(bytes)).to.eql(audio));
    fc.assert(property, { seed: 1, numRuns: 600 });
  });

  it("reads a WAV whose writer never came back to fill in its size", () => {
    for (const dataSize of [0, 2 ** 31 - 1, 2 ** 32 - 1])
      expect(decodeAudio(wav(STEREO, 44100, { dataSize })).channels).to.eql(STEREO);
    const empty = wav([[]], 44100, { after: join("INFOISFT") });
    expect(decodeAudio(empty).channels[0]).to.have.length(0);
  });

  it("passes over a false start before the real samples", () => {
    for (const body of [join(), join("abcd")])
      expect(decodeAudio(wav(STEREO, 44100, { strays: [{ name: "data", body }] })).channels).to.eql(STEREO);
  });

  it("gives the start of a file that is cut short, or the cause", () => {
    const property = fc.property(files, fc.nat(), ({ bytes, channels }, cut) => {
      const read = tryDecoding(bytes.subarray(0, cut % bytes.length))?.channels;
      if (read) expect(read).to.eql(channels.map((channel) => channel.slice(0, read[0].length)));
    });
    fc.assert(property, { seed: 2, numRuns: 1500 });
  });

  it("never makes more samples than a damaged file has bytes", () => {
    const property = fc.property(files, edits, ({ bytes }, changes) => {
      const { channels = [[]], sampleRate = 1 } = tryDecoding(edited(bytes, changes)) ?? {};
      expect(channels.length * channels[0].length).to.be.at.most(bytes.length);
      expect(sampleRate).to.be.within(1, 1e7);
    });
    fc.assert(property, { seed: 3, numRuns: 3000 });
  });

  it("reads every container exactly, whatever its other chunks, their padding and its frame sizes", () => {
    const careless = carelessFiles(Object.keys(WRITERS), fc.option(padByte), fc.constantFrom(0, 0, 1, 3, 8, 5000));
    const property = fc.property(careless, ({ bytes, ...audio }) => void expect(decodeAudio(bytes)).to.eql(audio));
    fc.assert(property, { seed: 5, numRuns: 1000 });
  });

  it("reads 24 bits at either end of 4 bytes, and names those that are at neither", () => {
    const fine = STEREO.map((channel) => channel.map((sample, i) => sample + (i % 200) / 2 ** 23));
    for (const place of [(code) => code, (code) => code & 0xffffff, (code) => code << 8]) {
      for (const channels of [fine, STEREO, [fine[0]], [new Float32Array(9)]])
        for (const kind of ["RIFF", "RIFX"])
          expect(decodeAudio(paddedWav(channels, 44100, place, { kind })).channels, String(place)).to.eql(channels);
    }
    expect(decodeAudio(wav(fine, 44100, { bits: 24, blockAlign: 8 })).channels).to.eql(fine);
    const floats = wav(fine, 44100, { bits: 32, isFloat: true, tag: 1, claimedBits: 24 });
    expect(() => decodeAudio(floats)).to.throw(/24 bits in 4 bytes.*plain PCM WAV/);
  });

  it("takes the width of a sample from the block align when the bits are missing", () =>
    expect(decodeAudio(wav(STEREO, 44100, { claimedBits: 0 })).channels).to.eql(STEREO));

  it("names what it cannot read", () => {
    expect(() => decodeAudio(wav(STEREO, 44100, { tag: 2 }))).to.throw(
      /compressed as ADPCM. Convert it to plain PCM WAV/,
    );
    expect(() => decodeAudio(flac(STEREO[0], 44100))).to.throw(/compressed. Convert it/);
    expect(() => decodeAudio(join("<!doctype html>"))).to.throw(/web page/);
    expect(() => decodeAudio(new Uint8Array(0))).to.throw(/empty/);
    expect(() => decodeAudio("a.wav")).to.throw(TypeError, /bytes must be/);
  });
});

describe("the headers of compressed audio", () => {
  it("give the length without decoding", () => {
    expect(readAudioHeader(liveWebm(3600)).seconds).to.be.closeTo(3600, 5);
    expect(readAudioHeader(oggOpus(700))).to.eql({ sampleRate: 48000, seconds: 700 });
    expect(readAudioHeader(withoutTags(withId3(flac(STEREO[0], 22050))))).to.eql({ sampleRate: 22050, seconds: 0.1 });
  });

  it("give finite numbers or nothing, however damaged", () => {
    const originals = fc.constantFrom(liveWebm(10), oggOpus(3), flac(STEREO[0], 4096), withId3(flac(STEREO[0], 4096)));
    const property = fc.property(originals, edits, fc.nat(5000), (original, changes, length) => {
      const bytes = withoutTags(edited(original, changes).subarray(0, length));
      const { sampleRate = 1, seconds = 1 } = readAudioHeader(bytes);
      expect(sampleRate).to.be.above(0);
      expect(sampleRate + seconds).to.be.finite;
      expect(explainRefusal(bytes) ?? "it is").to.match(/^it is/);
    });
    fc.assert(property, { seed: 4, numRuns: 3000 });
    expect(readAudioHeader(flac(STEREO[0], 0))).to.eql({});
  });
});

describe("encodeWav", () => {
  it("writes the same bytes as an independent writer, from every kind of audio", () => {
    const [left, right] = STEREO;
    const buffer = { numberOfChannels: 2, sampleRate: 44100, getChannelData: (channel) => STEREO[channel] };
    for (const audio of [STEREO, { left, right }, buffer, { channels: STEREO, sampleRate: 44100 }])
      expect(encodeWav(audio)).to.eql(wav(STEREO, 44100));
    expect(encodeWav(left, { bits: 24, sampleRate: 8000 })).to.eql(wav([left], 8000, { bits: 24 }));
  });

  it("clips whole numbers, keeps floats, and names what is wrong", () => {
    const loud = [[2, -2, 1]];
    expect([...decodeAudio(encodeWav(loud)).channels[0]]).to.eql([32767 / 32768, -1, 32767 / 32768]);
    expect([...decodeAudio(encodeWav(loud, { bits: 32 })).channels[0]]).to.eql(loud[0]);
    expect(() => encodeWav([[0, NaN]])).to.throw(/Sample 1 of channel 0/);
    expect(() => encodeWav([[0], []])).to.throw(/equally long/);
    expect(() => encodeWav(loud, { bits: 8 })).to.throw(/bits must be 16, 24 or 32/);
    expect(() => encodeWav(null)).to.throw(TypeError, /audio/);
  });
});

describeWithTools("audio files beside ffmpeg and sox", () => {
  const original = wav(STEREO, 44100);

  for (const command of [
    "sox in.wav -e float -b 64 x.wav",
    "sox in.wav -B x.wav",
    "sox in.wav -B -b 24 x.wav",
    "sox in.wav -b 24 x.wav",
    "sox in.wav x.aifc",
    "sox in.wav x.w64",
    "sox in.wav x.caf",
    "sox in.wav -b 32 x.au",
    "ffmpeg -i in.wav x.aiff",
    "ffmpeg -i in.wav -c:a pcm_f32be x.aiff",
    "ffmpeg -i in.wav -c:a pcm_s16le x.aiff",
    "ffmpeg -i in.wav -rf64 always x.wav",
    "ffmpeg -i in.wav -seekable 0 x.wav",
    "ffmpeg -i in.wav -c:a pcm_s24le x.w64",
    "ffmpeg -i in.wav -c:a pcm_f32le x.caf",
    "ffmpeg -i in.wav x.au",
  ]) {
    it(`reads ${command} as in.wav`, () =>
      expect(decodeAudio(convert(original, command))).to.eql({ channels: STEREO, sampleRate: 44100 }));
  }

  for (const [fault, file] of carelessWavs(STEREO[0], 44100)) {
    it(`reads a WAV with ${fault} as ffmpeg does`, () =>
      expect(decodeAudio(file)).to.eql({ channels: [readWithFfmpeg(file)], sampleRate: 44100 }));
  }

  it("reads carelessly written files as ffmpeg does @long", () => {
    const careless = carelessFiles(["wav", "rf64", "extensible", "aiff"], padByte, fc.constantFrom(0, 8, 16));
    const property = fc.property(careless, ({ bytes }) => {
      expect(interleave(decodeAudio(bytes).channels)).to.eql([...readWithFfmpeg(bytes)]);
    });
    fc.assert(property, { seed: 6, numRuns: 60, endOnFailure: true });
  });

  it("reads 8-bit and companded samples as ffmpeg does", () => {
    for (const ending of ["pcm_u8 x.wav", "pcm_mulaw x.wav", "pcm_alaw x.aiff", "pcm_mulaw x.caf", "pcm_alaw x.au"]) {
      const file = convert(original, `ffmpeg -i in.wav -c:a ${ending}`);
      expect(interleave(decodeAudio(file).channels), ending).to.eql([...readWithFfmpeg(file)]);
    }
  });

  it("names ADPCM, ALAC, WMA and a video with no sound", () => {
    for (const ending of ["adpcm_ms x.wav", "adpcm_ima_wav x.wav", "adpcm_ima_qt x.aiff"])
      expect(() => decodeAudio(convert(original, `ffmpeg -i in.wav -c:a ${ending}`))).to.throw(/ADPCM. Convert/);
    const video = "ffmpeg -f lavfi -i color=s=16x16:d=0.1";
    for (const [command, cause] of [
      ["ffmpeg -i in.wav -c:a alac x.m4a", /Apple Lossless.*Convert/],
      ["ffmpeg -i in.wav x.wma", /Windows Media.*Convert/],
      [`${video} x.mp4`, /video with no sound/],
      [`${video} x.webm`, /video with no sound/],
    ])
      expect(explainRefusal(convert(original, command)), command).to.match(cause);
  });

  it("reads the length of live WebM, Ogg and FLAC from their ends", () => {
    for (const ending of ["-c:a libopus -live 1 x.webm", "x.opus", "x.ogg", "x.flac"]) {
      const file = convert(original, `ffmpeg -f lavfi -i sine=r=8000:d=30 ${ending}`);
      expect(readAudioHeader(file).seconds, ending).to.be.within(24.5, 30.1);
    }
  });

  it("has ffmpeg and sox read what encodeWav writes", () => {
    const channels = [300, 500, 700].map((hz) => sound(0.0101, (time) => 0.9 * cycle(hz * time)));
    const wanted = interleave(channels);
    for (const bits of [16, 24, 32]) {
      const file = encodeWav(channels, { bits, sampleRate: 48000 });
      const bySox = new Float32Array(new Uint8Array(convert(file, "sox in.wav -r 48000 -c 3 x.f32")).buffer);
      for (const read of [readWithFfmpeg(file, "-ar 48000 "), bySox]) {
        expect(read).to.have.length(wanted.length);
        expect(peak(read.map((sample, i) => sample - wanted[i]))).to.be.at.most(2 ** -Math.min(bits, 23));
      }
    }
  });
});
