// The partial assignment to the variables of the search, in the order in which it was made.
//
// Invariants: `trail` holds each true literal once, and levels never fall along it. All the other
// literals of a reason are false and earlier. A hidden variable is never decided.
import { enlarge, list, noTable, Table } from "./memory";

/** A reason is an address with its kind in the low bits. */
export const NO_REASON: usize = 0;
export const KIND: usize = 7;
export const BY_CLAUSE: usize = 0;
export const BY_INEQUALITY: usize = 2;
export const BY_LOOP: usize = 4;
/** The clause that was spelled out for one of the last two. It is not watched. */
export const BY_EXPLANATION: usize = 6;
/** An odd reason is the entry of a short clause, whose address leaves only two bits free. */
export const BY_BINARY: usize = 1;
export const BY_TERNARY: usize = 3;

@unmanaged
export class Assigned {
  level: i32;
  reason: usize;
  position: i32;
  /** For an inequality its weight there, for a loop the atom, and for an entry its false owner. */
  detail: i32;
}

export let variables = 0;
export let capacity = 0;
/** By literal: 1 if it is true, -1 if it is false, and otherwise 0. */
export let values = noTable<i8>();
/** By variable: whether its representative is hidden. */
export let hidden = noTable<bool>();
export let trail = noTable<i32>();
export let trailSize = 0;
export let level = 0;
/** By level: the size of the trail at its end, for all but the current one. */
export const levelEnds = list<i32>();
export let records: usize = 0;

export function resizeAssignment(count: i32): void {
  variables = count;
  if (count < capacity) return;
  const larger = max(count + 16, capacity + (capacity >> 1));
  values = values.enlarged(2 * capacity, 2 * larger);
  hidden = hidden.enlarged(capacity, larger);
  trail = trail.enlarged(capacity, larger);
  records = enlarge(records, capacity, larger, offsetof<Assigned>());
  capacity = larger;
}

/** How the literal's variable got its value. */
export function about(literal: i32): Assigned {
  return changetype<Assigned>(records + (((literal & ~1) as usize) << 3));
}

export function assign(literal: i32, reason: usize): void {
  assert(values[literal] === 0 && (reason !== NO_REASON || !hidden[literal >> 1]));
  record(values, records, literal, level, reason, trailSize);
  trail[trailSize++] = literal;
}

/** All of `assign` but the trail, for a caller that has `values` and `records` at hand. */
export function record(
  value: Table<i8>,
  base: usize,
  literal: i32,
  current: i32,
  reason: usize,
  position: i32,
): Assigned {
  value[literal] = 1;
  value[literal ^ 1] = -1;
  const assigned = changetype<Assigned>(base + (((literal & ~1) as usize) << 3));
  assigned.level = current;
  assigned.reason = reason;
  assigned.position = position;
  return assigned;
}

export function setTrailSize(size: i32): void {
  trailSize = size;
}

/** Whether the literal is false for good. */
export function isRuledOut(literal: i32): bool {
  return values[literal] < 0 && about(literal).level === 0;
}

export function openLevel(): void {
  levelEnds.push(trailSize);
  level++;
}

export function unassign(literal: i32): void {
  store<u16>(changetype<usize>(values) + (literal & ~1), 0);
}

/** Call once the literals above the level are unassigned. */
export function closeLevels(target: i32): void {
  trailSize = levelEnds[target];
  levelEnds.length = target;
  level = target;
}
