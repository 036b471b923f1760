// The headers of uncompressed audio files. They are read as programs really write them, sizes that are missing included.
import { leadingText } from "../file-kinds.js";
import { type Chunk, listChunks, nameAt } from "./chunks.js";
import { type Encoding, type SampleLayout, findHighPadding } from "./samples.js";

/** A file of a known kind whose samples are compressed, or otherwise not plain. */
export interface Compressed {
  codec: string;
  sampleRate?: number;
}

type Format = Omit<SampleLayout, "start" | "frames">;

const MAX_CHANNELS: number = 64;

const WAV_ENCODINGS: Record<number, Encoding> = { 1: "signed", 3: "float", 6: "a-law", 7: "mu-law" };
const WAV_CODECS: Record<number, string> = {
  2: "ADPCM",
  0x11: "ADPCM",
  0x20: "ADPCM",
  0x31: "GSM",
  0x50: "MP2",
  0x55: "MP3",
  0xff: "AAC",
  0x1610: "AAC",
  0xf1ac: "FLAC",
};
/** With the width in bytes, or 0 where the header gives it, and whether it is little-endian. */
const AIFC_ENCODINGS: Record<string, [Encoding, number, boolean?]> = {
  none: ["signed", 0],
  twos: ["signed", 0],
  sowt: ["signed", 0, true],
  "raw ": ["unsigned", 1],
  in24: ["signed", 3],
  in32: ["signed", 4],
  "42ni": ["signed", 3, true],
  "23ni": ["signed", 4, true],
  fl32: ["float", 4],
  fl64: ["float", 8],
  ulaw: ["mu-law", 1],
  alaw: ["a-law", 1],
};
const AU_ENCODINGS: Record<number, [Encoding, number]> = {
  1: ["mu-law", 1],
  2: ["signed", 1],
  3: ["signed", 2],
  4: ["signed", 3],
  5: ["signed", 4],
  6: ["float", 4],
  7: ["float", 8],
  27: ["a-law", 1],
};
const WIDTHS: Record<Encoding, number[]> = {
  signed: [1, 2, 3, 4, 8],
  unsigned: [1],
  float: [4, 8],
  "mu-law": [1],
  "a-law": [1],
};

function codecNamed(code: string): Compressed {
  return { codec: { ima4: "ADPCM", alac: "ALAC", "aac ": "AAC" }[code] ?? JSON.stringify(code) };
}

function damaged(problem: string): never {
  throw new Error(`it is damaged: ${problem}`);
}

function find(chunks: Chunk[], name: string, leastSize: number): Chunk {
  return (
    chunks.find((chunk) => chunk.name === name && chunk.size >= leastSize) ?? damaged(`it has no whole "${name}" chunk`)
  );
}

function sampleLayout(format: Format, start: number, size: number, mostFrames: number = Infinity): SampleLayout {
  const { channelCount, sampleRate, encoding, width } = format;
  if (!(channelCount >= 1 && channelCount <= MAX_CHANNELS)) damaged(`it claims ${channelCount} channels`);
  if (!(sampleRate >= 1 && sampleRate < 1e7)) damaged(`it claims a sample rate of ${sampleRate} Hz`);
  if (!WIDTHS[encoding].includes(width)) damaged(`it claims ${encoding} samples of ${8 * width} bits`);
  return { ...format, start, frames: Math.min(mostFrames, Math.max(0, Math.floor(size / width / channelCount))) };
}

function readWavChunks(view: DataView, chunks: Chunk[], isLittleEndian: boolean): SampleLayout | Compressed {
  const { start, size } = find(chunks, "fmt ", 14);
  const short = (at: number): number => (at + 2 > size ? 0 : view.getUint16(start + at, isLittleEndian));
  const tag = short(0) === 0xfffe && size >= 28 ? short(24) || short(26) : short(0);
  const [sampleRate, byteRate] = [4, 8].map((at) => view.getUint32(start + at, isLittleEndian));
  if (!(tag in WAV_ENCODINGS)) return { codec: WAV_CODECS[tag] ?? `format ${tag}`, sampleRate };
  const [channelCount, blockAlign, bits] = [short(2), short(12), short(14)];
  // A recorder that begins again leaves a short or empty chunk of samples before the real one.
  const data = find(
    [...chunks].sort((a, b) => b.size - a.size),
    "data",
    0,
  );
  const long = chunks.find((chunk) => chunk.name === "ds64" && chunk.size >= 16);
  const dataSize = Math.min(data.size, (long && Number(view.getBigUint64(long.start + 8, true))) || Infinity);

  // Programs often get the block align and the byte rate wrong, so the bits decide wherever they can, as in ffmpeg.
  const widths = WIDTHS[WAV_ENCODINGS[tag]];
  const [packed, aligned] = [Math.ceil(bits / 8), blockAlign / channelCount];
  const width = widths.length === 1 ? widths[0] : ([packed, aligned].find((each) => widths.includes(each)) ?? packed);
  const encoding = tag === 1 && width === 1 ? "unsigned" : WAV_ENCODINGS[tag];
  const format = { channelCount, sampleRate, encoding, width, isLittleEndian };
  const isPadded = width === 3 && aligned === 4 && byteRate !== 3 * channelCount * sampleRate;
  if (!isPadded) return sampleLayout(format, data.start, dataSize);

  const samples = new DataView(view.buffer, view.byteOffset + data.start, dataSize);
  const highPadding = findHighPadding(samples, bits, isLittleEndian);
  if (highPadding === undefined) return { codec: `${bits} bits in 4 bytes with no padding at either end` };
  return sampleLayout({ ...format, width: 4, highPadding }, data.start, dataSize);
}

