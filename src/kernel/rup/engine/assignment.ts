// The assignment, and the tables indexed by variable or literal.
//
// Inside the engine a nogood is the clause of its complements, and a literal is twice its variable,
// plus one if negative. A reason is 0 for an assumption, a clause's address, or a weight
// constraint's address plus one.
import { enlarge, VECTOR } from "./memory";

export const TRUE: i32 = 1;
export const FALSE: i32 = -1;

/** One byte a literal: TRUE, FALSE or 0. */
export let values: usize = 0;
/** A word a variable: where it is on the trail, if it is. */
let positions: usize = 0;
/** Pairs of a literal and its reason. */
let trail: usize = 0;
/** One byte a position of the trail, for the analysis. */
export let marks: usize = 0;
export let trailSize: u32 = 0;
/** A vector a literal, visited when it turns false: core clauses, other clauses, weight terms. */
export let coreWatches: usize = 0;
export let otherWatches: usize = 0;
export let occurrences: usize = 0;
export let capacity: u32 = 0;

/** Two bytes that a vector has to spare. The second is kept with the core, which is in the cache. */
export const NEEDS_SWEEP: usize = 12;
export const HAS_OCCURRENCES: usize = 13;

/** Makes room for the variables below `count`. */
export function reserveVariables(count: u32): void {
  if (count <= capacity) return;
  const grown = max(count, 2 * capacity);
  // The vector tables go first: they are the largest, so they run out before any size wraps.
  const vectors = min<u32>(grown, 1 << 26) * 2 * VECTOR;
  coreWatches = enlarge(coreWatches, capacity * 2 * VECTOR, vectors);
  otherWatches = enlarge(otherWatches, capacity * 2 * VECTOR, vectors);
  occurrences = enlarge(occurrences, capacity * 2 * VECTOR, vectors);
  values = enlarge(values, capacity * 2, grown * 2);
  positions = enlarge(positions, capacity * 4, grown * 4);
  trail = enlarge(trail, capacity * 8, grown * 8);
  marks = enlarge(marks, capacity, grown);
  capacity = grown;
}

/** The engine's form of a signed literal. */
export function encode(signed: i32): u32 {
  return (abs(signed) << 1) | (signed >>> 31);
}

export function decode(literal: u32): i32 {
  return literal & 1 ? -((literal >> 1) as i32) : ((literal >> 1) as i32);
}

export function truthOf(literal: u32): i32 {
  return load<i8>(values + literal);
}

export function positionOf(literal: u32): u32 {
  return load<u32>(positions + ((literal >> 1) << 2));
}

export function trailAt(position: u32): u32 {
  return load<u32>(trail + (position << 3));
}

export function reasonAt(position: u32): usize {
  return load<usize>(trail + (position << 3), 4);
}

export function assign(literal: u32, reason: usize): void {
  assert(literal >> 1 < capacity && truthOf(literal) === 0);
  const truths = values;
  const position = trailSize++;
  store<i8>(truths + literal, TRUE);
  store<i8>(truths + (literal ^ 1), FALSE);
  store<u32>(positions + ((literal >> 1) << 2), position);
  store<u64>(trail + (position << 3), ((reason as u64) << 32) | literal);
}

export function unassignFrom(size: u32): void {
  const truths = values;
  for (let at = trail + (size << 3), end = trail + (trailSize << 3); at < end; at += 8) {
    store<u16>(truths + (load<u32>(at) & ~1), 0);
  }
  trailSize = size;
}
