import fc from "fast-check";
import { describe, expect, test } from "vitest";
import type { Program, Rule } from "../../src/model/program.js";
import type { Step, StepKind } from "../../src/model/steps.js";
import { answerSets, answerSetsBySearch, supportedModels } from "./answer-sets.js";
import { type NaiveOptions, naiveCheck } from "./naive-checker.js";
import {
  arbitraryProgram,
  buildProgram,
  randomProgram,
  randomSpec,
  seedProperty,
} from "./random.js";

const rule = (head: number[], ...body: number[]): Rule => ({ head, body });
const choice = (...head: number[]): Rule => ({ head, choice: true, body: [] });
const atLeast = (head: number[], bound: number, ...body: number[]): Rule => ({ head, body, bound });
const seeds = (count: number): number[] => Array.from({ length: count }, (_, seed) => seed);

describe("answer sets", () => {
  test.each<[string, Rule[], number[][]]>([
    ["no rules", [], [[]]],
    ["an even loop", [rule([1], -2), rule([2], -1)], [[1], [2]]],
    ["an odd loop", [rule([1], -1)], []],
    ["a positive loop", [rule([1], 2), rule([2], 1)], [[]]],
    ["a choice", [choice(1, 2), rule([], 2, -1)], [[], [1], [1, 2]]],
    ["a head cycle", [rule([1, 2]), rule([1], 2), rule([2], 1)], [[1, 2]]],
    ["a literal and its complement", [atLeast([1], 1, 1, -1)], []],
    ["a repeated literal", [choice(1), atLeast([2], 2, 1, 1)], [[], [1, 2]]],
    ["a recursive sum", [rule([1]), atLeast([2], 2, 1, 2)], [[1]]],
  ])("%s", (_, rules, expected) => {
    expect(answerSets(buildProgram(rules))).toEqual(expected);
    expect(answerSetsBySearch(buildProgram(rules))).toEqual(expected);
  });

  test("an assumption gives no support", () => {
    expect(answerSets(buildProgram([rule([1], 1)], { assumptions: [1] }))).toEqual([]);
  });

  test("search agrees with brute force", () => {
    const agrees = fc.property(arbitraryProgram(), ({ program }) => {
      expect(answerSetsBySearch(program)).toEqual(answerSets(program));
    });
    fc.assert(agrees, { seed: 1, numRuns: 1000 });
  });
});

describe("random programs", () => {
  test("half are inconsistent, and many of those need search or loops", () => {
    const programs = seeds(500).map((seed) => randomProgram(seed));
    const refutable = programs.filter((program) => answerSetsBySearch(program).length === 0);
    const hard = refutable.filter((program) => !check(program, "a", { dialect: "wasp" }).valid);
    const loopy = refutable.filter((program) => supportedModels(program).length > 0);
    expect(Math.abs(refutable.length / programs.length - 0.5)).toBeLessThan(0.1);
    expect(hard.length / refutable.length).toBeGreaterThan(0.4);
    expect(loopy.length / refutable.length).toBeGreaterThan(0.2);
  });

  test("a failing one shrinks to what matters, and stays as consistent as was asked", async () => {
    const isFine = ({ head, choice }: Rule): boolean => choice === true || head.length < 2;
    const options = { inconsistent: 0 };
    const direct = fc.property(arbitraryProgram(options), ({ spec }) => spec.rules.every(isFine));
    const seeded = seedProperty(async (seed) => {
      expect(randomSpec(seed, options).rules.every(isFine)).toBe(true);
    });
    const rules = [{ head: [expect.any(Number), expect.any(Number)], body: [] }];
    const least = { rules, assumptions: [], minimize: [] };
    expect(fc.check(direct, { seed: 1 }).counterexample?.[0].spec).toMatchObject(least);
    const { counterexample } = await fc.check(seeded, { seed: 1 });
    expect(counterexample?.[0].drawn?.spec).toMatchObject(least);

    const always = fc.property(arbitraryProgram({ inconsistent: 1 }), () => false);
    const [{ program, seed }] = fc.check(always, { seed: 1 }).counterexample ?? [];
    expect(answerSets(program)).toEqual([]);
    expect(program.ruleCount).toBeLessThan(randomProgram(seed, { inconsistent: 1 }).ruleCount);
  });

  test("a seed fixes the program, and the options hold", () => {
    expect(randomSpec(7)).toEqual(randomSpec(7));
    for (const seed of seeds(200)) {
      const inconsistent = seed % 2;
      const options = { choice: false, disjunction: false, weights: false, loops: false };
      const program = randomProgram(seed, { ...options, inconsistent });
      const isNormal = (r: Rule): boolean => !r.choice && r.head.length < 2 && !r.weights;
      expect([...program.rules()].every(isNormal)).toBe(true);
      expect(answerSets(program)).toEqual(supportedModels(program));
      expect(answerSets(program).length === 0).toBe(inconsistent === 1);
    }
  });
});

/** Steps are separated by commas and have no closing zero. */
function check(program: Program, text: string, options: NaiveOptions) {
  const steps = text.split(",").map((line): Step => {
    const [kind, ...numbers] = line.trim().split(" ");
    return { kind: kind as StepKind, numbers: numbers.map(Number) };
  });
  return naiveCheck(program, steps, options);
}

