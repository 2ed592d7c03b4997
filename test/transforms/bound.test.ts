import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { LimitError, UsageError } from "../../src/base/errors.js";
import { bound } from "../../src/model/bound.js";
import { costOf } from "../../src/model/cost.js";
import { answerSets, answerSetsBySearch, projected } from "../oracles/answer-sets.js";
import { compareNaiveCosts, naiveCost } from "../oracles/build.js";
import { arbitraryProgram, buildProgram } from "../oracles/random.js";
import { Rng } from "../oracles/rng.js";

const guess = [{ head: [1, 2], choice: true, body: [] }];

describe("bound", () => {
  test("keeps exactly the cheaper answer sets", () => {
    const programs = arbitraryProgram({ minimize: "always", inconsistent: 0 });
    const property = fc.property(programs, ({ seed, spec, program }) => {
      const rng = new Rng(seed);
      const sets = answerSets(program);
      expect(sets.map((set) => costOf(program, set))).toEqual(sets.map((s) => naiveCost(spec, s)));
      const cost = naiveCost(spec, rng.pick(sets)).map((c) => c + rng.pick([0, 0, 0, 1, -1, 9999]));
      expect(projected(answerSetsBySearch(bound(program, cost)), program.maxAtom)).toEqual(
        sets.filter((set) => compareNaiveCosts(naiveCost(spec, set), cost) < 0),
      );
    });
    fc.assert(property, { seed: 1, numRuns: 600 });
  });

  test("makes exactly the rules that certificates refer to", () => {
    const minimize = [
      { priority: 0, literals: [2, 1], weights: [-3, 1] },
      { priority: 7, literals: [2, 1], weights: [1, 1] },
      { priority: 0, literals: [1], weights: [1] },
    ];
    const rules = [...bound(buildProgram(guess, { minimize }), [1, -1]).rules()];
    expect(rules.slice(1).map(({ choice: _, ...rule }) => rule)).toEqual([
      { head: [3], body: [1, 2], weights: [1, 1], bound: 2 },
      { head: [], body: [3] },
      { head: [4], body: [1, 2], weights: [1, 1], bound: 1 },
      { head: [5], body: [1, -2], weights: [2, 2], bound: 2 },
      { head: [], body: [4, 5] },
    ]);
  });

  test("finds nothing below the empty cost", () => {
    expect(costOf(buildProgram(guess), [1])).toEqual([]);
    expect(answerSets(bound(buildProgram(guess), []))).toEqual([]);
  });

  test("refuses a cost of the wrong shape, or past the weight limit", () => {
    const minimize = [{ priority: 0, literals: [1, 2], weights: [2 ** 31 - 1, 2 ** 31 - 1] }];
    const program = buildProgram(guess, { minimize });
    expect(() => bound(program, [1, 2])).toThrow(UsageError);
    expect(() => bound(program, [0.5])).toThrow(UsageError);
    expect(() => bound(program, [2 ** 31])).toThrow(LimitError);
    expect(answerSets(bound(program, [2 ** 31 - 1]))).toEqual([[]]);
    expect(answerSets(bound(program, [2 ** 40]))).toHaveLength(4);
  });
});
