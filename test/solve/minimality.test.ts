import fc from "fast-check";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { atOnce } from "../../src/base/work.js";
import { denseProgram } from "../../src/model/dense.js";
import { cyclicComponents } from "../../src/model/dependency-graph.js";
import type { Program, Rule } from "../../src/model/program.js";
import { loadSat, SatSolver } from "../../src/solve/cadical.js";
import { headCycleComponents, MinimalityTest } from "../../src/solve/minimality.js";
import { isModel, isUnfounded } from "../oracles/answer-sets.js";
import { arbitraryProgram, buildProgram } from "../oracles/random.js";

beforeAll(loadSat);

const subsetsOf = (atoms: number[]): number[][] =>
  atoms.reduce<number[][]>((sets, atom) => sets.flatMap((set) => [set, [...set, atom]]), [[]]);

/** Without constraints, a program has many more models to try. */
function unconstrained(program: Program): { program: Program; models: number[][] } {
  const rules = [...denseProgram(program).program.rules()].filter(({ head }) => head.length > 0);
  const result = buildProgram(rules);
  const atoms = [...new Set(rules.flatMap(({ head, body }) => [...head, ...body.map(Math.abs)]))];
  const plain = { rules: () => rules, assumptions: [] };
  return { program: result, models: subsetsOf(atoms).filter((model) => isModel(plain, model)) };
}

describe("the SAT adapter", () => {
  test("solves incrementally and prints nothing", () => {
    const spies = [vi.spyOn(console, "log"), vi.spyOn(console, "error")];
    const sat = new SatSolver();
    sat.addClause([1, 2]);
    expect(sat.solve([-1])).toBe("satisfiable");
    expect([sat.value(1), sat.value(2), sat.value(9)]).toEqual([false, true, false]);
    expect(sat.solve([3, -1, -2])).toBe("unsatisfiable");
    for (const unit of [-1, -2]) sat.addClause([unit]);
    expect(sat.solve()).toBe("unsatisfiable");
    sat.dispose();
    for (const spy of spies) expect(spy).not.toHaveBeenCalled();
    vi.restoreAllMocks();
  });
});

function setFinder(program: Program) {
  const test = atOnce(MinimalityTest.create(program, cyclicComponents(program))) as MinimalityTest;
  return (isTrue: (atom: number) => boolean) =>
    atOnce(test.findUnfoundedSet(test.questions.map((l) => +(isTrue(l >> 1) === (l % 2 === 0)))));
}

describe("MinimalityTest", () => {
  test("finds a set exactly when a component with a head cycle has one", () => {
    const seen = { sets: 0, none: 0 };
    const property = fc.property(arbitraryProgram({ maxAtoms: 6 }), (sample) => {
      const { program, models } = unconstrained(sample.program);
      const components = cyclicComponents(program);
      const hard = [...headCycleComponents(program, components)];
      if (hard.length === 0) return;
      const findSet = setFinder(program);
      for (const model of models) {
        const expected = hard
          .flatMap((id) => subsetsOf(model.filter((atom) => components[atom] === id)))
          .filter((set) => set.length > 0 && isUnfounded(program, model, set))
          .map((set) => `${set.toSorted()}`);
        const set = findSet((atom) => model.includes(atom));
        for (const id of new Set(set?.map((atom) => components[atom]))) {
          expect(expected).toContain(`${set?.filter((a) => components[a] === id).toSorted()}`);
        }
        expect(set === undefined).toBe(expected.length === 0);
        seen[set ? "sets" : "none"]++;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
    expect(Math.min(seen.sets, seen.none)).toBeGreaterThan(500);
  });

  test("copes with thousands of components", () => {
    const rules: Rule[] = [];
    for (let a = 1; a < 6000; a += 2) {
      const back = a === 4001 ? [a + 1, 6001] : [a + 1];
      rules.push({ head: [a, a + 1], body: [] }, { head: [a + 1], body: [a] });
      rules.push({ head: [a], body: back });
    }
    const program = buildProgram([...rules, { head: [6001], choice: true, body: [] }]);
    const findSet = setFinder(program);
    expect(findSet(() => true)).toBeUndefined();
    expect(findSet((atom) => atom !== 6001)).toEqual([4001]);
  });
});
