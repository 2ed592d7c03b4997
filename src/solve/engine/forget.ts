// From time to time deletes half of the learned clauses: those of high glue and long unused.
//
// Invariant: no reason is deleted. The proof loses a lemma when the search does, or see ./needed.
import { about, values } from "./assignment";
import { clearGathered, gather, gathered } from "./bodies";
import {
  Clause,
  freeClause,
  GARBAGE,
  isReason,
  LOGGED,
  learned,
  sweep,
  watchesOf,
} from "./clauses";
import { isHasty } from "./load";
import { DELETE_STEP, logClause } from "./log";
import { list } from "./memory";
import { conflicts } from "./propagate";

/** Added to every age, so that glue also tells apart the clauses that were just used. */
const LEAST_AGE = 100;
const LASTING_GLUE: u16 = 2;
/** In conflicts. */
const FIRST_INTERVAL = 2000;
const INTERVAL_GROWTH = 60;

let rounds = 0;
let latest: i64 = 0;
/** Each is a burden above an index into `learned`. */
const candidates = list<u64>();

export function isForgettingDue(): bool {
  if (isHasty && conflicts < 200) return conflicts > latest + 2;
  return conflicts - latest >= FIRST_INTERVAL + INTERVAL_GROWTH * rounds;
}

export function forget(): void {
  rounds++;
  latest = conflicts;
  candidates.length = 0;
  for (let i = 0; i < learned.length; i++) {
    const clause = learned[i];
    if (isReason(clause)) continue;
    if (isSatisfied(clause)) clause.flags |= GARBAGE;
    else if (clause.glue > LASTING_GLUE) {
      const age = ((conflicts as i32) - clause.tag) as u32 as u64;
      candidates.push(
        (min<u64>(u32.MAX_VALUE, clause.glue * (age + LEAST_AGE)) << 32) | (i as u64),
      );
    }
  }
  candidates.sort();
  for (let i = candidates.length >> 1; i < candidates.length; i++) {
    learned[candidates[i] as i32].flags |= GARBAGE;
  }
  collectGarbage();
}

function isSatisfied(clause: Clause): bool {
  for (let i = 0; i < clause.size; i++) {
    if (values[clause.literals[i]] > 0 && about(clause.literals[i]).level === 0) return true;
  }
  return false;
}

/** Deletes the learned clauses that are marked `GARBAGE`. */
export function collectGarbage(): void {
  for (let i = 0; i < learned.length; i++) {
    if (!(learned[i].flags & GARBAGE)) continue;
    gather(learned[i].literals[0]);
    gather(learned[i].literals[1]);
  }
  for (let i = 0; i < gathered.length; i++) sweep(watchesOf(gathered[i]));
  clearGathered();
  let kept = 0;
  for (let i = 0; i < learned.length; i++) {
    const clause = learned[i];
    if (clause.flags & GARBAGE) discard(clause);
    else learned[kept++] = clause;
  }
  learned.length = kept;
}

function discard(clause: Clause): void {
  if (clause.flags & LOGGED && !clause.id) logClause(DELETE_STEP, clause.literals, clause.size);
  freeClause(clause);
}
