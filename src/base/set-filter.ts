import type { IntList } from "./int-list.js";
import { SetHash } from "./set-hash.js";

/** A set that finds no free slot among this many is forgotten. */
const PROBES = 4;

/**
 * Remembers sets of distinct integers, given in any order, by a 63-bit hash alone. Its memory is
 * fixed, and it forgets few sets while at most half of its slots are taken.
 */
export class SetFilter {
  private readonly slots: Int32Array;
  private readonly homes: number;
  private readonly hash = new SetHash();

  constructor(slots: number) {
    this.homes = slots + 1;
    this.slots = new Int32Array(2 * (this.homes + PROBES));
  }

  has(set: IntList): boolean {
    return this.lookUp(set, false);
  }

  add(set: IntList): void {
    this.lookUp(set, true);
  }

  private lookUp(set: IntList, adds: boolean): boolean {
    const { first: sum, second } = this.hash.of(set);
    const first = (sum + set.length) | 0;
    const { slots } = this;
    const home = 2 * ((first & 0x3fffffff) % this.homes);
    for (let at = home; at < home + 2 * PROBES; at += 2) {
      if (slots[at] === first && slots[at + 1] === (second | 1)) return true;
      if (slots[at + 1] !== 0) continue;
      if (!adds) break;
      slots[at] = first;
      slots[at + 1] = second | 1;
      break;
    }
    return false;
  }
}
