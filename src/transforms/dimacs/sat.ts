// CaDiCaL on a CNF: to decide it, and to find the loop formulas that it lacks.

import { LimitError } from "../../base/errors.js";
import { IntMap } from "../../base/int-map.js";
import { breathe, STRIDE, type WorkOptions } from "../../base/work.js";
import { loadSat, SatSolver } from "../../solve/cadical.js";
import { UnfoundedSetFinder } from "../../solve/unfounded-finder.js";
import type { Cnf } from "./cnf.js";
import type { ClauseList, Formula } from "./formula.js";

/** CaDiCaL cannot be interrupted, so it gets this many at a time. */
const CONFLICTS_A_SLICE = 2000;

/** A solver that numbers variables densely, as atoms may be far apart. */
class CnfSolver {
  private readonly solver = new SatSolver();
  private readonly variables = new IntMap();
  private variableCount = 0;

  /** Takes the clauses that follow the first `skipped`. */
  async add(block: ClauseList, skipped: number, signal?: AbortSignal): Promise<void> {
    const { variables } = this;
    const dense = (literal: number): number => {
      const variable = Math.abs(literal);
      if (variables.get(variable) === 0) variables.set(variable, ++this.variableCount);
      return Math.sign(literal) * variables.get(variable);
    };
    for (let clause = skipped + 1; clause <= block.clauseCount; clause++) {
      this.solver.addClause(block.clause(clause).map(dense));
      if (clause % STRIDE === 1) await breathe(signal);
    }
  }

  async isSatisfiable(signal?: AbortSignal): Promise<boolean> {
    for (;;) {
      const status = this.solver.solve([], CONFLICTS_A_SLICE);
      await breathe(signal);
      if (status !== "unknown") return status === "satisfiable";
    }
  }

  isTrue(number: number): boolean {
    const variable = this.variables.get(number);
    return variable !== 0 && this.solver.value(variable);
  }

  dispose(): void {
    this.solver.dispose();
  }
}

export async function isSatisfiable(cnf: Formula, signal?: AbortSignal): Promise<boolean> {
  await loadSat();
  const solver = new CnfSolver();
  try {
    for (const block of cnf.blocks()) await solver.add(block, 0, signal);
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
  const solver = new CnfSolver();
  let count = 0;
  try {
    await solver.add(cnf, 0, signal);
    while (await solver.isSatisfiable(signal)) {
      const unfounded = finder.find((atom) => solver.isTrue(cnf.numberOf(atom)));
      if (unfounded.length === 0) return { count, satisfiable: true };
      count += unfounded.length;
      if (loopLimit !== undefined && count > loopLimit) {
        throw new LimitError(
          `more than ${loopLimit} loop formulas are needed; raise the loop limit`,
        );
      }
      const before = cnf.clauseCount;
      for (const atoms of unfounded) addLoop(atoms);
      await solver.add(cnf, before, signal);
      onProgress?.({ phase: "adding loop formulas", unit: "steps", done: count });
    }
    return { count, satisfiable: false };
  } finally {
    solver.dispose();
  }
}
