import { LimitError } from "../../../base/errors.js";
import { IntList } from "../../../base/int-list.js";
import { mix } from "../../../base/int-map.js";
import type { ByteWriter } from "../../bytes/byte-writer.js";

const MAX_POOL = 2 ** 31 - 1;

/** Numbers byte strings from 1 in the order they are added, with no object for each. */
export class NameTable {
  private pool = new Uint8Array(256);
  /** Name n is `pool` from `ends[n - 1]` to `ends[n]`. */
  private readonly ends = new IntList();
  /** Open addressing over (number, hash) pairs; number 0 marks a free pair. */
  private slots = new Int32Array(64);

  constructor() {
    this.ends.push(0);
  }

  get count(): number {
    return this.ends.length - 1;
  }

  name(number: number): Uint8Array {
    return this.pool.subarray(this.ends.data[number - 1], this.ends.data[number]);
  }

  write(number: number, writer: ByteWriter): void {
    writer.bytes(this.pool, this.ends.data[number - 1], this.ends.data[number]);
  }

  /** The number of the name in the first `length` bytes, or 0. */
  find(bytes: Uint8Array, length = bytes.length): number {
    return this.slots[this.slotOf(bytes, length, hashOf(bytes, length))];
  }

  /** Adds a name that `find` does not know. */
  add(bytes: Uint8Array, length = bytes.length): number {
    const start = this.ends.data[this.count];
    if (start + length > this.pool.length) this.growPool(start + length);
    if (4 * this.count >= this.slots.length) this.growSlots();
    const hash = hashOf(bytes, length);
    const slot = this.slotOf(bytes, length, hash);
    for (let i = 0; i < length; i++) this.pool[start + i] = bytes[i];
    this.ends.push(start + length);
    this.slots[slot] = this.count;
    this.slots[slot + 1] = hash;
    return this.count;
  }

  private slotOf(bytes: Uint8Array, length: number, hash: number): number {
    const { slots, pool } = this;
    const ends = this.ends.data;
    const mask = slots.length - 2;
    for (let slot = hash & mask; ; slot = (slot + 2) & mask) {
      const number = slots[slot];
      if (number === 0) return slot;
      if (slots[slot + 1] !== hash || ends[number] - ends[number - 1] !== length) continue;
      const start = ends[number - 1];
      let i = 0;
      while (i < length && pool[start + i] === bytes[i]) i++;
      if (i === length) return slot;
    }
  }

  private growPool(needed: number): void {
    if (needed > MAX_POOL) throw new LimitError("the atom names pass 2 GiB in all");
    const grown = new Uint8Array(Math.min(MAX_POOL, 2 * needed));
    grown.set(this.pool);
    this.pool = grown;
  }

  private growSlots(): void {
    const old = this.slots;
    const slots = new Int32Array(2 * old.length);
    const mask = slots.length - 2;
    for (let i = 0; i < old.length; i += 2) {
      if (old[i] === 0) continue;
      let slot = old[i + 1] & mask;
      while (slots[slot] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[i];
      slots[slot + 1] = old[i + 1];
    }
    this.slots = slots;
  }
}

function hashOf(bytes: Uint8Array, length: number): number {
  let hash = length;
  for (let i = 0; i < length; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
  return mix(hash);
}
