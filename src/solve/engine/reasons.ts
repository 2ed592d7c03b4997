// Gives any reason as a clause, and logs what that rests on and the proof still lacks. Nothing
// enters the proof when it is made or propagates, only when a conflict is traced back through it.
//
// Invariants: a checker derives each `justified` literal by unit propagation, and the clauses that
// it takes for that are never deleted. It propagates as much as any clause that is not `PENDING`.
import {
  about,
  BY_BINARY,
  BY_CLAUSE,
  BY_EXPLANATION,
  BY_LOOP,
  BY_TERNARY,
  hidden,
  isRuledOut,
  KIND,
  NO_REASON,
  trail,
  trailSize,
  values,
} from "./assignment";
import {
  appendixOf,
  axiomLiterals,
  axiomSize,
  clearMark,
  hasMark,
  INTRODUCED,
  originOf,
  RESOLVENT,
  STATED,
  setMark,
} from "./axioms";
import { clearGathered, gather, gathered, membersOf, sizeOf } from "./bodies";
import { Clause, COPY, conflictOwner, LEARNED, LOGGED, LOOP, newClause, PENDING } from "./clauses";
import { proofLiteral, searchLiterals } from "./equivalences";
import { explainInequality, Inequality } from "./inequalities";
import {
  ADD_STEP,
  isFullDialect,
  link,
  logAxiom,
  logClause,
  logKept,
  logLoop,
  logUnfounded,
} from "./log";
import { list, noTable } from "./memory";
import { atoms, NO_LITERAL } from "./program";
import { conflictAtom, Loop } from "./unfounded";

const VISITED: u8 = 1;
const JUSTIFIED: u8 = 2;
/** By variable. */
let states = noTable<u8>();
/** The trail positions of the literals being traced. */
const cone = list<i32>();
/** The decisions and assumptions that the latest tracing came to. */
export const roots = list<i32>();
/** Explanations that are no literal's reason any more, to be learned or freed on backtracking. */
export const spent = list<Clause>();
const literals = list<i32>();
/** An axiom and those that it was resolved from, and the resolvents among them. */
const lineage = list<i32>();
const expanded = list<i32>();

/** How many reasons a caller of `reasonFor` may hold at once. Two more copies are for this file. */
export const PLACES = 200;
const CONFLICT_PLACE = PLACES;
const CONE_PLACE = PLACES + 1;
const copies = memory.data(32 * (PLACES + 2));

export function resizeReasons(capacity: i32, larger: i32): void {
  states = states.enlarged(capacity, larger);
}

/**
 * The reason for a true literal. The clause need not hold the literal itself. It lasts until the
 * next call with the same place.
 */
export function reasonFor(literal: i32, place: i32): Clause {
  const record = about(literal);
  const reason = record.reason;
  const detail = record.detail;
  if (reason & BY_BINARY) return inline.always(copyOf(reason, detail, place));
  const kind = reason & KIND;
  if (kind !== BY_CLAUSE && kind !== BY_EXPLANATION) {
    const clause = explain(reason, literal, detail);
    record.reason = changetype<usize>(clause) | BY_EXPLANATION;
  }
  return changetype<Clause>(record.reason & ~KIND);
}

function copyOf(reason: usize, owner: i32, place: i32): Clause {
  const entry = reason & ~BY_TERNARY;
  const others = 1 + (((reason >> 1) & 1) as i32);
  const copy = changetype<Clause>(copies + 32 * place);
  copy.size = 1 + others;
  copy.cursor = (entry as i32) + 4 * others;
  copy.tag = load<i32>(copy.cursor);
  copy.flags = (COPY | (copy.tag !== 0 ? PENDING : 0)) as u16;
  copy.literals[0] = owner;
  copy.literals[1] = load<i32>(entry);
  copy.literals[2] = load<i32>(entry, 4);
  return copy;
}

