import { LimitError } from "./errors.js";

/** Read-only integers: a plain array or a typed one. */
export type Ints = ArrayLike<number> & Iterable<number>;

const MAX_CAPACITY = 2 ** 31 - 1;
const LONG = 1 << 22;

/** A growable list of 32-bit integers. Hot loops may read `data` below `length` directly. */
export class IntList {
  data: Int32Array;
  length = 0;

  constructor(capacity = 16) {
    this.data = new Int32Array(capacity);
  }

  push(value: number): void {
    if (this.length === this.data.length) this.grow(this.length + 1);
    this.data[this.length++] = value;
  }

  pushAll(values: ArrayLike<number>, start = 0, end: number = values.length): void {
    this.reserve(end - start);
    const data = this.data;
    let length = this.length;
    for (let i = start; i < end; i++) data[length++] = values[i];
    this.length = length;
  }

  /** `pushAll` for a long array. If the list must grow, it makes room for `more` times as many. */
  append(values: Int32Array, more = 0): void {
    const needed = this.length + values.length;
    if (needed > this.data.length) this.grow(needed + Math.min(2 ** 28, more * values.length));
    this.data.set(values, this.length);
    this.length += values.length;
  }

  pop(): number {
    return this.data[--this.length];
  }

  clear(): void {
    this.length = 0;
  }

  /** Makes room for `extra` more values. */
  reserve(extra: number): void {
    if (this.length + extra > this.data.length) this.grow(this.length + extra);
  }

  private grow(needed: number): void {
    if (needed > MAX_CAPACITY) throw new LimitError("a table would pass 2^31 numbers");
    // Pages cost nothing until they are written, and copying is what costs, so the steps are large.
    // Under `ulimit -v` they do count, which matters once a list is long.
    const factor = this.data.length < LONG ? 4 : 2;
    const grown = new Int32Array(
      Math.min(MAX_CAPACITY, Math.max(needed, this.data.length * factor)),
    );
    grown.set(this.view());
    this.data = grown;
  }

  /** The values, not copied: valid until the list next changes. */
  view(): Int32Array {
    return this.data.subarray(0, this.length);
  }
}

/** The position of a value in an ascending range, if it is there at all. */
export function positionIn(sorted: Ints, start: number, end: number, value: number): number {
  let low = start;
  let high = end - 1;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
