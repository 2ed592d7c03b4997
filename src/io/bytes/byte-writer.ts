import * as ascii from "./ascii.js";

const { MINUS, SPACE, ZERO } = ascii;

/** Takes a block of bytes, which is only valid during the call. */
type ByteSink = (block: Uint8Array) => void;

/** Room for a sign, ten digits, a space and the overhang of a four-byte store. */
const INT_ROOM = 16;

/** The four digits of each number below 10,000, with leading zeros, as a little-endian word. */
const QUADS = new Int32Array(10_000);

function fillQuads(): void {
  const pairs = Int32Array.from({ length: 100 }, (_, n) => {
    return (ZERO + Math.floor(n / 10)) | ((ZERO + (n % 10)) << 8);
  });
  for (let high = 0, n = 0; high < 100; high++) {
    for (let low = 0; low < 100; low++) QUADS[n++] = pairs[high] | (pairs[low] << 16);
  }
}

/** Stores a number below 10,000 without its leading zeros, and without a branch on its length. */
function putLeading(view: DataView, at: number, n: number): number {
  const zeros = ((n - 10) >>> 31) + ((n - 100) >>> 31) + ((n - 1000) >>> 31);
  view.setInt32(at, QUADS[n] >> (zeros << 3), true);
  return at + 4 - zeros;
}

/** Stores an integer of magnitude below 2^31, and returns its end. */
function putInt(view: DataView, start: number, value: number): number {
  const sign = value >> 31;
  const n = (value ^ sign) - sign;
  view.setUint8(start, MINUS);
  let at = start - sign;
  if (n < 10_000) return putLeading(view, at, n);
  const high = (n / 10_000) | 0;
  if (high < 10_000) at = putLeading(view, at, high);
  else {
    const top = (high / 10_000) | 0;
    at = putLeading(view, at, top);
    view.setInt32(at, QUADS[high - top * 10_000], true);
    at += 4;
  }
  view.setInt32(at, QUADS[n - high * 10_000], true);
  return at + 4;
}

function fits(value: number): boolean {
  return value < 2 ** 31 && value > -(2 ** 31);
}

/** A buffered, synchronous writer. The sink sees nothing until the buffer fills or is flushed. */
export class ByteWriter {
  private readonly sink: ByteSink;
  private readonly buffer: Uint8Array;
  private readonly view: DataView;
  private readonly capacity: number;
  private used = 0;
  private flushed = 0;

  constructor(sink: ByteSink, capacity = 1 << 18) {
    if (QUADS[0] === 0) fillQuads();
    this.sink = sink;
    this.capacity = capacity;
    this.buffer = new Uint8Array(capacity + INT_ROOM);
    this.view = new DataView(this.buffer.buffer);
  }

  /** How many bytes have been written in all. */
  get size(): number {
    return this.flushed + this.used;
  }

  byte(byte: number): void {
    if (this.used >= this.capacity) this.flush();
    this.buffer[this.used++] = byte;
  }

  /** Writes any safe integer in decimal. */
  int(value: number): void {
    if (this.used >= this.capacity) this.flush();
    if (fits(value)) this.used = putInt(this.view, this.used, value | 0);
    else this.ascii(`${value}`);
  }

  /** Writes an integer and a space. */
  field(value: number): void {
    this.int(value);
    this.byte(SPACE);
  }

  /** Writes a space and an integer. */
  next(value: number): void {
    if (this.used < this.capacity && fits(value)) {
      this.view.setUint8(this.used, SPACE);
      this.used = putInt(this.view, this.used + 1, value | 0);
    } else {
      this.byte(SPACE);
      this.int(value);
    }
  }

  /** Writes each of the integers, followed by a space. */
  ints(values: ArrayLike<number>, start = 0, end: number = values.length): void {
    const { view, capacity } = this;
    let at = this.used;
    for (let i = start; i < end; i++) {
      const value = values[i];
      if (at < capacity && fits(value)) {
        at = putInt(view, at, value | 0);
        view.setUint8(at++, SPACE);
      } else {
        this.used = at;
        this.field(value);
        at = this.used;
      }
    }
    this.used = at;
  }

  ascii(text: string): void {
    const { buffer, used } = this;
    if (used + text.length > this.capacity) {
      for (let i = 0; i < text.length; i++) this.byte(text.charCodeAt(i));
      return;
    }
    for (let i = 0; i < text.length; i++) buffer[used + i] = text.charCodeAt(i);
    this.used = used + text.length;
  }

  /** Writes text as UTF-8. */
  text(text: string): void {
    this.bytes(Buffer.from(text));
  }

  bytes(bytes: Uint8Array, start = 0, end: number = bytes.length): void {
    // A view and a native copy only pay for themselves on longer runs.
    if (end - start < 24) {
      for (let i = start; i < end; i++) this.byte(bytes[i]);
      return;
    }
    for (let at = start; at < end; ) {
      if (this.used >= this.capacity) this.flush();
      const count = Math.min(end - at, this.capacity - this.used);
      this.buffer.set(bytes.subarray(at, at + count), this.used);
      this.used += count;
      at += count;
    }
  }

  flush(): void {
    const block = this.buffer.subarray(0, this.used);
    this.flushed += this.used;
    this.used = 0;
    if (block.length > 0) this.sink(block);
  }
}

/** All that `write` writes, in memory. */
export function collectBytes(write: (writer: ByteWriter) => void): Buffer {
  const blocks: Uint8Array[] = [];
  const writer = new ByteWriter((block) => blocks.push(block.slice()), 1 << 14);
  write(writer);
  writer.flush();
  return Buffer.concat(blocks);
}
