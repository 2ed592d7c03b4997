// Finds the antecedents of a conflict, and moves them into the core.
//
// `used` receives the id of each nogood or weight body that is used for the first time, negated if
// it is the reason of a top-level literal. When hints are on, `hints` receives each derivation in
// the words that check/hints.ts describes.
import {
  decode,
  FALSE,
  marks,
  positionOf,
  reasonAt,
  trailAt,
  trailSize,
  truthOf,
} from "./assignment";
import { flagsOf, idOf, joinCore, LITERALS, literalAt, setFlag, totalSize, USED } from "./clauses";
import { clear, endOf, push, setEnd, startOf } from "./memory";
import {
  allowanceOf,
  firstUse,
  guardOf,
  stackEnd,
  TERMS,
  termsEnd,
  weightAt,
  weightIdOf,
  weightIn,
} from "./weights";

const NOGOOD: u32 = 0;
const UNIT: u32 = 1;
const WEIGHT_REASON: u32 = 2;
const END: u32 = 3;

/** The bits of `marks`: in the derivation at hand, and a top-level literal that has had its own. */
const MARKED: u8 = 1;
const JUSTIFIED: u8 = 2;

export const used = memory.data(16);
export const hints = memory.data(16);
let hintsOn: bool = false;
/** The positions of the top-level and assumed literals that are marked in this derivation. */
const marked = memory.data(16);
/** Top-level literals whose own derivation is still to be given. */
const unjustified = memory.data(16);
/** The clause that explains an inference of the weight propagator. */
const reason = memory.data(16);
/** The size of the top-level trail, and the marked literals above it that wait for their turn. */
let top: u32 = 0;
let waiting: u32 = 0;
let followsTopLevel: bool = false;

export function recordHints(): void {
  hintsOn = true;
}

function isMarked(position: u32): bool {
  return (load<u8>(marks + position) & MARKED) !== 0;
}

/** Marks a literal that needs no derivation here: an assumption, or the subject itself. */
export function markGiven(literal: u32): void {
  const position = positionOf(literal);
  store<u8>(marks + position, load<u8>(marks + position) | MARKED);
  push(marked, position);
}

function need(literal: u32): void {
  const position = positionOf(literal);
  const mark = load<u8>(marks + position);
  if (position >= top) {
    store<u8>(marks + position, MARKED);
    waiting += MARKED - mark;
  } else if (followsTopLevel && !(mark & MARKED)) {
    store<u8>(marks + position, MARKED | JUSTIFIED);
    push(marked, position);
    if (hintsOn) push(hints, ((literal ^ 1) << 2) | UNIT);
    if (!(mark & JUSTIFIED)) push(unjustified, literal ^ 1);
  }
}

function useClause(clause: usize, implied: u32, forGood: bool): void {
  for (let i: u32 = 0; !ASC_NO_ASSERT && i < totalSize(clause); i++) {
    assert(literalAt(clause, i) === implied || truthOf(literalAt(clause, i)) === FALSE);
  }
  if (forGood || !(flagsOf(clause) & USED)) {
    push(used, forGood ? -idOf(clause) : idOf(clause));
    setFlag(clause, USED);
    joinCore(clause);
  }
  if (hintsOn) push(hints, (idOf(clause) << 2) | NOGOOD);
  const end = clause + (totalSize(clause) << 2);
  for (let at = clause; at < end; at += 4) inline.always(need(load<u32>(at, LITERALS)));
}

/**
 * Builds the reason for `implied`, or for a conflict if that is 0: the guard, and terms that were
 * false before and outweigh the allowance. Terms that are needed anyway are taken first.
 */
function useWeights(constraint: usize, implied: u32): void {
  if (firstUse(constraint)) push(used, weightIdOf(constraint));
  const guard = guardOf(constraint);
  const before = implied ? positionOf(implied) : trailSize;
  const weight = implied ? weightIn(constraint, implied) : 0;
  let rest = allowanceOf(constraint) - weight;
  clear(reason);
  push(reason, guard ^ 1);
  if (weight) push(reason, implied);
  // The stack is never longer than the terms, but only these have the heaviest first.
  const stacked = stackEnd(constraint) - termsEnd(constraint);
  const isSparse = stacked << 3 < termsEnd(constraint) - constraint - TERMS;
  const first = isSparse ? termsEnd(constraint) : constraint + TERMS;
  const end = isSparse ? stackEnd(constraint) : termsEnd(constraint);
  for (let pass = 0; pass < 2; pass++) {
    for (let term = first; term < end && rest >= 0; term += 8) {
      const literal = load<u32>(term);
      if (truthOf(literal) !== FALSE || positionOf(literal) >= before) continue;
      if (isMarked(positionOf(literal)) !== (pass === 0)) continue;
      rest -= weightAt(term);
      push(reason, literal);
    }
  }
  assert(rest < 0);
  if (hintsOn) {
    push(hints, (endOf(reason) - startOf(reason)) | WEIGHT_REASON);
    for (let at = startOf(reason); at < endOf(reason); at += 4) {
      push(hints, decode(load<u32>(at) ^ 1));
    }
  }
  for (let at = startOf(reason); at < endOf(reason); at += 4) need(load<u32>(at));
}

function use(antecedent: usize, implied: u32, forGood: bool): void {
  if (antecedent & 1) useWeights(antecedent - 1, implied);
  else useClause(antecedent, implied, forGood);
}

function endDerivation(subject: u32): void {
  if (hintsOn) push(hints, (subject << 2) | END);
  for (let at = startOf(marked); at < endOf(marked); at += 4) {
    const mark = marks + load<u32>(at);
    store<u8>(mark, load<u8>(mark) & JUSTIFIED);
  }
  clear(marked);
}

/**
 * Analyzes a conflict: a reason, or else a false top-level literal that was to be assumed. The
 * assumptions must have been marked as given. Only a `deep` analysis follows top-level literals to
 * their reasons, which must then all be in place.
 */
export function analyze(topSize: u32, conflict: usize, refused: u32, deep: bool): void {
  followsTopLevel = deep;
  top = topSize;
  if (conflict) use(conflict, 0, false);
  else if (refused) need(refused);
  for (let position = trailSize; waiting > 0; ) {
    // Most of the trail has no part in the conflict.
    while (position >= 8 && load<u64>(marks + position - 8) === 0) position -= 8;
    if (!isMarked(--position) || !reasonAt(position)) continue;
    use(reasonAt(position), trailAt(position), false);
    store<u8>(marks + position, 0);
    waiting--;
  }
  endDerivation(0);
  while (endOf(unjustified) > startOf(unjustified)) {
    setEnd(unjustified, endOf(unjustified) - 4);
    const literal = load<u32>(endOf(unjustified));
    markGiven(literal);
    use(reasonAt(positionOf(literal)), literal, true);
    endDerivation(literal);
  }
}
