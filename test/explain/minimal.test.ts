import { expect, it } from "vitest";
import { explain } from "../../src/explain/explain.js";
import type { Program, Rule } from "../../src/model/program.js";
import { ProofBuilder } from "../../src/model/proof.js";
import { solve } from "../../src/solve/prove.js";
import { answerSets } from "../oracles/answer-sets.js";
import { buildProgram, randomSpec } from "../oracles/random.js";

async function waspProof(program: Program) {
  const sink = new ProofBuilder();
  await solve(program, { sink, dialect: "wasp" });
  return sink.build("wasp", "proof");
}

it.each([
  ["headless constraints", false],
  ["a false atom", "always"],
] as const)("finds minimal clashing sets in random programs with %s", async (_, falseAtom) => {
  const sizes = new Set<number>();
  for (let seed = 0; seed < 200; seed++) {
    const spec = randomSpec(seed, { inconsistent: 1, falseAtom, maxAtoms: 6 });
    // With every other atom named, only atom 1 can be taken for a false atom.
    const mentioned = buildProgram(spec.rules, spec).maxAtom;
    const atoms = [
      ...spec.rules.flatMap(({ head }) => head),
      ...(spec.assumptions ?? []),
      mentioned,
    ];
    const named = atoms.map(Math.abs).filter((atom) => atom > (falseAtom ? 1 : 0));
    const program = buildProgram(spec.rules, {
      assumptions: spec.assumptions,
      names: Object.fromEntries(named.map((atom) => [atom, `p${atom}`])),
      format: "smodels",
    });
    const proof = seed % 2 === 0 ? await waspProof(program) : undefined;
    const result = await explain(program, proof, { minimal: true });
    if (result.status === "consistent") throw new Error(`seed ${seed} is consistent`);

    const isFalse = (atom: number): boolean => falseAtom !== false && atom === 1;
    const isConstraint = ({ head, choice }: Rule): boolean => !choice && head.every(isFalse);
    const others = spec.rules.filter((rule) => !isConstraint(rule));
    const chosen = [
      ...result.explanation.constraints.map(({ rule }) => spec.rules[rule - 1]),
      ...result.explanation.assumptions.map(({ literal }) => ({ head: [], body: [-literal] })),
    ];
    const clash = (constraints: Rule[]): boolean =>
      answerSets({ rules: () => [...others, ...constraints], assumptions: falseAtom ? [-1] : [] })
        .length === 0;
    expect(chosen.every(isConstraint), `seed ${seed}`).toBe(true);
    expect(clash(chosen), `seed ${seed}`).toBe(true);
    for (const index of chosen.keys()) {
      expect(clash(chosen.toSpliced(index, 1)), `seed ${seed} without ${index}`).toBe(false);
    }
    sizes.add(chosen.length);
  }
  expect([...sizes]).toEqual(expect.arrayContaining([0, 1, 2, 3]));
});
