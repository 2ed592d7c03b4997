// CaDiCaL on a CNF: to decide it, and to find the loop formulas that it lacks.

import { LimitError } from "../../base/errors.js";
import { IntMap } from "../../base/int-map.js";
import { breathe, STRIDE, type WorkOptions } from "../../base/work.js";
import { loadSat, SatSolver } from "../../solve/cadical.js";
import { UnfoundedSetFinder } from "../../solve/unfounded-finder.js";
import type { Cnf } from "./cnf.js";

/** CaDiCaL cannot be interrupted, so it gets this many at a time. */
const CONFLICTS_A_SLICE = 2000;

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

  async isSatisfiable(signal?: AbortSignal): Promise<boolean> {
    const { cnf, variables } = this;
    const dense = (literal: number): number => {
      const variable = Math.abs(literal);
      if (variables.get(variable) === 0) variables.set(variable, ++this.variableCount);
      return Math.sign(literal) * variables.get(variable);
    };
    while (this.clauseCount < cnf.clauseCount) {
      this.solver.addClause(cnf.clause(++this.clauseCount).map(dense));
      if (this.clauseCount % STRIDE === 0) await breathe(signal);
    }
    for (;;) {
      const status = this.solver.solve([], CONFLICTS_A_SLICE);
      await breathe(signal);
      if (status !== "unknown") return status === "satisfiable";
    }
  }

  isTrue(atom: number): boolean {
    const variable = this.variables.get(this.cnf.numberOf(atom));
    return variable !== 0 && this.solver.value(variable);
  }

  dispose(): void {
    this.solver.dispose();
  }
}

export async function isSatisfiable(cnf: Cnf, signal?: AbortSignal): Promise<boolean> {
  await loadSat();
  const solver = new CnfSolver(cnf);
  try {
    return await solver.isSatisfiable(signal);
  } finally {
    solver.dispose();
  }
}

/**
 * Adds the loop formulas that models violate, until there is no model or one is an answer set.
 */
export async function addViolatedLoops(
  cnf: Cnf,
  addLoop: (atoms: readonly number[]) => void,
  { loopLimit, onProgress, signal }: WorkOptions & { loopLimit?: number },
): Promise<{ count: number; satisfiable: boolean }> {
  await loadSat();
  const { program } = cnf.theory;
  const finder = await UnfoundedSetFinder.create(program);
  const solver = new CnfSolver(cnf);
  let count = 0;
  try {
    while (await solver.isSatisfiable(signal)) {
      const unfounded = finder.find((atom) => solver.isTrue(atom));
      if (unfounded.length === 0) return { count, satisfiable: true };
      count += unfounded.length;
      if (loopLimit !== undefined && count > loopLimit) {
        throw new LimitError(
          `more than ${loopLimit} loop formulas are needed; raise the loop limit`,
        );
      }
      for (const atoms of unfounded) addLoop(atoms);
      onProgress?.({ phase: "adding loop formulas", unit: "steps", done: count });
    }
    return { count, satisfiable: false };
  } finally {
    solver.dispose();
  }
}
