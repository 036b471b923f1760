// The package's own file format. Its layout is in docs/model-format.md, and every version must stay readable for ever.
import { describe } from "../../math/checks.js";
import { type Task, finish, stage } from "../../math/task.js";
import { modelCheck } from "../../model/check-model.js";
import { currentRecording, fingerprintOf } from "../../model/fingerprint.js";
import type { SoundModel, SoundModelLike, Transient } from "../../model/sound-model.js";
import { BitReader, BitWriter } from "./bits.js";
import { crc32 } from "./crc32.js";
import { readImage, writeImage } from "./image-section.js";
import { readNoise, writeNoise } from "./noise-section.js";
import { readRecording, writeRecording } from "./recording-section.js";
import { readTracks, writeTracks } from "./tracks-section.js";
import { readTransients, writeTransients } from "./transients-section.js";

/** As in PNG, the bytes around the name are those that a transfer as text would change. */
const MAGIC: string = "\x89TSM\r\n\x1a\n";
/** Version 2 adds the recording. A model without one is written as version 1, which every release opens. */
const VERSION: number = 2;
const VERSION_AT: number = 8;
const LENGTH_AT: number = 12;
const DURATION_AT: number = 16;
const HEADER_BYTES: number = 24;
const SECTION_HEADER_BYTES: number = 8;
const CHECKSUM_BYTES: number = 4;

const MAX_BYTES: number = 2 ** 28;
const MAX_LISTS: number = 2 ** 21;
const MAX_VALUES: number = 2 ** 27;

/** A texture's file is to be under a tenth of its 16-bit recording, unless that is too short for size to matter. */
const TEXTURE_SHARE: number = 0.095;
const TRACKS_SHARE: number = 0.03;
const SHORT_SECONDS: number = 1;
/** Quantisation steps for transients, which leave errors from 47 dB to about 13 dB down. */
const TRANSIENT_STEPS: readonly number[] = [1 / 64, 1 / 16, 1 / 8, 1 / 4, 1 / 2, 1];

/** Counts a model's parts against the limits, which are the same for writing and reading. */
function createSizeGuard(): (lists: number, values: number) => void {
  let [allLists, allValues] = [0, 0];
  return (lists, values) => {
    if ((allLists += lists) > MAX_LISTS)
      throw new RangeError(`A model file can hold ${MAX_LISTS} tracks and transients, but this has more.`);
    if ((allValues += values) > MAX_VALUES)
      throw new RangeError(`A model file can hold ${MAX_VALUES} numbers, but this has more.`);
  };
}

function checkModelFileSize(length: number): void {
  if (length > MAX_BYTES) throw new RangeError(`A model file can be up to 256 MB, but this is ${length} bytes.`);
}

function toBytes(text: string): Uint8Array {
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}

function textAt(bytes: Uint8Array, start: number, length: number): string {
  return String.fromCharCode(...bytes.subarray(start, start + length));
}

function* write(section: (writer: BitWriter) => Task<void> | void): Task<Uint8Array> {
  const writer = new BitWriter();
  const task = section(writer);
  if (task) yield* task;
  return writer.finish();
}

/** Uses the finest quantisation step that fits in `roomBytes`. */
function* fitTransients(transients: Transient[], roomBytes: number): Task<Uint8Array> {
  for (let index = 0; ; index++) {
    const task = write((writer) => writeTransients(writer, transients, TRANSIENT_STEPS[index]));
    const bytes = yield* stage(task, index / TRANSIENT_STEPS.length, (index + 1) / TRANSIENT_STEPS.length);
    if (bytes.length <= roomBytes || index === TRANSIENT_STEPS.length - 1) return bytes;
  }
}

type Section = [name: string, body: Uint8Array];

