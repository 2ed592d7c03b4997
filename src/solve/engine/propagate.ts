// The paper's NogoodPropagation: clauses and weights, then loops. And its undoing.
//
// Invariant: a loop nogood that was logged is attached when its explanation is given up, so it
// cannot be forgotten while that is a reason.
import {
  about,
  BY_EXPLANATION,
  closeLevels,
  KIND,
  level,
  levelEnds,
  NO_REASON,
  trail,
  trailSize,
  unassign,
} from "./assignment";
import {
  attach,
  backtrackClauses,
  Clause,
  freeClause,
  LOOP,
  PENDING,
  propagateClauses,
} from "./clauses";
import { backtrackInequalities, propagateInequalities } from "./inequalities";
import { requeue, savePhase } from "./order";
import { spent } from "./reasons";
import { supports } from "./supports";
import { backtrackUnfounded, propagateUnfounded } from "./unfounded";

/** Undoing this many levels loses so much that the values are saved for the next decisions. */
const LONG_JUMP = 160;

export let conflicts: i64 = 0;
let areClausesFirst = false;

/** For counters, which lemmas would never mention if their weight body were always the quicker. */
export function putClausesFirst(): void {
  areClausesFirst = true;
}

export function countConflict(): void {
  conflicts++;
}

/**
 * Propagates to a fixpoint, or returns a conflict. It goes breadth first, through clauses and weights
 * alike. Letting the cheap kinds finish first takes more work for each conflict, and more conflicts.
 */
export function propagate(): usize {
  let conflict = NO_REASON;
  for (let size = -1; size < trailSize && !conflict; ) {
    size = trailSize;
    conflict = propagateClauses();
    if (areClausesFirst && size < trailSize) continue;
    if (!conflict) conflict = propagateInequalities();
    if (!conflict && size === trailSize && supports.length > 0) conflict = propagateUnfounded();
  }
  return conflict;
}

export function backtrack(target: i32): void {
  if (target >= level) return;
  const size = levelEnds[target];
  backtrackClauses(size);
  backtrackInequalities(size);
  backtrackUnfounded(size);
  const saves = level - target >= LONG_JUMP;
  for (let i = trailSize - 1; i >= size; i--) {
    const literal = trail[i];
    const reason = about(literal).reason;
    if ((reason & KIND) === BY_EXPLANATION) spent.push(changetype<Clause>(reason & ~KIND));
    if (saves) savePhase(literal);
    unassign(literal);
    inline.always(requeue(literal >> 1));
  }
  closeLevels(target);
  while (spent.length > 0) {
    const explanation = spent.pop();
    if ((explanation.flags & (LOOP | PENDING)) === LOOP && explanation.tag) {
      const nogood = changetype<Clause>(explanation.tag);
      nogood.tag = conflicts as i32;
      attach(nogood);
    }
    freeClause(explanation);
  }
}