/** WAV and AIFF write their chunks alike. */
function listIffChunks(view: DataView, isLittleEndian: boolean): Chunk[] {
  const sizeAt = (at: number): number => view.getUint32(at + 4, isLittleEndian);
  return listChunks(view, { first: 12, headerBytes: 8, alignment: 2, sizeAt });
}

/** The root note and the first loop of a WAV file's `smpl` chunk, if they make sense for so many frames. */
export function readSamplerChunk(bytes: Uint8Array, frames: number): { rootHz?: number; loop?: [number, number] } {
  if (!/^(RIFF|RF64|BW64)/.test(leadingText(bytes))) return {};
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const chunk = listIffChunks(view, true).find(({ name, size }) => name === "smpl" && size >= 36);
  if (!chunk) return {};
  const word = (index: number): number => view.getUint32(chunk.start + 4 * index, true);
  const note = word(3) + word(4) / 2 ** 32;
  // The end is the last sample of the loop, though some programs write the one after it.
  const [start, end] = word(7) > 0 && chunk.size >= 60 ? [word(11), Math.min(frames, word(12) + 1)] : [0, 0];
  return {
    ...(note >= 1 && note < 128 && { rootHz: 440 * 2 ** ((note - 69) / 12) }),
    ...(end - start > 1 && { loop: [start, end] }),
  };
}

function readWav(view: DataView): SampleLayout | Compressed {
  const isLittleEndian = nameAt(view, 0) !== "RIFX";
  return readWavChunks(view, listIffChunks(view, isLittleEndian), isLittleEndian);
}

function readWave64(view: DataView): SampleLayout | Compressed {
  const sizeAt = (at: number): number => Number(view.getBigInt64(at + 16, true)) - 24;
  return readWavChunks(view, listChunks(view, { first: 40, headerBytes: 24, alignment: 8, sizeAt }), true);
}

function readAiff(view: DataView): SampleLayout | Compressed {
  const chunks = listIffChunks(view, false);
  const { start, size } = find(chunks, "COMM", 18);
  const code = nameAt(view, 8) === "AIFC" && size >= 22 ? nameAt(view, start + 18).toLowerCase() : "none";
  if (!(code in AIFC_ENCODINGS)) return codecNamed(code);
  const [encoding, ownWidth, isLittleEndian = false] = AIFC_ENCODINGS[code];
  // The rate is a float of 80 bits.
  const sampleRate = Number(view.getBigUint64(start + 10)) * 2 ** (view.getUint16(start + 8) - 16383 - 63);
  const width = ownWidth || Math.ceil(view.getUint16(start + 6) / 8);
  const sound = find(chunks, "SSND", 8);
  const skipped = 8 + view.getUint32(sound.start);
  const format = { channelCount: view.getUint16(start), sampleRate, encoding, width, isLittleEndian };
  return sampleLayout(format, sound.start + skipped, sound.size - skipped, view.getUint32(start + 2) || Infinity);
}

function readCaf(view: DataView): SampleLayout | Compressed {
  const sizeAt = (at: number): number => Number(view.getBigInt64(at + 4));
  const chunks = listChunks(view, { first: 8, headerBytes: 12, alignment: 1, sizeAt });
  const { start } = find(chunks, "desc", 32);
  const [code, flags, channelCount] = [nameAt(view, start + 8), view.getUint32(start + 12), view.getUint32(start + 24)];
  const encoding = ({ lpcm: flags & 1 ? "float" : "signed", ulaw: "mu-law", alaw: "a-law" } as const)[code];
  if (!encoding) return codecNamed(code);
  // CAF allows padding, below the sample. A frame that is too small for its bits is a mistake.
  const [packed, aligned] = [Math.ceil(view.getUint32(start + 28) / 8), view.getUint32(start + 16) / channelCount];
  const width =
    WIDTHS[encoding].includes(aligned) && (aligned >= packed || !WIDTHS[encoding].includes(packed)) ? aligned : packed;
  const data = find(chunks, "data", 4);
  const format = {
    channelCount,
    sampleRate: view.getFloat64(start),
    encoding,
    width,
    isLittleEndian: (flags & 2) !== 0,
  };
  return sampleLayout(format, data.start + 4, data.size - 4);
}

function readAu(view: DataView): SampleLayout | Compressed {
  const [start, size, code, sampleRate, channelCount] = [4, 8, 12, 16, 20].map((at) => view.getUint32(at));
  if (!(code in AU_ENCODINGS)) return { codec: code >= 23 && code <= 26 ? "ADPCM" : `format ${code}` };
  if (start < 24) damaged(`its samples begin at byte ${start}, within its header`);
  const [encoding, width] = AU_ENCODINGS[code];
  const format = { channelCount, sampleRate, encoding, width, isLittleEndian: false };
  return sampleLayout(format, start, Math.min(size || Infinity, view.byteLength - start));
}

const CONTAINERS: [signature: RegExp, read: (view: DataView) => SampleLayout | Compressed][] = [
  [/^(RIFF|RIFX|RF64|BW64)[^]{4}WAVE/, readWav],
  [/^riff[^]{20}wave/, readWave64],
  [/^FORM[^]{4}AIF[FC]/, readAiff],
  [/^caff/, readCaf],
  [/^\.snd/, readAu],
];

/** Gives undefined for a file of any other kind. An error's message is the end of a sentence. */
export function readContainer(bytes: Uint8Array): SampleLayout | Compressed | undefined {
  const [, read] = CONTAINERS.find(([pattern]) => pattern.test(leadingText(bytes))) ?? [];
  try {
    return read?.(new DataView(bytes.buffer, bytes.byteOffset, bytes.length));
  } catch (error) {
    if (error instanceof RangeError) damaged("it ends within its header");
    throw error;
  }
}