function* writeParts({ duration, tracks, noise, transients, pitch, image }: SoundModel): Task<Section[]> {
  const trackWriting = write((writer) => writeTracks(writer, tracks));
  const trackBytes = yield* stage(trackWriting, 0, 0.5);
  const noiseWriting = noise && write((writer) => writeNoise(writer, noise));
  const noiseBytes = noiseWriting && (yield* stage(noiseWriting, 0.5, 0.7));
  const sections: Section[] = [["TRAK", trackBytes]];
  if (noiseBytes) sections.push(["NOIS", noiseBytes]);
  if (transients) {
    const recordingBytes = 2 * duration * (transients[0]?.sampleRate ?? 0);
    // A sound that is mostly partials cannot be small, and its transients should not pay for that.
    const taken = (noiseBytes?.length ?? 0) + Math.min(trackBytes.length, TRACKS_SHARE * recordingBytes);
    const room = TEXTURE_SHARE * recordingBytes - taken;
    const fitting = fitTransients(transients, duration < SHORT_SECONDS ? Infinity : room);
    sections.push(["TRAN", yield* stage(fitting, 0.7, 0.99)]);
  }
  if (pitch) sections.push(["PTCH", yield* write((writer) => writer.float64(pitch))]);
  if (image) sections.push(["IMAG", yield* write((writer) => writeImage(writer, image))]);
  return sections;
}

/**
 * A model as the bytes of a `.tsm` file. Values are rounded, well below what resynthesis itself changes.
 * @example
 * import { RecordedTexture, analyze, decodeModel, encodeModel } from "tone-spectral";
 *
 * const bytes = encodeModel(await analyze("recording.wav"));
 * new RecordedTexture(decodeModel(bytes)).toDestination().start();
 */
export function encodeModel(model: SoundModelLike): Uint8Array<ArrayBuffer> {
  return finish(modelEncoding(model));
}

export function* modelEncoding(model: SoundModelLike): Task<Uint8Array<ArrayBuffer>> {
  const checked = yield* modelCheck(model);
  const { duration, tracks, noise, transients } = checked;
  const recording = yield* currentRecording(checked);
  const reserve = createSizeGuard();
  for (const { times, phases, noisiness } of tracks) reserve(1, times.length * (3 + +!!phases + +!!noisiness));
  for (const { samples } of transients ?? []) reserve(1, samples.length);
  reserve(0, noise?.levels.length ?? 0);
  for (const { length } of recording?.channels ?? []) reserve(0, length);

  const sections = yield* stage(writeParts(checked), 0, recording ? 0.4 : 1);
  if (recording) {
    const writing = write((writer) => writeRecording(writer, recording));
    sections.push(["WAVE", yield* stage(writing, 0.4, 0.99)]);
  }

  const end = sections.reduce((sum, [, body]) => sum + SECTION_HEADER_BYTES + body.length, HEADER_BYTES);
  checkModelFileSize(end + CHECKSUM_BYTES);
  const bytes = new Uint8Array(end + CHECKSUM_BYTES);
  const view = new DataView(bytes.buffer);
  bytes.set(toBytes(MAGIC));
  view.setUint32(VERSION_AT, recording ? VERSION : 1);
  view.setUint32(LENGTH_AT, bytes.length);
  view.setFloat64(DURATION_AT, duration);
  let at = HEADER_BYTES;
  for (const [name, body] of sections) {
    bytes.set(toBytes(name), at);
    view.setUint32(at + 4, body.length);
    bytes.set(body, at + SECTION_HEADER_BYTES);
    at += SECTION_HEADER_BYTES + body.length;
  }
  view.setUint32(end, yield* crc32(bytes.subarray(0, end)));
  return bytes;
}

function checkBytes(file: unknown): Uint8Array {
  if (ArrayBuffer.isView(file)) return new Uint8Array(file.buffer, file.byteOffset, file.byteLength);
  if (Object.prototype.toString.call(file) === "[object ArrayBuffer]") return new Uint8Array(file as ArrayBuffer);
  throw new TypeError(`bytes must be a Uint8Array or an ArrayBuffer, got ${describe(file)}`);
}

