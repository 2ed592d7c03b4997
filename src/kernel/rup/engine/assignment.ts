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
/** Twelve bytes a variable: its reason, its position on the trail, and marks for the analysis. */
let records: usize = 0;
let trail: usize = 0;
export let trailSize: u32 = 0;
/** A vector a literal, visited when it turns false: core clauses, other clauses, weight terms. */
export let coreWatches: usize = 0;
export let otherWatches: usize = 0;
export let occurrences: usize = 0;
export let capacity: u32 = 0;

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
  records = enlarge(records, capacity * 12, grown * 12);
  trail = enlarge(trail, capacity * 4, grown * 4);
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

export function recordOf(literal: u32): usize {
  return records + (literal >> 1) * 12;
}

export function reasonOf(literal: u32): usize {
  return load<usize>(recordOf(literal));
}

export function positionOf(literal: u32): u32 {
  return load<u32>(recordOf(literal), 4);
}

export function trailAt(position: u32): u32 {
  return load<u32>(trail + (position << 2));
}

export function assign(literal: u32, reason: usize): void {
  assert(literal >> 1 < capacity && truthOf(literal) === 0);
  store<i8>(values + literal, TRUE);
  store<i8>(values + (literal ^ 1), FALSE);
  const record = recordOf(literal);
  store<usize>(record, reason);
  store<u32>(record, trailSize, 4);
  store<u32>(trail + (trailSize << 2), literal);
  trailSize++;
}

export function unassignFrom(size: u32): void {
  for (let position = size; position < trailSize; position++) {
    store<u16>(values + (trailAt(position) & ~1), 0);
  }
  trailSize = size;
}
