// What a program and a proof are made of.
import { Names } from "../model/names.js";
import type { Rule } from "../model/program.js";
import { countSteps } from "../model/proof.js";
import { forEachOutput } from "../model/shown.js";
import { type ProgramStats, programStats } from "../model/stats.js";
import { type Dialect, emptyCounts, type StepCounts } from "../model/steps.js";
import { loadProgram, withOptionalProof } from "./inputs.js";
import { optionsOf, READ_PROOF } from "./options.js";
import type { ProgramInput, ProofInput, ReadProofOptions } from "./types.js";

export interface Stats {
  readonly program: ProgramStats;
  /** Present if a proof was given. */
  readonly proof?: { readonly dialect: Dialect; readonly steps: StepCounts };
}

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

/** Counts a program's rules and a proof's steps by kind. The proof is not checked. */
export async function stats(
  program: ProgramInput,
  proof?: ProofInput,
  options?: ReadProofOptions,
): Promise<Stats> {
  return withOptionalProof(program, proof, statsOptions(options), async (read, opened) => {
    if (!opened) return { program: programStats(read) };
    const steps = emptyCounts();
    for await (const page of opened.pages) countSteps(page, steps);
    return { program: programStats(read), proof: { dialect: opened.dialect, steps } };
  });
}

export async function atomNames(program: ProgramInput): Promise<AtomNames> {
  const read = await loadProgram(program);
  const names = new Names(read);
  let atoms: Map<string, number> | undefined;
  const index = (): Map<string, number> => {
    const found = new Map<string, number>();
    forEachOutput(read, (name, condition) => {
      if (condition.length === 1 && condition[0] > 0 && !found.has(name)) {
        found.set(name, condition[0]);
      }
    });
    return found;
  };
  return {
    nameOf: (atom) => names.given(atom),
    atomOf(name) {
      atoms ??= index();
      return atoms.get(name);
    },
    literal: (literal) => names.literal(literal),
    rule: (rule) => names.rule(rule, Infinity),
  };
}
