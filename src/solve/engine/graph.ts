// Lists by key, and the strongly connected components of a graph that is stored that way.
import { allocate, List, list, Table, table } from "./memory";

/** The items of key k are `items` from `starts[k]` to `starts[k + 1]`. */
@unmanaged
export class Groups {
  keys: i32;
  starts: Table<i32>;
  items: Table<i32>;

  free(): void {
    this.items.free(this.starts[this.keys]);
    this.starts.free(this.keys + 2);
  }
}

/** Groups a list of (key, item) pairs in their order, and frees it. */
export function group(pairs: List<i32>, keys: i32): Groups {
  const groups = changetype<Groups>(allocate(offsetof<Groups>()));
  const starts = table<i32>(keys + 2);
  const items = table<i32>(pairs.length >> 1);
  for (let i = 0; i < pairs.length; i += 2) starts[pairs[i] + 2] += 1;
  for (let key = 2; key < keys + 2; key++) starts[key] += starts[key - 1];
  for (let i = 0; i < pairs.length; i += 2) {
    const at = starts[pairs[i] + 1];
    items[at] = pairs[i + 1];
    starts[pairs[i] + 1] = at + 1;
  }
  pairs.free();
  groups.keys = keys;
  groups.starts = starts;
  groups.items = items;
  return groups;
}

/**
 * For each node its strongly connected component, counted from 1, or 0 if it is alone in it.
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
      const id = open.length > top[1] ? ++count : 0;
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
