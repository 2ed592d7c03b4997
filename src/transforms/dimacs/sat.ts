// CaDiCaL on a CNF: to decide it, and to find the loop formulas that it lacks.

import { LimitError } from "../../base/errors.js";
import { IntMap } from "../../base/int-map.js";
import type { ProgressListener } from "../../base/progress.js";
import type { Loops } from "../../kernel/steps/loops.js";
import { loadSat, SatSolver } from "../../solve/cadical.js";
import { UnfoundedSetFinder } from "../../solve/loops/unfounded-finder.js";
import type { Cnf } from "./cnf.js";

/** A solver that follows a growing CNF. It numbers variables densely, as atoms may be far apart. */
class CnfSolver {
  private readonly cnf: Cnf;
  private readonly solver = new SatSolver();
  private readonly variables = new IntMap();
  private variableCount = 0;
  private clauseCount = 0;

  constructor(cnf: Cnf) {
    this.cnf = cnf;
  }

  isSatisfiable(): boolean {
    const { cnf, variables } = this;
    const dense = (literal: number): number => {
      const variable = Math.abs(literal);
      if (variables.get(variable) === 0) variables.set(variable, ++this.variableCount);
      return Math.sign(literal) * variables.get(variable);
    };
    while (this.clauseCount < cnf.clauseCount)
      this.solver.addClause(cnf.clause(++this.clauseCount).map(dense));
    return this.solver.solve() === "satisfiable";
  }

  isTrue(atom: number): boolean {
    const variable = this.variables.get(this.cnf.numberOf(atom));
    return variable !== 0 && this.solver.value(variable);
  }

  dispose(): void {
    this.solver.dispose();
  }
}

export async function isSatisfiable(cnf: Cnf): Promise<boolean> {
  await loadSat();
  const solver = new CnfSolver(cnf);
  try {
    return solver.isSatisfiable();
  } finally {
    solver.dispose();
  }
}

/**
 * Adds the loop formulas that models violate, until there is no model or one is an answer set.
 * The CNF must be taking in the pages of its theory's trace.
 */
export async function addViolatedLoops(
  cnf: Cnf,
  loops: Loops,
  { loopLimit, onProgress }: { loopLimit?: number; onProgress?: ProgressListener },
): Promise<{ count: number; satisfiable: boolean }> {
  await loadSat();
  const { program, sets } = cnf.theory;
  const finder = await UnfoundedSetFinder.create(program);
  const solver = new CnfSolver(cnf);
  let count = 0;
  try {
    while (solver.isSatisfiable()) {
      const unfounded = finder.find((atom) => solver.isTrue(atom));
      if (unfounded.length === 0) return { count, satisfiable: true };
      count += unfounded.length;
      if (loopLimit !== undefined && count > loopLimit) {
        throw new LimitError(
          `more than ${loopLimit} loop formulas are needed; raise the loop limit`,
        );
      }
      for (const atoms of unfounded) {
        const set = sets.intern(atoms);
        for (const atom of atoms) loops.addLoopNogood(atom, set);
      }
      cnf.theory.trace.flush();
      onProgress?.({ phase: "adding loop formulas", unit: "steps", done: count });
    }
    return { count, satisfiable: false };
  } finally {
    solver.dispose();
    finder.dispose();
  }
}
