import { IntList } from "./int-list.js";
import { IntMap } from "./int-map.js";
import { SetHash } from "./set-hash.js";

/**
 * Finds the id of a set of literals, given in any order. A set may be there several times.
 * Sets are told apart by a 62-bit hash alone, so none is stored.
 */
export class MultisetIndex {
  /** Linear probing over (hash, second hash, id, unused), with id 0 for a free slot. */
  private slots = new Int32Array(4 << 10);
  private readonly olderCopy = new IntMap();
  /** Added since the last `take`, as (hash, second hash, id). Many proofs never delete. */
  private readonly waiting = new IntList();
  private count = 0;
  private readonly sums = new SetHash();
  private first = 0;
  private second = 0;

  /** Two slots a variable, which hold `stamp` for the literals of the list at hand. */
  private stamps = new Int32Array(1024);
  private stamp = 0;

  /** Keeps the first of each literal in the list, and returns whether any was dropped. */
  dropRepeats(list: IntList): boolean {
    if (list.length < 2) return false;
    if (this.stamp === 0x7fffffff) this.stamp = this.stamps.fill(0)[0];
    const { data, length } = list;
    const stamp = ++this.stamp;
    let { stamps } = this;
    let kept = 0;
    for (let i = 0; i < length; i++) {
      const literal = data[i];
      const slot = (literal << 1) ^ (literal >> 31);
      if (slot >= stamps.length) {
        this.stamps = new Int32Array(2 * slot);
        this.stamps.set(stamps);
        stamps = this.stamps;
      }
      if (stamps[slot] === stamp) continue;
      stamps[slot] = stamp;
      data[kept++] = literal;
    }
    list.length = kept;
    return kept < length;
  }

  /** The literals must be distinct. */
  add(literals: IntList, id: number): void {
    this.hash(literals);
    this.waiting.push(this.first);
    this.waiting.push(this.second);
    this.waiting.push(id);
  }

  /** Forgets the latest copy of the set and returns its id, or 0 if there is none. */
  take(literals: IntList): number {
    if (this.waiting.length > 0) this.insertWaiting();
    this.hash(literals);
    const slots = this.slots;
    const mask = slots.length - 4;
    let at = this.find(this.first, this.second);
    const id = slots[at + 2];
    if (id === 0) return 0;
    slots[at + 2] = this.olderCopy.get(id);
    if (slots[at + 2] !== 0) {
      this.olderCopy.set(id, 0);
      return id;
    }
    // Close the gap, by moving back each later entry whose home is not past it.
    for (let next = (at + 4) & mask; slots[next + 2] !== 0; next = (next + 4) & mask) {
      if (((next - slots[next]) & mask) < ((next - at) & mask)) continue;
      this.put(at, slots[next], slots[next + 1], slots[next + 2]);
      slots[next + 2] = 0;
      at = next;
    }
    this.count--;
    return id;
  }

  private insertWaiting(): void {
    const { data, length } = this.waiting;
    this.waiting.clear();
    const needed = 6 * this.count + 2 * length;
    if (needed > this.slots.length) this.grow(2 ** Math.ceil(Math.log2(needed)));
    for (let i = 0; i < length; i += 3) {
      const at = this.find(data[i], data[i + 1]);
      const latest = this.slots[at + 2];
      this.put(at, data[i], data[i + 1], data[i + 2]);
      if (latest !== 0) this.olderCopy.set(data[i + 2], latest);
      else this.count++;
    }
  }

  private find(first: number, second: number): number {
    const slots = this.slots;
    const mask = slots.length - 4;
    let at = first & mask;
    while (slots[at + 2] !== 0 && (slots[at] !== first || slots[at + 1] !== second)) {
      at = (at + 4) & mask;
    }
    return at;
  }

  private put(at: number, first: number, second: number, id: number): void {
    this.slots[at] = first;
    this.slots[at + 1] = second;
    this.slots[at + 2] = id;
  }

  private grow(length: number): void {
    const old = this.slots;
    this.slots = new Int32Array(length);
    for (let at = 0; at < old.length; at += 4) {
      if (old[at + 2] !== 0)
        this.put(this.find(old[at], old[at + 1]), old[at], old[at + 1], old[at + 2]);
    }
  }

  private hash(literals: IntList): void {
    const { first, second } = this.sums.of(literals);
    this.first = first << 2;
    this.second = second ^ first;
  }
}
