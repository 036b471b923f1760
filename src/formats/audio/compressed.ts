// What can be told of a compressed audio file without decoding it.
import { leadingText } from "../file-kinds.js";

export interface AudioHeader {
  sampleRate?: number;
  seconds?: number;
}

export const REMEDY: string = "Convert it to plain PCM WAV, FLAC or MP3";

/** Indexes and last pages lie within this many bytes of an end. */
const END_BYTES: number = 2 ** 18;
const MAX_TAGS: number = 16;

/** Taggers put ID3 before any kind of file, though only MP3 allows it. */
export function withoutTags(bytes: Uint8Array): Uint8Array {
  for (let tags = 0; tags < MAX_TAGS && bytes.length >= 10 && leadingText(bytes).startsWith("ID3"); tags++) {
    const footer = bytes[5] & 16 ? 10 : 0;
    bytes = bytes.subarray(10 + footer + bytes.subarray(6, 10).reduce((size, byte) => 128 * size + byte));
  }
  return bytes;
}

/** The two ends of a file, one character for each byte. */
function endsOf(bytes: Uint8Array): [head: string, tail: string] {
  const text = (part: Uint8Array): string => {
    let result = "";
    for (let at = 0; at < part.length; at += 8192)
      result += String.fromCharCode.apply(null, part.subarray(at, at + 8192) as unknown as number[]);
    return result;
  };
  return [text(bytes.subarray(0, END_BYTES)), text(bytes.subarray(-END_BYTES))];
}

function bigEndian(text: string): number {
  return [...text].reduce((value, character) => 256 * value + character.charCodeAt(0), 0);
}

/** A live recording states no duration, but each cluster has a time. */
function matroskaSeconds(bytes: Uint8Array): number | undefined {
  const [head, tail] = endsOf(bytes);
  const sized = (text: string, at: number): number => bigEndian(text.substr(at + 1, text.charCodeAt(at) & 15));
  const timesIn = (text: string): number[] =>
    text
      .split("\x1f\x43\xb6\x75")
      .slice(1)
      .flatMap((cluster) => {
        let at = Math.clz32(cluster.charCodeAt(0)) - 23;
        // A checksum may come first.
        if (cluster[at] === "\xbf") at += 6;
        return cluster[at] === "\xe7" && /[\x81-\x88]/.test(cluster[at + 1]) ? [sized(cluster, at + 1)] : [];
      });
  const scaleAt = head.indexOf("\x2a\xd7\xb1");
  const nanoseconds = scaleAt < 0 ? 1e6 : sized(head, scaleAt + 3);
  const [first] = timesIn(head);
  return ((timesIn(tail).slice(-1)[0] - first) * nanoseconds) / 1e9 || undefined;
}

function oggSeconds(bytes: Uint8Array, sampleRate: number): number | undefined {
  const [head, tail] = endsOf(bytes);
  // A stream that was joined in mid-broadcast does not count from 0.
  const positions = (text: string): number[] =>
    text
      .split("OggS\0")
      .slice(1)
      .map((page) => bigEndian([...page.slice(1, 9)].reverse().join("")))
      .filter((position) => position > 0 && position < 2 ** 53);
  return (positions(tail).slice(-1)[0] - positions(head)[0]) / sampleRate || undefined;
}

function mp3Rate(header: number): number | undefined {
  const isFrame = header >>> 21 === 0x7ff && ((header >>> 17) & 3) !== 0;
  const sampleRate = [44100, 48000, 32000][(header >>> 10) & 3] / [4, NaN, 2, 1][(header >>> 19) & 3];
  return isFrame && sampleRate > 0 ? sampleRate : undefined;
}

/** Reads FLAC, Ogg, WebM and MP3, after their tags. For anything else, or a damaged header, nothing is known. */
export function readAudioHeader(bytes: Uint8Array): AudioHeader {
  if (bytes.length < 44) return {};
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const start = leadingText(bytes);
  if (start.startsWith("fLaC")) {
    const sampleRate = view.getUint32(18) >>> 12;
    if (sampleRate === 0) return {};
    return { sampleRate, seconds: ((bytes[21] & 15) * 2 ** 32 + view.getUint32(22)) / sampleRate || undefined };
  }
  if (/^OggS[^]{24}(.vorbis|OpusHead)/.test(start)) {
    const sampleRate = start.includes("vorbis") ? view.getUint32(40, true) : 48000;
    return sampleRate === 0 ? {} : { sampleRate, seconds: oggSeconds(bytes, sampleRate) };
  }
  if (start.startsWith("\x1a\x45\xdf\xa3")) return { seconds: matroskaSeconds(bytes) };
  return { sampleRate: mp3Rate(view.getUint32(0)) };
}

/** Why a browser may have refused a file, as the end of a sentence. */
export function explainRefusal(bytes: Uint8Array): string | undefined {
  const ends = endsOf(bytes).join("");
  const unread = (format: string): string => `it is ${format}, which this browser does not read. ${REMEDY}`;
  const silent = "it is a video with no sound";
  if (ends.startsWith("\x30\x26\xb2\x75")) return unread("Windows Media (WMA)");
  if (ends.startsWith("\x1a\x45\xdf\xa3")) return /\x86.V_/.test(ends) && !/\x86.A_/.test(ends) ? silent : undefined;
  if (/^[^]{4}ftyp/.test(ends)) {
    if (/hdlr[^]{8}vide/.test(ends) && !/hdlr[^]{8}soun/.test(ends)) return silent;
    if (/stsd[^]{12}alac/.test(ends)) return unread("Apple Lossless (ALAC)");
    if (/stsd[^]{12}mp4a/.test(ends)) return `it is damaged, or ${unread("AAC").slice(6)}`;
  }
  const other = { "MAC ": "Monkey's Audio", wvpk: "WavPack", "#!AM": "AMR", "DSD ": "DSD" }[ends.slice(0, 4)];
  return other && unread(other);
}
