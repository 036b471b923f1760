export const FILE_HEADER_BYTES: number = 16;
export const FRAME_HEADER_BYTES: number = 24;
export const MATRIX_HEADER_BYTES: number = 16;
export const SDIF_VERSION: number = 3;
export const FLOAT32: number = 0x0004;
export const TEXT: number = 0x0301;

export function padded(bytes: number): number {
  return 8 * Math.ceil(bytes / 8);
}

export interface Matrix {
  type: string;
  dataType: number;
  rows: number;
  columns: number;
  /** Of the data, in the file. */
  offset: number;
}

export interface Frame {
  type: string;
  time: number;
  stream: number;
  matrices: Matrix[];
  offset: number;
}

type NumberReader = (view: DataView, at: number) => number;

const NUMBER_READERS: Record<number, NumberReader | undefined> = {
  0x0004: (view, at) => view.getFloat32(at),
  0x0008: (view, at) => view.getFloat64(at),
  0x0101: (view, at) => view.getInt8(at),
  0x0102: (view, at) => view.getInt16(at),
  0x0104: (view, at) => view.getInt32(at),
  0x0108: (view, at) => view.getInt32(at) * 2 ** 32 + view.getUint32(at + 4),
  0x0201: (view, at) => view.getUint8(at),
  0x0202: (view, at) => view.getUint16(at),
  0x0204: (view, at) => view.getUint32(at),
  0x0208: (view, at) => view.getUint32(at) * 2 ** 32 + view.getUint32(at + 4),
};

/** The codes for floats before version 3. */
const OLD_DATA_TYPES: Record<number, number | undefined> = { 1: 4, 32: 4, 2: 8, 64: 8 };

/** Real frames have a handful. */
const MAX_MATRICES: number = 65536;

/** Walks an SDIF file by its matrix headers, because common writers get the sizes of frames wrong. */
export class SdifFrames {
  private readonly view: DataView;
  /** The place that an error names. */
  offset: number = 0;

  constructor(private readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }

  fail(problem: string): never {
    throw new Error(`Cannot read the SDIF file at byte offset ${this.offset}: ${problem}`);
  }

  *frames(): Generator<Frame> {
    const { view } = this;
    for (let at = this.readFileHeader(); at < view.byteLength;) {
      const offset = at;
      this.need(at, FRAME_HEADER_BYTES, "a frame header");
      const type = this.readType(at, "frame");
      const count = view.getInt32(at + 20);
      if (count < 0 || count > MAX_MATRICES) this.fail(`a ${type} frame claims ${count} matrices`);
      const matrices: Matrix[] = [];
      for (at += FRAME_HEADER_BYTES; matrices.length < count;) {
        const matrix = this.readMatrix(at);
        matrices.push(matrix);
        at = matrix.offset + padded(sizeOf(matrix));
      }
      this.offset = offset;
      yield { type, time: view.getFloat64(offset + 8), stream: view.getInt32(offset + 16), matrices, offset };
    }
  }

  /** Calls back with the first seven columns of each row, or as many as there are, in one reused list. */
  eachRow(matrix: Matrix, leastColumns: number, use: (row: number[]) => void): void {
    const { type, dataType, rows, columns, offset } = matrix;
    if (rows === 0) return;
    this.offset = offset - MATRIX_HEADER_BYTES;
    const read = NUMBER_READERS[dataType] ?? this.fail(`a ${type} matrix does not hold numbers`);
    if (columns < leastColumns) this.fail(`a ${type} matrix needs ${leastColumns} columns, and has ${columns}`);
    const width = dataType & 0xff;
    const row: number[] = [];
    for (let index = 0; index < rows; index++) {
      this.offset = offset + index * columns * width;
      for (let column = 0; column < Math.min(columns, 7); column++)
        row[column] = read(this.view, this.offset + column * width);
      use(row);
    }
  }

  textOf(matrix: Matrix): string {
    return new TextDecoder().decode(this.bytes.slice(matrix.offset, matrix.offset + Math.min(sizeOf(matrix), 65536)));
  }

  private readFileHeader(): number {
    this.need(0, FILE_HEADER_BYTES, "the file header");
    const version = this.view.getUint32(8);
    this.offset = 8;
    if (version > SDIF_VERSION) this.fail(`its format version, ${version}, is newer than ${SDIF_VERSION}`);
    const declared = this.view.getInt32(4);
    const size = declared === -1 ? 8 : declared;
    this.offset = 4;
    if (size < 8 || size % 8 !== 0) this.fail(`the header's size must be a multiple of 8, got ${size}`);
    this.need(8, size, "the file header");
    return 8 + size;
  }

  private readMatrix(at: number): Matrix {
    const { view } = this;
    this.need(at, MATRIX_HEADER_BYTES, "a matrix header");
    const type = this.readType(at, "matrix");
    const dataType = OLD_DATA_TYPES[view.getUint32(at + 4)] ?? view.getUint32(at + 4);
    const [rows, columns] = [view.getInt32(at + 8), view.getInt32(at + 12)];
    if (rows < 0 || columns < 0) this.fail(`a ${type} matrix claims ${rows} rows of ${columns} columns`);
    if ((dataType & 0xff) === 0) this.fail(`a ${type} matrix has the unknown data type 0x${dataType.toString(16)}`);
    const matrix = { type, dataType, rows, columns, offset: at + MATRIX_HEADER_BYTES };
    this.need(matrix.offset, sizeOf(matrix), `a ${type} matrix of ${rows} rows`);
    return matrix;
  }

  private readType(at: number, of: string): string {
    const { bytes } = this;
    const type = String.fromCharCode(bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]);
    if (!/^[ -~]{4}$/.test(type)) this.fail(`the file is damaged: no ${of} begins here`);
    return type;
  }

  private need(at: number, size: number, what: string): void {
    this.offset = at;
    const left = Math.max(0, this.bytes.length - at);
    if (size > left) this.fail(`the file is truncated: ${what} needs ${size} bytes, and ${left} are left`);
  }
}

function sizeOf({ rows, columns, dataType }: Matrix): number {
  return rows * columns * (dataType & 0xff);
}