/** On level 0: gives each literal a reason that outlasts the entries of the short clauses. */
export function keepReasons(): void {
  for (let position = 0; position < trailSize; position++) {
    const record = about(trail[position]);
    if (!(record.reason & BY_BINARY)) continue;
    const copy = copyOf(record.reason, record.detail, CONE_PLACE);
    literals.length = 0;
    for (let i = 0; i < copy.size && !copy.tag; i++) literals.push(copy.literals[i]);
    record.reason = changetype<usize>(newClause(literals, copy.flags & PENDING, copy.tag));
  }
}

export function conflictClause(conflict: usize): Clause {
  if (conflict & BY_BINARY) return copyOf(conflict, conflictOwner, CONFLICT_PLACE);
  if ((conflict & KIND) === BY_CLAUSE) return changetype<Clause>(conflict);
  const clause = explain(conflict, NO_LITERAL, conflictAtom);
  spent.push(clause);
  return clause;
}

function explain(reason: usize, implied: i32, atom: i32): Clause {
  literals.length = 0;
  if ((reason & KIND) !== BY_LOOP) {
    const inequality = changetype<Inequality>(reason & ~KIND);
    if (!hasMark(inequality.axiom, STATED)) logAxiom(inequality.axiom);
    explainInequality(inequality, implied, literals);
    return newClause(literals, 0, 0);
  }
  const loop = changetype<Loop>(reason & ~KIND);
  literals.push(searchLiterals[2 * atom + 1]);
  for (let i = 0; i < loop.blockerCount; i++) literals.push(searchLiterals[loop.blockers[i]]);
  const clause = newClause(literals, PENDING | LOOP, changetype<i32>(loop));
  clause.cursor = atom;
  return clause;
}

/** Lets a checker derive the value of a literal, given the `roots` that this finds. */
export function justify(literal: i32): void {
  visit(literal);
  logCone();
}

/** Lets a checker propagate with a pending clause. */
export function introduce(clause: Clause): void {
  visitClause(clause, 0);
  logCone();
  logPending(clause);
}

/** Lets a checker falsify the clause's false literals, and use it, given the `roots` it finds. */
export function trace(clause: Clause): void {
  logKept(clause);
  visitClause(clause, i32.MAX_VALUE);
  logCone();
  logPending(clause);
}

function visit(literal: i32): void {
  if (states[literal >> 1]) return;
  states[literal >> 1] = VISITED;
  cone.push(about(literal).position);
}

function visitClause(clause: Clause, deepest: i32): void {
  if ((clause.flags & (PENDING | LOOP)) !== PENDING) {
    for (let i = 0; i < clause.size; i++) visitIfFalse(clause.literals[i], deepest);
    return;
  }
  // The checker's clauses still have the literals that level 0 took out of ours.
  findLineage(clause.tag);
  for (let next = 0; next < lineage.length; next++) {
    const axiom = lineage[next];
    for (let i = 0, size = axiomSize(axiom); i < size; i++) {
      visitIfFalse(searchLiterals[axiomLiterals(axiom)[i]], next === 0 ? deepest : 0);
    }
  }
}

function visitIfFalse(literal: i32, deepest: i32): void {
  if (values[literal] < 0 && about(literal).level <= deepest) visit(literal);
}

/** Goes back from an axiom as far as the resolvents that the proof has. */
function findLineage(last: i32): void {
  lineage.length = 0;
  lineage.push(last);
  for (let next = 0; next < lineage.length; next++) {
    const axiom = lineage[next];
    if (originOf(axiom) !== RESOLVENT || !setMark(axiom, STATED)) continue;
    expanded.push(axiom);
    lineage.pushPair(appendixOf(axiom)[0], appendixOf(axiom)[1]);
  }
  while (expanded.length > 0) clearMark(expanded.pop(), STATED);
}

/** In trail order, because a restated clause leans on the values before it at level 0. */
function logCone(): void {
  roots.length = 0;
  let isPending = false;
  for (let next = 0; next < cone.length; next++) {
    const literal = trail[cone[next]];
    if (about(literal).reason === NO_REASON) roots.push(literal);
    else {
      const reason = reasonFor(literal, CONE_PLACE);
      if (reason.flags & PENDING) isPending = true;
      logKept(reason);
      visitClause(reason, i32.MAX_VALUE);
    }
  }
  if (isPending) cone.sort();
  for (let next = 0; next < cone.length; next++) {
    const literal = trail[cone[next]];
    if (isPending && about(literal).reason !== NO_REASON)
      logPending(reasonFor(literal, CONE_PLACE));
    states[literal >> 1] = about(literal).level === 0 ? JUSTIFIED : 0;
  }
  cone.length = 0;
}

