// Weight propagation. The slack of an inequality is the weight of its terms that are not false,
// less its degree. Below 0 it makes the escape literal true, and once that is false an open term
// heavier than the slack must be true. Reasons are worked out only when they are asked for.
//
// Invariants: slacks and falls account for the trail up to `head`. The terms before `scanned` are
// assigned. Equivalent literals stay separate terms: merged, they would outdo a checker.
import { about, assign, BY_INEQUALITY, NO_REASON, trail, trailSize, values } from "./assignment";
import { axiomLiterals, axiomSize } from "./axioms";
import { searchLiterals } from "./equivalences";
import { allocate, enlarge, LIST_BYTES, List, list, Table, table } from "./memory";
import { NO_LITERAL } from "./program";

@unmanaged
export class Inequality {
  slack: i64;
  /** The slack when nothing is false. */
  fullSlack: i64;
  escape: i32;
  size: i32;
  scanned: i32;
  axiom: i32;
  /** Pairs of literal and weight, heaviest first. */
  terms: Table<u32>;
  /** For each literal that became false: itself, its weight (0 for the escape) and `scanned`. */
  falls: Table<u32>;
  fallen: i32;
  /** How often it has been asked for a reason. */
  uses: i32;
}

/** By literal: pairs of an inequality and the weight that it loses when the literal is false. */
let occurrenceLists: usize = 0;
export const inequalities = list<Inequality>();
let head = 0;

export function resizeOccurrences(capacity: i32, larger: i32): void {
  occurrenceLists = enlarge(occurrenceLists, 2 * capacity, 2 * larger, LIST_BYTES);
}

function occurrencesOf(literal: i32): List<u32> {
  return changetype<List<u32>>(occurrenceLists + (literal as usize) * LIST_BYTES);
}

/** At level 0. The caller then calls `enforce`. */
export function newInequality(axiom: i32): Inequality {
  const size = axiomSize(axiom) - 1;
  const words = axiomLiterals(axiom);
  const inequality = changetype<Inequality>(allocate(offsetof<Inequality>()));
  inequality.escape = searchLiterals[words[0]];
  inequality.size = size;
  inequality.scanned = 0;
  inequality.axiom = axiom;
  inequality.terms = table<u32>(2 * size);
  inequality.falls = table<u32>(3 * size + 3);
  inequality.fallen = 0;
  inequality.uses = 0;
  inequality.slack = -load<i64>(changetype<usize>(words.from(2 * size + 1)));
  inequality.fullSlack = inequality.slack;
  follow(inequality, inequality.escape, 0);
  for (let i = 0; i < size; i++) {
    const weight = words[size + 1 + i] as u32;
    inequality.terms[2 * i] = searchLiterals[words[1 + i]];
    inequality.terms[2 * i + 1] = weight;
    inequality.slack += weight;
    inequality.fullSlack += weight;
    follow(inequality, searchLiterals[words[1 + i]], weight);
  }
  inequalities.push(inequality);
  return inequality;
}

function follow(inequality: Inequality, literal: i32, weight: u32): void {
  if (values[literal] < 0 && about(literal).position < head) fall(inequality, literal, weight);
  else occurrencesOf(literal).pushPair(changetype<u32>(inequality), weight);
}

function fall(inequality: Inequality, literal: i32, weight: u32): void {
  const entry = inequality.falls.from(inequality.fallen);
  entry[0] = literal;
  entry[1] = weight;
  entry[2] = inequality.scanned;
  inequality.fallen += 3;
  inequality.slack -= weight;
}

/** Assigns what the slack implies, or returns the inequality as a conflict. */
export function enforce(inequality: Inequality): usize {
  const reason = changetype<usize>(inequality) | BY_INEQUALITY;
  const slack = inequality.slack;
  const escaped = values[inequality.escape];
  if (escaped === 0 && slack < 0) assign(inequality.escape, reason);
  if (escaped >= 0) return NO_REASON;
  if (slack < 0) return reason;
  const terms = inequality.terms;
  let i = inequality.scanned;
  for (; i < inequality.size && (terms[2 * i + 1] as i64) > slack; i++) {
    const literal = terms[2 * i] as i32;
    if (values[literal] !== 0) continue;
    assign(literal, reason);
    about(literal).detail = terms[2 * i + 1];
  }
  inequality.scanned = i;
  return NO_REASON;
}

/** Propagates what is on the trail so far, and returns a conflict if there is one. */
export function propagateInequalities(): usize {
  const size = trailSize;
  let conflict = NO_REASON;
  if (inequalities.length === 0) head = size;
  while (head < size && !conflict) {
    const falsified = trail[head++] ^ 1;
    const occurrences = occurrencesOf(falsified);
    for (let i = 0; i < occurrences.length; i += 2) {
      const inequality = changetype<Inequality>(occurrences[i]);
      fall(inequality, falsified, occurrences[i + 1]);
      if (!conflict) conflict = enforce(inequality);
    }
  }
  return conflict;
}

export function backtrackInequalities(size: i32): void {
  if (inequalities.length === 0) head = min(head, size);
  while (head > size) {
    const occurrences = occurrencesOf(trail[--head] ^ 1);
    for (let i = 0; i < occurrences.length; i += 2) {
      const inequality = changetype<Inequality>(occurrences[i]);
      inequality.fallen -= 3;
      inequality.slack += occurrences[i + 1];
      inequality.scanned = inequality.falls[inequality.fallen + 2];
    }
  }
}

/** Pushes false literals that suffice to imply the literal, or for `NO_LITERAL` a conflict. */
export function explainInequality(inequality: Inequality, implied: i32, out: List<i32>): void {
  const falls = inequality.falls;
  const before = implied === NO_LITERAL ? trailSize : about(implied).position;
  let slack = inequality.fullSlack;
  if (inequality.uses < i32.MAX_VALUE) inequality.uses++;
  if (implied !== inequality.escape) {
    out.push(inequality.escape);
    if (implied !== NO_LITERAL) slack -= about(implied).detail as u32;
  }
  let end = 0;
  for (; slack >= 0; end += 3) {
    assert(end < inequality.fallen);
    if (about(falls[end]).position < before) slack -= falls[end + 1];
  }
  // The last of these may have been heavy enough to make up for some earlier ones.
  for (let i = end - 3; i >= 0; i -= 3) {
    const record = about(falls[i]);
    if (record.position >= before || falls[i + 1] === 0) continue;
    if (record.level > 0 && slack + falls[i + 1] < 0) slack += falls[i + 1];
    else out.push(falls[i]);
  }
}
