import { TWO_PI } from "../../math/scalars.js";
import { type Task, stage } from "../../math/task.js";
import type { SoundModel } from "../../model/sound-model.js";
import { FrameLinks, type Point, PointTable } from "./point-table.js";
import { type Frame, type Matrix, SdifFrames } from "./sdif-frames.js";

const PARTIAL_TYPES: string[] = ["1TRC", "1HRM", "RBEP"];
const METADATA_TYPES: string[] = ["1NVT", "1TYP", "1IDS"];
const MAX_STREAMS: number = 65536;

/** A partial of a chord sequence, which holds its last values until it is ended. */
interface HeldPartial {
  track: number;
  start: number;
  last?: Point;
}

interface Stream {
  time: number;
  /** For 1TRC and for 1HRM. */
  links: Record<string, FrameLinks | undefined>;
  /** RBEP's tracks by index. They go on through frames in which they have no point. */
  lasting: Map<number, number>;
  held: Map<number, HeldPartial>;
}

function heldAt(point: Point, time: number): Point {
  const turns = point.frequency * (time - point.time);
  return { ...point, time, phase: point.phase && point.phase + TWO_PI * (turns % 1) };
}

class SdifParser {
  private readonly file: SdifFrames;
  private readonly length: number;
  private readonly table: PointTable;
  private readonly streams: Map<number, Stream> = new Map();
  private hasPartials: boolean = false;
  /** Whether the file gives further columns of 1TRC a meaning other than Loris's. */
  private hasOwnColumns: boolean = false;

  private resampledRows: number = 0;

  constructor(bytes: Uint8Array) {
    this.length = bytes.length;
    this.file = new SdifFrames(bytes);
    this.table = new PointTable((problem) => this.file.fail(problem), bytes.length);
  }

  *parse(): Task<SoundModel> {
    const otherTypes = new Set<string>();
    for (const frame of this.file.frames()) {
      yield (0.7 * frame.offset) / this.length;
      if (frame.type === "1TYP") this.readDeclarations(frame);
      if (METADATA_TYPES.includes(frame.type)) continue;
      const hasPartials = [frame, ...frame.matrices].some(({ type }) => PARTIAL_TYPES.includes(type));
      this.hasPartials ||= hasPartials;
      if (frame.type === "1MRK") this.readChord(frame, this.enter(frame));
      else if (hasPartials) this.readPartials(frame, this.enter(frame));
      if (!hasPartials && otherTypes.size < 8) otherTypes.add(frame.type);
    }
    if (!this.hasPartials && otherTypes.size > 0) {
      const types = [...otherTypes].join(", ");
      throw new Error(`The SDIF file holds no partials (1TRC, 1HRM or RBEP), only frames of type ${types}`);
    }
    for (const stream of this.streams.values()) {
      for (const index of stream.held.keys()) this.release(stream, index);
    }
    const model = yield* stage(this.table.toModel(), 0.7, 1);
    if (model.tracks.length === 0 && this.resampledRows > 0) {
      throw new Error(
        `The SDIF file holds no partials: all ${this.resampledRows} of its rows have a seventh column that is not 0, which Loris uses to flag a row as resampled`,
      );
    }
    return model;
  }

  private readDeclarations(frame: Frame): void {
    for (const matrix of frame.matrices) {
      const columns = /1MTD\s+1TRC\s*\{([^}]{0,500})/.exec(this.file.textOf(matrix))?.[1];
      if (columns !== undefined) this.hasOwnColumns = !/offset/i.test(columns);
    }
  }

  private enter({ stream: id, time }: Frame): Stream {
    let stream = this.streams.get(id);
    if (!stream) {
      if (this.streams.size === MAX_STREAMS) this.file.fail(`there are more than ${MAX_STREAMS} streams`);
      this.streams.set(id, (stream = { time, links: {}, lasting: new Map(), held: new Map() }));
    }
    if (time < stream.time) this.file.fail(`time goes back from ${stream.time} to ${time} s`);
    stream.time = time;
    return stream;
  }

  private readPartials(frame: Frame, stream: Stream): void {
    const { table } = this;
    table.extendTo(frame.time);
    for (const type of ["1TRC", "1HRM"]) {
      if (frame.type === type || frame.matrices.some((matrix) => matrix.type === type))
        (stream.links[type] ??= new FrameLinks(table, frame.stream)).nextFrame();
    }
    for (const matrix of frame.matrices) {
      if (!PARTIAL_TYPES.includes(matrix.type)) continue;
      const isOldLoris = matrix.type === "1TRC" && [6, 7].includes(matrix.columns) && !this.hasOwnColumns;
      const isLoris = isOldLoris || matrix.type === "RBEP";
      this.file.eachRow(matrix, 3, ([index, frequency, amplitude, phase, noisiness, offset = 0, isResampled]) => {
        let track = stream.links[matrix.type]?.trackOf(index) ?? stream.lasting.get(index);
        if (track === undefined) stream.lasting.set(index, (track = table.open(frame.stream, index)));
        if (isOldLoris && isResampled) return void this.resampledRows++;
        const time = frame.time + (isLoris ? offset : 0);
        table.add(track, { time, frequency, amplitude, phase, noisiness: isLoris ? noisiness : undefined });
      });
    }
  }

  private readChord(frame: Frame, stream: Stream): void {
    const { time } = frame;
    const { held } = stream;
    const matrices = (type: string): Matrix[] => frame.matrices.filter((matrix) => matrix.type === type);
    const indices = (type: string): Set<number> => {
      const found = new Set<number>();
      for (const matrix of matrices(type)) this.file.eachRow(matrix, 1, ([index]) => found.add(index));
      return found;
    };
    const begin = (index: number): HeldPartial => {
      this.release(stream, index);
      const partial = { track: this.table.open(frame.stream, index), start: time };
      held.set(index, partial);
      return partial;
    };

    // An index may end and begin again in one frame, and then its row belongs to the new partial.
    const ending = indices("1END");
    for (const index of indices("1BEG")) {
      if (held.has(index)) ending.delete(index);
      begin(index);
    }
    for (const matrix of matrices("1TRC")) {
      this.file.eachRow(matrix, 3, ([index, frequency, amplitude, phase]) => {
        const partial = held.get(index) ?? begin(index);
        const point = { time, frequency, amplitude, phase };
        if (!partial.last && partial.start < time) this.table.add(partial.track, heldAt(point, partial.start));
        this.table.add(partial.track, (partial.last = point));
      });
    }
    for (const index of ending) this.release(stream, index);
  }

  private release({ held, time }: Stream, index: number): void {
    const partial = held.get(index);
    held.delete(index);
    if (partial?.last && partial.last.time < time) this.table.add(partial.track, heldAt(partial.last, time));
  }
}

export function parseSdif(bytes: Uint8Array): Task<SoundModel> {
  return new SdifParser(bytes).parse();
}
