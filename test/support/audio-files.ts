// Writers of audio files that share no code with the package. They run in Node and in browsers.

/** Parts are text, bytes, or lists of parts. */
export function join(...parts) {
  const pieces = parts.map((part) =>
    typeof part === "string"
      ? Uint8Array.from(part, (character) => character.charCodeAt(0))
      : Array.isArray(part)
        ? join(...part)
        : part,
  );
  const bytes = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  pieces.reduce((at, piece) => (bytes.set(piece, at), at + piece.length), 0);
  return bytes;
}

/** Whole numbers of `width` bytes each. */
function whole(width, values, isLittle) {
  const bytes = new Uint8Array(width * values.length);
  values.forEach((value, index) => {
    for (let byte = 0; byte < width; byte++)
      bytes[width * index + (isLittle ? byte : width - 1 - byte)] = Math.floor(value / 256 ** byte) % 256;
  });
  return bytes;
}
export const big = (width, ...values) => whole(width, values, false);
export const little = (width, ...values) => whole(width, values, true);

function floats(width, values, isLittle) {
  const view = new DataView(new ArrayBuffer(width * values.length));
  values.forEach((value, index) => view[`setFloat${8 * width}`](width * index, value, isLittle));
  return new Uint8Array(view.buffer);
}

function samples(channels, { bits = 16, isFloat = false }, isLittle, offset = 0) {
  const values = Array.from(channels[0], (_, i) => channels.map((channel) => channel[i])).flat();
  if (isFloat) return floats(bits / 8, values, isLittle);
  return whole(
    bits / 8,
    values.map((value) => Math.round(value * 2 ** (bits - 1)) + offset),
    isLittle,
  );
}

const chunk = (name, body, number = big, size = body.length) => [name, number(4, size), body, big(body.length % 2, 0)];

function wavFormat(channels, rate, options, number) {
  const { bits = 16, isFloat = false, tag = isFloat ? 3 : 1, isExtensible, claimedBits = bits } = options;
  const frame = (channels.length * bits) / 8;
  const { blockAlign = frame, byteRate = rate * frame } = options;
  const guid = [number(2, 22, bits), number(4, 0, tag), "\0\0\x10\0\x80\0\0\xaa\0\x38\x9b\x71"];
  const plain = [number(2, isExtensible ? 0xfffe : tag, channels.length), number(4, rate, byteRate)];
  return join(plain, number(2, blockAlign, claimedBits), isExtensible ? guid : []);
}

/** Chunks as careless programs write them. `pad` is the byte that pads one, or null for none, and `zeros` follow it. */
const strayChunks = ({ strays = [] }, header, alignment = 2) =>
  strays.map(({ name, body, pad = 0, zeros = 0 }) => [
    header(name, body.length),
    body,
    new Uint8Array(pad === null ? 0 : -body.length & (alignment - 1)).fill(pad),
    new Uint8Array(zeros),
  ]);

/** `kind` is RIFF, RIFX or RF64. `dataSize` is what the header claims. `before` and `after` are other chunks' bodies. */
export function wav(channels, rate, options = {}) {
  const { kind = "RIFF", bits = 16, before, after } = options;
  const number = kind === "RIFX" ? big : little;
  const data = samples(channels, options, kind !== "RIFX", bits === 8 ? 128 : 0);
  const body = join(
    "WAVE",
    kind === "RF64" ? chunk("ds64", join(little(8, 0, data.length, channels[0].length), little(4, 0)), little) : [],
    before ? chunk("JUNK", before, number) : [],
    chunk("fmt ", wavFormat(channels, rate, options, number), number),
    strayChunks(options, (name, size) => [name, number(4, size)]),
    chunk("data", data, number, options.dataSize ?? (kind === "RF64" ? 2 ** 32 - 1 : data.length)),
    after ? chunk("LIST", after, number) : [],
  );
  return join(kind, number(4, kind === "RF64" ? 2 ** 32 - 1 : body.length), body);
}

export function wave64(channels, rate, options = {}) {
  const tail = "\xf3\xac\xd3\x11\x8c\xd1\0\xc0\x4f\x8e\xdb\x8a";
  const part = (name, body) => [name, tail, little(8, 24 + body.length), body, new Uint8Array(-body.length & 7)];
  const data = samples(channels, options, true, options.bits === 8 ? 128 : 0);
  const strays = strayChunks(options, (name, size) => [name, tail, little(8, 24 + size)], 8);
  const body = join("wave", tail, part("fmt ", wavFormat(channels, rate, options, little)), strays, part("data", data));
  return join("riff\x2e\x91\xcf\x11\xa5\xd6\x28\xdb\x04\xc1\0\0", little(8, 24 + body.length), body);
}

/** With a `code`, or floats, it is AIFC. */
export function aiff(channels, rate, options = {}) {
  const { bits = 16, isFloat, code = isFloat && `fl${bits}`, before } = options;
  const octave = Math.floor(Math.log2(rate));
  const common = [big(2, channels.length), big(4, channels[0].length), big(2, bits, 16383 + octave)];
  const body = join(
    code ? "AIFC" : "AIFF",
    before ? chunk("ANNO", before) : [],
    chunk("COMM", join(common, big(4, rate * 2 ** (31 - octave), 0), code ? [code, "\0\0"] : [])),
    strayChunks(options, (name, size) => [name, big(4, size)]),
    chunk("SSND", join(big(4, 0, 0), samples(channels, options, code === "sowt"))),
  );
  return join(chunk("FORM", body));
}

