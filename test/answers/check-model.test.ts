import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { check } from "../../src/check/check.js";
import { readProgram } from "../../src/io/programs/read-program.js";
import { checkModel } from "../../src/library/check-model.js";
import type { Program, Rule } from "../../src/model/program.js";
import { ProofBuilder } from "../../src/model/proof.js";
import { shownStrings } from "../../src/model/shown.js";
import { IncrementalSolver } from "../../src/solve/incremental.js";
import { optimize } from "../../src/solve/optimize.js";
import { solve } from "../../src/solve/prove.js";
import { answerSets, isModel, supportedModels } from "../oracles/answer-sets.js";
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
    expect(await checkModel(program, model)).toMatchObject(expected);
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
    vi.spyOn(IncrementalSolver.prototype, "solve").mockResolvedValueOnce(lie);
    expect((await checkModel(program, { shown })).verdict).toBe("not-verified");
  });
});

describe("the second proof", () => {
  test("decides every model of programs with head cycles", async () => {
    vi.mocked(check).mockClear();
    for (let seed = 0; seed < 150; seed++) {
      const rng = new Rng(seed);
      const some = (count) => rng.sample([1, 2, 3, 4], count);
      const program = buildProgram([
        { head: some(2), body: [] },
        { head: some(3), body: some(1) },
        ...[1, 2, 3, 4].map(() => ({ head: some(1), body: some(1) })),
        {
          head: some(2),
          choice: seed % 2 === 0,
          body: [...some(2), -some(1)[0]],
          weights: [1, 2, 1],
          bound: 2,
        },
      ]);
      const sets = answerSets(program).map(String);
      for (let bits = 0; bits < 16; bits++) {
        const atoms = [1, 2, 3, 4].filter((atom) => bits & (1 << (atom - 1)));
        if (!isModel(program, atoms)) continue;
        const { verdict } = await checkModel(program, { atoms });
        expect(verdict, `seed ${seed}`).toBe(verdictFor(sets.includes(`${atoms}`)));
      }
    }
    expect(vi.mocked(check).mock.calls.length).toBeGreaterThan(20);
  });

  test("is not taken on the solver's word", async () => {
    vi.mocked(solve).mockResolvedValueOnce({ status: "inconsistent", conflicts: 0, decisions: 0 });
    await expect(checkModel({ text: "a; b." }, { atoms: [1, 2] })).rejects.toThrow(
      "our solver's proof",
    );
  });
});

describe("files of answers", () => {
  const path = (name) => new URL(`../cases/answers/${name}`, import.meta.url);
  const two = path("two.lp");

  test.each(["one-a-line", "dotted", "braces", "facts"])("%s", async (name) => {
    const result = await checkModel(path("menu.aspif"), path(`${name}.txt`));
    expect(result).toMatchObject({ verdict: "verified", answers: 1 });
  });

  test("every answer is judged", async () => {
    expect(await checkModel(two, path("first-false.txt"))).toMatchObject({
      verdict: "not-verified",
      answers: 2,
      falseAnswers: 1,
      line: 1,
      reason: expect.stringMatching(/^answer 1 of 2: /),
    });
  });

  test.each([
    "b\na\nSATISFIABLE\n",
    "{b}\n{a}\n",
    "ANSWER\nb.\nANSWER\na.\n",
    "Answer: 1\nb\nSATISFIABLE\nAnswer: 1\na\nSATISFIABLE\n",
    "drupe-model 1\n2 0\ndrupe-model 1\n1 0\n",
    '{"Call": [{"Witnesses": [{"Value": ["b"]}]}, {"Witnesses": [{"Value": ["a"]}]}]}',
  ])("also in %j", async (text) => {
    expect(await checkModel(two, { text })).toMatchObject({ answers: 2, falseAnswers: 1 });
  });

  test("unmarked lines of one atom are one answer if only that is true, with a warning", async () => {
    const onWarning = vi.fn();
    const result = await checkModel(
      { text: "a. b." },
      { text: "a\nb\nSATISFIABLE\n" },
      { onWarning },
    );
    expect(result).toMatchObject({ verdict: "verified", answers: 1 });
    expect(onWarning).toHaveBeenCalledOnce();
  });

  const BANNER = "clasp version 3.3.5\nReading from stdin\nSolving...\n";
  test.each([
    [path("cautious.txt"), "these are cautious consequences"],
    [{ text: "a\nConsequences: [1;1]\nSATISFIABLE\n" }, "cautious or brave consequences"],
    [{ text: `${BANNER}Answer: 1\n` }, ":4: the output is cut off"],
    [{ text: `${BANNER}Answer: 1\na\nAnswer: 2\na` }, ":6: the output is cut off"],
    [{ text: `${BANNER}UNSATISFIABLE\n` }, "the solver found no answer set"],
    [{ text: `${BANNER}SATISFIABLE\n\nModels : 1\n` }, "the solver printed no answer"],
    [{ text: '{"Call": [{}], "Result": "UNSATISFIABLE"}' }, "the solver found no answer set"],
  ])("%j holds no answer to judge", async (source, message) => {
    await expect(checkModel(two, source)).rejects.toMatchObject({
      name: "InputError",
      message: expect.stringContaining(message),
    });
  });
});
