import { checkChoice, checkNumber, checkObject } from "../../math/checks.js";
import { TWO_PI, lerp } from "../../math/scalars.js";
import { checkModel } from "../../model/check-model.js";
import type { SoundModelLike } from "../../model/sound-model.js";
import type { Track } from "../../model/track.js";
import { checkFileSize } from "../file-kinds.js";
import {
  FILE_HEADER_BYTES,
  FLOAT32,
  FRAME_HEADER_BYTES,
  MATRIX_HEADER_BYTES,
  SDIF_VERSION,
  TEXT,
  padded,
} from "./sdif-frames.js";

export interface SdifOptions {
  /**
   * RBEP keeps every point and its noisiness. 1TRC is read by more programs, but all its tracks share frames. By default,
   * 1TRC is written where that loses nothing.
   */
  type?: "1TRC" | "RBEP";
  /** Seconds between frames, when tracks have to be resampled for 1TRC. Default 0.005. */
  interval?: number;
}

const RBEP_DECLARATION: string =
  "1MTD RBEP {Index, Frequency, Amplitude, Phase, Bandwidth, Offset}\n1FTD RBEP {RBEP Partials;}\n\0";

const HEADERS_BYTES: number = FRAME_HEADER_BYTES + MATRIX_HEADER_BYTES;

/** The time of each frame, and its number of rows. */
interface FrameLayout {
  times: number[];
  rows: number[];
  /** For each track, the frame of each point. */
  frames: Uint32Array[];
}

/** Writes a model's tracks as SDIF. Its noise and transients have no place there: `encodeModel` keeps those too. */
export function encodeSdif(model: SoundModelLike, options: SdifOptions = {}): Uint8Array<ArrayBuffer> {
  const { type: chosen, interval = 0.005 } = checkObject("options", options) as SdifOptions;
  if (chosen !== undefined) checkChoice("type", chosen, ["1TRC", "RBEP"]);
  checkNumber("interval", interval, 0.0005, 1);
  const { duration, tracks: given } = checkModel(model);

  let tracks = given.filter(({ times }) => times.length > 0);
  let layout = layOut(tracks, duration);
  const sharesFrames = layout.frames.every((frames) => frames[frames.length - 1] - frames[0] === frames.length - 1);
  const type = chosen ?? (sharesFrames && !tracks.some((track) => track.noisiness) ? "1TRC" : "RBEP");
  if (type === "1TRC" && !sharesFrames) {
    const seconds = tracks.reduce((sum, { times }) => sum + times[times.length - 1] - times[0], 0);
    checkFileSize(`An SDIF file with an interval of ${interval} s`, (16 * seconds) / interval);
    tracks = tracks.map((track) => resample(track, interval));
    layout = layOut(tracks, duration);
  }
  return write(type, tracks, layout);
}

/** One frame for each time at which any track has a point, more where a track has several, and one at the end. */
function layOut(tracks: Track[], duration: number): FrameLayout {
  const repeats = new Map<number, number>();
  for (const { times } of tracks) {
    for (let i = 0, run = 1; i < times.length; run = times[i + 1] === times[i++] ? run + 1 : 1) {
      if (run > (repeats.get(times[i]) ?? 0)) repeats.set(times[i], run);
    }
  }
  const frameTimes: number[] = [];
  const firstFrames = new Map<number, number>();
  for (const time of Float64Array.from(repeats.keys()).sort()) {
    firstFrames.set(time, frameTimes.length);
    for (let i = repeats.get(time)!; i > 0; i--) frameTimes.push(time);
  }
  if (duration > (frameTimes[frameTimes.length - 1] ?? 0)) frameTimes.push(duration);
  const rows = frameTimes.map(() => 0);
  const frames = tracks.map(({ times }) => {
    const own = new Uint32Array(times.length);
    for (let i = 0; i < times.length; i++) {
      own[i] = times[i] === times[i - 1] ? own[i - 1] + 1 : firstFrames.get(times[i])!;
      rows[own[i]]++;
    }
    return own;
  });
  return { times: frameTimes, rows, frames };
}

/** The track's phases, or else the integral of its frequencies. */
function phasesOf({ times, frequencies, phases }: Track): Float32Array {
  if (phases) return phases;
  let turns = 0;
  return frequencies.map((hz, i) => {
    if (i > 0) turns += ((hz + frequencies[i - 1]) / 2) * (times[i] - times[i - 1]);
    return TWO_PI * (turns -= Math.round(turns));
  });
}

