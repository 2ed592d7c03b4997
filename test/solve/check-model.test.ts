import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { check } from "../../src/check/check.js";
import { readProgram } from "../../src/io/programs/read-program.js";
import type { Program, Rule } from "../../src/model/program.js";
import { ProofBuilder } from "../../src/model/proof.js";
import { shownStrings } from "../../src/model/shown.js";
import { optimize } from "../../src/solve/optimize.js";
import { solve } from "../../src/solve/prove.js";
import { checkModel } from "../../src/tasks/answers/judge-model.js";
import { answerSets, supportedModels } from "../oracles/answer-sets.js";
import { compareNaiveCosts, naiveCost, naiveShown } from "../oracles/build.js";
import { arbitraryProgram, buildProgram, type ProgramSpec } from "../oracles/random.js";
import { Rng } from "../oracles/rng.js";

vi.mock("../../src/check/check.js", { spy: true });
vi.mock("../../src/solve/prove.js", { spy: true });

/** Supported models, which are the near misses, and some of them with an atom flipped. */
function candidates(seed: number, spec: ProgramSpec, program: Program): number[][] {
  const rng = new Rng(seed);
  const atoms = [1, ...spec.rules.flatMap(({ head, body }) => [...head, ...body.map(Math.abs)])];
  const near = [[], ...rng.sample(supportedModels(program), 4)];
  const flipped = near.map((model) => {
    const atom = rng.pick(atoms);
    return model.includes(atom) ? model.filter((a) => a !== atom) : [...model, atom];
  });
  return [...near, ...flipped].map((model) => model.sort((a, b) => a - b));
}

const verdictFor = (holds: boolean): string => (holds ? "verified" : "not-verified");

describe("checkModel", () => {
  test("verifies exactly the answer sets, by atoms and by shown strings", async () => {
    const programs = arbitraryProgram({ inconsistent: 0.2 });
    const property = fc.asyncProperty(programs, async ({ seed, spec, program }) => {
      const sets = answerSets(program);
      for (const atoms of candidates(seed, spec, program)) {
        const isStable = sets.some((set) => `${set}` === `${atoms}`);
        expect((await checkModel(program, { atoms })).verdict).toBe(verdictFor(isStable));
        const shown = naiveShown(spec, atoms);
        expect(shownStrings(program, atoms).sort()).toEqual(shown);
        const isShown = sets.some((set) => `${naiveShown(spec, set)}` === `${shown}`);
        expect((await checkModel(program, { shown })).verdict).toBe(verdictFor(isShown));
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 120 });
  });

  test("checks a certificate on the threads that it is given", async () => {
    const program = await readProgram({ text: "{a}. #minimize{a=1}." });
    const optimal = new ProofBuilder().build("wasp", "proof");
    await checkModel(program, { atoms: [] }, { optimal, threads: 1 });
    expect(vi.mocked(check).mock.lastCall?.[2]).toMatchObject({ threads: 1 });
  });

  test("accepts a certificate for exactly the cheapest answer sets", async () => {
    const programs = arbitraryProgram({ minimize: "always", inconsistent: 0 });
    const property = fc.asyncProperty(programs, async ({ seed, spec, program }) => {
      const sink = new ProofBuilder();
      await optimize(program, { sink, dialect: "full" });
      const optimal = sink.build("full", "proof");
      const byCost = (a: number[], b: number[]): number =>
        compareNaiveCosts(naiveCost(spec, a), naiveCost(spec, b));
      const sets = answerSets(program).sort(byCost);
      const best = sets.filter((set) => byCost(set, sets[0]) === 0);
      for (const atoms of [sets[0], ...new Rng(seed).sample(sets, 2)]) {
        const result = await checkModel(program, { atoms }, { optimal });
        expect([result.verdict, result.cost, result.rejection === undefined]).toEqual([
          verdictFor(best.includes(atoms)),
          naiveCost(spec, atoms),
          best.includes(atoms),
        ]);
        const shown = naiveShown(spec, atoms);
        const showsBest = best.some((set) => `${naiveShown(spec, set)}` === `${shown}`);
        const { verdict } = await checkModel(program, { shown }, { optimal });
        expect(verdict).toBe(verdictFor(showsBest));
      }
    });
    await fc.assert(property, { seed: 2, numRuns: 100 });
  });

  const rules: Rule[] = [
    { head: [1, 2], choice: true, body: [] },
    { head: [5], body: [1, 2] },
    { head: [], body: [5] },
    { head: [3], body: [4] },
    { head: [4], body: [3] },
  ];
  const program = buildProgram(rules, { names: { 1: "a", 2: "b", 3: "p", 4: "q" } });

  test.each([
    [{ atoms: [1, 2] }, "rule 2 is violated: x_5 :- a, b."],
    [{ atoms: [3, 4] }, "the set {p, q} is unfounded"],
    [{ atoms: [6] }, "6 is not an atom of the program"],
    [{ shown: ["a", "z"] }, "the program never shows z"],
    [{ shown: ["a", "b"] }, "with the hidden atoms filled in, rule 3 is violated: :- x_5."],
    [{ shown: ["p", "q"] }, "the set {p, q} is unfounded"],
  ])("says why %j fails", async (model, reason) => {
    const expected = { verdict: "not-verified", reason: expect.stringContaining(reason) };
    expect(await checkModel(program, model)).toEqual(expected);
  });

  test("names a broken assumption", async () => {
    const assuming = buildProgram(rules, { names: { 1: "a" }, assumptions: [1] });
    const { reason } = await checkModel(assuming, { atoms: [] });
    expect(reason).toBe("a is assumed to be true, but is false in the model");
  });

  test.each([
    [
      ["p", "q"],
      [3, 4],
    ],
    [["a", "b"], [1]],
  ])("does not trust a solver that completes %j to %j", async (shown, answerSet) => {
    const lie = { status: "consistent", answerSet, conflicts: 0, decisions: 0 } as const;
    vi.mocked(solve).mockResolvedValueOnce(lie);
    expect((await checkModel(program, { shown })).verdict).toBe("not-verified");
  });
});
