// CaDiCaL on a CNF.
import { IntMap } from "../../base/int-map.js";
import { breathe, STRIDE } from "../../base/work.js";
import { loadSat, SatSolver } from "../../solve/cadical.js";
import type { Formula } from "./formula.js";

/** CaDiCaL cannot be interrupted, so it gets this many at a time. */
const CONFLICTS_A_SLICE = 2000;

export async function isSatisfiable(cnf: Formula, signal?: AbortSignal): Promise<boolean> {
  // Atoms may be far apart.
  const variables = new IntMap();
  let variableCount = 0;
  const dense = (literal: number): number => {
    const variable = Math.abs(literal);
    if (variables.get(variable) === 0) variables.set(variable, ++variableCount);
    return Math.sign(literal) * variables.get(variable);
  };
  await loadSat();
  const solver = new SatSolver();
  try {
    for (const block of cnf.blocks()) {
      for (let clause = 1; clause <= block.clauseCount; clause++) {
        solver.addClause(block.clause(clause).map(dense));
        if (clause % STRIDE === 1) await breathe(signal);
      }
    }
    for (;;) {
      const status = solver.solve([], CONFLICTS_A_SLICE);
      await breathe(signal);
      if (status !== "unknown") return status === "satisfiable";
    }
  } finally {
    solver.dispose();
  }
}
