// The checker's tables against plain maps and sets.
import { expect, it } from "vitest";
import { distinct } from "../../src/base/distinct.js";
import { adjacency, itemsOf } from "../../src/base/graph.js";
import { IntList } from "../../src/base/int-list.js";
import { MultisetIndex } from "../../src/base/multiset-index.js";
import { SetFilter } from "../../src/base/set-filter.js";
import { Rng } from "../oracles/rng.js";

const numbers = (rng: Rng, count: number, largest: number) =>
  Array.from({ length: count }, () => rng.int(1, largest));

it("keeps the first of each value, in short lists and long ones", () => {
  const rng = new Rng(1);
  for (let round = 0; round < 500; round++) {
    const values = numbers(rng, round % 25, 60);
    expect(distinct([...values])).toEqual([...new Set(values)]);
  }
});

it("groups pairs by key in their order", () => {
  const rng = new Rng(2);
  for (let count = 0; count < 50; count++) {
    const keys = numbers(rng, count, 7).map((key) => key - 1);
    const groups = adjacency(7, (add) => {
      for (const [position, key] of keys.entries()) add(key, position);
    });
    for (let key = 0; key < 7; key++)
      expect([...itemsOf(groups, key)]).toEqual([...keys.keys()].filter((at) => keys[at] === key));
  }
});

it.each([
  { slots: 4000, least: 0.9 },
  { slots: 0, least: 0 },
])("remembers only sets that it was given, in $slots slots", ({ slots, least }) => {
  const rng = new Rng(3);
  const filter = new SetFilter(slots);
  const listOf = (values: number[]) => {
    const list = new IntList();
    list.pushAll(rng.sample(values));
    return list;
  };
  const sets = Array.from({ length: 2000 }, (_, i) => [i + 100, ...new Set(numbers(rng, 2, 50))]);
  for (const set of sets) filter.add(listOf(set));
  const found = sets.filter((set) => filter.has(listOf(set)));
  expect(found.length).toBeGreaterThan(least * sets.length);
  expect(sets.filter(([first, ...rest]) => filter.has(listOf([-first, ...rest])))).toEqual([]);
});

it.each([2, 50, 3000])("finds the latest copy of a set, in runs of %d calls", (run) => {
  const rng = new Rng(run);
  const index = new MultisetIndex();
  const copies = new Map<string, number[]>();
  for (let id = 1; id <= 20_000; id++) {
    const list = new IntList();
    list.pushAll(numbers(rng, rng.int(0, 4), 12).map((atom) => atom * rng.pick([1, -1])));
    const key = [...new Set(list.view())].sort().join();
    index.dropRepeats(list);
    if (Math.floor(id / run) % 2 === 0) {
      index.add(list, id);
      copies.set(key, [...(copies.get(key) ?? []), id]);
    } else expect(index.take(list)).toBe(copies.get(key)?.pop() ?? 0);
  }
});
