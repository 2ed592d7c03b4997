// The paper's ConflictAnalysis: resolution to the first unique implication point, and then removal of
// the literals that the others imply. With shrinking, those of a lower level give way to its
// implication point too, where that adds no literal. Hidden variables are resolved away on every level.
//
// Invariants: each clause that is resolved on has been introduced to the proof, so the lemma is RUP.
// Between calls only justified variables of level 0 are marked, and they stay so.
import { about, hidden, level, levelEnds, NO_REASON, trail, trailSize, values } from "./assignment";
import { Clause, LEARNED, PENDING } from "./clauses";
import { list, noTable, Table } from "./memory";
import { bump, noteOccurrence } from "./order";
import { NO_LITERAL } from "./program";
import { conflicts } from "./propagate";
import { introduce, justify, PLACES, reasonFor } from "./reasons";

/** The lemma's assignment implies the variable's value, or is known not to. */
const IMPLIED: u8 = 1;
const NOT_IMPLIED: u8 = 2;
const IN_BLOCK: u8 = 4;

/** The result, with the asserted literal first. */
export const lemma = list<i32>();
/** The ids of the lemmas that it was derived from. */
export const antecedents = list<i32>();
/** The number of levels in the lemma. */
export let glue = 0;
let marks = noTable<u8>();
const marked = list<i32>();
/** By level: the latest `stamp` at which it was counted. */
let stamps = noTable<i64>();
let stamp: i64 = 0;
/** By level: the earliest trail position among the lemma's literals on it. */
let earliest = noTable<i32>();

let shrinks = false;
/** While shrinking: the lemma's trail positions, and the literals met on one level. */
const positions = list<i32>();
const block = list<i32>();

/** Shrinks lemmas, and bumps only what is left. That pays where a bound on costs gives long reasons. */
export function allowShrinking(): void {
  shrinks = true;
}

export function resizeAnalysis(capacity: i32, larger: i32): void {
  marks = marks.enlarged(capacity, larger);
  stamps = stamps.enlarged(capacity, larger);
  earliest = earliest.enlarged(capacity, larger);
}

/** Finds a lemma. False if the conflict needs no decision above the root level. */
export function analyze(conflict: Clause, rootLevel: i32): bool {
  antecedents.length = 0;
  const found = level > rootLevel && resolve(conflict, rootLevel);
  if (found) {
    resolveHidden();
    if (!shrinks) bumpLemma();
    minimize();
    if (shrinks) {
      shrink();
      bumpLemma();
    }
    glue = countLevels(lemma.data, lemma.length);
    for (let i = 0; i < lemma.length; i++) noteOccurrence(lemma[i]);
  }
  while (marked.length > 0) marks[marked.pop()] = 0;
  return found;
}

function bumpLemma(): void {
  for (let i = 1; i < lemma.length; i++) bump(lemma[i] >> 1);
}

/** The highest level of the lemma, but for its first literal. */
export function assertingLevel(): i32 {
  let highest = 0;
  for (let i = 1; i < lemma.length; i++) highest = max(highest, about(lemma[i]).level);
  return highest;
}

function mark(literal: i32, value: u8): void {
  marks[literal >> 1] = value;
  marked.push(literal >> 1);
}

function resolve(conflict: Clause, rootLevel: i32): bool {
  let conflictLevel = level;
  let position = trailSize;
  lemma.length = 0;
  lemma.push(NO_LITERAL);
  let open = addLiterals(conflict, conflictLevel);
  while (true) {
    if (open === 0) {
      // A nogood that is not watched can be violated well below the current level.
      conflictLevel = assertingLevel();
      if (conflictLevel <= rootLevel) return false;
      let kept = 1;
      for (let i = 1; i < lemma.length; i++) {
        if (about(lemma[i]).level < conflictLevel) lemma[kept++] = lemma[i];
      }
      open = lemma.length - kept;
      lemma.length = kept;
      position = levelEnds[conflictLevel];
    }
    do position--;
    while (!marks[trail[position] >> 1]);
    const literal = trail[position];
    if (--open === 0 && !hidden[literal >> 1]) {
      lemma[0] = literal ^ 1;
      return true;
    }
    open += addLiterals(inline.always(reasonFor(literal, 0)), conflictLevel);
  }
}

/** Takes in the new literals of a clause, and counts those on the conflict level. */
function addLiterals(clause: Clause, conflictLevel: i32): i32 {
  use(clause);
  if (clause.flags & LEARNED) {
    clause.tag = conflicts as i32;
    if (clause.glue > 2) {
      clause.glue = min<i32>(clause.glue, countLevels(clause.literals, clause.size)) as u16;
    }
  }
  let open = 0;
  for (let i = 0, size = clause.size; i < size; i++) {
    const literal = clause.literals[i];
    if (marks[literal >> 1]) continue;
    assert(values[literal] < 0);
    const literalLevel = about(literal).level;
    if (literalLevel === 0) {
      settle(literal);
      continue;
    }
    mark(literal, IMPLIED);
    if (literalLevel === conflictLevel) {
      bump(literal >> 1);
      open++;
    } else lemma.push(literal);
  }
  return open;
}

