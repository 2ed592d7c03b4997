import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { LimitError } from "../../src/base/errors.js";
import { bound } from "../../src/model/bound.js";
import { ProofBuilder } from "../../src/model/proof.js";
import { optimize } from "../../src/solve/optimize.js";
import { answerSets } from "../oracles/answer-sets.js";
import { compareNaiveCosts, naiveCost } from "../oracles/build.js";
import { naiveCheck } from "../oracles/naive-checker.js";
import { arbitraryProgram, buildProgram } from "../oracles/random.js";

/** A binary counter to be made as large as possible, which the solver starts at zero. */
function counter(bits: number) {
  const atoms = Array.from({ length: bits }, (_, bit) => bit + 1);
  const weights = atoms.map((atom) => -(2 ** (atom - 1)));
  const minimize = [{ priority: 0, literals: atoms, weights }];
  return buildProgram([{ head: atoms, choice: true, body: [] }], { minimize });
}

describe("optimize", () => {
  test.each([
    ["full", "bound"],
    ["wasp", "bound"],
    ["full", "auto"],
    ["wasp", "cores"],
  ] as const)("finds the optimum and proves it in %s by %s", async (dialect, strategy) => {
    const programs = arbitraryProgram({ minimize: "always", inconsistent: 0.1 });
    const property = fc.asyncProperty(programs, async ({ seed, spec, program }) => {
      const sink = new ProofBuilder();
      const { status, answerSet, cost } = await optimize(program, {
        sink,
        dialect,
        seed,
        strategy,
      });
      const sets = answerSets(program);
      const [cheapest] = sets.map((set) => naiveCost(spec, set)).sort(compareNaiveCosts);
      expect([status, cost]).toEqual([cheapest ? "optimum" : "inconsistent", cheapest]);
      if (answerSet) {
        expect(sets).toContainEqual(answerSet);
        expect(naiveCost(spec, answerSet)).toEqual(cost);
      }
      const steps = sink.build(dialect, "proof").steps();
      const result = naiveCheck(cost ? bound(program, cost) : program, steps, { dialect });
      expect(result).toEqual({ valid: true, refuted: true });
    });
    await fc.assert(property, { seed: dialect.charCodeAt(0), numRuns: 200 });
  });

  test("takes any answer set when there is nothing to minimize", async () => {
    const program = buildProgram([{ head: [1], body: [] }]);
    const sink = new ProofBuilder();
    const result = await optimize(program, { sink, dialect: "full" });
    expect(result).toMatchObject({ status: "optimum", answerSet: [1], cost: [] });
    const steps = sink.build("full", "proof").steps();
    expect(naiveCheck(bound(program, []), steps, { dialect: "full" }).refuted).toBe(true);
  });

  test("does not creep down a wide range", async () => {
    const onBounds = vi.fn();
    expect((await optimize(counter(24), { onBounds })).cost).toEqual([1 - 2 ** 24]);
    expect(onBounds.mock.calls.length).toBeLessThan(60);
  });

  test.each(["bound", "cores"] as const)(
    "is stopped by the weight limit only if the optimum is past it: %s",
    async (strategy) => {
      const heavy = 2 ** 31 - 1;
      const minimize = [{ priority: 0, literals: [-1, -2, -3], weights: [heavy, heavy, heavy] }];
      const free = buildProgram([{ head: [1, 2, 3], choice: true, body: [] }], { minimize });
      expect((await optimize(free, { strategy })).cost).toEqual([0]);
      const forced = buildProgram([{ head: [1], choice: true, body: [] }], { minimize });
      await expect(optimize(forced, { strategy })).rejects.toThrow(LimitError);
    },
  );

  test("proves by cores an optimum at the weight limit, beside a weight past it", async () => {
    const heavy = 2 ** 31 - 1;
    const minimize = [{ priority: 0, literals: [1, 1, 2], weights: [heavy, heavy, heavy] }];
    const program = buildProgram([{ head: [1, 2], body: [] }], { minimize });
    const sink = new ProofBuilder();
    expect((await optimize(program, { sink, strategy: "cores" })).cost).toEqual([heavy]);
    const steps = sink.build("full", "proof").steps();
    expect(naiveCheck(bound(program, [heavy]), steps, { dialect: "full" }).refuted).toBe(true);
  });

  test("gives the best model so far when it is stopped", async () => {
    expect((await optimize(counter(3), { timeLimit: 0 })).status).toBe("unknown");
    const controller = new AbortController();
    const program = buildProgram([{ head: [1, 2], body: [] }], {
      minimize: [{ priority: 0, literals: [1, 2], weights: [3, 3] }],
    });
    const onBounds = (): void => controller.abort();
    const result = await optimize(program, { signal: controller.signal, onBounds });
    expect(result).toMatchObject({ status: "consistent", cost: [3] });
  });
});
