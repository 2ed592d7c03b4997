// Programs that keep some of a program's answer sets, one for one, with new atoms above the old.
// Folders hold proofs about these very programs, so their rules and atoms must not change.
import type { Ints } from "../../base/int-list.js";
import type { Program } from "../../model/program.js";
import { ProgramBuilder } from "../../model/program-builder.js";

/** The answer sets in which all the literals hold. */
export function assuming(program: Program, literals: Ints): Program {
  const builder = ProgramBuilder.extending(program);
  builder.assumptions.pushAll(literals);
  return builder.build();
}

/** Each of the literals, or its complement unless its index is among `chosen`. */
export function exactly(literals: Int32Array, chosen: Ints): Int32Array {
  const signed = literals.map((literal) => -literal);
  for (const index of chosen) signed[index] = literals[index];
  return signed;
}
