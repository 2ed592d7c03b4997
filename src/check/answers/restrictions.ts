// Programs that keep some of a program's answer sets, one for one, with new atoms above the old.
// Folders hold proofs about these very programs, so their rules and atoms must not change.
import type { Ints } from "../../base/int-list.js";
import { costsAtLeast } from "../../model/bound.js";
import type { CostLevel } from "../../model/cost.js";
import type { Program } from "../../model/program.js";
import { ProgramBuilder } from "../../model/program-builder.js";

/** The answer sets in which all the literals hold. */
export function assuming(program: Program, literals: Ints): Program {
  const builder = ProgramBuilder.extending(program);
  builder.assumptions.pushAll(literals);
  return builder.build();
}

/** Keeps the answer sets of exactly this cost. */
export function requireCost(
  builder: ProgramBuilder,
  levels: readonly CostLevel[],
  cost: readonly number[],
): void {
  levels.forEach((level, index) => {
    builder.addPlain([], [-costsAtLeast(builder, level, cost[index])]);
    builder.addPlain([], [costsAtLeast(builder, level, cost[index] + 1)]);
  });
}

/** The value of each head atom in an answer set. */
export function literalsOf(program: Program, trueAtoms: readonly number[]): number[] {
  const model = new Set(trueAtoms);
  const literals = new Set<number>();
  for (let rule = 0; rule < program.ruleCount; rule++) {
    for (const atom of program.head(rule)) literals.add(model.has(atom) ? atom : -atom);
  }
  return [...literals];
}

/** Each of the literals, or its complement unless its index is among `chosen`. */
export function exactly(literals: Int32Array, chosen: Ints): Int32Array {
  const signed = literals.map((literal) => -literal);
  for (const index of chosen) signed[index] = literals[index];
  return signed;
}