/** Onto every multiple of `interval` from the one before the track to the one after, silent outside it. */
function resample(track: Track, interval: number): Track {
  const { times, frequencies, amplitudes } = track;
  const phases = phasesOf(track);
  const last = times.length - 1;
  const first = Math.floor(times[0] / interval);
  const length = Math.ceil(times[last] / interval) - first + 1;
  const grid = Float64Array.from({ length }, (_, i) => (first + i) * interval);
  const [newFrequencies, newAmplitudes, newPhases] = [0, 1, 2].map(() => new Float32Array(length));
  let from = 0;
  grid.forEach((time, i) => {
    while (from < last && times[from + 1] <= time) from++;
    const elapsed = time - times[from];
    const to = from < last && elapsed >= 0 ? from + 1 : from;
    const span = times[to] - times[from];
    const fraction = span > 0 ? elapsed / span : 0;
    newFrequencies[i] = lerp(frequencies[from], frequencies[to], fraction);
    newAmplitudes[i] = span > 0 || Math.abs(elapsed) < 1e-9 ? lerp(amplitudes[from], amplitudes[to], fraction) : 0;
    const phaseError = (phases[to] - phases[from]) / TWO_PI - ((frequencies[from] + frequencies[to]) / 2) * span;
    const turns =
      phases[from] / TWO_PI +
      ((frequencies[from] + newFrequencies[i]) / 2) * elapsed +
      fraction * (phaseError - Math.round(phaseError));
    newPhases[i] = TWO_PI * (turns - Math.round(turns));
  });
  return { times: grid, frequencies: newFrequencies, amplitudes: newAmplitudes, phases: newPhases };
}

function write(type: string, tracks: Track[], { times, rows, frames }: FrameLayout): Uint8Array<ArrayBuffer> {
  const columns = type === "RBEP" ? 6 : 4;
  const declarationBytes = type === "RBEP" ? HEADERS_BYTES + padded(RBEP_DECLARATION.length) : 0;
  const size = rows.reduce(
    (sum, count) => sum + HEADERS_BYTES + 4 * columns * count,
    FILE_HEADER_BYTES + declarationBytes,
  );
  checkFileSize("An SDIF file", size);
  const bytes = new Uint8Array(size);
  const view = new DataView(bytes.buffer);
  let at = 0;
  const putText = (text: string): void => [...text].forEach((letter) => (bytes[at++] = letter.charCodeAt(0)));
  const putIntegers = (...values: number[]): void => values.forEach((value) => view.setInt32((at += 4) - 4, value));
  const putHeaders = (
    name: string,
    time: number,
    stream: number,
    dataType: number,
    count: number,
    width: number,
  ): void => {
    putText(name);
    putIntegers(HEADERS_BYTES - 8 + padded(count * width * (dataType & 0xff)));
    view.setFloat64((at += 8) - 8, time);
    putIntegers(stream, 1);
    putText(name);
    putIntegers(dataType, count, width);
  };

  putText("SDIF");
  putIntegers(8, SDIF_VERSION, 1);
  if (declarationBytes > 0) {
    putHeaders("1TYP", -Number.MAX_VALUE, -2, TEXT, RBEP_DECLARATION.length, 1);
    putText(RBEP_DECLARATION);
    at = padded(at);
  }
  const nextRows = times.map((time, frame) => {
    putHeaders(type, time, 0, FLOAT32, rows[frame], columns);
    const start = at;
    at += 4 * columns * rows[frame];
    return start;
  });
  tracks.forEach((track, index) => {
    const phases = phasesOf(track);
    frames[index].forEach((frame, point) => {
      const row = nextRows[frame];
      nextRows[frame] += 4 * columns;
      // IRCAM's programs count partials from 1, and Loris from 0.
      view.setFloat32(row, type === "RBEP" ? index : index + 1);
      view.setFloat32(row + 4, track.frequencies[point]);
      view.setFloat32(row + 8, track.amplitudes[point]);
      view.setFloat32(row + 12, phases[point]);
      if (type === "RBEP") view.setFloat32(row + 16, track.noisiness?.[point] ?? 0);
    });
  });
  return bytes;
}
