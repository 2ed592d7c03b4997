// A flag of the solver that its output does not show, and under which a false claim might be true.
import type { Claim } from "../../check/answers/claim.js";
import type { Falsity } from "../../check/answers/judge-claim.js";
import { projectedAtoms } from "../../check/answers/listing.js";
import { costLevels } from "../../model/cost.js";
import type { Program } from "../../model/program.js";
import { shownStrings } from "../../model/shown.js";

export function likelyFlag(claim: Claim, falsity: Falsity, program: Program): string | undefined {
  const { consequences, isComplete, listed, project, unprinted } = claim;
  const { counterexample, miscounts } = falsity;
  const hasProjection = projectedAtoms(program) !== undefined;
  if (consequences && !project && hasProjection) {
    return "clasp computes consequences only among the atoms of #project; pass --project to judge only those";
  }
  if (isComplete && !listed && costLevels(program).length > 0) {
    return 'if the solver\'s --opt-mode had a bound, certify the program that "drupe-tool bound" writes for it';
  }
  if (!miscounts && project && claim.optimum && counterexample) {
    return "under --project, clasp can miss the optimum unless the projection covers the atoms that cost";
  }
  if (!miscounts) return undefined;
  if (!counterexample)
    return project ? "if the solver ran without --project, leave it out here too" : undefined;
  const key = keyOf(shownStrings(program, counterexample));
  const isListed = listed?.some(({ model }) => keyOf(model.shown) === key);
  if (project || !(isListed || unprinted || hasProjection)) return undefined;
  const evidence = isListed ? "it differs from a listed answer only in hidden atoms; " : "";
  return `${evidence}if the solver ran with --project, pass that here too`;
}

function keyOf(strings: readonly string[]): string {
  return JSON.stringify([...new Set(strings)].filter((text) => text[0] !== "_").sort());
}
