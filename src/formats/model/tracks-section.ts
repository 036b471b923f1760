// Codes tracks by quantisation and delta coding of their breakpoints.
import { TWO_PI } from "../../math/scalars.js";
import type { Task } from "../../math/task.js";
import { type Track, createTrack } from "../../model/track.js";
import { amplitudeCode, amplitudeOf } from "./amplitudes.js";
import { type BitReader, type BitWriter, GolombContext } from "./bits.js";

const STEPS_PER_SECOND: number = 2 ** 24;
const STEPS_PER_HZ: number = 256;
const STEPS_PER_OCTAVE: number = 256;
const NOISINESS_STEPS: number = 1024;
const PHASE_BITS: number = 11;
const PHASE_STEPS: number = 2048;
const HEADER_BITS: number = 34;

/** One quantity through all tracks. A track's first value is coded against that of the track before. */
class DeltaCoder {
  private readonly firsts: GolombContext = new GolombContext();
  private readonly others: GolombContext = new GolombContext();
  private first: number = 0;
  private slope: number = 0;

  /** With `isSecondOrder`, the last step predicts the next, which suits evenly spaced times. */
  constructor(private readonly isSecondOrder: boolean = false) {}

  write(writer: BitWriter, values: ArrayLike<number>, toCode: (value: number) => number): void {
    for (let i = 0, previous = this.first; i < values.length; i++) {
      const code = toCode(values[i]);
      if (i === 0) writer.integer(code - previous, this.firsts);
      else writer.integer(code - previous - this.slope, this.others);
      previous = this.advance(i, previous, code);
    }
  }

  read(reader: BitReader, values: Float32Array | Float64Array, fromCode: (code: number) => number): void {
    for (let i = 0, code = this.first; i < values.length; i++) {
      const step = i === 0 ? reader.integer(this.firsts) : reader.integer(this.others) + this.slope;
      code = this.advance(i, code, code + step);
      values[i] = fromCode(code);
    }
  }

  private advance(index: number, previous: number, code: number): number {
    if (index === 0) this.first = code;
    else if (this.isSecondOrder) this.slope = code - previous;
    return code;
  }
}

export function* writeTracks(writer: BitWriter, tracks: Track[]): Task<void> {
  const [time, frequency, amplitude, noise] = [
    new DeltaCoder(true),
    new DeltaCoder(),
    new DeltaCoder(),
    new DeltaCoder(),
  ];
  writer.bits(tracks.length, 32);
  for (const [index, { times, frequencies, amplitudes, phases, noisiness }] of tracks.entries()) {
    writer.bits(times.length, 32);
    writer.bits(phases ? 1 : 0, 1);
    writer.bits(noisiness ? 1 : 0, 1);
    time.write(writer, times, (seconds) => Math.round(seconds * STEPS_PER_SECOND));
    yield index / tracks.length;
    frequency.write(writer, frequencies, (hz) => Math.round(hz * STEPS_PER_HZ));
    amplitude.write(writer, amplitudes, (value) => amplitudeCode(value, STEPS_PER_OCTAVE));
    yield index / tracks.length;
    for (const phase of phases ?? [])
      writer.bits(Math.round((phase / TWO_PI + 0.5) * PHASE_STEPS) & (PHASE_STEPS - 1), PHASE_BITS);
    if (noisiness) noise.write(writer, noisiness, (share) => Math.round(share * NOISINESS_STEPS));
  }
}

/** `reserve` is told of lists and values before they are allocated. */
export function* readTracks(reader: BitReader, reserve: (lists: number, values: number) => void): Task<Track[]> {
  const [time, frequency, amplitude, noise] = [
    new DeltaCoder(true),
    new DeltaCoder(),
    new DeltaCoder(),
    new DeltaCoder(),
  ];
  const count = reader.expect(reader.bits(32), HEADER_BITS, "tracks");
  reserve(count, 0);
  const tracks: Track[] = [];
  while (tracks.length < count) {
    const length = reader.expect(reader.bits(32), 3, "breakpoints");
    const [hasPhases, hasNoisiness] = [reader.bits(1), reader.bits(1)];
    reserve(0, length * (3 + hasPhases + hasNoisiness));
    const track = createTrack(length, hasPhases === 1, hasNoisiness === 1);
    const { phases, noisiness } = track;
    time.read(reader, track.times, (code) => code / STEPS_PER_SECOND);
    frequency.read(reader, track.frequencies, (code) => code / STEPS_PER_HZ);
    amplitude.read(reader, track.amplitudes, (code) => amplitudeOf(code, STEPS_PER_OCTAVE));
    for (let i = 0; phases && i < length; i++) phases[i] = TWO_PI * (reader.bits(PHASE_BITS) / PHASE_STEPS - 0.5);
    if (noisiness) noise.read(reader, noisiness, (code) => code / NOISINESS_STEPS);
    yield tracks.push(track) / count;
  }
  return tracks;
}
