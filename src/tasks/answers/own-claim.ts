// Our own solver's result, as a claim to be judged like any other.
import type { Claim } from "../../check/answers/claim.js";
import type { Judge } from "../../check/answers/judge.js";
import { literalsOf } from "../../check/answers/restrictions.js";
import { answerLines } from "../../io/answers/answer-line.js";
import { costLevels } from "../../model/cost.js";
import { type AnswerSet, answerSetOf } from "../../model/shown.js";
import type { SolverEvidence } from "./solver-evidence.js";

export interface OwnClaim {
  readonly result: {
    readonly verdict: "satisfiable" | "unsatisfiable" | "optimum";
    readonly answerSet?: AnswerSet;
  };
  readonly claim: Claim;
  /** The same, as `prove` prints it. */
  readonly text: string;
}

export async function ownClaim(
  judge: Judge,
  solver: SolverEvidence,
  mayOptimize: boolean,
): Promise<OwnClaim> {
  const { program } = judge;
  const { file } = program;
  const optimizes = mayOptimize && costLevels(program).length > 0;
  const atoms = await (optimizes ? solver.optimize(program) : judge.refute(program, "refutation"));
  if (!atoms) {
    const claim = { file, single: [], isComplete: true };
    return { result: { verdict: "unsatisfiable" }, claim, text: "s UNSATISFIABLE\n" };
  }
  solver.known = literalsOf(program, atoms);
  const answerSet = answerSetOf(program, atoms);
  const optimum = optimizes ? answerSet.cost : undefined;
  const lines = answerLines(program, { shown: answerSet.shown, cost: optimum ?? [] });
  return {
    result: { verdict: optimizes ? "optimum" : "satisfiable", answerSet },
    claim: { file, single: [{ model: { atoms }, cost: optimum }], optimum },
    text: `s ${optimizes ? "OPTIMUM FOUND" : "SATISFIABLE"}\n${lines.join("\n")}\n`,
  };
}