export function caf(channels, rate, options = {}) {
  const { bits = 16, isFloat = false } = options;
  const data = samples(channels, options, false);
  const format = big(4, +isFloat, options.packetBytes ?? (channels.length * bits) / 8, 1, channels.length, bits);
  const description = ["desc", big(8, 32), floats(8, [rate]), "lpcm", format];
  const strays = strayChunks(options, (name, size) => [name, big(8, size)], 1);
  return join("caff\0\x01\0\0", description, strays, "data", big(8, data.length + 4), big(4, 0), data);
}

export function au(channels, rate, options = {}) {
  const { bits = 16, isFloat } = options;
  const data = samples(channels, options, false);
  return join(".snd", big(4, 28, data.length, isFloat ? 5 + bits / 32 : 1 + bits / 8, rate, channels.length, 0), data);
}

/** Files with the faults of real writers, all of which ffmpeg reads. Each has one channel of 16 bits. */
export const carelessWavs = (channel, rate) =>
  Object.entries({
    "a block align of 4": { blockAlign: 4 },
    "a block align and byte rate for stereo": { blockAlign: 4, byteRate: 4 * rate },
    "a block align and byte rate of 0": { blockAlign: 0, byteRate: 0 },
    "a printable pad byte": { strays: [{ name: "note", body: join("abc"), pad: 32 }] },
    "a chunk named id3 and a zero": { strays: [{ name: "id3\0", body: join("abcd") }] },
    "a chunk named ©nam": { strays: [{ name: "\xa9nam", body: join("abcd") }] },
    "eight zeros between chunks": { strays: [{ name: "JUNK", body: join("ab"), zeros: 8 }] },
  }).map(([fault, options]) => [fault, wav([channel], rate, options)]);

/** 24 bits in 4 bytes. `place` gives the 32 bits that hold a sample of 24. */
export function paddedWav(channels, rate, place, options = {}) {
  const words = channels.map((channel) => Array.from(channel, (sample) => place(sample * 2 ** 23) / 2 ** 31));
  return wav(words, rate, { ...options, bits: 32, claimedBits: 24 });
}

export const withId3 = (file) => join("ID3\x03\0\0", big(4, 0x0100), new Uint8Array(128), file);

function crc(bytes, bits, polynomial) {
  let sum = 0;
  for (const byte of bytes) {
    sum ^= byte << (bits - 8);
    for (let bit = 0; bit < 8; bit++) sum = ((sum << 1) ^ (sum >> (bits - 1) ? polynomial : 0)) & (2 ** bits - 1);
  }
  return [bytes, big(bits / 8, sum)];
}

/** One channel of 16 bits in up to 128 frames, which are not compressed. */
export function flac(channel, rate, claimedLength = channel.length) {
  const frames = [];
  for (let at = 0; at < channel.length; at += 4096) {
    const part = channel.slice(at, at + 4096);
    const header = crc(join("\xff\xf8\x70\x08", big(1, at / 4096), big(2, part.length - 1)), 8, 7);
    frames.push(crc(join(header, "\x02", samples([part], {}, false)), 16, 0x8005));
  }
  const info = [big(2, 4096, 4096), big(3, 0, 0), big(4, rate * 4096 + 0xf0, claimedLength), new Uint8Array(16)];
  return join("fLaC\x80", big(3, 34), info, frames);
}

const element = (id, ...parts) => ((body) => [id, big(4, 2 ** 28 + body.length), body])(join(parts));

/** As a browser's recorder writes it, with no duration: silence, with a cluster for each five seconds. */
export function liveWebm(seconds, codec = "A_OPUS") {
  const opus = element("\x63\xa2", "OpusHead\x01\x01\0\0", little(4, 48000), "\0\0\0");
  const audio = [opus, element("\xe1", element("\xb5", floats(4, [48000])), element("\x9f", "\x01"))];
  const kind = codec.startsWith("A") ? [element("\x83", "\x02"), audio] : element("\x83", "\x01");
  const blocks = join(Array.from({ length: 250 }, (_, i) => ["\xa3\x87\x81", big(2, 20 * i), "\x80\xf8\xff\xfe"]));
  return join(
    element("\x1a\x45\xdf\xa3", element("\x42\x82", "webm")),
    "\x18\x53\x80\x67\x01\xff\xff\xff\xff\xff\xff\xff",
    element("\x15\x49\xa9\x66", "\x2a\xd7\xb1\x83", big(3, 1e6)),
    element(
      "\x16\x54\xae\x6b",
      element("\xae", element("\xd7", "\x01"), "\x86", big(1, 128 + codec.length), codec, kind),
    ),
    Array.from({ length: seconds / 5 }, (_, i) => element("\x1f\x43\xb6\x75", "\xe7\x84", big(4, 5000 * i), blocks)),
  );
}

/** The pages at the two ends of an Ogg Opus file, without checksums. */
export function oggOpus(seconds) {
  const page = (position, body) => ["OggS\0\0", little(8, position), new Uint8Array(12), big(1, 1, body.length), body];
  const head = join("OpusHead\x01\x01\0\0", little(4, 48000), "\0\0\0");
  return join(page(0, head), page(960, "\xf8\xff\xfe"), page(960 + 48000 * seconds, "\xf8\xff\xfe"));
}