function logPending(clause: Clause): void {
  if (!(clause.flags & PENDING)) return;
  clause.flags &= ~PENDING;
  if (clause.flags & LOOP) {
    logLoopNogood(clause);
    return;
  }
  if (clause.flags & COPY) store<i32>(clause.cursor, 0);
  if (!setMark(clause.tag, INTRODUCED)) return;
  findLineage(clause.tag);
  lineage.sort();
  for (let i = 0; i < lineage.length; i++) logAxiom(lineage[i]);
  literals.length = 0;
  for (let i = 0; i < axiomSize(clause.tag); i++) {
    const literal = searchLiterals[axiomLiterals(clause.tag)[i]];
    if (!isRuledOut(literal)) literals.push(literal);
  }
  const size = literals.length;
  if (mergeIfNameable() && literals.length < size)
    logClause(ADD_STEP, literals.data, literals.length);
}

/** Drops the repeats of `literals`, unless one is hidden. */
function mergeIfNameable(): bool {
  for (let i = 0; i < literals.length; i++) if (hidden[literals[i] >> 1]) return false;
  for (let i = 0; i < literals.length; i++) gather(literals[i]);
  for (let i = 0; i < gathered.length; i++) literals[i] = gathered[i];
  literals.length = gathered.length;
  clearGathered();
  return true;
}

/** Also turns the explanation into the clause to learn, if there is one. */
function logLoopNogood(clause: Clause): void {
  const loop = changetype<Loop>(clause.tag);
  const atom = clause.cursor;
  link(2 * atom + 1);
  for (let i = 0; i < loop.blockerCount; i++) link(loop.blockers[i]);
  literals.length = 0;
  for (let i = 0; i < clause.size; i++) {
    if (!isRuledOut(clause.literals[i])) literals.push(clause.literals[i]);
  }
  const size = literals.length;
  const isNameable = mergeIfNameable();
  // An `l` step gives the very nogood only if it is exact and nothing merged.
  let isRestated = isNameable && literals.length > 1 && (!loop.exact || literals.length < size);
  const isLearned = literals.length > 1 && (isRestated || loop.exact !== 0);
  const flags = isRestated ? LEARNED | LOGGED : LEARNED;
  if (!loop.exact && isFullDialect && gatherInAtoms(loop, atom)) {
    logUnfounded(loop, gathered);
    if (isGatheredAlike()) isRestated = false;
  } else logLoop(loop, atom);
  if (isRestated) logClause(ADD_STEP, literals.data, literals.length);
  if (isRestated && gathered.length > 0) logUnfounded(null, gathered);
  clearGathered();
  clause.tag = isLearned ? changetype<i32>(newClause(literals, flags, 0)) : 0;
}

/** Gathers the loop's clause with atom literals only, if no longer body is among its blockers. */
function gatherInAtoms(loop: Loop, atom: i32): bool {
  gather(2 * atom + 1);
  for (let i = 0; i < loop.blockerCount; i++) {
    const blocker = loop.blockers[i];
    const isBody = blocker >> 1 > atoms;
    const literal = isBody && sizeOf(blocker >> 1) === 1 ? membersOf(blocker >> 1)[0] : blocker;
    if (literal >> 1 > atoms || searchLiterals[literal] !== searchLiterals[blocker]) {
      clearGathered();
      return false;
    }
    gather(literal);
  }
  for (let i = 0; i < gathered.length; i++) link(gathered[i]);
  return true;
}

/** Whether the proof spells `literals` just as the gathered clause. */
function isGatheredAlike(): bool {
  if (gathered.length !== literals.length) return false;
  for (let i = 0; i < literals.length; i++) {
    if (gathered[i] !== proofLiteral(literals[i])) return false;
  }
  return true;
}
