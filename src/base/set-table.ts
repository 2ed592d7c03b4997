import { IntList, positionIn } from "./int-list.js";
import { mix } from "./int-map.js";

/** Numbers the distinct sets of integers that it is given, from 1 upwards. */
export class SetTable {
  /** The members of set s, ascending, are `members` from `starts[s]` to `starts[s + 1]`. */
  readonly members = new IntList();
  readonly starts = new IntList();
  /** Linear probing over (set, hash) pairs, with set 0 for a free one. */
  private slots = new Int32Array(64);

  constructor() {
    this.starts.pushAll([0, 0]);
  }

  get size(): number {
    return this.starts.length - 2;
  }

  sizeOf(set: number): number {
    return this.starts.data[set + 1] - this.starts.data[set];
  }

  get(set: number): Int32Array {
    return this.members.data.subarray(this.starts.data[set], this.starts.data[set + 1]);
  }

  has(set: number, value: number): boolean {
    const { members, starts } = this;
    const at = positionIn(members.data, starts.data[set], starts.data[set + 1], value);
    return at < starts.data[set + 1] && members.data[at] === value;
  }

  /** The number of the set, or 0 if it has none. Order and repeats do not matter. */
  find(values: ArrayLike<number>, start = 0, end: number = values.length): number {
    return this.lookUp(values, start, end, false);
  }

  intern(values: ArrayLike<number>, start = 0, end: number = values.length): number {
    return this.lookUp(values, start, end, true);
  }

  /** The candidate is sorted in place at the end of `members`, and stays there if it is added. */
  private lookUp(values: ArrayLike<number>, start: number, end: number, add: boolean): number {
    const from = this.members.length;
    this.members.pushAll(values, start, end);
    const data = this.members.data;
    const size = sortDistinct(data, from, this.members.length) - from;
    this.members.length = from;
    let hash = size;
    for (let i = 0; i < size; i++) hash = mix(hash + data[from + i]);
    const slots = this.slots;
    const mask = slots.length - 2;
    let slot = hash & mask;
    for (; slots[slot] !== 0; slot = (slot + 2) & mask) {
      const set = slots[slot];
      if (slots[slot + 1] !== hash || this.sizeOf(set) !== size) continue;
      const other = this.starts.data[set];
      let i = 0;
      while (i < size && data[other + i] === data[from + i]) i++;
      if (i === size) return set;
    }
    if (!add) return 0;
    this.members.length = from + size;
    this.starts.push(from + size);
    slots[slot] = this.size;
    slots[slot + 1] = hash;
    if (3 * this.size > mask) this.grow();
    return this.size;
  }

  private grow(): void {
    const old = this.slots;
    const slots = new Int32Array((old.length < 1 << 18 ? 4 : 2) * old.length);
    const mask = slots.length - 2;
    for (let at = 0; at < old.length; at += 2) {
      if (old[at] === 0) continue;
      let slot = old[at + 1] & mask;
      while (slots[slot] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[at];
      slots[slot + 1] = old[at + 1];
    }
    this.slots = slots;
  }
}

/** Sorts a range and drops its repeats. Returns its new end. */
function sortDistinct(data: Int32Array, start: number, end: number): number {
  if (end - start > 24) data.subarray(start, end).sort();
  else {
    for (let i = start + 1; i < end; i++) {
      const value = data[i];
      let j = i;
      for (; j > start && data[j - 1] > value; j--) data[j] = data[j - 1];
      data[j] = value;
    }
  }
  let kept = start;
  for (let i = start; i < end; i++)
    if (i === start || data[i] !== data[i - 1]) data[kept++] = data[i];
  return kept;
}
