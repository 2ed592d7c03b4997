// The paper's CDNL-ASP-DRUPE. It runs in slices, and where a slice ends has no effect on the search.
//
// Invariant: the assumptions are all on level 1, so a conflict there ends the search.
import { analyze, antecedents, assertingLevel, glue, lemma } from "./analyze";
import {
  assign,
  level,
  levelEnds,
  NO_REASON,
  openLevel,
  trail,
  values,
  variables,
} from "./assignment";
import { clearGathered, gather, isGathered, ungather } from "./bodies";
import { attachAndAssert, LEARNED, LOGGED, newClause, ticks } from "./clauses";
import { eliminate, isEliminationDue } from "./eliminate";
import { searchLiterals } from "./equivalences";
import { forget, isForgettingDue } from "./forget";
import { assertInvariants } from "./invariants";
import { violated } from "./load";
import { link, logLemma } from "./log";
import { List, list } from "./memory";
import { activityOf, decay, select } from "./order";
import { NO_LITERAL } from "./program";
import { backtrack, conflicts, countConflict, propagate } from "./propagate";
import { conflictClause, justify, roots, trace } from "./reasons";
import { isRestartDue, noteLemma } from "./restarts";

const PAUSED = 0;
/** The nogood of the assumptions in `core` is RUP, and the host may log it. */
const REFUTED = 1;
/** The assignment is total. Unless there are head cycles, it is an answer set. */
const TOTAL = 2;
/** The search has come to `testLevel`, where the host wants to test minimality. */
const TEST_DUE = 3;

const TICKS_PER_SLICE = 50000;
/** With fewer variables, the debug build asserts all invariants before every decision. */
const SMALL = 100;

export let decisions: i64 = 0;
/** Literals of the proof. */
const assumptions = list<i32>();
export const core = list<i32>();
let assumed = 0;
let inconsistent = false;
let testLevel = i32.MAX_VALUE;
let reported = NO_REASON;

/** Goes back to level 0, to search next for answer sets with these literals, none hidden. */
export function assume(literals: List<i32>): void {
  assert(!reported);
  backtrack(0);
  assumptions.length = 0;
  for (let i = 0; i < literals.length; i++) assumptions.push(literals[i]);
}

export function setTestLevel(target: i32): void {
  testLevel = target;
}

/** Learns from a conflict that propagation cannot see. The next call of `run` must follow at once. */
export function report(conflict: usize): void {
  reported = conflict;
}

/** Searches for a short while, and not beyond the conflict with the given number. */
export function run(lastConflict: f64): i32 {
  const rootLevel = min(1, assumptions.length);
  const lastTick = ticks + TICKS_PER_SLICE;
  core.length = 0;
  while (!inconsistent) {
    const conflict = violated ? violated : reported ? reported : propagate();
    reported = NO_REASON;
    if (conflict) {
      if (!learn(conflict, rootLevel)) return REFUTED;
    } else if (level < rootLevel) {
      openLevel();
      assumed = 0;
    } else if (level === 1 && assumed < assumptions.length) {
      if (!assumeNext()) return REFUTED;
    } else if (ticks > lastTick || (conflicts as f64) > lastConflict) return PAUSED;
    else if (isEliminationDue()) eliminate();
    else if (isRestartDue()) restart(rootLevel);
    else if (isForgettingDue()) forget();
    else {
      const literal = select();
      if (!ASC_NO_ASSERT && (variables < SMALL || literal === NO_LITERAL)) {
        assertInvariants(literal === NO_LITERAL);
      }
      if (literal === NO_LITERAL) return TOTAL;
      if (level >= testLevel) return TEST_DUE;
      decisions++;
      openLevel();
      assign(literal, NO_REASON);
    }
  }
  return REFUTED;
}

function assumeNext(): bool {
  while (assumed < assumptions.length) {
    const literal = searchLiterals[assumptions[assumed++]];
    if (values[literal] > 0) continue;
    if (values[literal] === 0) {
      assign(literal, NO_REASON);
      break;
    }
    justify(literal);
    roots.push(literal);
    findCore();
    return false;
  }
  return true;
}

/** Picks the assumptions that stand for `roots`. */
function findCore(): void {
  for (let i = 0; i < roots.length; i++) gather(roots[i]);
  for (let i = 0; i < assumptions.length; i++) {
    if (!isGathered(searchLiterals[assumptions[i]])) continue;
    ungather(searchLiterals[assumptions[i]]);
    core.push(assumptions[i]);
    link(assumptions[i]);
  }
  clearGathered();
  backtrack(0);
}

function learn(conflict: usize, rootLevel: i32): bool {
  countConflict();
  const clause = conflictClause(conflict);
  if (!analyze(clause, rootLevel)) {
    trace(clause);
    inconsistent = roots.length === 0;
    findCore();
    return false;
  }
  backtrack(assertingLevel());
  const learned = newClause(lemma, LEARNED | LOGGED, conflicts as i32);
  learned.glue = min(glue, 0xffff) as u16;
  logLemma(learned, antecedents);
  attachAndAssert(learned);
  decay();
  noteLemma(glue);
  return true;
}

/** Keeps the decisions that would only be made again. */
function restart(rootLevel: i32): void {
  const next = select();
  if (next === NO_LITERAL) return;
  let kept = rootLevel;
  while (kept < level && activityOf(trail[levelEnds[kept]]) > activityOf(next)) kept++;
  backtrack(kept);
}