function use(clause: Clause): void {
  if (clause.flags & PENDING) introduce(clause);
  else if (clause.id) antecedents.push(clause.id);
}

function settle(literal: i32): void {
  justify(literal);
  marks[literal >> 1] = IMPLIED;
}

function resolveHidden(): void {
  let kept = 1;
  for (let i = 1; i < lemma.length; i++) {
    const literal = lemma[i];
    if (hidden[literal >> 1]) addLiterals(reasonFor(literal ^ 1, 0), -1);
    else lemma[kept++] = literal;
  }
  lemma.length = kept;
}

function countLevels(literals: Table<i32>, size: i32): i32 {
  let count = 0;
  stamp++;
  for (let i = 0; i < size; i++) {
    const literalLevel = about(literals[i]).level;
    count += i32(stamps[literalLevel] !== stamp);
    stamps[literalLevel] = stamp;
  }
  return count;
}

function minimize(): void {
  stamp++;
  for (let i = 1; i < lemma.length; i++) {
    const record = about(lemma[i]);
    if (stamps[record.level] !== stamp || record.position < earliest[record.level]) {
      earliest[record.level] = record.position;
    }
    stamps[record.level] = stamp;
  }
  let kept = 1;
  for (let i = 1; i < lemma.length; i++) if (!isImplied(lemma[i], 0)) lemma[kept++] = lemma[i];
  lemma.length = kept;
}

/** Whether the reason for a false literal rests, at any depth, on the lemma alone. */
function isImplied(literal: i32, depth: i32): bool {
  const record = about(literal);
  if (record.reason === NO_REASON || depth >= PLACES) return false;
  if (stamps[record.level] !== stamp || record.position <= earliest[record.level]) return false;
  const reason = inline.always(reasonFor(literal ^ 1, depth));
  for (let i = 0, size = reason.size; i < size; i++) {
    const other = reason.literals[i];
    if (other === (literal ^ 1) || marks[other >> 1] === IMPLIED) continue;
    if (marks[other >> 1] === NOT_IMPLIED) return false;
    if (about(other).level === 0) settle(other);
    else if (isImplied(other, depth + 1)) mark(other, IMPLIED);
    else {
      mark(other, NOT_IMPLIED);
      return false;
    }
  }
  use(reason);
  return true;
}

/** Replaces the literals of a level by one that implies them all, where that adds no other. */
function shrink(): void {
  positions.length = 0;
  for (let i = 1; i < lemma.length; i++) positions.push(about(lemma[i]).position);
  positions.sort();
  lemma.length = 1;
  for (let end = positions.length; end > 0; ) {
    const blockLevel = about(trail[positions[end - 1]]).level;
    let start = end - 1;
    while (start > 0 && about(trail[positions[start - 1]]).level === blockLevel) start--;
    const dominator = end - start > 1 ? dominatorOf(start, end, blockLevel) : NO_LITERAL;
    if (dominator !== NO_LITERAL) lemma.push(dominator ^ 1);
    else for (let i = end - 1; i >= start; i--) lemma.push(trail[positions[i]] ^ 1);
    end = start;
  }
}

function dominatorOf(start: i32, end: i32, blockLevel: i32): i32 {
  for (let i = start; i < end; i++) addToBlock(trail[positions[i]]);
  let dominator = NO_LITERAL;
  for (let position = positions[end - 1], resolved = 0; ; position--) {
    const literal = trail[position];
    if (!(marks[literal >> 1] & IN_BLOCK)) continue;
    if (++resolved === block.length && !hidden[literal >> 1]) dominator = literal;
    if (resolved === block.length || !resolveInBlock(literal, blockLevel)) break;
  }
  for (let i = 0; i < block.length; i++) marks[block[i] >> 1] &= ~IN_BLOCK;
  block.length = 0;
  return dominator;
}

function addToBlock(literal: i32): void {
  if (marks[literal >> 1] & IN_BLOCK) return;
  marks[literal >> 1] |= IN_BLOCK;
  block.push(literal);
}

function resolveInBlock(literal: i32, blockLevel: i32): bool {
  if (about(literal).reason === NO_REASON) return false;
  const reason = reasonFor(literal, 0);
  for (let i = 0; i < reason.size; i++) {
    const other = reason.literals[i];
    const otherLevel = about(other).level;
    if (otherLevel === blockLevel) addToBlock(other);
    else if (marks[other >> 1] === IMPLIED) continue;
    else if (otherLevel === 0) settle(other);
    else if (marks[other >> 1] === NOT_IMPLIED || !isImplied(other, 1)) return false;
  }
  use(reason);
  return true;
}
