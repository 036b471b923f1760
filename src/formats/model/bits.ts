// A bit stream, with adaptive exponential Golomb codes for signed integers.
/** The longest code: doubles hold such whole numbers, and sums of a few, exactly. */
const MAX_CODE_BITS: number = 48;

function bitLength(value: number): number {
  return value < 2 ** 32 ? 32 - Math.clz32(value) : 64 - Math.clz32(value / 2 ** 32);
}

/** The recent size of one series of numbers, from which writer and reader both choose its code. */
export class GolombContext {
  private sum: number = 0;

  /** The order of the exponential Golomb code for the next number. */
  get order(): number {
    return bitLength(Math.floor(this.sum / 8));
  }

  update(unsigned: number): void {
    this.sum += unsigned - Math.ceil(this.sum / 4);
  }
}

/** Writes bits, the most significant first. */
export class BitWriter {
  private bytes: Uint8Array<ArrayBuffer> = new Uint8Array(1024);
  private length: number = 0;
  private readonly view: DataView = new DataView(new ArrayBuffer(8));

  bits(value: number, count: number): void {
    if (count > 24) {
      this.bits(Math.floor(value / 2 ** 24), count - 24);
      return this.bits(value % 2 ** 24, 24);
    }
    const at = Math.floor(this.length / 8);
    if (at + 4 > this.bytes.length) {
      const larger = new Uint8Array(2 * this.bytes.length);
      larger.set(this.bytes);
      this.bytes = larger;
    }
    const aligned = value << (32 - count - (this.length % 8));
    for (let i = 0; i < 4; i++) this.bytes[at + i] |= aligned >>> (24 - 8 * i);
    this.length += count;
  }

  float32(value: number): void {
    this.view.setFloat32(0, value);
    this.bits(this.view.getUint32(0), 32);
  }

  float64(value: number): void {
    this.view.setFloat64(0, value);
    this.bits(this.view.getUint32(0), 32);
    this.bits(this.view.getUint32(4), 32);
  }

  integer(value: number, context: GolombContext): void {
    const unsigned = value < 0 ? -2 * value - 1 : 2 * value;
    const { order } = context;
    const code = unsigned + 2 ** order;
    this.bits(code, 2 * bitLength(code) - order - 1);
    context.update(unsigned);
  }

  /** What was written, filled up to a whole byte with zeros. */
  finish(): Uint8Array<ArrayBuffer> {
    return this.bytes.subarray(0, Math.ceil(this.length / 8));
  }
}

/** Reads what `BitWriter` wrote, from the bytes `[start, end)` of a file. */
export class BitReader {
  private position: number;
  private readonly view: DataView = new DataView(new ArrayBuffer(8));

  constructor(
    private readonly bytes: Uint8Array,
    start: number,
    private readonly end: number,
  ) {
    this.position = 8 * start;
  }

  fail(problem: string): never {
    throw new Error(`The model file is damaged at byte ${Math.floor(this.position / 8)}: ${problem}.`);
  }

  has(bits: number): boolean {
    return bits <= 8 * this.end - this.position;
  }

  /** Refuses a count that the rest of the data cannot hold, before anything is allocated for it. */
  expect(count: number, bitsEach: number, what: string): number {
    if (!this.has(count * bitsEach)) this.fail(`there is no room for ${count} ${what}`);
    return count;
  }

  bits(count: number): number {
    if (count > 24) return this.bits(count - 24) * 2 ** 24 + this.bits(24);
    if (count === 0) return 0;
    const { bytes, position } = this;
    if (position + count > 8 * this.end) this.fail("a section ends too soon");
    const at = Math.floor(position / 8);
    const word = (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
    this.position += count;
    return (word << (position % 8)) >>> (32 - count);
  }

  float32(): number {
    this.view.setUint32(0, this.bits(32));
    return this.view.getFloat32(0);
  }

  float64(): number {
    this.view.setUint32(0, this.bits(32));
    this.view.setUint32(4, this.bits(32));
    return this.view.getFloat64(0);
  }

  integer(context: GolombContext): number {
    const { order } = context;
    let count = order;
    while (this.bits(1) === 0 && count < MAX_CODE_BITS) count++;
    if (count >= MAX_CODE_BITS) this.fail("a number is too large");
    const unsigned = 2 ** count + this.bits(count) - 2 ** order;
    context.update(unsigned);
    return unsigned % 2 === 0 ? unsigned / 2 : -(unsigned + 1) / 2;
  }
}
