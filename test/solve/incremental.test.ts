import { expect, test } from "vitest";
import { IncrementalSolver } from "../../src/solve/incremental.js";
import { answerSets } from "../oracles/answer-sets.js";
import { buildProgram, randomProgram } from "../oracles/random.js";
import { Rng } from "../oracles/rng.js";
import { pigeons } from "./prove-support.js";

const holdIn = (set: number[], literals: number[]) =>
  literals.every((literal) => set.includes(Math.abs(literal)) === literal > 0);

test("answers and cores agree with brute force, as constraints are added", async () => {
  for (let seed = 0; seed < 400; seed++) {
    const program = randomProgram(seed, { minAtoms: 5 });
    const rng = new Rng(seed);
    const literal = () => rng.int(1, program.maxAtom + 1) * rng.pick([1, -1]);
    const solver = await IncrementalSolver.create(program);
    let sets = answerSets(program);
    for (let call = 0; call < 10; call++) {
      const assumptions = rng.some(0, 4, literal);
      const answer = await solver.solve(assumptions);
      if (answer.status === "inconsistent") {
        expect(assumptions).toEqual(expect.arrayContaining(answer.core));
        expect(
          sets.filter((set) => holdIn(set, answer.core)),
          `seed ${seed}`,
        ).toEqual([]);
      } else {
        const fitting = sets.filter((set) => holdIn(set, assumptions));
        expect(fitting, `seed ${seed}`).toContainEqual("answerSet" in answer && answer.answerSet);
      }
      if (rng.chance(0.7)) continue;
      const body = rng.some(1, 3, literal);
      solver.addConstraint(body);
      sets = sets.filter((set) => !holdIn(set, body));
    }
  }
});

test("follows preferences, and leaves idle assumptions out of a core", async () => {
  const rules = [
    { head: [1, 2, 3], choice: true, body: [] },
    { head: [], body: [1, 3] },
  ];
  const solver = await IncrementalSolver.create(buildProgram(rules));
  expect(await solver.solve([1, 2, 3])).toEqual({ status: "inconsistent", core: [1, 3] });
  solver.prefer([-1, 2, 3]);
  expect(await solver.solve()).toEqual({ status: "consistent", answerSet: [2, 3] });
});

test("gives up when its conflicts are spent", async () => {
  const solver = await IncrementalSolver.create(buildProgram(pigeons(12)));
  expect(await solver.solve([], { conflicts: 50 })).toEqual({ status: "unknown" });
  expect(solver.conflicts).toBeLessThan(70);
});
