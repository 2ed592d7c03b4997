import { expect, it } from "vitest";
import { atOnce } from "../../src/base/work.js";
import { smallestHittingSet } from "../../src/explain/source/fix.js";
import { Rng } from "../oracles/rng.js";

it("finds a hitting set as small as brute force does", () => {
  const members = [0, 1, 2, 3, 4, 5, 6, 7, 8];
  const subsets = Array.from({ length: 512 }, (_, bits) => members.filter((m) => (bits >> m) & 1));
  for (let seed = 0; seed < 200; seed++) {
    const rng = new Rng(seed);
    const sets = rng.some(0, 12, () => rng.sample(members, rng.int(1, 3)));
    const hits = (some: number[]): boolean =>
      sets.every((set) => set.some((m) => some.includes(m)));
    const fewest = Math.min(...subsets.filter(hits).map(({ length }) => length));
    const found = atOnce(smallestHittingSet(sets, rng.int(0, fewest)));
    expect([hits(found), found.length], `seed ${seed}`).toEqual([true, fewest]);
  }
});
