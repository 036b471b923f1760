import { opening } from "./file-kinds.js";

/** What an audio file says of itself before it is decoded. */
export interface AudioHeader {
  sampleRate?: number;
  seconds?: number;
}

/** Reads WAV, FLAC, Ogg Vorbis and MP3. For anything else, or a damaged header, nothing is known. */
export function readAudioHeader(bytes: Uint8Array): AudioHeader {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const start = opening(bytes);
  try {
    if (/^RIFF[^]{4}WAVE/.test(start)) return readWav(view);
    if (start.startsWith("fLaC")) {
      const sampleRate = view.getUint32(18) >>> 12;
      return { sampleRate, seconds: ((bytes[21] & 15) * 2 ** 32 + view.getUint32(22)) / sampleRate || undefined };
    }
    if (/^OggS[^]{25}vorbis/.test(start)) return { sampleRate: view.getUint32(40, true) };
    const tagBytes = start.startsWith("ID3") ? 10 + bytes.subarray(6, 10).reduce((size, byte) => 128 * size + byte) : 0;
    return readMp3(view.getUint32(tagBytes));
  } catch {
    // It ends within its header, which the decoder will report.
    return {};
  }
}

function readWav(view: DataView): AudioHeader {
  let sampleRate: number | undefined;
  let bytesPerSecond = Infinity;
  for (let at = 12, chunks = 0; chunks < 100; chunks++) {
    const name = opening(new Uint8Array(view.buffer, view.byteOffset + at, 4));
    const size = view.getUint32(at + 4, true);
    if (name === "fmt ") [sampleRate, bytesPerSecond] = [view.getUint32(at + 12, true), view.getUint32(at + 16, true)];
    // Programs that write as they record leave the size at its largest.
    if (name === "data")
      return {
        sampleRate,
        seconds: Math.min(size, view.byteLength - at - 8) / (bytesPerSecond || Infinity) || undefined,
      };
    at += 8 + size + (size % 2);
  }
  return { sampleRate };
}

function readMp3(header: number): AudioHeader {
  const isFrame = header >>> 21 === 0x7ff && ((header >>> 17) & 3) !== 0;
  const sampleRate = [44100, 48000, 32000][(header >>> 10) & 3] / [4, NaN, 2, 1][(header >>> 19) & 3];
  return isFrame && sampleRate > 0 ? { sampleRate } : {};
}