describe("the naive checker", () => {
  const full = { dialect: "full" } as const;
  const wasp = { dialect: "wasp" } as const;
  const strict = { dialect: "full", strict: true } as const;
  const loop = [choice(3), rule([1], 2), rule([2], 1), rule([1], 3)];
  const headCycle = [rule([1, 2]), rule([1], 2), rule([2], 1)];
  const twoOfThree = [choice(1, 2, 3), atLeast([4], 2, 1, 2, 3)];
  const sumLoop = [choice(1, 2), atLeast([3], 2, 1, 2, 4), rule([4], 3), rule([3], 4)];

  // The last column is the failing step, or 0 for none.
  test.each<[string, Rule[], string, NaiveOptions, number]>([
    ["b needs a body", loop, "b 4 3, b 5 1 3", full, 2],
    ["b needs a fresh variable", loop, "b 4 3, b 4 2", full, 2],
    ["b negates some of a disjunction", [rule([1, 2, 3])], "b 4, b 5 -2, b 6 2", full, 3],
    ["b takes only minimal subsets", twoOfThree, "b 5 1 3, b 6 1 2 3", full, 2],
    ["c refuses a choice", loop, "b 4 3, c 4 1, b 5, c 5 3", full, 4],
    ["c takes a whole disjunction", headCycle, "b 3, c 3 2 1, c 3 1", full, 3],
    ["c takes a constraint", [rule([], 1), rule([1], 2)], "b 3 1, c 3, b 4 2, c 4", full, 4],
    ["s needs every body", loop, "b 4 2, b 5 3, s 1 5 4, s 1 4", full, 4],
    ["s takes no more", loop, "b 4 1, b 5 3, s 2 4 5", full, 3],
    ["the completion is implicit for wasp", loop, "a 3 -2", wasp, 0],
    ["and not otherwise", loop, "a 3 -2", full, 1],
    ["e needs known literals", loop, "e 4 1 3, e 5 4, e 6 6", full, 3],
    ["a used number is not fresh", loop, "a 4 -4, e 4 1", full, 2],
    ["e names a body", loop, "e 4 3, c 4 1", full, 0],
    ["but not strictly", loop, "e 4 3, c 4 1", strict, 2],
    ["d removes one copy", loop, "b 4 3, c 4 1, c 4 1, d -1 4, a 4 -1 2, d 4 -1, a 3 -1", full, 7],
    ["d spares the implicit", loop, "d 3 -1, a 3 -1", wasp, 0],
    ["l gives the loop nogood", loop, "l 1 2, a 1 -3, a 1", full, 3],
    ["l allows for head cycles", headCycle, "l 1 2, a 1", wasp, 2],
    ["l is a loop if strict", loop, "l 1 2, l 1 2 3", strict, 2],
    ["l skips wasp's bodies", loop, "e 4 2, l 4 1 2, l 1 4 2, a 1 -3", wasp, 0],
    ["l cuts the set out of a sum", sumLoop, "l 3 4, a 3 -1, a 3", full, 3],
    ["l meets a later subset", sumLoop, "l 3 4, b 5 1 2, a 3 -5", strict, 0],
    ["self-support is implicit", [rule([1], 1)], "a 1", wasp, 0],
    ["u by literals", loop, "u 2 1 2 1 -3, u 2 1 2 1", full, 2],
    ["u needs a true atom", loop, "u 2 1 2 -3", full, 1],
    ["u by a body's name", loop, "b 4 3, u 2 1 2 1 -4", full, 0],
    ["u by a head outside", headCycle, "u 1 1 1 2", full, 1],
    ["u not by a head inside", headCycle, "b 3 -2, b 4 -1, u 2 1 2 1 2 -3 -4", full, 3],
    ["u on a sum", sumLoop, "u 2 3 4 3 -1, u 2 3 4 3", full, 2],
    ["sums propagate both ways", twoOfThree, "a 4 -1 -2, a -4 1 3, a 4 -1", full, 3],
    ["but not strictly", twoOfThree, "a 4 -1 -2", strict, 1],
    ["w names a sum", twoOfThree, "w 5 2 3 1 2 1 1 1, a 5 -4, w 6 1 1 1 2 1 3 1", full, 3],
    ["a gap is false for wasp", [choice(3)], "a 2, a 4", wasp, 2],
  ])("%s", (_, rules, text, options, line) => {
    const result = check(buildProgram(rules), text, options);
    expect([result.valid, result.line ?? 0]).toEqual([line === 0, line]);
  });

  test("it stops at the empty nogood", () => {
    const result = check(buildProgram([rule([1], -1)]), "a 1, a, b 1", wasp);
    expect(result).toEqual({ valid: true, refuted: true });
  });

  test("with every loop and every case, it refutes just the inconsistent programs", () => {
    const decides = fc.property(arbitraryProgram({ maxAtoms: 4 }), ({ spec, program }) => {
      const atoms = [...new Set(spec.rules.flatMap((r) => [...r.head, ...r.body.map(Math.abs)]))];
      const sets = atoms.reduce<number[][]>((all, a) => all.flatMap((s) => [s, [...s, a]]), [[]]);
      const loops = sets.flatMap((set) => set.map((first) => ["l", first, ...set].join(" ")));
      const cases = (prefix: number[]): string[] => {
        const atom = atoms[prefix.length];
        const below = atom ? [...cases([...prefix, atom]), ...cases([...prefix, -atom])] : [];
        return [...below, ["a", ...prefix].join(" ")];
      };
      const { refuted } = check(program, [...loops, ...cases([])].join(), wasp);
      expect(refuted).toBe(answerSets(program).length === 0);
    });
    fc.assert(decides, { seed: 2, numRuns: 500 });
  });
});
