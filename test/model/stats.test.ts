import fc from "fast-check";
import { describe, expect, test } from "vitest";
import type { Rule } from "../../src/model/program.js";
import { programStats } from "../../src/model/stats.js";
import { isLoop, negatedOutside, setRule } from "../oracles/naive-bodies.js";
import { setKey } from "../oracles/naive-nogoods.js";
import { arbitraryProgram, buildProgram } from "../oracles/random.js";

describe("programStats", () => {
  test("counts each kind", () => {
    const rules: Rule[] = [
      { head: [2], body: [] },
      { head: [3, 4], body: [2] },
      { head: [3], body: [4, 2] },
      { head: [4], body: [3, 2], bound: 1 },
      { head: [5, 900_000], choice: true, body: [2, -3], weights: [2, 1], bound: 2 },
      { head: [1], body: [5] },
      { head: [], body: [-4, 3] },
    ];
    const minimize = [{ priority: 0, literals: [7], weights: [1] }];
    const program = buildProgram(rules, { assumptions: [-1], names: { 2: "a", 3: "b" }, minimize });
    expect(programStats(program)).toEqual({
      atoms: 7,
      namedAtoms: 2,
      maxAtom: 900_000,
      rules: 7,
      ruleKinds: { fact: 1, normal: 2, constraint: 2, choice: 1, disjunctive: 1, external: 0 },
      bodyKinds: { plain: 5, cardinality: 1, weight: 1 },
      assumptions: 1,
      minimizeStatements: 1,
      tight: false,
      cyclicComponents: 1,
      cyclicAtoms: 2,
      headCycles: 1,
      shortBody: false,
      longBodyAtoms: 2,
    });
  });

  test("takes a weight body as one body", () => {
    const isShort = (...rules: Rule[]): boolean => programStats(buildProgram(rules)).shortBody;
    const atLeast = (bound: number): Rule => ({ head: [4], body: [1, 2, 3], bound });
    const other = { head: [4], body: [1] };
    expect(isShort(atLeast(2), atLeast(2))).toBe(true);
    expect(isShort(atLeast(2), atLeast(3))).toBe(false);
    expect([0, 1, 2, 3, 4].filter((bound) => isShort(atLeast(bound), other))).toEqual([0, 1, 4]);
  });

  test("agrees with the definitions of loops and of short bodies", () => {
    const property = fc.property(arbitraryProgram({ weights: false, maxAtoms: 6 }), (sample) => {
      const rules = sample.spec.rules.map((rule) => setRule(rule, (literal) => literal));
      const rulesFor = (atom: number) => rules.filter(({ head }) => head.includes(atom));
      const atoms = [...new Set(rules.flatMap(({ head }) => head))];
      const isLong = (atom: number): boolean => {
        const own = new Set([atom]);
        const bodies = rulesFor(atom).map((r) => new Set([...r.body, ...negatedOutside(r, own)]));
        return new Set(bodies.map(setKey)).size > 1 && bodies.some((body) => body.size > 1);
      };
      const loops = atoms
        .reduce<number[][]>((sets, atom) => sets.flatMap((set) => [set, [...set, atom]]), [[]])
        .filter((set) => set.length > 0 && isLoop(new Set(set), rulesFor));
      const cycles = rules.filter(
        ({ head, choice }) =>
          !choice && loops.some((loop) => head.filter((atom) => loop.includes(atom)).length > 1),
      );
      expect(programStats(sample.program)).toMatchObject({
        tight: loops.length === 0,
        cyclicAtoms: new Set(loops.flat()).size,
        headCycles: cycles.length,
        longBodyAtoms: atoms.filter(isLong).length,
      });
    });
    fc.assert(property, { seed: 1, numRuns: 600 });
  });
});