/** Says what a file that lacks the magic number seems to be. */
function explainWrongFile(bytes: Uint8Array): string {
  const start = textAt(bytes, 0, 16);
  if (start.slice(0, 6).includes("TSM")) return "it was saved or sent as text, which changed its bytes";
  if (/^(SDIF|par-text)/.test(start)) return "it is a partial file, which parsePartials reads";
  if (/^(RIFF|FORM|OggS|fLaC|ID3)/.test(start)) return "it is a recording, which analyze reads";
  if (/^\s*</.test(start)) return "it looks like a web page, so its URL may be wrong";
  return `it begins with ${describe(start.slice(0, 8))} at byte 0`;
}

/** Checks all that lies around the sections, and gives the offset at which they end. */
function* checkContainer(bytes: Uint8Array, view: DataView): Task<number> {
  if (bytes.length === 0) throw new Error("The model file is empty.");
  if (!MAGIC.startsWith(textAt(bytes, 0, MAGIC.length)))
    throw new Error(`This is not a tone-spectral model file: ${explainWrongFile(bytes)}.`);
  const version = bytes.length < LENGTH_AT ? VERSION : view.getUint32(VERSION_AT);
  if (version < 1 || version > VERSION) {
    const advice = version > VERSION ? "Update tone-spectral to open it." : "It is damaged.";
    throw new Error(
      `The model file has version ${version} at byte ${VERSION_AT}, and this release reads versions 1 to ${VERSION}. ${advice}`,
    );
  }
  const shortest = HEADER_BYTES + CHECKSUM_BYTES;
  const length = bytes.length < shortest ? shortest : Math.max(shortest, view.getUint32(LENGTH_AT));
  if (bytes.length < length)
    throw new Error(`The model file is truncated: it ends at byte ${bytes.length}, and needs ${length}.`);
  const end = length - CHECKSUM_BYTES;
  if (view.getUint32(end) !== (yield* crc32(bytes.subarray(0, end))))
    throw new Error(`The model file is damaged: the checksum at byte ${end} does not match.`);
  return end;
}

/** Reads what `encodeModel` wrote, in this release or any earlier one. */
export function decodeModel(file: ArrayBufferView | ArrayBuffer): SoundModel {
  return finish(modelDecoding(checkBytes(file)));
}

export function* modelDecoding(bytes: Uint8Array): Task<SoundModel> {
  checkModelFileSize(bytes.length);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const end = yield* checkContainer(bytes, view);
  const model: SoundModel = { duration: view.getFloat64(DURATION_AT), tracks: [] };
  function* checkAt(at: number, part: Partial<SoundModel>): Task<void> {
    try {
      Object.assign(model, part);
      yield* modelCheck({ duration: model.duration, tracks: [], ...part });
    } catch (error) {
      new BitReader(bytes, at, end).fail((error as Error).message);
    }
  }
  yield* checkAt(DURATION_AT, {});
  const reserve = createSizeGuard();
  function* readSection(name: string, reader: BitReader): Task<Partial<SoundModel>> {
    if (name === "TRAK") return { tracks: yield* readTracks(reader, reserve) };
    if (name === "NOIS") return { noise: yield* readNoise(reader, reserve) };
    if (name === "TRAN") return { transients: yield* readTransients(reader, reserve) };
    if (name === "WAVE") return { recording: yield* readRecording(reader, reserve) };
    return name === "PTCH" ? { pitch: reader.float64() } : { image: readImage(reader) };
  }
  const unread = new Set(["TRAK", "NOIS", "TRAN", "PTCH", "IMAG"]);
  if (view.getUint32(VERSION_AT) > 1) unread.add("WAVE");
  for (let at = HEADER_BYTES; at < end;) {
    const header = new BitReader(bytes, at + 4, end);
    const start = at + SECTION_HEADER_BYTES;
    const length = header.expect(header.bits(32), 8, "bytes");
    const name = textAt(bytes, at, 4);
    // Sections of other names may be added without a new version, and are passed over. So is a repeated one.
    if (unread.delete(name)) {
      const task = readSection(name, new BitReader(bytes, start, start + length));
      yield* checkAt(at, yield* stage(task, at / end, (start + length) / end));
    }
    at = start + length;
  }
  if (model.recording) model.recording.fingerprint = yield* stage(fingerprintOf(model), 1, 1);
  return model;
}
