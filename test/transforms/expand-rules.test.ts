import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { LimitError } from "../../src/base/errors.js";
import { atOnce } from "../../src/base/work.js";
import type { Program, Rule } from "../../src/model/program.js";
import type { Step } from "../../src/model/steps.js";
import { minimalSubsets, weightBody, weightBodyKey } from "../../src/model/weight-body.js";
import {
  type ExpandRulesOptions,
  expandRules,
} from "../../src/transforms/programs/expand-rules.js";
import { answerSets, answerSetsBySearch, projected } from "../oracles/answer-sets.js";
import { naiveCheck } from "../oracles/naive-checker.js";
import { arbitraryProgram, buildProgram } from "../oracles/random.js";

const expanded = (program, options?) => atOnce(expandRules(program, options));

const isWeight = (rule: Rule): boolean => rule.bound !== undefined;
const weighted = arbitraryProgram().filter(({ spec }) => spec.rules.some(isWeight));
const plain = (head: number[], ...body: number[]): Rule => ({ head, choice: false, body });

function atomsOf(program: Program): Set<number> {
  const atoms = new Set<number>();
  program.forEachLiteral((literal) => atoms.add(Math.abs(literal)));
  return atoms;
}

/** The nogoods that tie a stand-in to its body: one for each least way to reach or miss the bound. */
function reasons(rule: Rule, standIns: Map<string, number>): Step[] {
  const body = weightBody(rule.body, rule.weights ?? [], rule.bound ?? 0);
  const atom = standIns.get(weightBodyKey(body)) ?? Number.NaN;
  const slack = body.weights.reduce((sum, weight) => sum + weight, 0) - body.bound;
  const missing = { ...body, literals: body.literals.map((l) => -l), bound: slack + 1 };
  const steps: Step[] = [];
  for (const set of minimalSubsets(body)) steps.push({ kind: "a", numbers: [-atom, ...set] });
  for (const set of minimalSubsets(missing)) steps.push({ kind: "a", numbers: [atom, ...set] });
  return steps;
}

describe.each<ExpandRulesOptions>([
  { weights: "auto" },
  { weights: "subsets" },
  { weights: "bdd" },
  { weights: "network" },
  { weights: "propagator" },
  { weights: "propagator", threshold: 3 },
])("expandRules with %j", (options) => {
  test("keeps the answer sets and atoms, and its stand-ins propagate", () => {
    const property = fc.property(weighted, ({ program }) => {
      const { program: result, standIns } = expanded(program, options);
      expect(projected(answerSetsBySearch(result), program.maxAtom)).toEqual(answerSets(program));
      expect([...atomsOf(result)].filter((atom) => atom <= program.maxAtom).sort()).toEqual(
        [...atomsOf(program)].sort(),
      );
      expect([...standIns.values()].every((atom) => atomsOf(result).has(atom))).toBe(true);

      const rules = [...result.rules()];
      for (const rule of rules.filter(({ head }) => head[0] > program.maxAtom)) {
        expect([rule.head.length, rule.choice]).toEqual([1, false]);
        expect(Math.max(...rule.body.map(Math.abs))).toBeLessThan(rule.head[0]);
      }
      for (const rule of rules.filter(isWeight)) {
        expect([options.weights, new Set(rule.head).size]).toEqual(["propagator", 1]);
        expect(rules.filter(({ head }) => head.includes(rule.head[0]))).toEqual([rule]);
        expect(rule.choice).toBe(false);
      }

      // Only the definitions are kept: in an inconsistent program, anything may be RUP.
      const isDefinition = ({ head }: Rule): boolean =>
        head[0] > program.maxAtom || [...standIns.values()].includes(head[0]);
      const definitions = rules.filter(isDefinition);
      const defined = new Set([...standIns.values(), ...definitions.flatMap(({ head }) => head)]);
      const free = [...atomsOf(result)].filter((atom) => !defined.has(atom));
      const open = buildProgram([...definitions, { head: free, choice: true, body: [] }], {
        names: { [result.maxAtom]: "last" },
      });
      const steps = [...program.rules()].filter(isWeight).flatMap((r) => reasons(r, standIns));
      expect(naiveCheck(open, steps, { dialect: "wasp" }).reason).toBeUndefined();

      expect(expanded(result, options).program).toBe(result);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

describe("expandRules", () => {
  const twoOfThree = { body: [1, 2, 3], bound: 2 };
  const key = weightBodyKey(weightBody([1, 2, 3], [1, 1, 1], 2));

  test("lets a head stand for its only body, also for earlier rules", () => {
    const rules = [
      { head: [5], choice: true, body: [3, 2, 1], bound: 2 },
      { head: [4], ...twoOfThree },
    ];
    const { program, standIns } = expanded(buildProgram(rules), { weights: "subsets" });
    expect([...program.rules()]).toEqual([
      plain([4], 1, 2),
      plain([4], 1, 3),
      plain([4], 2, 3),
      { head: [5], choice: true, body: [4] },
    ]);
    expect(standIns).toEqual(new Map([[key, 4]]));
  });

  test("gives the body a new atom when the head has a second rule", () => {
    const input = buildProgram([{ head: [4], ...twoOfThree }, plain([4], 1)]);
    const { program, standIns } = expanded(input, { weights: "propagator" });
    expect([...program.rules()]).toEqual([
      { head: [5], choice: false, weights: [1, 1, 1], ...twoOfThree },
      plain([4], 5),
      plain([4], 1),
    ]);
    expect(standIns.get(key)).toBe(5);
  });

  test("expands up to the threshold", () => {
    const input = buildProgram([{ head: [4], ...twoOfThree }]);
    const kept = expanded(input, { weights: "propagator", threshold: 2 });
    expect(kept.program).toBe(input);
    expect(kept.standIns.get(key)).toBe(4);
    expect(expanded(input, { weights: "propagator", threshold: 3 }).program.ruleCount).toBe(3);
  });

  test("keeps the atoms of a body that can never hold", () => {
    const { program } = expanded(buildProgram([{ head: [1], body: [2], bound: 2 }]));
    expect([...program.rules()]).toEqual([plain([3], 2, 1)]);
  });

  test("names the rule that passes the subset limit", () => {
    const names = { 1: "a", 2: "b", 3: "c", 4: "h" };
    const input = buildProgram([plain([1]), { head: [4], ...twoOfThree }], { names });
    const expand = () => expanded(input, { weights: "subsets", subsetLimit: 2 });
    expect(expand).toThrow(LimitError);
    expect(expand).toThrow(
      "rule 2 of test (h :- 2{a=1; b=1; c=1}.) has more than 2 subset-minimal",
    );
  });
});
