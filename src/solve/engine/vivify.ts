// Shortens learned clauses: it falsifies their literals one by one, and keeps those that unit
// propagation needs to reach a conflict or to satisfy the clause. The result is RUP by construction.
//
// Invariant: it starts and ends on level 0, and leaves the saved phases alone.
import { assign, NO_REASON, openLevel, values } from "./assignment";
import { Clause, GARBAGE, LEARNED, LOGGED, learned, newClause, ticks, VIVIFIED } from "./clauses";
import { addClause, noteConflict, violated } from "./load";
import { ADD_STEP, logClause } from "./log";
import { list } from "./memory";
import { activityOf } from "./order";
import { NO_LITERAL } from "./program";
import { backtrack, propagate } from "./propagate";
import { conflictClause, reasonFor, roots, trace } from "./reasons";
import { P } from "./tune";

let ticksAfterLatest: i64 = 0;
const order = list<u64>();
const candidates = list<u64>();
const shorter = list<i32>();

export function vivify(): void {
  const limit = ticks + ((((ticks - ticksAfterLatest) as f64) * P[11]) as i64);
  candidates.length = 0;
  for (let i = 0; i < learned.length; i++) {
    const clause = learned[i];
    if (
      clause.flags & VIVIFIED ||
      !(clause.flags & LOGGED) ||
      clause.size < 3 ||
      (clause.glue as f64) > P[16]
    )
      continue;
    candidates.push(
      ((clause.glue as u64) << 48) | ((min(clause.size, 0xffff) as u64) << 32) | (i as u64),
    );
  }
  candidates.sort();
  for (let i = 0; i < candidates.length && ticks < limit; i++) {
    if (!violated) noteConflict(propagate());
    if (violated) break;
    shorten(learned[candidates[i] as i32]);
  }
  ticksAfterLatest = ticks;
}

function shorten(clause: Clause): void {
  clause.flags |= VIVIFIED;
  order.length = 0;
  for (let i = 0; i < clause.size; i++) {
    const literal = clause.literals[i];
    if (values[literal] > 0) return;
    order.push((~reinterpret<u64>(activityOf(literal)) & ((-1 as u64) << 32)) | (literal as u64));
  }
  order.sort();
  let conflict = NO_REASON;
  let satisfied = NO_LITERAL;
  for (let i = 0; i < order.length && !conflict && satisfied === NO_LITERAL; i++) {
    const literal = order[i] as i32;
    if (values[literal] > 0) satisfied = literal;
    if (values[literal] !== 0) continue;
    openLevel();
    assign(literal ^ 1, NO_REASON);
    conflict = propagate();
  }
  assert(conflict !== NO_REASON || satisfied !== NO_LITERAL);
  trace(conflict ? conflictClause(conflict) : reasonFor(satisfied));
  shorter.length = 0;
  if (!conflict) shorter.push(satisfied);
  for (let i = 0; i < roots.length; i++) shorter.push(roots[i] ^ 1);
  const isShorter = shorter.length < clause.size;
  if (isShorter) logClause(ADD_STEP, shorter.data, shorter.length);
  backtrack(0, false);
  if (!isShorter) return;
  const replacement = newClause(shorter, LEARNED | LOGGED | VIVIFIED, clause.tag);
  replacement.glue = min(replacement.glue, clause.glue);
  addClause(replacement);
  clause.flags |= GARBAGE;
}
