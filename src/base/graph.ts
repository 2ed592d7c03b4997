import { IntList } from "./int-list.js";

/** Lists of integers by key: those of key k are `items` from `starts[k]` to `starts[k + 1]`. */
export interface Adjacency {
  readonly starts: Int32Array;
  readonly items: Int32Array;
}

/** Groups pairs by their key, keeping their order. `pairs` is called twice. */
export function adjacency(
  keys: number,
  pairs: (add: (key: number, item: number) => void) => void,
): Adjacency {
  const starts = new Int32Array(keys + 2);
  pairs((key) => {
    starts[key + 2]++;
  });
  for (let key = 2; key < starts.length; key++) starts[key] += starts[key - 1];
  const items = new Int32Array(starts[keys + 1]);
  pairs((key, item) => {
    items[starts[key + 1]++] = item;
  });
  return { starts: starts.subarray(0, keys + 1), items };
}

/** For each value below `keys`, the positions that have it. */
export function positionsByValue(values: Int32Array, keys: number): Adjacency {
  return adjacency(keys, (add) => {
    for (let position = 0; position < values.length; position++) add(values[position], position);
  });
}

export function itemsOf({ starts, items }: Adjacency, key: number): Int32Array {
  return items.subarray(starts[key], starts[key + 1]);
}

/**
 * The strongly connected component of each node, numbered from 1 so that no edge leads to a higher
 * number. Tarjan's algorithm on an explicit stack, since loops can be millions of atoms long.
 */
export function stronglyConnectedComponents({ starts, items }: Adjacency): Int32Array {
  const nodes = starts.length - 1;
  const component = new Int32Array(nodes);
  const order = new Int32Array(nodes);
  const low = new Int32Array(nodes);
  const next = starts.slice(0, nodes);
  const path = new IntList();
  const open = new IntList();
  let visited = 0;
  let components = 0;
  const enter = (node: number): void => {
    order[node] = low[node] = ++visited;
    path.push(node);
    open.push(node);
  };
  for (let root = 0; root < nodes; root++) {
    if (order[root] === 0) enter(root);
    while (path.length > 0) {
      const node = path.data[path.length - 1];
      if (next[node] < starts[node + 1]) {
        const target = items[next[node]];
        if (order[target] === 0) enter(target);
        else {
          if (component[target] === 0) low[node] = Math.min(low[node], low[target]);
          next[node]++;
        }
        continue;
      }
      path.pop();
      if (low[node] < order[node]) continue;
      components++;
      while (component[node] === 0) component[open.pop()] = components;
    }
  }
  return component;
}
