export const MAX_FILE_BYTES: number = 256 * 2 ** 20;

export function checkFileSize(name: string, bytes: number): void {
  if (bytes <= MAX_FILE_BYTES) return;
  throw new RangeError(`${name} must be at most 256 MB, got ${Math.ceil(bytes / 2 ** 20)} MB`);
}

/** A view of any binary data, made in this realm or another. */
export function asBytes(value: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  const isBuffer = /ArrayBuffer\]$/.test(Object.prototype.toString.call(value));
  return isBuffer ? new Uint8Array(value as ArrayBuffer) : undefined;
}

/** The first bytes, one character each. */
export function leadingText(bytes: Uint8Array): string {
  return String.fromCharCode(...bytes.subarray(0, 64));
}

const KINDS: [signature: RegExp, kind: string][] = [
  [
    /^(RIFF|RIFX|riff|RF64|BW64|\.snd|.\x45\xdf\xa3|FORM|OggS|fLaC|ID3|caff|\xff[\xf1-\xfb]|[^]{4}ftyp)/,
    "audio, which analyze reads",
  ],
  [/^.{1,3}TSM/, "a saved model, which loadModel and decodeModel read"],
  [/^SDIF|^\W*par-text/, "a partial file, which parsePartials reads"],
  [/^\W*<(!doctype|html|head|body|\?xml)/i, "a web page, which servers often send for a missing file"],
  [/^(PK[^ -~]{2}|[^ -~]\x8b)/, "a compressed archive: unpack it first"],
  [/^\{\\rtf/, "rich text: save it as plain text"],
  [/^version https:\/\/git-lfs/, "a Git LFS pointer to the real file"],
  [/^MThd/, "a MIDI file, which holds no sound"],
];

/** What a file that was given in the wrong place seems to be, as the end of an error message. */
export function recognise(start: string): string | undefined {
  const kind = KINDS.find(([pattern]) => pattern.test(start));
  return kind && `it looks like ${kind[1]}`;
}
