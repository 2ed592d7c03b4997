// The invariants that take a whole pass to assert. Only the debug build has them.
import {
  about,
  BY_CLAUSE,
  hidden,
  KIND,
  levelEnds,
  NO_REASON,
  trail,
  trailSize,
  values,
  variables,
} from "./assignment";
import { Clause, entriesOf, GARBAGE, LEARNED, watchesOf } from "./clauses";
import { inequalities } from "./inequalities";

/** When propagation has come to a fixpoint. With `isTotal`, no decision is left. */
export function assertInvariants(isTotal: bool): void {
  assertTrail();
  for (let literal = 0; literal < 2 * variables; literal++) {
    assert(values[literal] === -values[literal ^ 1]);
    assert(!isTotal || values[literal] !== 0 || hidden[literal >> 1]);
    assertClausesOf(literal);
  }
  for (let i = 0; i < inequalities.length; i++) {
    const inequality = inequalities[i];
    let slack = inequality.fullSlack;
    for (let j = 0; j < inequality.size; j++) {
      if (values[inequality.terms[2 * j]] < 0) slack -= inequality.terms[2 * j + 1];
    }
    assert(slack === inequality.slack && (slack >= 0 || values[inequality.escape] > 0));
  }
}

function assertTrail(): void {
  for (let position = 0, level = 0; position < trailSize; position++) {
    while (level < levelEnds.length && levelEnds[level] === position) level++;
    const literal = trail[position];
    const record = about(literal);
    assert(values[literal] > 0 && record.position === position && record.level === level);
    if (record.reason === NO_REASON || (record.reason & KIND) !== BY_CLAUSE) continue;
    const reason = changetype<Clause>(record.reason);
    for (let i = 0; i < reason.size; i++) {
      const other = reason.literals[i];
      assert(other === literal || (values[other] < 0 && about(other).position < position));
    }
  }
}

/** A learned clause may have been attached when it was unit already, and then implies nothing. */
function assertClausesOf(literal: i32): void {
  const isFalse = values[literal] < 0;
  const entries = entriesOf(literal);
  for (let at = entries.binaries; at < entries.ternaries && isFalse; at += 8) {
    assert(values[load<i32>(at)] > 0);
  }
  for (let at = entries.ternaries; at < entries.end && isFalse; at += 12) {
    assert((values[load<i32>(at)] as i32) + values[load<i32>(at, 4)] >= 0);
  }
  const watches = watchesOf(literal);
  for (let i = 0; i < watches.length; i += 2) {
    const clause = changetype<Clause>(watches[i + 1]);
    assert(!(clause.flags & GARBAGE));
    assert(clause.literals[0] === literal || clause.literals[1] === literal);
    let holds = !isFalse || (clause.flags & LEARNED) !== 0;
    for (let j = 0; j < clause.size && !holds; j++) holds = values[clause.literals[j]] > 0;
    assert(holds);
  }
}
