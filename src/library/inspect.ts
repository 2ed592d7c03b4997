// What a program and a proof are made of.
import { Names } from "../model/names.js";
import type { Rule } from "../model/program.js";
import type { ReadOptions, ReadProofOptions } from "../tasks/job.js";
import type { Stats } from "../tasks/stats.js";
import * as counting from "../tasks/stats.js";
import { optional, type ProgramInput, type ProofInput, perform } from "./inputs.js";
import { optionsOf, READ, READ_PROOF } from "./options.js";

/** Goes between the numbers of a program's atoms and their names. */
export interface AtomNames {
  nameOf(atom: number): string | undefined;
  atomOf(name: string): number | undefined;
  /** A literal for people to read, such as `not p(1)`. An atom without a name is `x_N`. */
  literal(literal: number): string;
  /** A rule for people to read, such as `a :- b, not c.` */
  rule(rule: Rule): string;
}

const statsOptions = optionsOf<ReadProofOptions>("stats", READ_PROOF);
const namesOptions = optionsOf<ReadOptions>("atomNames", READ);

/** Counts a program's rules and a proof's steps by kind. The proof is not checked. */
export async function stats(
  program: ProgramInput,
  proof?: ProofInput,
  options?: ReadProofOptions,
): Promise<Stats> {
  return perform(counting.stats, { program, ...optional(proof) }, statsOptions(options));
}

export async function atomNames(program: ProgramInput, options?: ReadOptions): Promise<AtomNames> {
  const read = await perform((job) => job.program(), { program }, namesOptions(options));
  const names = new Names(read);
  return {
    nameOf: (atom) => names.given(atom),
    atomOf: (name) => names.atomOf(name),
    literal: (literal) => names.literal(literal),
    rule: (rule) => names.rule(rule, Infinity),
  };
}
