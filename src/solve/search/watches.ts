// All watch lists share one pool. Literal l has three numbers from 4l in `lists`: where its list
// starts, where it ends, and where its room ends. A watch is a pair: another literal of the clause,
// which if true saves looking at the clause, and the clause's address, negated if it is binary.
// A list that outgrows its room moves to the end of the pool; `clear` closes the holes.
import { IntList } from "../../base/int-list.js";

export const START = 0;
export const END = 1;
const LIMIT = 2;

export class Watches {
  readonly lists: Int32Array;
  readonly pool = new IntList(1024);

  constructor(variables: number) {
    this.lists = new Int32Array(8 * variables);
  }

  /** May replace `pool.data`. */
  add(literal: number, blocker: number, address: number): void {
    const { lists } = this;
    const list = 4 * literal;
    if (lists[list + END] === lists[list + LIMIT]) this.relocate(list);
    const end = lists[list + END];
    this.pool.data[end] = blocker;
    this.pool.data[end + 1] = address;
    lists[list + END] = end + 2;
  }

  remove(literal: number, address: number): void {
    const { data } = this.pool;
    const last = this.lists[4 * literal + END] - 2;
    for (let at = last; at >= this.lists[4 * literal + START]; at -= 2) {
      if (Math.abs(data[at + 1]) !== address) continue;
      data.copyWithin(at, last, last + 2);
      this.lists[4 * literal + END] = last;
      return;
    }
  }

  /** Empties every list and closes the holes, leaving each some more room than it was using. */
  clear(): void {
    const { lists, pool } = this;
    let used = 0;
    for (let list = 0; list < lists.length; list += 4) {
      const size = lists[list + END] - lists[list + START];
      lists[list + START] = lists[list + END] = used;
      used += size + 2 * (size >> 2);
      lists[list + LIMIT] = used;
    }
    pool.clear();
    pool.reserve(used);
    pool.length = used;
  }

  private relocate(list: number): void {
    const { lists, pool } = this;
    const start = lists[list + START];
    const size = lists[list + END] - start;
    const room = 2 * size + 4;
    pool.reserve(room);
    const { data, length } = pool;
    for (let i = 0; i < size; i++) data[length + i] = data[start + i];
    lists[list + START] = length;
    lists[list + END] = length + size;
    lists[list + LIMIT] = pool.length = length + room;
  }
}
