// Lists by key, and the strongly connected components of a graph that is stored that way.
import { allocate, list, noTable, Table, table } from "./memory";

/**
 * The items of key k are `items` from `starts[k]` to `starts[k + 1]`. They are added twice in the
 * same order, first to be counted: `while (groups.wantsPass()) { ... groups.add(key, item) ... }`.
 */
@unmanaged
export class Groups {
  keys: i32;
  starts: Table<i32>;
  items: Table<i32>;
  private passes: i32;

  static create(keys: i32): Groups {
    const groups = changetype<Groups>(allocate(offsetof<Groups>()));
    groups.keys = keys;
    groups.starts = table<i32>(keys + 2);
    groups.items = noTable<i32>();
    groups.passes = 0;
    return groups;
  }

  wantsPass(): bool {
    const starts = this.starts;
    if (++this.passes === 2) {
      for (let key = 2; key < this.keys + 2; key++) starts[key] += starts[key - 1];
      this.items = table<i32>(starts[this.keys + 1]);
    }
    return this.passes <= 2;
  }

  @inline add(key: i32, item: i32): void {
    const starts = this.starts;
    if (this.passes === 1) starts[key + 2] += 1;
    else {
      this.items[starts[key + 1]] = item;
      starts[key + 1] += 1;
    }
  }

  free(): void {
    this.items.free(this.starts[this.keys]);
    this.starts.free(this.keys + 2);
  }
}

/**
 * For each node its strongly connected component, counted from 1, or 0 if it is on no cycle.
 * Tarjan's algorithm on an explicit stack, since cycles can be millions of nodes long.
 */
export function cycles(graph: Groups): Table<i32> {
  const starts = graph.starts;
  const component = table<i32>(graph.keys);
  /** The earliest open node that each reaches: 0 before its visit, and the maximum once closed. */
  const low = table<i32>(graph.keys);
  const open = list<i32>();
  /** Triples of a node, its height on `open`, and its next edge. */
  const path = list<i32>();
  let count = 0;
  for (let root = 0; root < graph.keys; root++) {
    let entering = low[root] === 0 ? root : -1;
    while (entering >= 0 || path.length > 0) {
      if (entering >= 0) {
        open.push(entering);
        low[entering] = open.length;
        path.pushPair(entering, open.length);
        path.push(starts[entering]);
        entering = -1;
      }
      const top = path.data.from(path.length - 3);
      const node = top[0];
      let edge = top[2];
      for (; edge < starts[node + 1] && low[graph.items[edge]] !== 0; edge++) {
        low[node] = min(low[node], low[graph.items[edge]]);
      }
      top[2] = edge;
      if (edge < starts[node + 1]) {
        entering = graph.items[edge];
        continue;
      }
      path.length -= 3;
      if (low[node] < top[1]) continue;
      const id = open.length > top[1] || hasLoop(graph, node) ? ++count : 0;
      while (open.length >= top[1]) {
        const member = open.pop();
        component[member] = id;
        low[member] = i32.MAX_VALUE;
      }
    }
  }
  low.free(graph.keys);
  open.free();
  path.free();
  return component;
}

function hasLoop(graph: Groups, node: i32): bool {
  for (let edge = graph.starts[node]; edge < graph.starts[node + 1]; edge++) {
    if (graph.items[edge] === node) return true;
  }
  return false;
}
